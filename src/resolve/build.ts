/**
 * The interpreter. It builds anything, asynchronous or not, straight from the steps. It serves keys that are not
 * hot, and whatever a resolver leaves to it. Where it would have to wait, it returns a `Build`.
 */
import type { Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import { type Callable, type Fields, isFunction, isPromise } from "../registry/values.js";
import { cradleOf } from "./cradle.js";
import { discard, keep, track } from "./disposal.js";
import { injectedConstructor } from "./injected.js";
import { keysOf, laterNode, type Node, type Step } from "./nodes.js";
import { request } from "./requests.js";
import { outsideScopes, runningFor } from "./running.js";
import type { Scope } from "./scope.js";
import { blame, trace } from "./trace.js";
import { after, Build, isBuild, later, now } from "./waiting.js";
import { pathTo } from "./walk.js";

/**
 * For each node, the builds of singletons that its constructor must not be handed out before. A caller who
 * cannot wait has no gates.
 */
export type Gates = ReadonlyMap<Node, readonly unknown[]>;

export interface Call {
  readonly args?: unknown[];
  /** The subclass, where an injected constructor has been extended. */
  readonly newTarget?: Callable;
}

const NO_GATES: Gates = new Map();
const GAP = {};

/** The caller's arguments go into the gaps that inference left, and then at the end. */
export function withArguments(values: readonly unknown[], args: readonly unknown[] = []): unknown[] {
  let used = 0;
  return [...values.map((value) => (value === GAP ? args[used++] : value)), ...args.slice(used)];
}

export function assemble(names: readonly PropertyKey[] | undefined, values: readonly unknown[]): unknown {
  return names ? Object.fromEntries(names.map((name, position) => [name, values[position]])) : values;
}

function fieldOf(value: unknown, field: Key, holder: Node): unknown {
  // The owner may be an optional reference that is absent.
  const found = (value as Fields | undefined)?.[field];
  if (found === undefined && value != null && !(field in Object(value))) {
    throw blame(say.noField(field), holder);
  }
  return found;
}

function instanceFor(node: Node, scope?: Scope, gates?: Gates, call?: Call): unknown {
  const result = instanceOf(node, scope, gates, call);
  return gates ? result : now(result);
}

/** The steps that lead to no other instance. */
function evaluateLeaf(step: Step, holder: Node, scope?: Scope, gates?: Gates): unknown {
  switch (step.is) {
    case "value":
      return step.value;
    case "constructor":
      return after(holder, [...(gates?.get(step.node) ?? [])], () => injectedConstructor(step.node, scope));
    case "supplied":
      return scope!.values[step.name];
    case "lazy":
      return () => request(laterNode(holder, step.reference), runningFor(holder.engine) ?? scope);
    case "cradle":
      return cradleOf(holder.engine, scope, holder);
    case "argument":
      return GAP;
    default:
      // Planning lets no other step through, except to a constructor that has outlived a change.
      throw step.is === "problem" ? step.error() : say.notLoaded(holder.key!);
  }
}

function combine(step: Step & { is: "list" | "field" }, holder: Node, values: unknown[]): unknown {
  return after(holder, values, (all) =>
    step.is === "list" ? assemble(step.names, all) : fieldOf(all[0], step.field, holder),
  );
}

/** A chain of 1,000 instances has to fit on the stack, so this and the functions it recurs through are kept small. */
export function evaluate(given: Step, holder: Node, scope?: Scope, gates?: Gates): unknown {
  const step =
    given.is === "supplied" && !(scope && Object.hasOwn(scope.values, given.name)) ? given.steps[0] : given;
  if (step.is === "instance") {
    return gates ? instanceOf(step.node, scope, gates) : now(instanceOf(step.node, scope));
  }
  if (step.is !== "list" && step.is !== "field") return evaluateLeaf(step, holder, scope, gates);
  const values = [];
  while (values.length < step.steps.length) {
    values.push(evaluate(step.steps[values.length], holder, scope, gates));
  }
  return combine(step, holder, values);
}

function callTarget({ kind, component }: Node, args: unknown[], newTarget?: Callable): unknown {
  const target = component.content!.target as Callable;
  if (kind === "class") return Reflect.construct(target, args, newTarget ?? target);
  if (kind === "factory") return target(...args);
  const self: unknown = Object.create((newTarget ?? target).prototype as object);
  const result = target.apply(self, args);
  return result === undefined ? self : result;
}

function initialise(node: Node, instance: unknown, scope?: Scope): unknown {
  const { init, dispose } = node.component.wiring;
  const methods = instance as Record<string, () => unknown> | undefined;
  if (dispose && !isFunction(methods?.[dispose])) throw blame(say.noMethod("dispose", dispose), node);
  if (!init) return instance;
  try {
    if (!isFunction(methods?.[init])) throw blame(say.noMethod("init", init), node);
    const result = methods[init]();
    if (!isPromise(result)) return instance;
    const disposing = result.catch(async (error: unknown) => {
      await discard(scope, node, instance, error);
      throw error;
    });
    return later(node, disposing, () => instance);
  } catch (error) {
    track(scope, node, discard(scope, node, instance, error));
    throw error;
  }
}

function make(
  node: Node,
  values: readonly unknown[],
  scope?: Scope,
  { args, newTarget }: Call = {},
): unknown {
  if (node.kind === "alias") return values[0];
  const made = callTarget(node, withArguments(values.slice(0, node.arity), args), newTarget);
  return node.kind !== "class" && isPromise(made)
    ? later(node, made, (instance) => initialise(node, instance, scope))
    : initialise(node, made, scope);
}

/** Makes the instance once its values are there. */
function finish(node: Node, values: unknown[], scope?: Scope, call?: Call, shared?: Build): unknown {
  const { engine, kind } = node;
  const made = after(node, values, (all) => {
    if (shared) shared.running = true;
    try {
      return make(node, all, scope, call);
    } finally {
      if (shared) shared.running = false;
    }
  });
  const result = after(node, [made], ([instance]) => {
    if (shared) {
      keep(scope, node, instance, shared.serial);
      [shared.value, shared.done] = [instance, true];
    }
    if (engine.observed && kind !== "alias") engine.announce("created", { key: node.key!, instance });
    return instance;
  });
  if (isBuild(result)) track(scope, node, result.promise);
  return result;
}

/** Builds a new instance. With `shared`, it is the one instance of a container or a scope. */
function construct(node: Node, scope?: Scope, gates?: Gates, call?: Call, shared?: Build): unknown {
  const { steps } = node;
  try {
    const first = steps[0];
    // An alias passes the caller's arguments on.
    const forwards = call && node.kind === "alias" && first.is === "instance";
    const values = forwards ? [instanceFor(first.node, scope, gates, call)] : [];
    while (values.length < steps.length) values.push(evaluate(steps[values.length], node, scope, gates));
    return finish(node, values, scope, call, shared);
  } catch (error) {
    throw trace(error, node);
  }
}

function askedAgain(node: Node): Error {
  const around = pathTo(
    node,
    ({ needs }) => needs.has(node),
    ({ needs }) => needs,
  ) ?? [node];
  return say.cycle(keysOf([...around, node]));
}

/** Notes the build of a scope's one instance, or without a scope of the container's. */
function store(node: Node, home: Scope | undefined, build?: Build): void {
  if (home) home.slots[home.view.slotOf(node)] = build;
  else node.build = build;
}

/** What a later request gets. A resolver leaves the bare instance in a scope. */
function stored(found: unknown, node: Node): unknown {
  if (!isBuild(found)) return found;
  if (found.running) throw askedAgain(node);
  return found.done ? found.value : found;
}

/** Makes the stored build follow what its construction waits for. */
function follow(build: Build, result: unknown, node: Node, home?: Scope): unknown {
  if (!isBuild(result)) return result;
  build.cause = result.cause;
  build.promise = result.promise;
  // This handler comes before that of anyone who waits, so a retry finds the place empty.
  result.promise!.catch(() => store(node, home));
  return build;
}

/** It takes no arguments but those from `singleton()`. */
function constructSingleton(node: Node, gates: Gates, build: Build): unknown {
  const args = node.engine.pinned.get(node.component);
  return outsideScopes(node.engine, () => construct(node, undefined, gates, { args }, build));
}

/** Whoever asked first, a shared build can wait. */
function sharedInstance(node: Node, home: Scope | undefined, gates: Gates): unknown {
  const found = home ? home.slots[home.view.slotOf(node)] : node.build;
  if (found !== undefined) return stored(found, node);
  const build = new Build(node);
  store(node, home, build);
  build.running = true;
  try {
    const result = home
      ? construct(node, home, gates, undefined, build)
      : constructSingleton(node, gates, build);
    return follow(build, result, node, home);
  } catch (error) {
    store(node, home);
    throw error;
  } finally {
    build.running = false;
  }
}

/** The node's instance, or a `Build` of it. */
export function instanceOf(node: Node, scope?: Scope, gates?: Gates, call?: Call): unknown {
  if (node.kind === "value") return node.component.content!.target;
  return node.lifetime === "transient"
    ? construct(node, scope, gates, call)
    : sharedInstance(node, node.lifetime === "scoped" ? scope : undefined, gates ?? NO_GATES);
}
