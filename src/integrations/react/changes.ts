import type { Held } from "./held.js";
import { summarise, type Wanted } from "./references.js";
import type { Permit, Source } from "./source.js";

/** A name that is watched. Most calls of `useInject` have one name, and find all that they need here. */
export interface Watch {
  /** The name, as asked for alone. */
  readonly wanted: Wanted;
  /** How often it has gone stale. */
  readonly count: () => number;
  /** A component has suspended for it, so there may be a build to look for. */
  hasWaited: boolean;
  /** For a singleton or a value, what the next component may hold without asking. */
  shared?: { readonly permit: Permit; readonly held: Held };
}

/**
 * Counts how often each reference has gone stale. A watch has to begin during the render, or it would miss a
 * change before the effects, but nothing reports a render that is thrown away or that ran on a server. So there
 * is one watch for each name, for the life of the container, and it holds on to no component and no scope.
 */
export class Changes {
  readonly watches: Map<unknown, Watch> = new Map();
  readonly #listeners = new Set<() => void>();

  constructor(private readonly container: Source) {}

  /** Its result unsubscribes, and says whether the listener was still there. */
  readonly subscribe = (listener: () => void): (() => boolean) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  count(names: readonly unknown[]): number {
    let sum = 0;
    for (const name of names) sum += this.watches.get(name)?.count() ?? 0;
    return sum;
  }

  watch(names: readonly unknown[]): void {
    for (const name of names) {
      if (this.watches.has(name)) continue;
      let count = 0;
      // Nothing in a compiled container changes, so it has no `watch`.
      this.container.watch?.(name, () => {
        count++;
        for (const listener of [...this.#listeners]) listener();
      });
      this.watches.set(name, { wanted: summarise(name), count: () => count, hasWaited: false });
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
