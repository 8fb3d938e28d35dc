/** `wirefold/core`, which is also `wirefold` in browsers, Workers, edge runtimes and React Native. */
import { defineContainer } from "./container.js";
import { decorate } from "./registry/input/wiring.js";
import { Emitter } from "./features/emitter.js";
import type { ScopeStorage } from "./build/engine.js";
import { SynchronousStorage } from "./build/running.js";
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

interface Offers {
  readonly AsyncLocalStorage?: new () => ScopeStorage;
  readonly process?: { getBuiltinModule?(name: string): Offers | undefined };
}

/** Edge runtimes have `AsyncLocalStorage` as a global, and servers as a module, which an `import` would make a must. */
function makeStorage(): ScopeStorage {
  const offers = globalThis as Offers;
  const Storage =
    offers.AsyncLocalStorage ?? offers.process?.getBuiltinModule?.("node:async_hooks")?.AsyncLocalStorage;
  return Storage ? new Storage() : new SynchronousStorage();
}

// No compiler: a page cannot learn whether its Content Security Policy allows one without being reported.
export const Container = defineContainer(
  Emitter,
  { makeStorage },
  () => ({}),
) as unknown as ContainerClass<InBrowser>;

export default Container;
