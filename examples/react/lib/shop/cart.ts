import type { CartStorage } from "../storage/cart-storage";
import type Catalog from "./catalog";

export default class Cart {
  readonly #listeners = new Set<() => void>();

  constructor(
    private readonly catalog: Catalog,
    private readonly storage: CartStorage,
  ) {}

  add(name: string): void {
    this.storage.write([...this.storage.read(), name]);
    for (const listener of this.#listeners) listener();
  }

  readonly total = (): number =>
    this.storage.read().reduce((sum, name) => sum + this.catalog.priceOf(name), 0);

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
}
