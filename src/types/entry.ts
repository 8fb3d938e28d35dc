/** What the types know about one component, and about a library of them. */
import type { Key } from "../registry/keys.js";
import type { Lifetime } from "../registry/input/wiring.js";
import type { Anything } from "./anything.js";

/** A class as a key. It goes by its prototype, so that an abstract one will do, and one with a private constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
export type Class = Function & { readonly prototype: object };

type ParametersOf<Target> = unknown extends Target
  ? Anything[]
  : Target extends abstract new (...args: infer P) => unknown
    ? P
    : Target extends (...args: infer P) => unknown
      ? P
      : Anything[];

/** Only a real promise is awaited. A `function` that returns nothing gives its `this`. */
type Settled<Result> = Result extends Promise<infer T> ? T : Result;

type ResultOf<Target> = Target extends abstract new (...args: never) => infer Instance
  ? Instance
  : Target extends (...args: never) => infer Result
    ? void extends Result
      ? unknown extends Result
        ? Result
        : Anything
      : Settled<Result>
    : Anything;

// A class is read through its prototype, since its parameters may have types that lead back to it.
type Built<Target> = unknown extends Target
  ? Anything
  : Target extends { prototype: infer Instance }
    ? unknown extends Instance
      ? ResultOf<Target>
      : Instance
    : ResultOf<Target>;

type Tail<P extends unknown[]> = P extends [] ? [] : P extends [unknown?, ...infer Rest] ? Rest : P;
type Head<P extends unknown[]> = P extends [] ? [] : P extends [unknown, ...unknown[]] ? [P[0]] : [P[0]?];

type Drop<P extends unknown[], Count, Dropped extends 0[] = []> = Dropped["length"] extends Count
  ? P
  : Drop<Tail<P>, Count, [...Dropped, 0]>;

type Gaps<P extends unknown[], Taken, Kept extends unknown[] = []> = Taken extends readonly [
  infer First,
  ...infer Rest,
]
  ? Gaps<Tail<P>, Rest, First extends { argument: true } ? [...Kept, ...Head<P>] : Kept>
  : [...Kept, ...P];

type Endings<P extends unknown[], Found = []> =
  Required<P> extends [unknown, ...unknown[]] ? Endings<Tail<P>, Found | P> : Found | P;

type Remaining<P extends unknown[], Taken> = number extends Taken
  ? Endings<P>
  : Taken extends number
    ? Drop<P, Taken>
    : Gaps<P, Taken>;

type Slowly<Target, Taken> = Remaining<ParametersOf<Target>, Taken>;

// A class with few dependencies is read in one step, since a generated file does this for thousands.
// prettier-ignore
type Leftover<Target, Taken> =
  unknown extends Target ? Anything[]
  : Taken extends 1 ? Target extends new (a: never, ...rest: infer P) => unknown ? P : Slowly<Target, 1>
  : Taken extends 2 ? Target extends new (a: never, b: never, ...rest: infer P) => unknown ? P : Slowly<Target, 2>
  : Taken extends 3 ? Target extends new (a: never, b: never, c: never, ...rest: infer P) => unknown ? P : Slowly<Target, 3>
  : Taken extends 4 ? Target extends new (a: never, b: never, c: never, d: never, ...rest: infer P) => unknown ? P : Slowly<Target, 4>
  : Slowly<Target, Taken>;

type Arguments<Sort, Target, Taken> = Sort extends "transient" ? Leftover<Target, Taken> : [];

type Statics<Target> = { [Name in keyof Target]: Target[Name] };

/**
 * One component of a library type, as `wirefold types` and `register` describe it.
 *
 * @typeParam Sort - `"value"`, or the lifetime of a class or factory.
 * @typeParam Target - The type of the value, the class or the factory.
 * @typeParam Taken - How many parameters its dependencies fill, or a tuple of them in which
 * `{ argument: true }` marks one that is left to the caller. `number` if that is unknown.
 */
// An interface, because its members are worked out only when they are used.
export interface Entry<
  Sort extends Lifetime | "value" = "transient",
  Target = unknown,
  Taken extends number | readonly unknown[] = 0,
  Tag extends string = never,
> {
  sort: Sort;
  target: Target;
  tag: Tag;
  instance: Sort extends "value" ? Target : Built<Target>;
  /** What `singleton` takes. */
  leftover: Sort extends "value" ? [] : Leftover<Target, Taken>;
  /** What `create` takes. A shared instance ignores arguments. */
  arguments: Arguments<Sort, Target, Taken>;
  /** What a reference without `@` gives. */
  injected: Sort extends "value"
    ? Target
    : {
        new (...args: Arguments<Sort, Target, Taken>): Built<Target>;
        (...args: Arguments<Sort, Target, Taken>): Built<Target>;
      } & Statics<Target>;
}

/**
 * Marks a library that has more keys than its type lists. No key can be spelt like this. It is taken out of a
 * tuple to lose this name, which a user's declaration files could not import.
 */
export type Open = [{ "?": true }][0];

export type IsAny<T> = 0 extends 1 & T ? true : false;
/** `unknown` is what `InstanceType<typeof Container>` and the like make of `L`. */
export type IsUntyped<L> = unknown extends L ? true : false;
export type IsOpen<L> = IsUntyped<L> extends true ? true : [L] extends [Open] ? true : false;

// The compiler remembers what a conditional type came to, but lists `keyof L` and joins a union anew at each
// use. So whatever has as many members as the library has keys is wrapped in one, or time would be quadratic.

/** The keys whose types are known. */
export type Known<L> = IsUntyped<L> extends true ? never : Exclude<keyof L, "?" | number>;

/** `string & {}` takes any string, and still lets the known ones complete in an editor. */
export type Unlisted<L> = IsOpen<L> extends true ? string & {} : never;

export type KeyOf<L> = [L] extends [unknown]
  ? Extract<Known<L>, string> | Unlisted<L> | symbol | Class
  : never;

/** A conditional type, so that the result is not known by this name, and does not hold on to the earlier `L`. */
export type Extended<L, More> =
  IsAny<More> extends true
    ? Extended<L, Open>
    : unknown extends More
      ? L
      : IsUntyped<L> extends true
        ? Open & More
        : L & More;

/** A plain `symbol` is among the keys of every library, so a `K` that includes it says nothing. */
export type Has<L, K> = symbol extends K
  ? false
  : IsUntyped<L> extends true
    ? false
    : L extends Record<K & Key, unknown>
      ? IsLiteral<K>
      : false;

interface NoEntry {
  sort: "unknown";
  target: unknown;
  tag: never;
  instance: Anything;
  leftover: unknown[];
  arguments: unknown[];
  injected: Anything;
}

// This waits for `K` and does not distribute over it. Otherwise the first `create` would work out every entry.
type EntryAt<L, K> =
  Has<L, K> extends true
    ? [L, K] extends [Record<K & Key, infer Found>, unknown]
      ? Found
      : NoEntry
    : NoEntry;

type FieldOf<E, Field> = E extends unknown ? E[Field & keyof E] : never;

export type Read<L, K, Field extends keyof Entry> = FieldOf<EntryAt<L, K>, Field>;

/** `any` passes for a class, and so does `never`. */
export type IsClass<K> =
  IsAny<K> extends true ? false : [K] extends [never] ? false : [K] extends [Class] ? true : false;

/**
 * A class does not show which of its parameters are injected, so each argument has to fit one of them. An abstract
 * class stands for another, whose parameters are unknown.
 */
type ForClass<K> = K extends new (...args: infer P) => unknown ? P[number][] : unknown[];

export type InstanceOf<L, K> = [K] extends [{ readonly "~type": infer T }]
  ? T
  : IsClass<K> extends true
    ? Built<K>
    : Read<L, K, "instance">;
export type LeftoverOf<L, K> = Extract<
  IsClass<K> extends true ? ForClass<K> : Read<L, K, "leftover">,
  unknown[]
>;
export type ArgumentsOf<L, K> = Extract<
  IsClass<K> extends true ? ForClass<K> : Read<L, K, "arguments">,
  unknown[]
>;

/** `T` if the caller has named it. */
export type Named<T, Otherwise> = [T] extends [never] ? Otherwise : NoInfer<T>;

/** Whether a key's type says which key it is. That of a token, or of a plain `string`, does not. */
export type IsLiteral<K> = Record<never, 0> extends Record<K & Key, 0> ? false : true;
