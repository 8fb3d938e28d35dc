import type { Allowance, Lifetime } from "../registry/input/wiring.js";
import type { Anything } from "./anything.js";
import type { Class } from "./entry.js";
import type { Reference, References, Text } from "./references.js";

/** How a component is built. Exports, `@component`, definitions and config files all take these fields. */
export interface Wiring {
  /** References: an array fills the parameters in order, and an object fills the first. */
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
  /** Finishes a new instance: a method's name, or a function of the instance. It may be asynchronous. */
  readonly init?: string | ((instance: Anything) => unknown) | false;
  /** Closes it, likewise. The default is `Symbol.asyncDispose`, or else `Symbol.dispose`; `false` turns that off. */
  readonly dispose?: string | ((instance: Anything) => unknown) | false;
  /** Keys to build beforehand, without injecting them. */
  readonly requires?: readonly Reference[];
  /** `false` keeps this singleton out of `start()`. */
  readonly start?: boolean;
  /** Says that what `check` reports under these names is meant. */
  readonly allow?: readonly Allowance[];
  /** How to find the dependencies of a class or factory that declares none. */
  readonly infer?:
    | false
    | "types"
    | "names"
    | "$names"
    | "cradle"
    | { readonly [parameter: string]: Reference }
    | ((target: Anything) => References);
  /** Whoever asks for that key gets this component, whose own reference to the key gets what it wraps. */
  readonly decorates?: string | symbol | Class;
  /** References for these parameters or fields, while the rest are inferred. `{ argument: true }` leaves one to the caller. */
  readonly bind?: { readonly [parameter: string]: Reference | { readonly argument: true } };
}

/** Makes a class decorator, which works both as a standard one and under `experimentalDecorators`. */
export type Decorate = (
  wiring?: Wiring,
) => (target: abstract new (...args: never) => unknown, context?: { readonly kind: "class" }) => void;
