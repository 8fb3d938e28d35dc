/** A scope inside another: which of them holds an instance, and how the inner one asks the outer. */
import type { Node } from "../link/nodes.js";
import { dependsOnOwnValues } from "../plan/nesting.js";
import type { ScopeState } from "./engine.js";
import { runIn, runningScope } from "./running.js";

/** The outermost scope, from `scope` up, in which the node's instance would be the same. */
export function holderOf(node: Node, scope: ScopeState): ScopeState {
  const { parent, view, slots } = scope;
  // A `register` may have changed what a lazy reference leads to, but a scope keeps the instance that it has.
  const isOwn = !parent || slots[view.slotOf(node)] !== undefined || dependsOnOwnValues(view.planOf(node));
  return isOwn ? scope : holderOf(node, parent);
}

/** The value of a name that the scope's view has, from the nearest scope that supplies it. */
export function valueIn({ values, view, parent }: ScopeState, name: string): unknown {
  return !parent || view.ownNames!.includes(name) ? values[name] : valueIn(parent, name);
}

function isInside({ parent }: ScopeState, outer: ScopeState): boolean {
  return !!parent && (parent === outer || isInside(parent, outer));
}

/** What is built for `outer` must not see, or keep alive, the nested scope in which it happens to be first asked for. */
export function outsideNested<T>(outer: ScopeState, build: () => T): T {
  const running = runningScope(outer.engine);
  return running && isInside(running, outer) ? runIn(outer.engine, () => outer, build) : build();
}

function outermost(scope: ScopeState): ScopeState {
  return scope.parent ? outermost(scope.parent) : scope;
}

/**
 * Nested scopes are disposed together, under whichever of them happens to be running. A disposer's lazy references
 * must still lead to its own scope: not to the parent's instances, nor to a child that has closed.
 */
export function asItsOwn<T>(scope: ScopeState, dispose: () => T): T {
  const running = runningScope(scope.engine);
  const isRelative = running && running !== scope && outermost(running) === outermost(scope);
  return isRelative ? runIn(scope.engine, () => scope, dispose) : dispose();
}

/** Whether the scope, or one around it, is waiting for a build. */
export function isBuilding(scope: ScopeState | undefined): boolean {
  return !!scope && (!!scope.disposables?.underWay.first || isBuilding(scope.parent));
}
