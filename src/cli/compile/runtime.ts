/* eslint-disable */
/**
 * The second half of every compiled module. Nothing imports this file: `specialise.ts` reads it as text, decides each
 * `uses.…` for the library in hand, and drops what is then unused. It states the rules of `src/build` a second time,
 * and test/compile/agreement.test.ts holds the two together.
 *
 * Users' compilers check it under their own settings, so it names nothing of Node or of a browser. Every byte that
 * survives minifying is shipped.
 */
import { close } from "../../build/closing.js";
import type { Features } from "./features.js";

declare const uses: Features;

// Stand-ins for what the first half declares.
type Library = Record<string, Entry>;
type ScopeValues = Fields;
declare const scopeValueNames: string[];
declare const undeclaredNames: string[];

// The compiled module goes on from here.

declare function setTimeout(action: () => void, delay: number): unknown;
declare function clearTimeout(timer: unknown): void;
declare function setInterval(action: () => void, delay: number): unknown;
declare function clearInterval(timer: unknown): void;
declare const AggregateError: new (errors: unknown[], message: string) => Error;

type Key = keyof Library;
type Fields = Record<PropertyKey, any>;
type Callable = (...args: any[]) => any;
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

interface Limit {
  /** In milliseconds. */
  timeout?: number | undefined;
}

interface Requests {
  create<K extends Request>(key: K, ...args: Requested<K>["arguments"]): Requested<K>["instance"];
  createAsync<K extends Request>(
    key: K,
    ...args: Requested<K>["arguments"]
  ): Promise<Requested<K>["instance"]>;
  scope(values?: Partial<ScopeValues>): Scope;
  dispose(options?: Limit): Promise<void>;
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
  start(options?: Limit): Promise<void>;
  currentScope(): Scope | undefined;
}

/** What gives one instance. Its dependents call it. */
type Part<E extends Built> = (scope?: Owner, ...args: E["arguments"]) => E["instance"];
type Make<E extends Built> = (
  scope: Owner,
  ...args: E["arguments"]
) => E["instance"] | Promise<E["instance"]>;
type Built = { instance: any; arguments: any };

interface Wiring<Instance = any> {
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
interface Node extends Wiring {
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
  /** The names of the values among those that a scope has to have. */
  names?: string[];
  /** While this is the container's `hot`, `create` has succeeded for it in a scope. */
  served?: object;
  /** The names of the scope values that an instance of it may come to see. */
  sees?: string[];
  isBound?: boolean;
  waitsEachTime?: boolean;
  /** It is, or receives, a transient that is sure to give a promise. */
  willWait?: boolean;
  /** While this is the container's `hot`, every singleton that it reaches is built. */
  ready?: object;
  loading?: Promise<unknown> | undefined;
}

/** For each node, the singletons behind it that are still being built. Only a caller who can wait has this map. */
type Waits = Map<Node | undefined, Build[]>;

/** A start, with its rollback, or a disposal. */
interface Operation extends Limit {
  errors: any[];
  code?: string | undefined;
  /** Sets the timer of the wait that is going on. */
  arm?: (() => void) | undefined;
  promise?: Promise<any>;
}

/** The container, or a scope. */
interface Owner {
  parent?: Owner | undefined;
  /** Its own values, and those together with the values of the scopes around it. */
  given?: Fields;
  values: Fields;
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
class Build {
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

const asyncDispose: any = (Symbol as any).asyncDispose ?? Symbol.for("Symbol.asyncDispose");
const syncDispose: any = (Symbol as any).dispose ?? Symbol.for("Symbol.dispose");
const NO_WAITS: Waits = new Map();

/** In a browser, nothing follows a call across `await`. */
let store: unknown;
const synchronousStorage = {
  getStore: () => store,
  run(inner: unknown, action: () => unknown) {
    const outer = store;
    store = inner;
    try {
      return action();
    } finally {
      store = outer;
    }
  },
};

/** Holds a map, from each container to a function that gives its running scope. The first `run` makes it. */
let storage: any;

function makeStorage(offers: any): unknown {
  const Storage =
    offers.AsyncLocalStorage ?? offers.process?.getBuiltinModule?.("async_hooks").AsyncLocalStorage;
  return Storage ? new Storage() : synchronousStorage;
}

function wiringError(code: string, about: any, text: string): Error {
  return Object.assign(Error(`${about?.name ?? String(about)} ${text}`), { name: "WiringError", code });
}

function fail(code: string, about: unknown, text: string): never {
  throw wiringError(code, about, text);
}

function ignore(): void {}

function isFunction(value: unknown): value is Callable {
  return typeof value === "function";
}

function hasOwn(fields: object, name: any): boolean {
  return (Object as any).hasOwn(fields, name);
}

/** Validated settings, for one, are a proxy that throws at unknown names. */
function peek(value: any, name: PropertyKey): any {
  try {
    return value?.[name];
  } catch {}
}

/** A mock may answer every name. This asks for one of the same sort that nothing has. */
function answersAnything(value: unknown, like: PropertyKey): boolean {
  return peek(value, typeof like === "string" ? " " : Symbol()) !== undefined;
}

/** The result of an `init` or a disposer, if it is one to await. A method that returns its instance is only chaining. */
function awaitable(result: any, instance: unknown): any {
  if (uses.factories)
    return result !== instance && isFunction(peek(result, "then")) && !answersAnything(result, "") && result;
  else return result !== instance && isFunction(result?.then) && !result[" "] && result;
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
function parameter<T = any>(given: object | undefined, name: string, baked?: T, optional?: boolean): T {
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
    return hasOwn(tree, path)
      ? tree[path]
      : hasOwn(tree, part)
        ? find(tree[part], path.slice(part.length + 1))
        : undefined;
  }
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
  return isBuild(result) ? fail("ASYNC", node.key, "needs createAsync() or start()") : result;
}

/** A build of what `next` makes of the promise, which is the end of `needs`. `next` may itself give a build. */
function after(needs: Build[], promise: Promise<unknown>, next: (result: any) => unknown): Build {
  const build = new Build();
  build.needs = needs;
  build.promise = (async () => {
    const result = next(await promise);
    if (isBuild(result)) {
      build.needs = [result];
      await result.promise;
    }
    build.value = valueOf(result);
  })();
  // Those who wait for it get the error. It may have none left, if something beside it failed first.
  build.promise.catch(ignore);
  return build;
}

/** What `next` gives: at once if none of the results is a build, and otherwise as a build. */
function when(results: unknown[], next: () => unknown): any {
  if (!results.some(isBuild)) return next();
  const needs = results.filter(isBuild);
  return after(needs, Promise.all(needs.map((need) => need.promise)), next);
}

/** Waits for a promise of the user's, and can give up. `onLate` hears of one that then settles after all. */
function task(node: Node, result: unknown, onLate?: (reason: unknown, value: unknown) => void): Build {
  const build = new Build();
  build.needs = [];
  build.promise = new Promise(async (resolve, reject) => {
    let value;
    build.abandon = () => {
      build.abandon = undefined;
      reject((build.value = wiringError("TIMEOUT", node.key, "has not finished")));
      return build.value;
    };
    try {
      resolve((value = await result));
    } catch (error) {
      reject(error);
    }
    build.abandon = undefined;
    if (build.value) onLate?.(build.value, value);
  });
  return build;
}

/** Waits for `promise`, which is the end of `builds`. Past the time limit, what holds those up is abandoned. */
async function within(operation: Operation, builds: Iterable<Build>, promise: Promise<unknown>) {
  let timer: unknown;
  const giveUp = () => {
    for (const build of walk([...builds], (one) => one.needs)) {
      if (build.abandon) {
        operation.errors.push(build.abandon());
        operation.code = "TIMEOUT";
      }
    }
  };
  // `setTimeout` would take anything longer for 1 ms.
  (operation.arm = () => (timer = operation.timeout! < 2 ** 31 && setTimeout(giveUp, operation.timeout!)))();
  try {
    await promise;
  } finally {
    // Workers refuse timers outside a request, so they are touched only where there is a limit.
    if (timer) clearTimeout(timer);
    operation.arm = undefined;
  }
}

/** Gives a time limit to an operation that has none. */
function limit(operation: Operation, options: Limit | undefined): Operation {
  if (operation.timeout === undefined) {
    operation.timeout = options?.timeout;
    operation.arm?.();
  }
  return operation;
}

/** What fails after another failure has no caller of its own to report to. */
function note(cause: any, error: unknown): void {
  if (cause?.stack && error !== cause) Reflect.set(cause, "stack", `${cause.stack}\n    and then ${error}`);
}

/** What is built before the node, or has to be there for a constructor that it holds. */
function needsOf(node: Node): Node[] {
  if (uses.constructors) {
    if (node.target) return [node.target()];
  }
  if (uses.nested) return [node.needs, node.requires ?? []].flat(Infinity as 1);
  else return node.needs;
}

/** All that an instance of the node may come to use. */
function usedBy(node: Node): Node[] {
  return [...needsOf(node), ...(node.lazy ?? []).map((one) => one.target())];
}

/** All that the items reach, dependencies first. */
function walk<T>(items: T[], next: (item: T) => T[], seen = new Set<T>(), found: T[] = []): T[] {
  for (const item of items) {
    if (!seen.has(item)) {
      seen.add(item);
      walk(next(item), next, seen, found).push(item);
    }
  }
  return found;
}

/** The same in groups, with the members of a cycle in one: Tarjan's strongly connected components. */
function walkCycles(nodes: Node[], next: (node: Node) => Node[]): Node[][] {
  const groups: Node[][] = [];
  const path: Node[] = [];
  const depths = new Map<Node, number>();
  const visit = (node: Node): number => {
    if (depths.has(node)) return depths.get(node)!;
    const depth = path.push(node) - 1;
    depths.set(node, depth);
    const lowest = Math.min(depth, ...next(node).map(visit));
    if (lowest === depth) {
      const members = path.splice(depth);
      for (const member of members) depths.set(member, Infinity);
      groups.push(members);
    }
    return lowest;
  };
  nodes.forEach(visit);
  return groups;
}

/** The same edges, but none from a singleton. */
function upToSingletons(next: (node: Node) => Node[]): (node: Node) => Node[] {
  return (node) => (node.kind === "singleton" ? [] : next(node));
}

function isScoped(node: Node): boolean {
  return (uses.scoped && node.kind === "scoped") || (uses.scopeValues && node.kind === "scopeValue");
}

/** The outermost scope around it, or else itself. */
function outermost(owner: Owner): Owner {
  return owner.parent?.parent ? outermost(owner.parent) : owner;
}

function hasValues(node: Node, { values }: Owner): boolean {
  node.names ??= node.scoped!.filter((one) => one.kind !== "scoped" && !one.optional).map((one) => one.key);
  return node.names.every((name) => hasOwn(values, name));
}

/** Whether its instance depends on the scope that it is built in. */
function usesScope(node: Node): boolean {
  return (node.isBound ??= walk([node], upToSingletons(needsOf)).some(
    (one) => isScoped(one) || (uses.lazy && one.lazy && one.kind !== "singleton"),
  ));
}

/** Whether a dependency may have to be waited for even when all singletons are built. */
function waitsEachTime(node: Node): boolean {
  return (node.waitsEachTime ??= walk(needsOf(node), upToSingletons(needsOf)).some(
    (one) => one.kind !== "singleton" && (one.init || one.factory),
  ));
}

/** The length of the node's longest chain of instances. */
function heightOf(node: Node, known = new Map<Node, number>()): number {
  const below = () => (node.target ? [] : needsOf(node).map((need) => heightOf(need, known)));
  if (!known.has(node))
    known.set(node, Math.max(0, ...below()) + (node.key && node.kind !== "scopeValue" ? 1 : 0));
  return known.get(node)!;
}

/** The `dispose` of the class or factory whose instance the node holds. An alias holds only what a transient made. */
function disposeField(node: Node): Wiring["dispose"] {
  return node.alias
    ? node.needs.flat()[0].kind === "transient" && disposeField(node.needs.flat()[0])
    : node.dispose;
}

function disposerOf(node: Node, instance: any): any {
  if (uses.dispose || uses.aliases) {
    const named = uses.aliases ? disposeField(node) : node.dispose;
    if (uses.hooks) {
      if (isFunction(named)) return named;
    }
    if (named !== undefined) return named && instance?.[named as string];
  }
  if (uses.factories) {
    const isTrue = (name: symbol) => !answersAnything(instance, name) || name in instance;
    return [asyncDispose, syncDispose].map((name) => isTrue(name) && peek(instance, name)).find(Boolean);
  } else return instance[asyncDispose] ?? instance[syncDispose];
}

/** Calls the instance's disposer, and gives what there is to await. */
function callDisposer(node: Node, instance: any): any {
  const disposer = disposerOf(node, instance);
  const named = uses.aliases ? disposeField(node) : node.dispose;
  const call = () =>
    awaitable(uses.hooks && disposer === named ? disposer(instance) : disposer.call(instance), instance);
  if (uses.streams) return isFunction(disposer) && close(instance, call, named ? undefined : asyncDispose);
  else
    return (
      isFunction(disposer) &&
      awaitable(uses.hooks && disposer === named ? disposer(instance) : disposer.call(instance), instance)
    );
}

/** A factory may return what another component built. That stays with its first owner, and is disposed once. */
const firstBuilds = new WeakMap<object, Build>();

/** A pool may lend an object again before its disposer has finished. It is then the borrower's. */
function firstBuild(node: Node, owner: Owner, instance: any): Build | undefined {
  const first = firstBuilds.get(instance);
  if (!first?.released) return first;
  const isNear = first.owner === owner || !first.owner.parent;
  return isNear && first.node !== node && walk([node], usedBy).includes(first.node) ? first : undefined;
}

/** It is not, if the node has another disposer, as `rollback` is beside `release`. */
function isAnothers(node: Node, owner: Owner, instance: any): unknown {
  const first = firstBuild(node, owner, instance);
  const named = uses.aliases ? disposeField(node) : node.dispose;
  return first && (!named || disposerOf(node, instance) === disposerOf(first.node, instance));
}

/** Makes one container, and the functions that declare its components. */
function wire({ overrides = {} }: { overrides?: any }) {
  const all: Node[] = [];
  /** By key, in the order of `keys()`. */
  const nodes = new Map<unknown, Node>();
  const root: Owner = { values: {}, builds: [] };
  /** What has been asked for, needs no scope, and has its singletons built. A new map forgets all that. */
  let hot = new Map<unknown, Node>();
  /** A component that had to wait is made by the same function as ever. The parts that it calls hand out these. */
  let awaited: unknown[] | undefined;
  /** The class that extends the injected constructor which is being called. */
  let subclass: any;
  let slots = 0;
  /** Scoped components are numbered apart, so that a scope's array is short. */
  let scopedSlots = 0;
  let starting: Promise<void> | undefined;
  let rollback: Operation | undefined;

  function isOverridden(key: any): boolean {
    return hasOwn(overrides, key) && overrides[key] !== undefined;
  }

  function define(kind: string, key: any, wiring: Wiring, make: Node["make"]): any {
    if (uses.required) {
      const [whole, count = 0] = [make, wiring.required];
      const tooFew = () => fail("NOT_FOUND", key, "is given too few arguments");
      if (count) make = (scope, ...args) => (args.length < count ? tooFew() : whole(scope, ...args));
    }
    if (uses.decorators) {
      if (wiring.decorates && isOverridden(key))
        fail("INVALID", key, "is a decorator. Override what it decorates");
      // A decorator lives as long as what it wraps, and an override is one instance.
      if (!wiring.decorated && wiring.decorates?.some(isOverridden)) kind = "singleton";
    }
    if (isOverridden(key) && (!uses.decorators || !wiring.decorated)) {
      kind = "value";
      make = () => overrides[key];
      // It still answers to its class.
      if (uses.standsFor || uses.imports)
        wiring = { class: wiring.class, standsFor: wiring.standsFor, load: wiring.load };
      else wiring = { class: wiring.class };
    }
    let give = make;
    let instance: unknown;
    let seen: object;
    if (uses.finishing) {
      if (kind === "transient" && (wiring.factory || wiring.init || wiring.dispose || wiring.requires)) {
        give = (scope, ...args) =>
          uses.waits ? now(build(node, scope, args), node) : build(node, scope, args);
      }
    }
    if (uses.replays) {
      const plain = give;
      // The function of a transient class calls `prebuilt` itself. With no wrapper between them, engines inline such calls.
      if (kind !== "transient" || !wiring.class || plain !== make || (uses.decorators && wiring.decorated)) {
        give = (scope, ...args) => (awaited?.length ? awaited.shift() : plain(scope, ...args));
      }
    }
    if (uses.scoped) {
      if (kind === "scoped") {
        give = (scope) => {
          if (uses.replays) {
            if (awaited?.length) return awaited.shift();
          }
          const shared = scope.builds[node.slot];
          return shared?.done
            ? shared.value
            : uses.waits
              ? now(share(node, scope), node)
              : share(node, scope);
        };
      }
    }
    if (kind === "singleton") {
      const refresh = () => {
        instance = uses.waits ? now(share(node, root), node) : share(node, root);
        seen = hot;
        return instance;
      };
      give = () => (uses.replays && awaited?.length ? awaited.shift() : seen === hot ? instance : refresh());
    }
    const node: Node = Object.assign(give, { needs: [] }, wiring, {
      kind,
      key,
      make,
      slot: uses.scoped && kind === "scoped" ? scopedSlots++ : slots++,
    });
    if (uses.disposes || uses.decorators) {
      // What is defined for a request, once the container is open, holds no instance.
      if (!nodes.size) all.push(node);
    }
    return node;
  }

  /** The instance that was built ahead for the component that is being made, if that had to wait. */
  function prebuilt(): undefined {
    return awaited?.shift() as undefined;
  }

  function singleton<K extends Key, E extends Built = Library[K]>(
    key: K,
    wiring: Wiring<E["instance"]>,
    make: Make<E>,
  ): Part<E> {
    return define("singleton", key, wiring, make as any);
  }

  function scoped<K extends Key, E extends Built = Library[K]>(
    key: K,
    wiring: Wiring<E["instance"]>,
    make: Make<E>,
  ): Part<E> {
    return define("scoped", key, wiring, make as any);
  }

  function transient<K extends Key, E extends Built = Library[K]>(
    key: K,
    wiring: Wiring<E["instance"]>,
    make: Make<E>,
  ): Part<E> {
    return define("transient", key, wiring, make as any);
  }

  function value<K extends Key, E extends Built = Library[K]>(
    key: K,
    wiring: Wiring,
    make: () => E["instance"],
  ): Part<E> {
    return define("value", key, wiring, make);
  }

  /** A component that was defined in code, and so has to be among the overrides. */
  function supplied<K extends Key, E extends Built = Library[K]>(key: K, wiring: Wiring): Part<E> {
    if (!isOverridden(key)) fail("NOT_FOUND", key, "is missing from the overrides of open()");
    return define("value", key, wiring, ignore);
  }

  function scopeValue(name: any, optional?: boolean): (scope: Owner) => any {
    const read = ({ values }: Owner) => (hasOwn(values, name) ? values[name] : undefined);
    return define("scopeValue", name, { optional } as Wiring, read);
  }

  /** An optional reference to something scoped gives nothing where there is no scope. `keys` lead to it. */
  function optional<T>(part: (scope: Owner) => T, ...keys: string[]): (scope: Owner) => T | undefined {
    if (keys.some(isOverridden)) return part;
    return define("optional", "", { needs: [part] }, (scope) => (scope === root ? undefined : part(scope)));
  }

  /** References that are no component, as one part. An override of `key` stands for them. */
  function group<T>(key: string, wiring: Wiring, make: (scope: Owner) => T): (scope: Owner) => T {
    return define("transient", key, wiring, make);
  }

  /** A lazy reference asks in the running scope, or else in the one that built its holder. */
  function lazy<T>(find: () => unknown): (scope: Owner) => () => T {
    let node: unknown;
    const target = () => (node ??= find()) as Node;
    return Object.assign((scope: Owner) => () => request(target(), running() ?? scope, []), { target });
  }

  /** The component's constructor, with its dependencies bound. A value gives itself. */
  function constructorOf<E extends { injected: unknown }>(
    target: () => unknown,
    original?: () => any,
  ): (scope: Owner) => E["injected"] {
    const bind = (node: Node, scope: Owner): unknown => {
      function Injected(...args: unknown[]): unknown {
        verify(node, scope, true);
        if (uses.extensible) subclass = new.target !== Injected && node.kind === "transient" && new.target;
        return node(scope, ...args);
      }
      if (!original) return Injected;
      // Sharing the prototype makes `instanceof` and `extends` work, and the class is the source of statics.
      const { name, prototype } = original();
      if (prototype) Injected.prototype = prototype;
      return Object.setPrototypeOf(Object.defineProperty(Injected, "name", { value: name }), original());
    };
    let unbound: unknown;

    const make = (scope: Owner): unknown => {
      const node = target() as Node;
      if (node.kind === "value") return node.make(scope);
      return scope !== root && usesScope(node) ? bind(node, scope) : (unbound ??= bind(node, root));
    };
    return define("constructor", "", { target } as Wiring, make);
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
    const rest = awaited;
    if (uses.replays) awaited = undefined;
    const found = (owner as any)?.[name];
    if (uses.replays) awaited = rest;
    return owner == null || found !== undefined || name in Object(owner)
      ? found
      : fail("NOT_FOUND", name, "is no field");
  }

  /** For a caller who can wait: the node's instance, or a build of it. */
  function instanceOf(node: Node, scope: Owner, args: unknown[], waits: Waits): any {
    if (node.kind === "transient") return build(node, scope, args, waits);
    if (node.kind === "singleton" || node.kind === "scoped") return share(node, scope, waits);
    if (uses.optional) {
      if (node.kind === "optional" && scope !== root) return instanceOf(node.needs[0], scope, args, waits);
    }
    // An injected constructor is synchronous, so it is not handed out until the singletons behind it are done.
    if (uses.constructors && uses.waits)
      return when(waits.get(node.target?.()) ?? [], () => node.make(scope));
    else return node.make(scope);
  }

  /** Disposes an instance that nobody gets, because of `cause`: its `init` failed, or it came too late. */
  function discard(node: Node, scope: Owner, instance: unknown, cause: unknown): Build | undefined {
    try {
      const result = (!uses.passingOn || !isAnothers(node, scope, instance)) && callDisposer(node, instance);
      const closing = result && task(node, result);
      if (closing) closing.promise = closing.promise.catch((error: unknown) => note(cause, error));
      return closing && track(scope, closing);
    } catch (error) {
      return void note(cause, error);
    }
  }

  /** Gives the instance, or a build of it if its `init` has not finished. */
  function initialise(node: Node, scope: Owner, instance: any): unknown {
    const method = (name: any) =>
      isFunction(instance?.[name]) ? instance[name] : fail("INVALID", node.key, `has no ${name}()`);
    // A misspelt name is better found now than at shutdown.
    if (uses.hooks ? typeof node.dispose === "string" : node.dispose) method(node.dispose);
    if (uses.init) {
      const { init } = node;
      const drop = (cause: unknown) => discard(node, scope, instance, cause);
      try {
        const result =
          init && (uses.hooks && isFunction(init) ? init(instance) : method(init).call(instance));
        if (awaitable(result, instance)) {
          const opening = task(node, result, drop);
          const promise = opening.promise.catch(async (error) => {
            const closing = !opening.value && drop(error);
            if (closing) {
              opening.needs = [closing];
              await closing.promise;
            }
            throw error;
          });
          return after([opening], promise, () => instance);
        }
      } catch (error) {
        drop(error);
        throw error;
      }
    }
    return instance;
  }

  /** Calls the node's function and its `init`. Gives the instance, or a build of it. */
  function construct(node: Node, scope: Owner, args: unknown[]): any {
    const made = node.make(scope, ...args);
    if (uses.factories) {
      // Only a real promise is awaited: a query builder has a `then`, and may be the instance.
      if (node.factory && peek(made, Symbol.toStringTag) === "Promise") {
        const making = task(
          node,
          made,
          (cause, late) => late !== undefined && discard(node, scope, late, cause),
        );
        return after([making], making.promise, (instance) => initialise(node, scope, instance));
      }
    }
    return uses.initialising && (node.init || node.dispose) ? initialise(node, scope, made) : made;
  }

  /** The same, once all that the node needs and requires has been built, and with `waits` has been waited for. */
  function constructAfterNeeds(
    node: Node,
    scope: Owner,
    args: unknown[],
    waits?: Waits,
    shared?: Build,
  ): any {
    // A function that begins with `prebuilt()` must not take its first dependency for its own instance.
    const results: unknown[] = node.ahead ? [undefined] : [];
    const begin = (need: any): unknown => {
      if (uses.nested) {
        if (Array.isArray(need)) return when(need.map(begin), ignore);
      }
      // An alias passes the caller's arguments on.
      const passed: unknown[] = uses.aliases && node.alias ? args : [];
      const result =
        uses.requires && !waits ? need(scope, ...passed) : instanceOf(need, scope, passed, waits!);
      results.push(result);
      return result;
    };
    const begun = node.needs.map(begin);
    if (uses.requires) {
      const count = results.length;
      begun.push(...(node.requires ?? []).map(begin));
      results.length = count;
    }
    return when(begun, () => {
      if (shared) shared.running = true;
      try {
        awaited = results.map(valueOf);
        return construct(node, scope, args);
      } finally {
        awaited = undefined;
        if (shared) shared.running = false;
      }
    });
  }

  /** Whether something that the node needs may still have to be waited for. */
  function mayWait(node: Node, scope: Owner): unknown {
    return (
      node.waits &&
      (node.ready !== hot || (uses.unsharedWaits && waitsEachTime(node)) || (uses.holds && isBuilding(scope)))
    );
  }

  /** Builds a new instance. With `waits` it may wait for its dependencies, and with `shared` it is its owner's one. */
  function build(node: Node, scope: Owner, args: unknown[], waits?: Waits, shared?: Build): any {
    // Where nothing can keep it waiting, its function builds its dependencies as it goes, which is quicker.
    const made =
      (uses.waits && waits && mayWait(node, scope)) || (uses.requires && node.requires)
        ? constructAfterNeeds(node, scope, args, waits, shared)
        : construct(node, scope, args);
    if (uses.waits) {
      if (isBuild(made))
        return track(
          scope,
          when([made], () => (shared ? keep(shared, made.value) : made.value)),
        );
    }
    return shared ? keep(shared, made) : made;
  }

  /** Stores a finished instance in its shared build, and gives it to its owner to dispose. */
  function keep(shared: Build, instance: any): unknown {
    const node = shared.node;
    const owner = shared.owner;
    shared.value = instance;
    if (uses.waits || uses.scoped) shared.done = true;
    if (uses.passingOn) {
      const isOwn = isFunction(disposerOf(node, instance)) && !isAnothers(node, owner, instance);
      shared.released = node.dispose === false && node.kind !== "value" && !!(node.factory || node.class);
      const isFirst =
        (isOwn || shared.released) && Object(instance) === instance && !firstBuild(node, owner, instance);
      if (isFirst) firstBuilds.set(instance, shared);
      if (isOwn) ((uses.holds ? hold(owner) : owner).owned ??= new Set()).add(shared);
    } else if (isFunction(disposerOf(node, instance))) {
      if (uses.disposes) ((uses.holds ? hold(owner) : owner).owned ??= new Set()).add(shared);
      else fail("INVALID", node.key, "has a disposer. Compile again");
    }
    return instance;
  }

  /** The outermost scope, from `scope` up, in which the node's instance would be the same. */
  function holderOf(node: Node, scope: Owner): Owner {
    if (scope.parent === root) return scope;
    node.sees ??= walk([node], upToSingletons(uses.lazy ? usedBy : needsOf)).map((one) => one.key);
    return node.sees.some((name) => hasOwn(scope.given!, name)) ? scope : holderOf(node, scope.parent!);
  }

  /** Builds the instance that `shared` is to hold, or begins to. */
  function fill(shared: Build, waits?: Waits): void {
    const { node, owner } = shared;
    if (uses.waits) {
      const result = build(node, owner, [], waits ?? NO_WAITS, shared);
      if (!shared.done) {
        const { slot } = node;
        shared.needs = [result];
        (shared.promise = result.promise).catch(() => (owner.builds[slot] = undefined));
      }
    } else if (uses.replays || uses.initialising) build(node, owner, [], undefined, shared);
    else keep(shared, node.make(owner));
  }

  /** The one instance of a singleton or a scoped component, or its build. It goes on even if the caller cannot wait. */
  function share(node: Node, scope: Owner, waits?: Waits): any {
    const owner =
      uses.scoped && node.kind === "scoped"
        ? uses.scopeValues
          ? holderOf(node, scope)
          : outermost(scope)
        : root;
    const { slot } = node;
    let shared = owner.builds[slot];
    if (!shared) {
      if (uses.decorators && uses.scopes) {
        const isCaptive = owner === root && node.decorates && walk([node], needsOf).some(isScoped);
        if (isCaptive) fail("CAPTIVE", node.key, "wraps an override, and so cannot need a scope");
      }
      if (uses.waits) {
        shared = owner.builds[slot] = new Build();
        shared.node = node;
        shared.owner = owner;
        shared.running = true;
      } else if (uses.scoped)
        shared = owner.builds[slot] = { node, owner, running: true, done: false, value: undefined } as Build;
      else shared = owner.builds[slot] = { node, owner, running: true } as Build;
      try {
        // It must not see, or keep alive, a scope inside its owner in which it happens to be first asked for.
        if ((!uses.scoped || owner === root) && storage?.getStore())
          storage.run(undefined, () => fill(shared!, waits));
        else if (uses.scoped && owner !== scope) runAs(owner, owner, () => fill(shared!, waits));
        else fill(shared, waits);
      } catch (error) {
        owner.builds[slot] = undefined;
        throw error;
      }
      shared.running = false;
    }
    if (shared.running) fail("CYCLE", node.key, "needs itself");
    return uses.waits && !shared.done ? shared : shared.value;
  }

  /** Calls `action` with `scope` as the running one, if that is now `outer` or a scope inside it. */
  function runAs(scope: Owner, outer: Owner, action: () => unknown): any {
    let inner = running();
    while (inner && inner !== outer) inner = inner.parent;
    return inner?.parent ? follow(() => scope.face, action) : action();
  }

  function isBuilding(owner: Owner): unknown {
    return owner !== root && (owner.work?.size || (owner.parent !== root && isBuilding(owner.parent!)));
  }

  function isClosed(owner: Owner): unknown {
    return owner.closed || (owner.parent && isClosed(owner.parent));
  }

  /** Makes the container hold on to a scope that has work left. Code that `run` began may outlive its scope. */
  function hold(owner: Owner): Owner {
    if (!owner.parent || isClosed(owner)) return root;
    (hold(owner.parent).scopes ??= new Set()).add(owner);
    return owner;
  }

  function letGo(owner: Owner): void {
    const isBusy = owner.work?.size || owner.owned?.size || owner.scopes?.size || owner.disposal;
    if ((owner.closed || !isBusy) && owner.parent?.scopes?.delete(owner)) letGo(owner.parent);
  }

  /** Makes disposal wait for work that is under way. */
  function track(scope: Owner, work: Build): Build {
    const owner = uses.holds ? hold(scope) : root;
    const done = (): void => {
      owner.work!.delete(work);
      if (uses.holds) letGo(owner);
    };
    (owner.work ??= new Set()).add(work);
    work.promise.then(done, done);
    return work;
  }

  /** What a request in this scope follows from the node. */
  function needsIn(scope: Owner): (node: Node) => Node[] {
    return (node) => (node.kind === "optional" && scope === root ? [] : needsOf(node));
  }

  /**
   * Builds every singleton that the nodes reach, dependencies first. A caller who can wait gives `waits`: all builds are
   * then begun at once, and the map is filled with those that each node has to wait for.
   */
  function prepare(roots: Node[], scope: Owner, waits?: Waits): void {
    const isRunning = (node: Node) => node.kind === "singleton" && root.builds[node.slot]?.running;
    const next = (node: Node) =>
      (uses.cycles && isRunning(node) ? [] : uses.optional ? needsIn(scope)(node) : needsOf(node)).filter(
        (need) => need.ready !== hot,
      );
    // The request may come from a singleton's own constructor. What leads back to that singleton is left for later.
    const putOff = new Set<Node>();
    if (uses.constructorCycles) {
      for (const members of walkCycles(roots, next)) {
        const below = members.flatMap(next);
        if (isRunning(members[0]!) || below.some((one) => putOff.has(one))) {
          for (const member of members) putOff.add(member);
          continue;
        }
        // The members of a cycle share one list, which grows as each begins. So each waits only for those before it.
        const due = below.flatMap((one) => waits?.get(one) ?? []);
        for (const member of members) waits?.set(member, due);
        for (const member of members.reverse().sort((a, b) => heightOf(a) - heightOf(b))) {
          const result = member.kind === "singleton" && share(member, root, waits);
          if (isBuild(result)) due.push(waits ? result : now(result, member));
        }
        if (due[0]) due.push(when(due.splice(0), ignore));
        else
          for (const member of members)
            if (!uses.optional || scope !== root || !usesScope(member)) member.ready = hot;
      }
    } else {
      for (const node of walk(roots, next)) {
        if (uses.cycles) {
          if (isRunning(node) || next(node).some((one) => putOff.has(one))) {
            putOff.add(node);
            continue;
          }
        }
        if (uses.waits) {
          const due = next(node).flatMap((one) => waits?.get(one) ?? []);
          const result = node.kind === "singleton" && share(node, root, waits);
          if (isBuild(result)) due.push(waits ? result : now(result, node));
          if (due[0]) waits!.set(node, [when(due, ignore)]);
          else if (!uses.optional || scope !== root || !usesScope(node)) node.ready = hot;
        } else {
          if (node.kind === "singleton") share(node, root);
          if (!uses.optional || scope !== root || !usesScope(node)) node.ready = hot;
        }
      }
    }
  }

  /** Begins to import the modules of these components, and gives the imports that are still on their way. */
  function load(wanted: Node[]): unknown[] {
    return wanted.flatMap((node) => {
      if (!node.load) return [];
      node.loading ??= node.load().then(
        (target) => {
          node.class &&= target;
          node.load = undefined;
        },
        (cause) => {
          node.loading = undefined;
          throw Object.assign(wiringError("LOAD_FAILED", node.key, `could not be imported: ${cause}`), {
            cause,
          });
        },
      );
      node.loading.catch(ignore);
      return node.loading;
    });
  }

  /** The same for all that they reach. An override needs no module. */
  function loadReached(roots: Node[], next: (node: Node) => Node[]): unknown[] {
    return load(walk(roots, next).filter((node) => !isOverridden(node.key)));
  }

  /** Refuses a request that cannot succeed, before anything is built for it. */
  function verify(node: Node, scope: Owner, isSynchronous?: boolean): void {
    // A lazy reference or an injected constructor works until disposal has finished.
    if (uses.ordering) {
      if (root.closed) ensureOpen(root);
    }
    if (uses.imports) {
      // What lies behind lazy references is fetched too, but the caller goes ahead without it.
      if (node.ready !== hot && loadReached([node], usedBy)[0] && loadReached([node], needsOf)[0])
        now(new Build(), node);
    }
    if (uses.scopes) {
      node.scoped ??= walk([node], needsOf).filter(isScoped);
      for (const one of uses.optional && scope === root
        ? walk([node], needsIn(root)).filter(isScoped)
        : node.scoped) {
        if (
          uses.scopeValues && one.kind !== "scoped"
            ? !one.optional && !hasOwn(scope.values, one.key)
            : !scope.parent
        ) {
          const hint = storage === synchronousStorage ? ". Here, run() ends at the first await" : "";
          fail("NO_SCOPE", one.key, `needs a scope${hint}`);
        }
        if (isClosed(scope)) ensureOpen(scope);
      }
    }
    if (uses.async) {
      const next = (one: Node) => (one.kind === "transient" ? needsOf(one) : []);
      if (isSynchronous && (node.willWait ??= walk([node], next).some((one) => one.async)))
        now(new Build(), node);
    }
  }

  function request(node: Node, scope: Owner, args: unknown[]): any {
    if (uses.verifies) verify(node, scope, true);
    if (node.ready !== hot) prepare([node], scope);
    return node(scope, ...args);
  }

  /** The components that may hold the class, and are not imported yet. Those that are named like it come first. */
  function unloadedFor(key: any): Node[] {
    const listed = [...nodes.values()];
    if (!isFunction(key) || listed.some((node) => node.class === key || node.standsFor === key)) return [];
    const unloaded = listed.filter((node) => node.class === true);
    const likely = unloaded.filter((node) => `/${node.key}`.endsWith(`/${key.name}`));
    return likely[0] ? likely : unloaded;
  }

  /** By class, what has been looked up. */
  const byClass = new Map<unknown, Node | undefined>();

  /** A class means the component that holds it, or else the one whose class extends it. */
  function lookUp(key: any): Node | undefined {
    if (!isFunction(key)) return nodes.get(key);
    if (uses.scopes || uses.lazy || uses.imports) {
      if (byClass.has(key)) return byClass.get(key);
    }
    if (uses.imports) {
      if (load(unloadedFor(key))[0]) fail("ASYNC", key, "needs createAsync() or start()");
    }
    const only = (test: (node: Node) => unknown) => {
      const [one, another] = [...nodes.values()].filter(test) as (Node | undefined)[];
      return another ? fail("AMBIGUOUS", key, "means several components") : one;
    };
    const found =
      (uses.standsFor && only((node) => node.standsFor === key)) ||
      only((node) => node.class === key) ||
      only((node) => (!uses.decorators || !node.decorates) && node.class?.prototype instanceof key);
    // Without scopes, `hot` remembers every class that has been asked for.
    if (uses.scopes || uses.lazy || uses.imports) byClass.set(key, found);
    return found;
  }

  function nodeFor(key: any, scope: Owner): Node {
    ensureOpen(root);
    const node = lookUp(key);
    if (node) return node;
    const isValue = hasOwn(scope.values, key) || (uses.scopeValues && scopeValueNames.includes(key));
    if (!isValue)
      fail("NOT_FOUND", key, uses.partial ? "is no component, or --from left it out" : "is no component");
    if (uses.scopeValues) return scopeValue(key) as Node;
    else {
      if (uses.scoped) {
        if (isClosed(scope)) ensureOpen(scope);
      }
      return define("value", key, {}, () => scope.values[key]);
    }
  }

  function running(): Owner | undefined {
    return Face.ownerOf(storage?.getStore()?.get(root)?.());
  }

  /** Calls `action` with whichever scope `current` gives as the running one. The integrations call this too. */
  function follow(current: () => Scope, action: () => unknown): unknown {
    storage ??= makeStorage(globalThis);
    return storage.run(new Map(storage.getStore()).set(root, current), action);
  }

  function settle({ work }: Owner, operation: Operation): Promise<unknown> {
    return within(operation, work!, Promise.allSettled([...work!].map((one) => one.promise)));
  }

  /** Dependencies first. Within a cycle, in the order given. */
  function inOrder(builds: Build[], owner: Owner): Build[] {
    const edges = uses.lazy ? usedBy : needsOf;
    const next = uses.scoped && owner !== root ? upToSingletons(edges) : edges;
    const built = builds.map((one) => one.node);
    if (uses.cycles)
      return walkCycles(built, next).flatMap((members) => builds.filter((one) => members.includes(one.node)));
    else return walk(built, next).flatMap((node) => builds.filter((one) => one.node === node));
  }

  /**
   * Disposes, dependents first, all that `isDue` picks. `finish` is called in the very tick that finds nothing left: by
   * the time a caller's `await` ends, there may be more.
   */
  async function release(owner: Owner, operation: Operation, finish: () => void, isDue = (_: Node) => true) {
    let due: Build[] = [];
    let known: number | undefined;
    for (;;) {
      if (uses.waits) {
        while (owner.work?.size) await settle(owner, operation);
      }
      // A disposer may have built something more, through a lazy reference.
      if (owner.owned?.size !== known) {
        due = [...owner.owned!].filter((one) => isDue(one.node));
        if (uses.ordering) due = inOrder(due, owner);
      }
      const next = due.pop();
      if (!next) return finish();
      owner.owned!.delete(next);
      known = owner.owned!.size;
      if (uses.passingOn) next.released = true;
      try {
        const result = callDisposer(next.node, next.value);
        if (uses.limits) {
          const closing = result && task(next.node, result);
          await (closing && within(operation, [closing], closing.promise));
        } else await result;
      } catch (error) {
        if (!uses.limits || !operation.errors.includes(error)) operation.errors.push(error);
      }
      if (uses.passingOn) {
        if (firstBuilds.get(next.value) === next) firstBuilds.delete(next.value);
      }
    }
  }

  async function shutDown(owner: Owner, operation: Operation): Promise<void> {
    // So that a disposer that calls `dispose()` finds this call to join.
    await undefined;
    if (owner === root && rollback) await (uses.limits ? limit(rollback, operation) : rollback).promise;
    const finish = () => (owner.closed = !uses.holds || !owner.scopes?.size);
    if (uses.holds) {
      while (!owner.closed) {
        const disposeInner = (scope: Owner) =>
          dispose(scope, operation, true).catch((error) => {
            operation.errors.push(...error.errors);
            if (uses.limits) operation.code ??= error.code;
          });
        await Promise.all([...(owner.scopes ?? [])].map(disposeInner));
        await release(owner, operation, finish);
      }
      letGo(owner);
    } else await release(owner, operation, finish);
    if (operation.errors.length) {
      const failure = new AggregateError(operation.errors, `Disposal failed: ${operation.errors}`);
      throw uses.limits ? Object.assign(failure, { code: operation.code }) : failure;
    }
  }

  /** A second call keeps the first one's time limit, unless it comes from a scope further out and there is none. */
  function dispose(owner: Owner, options?: Limit, isFromOutside?: boolean): Promise<void> {
    if (!owner.disposal) {
      const operation: Operation = (owner.disposal = { errors: [] });
      if (uses.limits) limit(operation, options);
      if (owner === root) hot = new Map();
      else owner.closed = !uses.holds || !(owner.owned || owner.work || owner.scopes);

      // Nested scopes are disposed together, and each disposer's lazy references must lead to its own.
      operation.promise = owner.closed
        ? Promise.resolve()
        : uses.scoped
          ? runAs(owner, outermost(owner), () => shutDown(owner, operation))
          : shutDown(owner, operation);
    } else if (uses.limits && uses.holds) {
      if (isFromOutside) {
        limit(owner.disposal, options);
        for (const scope of owner.scopes ?? []) dispose(scope, options, true).catch(ignore);
      }
    }
    return owner.disposal.promise!;
  }

  /** All that disposal does where no component has a disposer. */
  async function markClosed(owner: Owner): Promise<void> {
    if (owner === root) hot = new Map();
    owner.disposal = {} as Operation;
    if (uses.ordering) {
      // As if there were disposers, the container's lazy references last until the caller has given way.
      if (owner === root) await undefined;
    }
    if (uses.verifies) owner.closed = true;
  }

  /** Disposes the singletons that a failed start built, after the scoped instances that hold them. */
  async function rollBack(before: Owner["builds"], operation: Operation): Promise<void> {
    const isNew = (node: Node) =>
      (!uses.scoped || node.kind !== "scoped") &&
      !!root.builds[node.slot] &&
      root.builds[node.slot] !== before[node.slot];
    const isStale = (node: Node) => walk([node], upToSingletons(needsOf)).some(isNew);
    if (uses.holds) {
      if (uses.waits) {
        while (root.work?.size) await settle(root, operation);
      }
      for (const scope of walk([...(root.scopes ?? [])].reverse(), (one) =>
        [...(one.scopes ?? [])].reverse(),
      )) {
        await (scope.disposal
          ? dispose(scope, operation, true).catch(ignore)
          : release(scope, operation, ignore, isStale));
      }
    }
    const forget = () => {
      for (const node of all.filter(uses.holds ? isStale : isNew))
        node.slot = uses.scoped && node.kind === "scoped" ? scopedSlots++ : slots++;
      hot = new Map();
    };
    await release(root, operation, forget, isNew);
  }

  function startedSingletons(): Node[] {
    // For a decorated key, it is the component inside that counts.
    const own = (key: unknown) => all.find((node) => node.key === key && !node.decorated)!;
    const isWanted = (node: Node) =>
      node.start !== false &&
      (!uses.decorators || !node.decorates || own(node.decorates.slice(-1)[0]).start !== false);
    return (uses.decorators ? [...nodes.keys()].map(own) : [...nodes.values()]).filter((node) =>
      uses.unstarted ? node.kind === "singleton" && isWanted(node) : node.kind === "singleton",
    );
  }

  async function launch(operation: Operation): Promise<void> {
    const singletons = startedSingletons();
    if (uses.imports) {
      const imports = loadReached(singletons, usedBy);
      const loading = task({ key: "An import" } as Node, Promise.all(imports));
      await within(operation, [loading], loading.promise);
    }
    ensureOpen(root);
    if (uses.waits) {
      const waits: Waits = new Map();
      try {
        prepare(singletons, root, waits);
      } finally {
        // A dependent hears only of the first of its dependencies to fail, so each build is listened to.
        for (const work of root.work ?? []) work.promise.catch((error) => operation.errors.push(error));
      }
      const due = singletons.flatMap((node) => waits.get(node) ?? []);
      await within(operation, due, Promise.all(due.map((one) => one.promise)));
    } else prepare(singletons, root);
  }

  async function startUp(options?: Limit): Promise<void> {
    const before = [...root.builds];
    const operation: Operation = { errors: [] };
    if (uses.limits) limit(operation, options);
    try {
      await launch(operation);
      ensureOpen(root);
    } catch (cause) {
      if (!root.disposal) await ((rollback = operation).promise = rollBack(before, operation));
      for (const error of uses.waits ? new Set(operation.errors) : operation.errors) note(cause, error);
      throw cause;
    } finally {
      starting = undefined;
    }
  }

  /** The same where no component waits or has a disposer. A failure only has to forget what was built. */
  async function startAtOnce(): Promise<void> {
    const before = [...root.builds];
    ensureOpen(root);
    try {
      prepare(startedSingletons(), root);
    } catch (cause) {
      root.builds = before;
      hot = new Map();
      throw cause;
    }
    ensureOpen(root);
  }

  /** A scope is disposed once a scope around it is. */
  function ensureOpen(owner: Owner): void {
    if (owner.disposal) fail("DISPOSED", owner.parent ? "The scope" : "The container", "is disposed");
    if (owner.parent?.parent) ensureOpen(owner.parent);
  }

  /** The scope that a request to this owner is served in. */
  function scopeFor(owner: Owner): Owner {
    ensureOpen(owner);
    return (owner === root && running()) || owner;
  }

  function create(owner: Owner, key: unknown, ...args: unknown[]): unknown {
    const scope = scopeFor(owner);
    const node = nodeFor(key, scope);
    if (uses.scoped) {
      // What one scope has been served, the next can be refused only for being disposed or for lacking a value.
      const isKnown = node.served === hot && scope.parent === root && !scope.disposal;
      if (isKnown && (!uses.scopeValues || hasValues(node, scope))) return node(scope, ...args);
    }
    const instance = request(node, scope, uses.scoped ? [...args] : args);
    if (uses.scoped) {
      if (scope !== root && (!uses.cycles || node.ready === hot)) node.served = hot;
    }
    if (
      scope === root &&
      (!(uses.scopes || uses.lazy) || !usesScope(node)) &&
      (!uses.cycles || node.ready === hot)
    )
      hot.set(key, node);
    return instance;
  }

  async function createAsync(owner: Owner, key: unknown, args: unknown[]): Promise<unknown> {
    const scope = scopeFor(owner);
    if (uses.imports) {
      for (let due; (due = load(unloadedFor(key)))[0];) await Promise.all(due);
      const wanted = nodeFor(key, scope);
      for (let due; wanted.ready !== hot && (due = loadReached([wanted], usedBy))[0];) await Promise.all(due);
    }
    const node = nodeFor(key, scope);
    const waits: Waits = new Map();
    if (uses.waits) {
      if (uses.verifies) verify(node, scope);
      if (node.ready !== hot) prepare([node], scope, waits);
    }
    const made = uses.waits ? instanceOf(node, scope, args, waits) : request(node, scope, args);
    if (uses.waits) await when([made, ...(waits.get(node) ?? [])], ignore)?.promise;
    const instance = uses.waits ? valueOf(made) : made;
    // Resolving a promise with it would call that `then`, and deliver something else.
    return isFunction(instance?.then) ? fail("INVALID", key, "has a then()") : instance;
  }

  /** The container or a scope, as users hold it. The state is private, so that logging shows no instance. */
  class Face {
    #owner: Owner;
    container = root.face;
    constructor(owner: Owner) {
      this.#owner = owner;
      owner.face = this;
    }
    static ownerOf(face?: Face) {
      return face && face.#owner;
    }
    create(key: unknown, ...args: unknown[]) {
      return create(this.#owner, key, ...args);
    }
    createAsync(key: unknown, ...args: unknown[]) {
      return createAsync(this.#owner, key, args);
    }
    run(action: () => unknown) {
      ensureOpen(this.#owner);
      return follow(() => this as any, action);
    }
    scope(values?: Fields) {
      const parent = this.#owner;
      const given = { ...values };
      ensureOpen(root);
      ensureOpen(parent);
      for (const name in given) {
        if (nodes.has(name)) fail("CONFLICT", name, "is a component");
        if (uses.undeclared) {
          if (undeclaredNames.includes(name))
            fail("INVALID", name, "is not in scopeValues. Add it, and compile again");
        }
      }
      const seen = uses.scopes && parent === root ? given : { ...parent.values, ...given };
      // An array of the right length, and a field that is there from the start, are quicker than any that grow.
      if (uses.scoped)
        return new Face({ parent, given, values: seen, builds: Array(scopedSlots), face: undefined });
      else return new Face({ parent, values: seen } as Owner);
    }
    dispose(options?: Limit) {
      return uses.disposes ? dispose(this.#owner, options) : markClosed(this.#owner);
    }
    [asyncDispose]() {
      return this.dispose();
    }
  }

  /** The container, once its components are declared. They come in the order of `keys()`. */
  function container(listed: any[]): Container {
    for (const node of listed) nodes.set(node.key, node);
    for (const key in overrides)
      if (!nodes.has(key))
        fail("NOT_FOUND", key, uses.partial ? "is no component, or --from left it out" : "is no component");
    return Object.assign(new Face(root) as any, {
      create(key: unknown, ...args: unknown[]) {
        const node = hot.get(key);
        // Passing `args` on only by spreading lets engines do without the array.
        return node && !args.length ? node(root) : create(root, key, ...args);
      },
      has: (key: unknown) => !!lookUp(key),
      keys: () => [...nodes.keys()],
      start: uses.disposes ? (options?: Limit) => (starting ??= startUp(options)) : startAtOnce,
      currentScope: () => running()?.face,
      [Symbol.for("wirefold.follow")]: follow,
    });
  }

  return {
    singleton,
    scoped,
    transient,
    value,
    supplied,
    scopeValue,
    optional,
    group,
    lazy,
    constructorOf,
    extensible,
    field,
    prebuilt,
    container,
  };
}
