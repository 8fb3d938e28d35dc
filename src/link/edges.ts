/** Making, following and removing the edges between nodes. */
import type { Reference } from "../registry/input/references.js";
import type { Key } from "../registry/keys.js";
import { Node, type Step } from "./nodes.js";
import type { Role } from "./roles.js";
import { shortestPath } from "./walk.js";

export function connect(holder: Node, needed: Node): void {
  const { linker } = holder;
  holder.needs.add(needed);
  // No change concerns a one-off or a disposed container, and an edge back to either would keep it in memory.
  if (holder.role.is === "oneOff" || linker.owner.closed) return;
  needed.dependents.add(holder);
  if (needed.linker !== linker) linker.crossing.add(holder);
}

/** Whether its holder asks for it anew each time, and so keeps no instance of it. */
export function isLazy({ role }: Node): boolean {
  return role.is === "lazyTarget" || role.is === "answer";
}

/**
 * Whether it stands for one property of a destructured cradle. It is planned and built like any dependency of its
 * holder, but a change treats it as the lazy reference that a cradle's property is.
 */
export function isProperty({ role }: Node): boolean {
  return "reference" in role && role.reference?.is === "property";
}

/** The node that `holder` keeps under `id`, made anew if a change has retired the last one. */
export function lazyNode(holder: Node, id: unknown, role: Role): Node {
  let node = (holder.lazyNodes ??= new Map()).get(id) as Node | undefined;
  if (!node || node.retired) {
    holder.lazyNodes.set(id, (node = new Node(holder.linker, holder.context, role)));
    node.consumer = holder.consumer;
    connect(holder, node);
  }
  return node;
}

/** The node behind one of `holder`'s lazy references, as it is now. */
export function lazyTarget(holder: Node, reference: Reference, id: unknown = reference): Node {
  return holder.role.is === "oneOff"
    ? holder.linker.oneOff(reference, holder.context)
    : lazyNode(holder, id, { is: "lazyTarget", reference });
}

/** The node and its stand-ins: its copy for each consumer, and the constructor aliases of these. A step may lead to any. */
export function withStandIns(node: Node): Node[] {
  return [node, ...(node.copies?.values() ?? [])].flatMap((one) => [one, one.constructorAlias ?? []].flat());
}

/** Takes the node out of use. Unless it is also detached, later changes still reach its dependents through it. */
export function retire(node: Node, detach = true): void {
  const { nodes, readers, crossing } = node.linker;
  node.retired = true;
  if (nodes.get(node.component) === node) nodes.delete(node.component);
  else nodes.delete(node);
  // A holder may outlive the node of a cradle's property. It is then linked again, to get the new node.
  if (isProperty(node)) for (const holder of node.dependents) holder.linked &&= holder.retired;
  if (!detach) return;
  crossing.delete(node);
  node.topics?.forEach((topic) => {
    const others = readers.get(topic);
    if (others?.delete(node) && !others.size) readers.delete(topic);
  });
  for (const needed of node.needs) {
    needed.dependents.delete(node);
    if (isLazy(needed)) retire(needed);
  }
}

/** The steps, and all the steps inside them. */
export function allSteps(steps: readonly Step[], found: Step[] = []): Step[] {
  for (const step of steps) {
    found.push(step);
    if (step.steps) allSteps(step.steps, found);
  }
  return found;
}

export function keysOf(path: readonly Node[]): Key[] {
  return path.flatMap((node) => node.key ?? []);
}

export function pathBetween(from: Node, to: Node): Node[] | undefined {
  return shortestPath(
    from,
    (node) => node === to,
    (node) => node.needs,
  );
}
