/** Finds the component for a key, and serves `create` and `createAsync`. */
import { scopeValueNames, uses } from "../first-half.js";
import { bitsWantedBy, usedBy, usesScope } from "../graph.js";
import type { Node, Owner, Waits } from "../records.js";
import { fail, hasOwn, ignore, isFunction } from "../values.js";
import { valueOf, when } from "../waiting.js";
import { instanceOf } from "./building.js";
import { define } from "./components.js";
import { load, loadReached, unloadedFor } from "./imports.js";
import { prepare, request, verify } from "./preparing.js";
import { scopeValue } from "./references.js";
import { ensureOpen, isClosed, running } from "./scopes.js";
import { hot, nodes, root, served } from "./state.js";

/** By class, what has been looked up. */
const byClass = new WeakMap<object, Node | undefined>();

/** A class means the component that holds it, or else the one whose class extends it. */
export function lookUp(key: any): Node | undefined {
  if (!isFunction(key)) return nodes.get(key);
  if ((uses.scopes || uses.lazy || uses.imports) && byClass.has(key)) return byClass.get(key);
  if (uses.imports) {
    if (load(unloadedFor(key))[0]) fail("ASYNC", key, "needs createAsync() or start()");
  }
  const only = (test: (node: Node) => unknown) => {
    const [one, another] = [...nodes.values()].filter(test) as (Node | undefined)[];
    return another ? fail("AMBIGUOUS", key, "means several components") : one;
  };
  const found =
    (uses.standsFor && only((node) => node.standsFor === key)) ||
    only((node) => node.class === key) ||
    only((node) => (!uses.decorators || !node.decorates) && node.class?.prototype instanceof key);
  // Without scopes, `hot` remembers every class that has been asked for.
  if (uses.scopes || uses.lazy || uses.imports) byClass.set(key, found);
  return found;
}

function nodeFor(key: any, scope: Owner): Node {
  ensureOpen(root);
  const node = lookUp(key);
  if (node) return node;
  if (!hasOwn(scope.values, key) && (!uses.scopeValues || !scopeValueNames.includes(key)))
    fail("NOT_FOUND", key, uses.partial ? "is no component, or --from left it out" : "is no component");
  if (uses.scopeValues) return scopeValue(key) as Node;
  else {
    if (uses.scoped) {
      if (isClosed(scope)) ensureOpen(scope);
    }
    return define("value", key, {}, () => scope.values[key]);
  }
}

/** The scope that a request to this owner is served in. */
function scopeFor(owner: Owner): Owner {
  ensureOpen(owner);
  return (owner === root && running()) || owner;
}

/** Checks and serves a request, and notes what need not be checked the next time. */
export function create(owner: Owner, key: unknown, ...args: unknown[]): unknown {
  const scope = scopeFor(owner);
  const node = nodeFor(key, scope);
  const instance = request(node, scope, args);
  // A constructor may have called `dispose()`, or may be that of a singleton which the request leads back to.
  if (!root.disposal && (!uses.cycles || node.ready)) {
    if (scope === root && (!(uses.scopes || uses.lazy) || !usesScope(node)))
      hot.set(key, node.kind === "singleton" ? () => instance : node);
    // A scope's values may have any names, so only components are noted.
    if (uses.scopes && scope !== root && nodes.has(node.key)) {
      if (uses.scopeValues) node.wants ??= bitsWantedBy(node);
      served.set(key, node);
    }
  }
  return instance;
}

/** What one scope has been served, the next can be refused only for being disposed or for lacking a value. */
export function createAgain(owner: Owner, key: unknown, ...args: unknown[]): unknown {
  const scope = (owner === root && running()) || owner;
  const node = served.get(key);
  if (node && scope.parent === root && !scope.disposal) {
    if (!uses.scopeValues || !(node.wants! & ~scope.has!)) return node(scope, ...args);
  }
  return create(owner, key, ...args);
}

export async function createAsync(owner: Owner, key: unknown, ...args: unknown[]): Promise<unknown> {
  const scope = scopeFor(owner);
  if (uses.imports) {
    for (let due; (due = load(unloadedFor(key)))[0];) await Promise.all(due);
    const wanted = nodeFor(key, scope);
    for (let due; !wanted.ready && (due = loadReached([wanted], usedBy))[0];) await Promise.all(due);
  }
  const node = nodeFor(key, scope);
  const waits: Waits = new Map();
  if (uses.waits) {
    if (uses.verifies) verify(node, scope);
    if (!node.ready) prepare([node], scope, waits);
  }
  const made = uses.waits ? instanceOf(node, scope, args, waits) : request(node, scope, args);
  if (uses.waits) await when([made, ...(waits.get(node) ?? [])], ignore)?.promise;
  const instance: any = uses.waits ? valueOf(made) : uses.imports ? made : create(owner, key, ...args);
  // Resolving a promise with it would call that `then`, and deliver something else.
  return isFunction(instance?.then) ? fail("ASYNC", key, "has a then()") : instance;
}
