/** The dependency graph of one container: its nodes, their steps, and the `Linker` that owns them. */
import type { Component } from "../registry/components/components.js";
import type { WiringError } from "../registry/errors/errors.js";
import type { Reference } from "../registry/input/references.js";
import type { Kind, Lifetime } from "../registry/input/wiring.js";
import type { Key } from "../registry/keys.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import type { Registry } from "../registry/lookup/registry.js";
import type { Topic } from "../registry/lookup/topics.js";
import type { Role } from "./roles.js";

/**
 * A step is a reference that has been looked up in one container: `"@Pool"` becomes the `instance` of Pool's node,
 * and `"$port"` the `value` 80. `steps` holds the steps inside it.
 */
export type Step = { readonly steps?: readonly Step[] } & (
  | { readonly is: "value"; readonly value: unknown; readonly parameter?: string }
  /** `required` is false where the reference could do without this component, as a tag or `"@Pool?"` can. */
  | {
      readonly is: "instance" | "constructor";
      readonly node: Node;
      readonly required?: boolean;
      /** The reference itself is optional, and so gives `undefined` for something scoped where there is no scope. */
      readonly optional?: boolean;
    }
  /** An array, or with `names` an object. */
  | { readonly is: "list"; readonly steps: readonly Step[]; readonly names?: readonly Key[] }
  | { readonly is: "field"; readonly steps: readonly [Step]; readonly field: Key }
  /** The scope's value of this name if it has one, and otherwise the inner step. `declared`: it is in `scopeValues`. */
  | {
      readonly is: "supplied";
      readonly steps: readonly [Step];
      readonly name: string;
      readonly declared: boolean;
    }
  /** A getter. Its reference is linked by itself, in a `lazyTarget` node. */
  | { readonly is: "lazy"; readonly reference: Reference }
  /**
   * A reference that cannot be met. One with inner steps is spoilt by a fault elsewhere, such as a tag in a library
   * with a broken file. `check` reports that file once, and goes on with the inner steps.
   */
  | { readonly is: "problem"; readonly code: string; readonly error: () => WiringError }
  /** A module has to be loaded first. A `local` one needs no fetching, so `check` may load it. */
  | {
      readonly is: "unloaded";
      readonly load: () => void;
      readonly local?: boolean;
      readonly component?: Component;
    }
  /** A parameter that is left to the caller. One that is required has the error for when it is left out. */
  | { readonly is: "argument"; readonly unfilled?: () => WiringError }
  | { readonly is: "cradle" }
);

/** The part of a component that gives its references their meaning, such as the file that `npm:` counts from. */
export type Context = Partial<Pick<Component, "key" | "file" | "mount" | "packages">>;

/**
 * A vertex of the dependency graph. A change never edits a node. It retires it, and the next request links a new
 * one, so that a build under way and the order of disposal still see the links from which an instance was built.
 */
export class Node {
  /** Only components and their constructor aliases have one, and only they show in an error's chain. */
  key?: Key;
  /** A node that is no component passes its one value on, as an alias does. */
  kind: Kind = "alias";
  lifetime: Lifetime = "transient";
  /** One for each argument, and then one for each of `requires`. */
  steps: readonly Step[] = [];
  /** How many of the steps are arguments. */
  arity = 1;
  /** How many arguments a caller has to give. Only types can tell. */
  required = 0;
  /** False until it is linked, and for as long as a module that it needs is not loaded. */
  linked = false;
  retired = false;
  /** Whether its factory or `init` has ever given a promise. Undefined until it has been built once. */
  hasWaited?: boolean;
  /** The edges, in both directions. */
  readonly needs = new Set<Node>();
  readonly dependents = new Set<Node>();
  /** The topics under which it is among the linker's `readers`. */
  topics?: Set<Topic>;
  /** Its `lazyTarget` and `answer` nodes, by reference or by the name that was read. */
  lazyNodes?: Map<unknown, Node>;
  /** Made when the constructor of this alias is first asked for. */
  constructorAlias?: Node;
  /** A view finds the node's slot in a scope by this object, so replacing it makes every scope build anew. */
  slotKey: object = this;
  /** Where the instance depends on `{ consumer: true }`, a copy of this node for each consumer. */
  copies?: Map<Key, Node>;
  /** In such a copy, and in the nodes that belong to one, the key of the component that it is built for. */
  consumer?: Key;

  constructor(
    readonly linker: Linker,
    /** The component itself, or else the component that holds the reference. */
    readonly context: Context,
    readonly role: Role,
  ) {}

  /** Only for a node that has a `key`. */
  get component(): Component {
    return this.context as Component;
  }

  /** Makes every open scope build its instance again, though no link has changed. */
  forgetInScopes(): void {
    this.slotKey = {};
  }
}

/** What linking and planning need to know of the container. The `Engine` implements it. */
export interface Owner {
  /** It has been disposed. */
  readonly closed: boolean;
  /** The node's one instance, if that is built or being built. */
  singletonOf(node: Node): { readonly done: boolean } | undefined;
  forgetPlans(): void;
  readonly events: { emit(event: Key, details: object): unknown };
}

/** `outer.include(inner, { as })`. */
export interface Inclusion {
  readonly outer: Linker;
  readonly inner: Linker;
  readonly as: string;
}

const COMPONENT: Role = { is: "component" };
const WRAPPED: Role = { is: "component", wrapped: true };

/** Owns the graph of one container. Only the files of this folder change it. */
export class Linker {
  /** The current node of each component that has been reached so far. A wrapped one is listed under itself. */
  readonly nodes = new Map<Component | Node, Node>();
  /** The nodes of the components that a decorator or an override wraps. */
  readonly wrappedNodes = new WeakMap<Component, Node>();
  /** By topic, such as the tag "route", the nodes that asked about it, and so may be linked differently after a change. */
  readonly readers = new Map<Topic, Set<Node>>();
  readonly #pinned = new WeakMap<Component, unknown[]>();
  /** The components that `singleton()` was called on, with its arguments. */
  readonly pinned: Pick<WeakMap<Component, unknown[]>, "get" | "has"> = this.#pinned;
  /** The modules that `npm:` and `node:` references have asked for, by file. */
  readonly modules = new Map<string, () => unknown>();
  readonly includes: Inclusion[] = [];
  readonly includedBy = new Set<Inclusion>();
  /** Nodes here that depend on a node of an included container. Disposal cuts those edges, or they would stay in memory. */
  readonly crossing = new Set<Node>();

  constructor(
    readonly registry: Registry,
    readonly owner: Owner,
  ) {
    registry.onDecoratorScanned = () => owner.forgetPlans();
  }

  /** The node of an included component belongs to the container that it comes from, unless it is decorated here. */
  nodeOf(component: Component): Node {
    const { included } = component;
    if (included && !decorationsOf(this.registry).wrappers.has(component)) {
      return (included.from as Linker).nodeOf(included.component);
    }
    let node = this.nodes.get(component);
    if (!node) {
      this.nodes.set(component, (node = new Node(this, component, COMPONENT)));
      node.key = component.key;
    }
    return node;
  }

  wrappedNodeOf(component: Component): Node {
    const { included } = component;
    if (included) return (included.from as Linker).nodeOf(included.component);
    let node = this.wrappedNodes.get(component);
    if (!node || node.retired) {
      this.wrappedNodes.set(component, (node = new Node(this, component, WRAPPED)));
      this.nodes.set(node, node);
      node.key = component.key;
    }
    return node;
  }

  oneOff(reference: Reference | undefined, context: Context = {}): Node {
    return new Node(this, context, { is: "oneOff", reference, plan: undefined });
  }

  /** For a component that is in no registry, such as a class that `invoke` builds. It shows in chains under its key. */
  oneOffComponent(component: Component): Node {
    const node = this.oneOff(undefined, component);
    node.key = component.key;
    return node;
  }

  /** Whether `other` is this container, or is included in it at any depth. */
  sees(other: Linker): boolean {
    return other === this || this.includes.some(({ inner }) => inner.sees(other));
  }

  /** Makes the component a singleton that is built with `args`, and returns the function that undoes this. */
  pin(node: Node, args: unknown[]): () => void {
    const { component, lifetime } = node;
    const earlier = this.pinned.get(component);
    const set = (to: unknown[] | undefined, as: Lifetime): void => {
      if (to) this.#pinned.set(component, to);
      else this.#pinned.delete(component);
      node.lifetime = as;
      this.owner.forgetPlans();
    };
    set(args, "singleton");
    return () => set(earlier, lifetime);
  }

  /** An override of a pinned component is pinned too, with the same arguments. */
  passPinOn(old: Component, next: Component): void {
    const args = this.#pinned.get(old);
    if (args) this.#pinned.set(next, args);
  }
}
