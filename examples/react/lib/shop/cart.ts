import type Catalog from "./catalog";

export const dependencies = ["@./Catalog"];
export const singleton = true;

export default class Cart {
  readonly #listeners = new Set<() => void>();
  #cents = 0;

  constructor(private readonly catalog: Catalog) {}

  add(name: string): void {
    this.#cents += this.catalog.products.find((product) => product.name === name)?.cents ?? 0;
    for (const listener of this.#listeners) listener();
  }

  readonly total = (): number => this.#cents;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
}
