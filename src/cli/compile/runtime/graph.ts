/** Walks over components, and what those walks find out. */
import { scopeValueNames, uses } from "./first-half.js";
import type { Node } from "./records.js";

/** What is built before the node, or has to be there for a constructor that it holds. */
export function needsOf(node: Node): Node[] {
  if (uses.constructors) {
    if (node.target) return [node.target()];
  }
  if (uses.nested) return [node.needs, node.requires ?? []].flat(Infinity as 1);
  else return node.needs;
}

/** All that an instance of the node may come to use. */
export function usedBy(node: Node): Node[] {
  return [...needsOf(node), ...(node.lazy ?? []).map((one) => one.target())];
}

/** All that the items reach, dependencies first. */
export function walk<T>(
  items: Iterable<T>,
  next: (item: T) => T[],
  seen = new Set<T>(),
  found: T[] = [],
): T[] {
  for (const item of items) {
    if (!seen.has(item)) {
      seen.add(item);
      walk(next(item), next, seen, found).push(item);
    }
  }
  return found;
}

/** The same in groups, with the members of a cycle in one: Tarjan's strongly connected components. */
export function walkCycles(nodes: Node[], next: (node: Node) => Node[]): Node[][] {
  const groups: Node[][] = [];
  const path: Node[] = [];
  const depths = new Map<Node, number>();
  const visit = (node: Node): number => {
    if (depths.has(node)) return depths.get(node)!;
    const depth = path.push(node) - 1;
    depths.set(node, depth);
    const lowest = Math.min(depth, ...next(node).map(visit));
    if (lowest === depth) {
      const members = path.splice(depth);
      for (const member of members) depths.set(member, Infinity);
      groups.push(members);
    }
    return lowest;
  };
  nodes.forEach(visit);
  return groups;
}

/** The same edges, but none from a singleton. */
export function upToSingletons(next: (node: Node) => Node[]): (node: Node) => Node[] {
  return (node) => (node.kind === "singleton" ? [] : next(node));
}

export function isScoped(node: Node): boolean {
  return (uses.scoped && node.kind === "scoped") || (uses.scopeValues && node.kind === "scopeValue");
}

/** The bits of the values that the node cannot do without. No scope has the last, so such a request is always checked. */
export function bitsWantedBy({ scoped }: Node): number {
  const values = scoped!.filter((one) => one.kind !== "scoped" && !one.optional);
  return values.reduce((bits, { key }) => bits | (1 << Math.min(scopeValueNames.indexOf(key), 30)), 0);
}

/** Whether its instance depends on the scope that it is built in. */
export function usesScope(node: Node): boolean {
  return (node.isBound ??= walk([node], upToSingletons(needsOf)).some(
    (one) => isScoped(one) || (uses.lazy && one.lazy && one.kind !== "singleton"),
  ));
}

/** Whether a dependency may have to be waited for even when all singletons are built. */
export function waitsEachTime(node: Node): boolean {
  return (node.waitsEachTime ??= walk(needsOf(node), upToSingletons(needsOf)).some(
    (one) => one.kind !== "singleton" && (one.init || one.factory),
  ));
}

/** The length of the node's longest chain of instances. */
export function heightOf(node: Node, known = new Map<Node, number>()): number {
  const below = () => (node.target ? [] : needsOf(node).map((need) => heightOf(need, known)));
  if (!known.has(node))
    known.set(node, Math.max(0, ...below()) + (node.key && node.kind !== "scopeValue" ? 1 : 0));
  return known.get(node)!;
}
