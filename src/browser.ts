import { defineContainer } from "./container.js";
import { decorate } from "./registry/input/wiring.js";
import { Emitter } from "./features/emitter.js";
import { synchronousStorage } from "./build/running.js";
import type { Anything } from "./types/anything.js";
import type { Calls, ContainerClass, Family } from "./types/container.js";
import type { Decorate } from "./types/wiring.js";

export { WiringError } from "./registry/errors/errors.js";
export { token } from "./registry/input/token.js";
export type * from "./types/public.js";

/** Declares the wiring of a class. */
export const component: Decorate = decorate;

interface InBrowser extends Family {
  readonly container: Container<this["library"]>;
}

/** A dependency injection container. `L` is the `Library` type that `wirefold types` writes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias could not refer to itself
export interface Container<L = Anything> extends Calls<L, InBrowser> {}

// No compiler: a page cannot learn whether its Content Security Policy allows one without being reported.
export const Container = defineContainer(
  Emitter,
  { makeStorage: synchronousStorage },
  () => ({}),
) as unknown as ContainerClass<InBrowser>;

export default Container;
