import type { Component } from "../registry/components/components.js";
import type { WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import type { Registry } from "../registry/lookup/registry.js";
import type { Topic } from "../registry/lookup/topics.js";
import { Holdings } from "./disposal.js";
import type { Node } from "./nodes.js";
import { View } from "./plans.js";
import type { Compiler } from "./resolvers.js";
import type { ScopeStorage } from "./running.js";
import type { Scope } from "./scope.js";

export type Listener = (...args: unknown[]) => unknown;

/** The container, as far as the engine needs it. */
export interface Events {
  on(event: Key, listener: Listener): unknown;
  emit(event: Key, ...args: unknown[]): boolean;
  rawListeners(event: Key): unknown[];
}

/** What differs between Node and a browser at the time of building. One object serves all containers. */
export interface Platform {
  readonly compile?: Compiler;
  /** Looks for slips in the files and groups that do not stop anything from being built. */
  readonly inspect?: (registry: Registry) => WiringError[];
  readonly makeStorage: () => ScopeStorage;
  /** Made by the first `run`. */
  storage?: ScopeStorage;
}

export interface Inclusion {
  readonly host: Engine;
  readonly guest: Engine;
  readonly as: string;
}

/** The state of one container. The modules beside this one act on it. */
export class Engine {
  readonly nodes = new Map<Component, Node>();
  /** The nodes whose links may change when a topic gets another answer. */
  readonly readers = new Map<Topic, Set<Node>>();
  /** The components that `singleton()` was called on, with its arguments. */
  readonly pinned = new Map<Component, unknown[]>();
  /** For each overridden key, the component from before and then the overrides that stand. */
  readonly overrides = new Map<Key, { base: Component; definitions: Set<[unknown]> }>();
  /** The modules that references have asked for, by file. */
  readonly modules = new Map<string, () => unknown>();
  /** Watches that began while their key's module was on its way. */
  readonly earlyWatchers = new Set<Node>();
  readonly guests: Inclusion[] = [];
  readonly hosts = new Set<Inclusion>();

  readonly root = new View(this);
  readonly views = new Map<string, View>();
  readonly activeViews: View[] = [];
  lastView?: View;
  readonly compile?: Compiler;

  readonly holdings = new Holdings();
  /** Only those with something to dispose or to wait for, so that the others can be collected. */
  readonly openScopes = new Set<Scope>();
  starting?: Promise<void>;
  started = false;
  /** The disposal of what a failed start built. */
  undoing?: Promise<unknown>;
  disposal?: Promise<void>;
  /** It takes no new requests. */
  closing = false;
  /** Not even its own instances can reach it. */
  closed = false;
  frozen = false;
  /** Someone listens to requests or builds, which only the interpreter reports. */
  observed: boolean;

  constructor(
    readonly registry: Registry,
    readonly events: Events,
    readonly platform: Platform,
  ) {
    const { compile = true, host } = registry.settings;
    this.compile = compile ? platform.compile : undefined;
    this.observed = !!host.debug;
  }

  ensureOpen(): void {
    if (this.closing) throw say.disposed("container");
  }

  sees(other: Engine): boolean {
    return other === this || this.guests.some(({ guest }) => guest.sees(other));
  }

  /** Ends every plan and resolver, here and in the containers that include this one. Instances stay. */
  forgetPlans(): void {
    this.root.clear();
    for (const view of this.activeViews.splice(0)) view.clear();
    for (const { host } of this.hosts) host.forgetPlans();
  }

  listenedTo(event: Key): void {
    if (event === "requested" || event === "created") this.#observe(true);
  }

  #observe(observed: boolean): void {
    if (observed === this.observed) return;
    this.observed = observed;
    this.forgetPlans();
  }

  announce(event: "requested" | "created", details: { key: Key; instance?: unknown }): void {
    const { events } = this;
    const { debug } = this.registry.settings.host;
    if (event === "created") debug?.(`built ${String(details.key)}`);
    events.emit(event, details);
    // Once the last listener has gone, resolvers may come back. A build is no time to end its plans.
    const heard = debug ?? events.rawListeners("created")[0] ?? events.rawListeners("requested")[0];
    if (event === "requested" && !heard) this.#observe(false);
  }
}
