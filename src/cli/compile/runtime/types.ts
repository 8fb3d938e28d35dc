/** The types of a library's entries, and of the container and the scopes that users hold. */
import type { Library, ScopeValues } from "./first-half.js";

export type Key = keyof Library;
export type Fields = Record<PropertyKey, any>;
export type Callable = (...args: any[]) => any;
type Class = Function & { prototype: object };

export type ParametersOf<Target> = unknown extends Target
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

export type Transient<Target, Count = 0, Gaps = never> = Entry<
  InstanceOf<Target>,
  Left<ParametersOf<Target>, Count, Gaps>,
  Target
>;

export type Shared<Target> = Entry<InstanceOf<Target>, [], Target>;
export type Value<Instance> = Omit<Entry<Instance, []>, "injected"> & { injected: Instance };
export type Argument<Target, Position extends number> = ParametersOf<Target>[Position];
export type Field<Of, Name> = Name extends keyof NonNullable<Of> ? NonNullable<Of>[Name] : any;
export type Parts<T> = T extends Function | readonly unknown[] ? T : { [Name in keyof T]?: Parts<T[Name]> };
/** A stand-in needs the public members, and none of the private ones. */
export type StandIn<T> = T extends Function ? T : { [Name in keyof T]: T[Name] };
export type Overrides = { [K in Key]?: StandIn<Library[K]["instance"]> };

type KeyOfClass<C> = {
  [K in Key]: [C, Library[K]["target"]] extends [Library[K]["target"], C] ? K : never;
}[Key];

type Requested<K> = K extends Key
  ? Library[K]
  : K extends keyof ScopeValues
    ? Value<ScopeValues[K]>
    : Entry<InstanceOf<K>, [KeyOfClass<K>] extends [never] ? any[] : Library[KeyOfClass<K>]["arguments"]>;

type Request = Key | keyof ScopeValues | Class;

export interface Limit {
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
