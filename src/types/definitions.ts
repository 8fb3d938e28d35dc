/** Definitions, and the entries that registering them adds to a library type. */
import type { Key } from "../registry/keys.js";
import type { Anything } from "./anything.js";
import type {
  Class,
  IsClass,
  Entry,
  Has,
  InstanceOf,
  IsUntyped,
  IsLiteral,
  IsOpen,
  Known,
  Open,
  Read,
} from "./entry.js";
import type { ArgumentsFrom, Given, Reference, Text, Token } from "./references.js";
import type { Wiring } from "./wiring.js";

interface Sources<T, Args extends unknown[]> {
  /** Built with `new`. */
  readonly class: new (...args: Args) => T;
  /** Called. If it returns a promise, the component is asynchronous. */
  readonly factory: (...args: Args) => T | Promise<T>;
  /** Handed out as it is. */
  readonly value: T;
  /** Stands for another reference. Here `"db/Pool"` is read as `"@db/Pool"`. */
  readonly alias: Reference;
  /** A path or a package. */
  readonly module: string;
  /** Imports the module on first use. */
  readonly import: () => unknown;
}

type Source = keyof Sources<unknown, []>;

interface Picked {
  /** The named export to take. */
  readonly export?: Text;
}

type Without<Names extends Key> = { readonly [Name in Names]?: never };

type OneSource<T, Args extends unknown[], Name extends Source = Source> = Name extends unknown
  ? Pick<Sources<T, Args>, Name> &
      Without<Exclude<Source, Name>> &
      (Name extends "module" | "import" ? Picked : Without<"export">)
  : never;

/** A function has a `name` too, so it would pass for wiring. */
type NoFunction = { readonly [Symbol.hasInstance]?: never };

export type DefinitionTaking<T, Args extends unknown[]> =
  | Sources<T, Args>["class" | "factory"]
  | (Wiring & NoFunction & (OneSource<T, Args> | Without<Source | "export">));

/**
 * A bare class or function, or an object with wiring and one source: `class`, `factory`, `value`, `alias`, `module`
 * or `import`. Wiring fields alone adjust the component that has the key. `T` is the type of the instance.
 */
export type Definition<T = unknown> = DefinitionTaking<T, Anything[]>;

export type Definitions = { readonly [key: Key]: Definition };

type Callable = ((...args: never) => unknown) | (abstract new (...args: never) => unknown);

/** A stand-in has only the members that a test uses, at any depth. Those that it has must fit. */
type Face<T> = T extends Callable ? T : { [Name in keyof T]?: T[Name] | Face<T[Name]> };

export type Replacement<L, K> = Definition<
  unknown extends InstanceOf<L, K> ? unknown : InstanceOf<L, K> | Face<InstanceOf<L, K>>
>;

export type Replacements<L> = { readonly [K in Known<L>]?: Replacement<L, K> } & (IsOpen<L> extends true
  ? Definitions
  : { readonly [key: symbol]: Definition });

/** Keys with their replacements, in a form that can have a class for a key. */
export type Pairs<L, Keys> = {
  readonly [At in keyof Keys]: readonly [Keys[At], NoInfer<Replacement<L, Keys[At]>>];
};

type Adds<D> = D extends Callable ? true : [keyof D & Source] extends [never] ? false : true;

/** The compiler looks for unknown fields only in an object whose type it does not have to infer. */
export type NoStrays<D> = D extends Callable
  ? unknown
  : { readonly [Name in Exclude<keyof D, keyof Wiring | Source | "export" | symbol>]: never };

export type Carried<K> =
  K extends Token<infer T> ? T : IsClass<K> extends true ? InstanceOf<unknown, K> : unknown;

// While it infers a call, the compiler tries these with `object`. They answer that at once, since every step
// that mentions `L` costs as much as the chain is long.

/** The arguments of a class or factory whose `dependencies` are `R`. */
export type Filled<L, R> = R extends unknown
  ? object extends R
    ? Anything[]
    : [...ArgumentsFrom<L, R>, ...Anything[]]
  : never;

/** The `dependencies` of each definition in an object, in a form from which the compiler can infer them. */
export type Declaring<Lists> = { readonly [K in keyof Lists]: { readonly dependencies?: Lists[K] } | Class };

/** Definitions whose classes and factories take what those `dependencies` give. */
export type Taking<L, Lists> = {
  readonly [K in keyof Lists]: DefinitionTaking<
    unknown,
    Lists[K] extends object ? Filled<L, Lists[K]> : Anything[]
  >;
};

/** `unknown` if `D` may be registered under `K`, or else the reason why not, as a type that nothing fits. */
export type Permit<L, K, D> = D extends unknown
  ? [keyof D, Adds<D>] extends [never, false]
    ? unknown
    : Verdict<L, K, D>
  : never;

type Verdict<L, K, D> =
  Has<L, K> extends true
    ? Adds<D> extends true
      ? { "is registered already, so use override": K }
      : unknown
    : true extends Adds<D> | IsOpen<L> | (K extends symbol | Class ? true : false)
      ? unknown
      : { "is not registered, so wiring alone cannot adjust it": K };

type Count<Dependencies> = Dependencies extends readonly unknown[] ? Dependencies["length"] : 1;

/** `Otherwise` is `number` where a decorator or the defaults may declare what the types cannot see. */
type TakenBy<Declared, Otherwise> = Declared extends { readonly dependencies: infer Dependencies }
  ? Count<Dependencies>
  : Otherwise;

type SortOf<D> = D extends { readonly singleton: true } | { readonly lifetime: "singleton" }
  ? "singleton"
  : D extends { readonly lifetime: "scoped" }
    ? "scoped"
    : "transient";

type TagOf<D> = D extends { readonly tags: readonly (infer Tag extends string)[] } ? Tag : never;

type Holding<D, Target, Module = unknown> = D extends { readonly kind: "value" }
  ? Entry<"value", Target, 0, TagOf<D>>
  : [Target] extends [Callable]
    ? Entry<SortOf<D>, Target, TakenBy<D, TakenBy<Module, TakenBy<Target, number>>>, TagOf<D>>
    : Entry<"value", Target, 0, TagOf<D>>;

type Untyped<D> = Entry<SortOf<D>, Anything, 0, TagOf<D>>;

type LastPart<K> = K extends `${string}/${infer Rest}` ? LastPart<Rest> : K;

type Folded<Name> = Name extends `${infer A}${"-" | "_" | "."}${infer B}`
  ? Folded<`${A}${B}`>
  : Lowercase<Name & string>;

type NamedLike<K, Name> = Name extends unknown
  ? Folded<Name> extends Folded<LastPart<K>>
    ? Name
    : never
  : never;

/** `never` where the import gives the component itself, as `import("./x.js").then((module) => module.x)` does. */
type ExportName<K, D, Module> = D extends { readonly export: infer Name }
  ? Name
  : [Module] extends [Callable | string | number | boolean | readonly unknown[]]
    ? never
    : "default" extends keyof Module
      ? "default"
      : LastPart<K> extends keyof Module
        ? LastPart<K>
        : NamedLike<K, keyof Module & string>;

type Imported<K, D, Module, Name = ExportName<K, D, Module>> = unknown extends Module
  ? Untyped<D>
  : [Name] extends [never]
    ? Holding<D, Module>
    : Name extends keyof Module
      ? Holding<D, Module[Name], Module>
      : Untyped<D>;

type Aliased<L, D, R, K = R extends `@${infer Path}` ? Path : R> = K extends Key
  ? Read<L, K, "sort"> extends "unknown"
    ? unknown extends Given<L, R, "instance">
      ? Untyped<D>
      : Entry<"value", Given<L, R, "instance">, 0, TagOf<D>>
    : L extends Record<K, Entry<infer Sort, infer Target, infer Taken, string>>
      ? Entry<Sort, Target, Taken, TagOf<D>>
      : Untyped<D>
  : Entry<"value", Given<L, R, "instance">, 0, TagOf<D>>;

type EntryOf<L, K, D> = unknown extends D
  ? Untyped<unknown>
  : D extends Callable
    ? Holding<unknown, D>
    : D extends { readonly class: infer Target extends Callable }
      ? Holding<D, Target>
      : D extends { readonly factory: infer Target extends Callable }
        ? Holding<D, Target>
        : D extends { readonly value: infer Value }
          ? Entry<"value", Value, 0, TagOf<D>>
          : D extends { readonly alias: infer R }
            ? Aliased<L, D, R>
            : D extends { readonly import: () => infer Module }
              ? Imported<K, D, Awaited<Module>>
              : Untyped<D>;

// Entries are worked out at once, and the object that holds them mentions nothing else. Left for later, the
// last of a long chain would lead back through all those before it, past the compiler's limit on depth.
export type Added<L, K extends Key | Class, D> =
  IsClass<K> extends true
    ? unknown
    : [IsLiteral<K>] extends [true]
      ? Adds<D> extends false
        ? unknown
        : EntryOf<L, K, D> extends infer E
          ? { [Name in K & Key]: E }
          : never
      : K extends string
        ? Open
        : unknown;

/** What is inferred for the parameter of a union of functions is the intersection of theirs. */
export type AllAdded<L, Map> = unknown extends Map
  ? Open
  : { [K in keyof Map]-?: (added: Added<L, K & Key, Map[K]>) => void }[keyof Map] extends (
        added: infer All,
      ) => void
    ? All
    : never;

export type Mounted<L, As extends string> = As extends ""
  ? L
  : IsUntyped<L> extends true
    ? Open
    : string extends As
      ? Open
      : { [K in keyof L as K extends symbol | "?" ? K : `${As}/${K & string}`]: L[K] };
