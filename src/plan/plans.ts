/** Plans, the views that they belong to, and the `Planner` that owns the views. `R` is the type of a resolver. */
import type { Linker, Node } from "../link/nodes.js";
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import type { Key, KeyOrClass } from "../registry/keys.js";
import { waitOf } from "../registry/pending.js";
import { Trie } from "./trie.js";

export interface Problem {
  readonly node: Node;
  readonly error: () => WiringError;
  /** It is a cycle or a captive that leads through a destructured cradle. */
  readonly throughCradle?: boolean;
  /** It is a name that a destructured cradle lacks, which may yet be registered before its holder is built. */
  readonly isAbsent?: boolean;
}

/** What a node's own steps and wiring say, whatever lies behind them. `Plan` has the same for all that it reaches. */
export interface OwnFacts {
  /** Its own key if it is scoped, or else the name of a scope value that it asks for. */
  scopedKey?: Key;
  /** The same, unless it would make do without, as `"@user?"` does. */
  requiredKey?: Key;
  readsCradle?: boolean;
  usesScope?: boolean;
  mayReenter?: boolean;
  mayWait?: boolean;
  willWait?: boolean;
  missingInView?: Problem;
}

/** What is known about all that a node reaches, for requests in one view. Any change to the container invalidates it. */
export class Plan<R = unknown> {
  // Filled in by `checkGraph`, from the node alone.

  own: OwnFacts = {};
  /** The nodes whose instances or constructors it receives. */
  needs: Node[] = [];
  /** Those of `needs` whose instances it receives, and which are therefore built before it. */
  instances: Node[] = [];

  // Filled in by `propagate`, from all that it reaches. A singleton passes on only `height` and `missingInView`.

  /** The facts below hold, and no problem was found. */
  checked = false;
  /** The length of its longest chain of instances. */
  height = 1;
  /** It reaches a scoped component or a scope value. */
  needsScope = false;
  /** It would make use of a scope, even if it can do without, as a lazy reference can. */
  usesScope = false;
  /** Building it reads a property of a destructured cradle. */
  readsCradle = false;
  /** It hands out a getter, constructor or cradle, through which a constructor could ask for itself. */
  mayReenter = false;
  /** Building it may give a promise even when all singletons are built. */
  mayWait = false;
  /** A transient in it that is sure to give one, such as an `async` factory. */
  willWait?: Node;
  /** The transient that gets the caller's arguments, itself or through aliases, if it requires some. */
  needsCaller?: Node;
  /** Why it cannot be built in this view though it might be in another: say, it is scoped and there is no scope. */
  missingInView?: Problem;

  /** In the view of a nested scope, the answer of `dependsOnOwnValues`, once that has been asked. */
  onOwnValues?: boolean;

  // Kept by those who build from it. These are here and not in a map, since every request reads them.

  /** A change has made it out of date. Only a holder from before, such as an injected constructor, still has it. */
  invalidated = false;
  /** Every singleton that it reaches is built. */
  singletonsBuilt = false;
  /** How often it has been interpreted. */
  calls = 0;
  /** One of those calls gave it arguments. */
  hadArguments = false;
  resolver?: R;
  /** Closures that serve it while it is hot, and waits its turn for generated code. */
  interim?: R;
  /** Its injected constructor, where that is bound to no scope. */
  injected?: unknown;

  constructor(
    readonly node: Node,
    readonly view: View<R>,
  ) {}
}

/** What a request that has been made before leads to: its plan, or for a folder in a cradle, what that reads from. */
export interface Shortcut<R> {
  readonly plan?: Plan<R>;
  readonly folder?: object;
}

/** An object and not a map, since V8 finds a property by the identity of its name, and a map's key by comparing text. */
function emptyTable<R>(): Record<Key, R | undefined> {
  return Object.create(null) as Record<Key, undefined>;
}

/**
 * The container as seen from outside any scope, or from every scope with one list of value names, such as
 * `["request", "response"]`. Plans are kept by view, so that whether a scope has all that a request needs is
 * settled once and not at each request.
 */
export class View<R = unknown> {
  readonly plans = new Map<Node, Plan<R>>();
  /** The plans that have been asked for, by the key as the caller spelt it. */
  readonly requests = new Map<KeyOrClass, Plan<R>>();
  /** The resolvers of those keys that have one. */
  hot: Record<Key, R | undefined> = emptyTable();
  /** The same for the classes that have been asked for. */
  readonly hotClasses = new Map<unknown, R>();
  /** The same for `inject`, `invoke` and cradles, by what the caller passed. It is replaced whenever it is emptied. */
  shortcuts: Trie<Shortcut<R>>;
  /** The planner knows of it, and will clear it at the next change. */
  active = false;
  /** The view of the scope that was last opened inside one of this view. */
  lastNested?: View<R>;
  readonly #slots = new WeakMap<object, number>();
  /** How many indexes `slotOf` has given out. */
  slotCount = 0;

  constructor(
    readonly planner: Planner<R>,
    /** Undefined outside any scope. */
    readonly names?: readonly string[],
    /** For a nested scope, those of `names` that it supplies itself. */
    readonly ownNames?: readonly string[],
  ) {
    this.shortcuts = new Trie(planner.shortcutTally);
  }

  planOf(node: Node): Plan<R> {
    const { role } = node;
    if (!this.active) this.planner.activate(this);
    if (role.is === "oneOff") return (role.plan ??= new Plan(node, this)) as Plan<R>;
    let plan = this.plans.get(node);
    if (!plan) this.plans.set(node, (plan = new Plan(node, this)));
    return plan;
  }

  /** The index at which this view's scopes keep the node's instance. A retired node's successor gets a new one. */
  slotOf({ slotKey }: Node): number {
    let slot = this.#slots.get(slotKey);
    if (slot === undefined) this.#slots.set(slotKey, (slot = this.slotCount++));
    return slot;
  }

  clear(): void {
    for (const plan of this.plans.values()) {
      plan.invalidated = true;
      plan.resolver = plan.interim = undefined;
    }
    this.plans.clear();
    this.requests.clear();
    this.hot = emptyTable();
    this.hotClasses.clear();
    this.shortcuts = new Trie(this.planner.shortcutTally);
    this.active = false;
    this.lastNested = undefined;
  }
}

/** Value names that are made up as the program runs must not pile up views. */
const MOST_VIEWS = 100;

/** Owns the views of one container. */
export class Planner<R = unknown> {
  /** Counts the shortcuts of all its views. */
  readonly shortcutTally: { size: number } = { size: 0 };
  /** The view from outside any scope. */
  readonly root: View<R> = new View(this);
  /** The view that was last asked for. Most programs give every scope the same names. */
  lastView?: View<R>;
  /** Since the last change, how many functions have been generated, and how many calls interim resolvers have served. */
  generated = 0;
  interimCalls = 0;
  /** By their names, as JSON. */
  readonly #views = new Map<string, View<R>>();
  /** The views that have been used since the last change. */
  readonly #active: View<R>[] = [];

  constructor(readonly linker: Linker) {}

  /** The view of every scope that has values of these names, and is opened inside one of the view `outer` if that is given. */
  viewFor(given: readonly string[], outer?: View<R>): View<R> {
    const names = outer ? [...new Set([...outer.names!, ...given])] : given;
    const ownNames = outer && given;
    const id = JSON.stringify([names, ownNames]);
    if (this.#views.size > MOST_VIEWS) {
      this.#views.clear();
      this.linker.owner.forgetPlans();
    }
    const view = this.#views.get(id) ?? new View(this, names, ownNames);
    if (!view.active) this.activate(view);
    this.#views.set(id, view);
    return outer ? (outer.lastNested = view) : (this.lastView = view);
  }

  /** A view with all the declared scope values, for `check` and `start`. It is used once, and so is never cleared. */
  wholeView(): View<R> {
    return Object.assign(new View(this, [...this.linker.registry.scopeValues]), { active: true });
  }

  /** Checks a view's names, which a change may have given to a component since the view was last used. */
  activate(view: View<R>): void {
    const { registry } = this.linker;
    for (const name of view.names ?? []) {
      if (/^$|\//.test(name)) throw say.mustBe("A scope value's name", "a name without /", name);
      waitOf(() => registry.demand(name));
      if (registry.peek(name)) throw say.scopeValueTaken(name);
    }
    this.#active.push(view);
    view.active = true;
  }

  /** Callers may pass any number of different references. Past a limit all shortcuts go, and those in use come back. */
  hasRoomForShortcuts(view: View<R>): boolean {
    const tally = this.shortcutTally;
    if (tally.size >= 1000 + 8 * this.linker.registry.size) {
      tally.size = 0;
      for (const each of this.#active) each.shortcuts = new Trie(tally);
    }
    return view.active;
  }

  forgetPlans(): void {
    this.shortcutTally.size = this.generated = this.interimCalls = 0;
    this.root.clear();
    for (const view of this.#active.splice(0)) view.clear();
  }
}

/** The resolver of a hot key. Anything but a key would be turned into a string, and so is not looked up. */
export function hotResolver<R>(view: View<R>, key: KeyOrClass): R | undefined {
  return typeof key === "string" || typeof key === "symbol" ? view.hot[key] : view.hotClasses.get(key);
}

export function setHotResolver<R>(view: View<R>, key: KeyOrClass, resolver: R): void {
  if (typeof key === "function") view.hotClasses.set(key, resolver);
  else view.hot[key] = resolver;
}

export function instancesOf<R>({ instances, view }: Plan<R>): Plan<R>[] {
  return instances.map((node) => view.planOf(node));
}

export function needsOf<R>({ needs, view }: Plan<R>): Plan<R>[] {
  return needs.map((node) => view.planOf(node));
}
