/**
 * The interpreter. It builds anything, asynchronous or not, straight from the steps. It serves keys that are not
 * hot, and whatever a resolver leaves to it. Where it would have to wait, it returns a `Build`.
 */
import type { Node, Step } from "../link/nodes.js";
import { optionalScoped } from "../link/scoped.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { type Callable, type Fields } from "../registry/values.js";
import { ABSENT, isAbsent, readingAbsent } from "./absent.js";
import { ensureArguments } from "./arguments.js";
import { Build, builtOrThrow, isBuild, whenBuilt } from "./build.js";
import { addChain, askedAgain, errorAt } from "./chains.js";
import { ownerOf, type ScopeState } from "./engine.js";
import { make } from "./making.js";
import { holderOf, outsideNested, valueIn } from "./nesting.js";
import { own, track } from "./ownership.js";
import { outsideScopes } from "./running.js";

/**
 * For each node, the singletons behind it that are still being built. An injected constructor is synchronous, so it
 * is not handed out until those are done. Only a caller who can wait passes this map, so it also means "may wait".
 */
export type WaitsByNode = ReadonlyMap<Node, readonly unknown[]>;

export interface Call {
  readonly args?: unknown[];
  /** The subclass, where an injected constructor has been extended. */
  readonly newTarget?: Callable;
}

export const NO_WAITS: WaitsByNode = new Map();
/** Stands among the values where a parameter is left to the caller. */
const GAP = {};

/** The caller's arguments go into the gaps that inference left, and then at the end. */
export function withArguments(values: readonly unknown[], args: readonly unknown[] = []): unknown[] {
  let used = 0;
  const filled = values.map((value) => (value === GAP ? args[used++] : value));
  filled.push(...args.slice(used));
  return filled;
}

export function assemble(names: readonly PropertyKey[] | undefined, values: readonly unknown[]): unknown {
  return names ? Object.fromEntries(names.map((name, position) => [name, values[position]])) : values;
}

function fieldOf(value: unknown, field: Key, holder: Node): unknown {
  // The owner may be an optional reference that is absent.
  const found = (value as Fields | undefined)?.[field];
  if (found === undefined && value != null && !(field in Object(value))) {
    throw errorAt(say.noField(field), holder);
  }
  return found;
}

function instanceFor(node: Node, scope?: ScopeState, waits?: WaitsByNode, call?: Call): unknown {
  const result = instanceOf(node, scope, waits, call);
  return waits ? result : builtOrThrow(result);
}

/** The steps that lead to no other instance. */
function evaluateLeaf(step: Step, holder: Node, scope?: ScopeState, waits?: WaitsByNode): unknown {
  const engine = ownerOf(holder);
  const { providers } = engine;
  switch (step.is) {
    case "value":
      return step.value;
    case "constructor":
      return whenBuilt(holder, [...(waits?.get(step.node) ?? [])], () =>
        providers.injectedConstructor(step.node, scope),
      );
    case "supplied":
      return valueIn(scope!, step.name);
    case "lazy":
      return providers.getter(holder, step.reference, scope);
    case "cradle":
      return providers.cradle(engine, scope, holder);
    case "argument":
      return GAP;
    default:
      // Planning lets no other step through, except to a constructor that has outlived a change.
      throw step.is === "problem" ? step.error() : say.notLoaded(holder.key!);
  }
}

function combine(
  step: Step & { is: "list" | "field" },
  holder: Node,
  values: unknown[],
  scope?: ScopeState,
): unknown {
  return whenBuilt(holder, values, (all) => {
    if (step.is === "field") return fieldOf(all[0], step.field, holder);
    const list = assemble(step.names, all);
    return all.includes(ABSENT) ? readingAbsent(list as Fields, step, holder, scope) : list;
  });
}

/** A chain of 1,000 instances has to fit on the stack, so this and the functions it recurs through are kept small. */
export function evaluate(given: Step, holder: Node, scope?: ScopeState, waits?: WaitsByNode): unknown {
  const step = given.is === "supplied" && !scope?.view.names!.includes(given.name) ? given.steps[0] : given;
  if (!scope && optionalScoped(step)) return undefined;
  if (step.is === "instance") {
    return waits ? instanceOf(step.node, scope, waits) : builtOrThrow(instanceOf(step.node, scope));
  }
  if (step.is !== "list" && step.is !== "field") return evaluateLeaf(step, holder, scope, waits);
  const values = [];
  for (let at = 0; at < step.steps.length; at++) {
    const next = step.steps[at];
    values.push(
      step.is === "list" && step.names && isAbsent(next, scope)
        ? ABSENT
        : evaluate(next, holder, scope, waits),
    );
  }
  return combine(step, holder, values, scope);
}

/** Makes the instance once its values are there. */
function finish(node: Node, values: unknown[], scope?: ScopeState, call?: Call, shared?: Build): unknown {
  const made = whenBuilt(node, values, (all) => {
    if (shared) shared.running = true;
    try {
      if (node.kind === "alias") return all[0];
      ensureArguments(node, call?.args);
      return make(node, withArguments(all.slice(0, node.arity), call?.args), scope, call?.newTarget);
    } finally {
      if (shared) shared.running = false;
    }
  });
  return deliver(node, made, scope, shared);
}

function handOver(node: Node, instance: unknown, scope?: ScopeState, shared?: Build): void {
  const engine = ownerOf(node);
  if (shared) {
    own(scope, node, instance, shared.serial);
    shared.value = instance;
    shared.done = true;
  }
  if (engine.observed && node.kind !== "alias") engine.announce("created", { key: node.key!, instance });
}

/** Hands over what has been made, once that is finished. If it is a build, it is a new one, with no hooks yet. */
function deliver(node: Node, made: unknown, scope?: ScopeState, shared?: Build): unknown {
  if (isBuild(made)) {
    made.onBuilt = (instance) => handOver(node, instance, scope, shared);
    track(scope, node, made);
  } else handOver(node, made, scope, shared);
  return made;
}

/** Builds a new instance. With `shared`, it is the one instance of a container or a scope. */
function construct(
  node: Node,
  scope?: ScopeState,
  waits?: WaitsByNode,
  call?: Call,
  shared?: Build,
): unknown {
  const { steps } = node;
  try {
    const first = steps[0];
    // An alias passes the caller's arguments on.
    const forwards =
      call && node.kind === "alias" && first.is === "instance" && (scope || !optionalScoped(first));
    const values = forwards ? [instanceFor(first.node, scope, waits, call)] : [];
    while (values.length < steps.length) values.push(evaluate(steps[values.length], node, scope, waits));
    return finish(node, values, scope, call, shared);
  } catch (error) {
    throw addChain(error, node);
  }
}

/** What a later request for a shared instance gets. A resolver leaves the bare instance in a scope's slot. */
function stored(found: unknown, node: Node): unknown {
  if (!isBuild(found)) return found;
  if (found.running) throw askedAgain(node);
  return found.done ? found.value : found;
}

/** Makes the stored build follow what its construction waits for. `forget` empties its place if that fails. */
function follow(build: Build, result: unknown, forget: () => void): unknown {
  if (!isBuild(result)) return result;
  build.cause = result.cause;
  build.promise = result.promise;
  build.waitsFor = [result];
  result.onFailed = () => build.done || forget();
  return build;
}

/** It takes no arguments but those from `singleton()`. */
function singletonInstance(node: Node, waits: WaitsByNode): unknown {
  const { singletons } = ownerOf(node);
  const found = singletons.get(node);
  if (found) return stored(found, node);
  const build = new Build(node);
  const args = node.linker.pinned.get(node.component);
  singletons.set(node, build);
  build.running = true;
  try {
    const result = outsideScopes(() => construct(node, undefined, waits, { args }, build));
    return follow(build, result, () => singletons.delete(node));
  } catch (error) {
    // If it is done, the error is a `created` listener's, and the instance stays the one instance.
    if (!build.done) singletons.delete(node);
    throw error;
  } finally {
    build.running = false;
  }
}

function scopedInstance(node: Node, scope: ScopeState, waits: WaitsByNode): unknown {
  const holder = holderOf(node, scope);
  if (holder !== scope) return outsideNested(holder, () => scopedInstance(node, holder, waits));
  const { slots } = scope;
  const slot = scope.view.slotOf(node);
  if (slots[slot] !== undefined) return stored(slots[slot], node);
  const build = (slots[slot] = new Build(node));
  build.running = true;
  try {
    return follow(build, construct(node, scope, waits, undefined, build), () => (slots[slot] = undefined));
  } catch (error) {
    // No call is made here, since the error may be that the stack has run out.
    if (!build.done) slots[slot] = undefined;
    throw error;
  } finally {
    build.running = false;
  }
}

/** Takes over from a resolver, which cannot wait, a build that has turned out to need waiting for. */
export function carryOn(node: Node, made: Build, scope?: ScopeState): void {
  if (node.lifetime !== "scoped") return void deliver(node, made, scope);
  const { slots, view } = scope!;
  const slot = view.slotOf(node);
  const build = (slots[slot] = new Build(node));
  follow(build, deliver(node, made, scope, build), () => (slots[slot] = undefined));
}

/** The node's instance, or a `Build` of it. */
export function instanceOf(node: Node, scope?: ScopeState, waits?: WaitsByNode, call?: Call): unknown {
  if (node.kind === "value") return node.component.content!.target;
  if (node.lifetime === "transient") return construct(node, scope, waits, call);
  // A synchronous `create` may be the first to ask for an asynchronous shared instance. The caller gets ASYNC, but
  // the build goes on and is stored, so that a later `createAsync` joins it and does not start a second.
  if (node.lifetime === "singleton") return singletonInstance(node, waits ?? NO_WAITS);
  // Planning refuses this, unless a constructor has changed the container since.
  if (!scope) throw errorAt(say.noScope(node.key!), node);
  return scopedInstance(node, scope, waits ?? NO_WAITS);
}
