/** The order in which instances are disposed. */
import { allSteps, type Node, nodeOf } from "./nodes.js";
import { groupsInOrder } from "./walk.js";

/** What the node looks up anew at each call: through its constructor references, or as a lazy reference. */
function calledLater(node: Node): Node[] {
  return node.lazy
    ? [node]
    : allSteps(node.steps).flatMap((step) => (step.is === "constructor" ? step.node : []));
}

/** A call that once led to a retired node now leads to the one that has its key, which must outlast the caller too. */
function successorsOf(retired: readonly Node[]): Map<Node, Node> {
  const successors = new Map<Node, Node>();
  const called = new Set(retired.flatMap(calledLater));
  for (const node of called) {
    if (!node.retired) continue;
    for (const needed of node.needs) called.add(needed);
    const component = node.key && node.engine.registry.peek(node.key);
    if (component) successors.set(node, nodeOf(node.engine, component));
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
  let groups = groupsInOrder(nodes, needsOf);
  const successors = successorsOf(groups.flat().filter(({ retired }) => retired));
  if (successors.size) {
    groups = groupsInOrder(nodes, (node) => [...needsOf(node)].concat(successors.get(node) ?? []));
  }
  const places = new Map(groups.flatMap((group, place) => group.map((node) => [node, place] as const)));
  return items.sort((a, b) => places.get(a.node)! - places.get(b.node)!);
}
