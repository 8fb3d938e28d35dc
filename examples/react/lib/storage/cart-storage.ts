/** Keeps the names of the products in the cart. */
export interface CartStorage {
  read(): readonly string[];
  write(names: readonly string[]): void;
}
