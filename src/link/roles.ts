import type { Reference } from "../registry/input/references.js";

/** What a node stands for. */
export type Role =
  /**
   * A component of the container. It has a step for each dependency. All the other roles have one step. If it is
   * `wrapped`, its key leads to a decorator or an override, and only that reaches this node.
   */
  | { readonly is: "component"; readonly wrapped?: boolean }
  /**
   * A reference that a caller has asked for, as in `inject("@Pool")`. Nothing in the graph points to it, so it is
   * garbage after the request, and for the same reason it holds its own `Plan`. With no `reference` it is a class
   * given to `invoke`, and has a component's steps.
   */
  | { readonly is: "oneOff"; readonly reference?: Reference; plan?: object }
  /** What a getter, or a property of a cradle, leads to. Its holder keeps no instance of it, but asks anew each time. */
  | { readonly is: "lazyTarget"; readonly reference: Reference }
  /** An alias whose constructor is asked for, which means the constructor of its target. */
  | { readonly is: "constructorAlias"; readonly reference: Reference }
  /** Something that a cradle told its holder, such as `"cache" in cradle`. A change may alter the answer. */
  | { readonly is: "answer"; readonly ask: () => unknown }
  /** A key given to `watch`. It depends on that key, and so is retired whenever the key goes stale. */
  | { readonly is: "watcher"; readonly reference: Reference; readonly onRetired: () => void };
