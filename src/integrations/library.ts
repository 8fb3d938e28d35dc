import type { Anything } from "../types/anything.js";

/** The library type that a program has merged into an integration's `Types`, if it has. */
export type LibraryIn<Types> = Types extends { library: infer L } ? L : Anything;
