/* eslint-disable */
/**
 * The second half of every compiled module. Nothing imports this file: `specialise.ts` reads it as text, decides each
 * `uses.…` for the library in hand, and drops what is then unused. It states the rules of `src/build` a second time,
 * and test/cli/compile/agreement.test.ts holds the two together.
 *
 * Users' compilers check it under their own settings, so it names nothing of Node or of a browser. Every byte that
 * survives minifying is shipped.
 */
import type { Features } from "./features.js";

declare const uses: Features;

// Stand-ins for what the first half declares.
type Library = Record<string, Entry>;
type ScopeValues = Fields;
declare const scopeValueNames: string[];
declare const undeclaredNames: string[];

// The compiled module goes on from here.

type Key = keyof Library;
type Fields = Record<any, any>;
type Class = Function & { prototype: object };

type ParametersOf<Target> = unknown extends Target
  ? any[]
  : Target extends (new (...args: infer P) => unknown) | ((...args: infer P) => unknown)
    ? P
    : any[];
type ResultOf<Target> = Target extends new (...args: any) => infer Instance
  ? Instance
  : Target extends (...args: any) => infer Result
    ? [Result] extends [void]
      ? any
      : Result extends Promise<infer Settled>
        ? Settled
        : Result
    : any;
type InstanceOf<Target> = Target extends { prototype: infer Instance }
  ? unknown extends Instance
    ? ResultOf<Target>
    : Instance
  : ResultOf<Target>;
type Tail<P extends unknown[]> = P extends [] ? [] : P extends [unknown?, ...infer Rest] ? Rest : P;
type Head<P extends unknown[]> = P extends [] ? [] : P extends [unknown, ...unknown[]] ? [P[0]] : [P[0]?];
/** The parameters that are left to the caller: those after the first `Count`, and those at the positions in `Gaps`. */
type Left<P extends unknown[], Count, Gaps, Seen extends 0[] = []> = Seen["length"] extends Count
  ? P
  : [...(Seen["length"] extends Gaps ? Head<P> : []), ...Left<Tail<P>, Count, Gaps, [...Seen, 0]>];

interface Entry<Instance = any, Arguments extends unknown[] = any, Target = unknown> {
  sort: any;
  tag: never;
  target: Target;
  instance: Instance;
  arguments: Arguments;
  leftover: Arguments;
  injected: { new (...args: Arguments): Instance; (...args: Arguments): Instance } & {
    [Name in keyof Target]: Target[Name];
  };
}
type Transient<Target, Count = 0, Gaps = never> = Entry<
  InstanceOf<Target>,
  Left<ParametersOf<Target>, Count, Gaps>,
  Target
>;
type Shared<Target> = Entry<InstanceOf<Target>, [], Target>;
type Value<Instance> = Omit<Entry<Instance, []>, "injected"> & { injected: Instance };
type Argument<Target, Position extends number> = ParametersOf<Target>[Position];
type Field<Of, Name> = Name extends keyof NonNullable<Of> ? NonNullable<Of>[Name] : any;
type Parts<T> = T extends Function | readonly unknown[] ? T : { [Name in keyof T]?: Parts<T[Name]> };
/** A stand-in needs the public members, and none of the private ones. */
type StandIn<T> = T extends Function ? T : { [Name in keyof T]: T[Name] };
type Overrides = { [K in Key]?: StandIn<Library[K]["instance"]> };

type KeyOfClass<C> = {
  [K in Key]: [C, Library[K]["target"]] extends [Library[K]["target"], C] ? K : never;
}[Key];
type Requested<K> = K extends Key
  ? Library[K]
  : K extends keyof ScopeValues
    ? Value<ScopeValues[K]>
    : Entry<InstanceOf<K>, [KeyOfClass<K>] extends [never] ? any[] : Library[KeyOfClass<K>]["arguments"]>;
type Request = Key | keyof ScopeValues | Class;

interface Requests {
  create<K extends Request>(key: K, ...args: Requested<K>["arguments"]): Requested<K>["instance"];
  createAsync<K extends Request>(
    key: K,
    ...args: Requested<K>["arguments"]
  ): Promise<Requested<K>["instance"]>;
  scope(values?: Partial<ScopeValues>): Scope;
  dispose(options?: { timeout?: number }): Promise<void>;
}

/** It has `Symbol.asyncDispose` wherever the compiler's library knows that symbol. */
type Disposal = SymbolConstructor extends { asyncDispose: infer Name extends symbol }
  ? Record<Name, () => Promise<void>>
  : {};

export interface Scope extends Requests, Disposal {
  readonly container: Container;
  run<T>(action: () => T): T;
}

export interface Container extends Requests, Disposal {
  has(key: PropertyKey | Class): boolean;
  keys(): Key[];
  start(options?: { timeout?: number }): Promise<void>;
  currentScope(): Scope | undefined;
}

/** What gives one instance. Its dependents call it. */
type Part<E extends Pick<Entry, "instance" | "arguments">> = (
  scope?: Owner,
  ...args: E["arguments"]
) => E["instance"];
type Make<E extends Pick<Entry, "instance" | "arguments">> = (
  scope: Owner,
  ...args: E["arguments"]
) => E["instance"] | Promise<E["instance"]>;

interface Wiring<Instance = any> {
  class?: unknown;
  /** The parts that its function calls, in that order. A list among them is an array. */
  needs?: any[];
  /** Built before it, and not passed to it. */
  requires?: any[];
  /** The lazy references that it is given. */
  lazy?: any[];
  init?: string | ((instance: Instance) => unknown);
  dispose?: string | false | ((instance: Instance) => unknown);
  start?: false;
  /** A factory's result may be a promise. */
  factory?: true;
  /** It is sure to give a promise, so `create` refuses it before anything is built. */
  async?: true;
  alias?: true;
  /** How many arguments its caller has to give. */
  required?: number;
  /** Imports its module, and gives its class, factory or value. */
  load?: () => Promise<unknown>;
}

/** A part, with all that is known about it. */
interface Node extends Wiring {
  (scope?: Owner, ...args: any[]): any;
  /** A component's lifetime, or else "value", "scopeValue" or "constructor". */
  kind: string;
  key: any;
  make: (scope: Owner, ...args: any[]) => any;
  needs: any[];
  /** What a constructor or a lazy reference leads to. It may be declared further down. */
  target?: () => Node;
  optional?: boolean | undefined;
  /** The scoped components and scope values that it cannot be built without. */
  fromScope?: Node[];
  /** The names of the scope values that an instance of it may come to see. */
  sees?: any[];
  /** The state of the container in which all the singletons that it reaches were seen built. */
  ready?: object;
  loading?: Promise<unknown> | undefined;
}

/** The container, or a scope. */
interface Owner {
  parent?: Owner | undefined;
  /** Its own values. */
  given: Fields;
  /** Its own values, and those of the scopes around it. */
  values: Fields;
  builds: Map<Node, Build>;
  /** What it has to dispose, in the order in which that was finished. */
  owned?: Set<Build>;
  underWay?: Set<Promise<unknown>>;
  /** The scopes inside it that have something to dispose or to wait for. The others can be collected. */
  children?: Set<Owner>;
  /** From here on it takes no requests, though disposers may still use their lazy references. */
  disposal?: Promise<void>;
  closed?: boolean;
  face?: any;
}

/**
 * An instance that is being built, or a shared one that has been. The instance never passes through a promise, which
 * would call any `then` that it has: `promise` only says when `value` is there.
 */
class Build {
  declare node: Node;
  declare owner: Owner;
  declare value: any;
  declare done: boolean;
  /** Its constructor is on the call stack, so whoever asks for it now is part of a cycle. */
  declare running: boolean;
  declare disposing: boolean;
  declare promise: Promise<unknown>;
}

const asyncDispose: any = (Symbol as any).asyncDispose ?? Symbol.for("Symbol.asyncDispose");
const syncDispose: any = (Symbol as any).dispose ?? Symbol.for("Symbol.dispose");
const OWNER: any = Symbol();

/** Holds a map, from each container to a function that gives its running scope. The first `run` makes it. */
let storage: any;

function makeStorage(): any {
  const offers: any = globalThis;
  const Storage =
    offers.AsyncLocalStorage ?? offers.process?.getBuiltinModule?.("node:async_hooks").AsyncLocalStorage;
  let current: unknown;
  // In a browser, nothing follows a call across `await`.
  const synchronous = {
    getStore: () => current,
    run(store: unknown, action: () => unknown) {
      const outer = current;
      current = store;
      try {
        return action();
      } finally {
        current = outer;
      }
    },
  };
  return Storage ? new Storage() : synchronous;
}

function fail(code: string, key: any, text: string, options?: { cause: unknown }): never {
  const error = new Error(`${typeof key === "function" ? key.name : String(key)} ${text}.`);
  throw Object.assign(error, { name: "WiringError", code }, uses.imports && options);
}

function ignore(): void {}

function isPromise(value: any): value is Promise<unknown> {
  return value?.[Symbol.toStringTag] === "Promise";
}

function isPlain(value: any): boolean {
  return Object(value) === value && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}

/** A frozen copy of `over`, laid over `under`. Objects merge, and anything else is replaced. */
function merge(under: any, over: any = under): any {
  if (Array.isArray(over)) return Object.freeze(over.map((item) => merge(item)));
  if (!isPlain(over)) return over;
  const [lower, upper] = [isPlain(under) ? under : {}, over].map((one) => ({ __proto__: null, ...one }));
  const names = Object.keys({ ...lower, ...upper });
  return Object.freeze(Object.fromEntries(names.map((name) => [name, merge(lower[name], upper[name])])));
}

/** The parameter `name`: what `given` has there, laid over what was baked in. A key of `given` may have dots. */
function parameter<T = any>(given: Fields | undefined, name: string, baked?: T, optional?: boolean): T {
  let value: unknown = baked;
  for (const [path, leaf] of Object.entries(given ?? {})) {
    const tree = path.split(".").reduceRight((inner, part) => ({ [part]: inner }), leaf);
    value = merge(value, find(tree, name));
  }
  if (value === undefined && !optional) fail("NOT_FOUND", name, "is missing from the parameters of open()");
  return merge(value);

  function find(tree: any, path: string): unknown {
    const [part = ""] = path.split(".");
    if (Object(tree) !== tree) return undefined;
    return has(tree, path)
      ? tree[path]
      : has(tree, part)
        ? find(tree[part], path.slice(part.length + 1))
        : undefined;
  }
}

function has(fields: object, name: any): boolean {
  return {}.hasOwnProperty.call(fields, name);
}

/** Calls a `function` with a fresh `this`, which is the instance if it returns nothing. */
function withThis<F extends Function>(target: F): (...args: ParametersOf<F>) => any {
  return (...args) => {
    const self = Object.create(target.prototype);
    const result = target.apply(self, args);
    return result === undefined ? self : result;
  };
}

/** Bundlers and Node differ in where they put the exports of a CommonJS module. */
type Compiled<Module> = Module extends { default: infer Inner extends { default: unknown } } ? Inner : Module;
type CommonJs<Module> = Module extends { default: infer Inner } ? Inner : Module;

function compiled<Module>(module: Module): Compiled<Module> {
  return (module as any).default?.__esModule ? (module as any).default : (module as any);
}

function commonJs<Module>(module: Module): CommonJs<Module> {
  return (module as any).default ?? module;
}

function isBuild(value: unknown): value is Build {
  return value instanceof Build;
}

function valueOf(result: any): any {
  return isBuild(result) ? result.value : result;
}

/** For a caller who cannot wait. */
function now(result: any, node: Node): any {
  return isBuild(result) ? fail("ASYNC", node.key, "is not built yet. Use createAsync() or start()") : result;
}

/** A build of what `next` makes of the promise's result. `next` may itself give a build. */
function after(promise: Promise<unknown>, next: (result: any) => unknown): Build {
  const build = new Build();
  build.promise = (async () => {
    const result = next(await promise);
    if (isBuild(result)) await result.promise;
    build.value = valueOf(result);
  })();
  // Those who wait for it get the error. It may have none left, if something beside it failed first.
  build.promise.catch(ignore);
  return build;
}

/** What `next` gives: at once if none of the results is a build, and otherwise as a build. */
function when(results: unknown[], next: () => unknown): any {
  const promises = results.filter(isBuild).map((build) => build.promise);
  return promises.length ? after(Promise.all(promises), next) : next();
}

/** A disposer that fails after another failure has no caller of its own to report to. */
function note(cause: any, error: unknown): void {
  if (cause?.stack) Reflect.set(cause, "stack", `${cause.stack}\n    and then a disposer failed: ${error}`);
}

/** What is built before the node, or has to be there for a constructor that it holds. */
function needsOf(node: Node): Node[] {
  if (uses.constructors) {
    if (node.target) return [node.target()];
  }
  return uses.nested ? [node.needs, node.requires ?? []].flat(Infinity as 1) : node.needs;
}

/** All that an instance of the node may come to use. */
function usedBy(node: Node): Node[] {
  return uses.lazy ? [...needsOf(node), ...(node.lazy ?? []).map((one) => one.target())] : needsOf(node);
}

/** Numbers all that the nodes reach, dependencies first. The members of a cycle share a number (Tarjan's algorithm). */
function walk(nodes: Node[], next: (node: Node) => Node[]): Map<Node, number> {
  const places = new Map<Node, number>();
  if (uses.cycles) {
    const path: Node[] = [];
    const visit = (node: Node): number => {
      if (places.has(node)) return Infinity;
      if (path.includes(node)) return path.indexOf(node);
      const depth = path.push(node) - 1;
      const lowest = Math.min(depth, ...next(node).map(visit));
      const place = places.size;
      if (lowest === depth) for (const member of path.splice(depth)) places.set(member, place);
      return lowest;
    };
    nodes.forEach(visit);
  } else {
    const visit = (node: Node): void => {
      if (places.has(node)) return;
      next(node).forEach(visit);
      places.set(node, places.size);
    };
    nodes.forEach(visit);
  }
  return places;
}

/** What the nodes reach without passing through a singleton. */
function near(nodes: Node[], next: (node: Node) => Node[]): Map<Node, number> {
  return walk(nodes, (node) => (node.kind === "singleton" ? [] : next(node)));
}

/** The length of the node's longest chain of instances. */
function heightOf(node: Node): number {
  return node.target ? 0 : Math.max(0, ...needsOf(node).map(heightOf)) + 1;
}

/** The transient that is sure to give a promise, if the node is one or receives one. */
function willWait(node: Node): any {
  const transients = walk([node], (one) => (one.kind === "transient" ? needsOf(one) : []));
  return [...transients.keys()].find((one) => one.async);
}

/** The class or factory whose instance the node holds as its own. An alias holds only what a transient made for it. */
function makerOf(node: Node): Node | undefined {
  if (!node.alias) return node.kind === "value" ? undefined : node;
  return node.needs[0]?.kind === "transient" ? makerOf(node.needs[0]) : undefined;
}

function disposerOf(node: Node, instance: any): any {
  const maker = uses.aliases ? makerOf(node) : node;
  if (uses.aliases) {
    if (!maker) return undefined;
  }
  if (uses.dispose) {
    if (maker!.dispose !== undefined) return instance?.[maker!.dispose as string];
  }
  return instance?.[asyncDispose] ?? instance?.[syncDispose];
}

async function disposeOne(node: Node, instance: unknown): Promise<void> {
  const result = disposerOf(node, instance)?.call(instance);
  if (isPromise(result)) await result;
}

/** A factory may return what another component built. That stays with its first owner, and is disposed once. */
const firstBuilds = new WeakMap<object, Build>();

/** A pool may lend an object again before its disposer has finished. It is then the borrower's. */
function firstBuild(node: Node, owner: Owner, instance: any): Build | undefined {
  const first = firstBuilds.get(instance);
  if (!first?.disposing) return first;
  const isNear = first.owner === owner || !first.owner.parent;
  return isNear && first.node !== node && walk([node], usedBy).has(first.node) ? first : undefined;
}

/** It is not, if the node names another method, as `rollback` is beside `release`. */
function isLeftTo(first: Build | undefined, node: Node): unknown {
  const named = (uses.aliases ? makerOf(node)! : node).dispose;
  return first && (!named || disposerOf(node, first.value) === disposerOf(first.node, first.value));
}

/** Makes one container, and the functions that declare its components. */
function wire({ overrides = {} }: { overrides?: Fields }) {
  const nodes = new Map<unknown, Node>();
  const root: Owner = { given: {}, values: {}, builds: new Map() };
  /** By key, the nodes that need no scope and whose singletons are built. A new table forgets all that. */
  let hot: Fields = Object.create(null);
  /** A component that had to wait is made by the same function as ever. The parts that it calls hand out these. */
  let awaited: unknown[] = [];
  /** The class that extends the injected constructor which is being called. */
  let subclass: any;
  let starting: Promise<void> | undefined;
  let rollback: Promise<void> | undefined;

  function define(kind: string, key: any, wiring: Wiring, make: Node["make"]): any {
    let instance: unknown;
    let seen: object;
    if (uses.required) {
      const [whole, count = 0] = [make, wiring.required];
      if (count)
        make = (scope, ...args) =>
          args.length < count ? fail("NOT_FOUND", key, "is given too few arguments") : whole(scope, ...args);
    }
    if (isOverridden(key)) {
      make = () => overrides[key];
      wiring =
        uses.imports && wiring.load && wiring.class
          ? { class: true, load: wiring.load }
          : { class: wiring.class };
      kind = "value";
    }
    let give = make;
    if (kind === "singleton") {
      give = () => {
        if (seen !== hot) {
          instance = uses.waits ? now(share(node, root), node) : share(node, root);
          seen = hot;
        }
        return instance;
      };
    }
    if (uses.scopes) {
      if (kind === "scoped")
        give = (scope) => (uses.waits ? now(share(node, scope), node) : share(node, scope));
    }
    if (uses.finishing) {
      if (kind === "transient" && (wiring.factory || wiring.init || wiring.dispose || wiring.requires)) {
        give = (scope, ...args) =>
          uses.waits ? now(build(node, scope, args), node) : build(node, scope, args);
      }
    }
    const node: Node = Object.assign(
      uses.replays
        ? (scope: any, ...args: any[]) => (awaited.length ? awaited.shift() : give(scope, ...args))
        : give,
      { needs: [], ...wiring, kind, key, make },
    ) as any;
    return node;
  }

  function isOverridden(key: any): boolean {
    return has(overrides, key) && overrides[key] !== undefined;
  }

  function singleton<K extends Key>(key: K, wiring: Wiring<Library[K]["instance"]>, make: Make<Library[K]>) {
    return define("singleton", key, wiring, make as any) as Part<Library[K]>;
  }

  function scoped<K extends Key>(key: K, wiring: Wiring<Library[K]["instance"]>, make: Make<Library[K]>) {
    return define("scoped", key, wiring, make as any) as Part<Library[K]>;
  }

  function transient<K extends Key>(key: K, wiring: Wiring<Library[K]["instance"]>, make: Make<Library[K]>) {
    return define("transient", key, wiring, make as any) as Part<Library[K]>;
  }

  function value<K extends Key>(key: K, wiring: Wiring, make: () => Library[K]["instance"]) {
    return define("value", key, wiring, make) as Part<Library[K]>;
  }

  /** A component that was defined in code, and so has to be among the overrides. */
  function supplied<K extends Key>(key: K): Part<Library[K]> {
    if (!isOverridden(key)) fail("NOT_FOUND", key, "is missing from the overrides of open()");
    return define("value", key, {}, ignore);
  }

  function scopeValue(name: any, optional?: boolean): (scope?: Owner) => any {
    return Object.assign(
      define("scopeValue", name, {}, (scope) => (has(scope.values, name) ? scope.values[name] : undefined)),
      { optional },
    );
  }

  /** References that are no component, as one part. An override of `key` stands for them. */
  function group<T>(key: string, wiring: Wiring, make: (scope: Owner) => T): (scope?: Owner) => T {
    return define("transient", key, wiring, make);
  }

  /** A lazy reference asks in the running scope, or else in the one that built its holder. */
  function lazy<T>(find: () => unknown): (scope: Owner) => () => T {
    let node: unknown;
    const target = () => (node ??= find()) as Node;
    const give = (scope: Owner) => () => request(target(), running() ?? scope, []);
    return Object.assign(give, { target });
  }

  /** The component's constructor, with its dependencies bound. A value gives itself. */
  function constructorOf<K extends Key>(
    _key: K,
    target: () => unknown,
    original?: () => any,
  ): (scope?: Owner) => Library[K]["injected"] {
    let unbound: unknown;
    const bind = (node: Node, scope: Owner): unknown => {
      function Injected(...args: unknown[]): unknown {
        verify(node, scope, true);
        subclass = new.target !== Injected && node.kind === "transient" && !node.factory && new.target;
        return node(scope, ...args);
      }
      if (!original) return Injected;
      // Sharing the prototype makes `instanceof` and `extends` work, and the class is the source of statics.
      const { name, prototype } = original();
      if (prototype) Injected.prototype = prototype;
      return Object.setPrototypeOf(Object.defineProperty(Injected, "name", { value: name }), original());
    };
    const make = (scope: Owner): unknown => {
      const node = target() as Node;
      if (node.kind === "value") return node.make(scope);
      return scope !== root && usesScope(node) ? bind(node, scope) : (unbound ??= bind(node, root));
    };
    return Object.assign(define("constructor", "", {}, make), { target });
  }

  /** The class, or what builds it for the subclass that extends its injected constructor. */
  function extensible<C extends Function>(target: C): C {
    const newTarget = subclass;
    subclass = undefined;
    if (!newTarget) return target;
    return function (...args: unknown[]) {
      return Reflect.construct(target, args, newTarget);
    } as any;
  }

  /** The owner may be an optional reference that is absent. */
  function field<T, Name extends PropertyKey>(owner: T, name: Name): Name extends keyof T ? T[Name] : any {
    // It may be a getter that makes requests of its own.
    const rest = uses.replays && awaited.splice(0);
    const found = (owner as any)?.[name];
    if (uses.replays) awaited = rest as unknown[];
    if (owner != null && found === undefined && !(name in Object(owner)))
      fail("NOT_FOUND", name, "is no field");
    return found;
  }

  /** The node's instance, or a build of it. `waits` has, for each node, the singletons behind it that are not built yet. */
  function instanceOf(node: Node, scope: Owner, args: unknown[], waits?: Map<Node, unknown[]>): any {
    if (node.kind === "transient") return build(node, scope, args, waits ?? true);
    if (node.kind === "singleton" || node.kind === "scoped") return share(node, scope, waits);
    // An injected constructor is synchronous, so it is not handed out until the singletons behind it are done.
    if (uses.constructors) return when(waits?.get(node.target?.()!) ?? [], () => node.make(scope));
    else return node.make(scope);
  }

  function initialise(node: Node, scope: Owner, instance: any): unknown {
    const method = (name: any): any =>
      typeof instance?.[name] === "function"
        ? instance[name]
        : fail("INVALID", node.key, `has no method ${name}`);
    if (uses.dispose) {
      if (node.dispose) method(node.dispose);
    }
    if (uses.init) {
      const discard = (cause: unknown): any =>
        (uses.passingOn && isLeftTo(firstBuild(node, scope, instance), node)) ||
        disposeOne(node, instance).catch((error) => note(cause, error));
      try {
        const result = node.init && method(node.init).call(instance);
        if (isPromise(result)) {
          const disposing = result.catch(async (error) => {
            await discard(error);
            throw error;
          });
          return after(disposing, () => instance);
        }
      } catch (error) {
        track(scope, Promise.resolve(discard(error)));
        throw error;
      }
    }
    return instance;
  }

  /** Builds a new instance. With `waits` it may wait for its dependencies, and with `shared` it is its owner's one. */
  function build(node: Node, scope: Owner, args: unknown[], waits?: any, shared?: Build): any {
    const results: unknown[] = [];
    const make = (): unknown => {
      if (uses.waits) {
        if (shared) shared.running = true;
      }
      try {
        if (uses.replays) awaited = results.map(valueOf);
        const made = node.make(scope, ...args);
        if (uses.factories) {
          if (node.factory && isPromise(made))
            return after(made, (instance) => initialise(node, scope, instance));
        }
        return uses.initialising ? initialise(node, scope, made) : made;
      } finally {
        if (uses.replays) awaited = [];
        if (uses.waits) {
          if (shared) shared.running = false;
        }
      }
    };
    const begin = (need: any): unknown => {
      if (uses.nested) {
        if (Array.isArray(need)) return when(need.map(begin), ignore);
      }
      // An alias passes the caller's arguments on.
      const passed: unknown[] = uses.aliases && node.alias ? args : [];
      const result =
        uses.requires && !waits
          ? need(scope, ...passed)
          : instanceOf(need, scope, passed, (uses.constructors && waits !== true && waits) || undefined);
      results.push(result);
      return result;
    };
    const begun = uses.replays && (waits || (uses.requires && node.requires)) ? node.needs.map(begin) : [];
    if (uses.requires) {
      const count = results.length;
      begun.push(...(node.requires ?? []).map(begin));
      results.length = count;
    }
    const made = uses.waits ? when(begun, make) : make();
    if (uses.waits) {
      const result = when([made], () => keep(shared, valueOf(made)));
      if (isBuild(result)) track(scope, result.promise);
      return result;
    } else return keep(shared, made);
  }

  /** Stores a finished instance in its shared build, if it has one, and gives it to its owner to dispose. */
  function keep(shared: Build | undefined, instance: any): unknown {
    if (!shared) return instance;
    const { node, owner } = shared;
    shared.value = instance;
    shared.done = true;
    if (typeof disposerOf(node, instance) !== "function") return instance;
    if (uses.passingOn) {
      const first = firstBuild(node, owner, instance);
      if (isLeftTo(first, node)) return instance;
      if (!first) firstBuilds.set(instance, shared);
    }
    (hold(owner).owned ??= new Set()).add(shared);
    return instance;
  }

  /** The one instance of a singleton or a scoped component, or its build. It goes on even if the caller cannot wait. */
  function share(node: Node, scope: Owner, waits?: Map<Node, unknown[]>): any {
    const owner = uses.scopes && node.kind === "scoped" ? scope : root;
    let shared = owner.builds.get(node);
    if (!shared) {
      owner.builds.set(node, (shared = Object.assign(new Build(), { node, owner, running: true })));
      const forget = (): unknown => owner.builds.delete(node);
      try {
        const begin = (): any => build(node, owner, [], waits ?? true, shared);
        // A singleton must not see, or keep alive, the scope in which it happens to be first asked for.
        shared.promise = owner === root && storage?.getStore() ? storage.run(undefined, begin) : begin();
        if (uses.waits) {
          if (!shared.done) (shared.promise = (shared.promise as any).promise).catch(forget);
        }
      } catch (error) {
        forget();
        throw error;
      }
      shared.running = false;
    }
    if (shared.running) fail("CYCLE", node.key, "is asked for while it is being built");
    return uses.waits && !shared.done ? shared : shared.value;
  }

  /** Makes the container hold on to a scope that has work left. Code that `run` began may outlive its scope. */
  function hold(owner: Owner): Owner {
    if (uses.scopes) {
      if (owner.parent) {
        const outer = hold(owner.parent);
        if (owner.closed) return outer;
        (outer.children ??= new Set()).add(owner);
      }
      return owner;
    } else return root;
  }

  /** Makes disposal wait for work that is under way. */
  function track(scope: Owner, work: Promise<unknown>): void {
    const owner = hold(scope);
    const done = (): void => {
      owner.underWay!.delete(work);
      if (uses.scopes) letGo(owner);
    };
    (owner.underWay ??= new Set()).add(work);
    work.then(done, done);
  }

  function letGo(owner: Owner): void {
    const isBusy = owner.underWay?.size || owner.owned?.size || owner.children?.size;
    if (owner.parent && (owner.closed || !(isBusy || owner.disposal))) {
      owner.parent.children?.delete(owner);
      letGo(owner.parent);
    }
  }

  /**
   * Builds every singleton that the nodes reach, dependencies first. A caller who can wait gives `waits`: all builds are
   * then begun at once, and the map is filled with those that each node has to wait for.
   */
  function prepare(roots: Node[], waits?: Map<Node, unknown[]>): void {
    const isRunning = (node: Node): unknown => root.builds.get(node)?.running;
    const next = (node: Node): Node[] =>
      (uses.cycles && isRunning(node) ? [] : needsOf(node)).filter((need) => need.ready !== hot);
    // The request may come from a singleton's own constructor. What leads back to that singleton is left for later.
    const putOff = new Set<Node>();
    const places = walk(roots, next);
    for (const [node, place] of places) {
      const members = uses.constructorCycles
        ? [...places.keys()].filter((one) => places.get(one) === place)
        : [node];
      if (uses.constructorCycles) {
        if (node !== members[0]) continue;
        members.reverse().sort((a, b) => heightOf(a) - heightOf(b));
      }
      const below = members.flatMap(next);
      if (uses.cycles) {
        if (isRunning(node) || below.some((one) => putOff.has(one))) {
          for (const member of members) putOff.add(member);
          continue;
        }
      }
      const due = uses.waits ? below.flatMap((one) => waits?.get(one) ?? []) : [];
      if (uses.waits) {
        for (const member of members) waits?.set(member, due);
      }
      for (const member of members) {
        if (uses.waits) {
          const result = member.kind === "singleton" && share(member, root, waits);
          if (isBuild(result)) due.push(waits ? result : now(result, member));
        } else if (member.kind === "singleton") share(member, root);
      }
      if (uses.waits && due.length) due.push(when(due.splice(0), ignore));
      else for (const member of members) member.ready = hot;
    }
  }

  function usesScope(node: Node): boolean {
    const reached = [...near([node], needsOf).keys()];
    return reached.some((one) => one.kind.startsWith("scope") || (one.lazy && one.kind !== "singleton"));
  }

  /** Begins to import the modules that the nodes reach, and gives the imports that are still on their way. */
  function load(roots: Node[], next: (node: Node) => Node[]): unknown[] {
    return [...walk(roots, next).keys()].flatMap((node) => {
      if (!node.load || (node.kind === "value" && has(overrides, node.key) && !roots.includes(node)))
        return [];
      node.loading ??= node.load().then(
        (target) => {
          if (node.class) node.class = target;
          delete node.load;
        },
        (cause) => {
          node.loading = undefined;
          fail("LOAD_FAILED", node.key, "could not be imported", { cause });
        },
      );
      node.loading.catch(ignore);
      return node.loading;
    });
  }

  /** Refuses a request that cannot succeed, before anything is built for it. */
  function verify(node: Node, scope: Owner, isSynchronous?: boolean): void {
    if (root.closed) fail("DISPOSED", "The container", "has been disposed");
    if (uses.imports) {
      if (node.ready !== hot && load([node], usedBy)[0] && load([node], needsOf)[0]) {
        fail("ASYNC", node.key, "is not imported yet. Use createAsync() or start()");
      }
    }
    if (uses.scopes) {
      node.fromScope ??= [...near([node], needsOf).keys()].filter((one) => one.kind.startsWith("scope"));
      for (const one of node.fromScope) {
        if (one.optional || (one.kind === "scoped" ? scope !== root : has(scope.values, one.key))) continue;
        fail(
          "NO_SCOPE",
          one.key,
          "needs a scope that has it. Without AsyncLocalStorage, run() ends at an await",
        );
      }
      if (node.fromScope[0] && scope.closed) fail("DISPOSED", "The scope", "has been disposed");
    }
    if (uses.async) {
      if (isSynchronous && willWait(node)) now(new Build(), node);
    }
  }

  function request(node: Node, scope: Owner, args: unknown[]): any {
    verify(node, scope, true);
    if (node.ready !== hot) prepare([node]);
    return node(scope, ...args);
  }

  /** The components that a key or a class may stand for. */
  function lookUp(key: any): Node[] {
    if (typeof key !== "function") return nodes.has(key) ? [nodes.get(key)!] : [];
    const all = [...nodes.values()];
    const holders = all.filter((node) => node.class === key);
    if (uses.imports) {
      if (!holders[0] && load(unloadedFor(key), () => [])[0]) {
        fail("ASYNC", key, "is not imported yet. Use createAsync() or start()");
      }
    }
    const found = holders[0] ? holders : all.filter((node) => (node.class as any)?.prototype instanceof key);
    return found[1] ? fail("AMBIGUOUS", key, "stands for several components") : found;
  }

  /** The components that may hold the class, and are not imported yet. Those that are named like it are tried first. */
  function unloadedFor(key: any): Node[] {
    const all = [...nodes.values()];
    if (typeof key !== "function" || all.some((node) => node.class === key)) return [];
    const unloaded = all.filter((node) => node.class === true);
    const likely = unloaded.filter((node) => `/${node.key}`.endsWith(`/${key.name}`));
    return likely[0] ? likely : unloaded;
  }

  /** By class, what `lookUp` found. */
  const byClass = new Map<unknown, Node>();

  function nodeFor(key: any, scope: Owner): Node {
    if (root.disposal) fail("DISPOSED", "The container", "has been disposed");
    const node = nodes.get(key) ?? byClass.get(key) ?? lookUp(key)[0];
    if (node) {
      if (typeof key === "function") byClass.set(key, node);
      return node;
    }
    const isValue = has(scope.values, key) || (uses.scopeValues && scopeValueNames.includes(key));
    return isValue ? (scopeValue(key) as Node) : fail("NOT_FOUND", key, "is not a component");
  }

  function running(): Owner | undefined {
    return storage?.getStore()?.get(root)?.()[OWNER]();
  }

  function follow(current: () => Scope, action: () => unknown): unknown {
    storage ??= makeStorage();
    return storage.run(new Map(storage.getStore()).set(root, current), () => action());
  }

  /**
   * Disposes, dependents first, all that the owner has but `spared`. `finish` is called in the very tick that finds
   * nothing left: by the time a caller's `await` ends, there may be more.
   */
  async function release(owner: Owner, errors: unknown[], finish: () => void, spared?: Set<Build>) {
    let due: Build[] = [];
    for (let known = -1; ;) {
      if (uses.waits) {
        while (owner.underWay?.size) await Promise.allSettled(owner.underWay);
      }
      const owned = owner.owned ?? new Set<Build>();
      // A disposer may have built something more, through a lazy reference.
      if (owned.size !== known) {
        due = [...owned].filter((one) => !spared?.has(one));
        if (uses.ordering) {
          const begun = due.map((one) => one.node);
          const places = (owner === root ? walk : near)(begun, usedBy);
          due.sort((a, b) => places.get(a.node)! - places.get(b.node)!);
        }
      }
      const next = due.pop();
      if (!next) return finish();
      owned.delete(next);
      known = owned.size;
      if (uses.passingOn) next.disposing = true;
      await disposeOne(next.node, next.value).catch((error) => errors.push(error));
      if (uses.passingOn) {
        if (firstBuilds.get(next.value) === next) firstBuilds.delete(next.value);
      }
    }
  }

  async function shutDown(owner: Owner): Promise<void> {
    const errors: unknown[] = [];
    // So that a disposer that calls `dispose()` finds this call to join.
    await undefined;
    if (owner === root) await rollback;
    do {
      if (uses.scopes) {
        const closing = [...(owner.children ?? [])].map((child) =>
          dispose(child).catch((error) => errors.push(...error.errors)),
        );
        await Promise.all(closing);
      }
      await release(owner, errors, () => (owner.closed = !(uses.scopes && owner.children?.size)));
    } while (!owner.closed);
    if (uses.scopes) letGo(owner);
    if (errors.length) throw new (globalThis as any).AggregateError(errors, "Disposal failed.");
  }

  function dispose(owner: Owner): Promise<void> {
    if (owner === root) hot = Object.create(null);
    else if (!owner.owned && !owner.underWay && !owner.children) owner.closed = true;
    return (owner.disposal ??= owner.closed ? Promise.resolve() : shutDown(owner));
  }

  async function launch(): Promise<unknown> {
    const singletons = [...nodes.values()].filter(
      (node) => node.kind === "singleton" && node.start !== false,
    );
    if (uses.imports) {
      for (let due; (due = load(singletons, usedBy))[0];) await Promise.all(due);
    }
    ensureOpen(root);
    const waits = new Map<Node, unknown[]>();
    prepare([...singletons], waits);
    if (uses.waits)
      return Promise.all(singletons.flatMap((node) => waits.get(node) ?? []).map((one: any) => one.promise));
    else return undefined;
  }

  async function startUp(): Promise<void> {
    const before = new Set(root.builds.values());
    try {
      await launch();
      ensureOpen(root);
    } catch (cause) {
      const errors: unknown[] = [];
      const forget = (): void => {
        for (const [node, shared] of root.builds) if (!before.has(shared)) root.builds.delete(node);
        hot = Object.create(null);
      };
      if (!root.disposal) await (rollback = release(root, errors, forget, before));
      for (const error of errors) note(cause, error);
      throw cause;
    } finally {
      starting = undefined;
    }
  }

  function ensureOpen(owner: Owner): void {
    if (owner.disposal) fail("DISPOSED", owner === root ? "The container" : "The scope", "has been disposed");
  }

  /** What the container and its scopes have in common. */
  function faceOf(owner: Owner): Fields {
    const scopeNow = (): Owner => {
      ensureOpen(owner);
      return (owner === root && running()) || owner;
    };
    const create = (key: any, ...args: unknown[]): unknown => {
      const scope = scopeNow();
      const node = nodeFor(key, scope);
      const instance = request(node, scope, args);
      if (node.ready === hot && key === node.key && nodes.has(key) && !usesScope(node)) hot[key] = node;
      return instance;
    };
    return {
      create:
        owner === root
          ? (key: any, ...args: unknown[]) => {
              const node = typeof key === "string" && hot[key];
              return node ? node(root, ...args) : create(key, ...args);
            }
          : create,
      async createAsync(key: any, ...args: unknown[]) {
        const scope = scopeNow();
        if (uses.imports) {
          for (let due; (due = load(unloadedFor(key), () => []))[0];) await Promise.all(due);
          for (let due; (due = load([nodeFor(key, scope)], usedBy))[0];) await Promise.all(due);
        }
        const node = nodeFor(key, scope);
        let result;
        if (uses.waits) {
          const waits = new Map<Node, unknown[]>();
          verify(node, scope);
          prepare([node], waits);
          const made = instanceOf(node, scope, args, waits);
          const all = when([made, ...(waits.get(node) ?? [])], ignore);
          if (all) await all.promise;
          result = valueOf(made);
        } else result = request(node, scope, args);
        // Resolving a promise with it would call that `then`, and deliver something else.
        return typeof result?.then === "function"
          ? fail("INVALID", key, "has a then, so use create()")
          : result;
      },
      scope: (given?: Fields) => openScope(owner, { ...given }),
      dispose: () => dispose(owner),
      [asyncDispose]: () => dispose(owner),
    };
  }

  function openScope(parent: Owner, given: Fields): Scope {
    ensureOpen(root);
    ensureOpen(parent);
    for (const name in given) {
      if (nodes.has(name)) fail("CONFLICT", name, "is a component");
      if (uses.undeclared) {
        if (undeclaredNames.includes(name))
          fail("INVALID", name, "is not in scopeValues. Add it, and compile again");
      }
    }
    const owner: Owner = { parent, given, values: { ...parent.values, ...given }, builds: new Map() };
    return (owner.face = Object.assign(faceOf(owner), {
      container: root.face,
      run: (action: () => unknown) => (ensureOpen(owner), follow(() => owner.face, action)),
      [OWNER]: () => owner,
    }) as any);
  }

  /** The container, once its components are declared. They come in the order of `keys()`. */
  function container(all: any[]): Container {
    for (const node of all) nodes.set(node.key, node);
    for (const key of Reflect.ownKeys(overrides))
      if (!nodes.has(key)) fail("NOT_FOUND", key, "is not a component");
    return (root.face = Object.assign(faceOf(root), {
      has: (key: unknown) => !!lookUp(key)[0],
      keys: () => [...nodes.keys()],
      start: () => (starting ??= startUp()),
      currentScope: () => running()?.face,
      [Symbol.for("wirefold.follow")]: follow,
    }) as any);
  }

  return {
    singleton,
    scoped,
    transient,
    value,
    supplied,
    scopeValue,
    group,
    lazy,
    constructorOf,
    extensible,
    field,
    container,
  };
}
