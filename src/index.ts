import { Container as NodeContainer } from "./node.js";
import { WiringError } from "./registry/errors/errors.js";
import { token } from "./registry/input/token.js";
import { decorate } from "./registry/input/wiring.js";
import type { Anything } from "./types/anything.js";
import type { Calls, Family } from "./types/container.js";
import type { NodeEmitter } from "./types/events.js";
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
import type { Decorate } from "./types/wiring.js";

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-namespace,
   @typescript-eslint/no-unused-vars -- the class, the interface and the namespace below are one declaration */

interface OnNode extends Family {
  readonly container: Container<this["library"]>;
}

interface Container<L = Anything> extends Calls<L, OnNode>, NodeEmitter {}

/** A dependency injection container that is wired by a folder. `L` is the `Library` type that `wirefold types` writes. */
class Container<L = Anything> {
  /** Scans the libraries. With none, the container starts empty. */
  constructor(libraries?: Libraries, options?: Options);
  constructor() {}

  /** Scans libraries whose files only `import()` can load. */
  declare static load: <L = Anything, Self = Container<L>>(
    this: { readonly prototype: Self },
    libraries?: Libraries,
    options?: Options,
  ) => Promise<Self>;
}

/** Declares the wiring of a class. */
const component: Decorate = decorate;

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

// `export =` can carry other exports only on a class, so the one above lends its name and types to the real one.
// @ts-expect-error: TypeScript lets no class be assigned to.
Container = NodeContainer;
Object.assign(Container, { Container, default: Container, WiringError, component, token });

// Spelt out, because Deno and Node find the named exports of CommonJS by reading its text.
module.exports.Container = Container;
module.exports.WiringError = WiringError;
module.exports.component = component;
module.exports.token = token;

export = Container;
