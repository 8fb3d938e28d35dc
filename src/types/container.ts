/// <reference lib="esnext.disposable" preserve="true" />
import type { WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import type { Anything } from "./anything.js";
import type {
  Added,
  AllAdded,
  Carried,
  Declaring,
  DefinitionTaking,
  Filled,
  Mounted,
  NoStrays,
  Pairs,
  Permit,
  Replacement,
  Replacements,
  Taking,
} from "./definitions.js";
import type {
  ArgumentsOf,
  Class,
  Entry,
  Extended,
  InstanceOf,
  IsUntyped,
  KeyOf,
  LeftoverOf,
  Named,
} from "./entry.js";
import type { Emitter } from "./events.js";
import type { Graph } from "./graph.js";
import type { Libraries, Options } from "./options.js";
import type { AllGiven, ArgumentsFrom, Cradle, NameIn, References } from "./references.js";

type Request<L> = NameIn<L> | symbol | Class | References<NameIn<L>>;

type TimeLimit = { readonly timeout?: number };

/** What a container and a scope have in common. */
interface Requests<L> {
  /** An instance. `args` follow its dependencies. Where the key's type is not known, `T` names the result. */
  create<T = never, K extends KeyOf<L> = KeyOf<L>>(
    key: K,
    ...args: ArgumentsOf<L, K>
  ): Named<T, InstanceOf<L, K>>;
  /** As `create`, and waits for whatever is asynchronous. */
  createAsync<T = never, K extends KeyOf<L> = KeyOf<L>>(
    key: K,
    ...args: ArgumentsOf<L, K>
  ): Promise<Named<T, InstanceOf<L, K>>>;
  /** What a reference would inject, or an array or object of references. */
  inject<T = never, const R extends Request<L> = Request<L>>(references: R): Named<T, AllGiven<L, R>>;
  /** As `inject`, and waits for whatever is asynchronous. */
  injectAsync<T = never, const R extends Request<L> = Request<L>>(
    references: R,
  ): Promise<Named<T, AllGiven<L, R>>>;
  /** Calls a function, or builds a class that need not be registered, with `dependencies` or those that it declares. */
  invoke<
    Action extends
      ((...args: ArgumentsFrom<L, R>) => unknown) | (new (...args: ArgumentsFrom<L, R>) => unknown),
    const R extends References<NameIn<L>> = never,
  >(
    action: Action,
    dependencies?: R,
  ): Action extends (...args: never) => infer Result ? Result : InstanceOf<L, Action>;
  /** Instances as properties, built when they are read: `cradle.db.Pool`. */
  readonly cradle: Cradle<L>;
  /** `timeout` limits each wait, in milliseconds. Past it, the rest goes on, and the error's `code` is `TIMEOUT`. */
  dispose(options: TimeLimit): Promise<void>;
  /** Disposes the instances that it holds, dependents first. A second call joins the first. */
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Holds the values and the scoped instances of one request or job. */
export interface Scope<L = Anything> extends Requests<L> {
  /** The container that opened it. */
  readonly container: Container;
  /** Calls `action`. Inside it, the container's `currentScope()` finds this scope and its `create` uses it. */
  run<T>(action: () => T): T;
  /** Opens a scope inside this one. It shares this one's values and instances, but for those that depend on `values`. */
  scope<Values extends object = object>(
    values?: Values,
  ): Scope<[keyof Values] extends [never] ? L : Extended<L, Supplied<Values>>>;
}

type Parameters = {
  /** The parameter with a dotted name. It is an error if there is none. */
  get<T = Anything>(name: string): T;
  has(name: string): boolean;
  /** Every singleton that depended on the old value is built again on its next request. */
  set(name: string, value: unknown): void;
  /** Sets all of these or none. Their names may have dots. */
  set(values: object): void;
  /** Returns whether there was one. */
  delete(name: string): boolean;
};

/** Undoes an `override`, also at the end of a `using` block. */
type Overriding = { restore(): void; [Symbol.dispose](): void };

type Supplied<Values> = unknown extends Values
  ? Anything
  : string extends keyof Values
    ? Anything
    : { [Name in keyof Values]-?: Entry<"value", Values[Name]> };

/** Stands for a platform's `Container` before it has a type argument, which TypeScript cannot say directly. */
export interface Family {
  readonly library: unknown;
  readonly container: unknown;
}

type Of<F extends Family, L> = (F & { readonly library: L })["container"];

declare const library: unique symbol;

export interface Calls<L, F extends Family> extends Requests<L>, Emitter {
  /** Only a type: it lets the compiler read `L` off a container. */
  readonly [library]: L;
  /** Creates the key with `args`, and shares that instance from then on. */
  singleton<T = never, K extends KeyOf<L> = KeyOf<L>>(
    key: K,
    ...args: LeftoverOf<L, K>
  ): Named<T, InstanceOf<L, K>>;
  /** Whether `key` names a component. */
  has(key: Key | Class): boolean;
  /** Every key, in scan and then registration order. */
  keys(): Key[];

  /** Adds a class under its own name. */
  register(key: Class): Of<F, L>;
  /** Adds a component, and returns the container typed with its key. Wiring alone adjusts one that is there. */
  register<K extends Key | Class, D extends object, const R extends object = object>(
    key: K & NoInfer<Permit<L, K, D>>,
    definition: D & { readonly dependencies?: R } & NoInfer<
        DefinitionTaking<Carried<K>, Filled<L, R>> & NoStrays<D>
      >,
  ): Of<F, Extended<L, Added<L, K, D>>>;
  /** Adds all of these components or none, and returns the container typed with their keys. */
  register<Map extends { readonly [key: Key]: object }, const Lists = unknown>(
    definitions: Map &
      Declaring<Lists> &
      NoInfer<Taking<L, Lists> & { [K in keyof Map]: Permit<L, K, Map[K]> & NoStrays<Map[K]> }>,
  ): Of<F, Extended<L, AllAdded<L, Map>>>;
  /** Replaces a component until `restore()`, keeping its lifetime and tags unless the definition has its own. */
  override<K extends KeyOf<L>>(key: K, definition: NoInfer<Replacement<L, K>>): Overriding;
  /** Replaces all of these components or none. The keys of pairs may be classes. */
  override<const Keys extends readonly KeyOf<L>[]>(overrides: Pairs<L, Keys>): Overriding;
  /** Replaces all of these components or none. */
  override(overrides: Replacements<L>): Overriding;
  /** Removes a component. It is refused while something depends on it. */
  remove<K extends KeyOf<L>>(
    key: K,
  ): Of<F, IsUntyped<L> extends true ? L : Omit<L, string extends K ? never : K & Key>>;
  /** As below, with pairs of a key or a class and its replacement. */
  fork<const Keys extends readonly KeyOf<L>[]>(overrides: Pairs<L, Keys>): Of<F, L>;
  /** A new container with the same components, but for `overrides`, and no instances. Nothing is scanned again. */
  fork(overrides?: Replacements<L>): Of<F, L>;
  /** Makes the other's components visible, under the namespace `as` if it is given, and shares its singletons. */
  include<Other, As extends string = "">(
    other: { readonly [library]: Other },
    options?: { readonly as?: As },
  ): Of<F, Extended<L, Mounted<Other, As>>>;
  /** The settings that `"$name"` references read. */
  readonly parameters: Parameters;
  /** Refuses every later change. */
  freeze(): this;

  /** Opens a scope. Its values are referred to like components, as in `"@request"`. */
  scope<Values extends object = object>(
    values?: Values,
  ): Scope<[keyof Values] extends [never] ? L : Extended<L, Supplied<Values>>>;
  /** The scope whose `run` is under way. */
  currentScope(): Scope<L> | undefined;
  /** Past `timeout` milliseconds, it rolls back and rejects with `TIMEOUT`, naming what has not finished. */
  start(options: TimeLimit): Promise<void>;
  /** Builds all singletons, once the wiring has passed its check. A failure disposes what was built. */
  start(): Promise<void>;
  /** Every problem in the wiring, and with `strict` the warnings after them. It builds nothing. */
  check(options?: { readonly strict?: boolean }): WiringError[];
  /** The components and their dependencies, as data. It builds nothing. */
  graph(): Graph;
  /** Tells `listener` of each change that makes one of `keys` stale, until the result is called. */
  watch<K extends NameIn<L> | symbol | Class>(keys: K | readonly K[], listener: (key: K) => void): () => void;
}

interface Portable extends Family {
  readonly container: Container<this["library"]>;
}

/** A container, as it is on every platform. `L` is the `Library` type that `wirefold types` writes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias could not refer to itself
export interface Container<L = Anything> extends Calls<L, Portable> {}

export interface ContainerClass<F extends Family = Portable> {
  /** Opens the libraries. With none, the container starts empty. */
  new <L = Anything>(libraries?: Libraries, options?: Options): Of<F, L>;
  readonly prototype: Of<F, Anything>;
  /** Opens libraries whose modules have to be awaited. */
  load<L = Anything, Self = Of<F, L>>(
    this: { readonly prototype: Self },
    libraries?: Libraries,
    options?: Options,
  ): Promise<Self>;
}
