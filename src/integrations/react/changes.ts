import type { Key } from "../../registry/keys.js";
import type { Container } from "../../types/container.js";

/**
 * Counts how often each reference has gone stale. A watch has to begin during the render, or it would miss a
 * change before the effects, but nothing reports a render that is thrown away or that ran on a server. So there
 * is one watch for each name, for the life of the container, and it holds on to no component and no scope.
 */
export class Changes {
  readonly #counts = new Map<Key, number>();
  readonly #listeners = new Set<() => void>();

  constructor(private readonly container: Container) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  count(names: readonly Key[]): number {
    return names.reduce((sum, name) => sum + (this.#counts.get(name) ?? 0), 0);
  }

  watch(names: readonly Key[]): void {
    for (const name of names) {
      if (this.#counts.has(name)) continue;
      this.container.watch(name, () => {
        this.#counts.set(name, this.count([name]) + 1);
        for (const listener of [...this.#listeners]) listener();
      });
      this.#counts.set(name, 0);
    }
  }
}

const known = new WeakMap<Container, Changes>();

export function changesOf(container: Container): Changes {
  if (!known.has(container)) known.set(container, new Changes(container));
  return known.get(container)!;
}
