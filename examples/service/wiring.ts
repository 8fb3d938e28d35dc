// Written by `wirefold compile`. Do not edit it: run that command again.
// Frozen as container.ts chose them in this run: the aliases "Logger". If they depend on the environment, choose again with overrides.
// Defined in code, so give open() their instances as overrides: "http/RequestHandler".
// Not baked in, so give them to open() as parameters: "dataDir", "port".
/* eslint-disable */
import Account from "./lib/bank/account.js";
import TextLogger from "./lib/log/text-logger.js";
import Pool from "./lib/db/pool.js";
import Schema from "./lib/db/schema.js";
import Transaction from "./lib/db/transaction.js";
import Accounts from "./lib/bank/accounts.js";
import Teller from "./lib/bank/teller.js";
import ListAccounts from "./lib/routes/list-accounts.js";
import OpenAccount from "./lib/routes/open-account.js";
import Transfer from "./lib/routes/transfer.js";
import Server from "./lib/http/server.js";
import JsonLogger from "./lib/log/json-logger.js";

export interface Library {
  "bank/Account": Transient<typeof Account>;
  "bank/Accounts": Shared<typeof Accounts>;
  "bank/Teller": Transient<typeof Teller, 1>;
  "db/Pool": Shared<typeof Pool>;
  "db/Schema": Shared<typeof Schema>;
  "db/Transaction": Shared<typeof Transaction>;
  "http/Server": Shared<typeof Server>;
  "log/JsonLogger": Transient<typeof JsonLogger>;
  "log/TextLogger": Transient<typeof TextLogger>;
  "routes/ListAccounts": Transient<typeof ListAccounts, 1>;
  "routes/OpenAccount": Transient<typeof OpenAccount, 1>;
  "routes/Transfer": Transient<typeof Transfer, 1>;
  Logger: Library["log/TextLogger"];
  "http/RequestHandler": Value<Argument<typeof Server, 1>>;
}

export interface ScopeValues {
  request: any;
  response: any;
}

export interface Options {
  parameters: {
    dataDir: Argument<typeof Pool, 0>;
    port: Argument<typeof Server, 2>;
    [other: string]: unknown;
  };
  overrides: Omit<Overrides, "http/RequestHandler"> & {
    "http/RequestHandler": StandIn<Library["http/RequestHandler"]["instance"]>;
  };
}

/** Each call gives a new container. */
export default function open(options: Options): Container {
  const { singleton, scoped, transient, supplied, lazy, prebuilt, container } = wire(options);

  const dataDir = parameter<Argument<typeof Pool, 0>>(options.parameters, "dataDir");
  const port = parameter<Argument<typeof Server, 2>>(options.parameters, "port");

  const account = transient("bank/Account", { class: Account, required: 2 }, (_, ...args) =>
    new Account(...args),
  );
  const textLogger = transient("log/TextLogger", { class: TextLogger }, () => new TextLogger());
  const logger = transient("Logger", { alias: true, needs: [textLogger] }, (scope, ...args) =>
    textLogger(scope, ...args),
  );
  const pool = singleton("db/Pool", { class: Pool, needs: [logger], init: "open", dispose: "close" }, () =>
    new Pool(dataDir, logger()),
  );
  const schema = singleton("db/Schema", { class: Schema, needs: [pool], waits: true, init: "migrate" }, () =>
    new Schema(pool()),
  );
  const transaction = scoped(
    "db/Transaction",
    { class: Transaction, needs: [pool], waits: true, requires: [schema], init: "begin", dispose: "rollBack" },
    () => new Transaction(pool()),
  );
  const accounts = scoped(
    "bank/Accounts",
    { class: Accounts, needs: [transaction], waits: true, bare: true },
    (scope) => new Accounts(transaction(scope)),
  );
  const teller = transient(
    "bank/Teller",
    { class: Teller, needs: [accounts], waits: true, ahead: true },
    (scope) => prebuilt() ?? new Teller(accounts(scope)),
  );
  const lazyAccounts = lazy<Library["bank/Accounts"]["instance"]>((): unknown => accounts);
  const listAccounts = transient(
    "routes/ListAccounts",
    { class: ListAccounts, lazy: [lazyAccounts], ahead: true },
    (scope) => prebuilt() ?? new ListAccounts(lazyAccounts(scope)),
  );
  const openAccount = transient(
    "routes/OpenAccount",
    { class: OpenAccount, lazy: [lazyAccounts], ahead: true },
    (scope) => prebuilt() ?? new OpenAccount(lazyAccounts(scope)),
  );
  const lazyTeller = lazy<Library["bank/Teller"]["instance"]>((): unknown => teller);
  const transfer = transient(
    "routes/Transfer",
    { class: Transfer, lazy: [lazyTeller], ahead: true },
    (scope) => prebuilt() ?? new Transfer(lazyTeller(scope)),
  );
  const requestHandler = supplied("http/RequestHandler", {});
  const server = singleton(
    "http/Server",
    {
      class: Server,
      needs: [listAccounts, openAccount, transfer, requestHandler, logger],
      waits: true,
      requires: [schema],
      init: "listen",
      dispose: "drain",
    },
    (scope) => new Server([listAccounts(scope), openAccount(scope), transfer(scope)], requestHandler(), port, logger()),
  );
  const jsonLogger = transient("log/JsonLogger", { class: JsonLogger }, () => new JsonLogger());

  return container([
    account, accounts, teller, pool, schema, transaction, server, jsonLogger, textLogger, listAccounts,
    openAccount, transfer, logger, requestHandler,
  ]);
}

const scopeValueNames: unknown[] = ["request", "response"];

// The rest is the same for every library that uses the same features.

declare function setTimeout(action: () => void, delay: number): unknown;
declare function clearTimeout(timer: unknown): void;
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
  ? unknown extends Instance ? ResultOf<Target> : Instance : ResultOf<Target>;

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
  ? Record<Name, () => Promise<void>> : {};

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

type Declare = <K extends Key, E extends Built = Library[K]>(
  key: K,
  wiring: Wiring<E["instance"]>,
  make: Make<E>,
) => Part<E>;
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

/** The name of the method by which a scope gives its state. */
const OWNER = Symbol();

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

function makeStorage(offers: any): any {
  const Storage =
    offers.AsyncLocalStorage ?? offers.process?.getBuiltinModule?.("async_hooks").AsyncLocalStorage;
  return (storage = Storage ? new Storage() : synchronousStorage);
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

/** The result of an `init` or a disposer, if it is one to await. A method that returns its instance is only chaining. */
function awaitable(result: any, instance: unknown): any {
  return result !== instance && isFunction(result?.then) && !result[" "] && result;
}

/** What fails after another failure has no caller of its own to report to. */
function note(cause: any, error: unknown): void {
  if (cause?.stack && error !== cause) Reflect.set(cause, "stack", `${cause.stack}\n    and then ${error}`);
}

function isPlain(value: any): boolean {
  return Object(value) === value && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}

/** A frozen copy of `over`, laid over `under`. Objects merge, and anything else is replaced. */
function merge(under: any, over: any = under): any {
  if (Array.isArray(over)) return Object.freeze(over.map((item) => merge(item)));
  if (!isPlain(over)) return over;
  const [lower, upper] = [isPlain(under) ? under : {}, over].map((one) => ({ __proto__: null, ...one }));
  const names = Reflect.ownKeys({ ...lower, ...upper });
  return Object.freeze(Object.fromEntries(names.map((name) => [name, merge(lower[name], upper[name])])));
}

/** The name of the field that `path` begins with, and the rest of the path. A name may have dots of its own. */
function firstStep(tree: unknown, path: string): [string, string] {
  const [part = ""] = hasOwn(Object(tree), path) ? [path] : path.split(".");
  return [part, path.slice(part.length + 1)];
}

function valueAt(tree: any, path: string): unknown {
  if (!path) return tree;
  const [part, rest] = firstStep(tree, path);
  return Object(tree) === tree && hasOwn(tree, part) ? valueAt(tree[part], rest) : undefined;
}

/** A copy of the tree, with `value` laid over what is at `path`. */
function layAt(tree: any, path: string, value: unknown): unknown {
  if (!path) return merge(tree, value);
  const [part, rest] = firstStep(tree, path);
  const changed = { [part]: layAt(valueAt(tree, part), rest, value) };
  if (Array.isArray(tree)) return Object.assign([...tree], changed);
  if (tree !== undefined && !isPlain(tree))
    fail("INVALID", path, "is set inside a parameter that is no object");
  return { ...tree, ...changed };
}

/** The parameter `name`: what `given` has there, laid over what was baked in. A key of `given` may have dots. */
function parameter<T = any>(given: object | undefined, name: string, baked?: T, optional?: boolean): T {
  // The shorter names go first, so that `db` does not undo `db.url`.
  const related = Object.entries(given ?? {})
    .filter(([path]) => path.split(".")[0] === name.split(".")[0])
    .sort(([a], [b]) => a.length - b.length);
  const tree = related.reduce((under, [path, leaf]) => layAt(under, path, leaf), layAt({}, name, baked));
  const value = valueAt(tree, name);
  if (value === undefined && !optional) fail("NOT_FOUND", name, "is missing from the parameters of open()");
  return merge(value);
}

/** What is built before the node, or has to be there for a constructor that it holds. */
function needsOf(node: Node): Node[] {
  return [node.needs, node.requires ?? []].flat(Infinity as 1);
}

/** All that an instance of the node may come to use. */
function usedBy(node: Node): Node[] {
  return [...needsOf(node), ...(node.lazy ?? []).map((one) => one.target())];
}

/** All that the items reach, dependencies first. */
function walk<T>(items: Iterable<T>, next: (item: T) => T[], seen = new Set<T>(), found: T[] = []): T[] {
  for (const item of items) {
    if (!seen.has(item)) {
      seen.add(item);
      walk(next(item), next, seen, found).push(item);
    }
  }
  return found;
}

/** The same edges, but none from a singleton. */
function upToSingletons(next: (node: Node) => Node[]): (node: Node) => Node[] {
  return (node) => (node.kind === "singleton" ? [] : next(node));
}

function isScoped(node: Node): boolean {
  return node.kind === "scoped" || node.kind === "scopeValue";
}

/** The bits of the values that the node cannot do without. No scope has the last, so such a request is always checked. */
function bitsWantedBy({ scoped }: Node): number {
  const values = scoped!.filter((one) => one.kind !== "scoped" && !one.optional);
  return values.reduce((bits, { key }) => bits | (1 << Math.min(scopeValueNames.indexOf(key), 30)), 0);
}

/** Whether its instance depends on the scope that it is built in. */
function usesScope(node: Node): boolean {
  return (node.isBound ??= walk([node], upToSingletons(needsOf)).some(
    (one) => isScoped(one) || (one.lazy && one.kind !== "singleton"),
  ));
}

/** Whether a dependency may have to be waited for even when all singletons are built. */
function waitsEachTime(node: Node): boolean {
  return (node.waitsEachTime ??= walk(needsOf(node), upToSingletons(needsOf)).some(
    (one) => one.kind !== "singleton" && (one.init || one.factory),
  ));
}

const NO_WAITS: Waits = new Map();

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
  let overdue: Error | undefined;
  const giveUp = () => {
    for (const build of walk(builds, (one) => one.needs)) {
      if (build.abandon) {
        operation.errors.push((overdue = build.abandon()));
        operation.code = "TIMEOUT";
      }
    }
  };
  // `setTimeout` would take anything longer for 1 ms.
  (operation.arm = () => (timer = operation.timeout! < 2 ** 31 && setTimeout(giveUp, operation.timeout!)))();
  try {
    await promise;
  } catch (error) {
    // A build whose `init` failed gives that error, even if it is the instance's disposer that ran out of time.
    throw overdue ?? error;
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

const asyncDispose: any = (Symbol as any).asyncDispose ?? Symbol.for("Symbol.asyncDispose");
const syncDispose: any = (Symbol as any).dispose ?? Symbol.for("Symbol.dispose");

/** The `dispose` of the class or factory whose instance the node holds. An alias holds only what a transient made. */
function disposeField(node: Node): Wiring["dispose"] {
  return node.alias
    ? node.needs.flat()[0].kind === "transient" && disposeField(node.needs.flat()[0])
    : node.dispose;
}

function disposerOf(node: Node, instance: any): any {
  const named = disposeField(node);
  if (named !== undefined) return named && instance?.[named as string];
  return instance[asyncDispose] ?? instance[syncDispose];
}

/** Calls the instance's disposer, and gives what there is to await. */
function callDisposer(node: Node, instance: any): any {
  const disposer = disposerOf(node, instance);
  return isFunction(disposer) && awaitable(disposer.call(instance), instance);
}

/** Makes one container, and the functions that declare its components. */
function wire({ overrides = {} }: { overrides?: any }) {
  /** By key, in the order of `keys()`. */
  const nodes = new Map<unknown, Node>();
  const root: Owner = { values: {}, builds: [] };
  /** What has been asked for, needs no scope, and has its singletons built. */
  const hot = new Map<unknown, (scope: Owner) => unknown>();
  /** What has been asked for in a scope, and has its singletons built. */
  const served = new Map<unknown, Node>();

  /** After a disposal or a failed start, nothing that was found out about the singletons counts. */
  function forget(): void {
    hot.clear();
    served.clear();
    for (const node of nodes.values()) node.instance = node.ready = undefined;
  }

  function isOverridden(key: any): boolean {
    return hasOwn(overrides, key) && overrides[key] !== undefined;
  }

  function running(): Owner | undefined {
    return storage?.getStore()?.get(root)?.()?.[OWNER]();
  }

  /** Calls `action` with whichever scope `current` gives as the running one. The integrations call this too. */
  function follow(current: () => Scope, action: () => unknown): unknown {
    return (storage ?? makeStorage(globalThis)).run(new Map(storage.getStore()).set(root, current), action);
  }

  /** Calls `action` with `scope` as the running one, if that is now `outer` or a scope inside it. */
  function runAs(scope: Owner, outer: Owner, action: () => unknown): any {
    let inner = running();
    while (inner && inner !== outer) inner = inner.parent;
    return inner?.parent ? follow(() => scope.face, action) : action();
  }

  /** The outermost scope around it, or else itself. */
  function outermost(owner: Owner): Owner {
    return owner.parent?.parent ? outermost(owner.parent) : owner;
  }

  /** The outermost scope, from `scope` up, in which the node's instance would be the same. */
  function holderOf(node: Node, scope: Owner): Owner {
    if (scope.parent === root) return scope;
    node.sees ??= walk([node], upToSingletons(usedBy)).map((one) => one.key);
    return node.sees.some((name) => hasOwn(scope.given!, name)) ? scope : holderOf(node, scope.parent!);
  }

  function isBuilding(owner: Owner): unknown {
    return owner !== root && (owner.work?.size || isBuilding(owner.parent!));
  }

  function isClosed(owner: Owner): unknown {
    return owner.closed || (owner.parent && isClosed(owner.parent));
  }

  /** A scope is disposed once a scope around it is. */
  function ensureOpen(owner: Owner): void {
    if (owner.disposal) fail("DISPOSED", owner.parent ? "The scope" : "The container", "is disposed");
    if (owner.parent?.parent) ensureOpen(owner.parent);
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
    const owner = hold(scope);
    const done = (): void => {
      owner.work!.delete(work);
      letGo(owner);
    };
    (owner.work ??= new Set()).add(work);
    work.promise.then(done, done);
    return work;
  }

  /** Disposes an instance that nobody gets, because of `cause`: its `init` failed, or it came too late. */
  function discard(node: Node, scope: Owner, instance: unknown, cause: unknown): Build | undefined {
    try {
      const result = callDisposer(node, instance);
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
    if (node.dispose) method(node.dispose);
    const drop = (cause: unknown) => discard(node, scope, instance, cause);
    try {
      const result = node.init && method(node.init).call(instance);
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
    return instance;
  }

  /** Calls the node's function and its `init`. Gives the instance, or a build of it. */
  function construct(node: Node, scope: Owner, args: unknown[]): any {
    const made = node.make(scope, ...args);
    return (node.init || node.dispose) ? initialise(node, scope, made) : made;
  }

  /** Stores a finished instance in its shared build, and gives it to its owner to dispose. */
  function keep(shared: Build, instance: any): unknown {
    const node = shared.node;
    shared.value = instance;
    shared.done = true;
    node.isBare = node.bare && !waitsEachTime(node);
    if (isFunction(disposerOf(node, instance))) {
      (hold(shared.owner).owned ??= new Set()).add(shared);
    }
    return instance;
  }

  /** A component that had to wait is made by the same function as ever. The parts that it calls hand out these. */
  let awaited: unknown[] | undefined;

  /** The instance that was built ahead for the component that is being made, if that had to wait. */
  function prebuilt(): undefined {
    return awaited?.shift() as undefined;
  }

  /** For a caller who can wait: the node's instance, or a build of it. */
  function instanceOf(node: Node, scope: Owner, args: unknown[], waits: Waits): any {
    if (node.kind === "transient") return build(node, scope, args, waits);
    if (node.kind === "singleton" || node.kind === "scoped") return share(node, scope, waits);
    // An injected constructor is synchronous, so it is not handed out until the singletons behind it are done.
    return node.make(scope);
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
      if (Array.isArray(need)) return when(need.map(begin), ignore);
      // An alias passes the caller's arguments on.
      const passed: unknown[] = node.alias ? args : [];
      const result = !waits ? need(scope, ...passed) : instanceOf(need, scope, passed, waits!);
      results.push(result);
      return result;
    };
    const begun = node.needs.map(begin);
    const count = results.length;
    begun.push(...(node.requires ?? []).map(begin));
    results.length = count;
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
    return node.waits && (!node.ready || waitsEachTime(node) || isBuilding(scope));
  }

  /** Builds a new instance. With `waits` it may wait for its dependencies, and with `shared` it is its owner's one. */
  function build(node: Node, scope: Owner, args: unknown[], waits?: Waits, shared?: Build): any {
    // Where nothing can keep it waiting, its function builds its dependencies as it goes, which is quicker.
    const made =
      (waits && mayWait(node, scope)) || node.requires
        ? constructAfterNeeds(node, scope, args, waits, shared)
        : construct(node, scope, args);
    if (isBuild(made))
      return track(
        scope,
        when([made], () => (shared ? keep(shared, made.value) : made.value)),
      );
    return shared ? keep(shared, made) : made;
  }

  /** The one instance of a singleton or a scoped component, or its build. It goes on even if the caller cannot wait. */
  function share(node: Node, scope: Owner, waits?: Waits): any {
    const owner = node.kind === "scoped" ? holderOf(node, scope) : root;
    const { slot } = node;
    let shared = owner.builds[slot]!;
    const fill = (): void => {
      const result = build(node, owner, [], waits ?? NO_WAITS, shared);
      if (!shared.done) {
        shared.needs = [result];
        (shared.promise = result.promise).catch(() => (owner.builds[slot] = undefined));
      }
    };
    if (!shared) {
      shared = owner.builds[slot] = new Build();
      shared.node = node;
      shared.owner = owner;
      shared.running = true;
      try {
        // It must not see, or keep alive, a scope inside its owner in which it happens to be first asked for.
        if (owner === root && storage?.getStore()) storage.run(undefined, fill);
        else if (owner !== scope) runAs(owner, owner, fill);
        else fill();
      } catch (error) {
        owner.builds[slot] = undefined;
        throw error;
      }
      shared.running = false;
    }
    if (shared.running) fail("CYCLE", node.key, "needs itself");
    return shared.done ? shared.value : shared;
  }

  /** Whether it is bare, belongs to this very scope, and has nothing to wait for. */
  function isQuick(node: Node, scope: Owner): unknown {
    return node.isBare && scope.parent === root && ((node.ready && !scope.work?.size));
  }

  /** What is left of `share` in that case. It is short enough for engines to inline. */
  function shareBare(node: Node, scope: Owner): unknown {
    const shared = (scope.builds[node.slot] = {
      node,
      owner: scope,
      running: true,
      done: false,
      value: undefined,
    } as Build);
    let instance: any;
    try {
      instance = shared.value = node.make(scope);
    } catch (error) {
      scope.builds[node.slot] = undefined;
      throw error;
    }
    shared.running = false;
    shared.done = true;
    // Its class may have been given a disposer since it was compiled.
    return (instance[asyncDispose] ?? instance[syncDispose]) ? keep(shared, instance) : instance;
  }

  let slots = 0;
  /** Scoped components are numbered apart, so that a scope's array is short. */
  let scopedSlots = 0;

  function newSlot(kind: string): number {
    return kind === "scoped" ? scopedSlots++ : slots++;
  }

  function define(kind: string, key: any, wiring: Wiring, make: Node["make"]): any {
    const [whole, count = 0] = [make, wiring.required];
    const tooFew = () => fail("NOT_FOUND", key, "is given too few arguments");
    if (count) make = (scope, ...args) => (args.length < count ? tooFew() : whole(scope, ...args));
    if (isOverridden(key)) {
      kind = "value";
      make = () => overrides[key];
      // It still answers to its class.
      wiring = { class: wiring.class };
    }
    let give = make;
    // The function of a transient class calls `prebuilt` itself. With no wrapper between them, engines inline such calls.
    if (kind !== "transient" || !wiring.class) {
      give = (scope, ...args) => awaited?.length ? awaited.shift() : make(scope, ...args);
    }
    if (kind === "scoped") {
      give = (scope) => {
        if (awaited?.length) return awaited.shift();
        const shared = scope.builds[node.slot];
        if (shared?.done) return shared.value;
        if (!shared && isQuick(node, scope)) return shareBare(node, scope);
        return now(share(node, scope), node);
      };
    }
    if (kind === "singleton") {
      give = () => awaited?.length ? awaited.shift() : (node.instance ??= now(share(node, root), node));
    }
    const node: Node = Object.assign(give, {
      needs: [],
      ...wiring,
      kind,
      key,
      make,
      slot: newSlot(kind),
    });
    return node;
  }

  const singleton: Declare = (key, wiring, make) => define("singleton", key, wiring, make as any);
  const scoped: Declare = (key, wiring, make) => define("scoped", key, wiring, make as any);
  const transient: Declare = (key, wiring, make) => define("transient", key, wiring, make as any);

  /** A component that was defined in code, and so has to be among the overrides. */
  function supplied<K extends Key, E extends Built = Library[K]>(key: K, wiring: Wiring): Part<E> {
    if (!isOverridden(key)) fail("NOT_FOUND", key, "is missing from the overrides of open()");
    return define("value", key, wiring, ignore);
  }

  /**
   * Builds every singleton that the nodes reach, dependencies first. A caller who can wait gives `waits`: all builds are
   * then begun at once, and the map is filled with those that each node has to wait for.
   */
  function prepare(roots: Node[], waits?: Waits): void {
    const next = (node: Node) => needsOf(node).filter((need) => !need.ready);
    for (const node of walk(roots, next)) {
      const due = next(node).flatMap((one) => waits?.get(one) ?? []);
      const result = node.kind === "singleton" && share(node, root, waits);
      if (isBuild(result)) due.push(waits ? result : now(result, node));
      if (due[0]) waits!.set(node, [when(due, ignore)]);
      else node.ready = true;
    }
  }

  /** Refuses a request that cannot succeed, before anything is built for it. */
  function verify(node: Node, scope: Owner): void {
    // A lazy reference or an injected constructor works until disposal has finished.
    if (root.closed) ensureOpen(root);
    node.scoped ??= walk([node], needsOf).filter(isScoped);
    for (const one of node.scoped) {
      if (one.kind !== "scoped" ? !one.optional && !hasOwn(scope.values, one.key) : !scope.parent) {
        fail(
          "NO_SCOPE",
          one.key,
          `needs a scope${storage === synchronousStorage ? ". Here, run() ends at the first await" : ""}`,
        );
      }
      if (isClosed(scope)) ensureOpen(scope);
    }
  }

  function request(node: Node, scope: Owner, args: unknown[]): any {
    verify(node, scope);
    if (!node.ready) prepare([node]);
    return node(scope, ...args);
  }

  function scopeValue(name: any, optional?: boolean): (scope: Owner) => any {
    // A request is refused beforehand where one that is not optional is missing.
    const read = ({ values }: Owner) => (!optional || hasOwn(values, name) ? values[name] : undefined);
    return define("scopeValue", name, { optional } as Wiring, read);
  }

  /** A lazy reference asks in the running scope, or else in the one that built its holder. */
  function lazy<T>(find: () => unknown): (scope: Owner) => () => T {
    // Finding a group defines it, which must happen once.
    const target = find as () => Node;
    return Object.assign((scope: Owner) => () => request(target(), running() ?? scope, []), { target });
  }

  /** By class, what has been looked up. */
  const byClass = new WeakMap<object, Node | undefined>();

  /** A class means the component that holds it, or else the one whose class extends it. */
  function lookUp(key: any): Node | undefined {
    if (!isFunction(key)) return nodes.get(key);
    if (byClass.has(key)) return byClass.get(key);
    const only = (test: (node: Node) => unknown) => {
      const [one, another] = [...nodes.values()].filter(test) as (Node | undefined)[];
      return another ? fail("AMBIGUOUS", key, "means several components") : one;
    };
    const found = only((node) => node.class === key) || only((node) => node.class?.prototype instanceof key);
    // Without scopes, `hot` remembers every class that has been asked for.
    byClass.set(key, found);
    return found;
  }

  function nodeFor(key: any, scope: Owner): Node {
    ensureOpen(root);
    const node = lookUp(key);
    if (node) return node;
    if (!hasOwn(scope.values, key) && !scopeValueNames.includes(key))
      fail("NOT_FOUND", key, "is no component");
    return scopeValue(key) as Node;
  }

  /** The scope that a request to this owner is served in. */
  function scopeFor(owner: Owner): Owner {
    ensureOpen(owner);
    return (owner === root && running()) || owner;
  }

  /** Checks and serves a request, and notes what need not be checked the next time. */
  function create(owner: Owner, key: unknown, ...args: unknown[]): unknown {
    const scope = scopeFor(owner);
    const node = nodeFor(key, scope);
    const instance = request(node, scope, args);
    // A constructor may have called `dispose()`, or may be that of a singleton which the request leads back to.
    if (!root.disposal) {
      if (scope === root && !usesScope(node)) hot.set(key, node.kind === "singleton" ? () => instance : node);
      // A scope's values may have any names, so only components are noted.
      if (scope !== root && nodes.has(node.key)) {
        node.wants ??= bitsWantedBy(node);
        served.set(key, node);
      }
    }
    return instance;
  }

  /** What one scope has been served, the next can be refused only for being disposed or for lacking a value. */
  function createAgain(owner: Owner, key: unknown, ...args: unknown[]): unknown {
    const scope = (owner === root && running()) || owner;
    const node = served.get(key);
    if (node && scope.parent === root && !scope.disposal) {
      if (!(node.wants! & ~scope.has!)) return node(scope, ...args);
    }
    return create(owner, key, ...args);
  }

  async function createAsync(owner: Owner, key: unknown, ...args: unknown[]): Promise<unknown> {
    const scope = scopeFor(owner);
    const node = nodeFor(key, scope);
    const waits: Waits = new Map();
    verify(node, scope);
    if (!node.ready) prepare([node], waits);
    const made = instanceOf(node, scope, args, waits);
    await when([made, ...(waits.get(node) ?? [])], ignore)?.promise;
    const instance: any = valueOf(made);
    // Resolving a promise with it would call that `then`, and deliver something else.
    return isFunction(instance?.then) ? fail("ASYNC", key, "has a then()") : instance;
  }

  /** The last failed start, which a disposal has to wait for. */
  let rollback: Operation | undefined;

  function settle({ work }: Owner, operation: Operation): Promise<unknown> {
    return within(operation, work!, Promise.allSettled([...work!].map((one) => one.promise)));
  }

  /** Dependencies first. Within a cycle, in the order given. */
  function inOrder(builds: Build[], owner: Owner): Build[] {
    const edges = usedBy;
    const next = owner !== root ? upToSingletons(edges) : edges;
    const built = builds.map((one) => one.node);
    return walk(built, next).flatMap((node) => builds.filter((one) => one.node === node));
  }

  /**
   * Disposes, dependents first, all that `isDue` picks. `finish` is called in the very tick that finds nothing left: by
   * the time a caller's `await` ends, there may be more.
   */
  async function release(
    owner: Owner,
    operation: Operation,
    finish: () => void,
    isDue = (_: Node): unknown => true,
  ) {
    let due: Build[] = [];
    let known: number | undefined;
    for (;;) {
      while (owner.work?.size) await settle(owner, operation);
      // A disposer may have built something more, through a lazy reference.
      if (owner.owned?.size !== known) {
        const picked = [...owner.owned!].filter((one) => isDue(one.node));
        due = inOrder(picked, owner);
      }
      const next = due.pop();
      if (!next) return finish();
      owner.owned!.delete(next);
      known = owner.owned!.size;
      try {
        const result = callDisposer(next.node, next.value);
        const closing = result && task(next.node, result);
        await (closing && within(operation, [closing], closing.promise));
      } catch (error) {
        if (!operation.errors.includes(error)) operation.errors.push(error);
      }
    }
  }

  async function shutDown(owner: Owner, operation: Operation): Promise<void> {
    // So that a disposer that calls `dispose()` finds this call to join.
    await undefined;
    if (owner === root && rollback) await limit(rollback, operation).promise;
    const finish = () => (owner.closed = !owner.scopes?.size);
    while (!owner.closed) {
      const disposeInner = (scope: Owner) => dispose(scope, operation, true).catch((error) => {
          operation.errors.push(...error.errors);
          operation.code ??= error.code;
        });
      await Promise.all([...(owner.scopes ?? [])].map(disposeInner));
      await release(owner, operation, finish);
    }
    letGo(owner);
    if (operation.errors.length) {
      const failure = new AggregateError(operation.errors, `Disposal failed: ${operation.errors}`);
      throw Object.assign(failure, { code: operation.code });
    }
  }

  /** A second call keeps the first one's time limit, unless it comes from a scope further out and there is none. */
  function dispose(owner: Owner, options?: Limit, isFromOutside?: boolean): Promise<void> {
    if (!owner.disposal) {
      const operation: Operation = (owner.disposal = limit({ errors: [] }, options));
      if (owner === root) forget();
      else owner.closed = !(owner.owned || owner.work || owner.scopes);

      // Nested scopes are disposed together, and each disposer's lazy references must lead to its own.
      operation.promise = owner.closed
        ? Promise.resolve()
        : runAs(owner, outermost(owner), () => shutDown(owner, operation));
    } else if (isFromOutside) {
      limit(owner.disposal, options);
      for (const scope of owner.scopes ?? []) dispose(scope, options, true).catch(ignore);
    }
    return owner.disposal.promise!;
  }

  /** Disposes the singletons that a failed start built, after the scoped instances that hold them. */
  async function rollBack(before: Owner["builds"], operation: Operation): Promise<void> {
    rollback = operation;
    const isNew = (node: Node) =>
      node.kind !== "scoped" &&
      root.builds[node.slot] &&
      root.builds[node.slot] !== before[node.slot];
    const isStale = (node: Node) => walk([node], upToSingletons(needsOf)).some(isNew);
    while (root.work?.size) await settle(root, operation);
    const inside = (owner: Owner) => [...(owner.scopes ?? [])].reverse();
    for (const scope of walk(inside(root), inside)) {
      await (scope.disposal
        ? dispose(scope, operation, true).catch(ignore)
        : release(scope, operation, ignore, isStale));
    }
    const finish = () => {
      for (const node of [...nodes.values()].filter(isStale)) node.slot = newSlot(node.kind);
      forget();
    };
    await release(root, operation, finish, isNew);
  }

  let starting: Promise<void> | undefined;

  function startedSingletons(): Node[] {
    return [...nodes.values()].filter((node) => node.kind === "singleton");
  }

  async function launch(operation: Operation): Promise<void> {
    const singletons = startedSingletons();
    ensureOpen(root);
    const waits: Waits = new Map();
    try {
      prepare(singletons, waits);
    } finally {
      // A dependent hears only of the first of its dependencies to fail, so each build is listened to.
      for (const work of root.work ?? []) work.promise.catch((error) => operation.errors.push(error));
    }
    const due = singletons.flatMap((node) => waits.get(node) ?? []);
    await within(operation, due, Promise.all(due.map((one) => one.promise)));
  }

  async function startUp(options?: Limit): Promise<void> {
    const before = [...root.builds];
    const operation: Operation = limit({ errors: [] }, options);
    try {
      await launch(operation);
      ensureOpen(root);
    } catch (cause) {
      if (!root.disposal) await (operation.promise = rollBack(before, operation));
      for (const error of new Set(operation.errors)) note(cause, error);
      throw cause;
    } finally {
      starting = undefined;
    }
  }

  /** A second call joins the one that is under way. */
  function joinStart(options?: Limit): Promise<void> {
    return (starting ??= startUp(options));
  }

  /** The container or a scope, as users hold it. The state is private, so that logging shows no instance. */
  class Face {
    #owner: Owner;
    container = root.face;
    constructor(owner: Owner) {
      this.#owner = owner;
      owner.face = this;
    }
    [OWNER]() {
      return this.#owner;
    }
    create(key: unknown, ...args: unknown[]) {
      return createAgain(this.#owner, key, ...args);
    }
    createAsync(key: unknown, ...args: unknown[]) {
      return createAsync(this.#owner, key, ...args);
    }
    run(action: () => unknown) {
      ensureOpen(this.#owner);
      return follow(() => this as any, action);
    }
    scope(values?: Fields) {
      const parent = this.#owner;
      const given = { ...values };
      let has = 0;
      ensureOpen(root);
      if (parent !== root) ensureOpen(parent);
      for (const name in given) {
        const position = scopeValueNames.indexOf(name);
        if (position >= 0 && position < 30) has |= 1 << position;
        else {
          if (nodes.has(name)) fail("CONFLICT", name, "is a component");
        }
      }
      const seen = parent === root ? given : { ...parent.values, ...given };
      // An array of the right length, and a field that is there from the start, are quicker than any that grow.
      return new Face({
          parent,
          given,
          values: seen,
          has,
          builds: Array(scopedSlots),
          face: undefined,
        });
    }
    dispose(options?: Limit) {
      return dispose(this.#owner, options);
    }
    [asyncDispose]() {
      return this.dispose();
    }
  }

  /** The container, once its components are declared. They come in the order of `keys()`. */
  function container(listed: any[]): Container {
    for (const node of listed) nodes.set(node.key, node);
    for (const key in overrides) if (!nodes.has(key)) fail("NOT_FOUND", key, "is no component");
    return Object.assign(new Face(root) as any, {
      create(key: unknown, ...args: unknown[]) {
        const node = hot.get(key);
        // Passing `args` on only by spreading lets engines do without the array.
        return node && !args.length ? node(root) : createAgain(root, key, ...args);
      },
      has: (key: unknown) => !!lookUp(key),
      keys: () => [...nodes.keys()],
      start: joinStart,
      currentScope: () => running()?.face,
      [Symbol.for("wirefold.follow")]: follow,
    });
  }

  return { singleton, scoped, transient, supplied, lazy, prebuilt, container };
}
