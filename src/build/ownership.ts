/** Decides who disposes an instance: the container, a scope, or nobody. */
import { pathBetween } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { isFunction, isObject } from "../registry/values.js";
import { Disposables, type Owned } from "./disposables.js";
import { disposeFieldOf, disposerOf } from "./disposers.js";
import { ownerOf, type ScopeState } from "./engine.js";
import { LinkedList } from "./linked-list.js";
import { isBuilding } from "./nesting.js";
import { making, type Work } from "./tasks.js";

/** A factory may return what another component built. It stays with its first owner, and is disposed once. */
const firstOwners = new WeakMap<object, Owned>();

/** Instances that were built with `dispose: false`, which a factory that passes one on does not take over either. */
const exempt = new WeakMap<object, Node>();

/** A pool may lend an object again before its disposer has finished. It is then the borrower's. */
function firstOwner(scope: ScopeState | undefined, node: Node, instance: unknown): Owned | undefined {
  const owner = firstOwners.get(instance as object);
  if (!owner?.disposing) return owner;
  const isPassedOn = (owner.scope ?? scope) === scope && owner.node !== node && pathBetween(node, owner.node);
  return isPassedOn ? owner : undefined;
}

/** What has an owner is left to it, unless the node has another disposer, as `rollback` is beside `release`. */
export function isAnothers(scope: ScopeState | undefined, node: Node, instance: unknown): boolean {
  const owner = firstOwner(scope, node, instance);
  if (disposeFieldOf(node)) return !!owner && disposerOf(node, instance) === disposerOf(owner.node, instance);
  const maker = exempt.get(instance as object);
  return !!owner || !!(maker && pathBetween(node, maker));
}

/** Only from here on do the container, and the scopes around this one, hold on to it. */
function hold(scope: ScopeState): Disposables<ScopeState> {
  const outer = scope.parent ? hold(scope.parent) : scope.engine.disposables;
  const disposables = (scope.disposables ??= new Disposables());
  disposables.place ??= (outer.scopes ??= new LinkedList()).add(scope);
  return disposables;
}

/** Undoes `hold`, for a scope that has nothing left to dispose or to wait for. */
export function letGo({ parent, engine, disposables }: ScopeState): void {
  if (!disposables!.place) return;
  (parent ?? engine).disposables!.scopes!.remove(disposables!.place);
  disposables!.place = undefined;
  if (parent) letGoIfIdle(parent);
}

function letGoIfIdle(scope: ScopeState): void {
  const { owned, underWay, scopes } = scope.disposables!;
  if (!scope.disposal && !underWay.first && !owned.size && !scopes?.first) letGo(scope);
}

function disposablesOf(scope: ScopeState | undefined, node: Node): Disposables {
  // Code that `run` began may outlive its scope.
  return !scope || scope.closed ? ownerOf(node).disposables : hold(scope);
}

/** Gives a shared instance to its scope, or with none to its container, if there is anything to dispose. */
export function own(scope: ScopeState | undefined, node: Node, instance: unknown, serial = 0): void {
  if (!isFunction(disposerOf(node, instance))) {
    if (isObject(instance) && node.kind !== "alias" && disposeFieldOf(node) === false) {
      exempt.set(instance, node);
    }
    return;
  }
  if (isAnothers(scope, node, instance)) return;
  const owned = { node, instance, serial, scope };
  if (isObject(instance) && !firstOwner(scope, node, instance)) firstOwners.set(instance, owned);
  disposablesOf(scope, node).owned.add(owned);
}

/** It has been disposed, so whoever gets it next owns it. */
export function disown(owned: Owned): void {
  if (firstOwners.get(owned.instance as object) === owned) firstOwners.delete(owned.instance as object);
}

/** In all containers together, since one may include another. */
let singletonsUnderWay = 0;

/**
 * Whether a request may come from a build that it will wait for. Only a shared instance's build is joined, so what
 * unrelated scopes are building does not count.
 */
export function mayBeAwaited(scope: ScopeState | undefined): boolean {
  return singletonsUnderWay + making.depth > 0 || isBuilding(scope);
}

/** Makes disposal wait for work that is under way. */
export function track(scope: ScopeState | undefined, node: Node, work: Work | undefined): void {
  if (!work) return;
  const { underWay } = disposablesOf(scope, node);
  const singletons = Number(node.lifetime === "singleton");
  singletonsUnderWay += singletons;
  const link = underWay.add(work);
  const done = (): void => {
    singletonsUnderWay -= singletons;
    underWay.remove(link);
    if (scope?.disposables) letGoIfIdle(scope);
  };
  work.promise!.then(done, done);
}
