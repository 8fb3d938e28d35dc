/** A map whose forks share what it held when it was first forked, so that a fork costs only what has changed since. */
export class ForkableMap<K, V extends object> {
  /** Never written to. */
  #shared?: ReadonlyMap<K, V | undefined>;
  /** `undefined` hides a shared entry. */
  #own = new Map<K, V | undefined>();

  fork(): ForkableMap<K, V> {
    if (!this.#shared) [this.#shared, this.#own] = [this.#own, new Map()];
    const fork = new ForkableMap<K, V>();
    fork.#shared = this.#shared;
    fork.#own = new Map(this.#own);
    return fork;
  }

  get(key: K): V | undefined {
    return (this.#shared?.has(key) && !this.#own.has(key) ? this.#shared : this.#own).get(key);
  }

  /** `undefined` removes the entry. */
  set(key: K, value: V | undefined): void {
    if (value || this.#shared?.has(key)) this.#own.set(key, value);
    else this.#own.delete(key);
  }

  values(): V[] {
    const all = this.#shared ? new Map([...this.#shared, ...this.#own]) : this.#own;
    return [...all.values()].filter((value) => value !== undefined);
  }

  /** At least the number of its entries. */
  get size(): number {
    return (this.#shared?.size ?? 0) + this.#own.size;
  }
}
