/** Checks a request, and builds the singletons that it reaches. */
import { uses } from "../first-half.js";
import { heightOf, isScoped, needsOf, usedBy, usesScope, walk, walkCycles } from "../graph.js";
import { Build, type Node, type Owner, type Waits } from "../records.js";
import { storage, synchronousStorage } from "../storage.js";
import { fail, hasOwn, ignore } from "../values.js";
import { isBuild, now, when } from "../waiting.js";
import { share } from "./building.js";
import { loadReached } from "./imports.js";
import { ensureOpen, isClosed } from "./scopes.js";
import { root } from "./state.js";

/** What a request in this scope follows from the node. */
function needsIn(scope: Owner): (node: Node) => Node[] {
  return (node) => (node.kind === "optional" && scope === root ? [] : needsOf(node));
}

/**
 * Builds every singleton that the nodes reach, dependencies first. A caller who can wait gives `waits`: all builds are
 * then begun at once, and the map is filled with those that each node has to wait for.
 */
export function prepare(roots: Node[], scope: Owner, waits?: Waits): void {
  const isRunning = (node: Node) => node.kind === "singleton" && root.builds[node.slot]?.running;
  const next = (node: Node) =>
    (uses.cycles && isRunning(node) ? [] : uses.optional ? needsIn(scope)(node) : needsOf(node)).filter(
      (need) => !need.ready,
    );
  // The request may come from a singleton's own constructor. What leads back to that singleton is left for later.
  const putOff = new Set<Node>();
  if (uses.constructorCycles) {
    for (const members of walkCycles(roots, next)) {
      const below = members.flatMap(next);
      if (isRunning(members[0]!) || below.some((one) => putOff.has(one))) {
        for (const member of members) putOff.add(member);
        continue;
      }
      // The members of a cycle share one list, which grows as each begins. So each waits only for those before it.
      const due = below.flatMap((one) => waits?.get(one) ?? []);
      for (const member of members) waits?.set(member, due);
      for (const member of members.reverse().sort((a, b) => heightOf(a) - heightOf(b))) {
        const result = member.kind === "singleton" && share(member, root, waits);
        if (isBuild(result)) due.push(waits ? result : now(result, member));
      }
      if (due[0]) due.push(when(due.splice(0), ignore));
      else
        for (const member of members)
          if (!uses.optional || scope !== root || !usesScope(member)) member.ready = true;
    }
  } else {
    for (const node of walk(roots, next)) {
      if (uses.cycles) {
        if (isRunning(node) || next(node).some((one) => putOff.has(one))) {
          putOff.add(node);
          continue;
        }
      }
      if (uses.waits) {
        const due = next(node).flatMap((one) => waits?.get(one) ?? []);
        const result = node.kind === "singleton" && share(node, root, waits);
        if (isBuild(result)) due.push(waits ? result : now(result, node));
        if (due[0]) waits!.set(node, [when(due, ignore)]);
        else if (!uses.optional || scope !== root || !usesScope(node)) node.ready = true;
      } else {
        if (node.kind === "singleton") share(node, root);
        if (!uses.optional || scope !== root || !usesScope(node)) node.ready = true;
      }
    }
  }
}

/** Refuses a request that cannot succeed, before anything is built for it. */
export function verify(node: Node, scope: Owner, isSynchronous?: boolean): void {
  // A lazy reference or an injected constructor works until disposal has finished.
  if (uses.ordering) {
    if (root.closed) ensureOpen(root);
  }
  if (uses.imports) {
    // What lies behind lazy references is fetched too, but the caller goes ahead without it.
    if (!node.ready && loadReached([node], usedBy)[0] && loadReached([node], needsOf)[0])
      now(new Build(), node);
  }
  if (uses.scopes) {
    node.scoped ??= walk([node], needsOf).filter(isScoped);
    for (const one of uses.optional && scope === root
      ? walk([node], needsIn(root)).filter(isScoped)
      : node.scoped) {
      if (
        uses.scopeValues && one.kind !== "scoped"
          ? !one.optional && !hasOwn(scope.values, one.key)
          : !scope.parent
      ) {
        fail(
          "NO_SCOPE",
          one.key,
          `needs a scope${storage === synchronousStorage ? ". Here, run() ends at the first await" : ""}`,
        );
      }
      if (isClosed(scope)) ensureOpen(scope);
    }
  }
  if (uses.async) {
    const next = (one: Node) => (one.kind === "transient" ? needsOf(one) : []);
    if (isSynchronous && (node.willWait ??= walk([node], next).some((one) => one.async)))
      now(new Build(), node);
  }
}

export function request(node: Node, scope: Owner, args: unknown[]): any {
  if (uses.verifies) verify(node, scope, true);
  if (!node.ready) prepare([node], scope);
  return node(scope, ...args);
}
