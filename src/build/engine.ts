/** The state that building needs: the container's, in `Engine`, and a scope's, in `ScopeState`. */
import { leaveIncluded } from "../link/inclusion.js";
import { Linker, type Node, type Owner } from "../link/nodes.js";
import { type Plan, Planner, type View } from "../plan/plans.js";
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import type { Reference } from "../registry/input/references.js";
import type { Inspection } from "../registry/inspection.js";
import type { Key } from "../registry/keys.js";
import type { Registry } from "../registry/lookup/registry.js";
import type { Fields } from "../registry/values.js";
import type { Build } from "./build.js";
import { Disposables } from "./disposables.js";
import type { OnIdle } from "./operation.js";

/** Builds a plan's instance, at once or not at all. `args` are the caller's. */
export type Resolver = (scope?: ScopeState, args?: unknown[]) => unknown;

/** A scope, as building sees it. The public `Scope` implements it. */
export interface ScopeState {
  readonly engine: Engine;
  readonly view: View<Resolver>;
  /** Its own. It also sees those of its parent. */
  readonly values: Fields;
  /** The scope that it was opened inside. */
  readonly parent: ScopeState | undefined;
  /** Its scoped instances, or their builds, each at the index that `view.slotOf` gives. */
  readonly slots: unknown[];
  /** Made when it first has something to dispose or to wait for. */
  disposables: Disposables<ScopeState> | undefined;
  /** Set by `dispose()`. From then on it takes no new requests. */
  readonly disposal: Promise<void> | undefined;
  /** Its disposal, or its parent's, is over, so that not even its own instances can reach it. */
  readonly closed: boolean;
  ensureOpen(): void;
  dispose(options?: unknown): Promise<void>;
}

/** One container's running scope. It is a function, since a server's middleware may replace a request's scope. */
export interface Running {
  readonly engine: Engine;
  readonly scope: () => ScopeState;
}

/** Holds the running scopes, innermost first. `AsyncLocalStorage` is one. */
export interface ScopeStorage {
  getStore(): readonly Running[] | undefined;
  run<T>(scopes: readonly Running[] | undefined, action: () => T): T;
}

/** What differs between Node and a browser at the time of building. One object serves all containers. */
export interface Platform {
  /** Generates code for a plan. Gives `undefined` where that is forbidden, or would gain nothing. */
  readonly compile?: (plan: Plan<Resolver>) => Resolver | undefined;
  /** Looks for slips: likely mistakes in the files and groups, which stop nothing from being built. */
  readonly inspect?: (inspection: Inspection) => WiringError[];
  /** Tells the user of the slips that `start()` has met. `family` is an object that a container shares with its forks. */
  readonly warn?: (slips: readonly WiringError[], family: object) => void;
  readonly onIdle?: OnIdle;
  readonly makeStorage: () => ScopeStorage;
}

/**
 * The three things that a component may receive in order to make requests later. Requests are a layer above this
 * one, so `container.ts` hands the engine the functions that make them.
 */
export interface Providers {
  injectedConstructor(node: Node, scope?: ScopeState): unknown;
  getter(holder: Node, reference: Reference, scope?: ScopeState): () => unknown;
  cradle(engine: Engine, scope?: ScopeState, holder?: Node): unknown;
}

export type Listener = (...args: unknown[]) => unknown;

/** The public container, as far as the engine needs it. */
export interface Events {
  on(event: Key, listener: Listener): unknown;
  emit(event: Key, ...args: unknown[]): boolean;
  rawListeners(event: Key): unknown[];
}

/** Owns the instances of one container, and leads to the owners of its other state. */
export class Engine implements Owner {
  readonly linker: Linker;
  readonly planner: Planner<Resolver>;
  readonly compile: Platform["compile"];

  /** By node, so that a retired node's successor starts with none, while its old holders keep theirs. */
  readonly singletons = new WeakMap<Node, Build>();
  readonly disposables: Disposables<ScopeState> = new Disposables();

  /** It takes no new requests, though disposers may still use their getters. */
  closing = false;
  /** Its disposal is over, so that not even its own instances can reach it. */
  closed = false;
  frozen = false;
  /** Someone listens to requests or builds. Only the interpreter reports those, so no resolver is used. */
  observed: boolean;

  constructor(
    readonly registry: Registry,
    readonly events: Events,
    readonly platform: Platform,
    readonly providers: Providers,
  ) {
    const { compile = true, host } = registry.settings;
    this.linker = new Linker(registry, this);
    this.planner = new Planner(this.linker);
    this.compile = compile ? platform.compile : undefined;
    this.observed = !!host.debug;
  }

  singletonOf(node: Node): Build | undefined {
    return node.lifetime === "singleton" ? this.singletons.get(node) : undefined;
  }

  /** The singletons whose builds began after this serial. */
  singletonsSince(serial: number): Node[] {
    return [...this.linker.nodes.values()].filter((node) => (this.singletonOf(node)?.serial ?? 0) > serial);
  }

  dropSingletons(nodes: readonly Node[]): void {
    for (const node of nodes) this.singletons.delete(node);
    this.forgetPlans();
  }

  /** Invalidates every plan and resolver, here and in the containers that include this one. Instances stay. */
  forgetPlans(): void {
    this.planner.forgetPlans();
    for (const { outer } of this.linker.includedBy) outer.owner.forgetPlans();
  }

  ensureOpen(): void {
    if (this.closing) throw say.disposed("container");
  }

  freeze(): void {
    this.frozen = true;
  }

  refuseRequests(): void {
    this.closing = true;
    this.forgetPlans();
  }

  close(): void {
    this.closed = true;
    this.forgetPlans();
    leaveIncluded(this.linker);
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
    // Once the last listener has gone, resolvers may come back. That invalidates the plans, so it is done as a
    // request begins and not in the middle of a build.
    const heard = debug ?? events.rawListeners("created")[0] ?? events.rawListeners("requested")[0];
    if (event === "requested" && !heard) this.#observe(false);
  }
}

/** The engine of a node or a planner. The layers below know it only as an `Owner`. */
export function ownerOf({ linker }: { readonly linker: Linker }): Engine {
  return linker.owner as Engine;
}

/** The build of the node's one instance, if it is a singleton that has been begun. */
export function singletonOf(node: Node): Build | undefined {
  return ownerOf(node).singletonOf(node);
}
