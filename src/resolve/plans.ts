import type { WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import { waitOf } from "../registry/pending.js";
import type { Engine } from "./engine.js";
import type { Node } from "./nodes.js";
import type { Scope } from "./scope.js";

/** Builds a plan's instance, at once or not at all. */
export type Resolver = (scope?: Scope, args?: unknown[]) => unknown;

export interface Problem {
  readonly node: Node;
  readonly error: () => WiringError;
}

/** What is known about a node's whole graph, for requests in one view. Any change to the container ends it. */
export class Plan {
  /** The nodes whose instances or constructors it receives. */
  needs: Node[] = [];
  instances: Node[] = [];
  checked = false;
  /** Every singleton that it reaches is built. */
  ready = false;
  ended = false;
  /** The length of its longest chain of instances. */
  height = 1;
  /** The key of the scoped component or scope value that it is or asks for. */
  captures?: Key;
  /** It reaches something scoped. */
  scoped = false;
  /** It would make use of a scope, even if it can do without. */
  usesScope = false;
  /** It hands out a function that builds, which a constructor could call to ask for itself. */
  callsBack = false;
  /** Why it cannot be built in this view, though it might be in another. */
  lack?: Problem;
  /** Building it may give a promise even when all singletons are built. */
  mayWait = false;
  /** A transient in it that is sure to give one. */
  willWait?: Node;
  calls = 0;
  resolver?: Resolver;
  /** Its injected constructor, where that is bound to no scope. */
  injected?: unknown;

  constructor(
    readonly node: Node,
    readonly view: View,
  ) {}
}

/** An object and not a map, since V8 finds a property by the identity of its name, and a map's key by comparing text. */
function emptyTable(): Record<Key, Resolver | undefined> {
  return Object.create(null) as Record<Key, undefined>;
}

/** The resolver of a hot key. Anything but a key would be turned into a string, and so is not looked up. */
export function hotResolver({ hot }: View, key: Key): Resolver | undefined {
  return typeof key === "string" || typeof key === "symbol" ? hot[key] : undefined;
}

/**
 * The container as seen from outside any scope, or from every scope with one list of value names. Plans are kept
 * by view, so that whether a scope has all that a request needs is settled once and not at each request.
 */
export class View {
  readonly plans = new Map<Node, Plan>();
  /** By the key as the caller spelt it. */
  readonly requests = new Map<Key, Plan>();
  hot = emptyTable();
  /** The container knows of it, and will clear it at the next change. */
  active = false;
  readonly #slots = new WeakMap<Node, number>();
  #nextSlot = 0;

  constructor(
    readonly engine: Engine,
    /** Undefined outside any scope. */
    readonly names?: readonly string[],
  ) {}

  /** Where scopes keep the node's instance. A retired node's successor gets a new place. */
  slotOf(node: Node): number {
    if (!this.#slots.has(node)) this.#slots.set(node, this.#nextSlot++);
    return this.#slots.get(node)!;
  }

  activate(): void {
    const { registry, activeViews } = this.engine;
    for (const name of this.names ?? []) {
      if (/^$|\//.test(name)) throw say.mustBe("A scope value's name", "a name without /", name);
      waitOf(() => registry.demand(name));
      if (registry.peek(name)) throw say.scopeValueTaken(name);
    }
    activeViews.push(this);
    this.active = true;
  }

  clear(): void {
    for (const plan of this.plans.values()) {
      plan.ended = true;
      plan.resolver = undefined;
    }
    this.plans.clear();
    this.requests.clear();
    this.hot = emptyTable();
    this.active = false;
  }
}

export function planOf(node: Node, view: View): Plan {
  if (node.passing) return (node.passing.plan ??= new Plan(node, view));
  let plan = view.plans.get(node);
  if (!plan) {
    if (!view.active) view.activate();
    view.plans.set(node, (plan = new Plan(node, view)));
  }
  return plan;
}
