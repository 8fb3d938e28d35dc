/** Which scope is running, which one owns an instance, and which ones the container holds on to. */
import { uses } from "../first-half.js";
import { needsOf, upToSingletons, usedBy, walk } from "../graph.js";
import type { Build, Node, Owner } from "../records.js";
import { makeStorage, OWNER, storage } from "../storage.js";
import type { Scope } from "../types.js";
import { fail, hasOwn } from "../values.js";
import { root } from "./state.js";

export function running(): Owner | undefined {
  return storage?.getStore()?.get(root)?.()?.[OWNER]();
}

/** Calls `action` with whichever scope `current` gives as the running one. The integrations call this too. */
export function follow(current: () => Scope, action: () => unknown): unknown {
  return (storage ?? makeStorage(globalThis)).run(new Map(storage.getStore()).set(root, current), action);
}

/** Calls `action` with `scope` as the running one, if that is now `outer` or a scope inside it. */
export function runAs(scope: Owner, outer: Owner, action: () => unknown): any {
  let inner = running();
  while (inner && inner !== outer) inner = inner.parent;
  return inner?.parent ? follow(() => scope.face, action) : action();
}

/** The outermost scope around it, or else itself. */
export function outermost(owner: Owner): Owner {
  return owner.parent?.parent ? outermost(owner.parent) : owner;
}

/** The outermost scope, from `scope` up, in which the node's instance would be the same. */
export function holderOf(node: Node, scope: Owner): Owner {
  if (scope.parent === root) return scope;
  node.sees ??= walk([node], upToSingletons(uses.lazy ? usedBy : needsOf)).map((one) => one.key);
  return node.sees.some((name) => hasOwn(scope.given!, name)) ? scope : holderOf(node, scope.parent!);
}

export function isBuilding(owner: Owner): unknown {
  return owner !== root && (owner.work?.size || isBuilding(owner.parent!));
}

export function isClosed(owner: Owner): unknown {
  return owner.closed || (owner.parent && isClosed(owner.parent));
}

/** A scope is disposed once a scope around it is. */
export function ensureOpen(owner: Owner): void {
  if (owner.disposal) fail("DISPOSED", owner.parent ? "The scope" : "The container", "is disposed");
  if (owner.parent?.parent) ensureOpen(owner.parent);
}

/** Makes the container hold on to a scope that has work left. Code that `run` began may outlive its scope. */
export function hold(owner: Owner): Owner {
  if (!owner.parent || isClosed(owner)) return root;
  (hold(owner.parent).scopes ??= new Set()).add(owner);
  return owner;
}

export function letGo(owner: Owner): void {
  const isBusy = owner.work?.size || owner.owned?.size || owner.scopes?.size || owner.disposal;
  if ((owner.closed || !isBusy) && owner.parent?.scopes?.delete(owner)) letGo(owner.parent);
}

/** Makes disposal wait for work that is under way. */
export function track(scope: Owner, work: Build): Build {
  const owner = uses.holds ? hold(scope) : root;
  const done = (): void => {
    owner.work!.delete(work);
    if (uses.holds) letGo(owner);
  };
  (owner.work ??= new Set()).add(work);
  work.promise.then(done, done);
  return work;
}
