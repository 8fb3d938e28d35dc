/** A symbol key that carries a type, for an interface. */
export function token<T>(name: string): symbol & { readonly type?: T } {
  return Symbol(name);
}
