/** The types that a program may merge into an integration's `Types`. */
import type { Anything } from "../types/anything.js";
import type { Scope } from "../types/container.js";

/** What `open()` of a compiled module returns, as far as the integrations use it. */
export interface CompiledContainer {
  scope(...values: never): object;
  currentScope(): unknown;
}

/** The library type that a program has merged into `Types`, if it has. */
export type LibraryIn<Types> = Types extends { library: infer L } ? L : Anything;

/** The type of `request.di`: a scope of the compiled `container` in `Types`, or else one of its `library`. */
export type ScopeIn<Types> = Types extends { container: { scope(...values: never): infer Compiled } }
  ? Compiled
  : Scope<LibraryIn<Types>>;
