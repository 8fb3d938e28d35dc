/** What the core knows of wiring by type, which lives in `src/typed` and is loaded only when it is used. */
import type { Reference } from "../input/references.js";
import type { CheckedWiring } from "../input/wiring.js";
import type { Key } from "../keys.js";

export interface TypeWiring {
  readonly references: readonly Reference[];
  /** It is data, or a class that is never built. `check` and `start()` look at it only where another needs it. */
  readonly isPassedOver: boolean;
}

/** A property that carries another container's decorator, such as `@inject`, and where it is written. */
export interface InjectedProperty {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

/** Wires the components of one registry. Unlike a name, a type means something else as components come and go. */
export interface TypeWirer<Component> {
  /** Tells the registry's `noteAsked` what it looks at. Throws `Pending` while a provider is imported. */
  wire(component: Component): TypeWiring;
  /** Whether it is a class that is never built, such as an abstract one. Only its source shows that. */
  isUnbuilt(component: Component): boolean;
  injectedPropertiesOf(component: Component): InjectedProperty[];
  /** For an `import` definition: whether its text leaves open what it provides. */
  hidesType(component: Component): boolean;
  /** Whether it has a list of services, or goes without an optional one. Neither would show a missing provider. */
  takesWhatThereIs(component: Component): boolean;
  /** For a hint: whether the component is known to provide an interface of this name. It runs no file. */
  provides(component: Component, name: string): boolean;
  replace(old: Component | undefined, next: Component | undefined): void;
  topicsOf(component: Component): Key[];
}

/** The part of the `Host` that wiring by type needs. */
export interface TypeReader<Component> {
  wirerFor?(registry: object): TypeWirer<Component>;
  /** The user's files on the call stack, the nearest first: now, and when the container was opened. */
  callers?(): readonly string[];
  readonly openers?: readonly string[];
}

/** Whether this wiring leaves the parameters to their types. */
export function asksForTypes({ infer, dependencies }: CheckedWiring): boolean {
  return infer === "types" && !dependencies;
}

/** Where a definition's class, factory or value was written, which is where its types are. */
export interface Provenance<Component> {
  /** The field that gave it, such as `factory` or `module`. Undefined for a bare class or function. */
  source?: string;
  /** For `module`: the file, or the name of a package, and the export that was asked for. */
  module?: string;
  exported?: string;
  /** The user's files that were on the call stack. */
  callers?: readonly string[];
  /** The component whose place it took, and whose types it goes on serving. */
  readonly replaces?: Component;
  /** Set where `override` or `fork` gave it. Its own key then means the component that it replaces. */
  readonly isOverride?: boolean;
}
