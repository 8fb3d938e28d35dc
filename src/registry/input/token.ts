import type { Token } from "../../types/references.js";

/** A new symbol that the compiler ties to `T`, so that an interface can have a key. */
export function token<T>(name: string): Token<T> {
  return Symbol(name) as Token<T>;
}
