import type { CartStorage } from "./cart-storage";

/** Every reload starts with an empty cart. */
export default class MemoryCartStorage implements CartStorage {
  #names: readonly string[] = [];

  read(): readonly string[] {
    return this.#names;
  }

  write(names: readonly string[]): void {
    this.#names = names;
  }
}
