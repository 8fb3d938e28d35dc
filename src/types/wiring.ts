import type { Lifetime } from "../registry/wiring.js";
import type { Anything } from "./anything.js";
import type { Reference, References, Text } from "./references.js";

/** How a component is built. The same fields work in a file, a decorator, `register` and a config file. */
export interface Wiring {
  /** An array of references, one argument each; or an object of them, passed as one argument. */
  readonly dependencies?: References;
  /** `"transient"` by default. */
  readonly lifetime?: Lifetime;
  /** Short for the lifetime `"singleton"`, or if `false`, for `"transient"`. */
  readonly singleton?: boolean;
  /** Replaces the last part of the key. */
  readonly name?: string;
  /** For where the guess is wrong. */
  readonly kind?: "class" | "factory" | "value";
  /** `"#tag"` injects the instances that have a tag. */
  readonly tags?: readonly Text[];
  /** A method to call, and await, before anyone receives the instance. */
  readonly init?: string;
  /** A method to call at disposal. `Symbol.asyncDispose` and `Symbol.dispose` need no mention. */
  readonly dispose?: string;
  /** Keys whose instances must be ready first, and are not passed. */
  readonly requires?: readonly Reference[];
  /** `false` keeps this singleton out of `start()`. */
  readonly start?: boolean;
  /** How to find the dependencies of a class or factory that declares none. */
  readonly infer?:
    | false
    | "names"
    | "$names"
    | "cradle"
    | { readonly [parameter: string]: Reference }
    | ((target: Anything) => References);
}

/** Makes a class decorator, which works both as a standard one and under `experimentalDecorators`. */
export type Decorate = (
  wiring?: Wiring,
) => (target: abstract new (...args: never) => unknown, context?: { readonly kind: "class" }) => void;
