/** Graph walks. Both keep their own stack, since constructor references may form chains of any length. */

/** An item whose neighbours are being visited. Every start walks the whole graph twice, and indexes cost less than iterators. */
interface Frame<T> {
  readonly items: readonly T[];
  /** How many of `items` have been visited. */
  done: number;
  readonly place: number;
  /** The lowest place that it leads back to. */
  lowest: number;
  readonly parent: Frame<T> | undefined;
}

/** Above every place, and still one of V8's small integers. */
const COMPLETE = 2 ** 30 - 1;

function asArray<T>(items: Iterable<T>): readonly T[] {
  return Array.isArray(items) ? (items as T[]) : [...items];
}

/**
 * Tarjan's strongly connected components: everything that `roots` reach, dependencies first. An item outside any
 * cycle is a group of one. The members of a cycle come as one group, in the order in which they were met.
 */
export function stronglyConnected<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): T[][] {
  const groups: T[][] = [];
  const open: T[] = [];
  // Where an item stands in `open`, or COMPLETE once its group is complete.
  const places = new Map<T, number>();
  let frame: Frame<T> = { items: asArray(roots), done: 0, place: -1, lowest: -1, parent: undefined };
  for (;;) {
    if (frame.done < frame.items.length) {
      const item = frame.items[frame.done++];
      const place = places.get(item) ?? open.length;
      if (place === open.length) {
        places.set(item, place);
        open.push(item);
        frame = { items: asArray(next(item)), done: 0, place, lowest: place, parent: frame };
      } else frame.lowest = Math.min(frame.lowest, place);
      continue;
    }
    const { parent, place, lowest } = frame;
    if (!parent) return groups;
    parent.lowest = Math.min(parent.lowest, lowest);
    if (lowest === place) {
      const group = place === open.length - 1 ? [open.pop()!] : open.splice(place);
      for (let member = 0; member < group.length; member++) places.set(group[member], COMPLETE);
      groups.push(group);
    }
    frame = parent;
  }
}

/** Breadth-first search: the shortest path from `start` to an item that passes `isGoal`, with both ends. */
export function shortestPath<T>(
  start: T,
  isGoal: (item: T) => unknown,
  next: (item: T) => Iterable<T>,
): T[] | undefined {
  const parents = new Map<T, T | undefined>([[start, undefined]]);
  for (const item of parents.keys()) {
    if (isGoal(item)) {
      const path: T[] = [];
      for (let step: T | undefined = item; step; step = parents.get(step)) path.push(step);
      return path.reverse();
    }
    for (const child of next(item)) if (!parents.has(child)) parents.set(child, item);
  }
  return undefined;
}
