import type { Engine, ScopeState } from "../build/engine.js";
import { withArguments } from "../build/interpreter.js";
import { nameOfClass } from "../registry/components/classes.js";
import { type Component, dependenciesOf } from "../registry/components/components.js";
import { fromDefinition } from "../registry/components/definitions.js";
import * as say from "../registry/errors/messages.js";
import { callable, ensure } from "../registry/input/fields.js";
import { notClass, references } from "../registry/input/wiring.js";
import { orFail } from "../registry/pending.js";
import type { Callable } from "../registry/values.js";
import { inject } from "../request/inject.js";
import { request } from "../request/run.js";

/** Builds a class as a transient would be built, so that its `requires` and `init` count. Nothing keeps it. */
function construct(
  { registry, linker }: Engine,
  scope: ScopeState | undefined,
  target: Callable,
  args?: unknown[],
): unknown {
  const given = args?.map((value) => ({ value }));
  const definition = { class: target, lifetime: "transient", dependencies: given };
  const component = fromDefinition(nameOfClass(target) || "invoke", definition, registry.settings);
  const { dependencies, infer, bind } = component.wiring;
  if (target.length && !dependencies && !infer && !bind) throw say.invokeLacksDependencies();
  const node = linker.oneOff(undefined, { ...component, decorates: undefined } as Component);
  node.key = component.key;
  return request(node, scope);
}

/** Calls a function or builds a class, with `dependencies` or else with those that it declares or that are inferred. */
export function invoke(
  engine: Engine,
  scope: ScopeState | undefined,
  action: Callable,
  dependencies: unknown,
): unknown {
  engine.ensureOpen();
  ensure("What invoke() calls", action, callable);
  const isBuilt = !notClass[1](action);
  if (dependencies !== undefined) {
    ensure("dependencies", dependencies, references);
    const values = inject(engine, scope, dependencies);
    const args = Array.isArray(values) ? (values as unknown[]) : [values];
    return isBuilt ? construct(engine, scope, action, args) : action(...args);
  }
  if (isBuilt) return construct(engine, scope, action);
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
