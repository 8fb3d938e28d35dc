/** What the types know about one component, and about a library of them. */
import type { Key } from "../registry/keys.js";
import type { Lifetime } from "../registry/wiring.js";
import type { Anything } from "./anything.js";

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

type Leftover<P extends unknown[], Taken> = number extends Taken
  ? Endings<P>
  : Taken extends number
    ? Drop<P, Taken>
    : Gaps<P, Taken>;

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
  leftover: Sort extends "value" ? [] : Leftover<ParametersOf<Target>, Taken>;
}

/**
 * Marks a library that has more keys than its type lists. No key can be spelt like this. It is taken out of a
 * tuple to lose this name, which a user's declaration files could not import.
 */
export type Open = [{ "?": true }][0];

export type IsAny<L> = 0 extends 1 & L ? true : false;
export type IsOpen<L> = IsAny<L> extends true ? true : [L] extends [Open] ? true : false;

// The compiler remembers what a conditional type came to, but lists `keyof L` and joins a union anew at each
// use. So whatever has as many members as the library has keys is wrapped in one, or time would be quadratic.

/** The keys whose types are known. */
export type Known<L> = IsAny<L> extends true ? never : Exclude<keyof L, "?" | number>;

/** `string & {}` takes any string, and still lets the known ones complete in an editor. */
export type Unlisted<L> = IsOpen<L> extends true ? string & {} : never;

export type KeyOf<L> = [L] extends [unknown] ? Extract<Known<L>, string> | Unlisted<L> | symbol : never;

/** A conditional type, so that the result is not known by this name, and does not hold on to the earlier `L`. */
export type Extended<L, More> =
  IsAny<More> extends true
    ? Extended<L, Open>
    : unknown extends More
      ? L
      : IsAny<L> extends true
        ? Open & More
        : L & More;

export type Has<L, K> =
  IsAny<L> extends true
    ? false
    : IsLiteral<K> extends true
      ? L extends Record<K & Key, unknown>
        ? true
        : false
      : false;

/** A field of the entry for `K`, or `Otherwise` if `K` is not known. A plain `symbol` is not. */
export type Read<L, K, Field extends keyof Entry, Otherwise> = symbol extends K
  ? Otherwise
  : K extends Key
    ? Has<L, K> extends true
      ? L extends Record<K, infer Found extends object>
        ? Found[Field & keyof Found]
        : Otherwise
      : Otherwise
    : Otherwise;

export type InstanceOf<L, K> = [K] extends [{ readonly "~type": infer T }]
  ? T
  : Read<L, K, "instance", Anything>;

export type LeftoverOf<L, K> = Extract<Read<L, K, "leftover", unknown[]>, unknown[]>;

/** A shared instance takes no arguments. */
export type ArgumentsOf<L, K> = "transient" extends Read<L, K, "sort", "transient"> ? LeftoverOf<L, K> : [];

/** `T` if the caller has named it. */
export type Named<T, Otherwise> = [T] extends [never] ? Otherwise : NoInfer<T>;

/** Whether a key's type says which key it is. That of a token, or of a plain `string`, does not. */
export type IsLiteral<K> = K extends Key ? (Record<never, 0> extends Record<K, 0> ? false : true) : false;
