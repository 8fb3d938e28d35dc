/** The order in which instances are disposed. */
import { allSteps, isLazy } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { stronglyConnected } from "../link/walk.js";

/** What the node looks up anew at each call: through its constructor references, or as a lazy reference. */
function calledLater(node: Node): Node[] {
  return isLazy(node)
    ? [node]
    : allSteps(node.steps).flatMap((step) => (step.is === "constructor" ? step.node : []));
}

/**
 * After an `override`, a dropped singleton's getters and injected constructors lead to the new components. Its
 * disposer may call them, so it has to be disposed before those too. This gives the new node for each old one.
 */
function successorsOf(retired: readonly Node[]): Map<Node, Node> {
  const successors = new Map<Node, Node>();
  const called = new Set(retired.flatMap(calledLater));
  for (const node of called) {
    if (!node.retired) continue;
    for (const needed of node.needs) called.add(needed);
    const component = node.key && node.linker.registry.peek(node.key);
    if (component) successors.set(node, node.linker.nodeOf(component));
  }
  return successors;
}

/** Dependencies first. Within a cycle, which only constructor and lazy references can form, in the order given. */
export function inOrder<Item extends { readonly node: Node }>(items: Item[]): Item[] {
  if (items.length < 2) return items;
  const nodes = items.map(({ node }) => node);
  // A scope's order does not depend on what lies behind singletons, which may be the whole container.
  const isScope = nodes.every(({ lifetime }) => lifetime === "scoped");
  const needsOf = (node: Node): Iterable<Node> =>
    isScope && node.lifetime === "singleton" ? [] : node.needs;
  let groups = stronglyConnected(nodes, needsOf);
  const successors = successorsOf(groups.flat().filter(({ retired }) => retired));
  if (successors.size) {
    groups = stronglyConnected(nodes, (node) => [...needsOf(node)].concat(successors.get(node) ?? []));
  }
  const places = new Map(groups.flatMap((group, place) => group.map((node) => [node, place] as const)));
  return items.sort((a, b) => places.get(a.node)! - places.get(b.node)!);
}
