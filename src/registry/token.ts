import type { Token } from "../types/references.js";

/** Makes a symbol key that carries a type, for an interface. */
export function token<T>(name: string): Token<T> {
  return Symbol(name) as Token<T>;
}
