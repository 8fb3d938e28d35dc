/**
 * A container that is too simple to go stale: it keeps definitions and nothing else, and wires every request from
 * scratch. It shares no code with the real one.
 */
export type Reference = string | { lazy: string } | { consumer: true };

export interface Blueprint {
  id: number;
  kind: "class" | "factory" | "value" | "alias";
  lifetime?: "transient" | "singleton" | "scoped";
  tags?: string[];
  /** An alias has exactly one. */
  dependencies: Reference[];
  /** One of its own container's keys, which is then its only dependency. No key has two decorators. */
  decorates?: string;
  /** It takes its dependencies from a destructured cradle, which makes no difference here. */
  isCradle?: boolean;
}

export class Made {
  constructor(
    readonly id: number,
    readonly args: unknown[],
  ) {}
}

interface Entry extends Blueprint {
  key: string;
  rank: number;
  home: Naive;
  /** For an override: its key, and what it has replaced there. */
  replaces?: { key: string; entry: () => Entry };
}

type Link =
  | { to: "instance" | "constructor"; entry: Entry; isWrapped?: boolean; isOptional?: boolean }
  | { to: "array" | "object"; links: [string, Link][] }
  | { to: "lazy"; link: Link }
  | { to: "value"; value: unknown }
  | { to: "user" | "nothing" | "consumer" };

let ranks = 0;

export class Naive {
  readonly parameters = new Map<string, unknown>();
  readonly #own = new Map<string, Entry>();
  readonly #overrides = new Map<string, { base: Entry; layers: Blueprint[] }>();
  /** The containers that include this one. */
  readonly #hosts = new Set<Naive>();
  guest?: Naive;
  #includedAt = 0;

  /** The guest is included under `lib`. */
  include(guest: Naive) {
    this.guest = guest;
    this.#includedAt = ++ranks;
    guest.#hosts.add(this);
  }

  fork(): Naive {
    const fork = new Naive();
    if (this.guest) fork.include(this.guest);
    fork.#includedAt = this.#includedAt;
    const adopt = ({ replaces, ...entry }: Entry): Entry => {
      const under = replaces?.entry();
      const copy = under?.home === this && adopt(under);
      return { ...entry, home: fork, replaces: copy ? { key: replaces!.key, entry: () => copy } : replaces };
    };
    for (const [key, entry] of this.#own) fork.#own.set(key, adopt(entry));
    for (const [name, value] of this.parameters) fork.parameters.set(name, value);
    return fork;
  }

  dispose() {
    if (this.guest) this.guest.#hosts.delete(this);
  }

  /** What was in the guest before it was included comes at that place in the order. */
  #rankOf({ rank, home }: Entry) {
    return home === this || rank > this.#includedAt ? rank : this.#includedAt + rank / (this.#includedAt + 1);
  }

  entries(): Map<string, Entry> {
    const included = [...(this.guest?.entries() ?? [])].map(([key, entry]) => [`lib/${key}`, entry] as const);
    const all = [...new Map([...included, ...this.#own])];
    return new Map(all.sort(([, a], [, b]) => this.#rankOf(a) - this.#rankOf(b)));
  }

  /** Each change has a question beside it, which gives the code of its refusal. */
  refusesToRegister(key: string) {
    const isTaken =
      this.entries().has(key) || [...this.#hosts].some((host) => host.entries().has(`lib/${key}`));
    return isTaken ? "CONFLICT" : undefined;
  }

  register(key: string, blueprint: Blueprint) {
    this.#own.set(key, { ...blueprint, key, rank: ++ranks, home: this });
  }

  refusesToDecorate(key: string, decorator: string) {
    return this.refusesToRegister(decorator) ?? (this.#own.has(key) ? undefined : "NOT_FOUND");
  }

  /** What those get who ask for one of this container's own components. */
  front(entry: Entry): Entry {
    return [...this.#own.values()].find(({ decorates }) => decorates === entry.key) ?? entry;
  }

  refusesToOverride(key: string) {
    return this.entries().has(key) ? undefined : "NOT_FOUND";
  }

  override(key: string, blueprint: Blueprint) {
    const stack = this.#overrides.get(key) ?? { base: this.entries().get(key)!, layers: [] };
    const replay = () => {
      const base = (stack.base.home !== this && this.guest!.entries().get(key.slice(4))) || stack.base;
      const top = stack.layers.reduce<Entry>(
        (under, layer) => ({
          ...layer,
          key,
          lifetime: layer.lifetime ?? under.lifetime,
          tags: layer.tags ?? under.tags,
          replaces: {
            key,
            entry: () => (under.home !== this && this.guest!.entries().get(key.slice(4))) || under,
          },
          rank: this.#rankOf(base),
          home: this,
        }),
        base,
      );
      if (top.home === this) this.#own.set(key, top);
      else this.#own.delete(key);
      if (!stack.layers.length) this.#overrides.delete(key);
    };
    this.#overrides.set(key, stack);
    stack.layers.push(blueprint);
    replay();
    return () => {
      if (this.#overrides.get(key) !== stack || !stack.layers.includes(blueprint)) return;
      stack.layers = stack.layers.filter((layer) => layer !== blueprint);
      replay();
    };
  }

  refusesToRemove(key: string) {
    const entry = this.#own.get(key);
    if (!entry) return "NOT_FOUND";
    if (this.front(entry) !== entry) return "IN_USE";
    const others = [...new Set([this, ...this.#hosts].flatMap((each) => [...each.entries().values()]))];
    const wrapped = (outer: Entry): Entry[] => {
      const inner = outer.replaces?.entry();
      return inner && linksOf(outer).some((link) => "entry" in link && link.entry === inner)
        ? [inner, ...wrapped(inner)]
        : [];
    };
    const inner = others.filter((other) => other !== entry).flatMap(wrapped);
    if (inner.includes(entry)) return "IN_USE";
    const missing = () =>
      [...others, ...inner]
        .filter((other) => other !== entry)
        .flatMap((other) => linksOf(other).flatMap((link) => leaves(link, true)))
        .filter(({ to }) => to === "nothing").length;
    const before = missing();
    this.#own.delete(key);
    const after = missing();
    this.#own.set(key, entry);
    return after > before ? "IN_USE" : undefined;
  }

  remove(key: string) {
    this.#own.delete(key);
    this.#overrides.delete(key);
  }

  link(reference: Reference, asker?: Entry): Link {
    if (typeof reference !== "string") {
      return "lazy" in reference
        ? { to: "lazy", link: this.link(reference.lazy, asker) }
        : { to: "consumer" };
    }
    const [, sign, name, optional] = /^([@$#]?)(.*?)(\??)$/.exec(reference)!;
    const absent: Link = optional ? { to: "value", value: undefined } : { to: "nothing" };
    const to = sign ? "instance" : "constructor";
    // A decorator is in no tag or folder, though `include` may put its key under one.
    const all = [...this.entries()].filter(([, entry]) => !entry.decorates);
    const members = all.filter(([, entry]) => to === "constructor" || entry !== asker);
    if (name === "user") return { to: "user" };
    if (sign === "$") {
      return this.parameters.has(name) ? { to: "value", value: this.parameters.get(name) } : absent;
    }
    if (sign === "#") {
      const tagged = members.filter(([, entry]) => entry.tags?.includes(name));
      return {
        to: "array",
        links: tagged.map(([key, entry]) => [key, { to, entry: entry.home.front(entry) }]),
      };
    }
    const entry = this.entries().get(name);
    if (entry) return { to, entry: entry.home.front(entry), isOptional: !!optional };
    const inside = ([key]: [string, Entry]) => key.startsWith(`${name}/`);
    if (!all.some(inside)) return absent;
    const parts = new Set(members.filter(inside).map(([key]) => key.slice(name.length + 1).split("/")[0]));
    return {
      to: "object",
      links: [...parts].map((part) => [part, this.link(`${sign}${name}/${part}`, asker)]),
    };
  }

  /** The codes of all that is wrong with a request. With `deep`, also of what lies behind lazy references. */
  problems(key: string, inScope: boolean, deep: boolean): string[] {
    const root = this.link(`@${key}`);
    const codes = new Set<string>();
    if (!inScope && reach([root], isThereUnscoped).some(isScoped)) codes.add("NO_SCOPE");
    const isThere = (link: Link) => inScope || isThereUnscoped(link);
    for (const link of reach([root], isThere, deep)) {
      if (link.to === "nothing") codes.add("NOT_FOUND");
      if (!("entry" in link)) continue;
      const { entry } = link;
      const instances = reach(linksOf(entry), (next) => next.to === "instance" && isThere(next));
      if (instances.some((next) => "entry" in next && next.entry === entry)) codes.add("CYCLE");
      if (lifetimeOf(entry) === "singleton" && reach(linksOf(entry), () => true).some(isScoped)) {
        codes.add("CAPTIVE");
      }
    }
    return [...codes];
  }

  /** Whether a nested scope that has another user needs an instance of its own. */
  dependsOnUser(key: string): boolean {
    const follows = (link: Link) => !("entry" in link) || lifetimeOf(link.entry) !== "singleton";
    return reach([this.link(`@${key}`)], follows, true).some(({ to }) => to === "user");
  }

  /** `user` is the value of the scope, if there is one. */
  create(key: string, user?: string): unknown {
    const shared = new Map<Entry, unknown>();
    const instance = (entry: Entry, consumer?: string): unknown => {
      if (entry.kind === "value") return `value ${entry.id}`;
      if (shared.has(entry)) return shared.get(entry);
      const args = linksOf(entry).map((link) =>
        link.to === "consumer" ? consumer : give(link, "isWrapped" in link ? consumer : entry.key),
      );
      const made = entry.kind === "alias" ? args[0] : new Made(entry.id, args);
      if (lifetimeOf(entry) !== "transient") shared.set(entry, made);
      return made;
    };
    const constructor = (entry: Entry, consumer?: string): unknown => {
      if ((decorated(entry) ?? entry).kind === "value") return instance(entry);
      if (entry.kind !== "alias" || lifetimeOf(entry) !== "transient") return () => instance(entry, consumer);
      const [target] = linksOf(entry);
      return "entry" in target && (user || isThereUnscoped(target))
        ? constructor(target.entry)
        : give(target);
    };
    const give = (link: Link, consumer?: string): unknown => {
      if (!user && !isThereUnscoped(link)) return undefined;
      switch (link.to) {
        case "instance":
          return instance(link.entry, consumer);
        case "constructor":
          return constructor(link.entry, consumer);
        case "array":
          return link.links.map(([, inner]) => give(inner));
        case "object":
          return Object.fromEntries(link.links.map(([name, inner]) => [name, give(inner)]));
        case "lazy":
          return () => {
            if (user || !reach([link.link], isThereUnscoped).some(isScoped)) return give(link.link, consumer);
            throw Object.assign(new Error("No scope"), { code: "NO_SCOPE" });
          };
        case "value":
          return link.value;
        default:
          return user;
      }
    };
    return give(this.link(`@${key}`));
  }
}

function decorated({ decorates, home }: Partial<Entry>): Entry | undefined {
  return decorates ? home!.entries().get(decorates) : undefined;
}

/** What a chain of transient aliases ends in. */
function behind(start: Entry): Entry {
  const chain = new Set([start]);
  for (const entry of chain) {
    if (entry.kind !== "alias" || lifetimeOf(entry) !== "transient") break;
    chain.add(entry.home.entries().get((entry.dependencies[0] as string).replace(/[@?]/g, "")) ?? entry);
  }
  return [...chain].at(-1)!;
}

export function lifetimeOf(blueprint: Blueprint): string {
  const target = decorated(blueprint);
  const { kind, lifetime } = target ? behind(target) : blueprint;
  if (kind === "value") return target ? "singleton" : "transient";
  return lifetime ?? "transient";
}

function isScoped(link: Link) {
  return link.to === "user" || ("entry" in link && lifetimeOf(link.entry) === "scoped");
}

/** An optional reference to something scoped, also through aliases, gives nothing where there is no scope. */
function isThereUnscoped(link: Link): boolean {
  const chain = new Set("entry" in link && link.isOptional ? [link.entry] : []);
  for (const entry of chain) {
    if (lifetimeOf(entry) === "scoped") return false;
    const [next] = entry.kind === "alias" && lifetimeOf(entry) === "transient" ? linksOf(entry) : [];
    if (next && "entry" in next) chain.add(next.entry);
  }
  return true;
}

function linksOf(entry: Entry): Link[] {
  if (entry.decorates) return [{ to: "instance", entry: decorated(entry)!, isWrapped: true }];
  const replaced = (inner: Entry) => (inner.home === entry.home ? inner : inner.home.front(inner));
  return entry.kind === "value"
    ? []
    : entry.dependencies.map((reference) =>
        entry.replaces && [`@${entry.replaces.key}`, `@${entry.replaces.key}?`].includes(reference as string)
          ? { to: "instance", entry: replaced(entry.replaces.entry()), isWrapped: true }
          : entry.home.link(reference, entry),
      );
}

function leaves(link: Link, deep: boolean): Link[] {
  if (link.to === "lazy") return deep ? leaves(link.link, deep) : [];
  return "links" in link ? link.links.flatMap(([, inner]) => leaves(inner, deep)) : [link];
}

function reach(from: Link[], follows: (link: Link) => boolean, deep = false): Link[] {
  const below = (links: Link[]) => links.flatMap((link) => leaves(link, deep)).filter(follows);
  const found = below(from);
  const seen = new Set<Entry>();
  for (const link of found) {
    if (!("entry" in link) || seen.has(link.entry)) continue;
    seen.add(link.entry);
    found.push(...below(linksOf(link.entry)));
  }
  return found;
}
