import type { WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";

export interface GraphDependency {
  readonly to: "instance" | "constructor" | "parameter" | "scopeValue";
  /** A component's key, or the name of a parameter or a scope value. */
  readonly key: Key;
  readonly lazy: boolean;
}

export interface GraphComponent {
  readonly key: Key;
  /** Undefined until its module has been imported. */
  readonly kind: "class" | "factory" | "value" | "alias" | undefined;
  readonly lifetime: "transient" | "singleton" | "scoped";
  readonly tags: string[];
  readonly file: string | undefined;
  /** Namespaces and tags appear as their members. */
  readonly dependencies: GraphDependency[];
  /** Only for a decorator: the key that it wraps. Those who ask for that key depend on the outermost decorator. */
  readonly decorates?: Key;
}

export interface Graph {
  readonly components: GraphComponent[];
  readonly skipped: { readonly file: string; readonly reason: string }[];
  /** What `check()` returns. */
  readonly problems: WiringError[];
}
