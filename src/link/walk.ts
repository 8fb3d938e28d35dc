/** Graph walks. Both keep their own stack, since constructor references may form chains of any length. */

/**
 * Tarjan's strongly connected components: everything that `roots` reach, dependencies first. An item outside any
 * cycle is a group of one. The members of a cycle come as one group, in the order in which they were met.
 */
export function stronglyConnected<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): T[][] {
  const groups: T[][] = [];
  const open: T[] = [];
  // Where an item stands in `open`, or Infinity once its group is complete.
  const places = new Map<T, number>();
  const frames = [{ rest: roots[Symbol.iterator](), place: -1, lowest: -1 }];
  for (;;) {
    const frame = frames[frames.length - 1];
    const { done, value: item } = frame.rest.next() as { done?: boolean; value: T };
    if (!done) {
      const place = places.get(item) ?? open.length;
      if (place === open.length) {
        places.set(item, place);
        open.push(item);
        frames.push({ rest: next(item)[Symbol.iterator](), place, lowest: place });
      } else frame.lowest = Math.min(frame.lowest, place);
      continue;
    }
    frames.pop();
    const parent = frames.at(-1);
    if (!parent) return groups;
    parent.lowest = Math.min(parent.lowest, frame.lowest);
    if (frame.lowest === frame.place) {
      const group = open.splice(frame.place);
      for (const member of group) places.set(member, Infinity);
      groups.push(group);
    }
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
