/** What one container knows, and how it forgets. */
import { overrides, uses } from "../first-half.js";
import type { Node, Owner } from "../records.js";
import { hasOwn } from "../values.js";

/** The components, listed or not, and the references that lead to some. */
export const all: Node[] = [];
/** By key, in the order of `keys()`. */
export const nodes = new Map<unknown, Node>();
export const root: Owner = { values: {}, builds: [] };
/** What has been asked for, needs no scope, and has its singletons built. */
export const hot = new Map<unknown, (scope: Owner) => unknown>();
/** What has been asked for in a scope, and has its singletons built. */
export const served = new Map<unknown, Node>();

/** After a disposal or a failed start, nothing that was found out about the singletons counts. */
export function forget(): void {
  hot.clear();
  if (uses.scopes) served.clear();
  for (const node of uses.unlisted ? all : nodes.values()) node.instance = node.ready = undefined;
}

export function isOverridden(key: any): boolean {
  return hasOwn(overrides, key) && overrides[key] !== undefined;
}

/** The class that extends the injected constructor which is being called, until that one's function takes it. */
let subclass: any;

/** Leaves `next` for the class that is constructed next, and gives what was left before. */
export function swapSubclass(next?: unknown): any {
  const old = subclass;
  subclass = next;
  return old;
}
