/** What `require("wirefold/core")` gives: the class of browser.ts, with the other exports on it, as in index.ts. */
import { component, Container as CoreContainer, token, WiringError } from "./browser.js";
import type { Anything } from "./types/anything.js";
import type { Calls, Family } from "./types/container.js";
import type {
  Definition,
  Entry,
  Graph,
  Injected,
  Key,
  Libraries,
  Namespace,
  Options,
  Reference,
  Scope,
  Token,
  Wiring,
} from "./types/public.js";

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-namespace,
   @typescript-eslint/no-unused-vars, @typescript-eslint/no-empty-object-type
   -- the class, the interface and the namespace below are one declaration */

interface InCore extends Family {
  readonly container: Container<this["library"]>;
}

interface Container<L = Anything> extends Calls<L, InCore> {}

/** A dependency injection container without the scanner. `L` is the `Library` type that `wirefold types` writes. */
class Container<L = Anything> {
  /** Opens manifests and maps of modules. With none, the container starts empty. */
  constructor(libraries?: Libraries, options?: Options);
  constructor() {}

  /** Opens libraries whose modules have to be awaited. */
  declare static load: <L = Anything, Self = Container<L>>(
    this: { readonly prototype: Self },
    libraries?: Libraries,
    options?: Options,
  ) => Promise<Self>;
}

declare namespace Container {
  export { Container, Container as default, WiringError, component, token };
  export type {
    Definition,
    Entry,
    Graph,
    Injected,
    Key,
    Libraries,
    Namespace,
    Options,
    Reference,
    Scope,
    Token,
    Wiring,
  };
}

// @ts-expect-error: TypeScript lets no class be assigned to.
Container = CoreContainer;
Object.assign(Container, { Container, default: Container, WiringError, component, token });

// Spelt out, because Deno and Node find the named exports of CommonJS by reading its text.
module.exports.Container = Container;
module.exports.WiringError = WiringError;
module.exports.component = component;
module.exports.token = token;

export = Container;
