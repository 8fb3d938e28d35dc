import type { Key } from "../registry/keys.js";
import type { Events, Listener } from "../build/engine.js";

type Entry = Listener & { listener?: Listener };

/** The part of Node's `EventEmitter` that a container has in a browser. */
export class Emitter implements Events {
  readonly #listeners = new Map<Key, Entry[]>();

  rawListeners(event: Key): Entry[] {
    return this.#listeners.get(event) ?? [];
  }

  on(event: Key, listener: Listener): this {
    this.#listeners.set(event, [...this.rawListeners(event), listener]);
    return this;
  }

  once(event: Key, listener: Listener): this {
    let isSpent = false;
    const entry: Entry = (...args) => {
      // An earlier listener may have emitted the event again, as by building something.
      if (isSpent) return undefined;
      isSpent = true;
      this.off(event, entry);
      return listener.apply(this, args);
    };
    return this.on(event, Object.assign(entry, { listener }));
  }

  off(event: Key, listener: Listener): this {
    const entries = this.rawListeners(event);
    const last = entries.findLastIndex((entry) => entry === listener || entry.listener === listener);
    this.#listeners.set(
      event,
      entries.filter((_, position) => position !== last),
    );
    return this;
  }

  emit(event: Key, ...args: unknown[]): boolean {
    const entries = this.rawListeners(event);
    for (const entry of entries) entry.apply(this, args);
    return entries.length > 0;
  }
}
