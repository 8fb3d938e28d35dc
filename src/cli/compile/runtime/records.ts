/** What is recorded about a component, an instance, an owner and an operation. */
import type { Library } from "./first-half.js";
import type { Fields, Key, Limit } from "./types.js";

/** What gives one instance. Its dependents call it. */
export type Part<E extends Built> = (scope?: Owner, ...args: E["arguments"]) => E["instance"];

type Make<E extends Built> = (
  scope: Owner,
  ...args: E["arguments"]
) => E["instance"] | Promise<E["instance"]>;

export type Declare = <K extends Key, E extends Built = Library[K]>(
  key: K,
  wiring: Wiring<E["instance"]>,
  make: Make<E>,
) => Part<E>;
export type Built = { instance: any; arguments: any };

export interface Wiring<Instance = any> {
  class?: any;
  /** A class that means this component, though it does not build it. */
  standsFor?: any;
  /** The parts that its function calls, in that order. Those in an inner array are waited for together. */
  needs?: any[];
  /** Built before it, and not passed to it. */
  requires?: any[];
  /** The lazy references that it is given. */
  lazy?: any[];
  /** Something that it needs may have to be waited for. What it needs is then built ahead of its function. */
  waits?: true;
  /** A scoped class that is only constructed: its source gives its instances no disposer. */
  bare?: true;
  /** It may be built ahead of a dependent in that way, so its function begins with `prebuilt()`. */
  ahead?: true;
  init?: string | ((instance: Instance) => unknown);
  dispose?: string | false | ((instance: Instance) => unknown);
  start?: false;
  /** A factory's result may be a promise. */
  factory?: true;
  /** It is sure to give a promise, so `create` refuses it before anything is built. */
  async?: true;
  alias?: true;
  /** The keys that lead to what it wraps. */
  decorates?: string[] | undefined;
  /** It passes on a decorator's instance. An override of its key replaces what is decorated, and not this. */
  decorated?: true;
  /** How many arguments its caller has to give. */
  required?: number;
  /** Imports its module, and gives its class, factory or value. */
  load?: (() => Promise<unknown>) | undefined;
}

/** A part, with all that is known about it. */
export interface Node extends Wiring {
  (scope: Owner, ...args: any[]): any;
  /** A component's lifetime, or else "value", "scopeValue", "constructor" or "optional". */
  kind: string;
  key: any;
  make(scope: Owner, ...args: any[]): any;
  needs: any[];
  /** Where an owner keeps its instance. A new slot forgets all instances. */
  slot: number;
  /** What a constructor or a lazy reference leads to, which may be declared further down. */
  target?(): Node;
  optional?: unknown;
  /** The scoped components and scope values that it reaches. */
  scoped?: Node[];
  /** The values among those that a scope has to have, as bits like those of `Owner.has`. */
  wants?: number;
  /** The names of the scope values that an instance of it may come to see. */
  sees?: string[];
  /** A singleton's, once it has been handed out. Engines treat a field that is set once as a constant. */
  instance?: unknown;
  isBound?: boolean;
  /** It is `bare`, it has been built once, and only singletons can keep it waiting. */
  isBare?: boolean | undefined;
  waitsEachTime?: boolean;
  /** It is, or receives, a transient that is sure to give a promise. */
  willWait?: boolean;
  /** Every singleton that it reaches is built. */
  ready?: true | undefined;
  loading?: Promise<unknown> | undefined;
}

/** For each node, the singletons behind it that are still being built. Only a caller who can wait has this map. */
export type Waits = Map<Node | undefined, Build[]>;

/** A start, with its rollback, or a disposal. */
export interface Operation extends Limit {
  errors: any[];
  code?: string | undefined;
  /** Sets the timer of the wait that is going on. */
  arm?: (() => void) | undefined;
  promise?: Promise<any>;
}

/** The container, or a scope. */
export interface Owner {
  parent?: Owner | undefined;
  /** Its own values, and those together with the values of the scopes around it. */
  given?: Fields;
  values: Fields;
  /** A bit for each of the first 30 `scopeValueNames` that it was given. */
  has?: number;
  builds: (Build | undefined)[];
  /** What it has to dispose, in the order in which that was finished. */
  owned?: Set<Build>;
  work?: Set<Build>;
  /** The scopes inside it that have something to dispose or to wait for. The others can be collected. */
  scopes?: Set<Owner>;
  /** From here on it takes no requests, though disposers may still use their lazy references. */
  disposal?: Operation;
  closed?: boolean;
  /** What users hold of it. */
  face?: any;
}

/**
 * An instance that is being built, or a shared one that has been. The instance never passes through a promise, which
 * would call any `then` that it has: `promise` only says when `value` is there.
 */
export class Build {
  declare node: Node;
  declare owner: Owner;
  declare value: any;
  declare done: boolean;
  /** Its constructor is on the call stack, so whoever asks for it now is part of a cycle. */
  declare running: boolean;
  /** Its owner is disposing it, or never will. */
  declare released: boolean;
  declare promise: Promise<any>;
  /** What it is waiting for. */
  declare needs: Build[];
  /** Set while it waits for a promise of the user's. It gives that up, and returns the error. */
  declare abandon: (() => Error) | undefined;
}
