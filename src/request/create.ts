/** Requests by key. */
import { type Engine, ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import { resolverForNow } from "../hot/resolvers.js";
import type { Node } from "../link/nodes.js";
import { type Plan, setHotResolver, type View } from "../plan/plans.js";
import type { KeyOrClass } from "../registry/keys.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { orFail } from "../registry/pending.js";
import { begin, prepare, requestAsync, run, runAsync, viewOf } from "./run.js";
import { isReusable } from "./shortcuts.js";

/** Throws `Pending` while a lazy library imports what the look-up needs. */
function nodeFor({ registry, linker }: Engine, key: KeyOrClass, view: View): Node {
  const isScopeValue = view.names?.includes(key as string) || registry.scopeValues.has(key as string);
  return isScopeValue
    ? linker.oneOff({ is: "instance", key })
    : linker.nodeOf(requireComponent(registry, key));
}

/** Takes the place of a key's resolver while the plan has only an interim one, and then puts the resolver there. */
function untilItsTurn(key: KeyOrClass, plan: Plan<Resolver>): Resolver {
  return (scope, args) => {
    const resolver = resolverForNow(plan);
    if (plan.resolver) remember(key, plan);
    return resolver(scope, args);
  };
}

/** Keeps the plan under this key, so that the next request skips the look-up. A resolver is kept too, to be called directly. */
function remember(key: KeyOrClass, plan: Plan<Resolver>): void {
  const { view } = plan;
  const { registry, observed, planner } = ownerOf(view.planner);
  if (!isReusable(plan)) return;
  // Keys may come from user input, and one component has any number of inexact spellings, so the table has a limit.
  if (view.requests.size > 1000 + 2 * registry.size && !view.requests.has(key)) return;
  view.requests.set(key, plan);
  const resolver = plan.resolver ?? (plan.interim && untilItsTurn(key, plan));
  if (!resolver || observed) return;
  if (view.names) setHotResolver(view, key, resolver);
  // `di.create` reads the root's table without looking for a running scope, so only what ignores scopes goes there.
  if (!plan.usesScope && (typeof key === "function" || registry.peek(key))) {
    setHotResolver(planner.root, key, resolver);
  }
}

export function create(
  engine: Engine,
  scope: ScopeState | undefined,
  key: KeyOrClass,
  args: unknown[],
): unknown {
  begin(engine, key);
  const view = viewOf(engine, scope);
  const known = view.requests.get(key);
  const plan = known ?? orFail(() => prepare(nodeFor(engine, key, view), view));
  const instance = run(plan, scope, args.length ? args : undefined);
  // A known plan may have got a resolver since. Outside a scope, only one that uses no scope can be kept.
  if (!known || scope || !plan.usesScope) remember(key, plan);
  return instance;
}

/** Apart from `createAsync`, since V8 would make room for what these closures capture at each of its calls. */
function createAnew(
  engine: Engine,
  scope: ScopeState | undefined,
  key: KeyOrClass,
  args: unknown[],
): Promise<unknown> {
  const find = (view: View): Node => nodeFor(engine, key, view);
  return requestAsync(engine, scope, find, args, (used) => remember(key, used));
}

export function createAsync(
  engine: Engine,
  scope: ScopeState | undefined,
  key: KeyOrClass,
  args: unknown[],
): Promise<unknown> {
  try {
    begin(engine, key);
    const plan = viewOf(engine, scope).requests.get(key);
    return plan
      ? runAsync(plan, scope, args.length ? args : undefined)
      : createAnew(engine, scope, key, args);
  } catch (error) {
    return Promise.reject(error as Error);
  }
}
