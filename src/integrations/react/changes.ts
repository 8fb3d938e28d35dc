import type { Source } from "./source.js";

/**
 * Counts how often each reference has gone stale. A watch has to begin during the render, or it would miss a
 * change before the effects, but nothing reports a render that is thrown away or that ran on a server. So there
 * is one watch for each name, for the life of the container, and it holds on to no component and no scope.
 */
export class Changes {
  readonly #counts = new Map<unknown, number>();
  readonly #listeners = new Set<() => void>();

  constructor(private readonly container: Source) {}

  /** Its result unsubscribes, and says whether the listener was still there. */
  readonly subscribe = (listener: () => void): (() => boolean) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  count(names: readonly unknown[]): number {
    let sum = 0;
    for (const name of names) sum += this.#counts.get(name) ?? 0;
    return sum;
  }

  watch(names: readonly unknown[]): void {
    for (const name of names) {
      if (this.#counts.has(name)) continue;
      // Nothing in a compiled container changes, so it has no `watch`.
      this.container.watch?.(name, () => {
        this.#counts.set(name, this.count([name]) + 1);
        for (const listener of [...this.#listeners]) listener();
      });
      this.#counts.set(name, 0);
    }
  }
}

const known = new WeakMap<Source, Changes>();

export function changesOf(source: Source): Changes {
  const container = source.container ?? source;
  let changes = known.get(container);
  if (!changes) known.set(container, (changes = new Changes(container)));
  return changes;
}
