import { dependenciesOf } from "../registry/components/components.js";
import { fromDefinition } from "../registry/components/definitions.js";
import { ensure } from "../registry/input/fields.js";
import * as say from "../registry/errors/messages.js";
import type { Callable } from "../registry/values.js";
import { notClass, references } from "../registry/input/wiring.js";
import { withArguments } from "./build.js";
import type { Engine } from "./engine.js";
import { passingNode } from "./nodes.js";
import { inject, request } from "./requests.js";
import { running } from "./running.js";

/** Calls a function with `dependencies`, or else with those that it declares or that `defaults` infers. */
export function invoke(engine: Engine, action: Callable, dependencies: unknown): unknown {
  engine.ensureOpen();
  ensure("What invoke() calls", action, notClass);
  const scope = running(engine);
  if (dependencies !== undefined) {
    ensure("dependencies", dependencies, references);
    const values = inject(engine, scope, dependencies);
    return Array.isArray(values) ? action(...(values as unknown[])) : action(values);
  }
  const { settings } = engine.registry;
  const component = fromDefinition(action.name || "invoke", { factory: action }, settings);
  const { dependencies: declared, infer } = component.wiring;
  if (action.length && !declared && !infer) throw say.invokeLacksDependencies();
  const list = { is: "list", references: dependenciesOf(component, settings.host) } as const;
  return action(...withArguments(request(passingNode(engine, list), scope) as unknown[]));
}
