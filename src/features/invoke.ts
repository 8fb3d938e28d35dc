import type { Engine } from "../build/engine.js";
import { withArguments } from "../build/interpreter.js";
import { runningScope } from "../build/running.js";
import { dependenciesOf } from "../registry/components/components.js";
import { fromDefinition } from "../registry/components/definitions.js";
import * as say from "../registry/errors/messages.js";
import { ensure } from "../registry/input/fields.js";
import { notClass, references } from "../registry/input/wiring.js";
import { orFail } from "../registry/pending.js";
import type { Callable } from "../registry/values.js";
import { inject } from "../request/inject.js";
import { request } from "../request/run.js";

/** Calls a function with `dependencies`, or else with those that it declares or that `defaults` infers. */
export function invoke(engine: Engine, action: Callable, dependencies: unknown): unknown {
  engine.ensureOpen();
  ensure("What invoke() calls", action, notClass);
  const scope = runningScope(engine);
  if (dependencies !== undefined) {
    ensure("dependencies", dependencies, references);
    const values = inject(engine, scope, dependencies);
    return Array.isArray(values) ? action(...(values as unknown[])) : action(values);
  }
  const { settings } = engine.registry;
  const component = fromDefinition(action.name || "invoke", { factory: action }, settings);
  const { dependencies: declared, infer } = component.wiring;
  if (action.length && !declared && !infer) throw say.invokeLacksDependencies();
  const list = { is: "list", references: orFail(() => dependenciesOf(component, engine.registry)) } as const;
  for (const reference of list.references) {
    if (reference.is === "argument" && reference.unfilled) throw reference.unfilled();
  }
  return action(...withArguments(request(engine.linker.oneOff(list), scope) as unknown[]));
}
