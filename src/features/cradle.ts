/** The cradle: an object whose properties are the container's instances. */
import type { Engine, Resolver, ScopeState } from "../build/engine.js";
import { runningScope, runningScopeFor } from "../build/running.js";
import { lazyNode, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node } from "../link/nodes.js";
import { type Meaning, meaningOf, type Reader } from "../link/properties.js";
import { find } from "../link/steps.js";
import type { Shortcut, View } from "../plan/plans.js";
import * as say from "../registry/errors/messages.js";
import { isProbe, type Reference } from "../registry/input/references.js";
import { join, type Key } from "../registry/keys.js";
import { isFolder } from "../registry/lookup/lookup.js";
import { isString } from "../registry/values.js";
import { create } from "../request/create.js";
import { run, viewOf } from "../request/run.js";
import { keep, requestAndKeep, reserve, type Shortcuts } from "../request/shortcuts.js";
import { read, readAgain, withoutWaiting } from "./cradle/reads.js";

function namesIn(from: Reader, folder: string): string[] {
  const [found] = find(from, `${folder}/`);
  if (!isFolder(found)) return [];
  const others = found.members.filter((member) => member !== from.context);
  return [...new Set(others.map(({ key }) => (key as string).split("/")[found.depth]))];
}

/** Names may come from outside, and a holder must not keep a node for each. */
function hasRoom({ lazyNodes, linker }: Node): boolean {
  return (lazyNodes?.size ?? 0) < 1000 + 2 * linker.registry.size;
}

/** Answers a question, and makes the holder stale once the answer would be another. */
function answer<T>(holder: Node | undefined, question: string, key: Key, ask: () => T): T {
  const given = withoutWaiting(holder, key, ask);
  if (holder && holder.role.is !== "oneOff" && hasRoom(holder)) {
    link(lazyNode(holder, question, { is: "answer", ask: () => JSON.stringify(ask()) }));
  }
  return given;
}

function nodeFor(holder: Node, reference: Reference, key: Key): Node {
  if (reference.is === "parameter") return lazyTarget(holder, reference, `/$${reference.name}`);
  const isKept = holder.lazyNodes?.has(key) || holder.linker.registry.peek(key) || hasRoom(holder);
  return isKept ? lazyTarget(holder, reference, key) : holder.linker.oneOff(reference, holder.context);
}

/** A property of a destructured cradle that turns out to be a folder holds that folder's cradle. */
function folderOf(holder?: Node): string {
  const reference = holder && "reference" in holder.role && holder.role.reference;
  return reference && reference.is === "property" ? reference.key : "";
}

/** What all the cradles of one holder and one folder have in common, whatever their scopes. */
class Site {
  readonly from: Reader;
  /** The cradle that belongs to no scope. */
  unscoped?: object;
  /** The shortcuts of the view in which it was last read, and its own branch of those. */
  #all?: Shortcuts;
  #own?: Shortcuts;

  constructor(
    readonly engine: Engine,
    readonly holder: Node | undefined,
    readonly folder: string,
  ) {
    this.from = { linker: engine.linker, context: holder?.context ?? {} };
  }

  shortcutFor({ shortcuts }: View<Resolver>, name: Key): Shortcut<Resolver> | undefined {
    if (this.#all !== shortcuts || !this.#own) {
      this.#all = shortcuts;
      this.#own = shortcuts.find(this);
    }
    return this.#own?.find(name)?.entry;
  }

  cradleIn(scope: ScopeState | undefined): object {
    return scope
      ? new Proxy({}, new Traps(this, scope))
      : (this.unscoped ??= new Proxy({}, new Traps(this, scope)));
  }
}

/** The behaviour of one cradle. One that belongs to no scope reads in the one that is running. */
class Traps implements ProxyHandler<object> {
  constructor(
    private readonly site: Site,
    private readonly scope: ScopeState | undefined,
  ) {}

  get(plain: object, name: Key): unknown {
    const { site } = this;
    const scope = this.#scopeNow();
    const shortcut = site.shortcutFor(viewOf(site.engine, scope), name);
    if (!shortcut) return this.#getAnew(plain, name, scope);
    const { plan, folder } = shortcut;
    if (!plan) return (folder as Site).cradleIn(this.scope);
    if (site.holder) return readAgain(site.holder, plan, scope);
    this.scope?.ensureOpen();
    return run(plan, scope);
  }

  has(_: object, name: Key): boolean {
    return !!this.#meaning(this.#keyOf(name));
  }

  /** A holder's own cradle lists nothing, or comparing or copying the holder would build the whole container. */
  ownKeys(): string[] {
    const { holder, folder, from } = this.site;
    return holder && !folder ? [] : answer(holder, `/names/${folder}`, folder, () => namesIn(from, folder));
  }

  /** It has no value, so that listing the names builds nothing. */
  getOwnPropertyDescriptor(_: object, name: Key): PropertyDescriptor | undefined {
    return this.#meaning(this.#keyOf(name)) && { enumerable: true, configurable: true };
  }

  set(): never {
    throw say.readOnlyCradle();
  }

  #scopeNow(): ScopeState | undefined {
    const { engine, holder } = this.site;
    return this.scope ?? (holder ? runningScopeFor(engine) : runningScope(engine));
  }

  #keyOf(name: Key): Key {
    return isString(name) ? join(this.site.folder, name) : name;
  }

  #meaning(key: Key): Meaning {
    const { holder, from } = this.site;
    if (this.#scopeNow()?.view.names!.includes(key as string)) return "instance";
    // The names of questions and of parameters start with a slash, which no key does.
    return answer(holder, `/meaning/${String(key)}`, key, () => meaningOf(from, key));
  }

  /** The first read of a name since the last change, which leaves a shortcut for the next. */
  #getAnew(plain: object, name: Key, scope: ScopeState | undefined): unknown {
    const { site } = this;
    const { engine, holder } = site;
    const view = viewOf(engine, scope);
    const place = (from: Shortcuts): Shortcuts => from.grow(site).grow(name);
    const reserved = reserve(view, place);
    const remember = (shortcut: Shortcut<Resolver>): void => keep(reserved, shortcut);
    const key = this.#keyOf(name);
    const meant = this.#meaning(key);
    if (meant === "folder") {
      const inner = new Site(engine, holder, key as string);
      remember({ folder: inner });
      return inner.cradleIn(this.scope);
    }
    // Logging a cradle must build nothing.
    if (!meant && name === "toJSON") return () => ({});
    if (!meant && isProbe(name)) return Reflect.get(plain, name) as unknown;
    const reference: Reference =
      meant === "parameter" ? { is: meant, name: key as string } : { is: "instance", key };
    if (holder) {
      return read(holder, key, nodeFor(holder, reference, key), scope, (plan) => remember({ plan }));
    }
    this.scope?.ensureOpen();
    engine.ensureOpen();
    if (meant === "parameter") return requestAndKeep(engine, engine.linker.oneOff(reference), scope, place);
    const instance = create(engine, scope, key, []);
    const plan = view.requests.get(key);
    if (plan) remember({ plan });
    return instance;
  }
}

const sites = new WeakMap<Node | Engine, Site>();

/** Instances as properties, built when read. What a `holder` reads counts as its lazy references. */
export function cradleOf(engine: Engine, scope?: ScopeState, holder?: Node): unknown {
  let site = sites.get(holder ?? engine);
  if (!site) sites.set(holder ?? engine, (site = new Site(engine, holder, folderOf(holder))));
  return site.cradleIn(scope);
}
