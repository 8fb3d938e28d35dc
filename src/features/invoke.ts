import type { Engine, ScopeState } from "../build/engine.js";
import { withArguments } from "../build/interpreter.js";
import type { Node } from "../link/nodes.js";
import { nameOfClass } from "../registry/components/classes.js";
import { type Component, dependenciesOf } from "../registry/components/components.js";
import { fromDefinition } from "../registry/components/definitions.js";
import * as say from "../registry/errors/messages.js";
import { callable, ensure } from "../registry/input/fields.js";
import { notClass, references } from "../registry/input/wiring.js";
import type { Registry } from "../registry/lookup/registry.js";
import { orFail } from "../registry/pending.js";
import { type Callable, type Fields, isFunction } from "../registry/values.js";
import { inject } from "../request/inject.js";
import { request, run, viewOf } from "../request/run.js";
import { along, branch, requestAndKeep, type Shortcuts } from "../request/shortcuts.js";

/** The first token of a shortcut, which keeps these apart from those of `inject`. A class, a list or a source follows. */
const INVOKED = {};

/** With nothing to infer them, each parameter has to be named by `bind`, which may only be there among the defaults. */
function ensureFilled(registry: Registry, component: Component, { length }: Callable): void {
  const { dependencies, infer, bind } = component.wiring;
  if (!length || dependencies || infer) return;
  const bound = bind ? orFail(() => dependenciesOf(component, registry)).slice(0, length) : [];
  if (bound.length < length || bound.some(({ is }) => is === "argument")) throw say.invokeLacksDependencies();
}

/** A node that builds a class as a transient would be built, so that its `requires` and `init` count. */
function nodeForClass({ registry, linker }: Engine, target: Callable, args?: unknown[]): Node {
  const given = args?.map((value) => ({ value }));
  const definition = { class: target, lifetime: "transient", dependencies: given };
  const component = fromDefinition(nameOfClass(target) || "invoke", definition, registry.settings);
  ensureFilled(registry, component, target);
  return linker.oneOffComponent({ ...component, decorates: undefined });
}

/** A node for the array of a function's arguments. */
function nodeForFunction({ registry, linker }: Engine, action: Callable): Node {
  const component = fromDefinition(action.name || "invoke", { factory: action }, registry.settings);
  ensureFilled(registry, component, action);
  const list = { is: "list", references: orFail(() => dependenciesOf(component, registry)) } as const;
  for (const reference of list.references) {
    if (reference.is === "argument" && reference.unfilled) throw reference.unfilled();
  }
  return linker.oneOff(list);
}

/**
 * Where the shortcut of a function is. An inline one is a new object at each call, so it goes by all that decides its
 * arguments: its `dependencies`, or else its source.
 */
function placeOf(engine: Engine, action: Callable, from: Shortcuts, grows: boolean): Shortcuts | undefined {
  const { wiring, dependencies } = action as unknown as Fields;
  // The decorator leaves its wiring under a symbol.
  if (wiring !== undefined || Object.getOwnPropertySymbols(action).length) return undefined;
  const { infer } = engine.registry.settings.defaults;
  const first = branch(from, INVOKED, grows);
  if (!first) return undefined;
  if (dependencies !== undefined) {
    return references[1](dependencies) ? along(first, dependencies, grows) : undefined;
  }
  // A function with a prototype may inherit its parameters, and these two ways to infer see more than the source.
  if (action.prototype || infer === "types" || isFunction(infer)) return undefined;
  const source = Function.prototype.toString.call(action);
  return source.endsWith("[native code] }") ? undefined : branch(first, source, grows);
}

function isClassToBuild(action: Callable): boolean {
  // An arrow function is the usual case, and has no prototype.
  return action.prototype !== undefined && !notClass[1](action);
}

/** Short lists are spelt out, because spreading one costs more than the call. */
function callWith(action: Callable, args: unknown[]): unknown {
  if (args.length === 1) return action(args[0]);
  if (args.length === 2) return action(args[0], args[1]);
  return args.length === 3 ? action(args[0], args[1], args[2]) : action(...args);
}

function invokeAsDeclared(engine: Engine, scope: ScopeState | undefined, action: Callable): unknown {
  const isBuilt = isClassToBuild(action);
  const place = (from: Shortcuts, grows = true): Shortcuts | undefined =>
    isBuilt ? branch(branch(from, INVOKED, grows), action, grows) : placeOf(engine, action, from, grows);
  const plan = place(viewOf(engine, scope).shortcuts, false)?.entry?.plan;
  const result = plan
    ? run(plan, scope)
    : requestAndKeep(engine, (isBuilt ? nodeForClass : nodeForFunction)(engine, action), scope, place);
  return isBuilt ? result : callWith(action, withArguments(result as unknown[]));
}

/** Calls a function or builds a class, with `dependencies` or else with those that it declares or that are inferred. */
export function invoke(
  engine: Engine,
  scope: ScopeState | undefined,
  action: Callable,
  dependencies: unknown,
): unknown {
  engine.ensureOpen();
  if (typeof action !== "function") ensure("What invoke() calls", action, callable);
  if (dependencies === undefined) return invokeAsDeclared(engine, scope, action);
  const isList = Array.isArray(dependencies);
  if (!isList) ensure("dependencies", dependencies, references);
  const values = inject(engine, scope, dependencies);
  const args = isList ? (values as unknown[]) : [values];
  return isClassToBuild(action) ? request(nodeForClass(engine, action, args), scope) : callWith(action, args);
}
