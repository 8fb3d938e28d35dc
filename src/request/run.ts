/** What every request does: it is planned and checked, then the singletons that it reaches are built, and then the rest. */
import { type Build, builtOrThrow, isBuild, notReady, whenBuilt } from "../build/build.js";
import { addChain, completeCycle } from "../build/chains.js";
import { keysAlong, waitUnlessDeadlocked } from "../build/deadlock.js";
import { type Engine, ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import { instanceOf, NO_WAITS } from "../build/interpreter.js";
import { isBuilding } from "../build/nesting.js";
import { mayBeAwaited } from "../build/ownership.js";
import { buildSingletons } from "../build/singletons.js";
import type { Task, Waiter } from "../build/tasks.js";
import { HOT } from "../hot/heat.js";
import { resolverForNow } from "../hot/resolvers.js";
import { nodeForConsumer } from "../link/consumers.js";
import type { Node } from "../link/nodes.js";
import { ownNodeOf } from "../link/wrapping.js";
import type { Plan, View } from "../plan/plans.js";
import { checkedPlan } from "../plan/verdict.js";
import { deadlock } from "../registry/errors/lifecycle.js";
import { nameOfClass } from "../registry/components/classes.js";
import * as say from "../registry/errors/messages.js";
import type { Key, KeyOrClass } from "../registry/keys.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { orFail, whenLoaded } from "../registry/pending.js";
import { type Callable, type Fields, isFunction } from "../registry/values.js";

export function viewOf(engine: Engine, scope?: ScopeState): View<Resolver> {
  return scope?.view ?? engine.planner.root;
}

/** Listeners hear of keys alone. Where a class has none, or none yet, they get its name, and the request goes on. */
function keyOfClass({ registry }: Engine, wanted: Callable): Key {
  try {
    return requireComponent(registry, wanted).key;
  } catch {
    return nameOfClass(wanted);
  }
}

/** Refuses a request to a disposed container, and tells the listeners of any other. */
export function begin(engine: Engine, key: KeyOrClass): void {
  engine.ensureOpen();
  if (engine.observed) {
    engine.announce("requested", { key: isFunction(key) ? keyOfClass(engine, key) : (key as Key) });
  }
}

function ensureScopeOpen(plan: Plan, scope?: ScopeState): void {
  if (plan.needsScope && scope?.closed) throw say.disposed("scope");
}

/** The node that has this one's key now. */
function successorOf(node: Node): Node {
  const { linker, role, consumer } = node;
  // A singleton that an override wraps is not retired, though it has lost its key.
  const hasLostKey = role.is === "component" && linker.registry.peek(node.key!) !== node.component;
  if (!(node.retired || hasLostKey) || linker.owner.closed) return node;
  const component = requireComponent(linker.registry, node.key);
  const isWrapped = role.is === "component" && role.wrapped;
  return nodeForConsumer(isWrapped ? ownNodeOf(linker, component) : linker.nodeOf(component), consumer);
}

/**
 * Builds a plan's instance at once, by its resolver if it is hot. An injected constructor keeps its plan for good,
 * so the plan may be unchecked, or from before a change.
 */
export function run(
  given: Plan<Resolver>,
  scope?: ScopeState,
  args?: unknown[],
  newTarget?: Callable,
): unknown {
  ensureScopeOpen(given, scope);
  if (given.resolver && !newTarget) return given.resolver(scope, args);
  const isCurrent = given.checked && !given.invalidated && !given.missingInView;
  const plan = isCurrent ? given : orFail(() => checkedPlan(successorOf(given.node), given.view));
  const { node } = plan;
  try {
    if (plan.willWait) throw notReady(plan.willWait);
    if (args) plan.hadArguments = true;
    const isHot = plan.calls++ >= HOT && plan.checked && !newTarget;
    return isHot
      ? resolverForNow(plan)(scope, args)
      : builtOrThrow(instanceOf(node, scope, undefined, { args, newTarget }));
  } catch (error) {
    throw addChain(error, node);
  }
}

/** The node's plan, with its singletons built. Throws `Pending` while a module is on its way. */
export function prepare(node: Node, view: View<Resolver>): Plan<Resolver> {
  const plan = checkedPlan(node, view);
  try {
    if (!plan.singletonsBuilt && !plan.willWait) buildSingletons([plan]);
    return plan;
  } catch (error) {
    throw addChain(error, node);
  }
}

export function request(node: Node, scope?: ScopeState): unknown {
  return run(
    orFail(() => prepare(node, viewOf(ownerOf(node), scope))),
    scope,
  );
}

/** Resolving a promise with an object that has a `then` would call it, and deliver something else. */
function deliverable(value: unknown): unknown {
  try {
    if (!isFunction((value as Fields | undefined)?.then)) return value;
  } catch {
    // A proxy that throws at the name cannot be delivered either.
  }
  throw say.thenable();
}

/**
 * The same as `Promise.resolve(deliverable(value))`. Where no branches meet between the test for a `then` and
 * `Promise.resolve`, V8 still knows the value's class, and does not look for a `then` a second time.
 */
function promiseOf(value: unknown): Promise<unknown> {
  if (value === undefined || value === null) return Promise.resolve(value);
  try {
    if (!isFunction((value as Fields).then)) return Promise.resolve(value);
  } catch {
    // As in `deliverable`.
  }
  throw say.thenable();
}

function refuseDeadlock({ phase, context }: Task, path: Waiter[]): never {
  throw deadlock("The request", phase, keysAlong(path), context?.file);
}

function waitFor(build: Build, mayDeadlock: boolean): Promise<void> {
  return mayDeadlock ? waitUnlessDeadlocked(build, build.promise!, refuseDeadlock) : build.promise!;
}

/** `find` is called again after each wait for a module. `onPlanned` hears of the plan that is used in the end. */
export async function requestAsync(
  engine: Engine,
  scope: ScopeState | undefined,
  find: (view: View) => Node,
  args: unknown[] | undefined,
  onPlanned: (plan: Plan<Resolver>) => void,
): Promise<unknown> {
  const view = viewOf(engine, scope);
  const mayDeadlock = mayBeAwaited(scope);
  const [result] = await whenLoaded(() => {
    engine.ensureOpen();
    const node = find(view);
    const plan = checkedPlan(node, view, true);
    ensureScopeOpen(plan, scope);
    try {
      const waitsByNode = new Map<Node, unknown[]>();
      buildSingletons([plan], waitsByNode);
      onPlanned(plan);
      const parts = [instanceOf(node, scope, waitsByNode, { args }), ...(waitsByNode.get(node) ?? [])];
      // In an array, so that the promise does not see the instance.
      return [whenBuilt(node, parts, ([instance]) => instance)];
    } catch (error) {
      throw addChain(completeCycle(error, node), node);
    }
  });
  if (!isBuild(result)) return deliverable(result);
  await waitFor(result, mayDeadlock);
  return deliverable(result.value);
}

async function interpretAsync({ node }: Plan, scope?: ScopeState, args?: unknown[]): Promise<unknown> {
  const mayDeadlock = mayBeAwaited(scope);
  let result: unknown;
  try {
    result = instanceOf(node, scope, NO_WAITS, { args });
  } catch (error) {
    throw addChain(completeCycle(error, node), node);
  }
  if (!isBuild(result)) return deliverable(result);
  await waitFor(result, mayDeadlock);
  return deliverable(result.value);
}

/** As `requestAsync`, for a current plan whose singletons are built. It may also throw at once. */
export function runAsync(plan: Plan<Resolver>, scope?: ScopeState, args?: unknown[]): Promise<unknown> {
  // A scoped build may still be under way just after the singleton that it waited for is built. `run` cannot wait
  // for it, so a scope with such a build is left to the interpreter too.
  if (!plan.mayWait && !(scope && isBuilding(scope))) {
    // Without a scope `run` would only call the resolver, and it is too long for V8 to inline here.
    return promiseOf(plan.resolver && !scope ? plan.resolver(scope, args) : run(plan, scope, args));
  }
  ensureScopeOpen(plan, scope);
  return interpretAsync(plan, scope, args);
}
