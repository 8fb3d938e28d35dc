/** References, and what each of them injects. */
import type { Key } from "../registry/keys.js";
import type { Anything } from "./anything.js";
import type { Class, Has, InstanceOf, IsUntyped, IsOpen, Known, Read, Unlisted } from "./entry.js";

/** A symbol key that carries the type of its instance. `token<T>(name)` makes one. */
export type Token<T> = symbol & { readonly "~type": T };

/** Any string, in a form that makes the compiler remember which one it was given. */
export type Text = `@${string}` | (string & {});

/** One entry of `dependencies`. */
export type Reference<Name = Text> =
  | Name
  | symbol
  | Class
  | number
  | bigint
  | boolean
  | null
  | { readonly value: unknown }
  | { readonly lazy: Reference<Name> }
  | { readonly field: Text | symbol; readonly of: Reference<Name> }
  | { readonly tag: Text; readonly byKey?: boolean }
  | { readonly consumer: true };

/** References: an array fills the parameters in order, and an object fills the first. */
export type References<Name = Text> =
  readonly [] | readonly Reference<Name>[] | { readonly [name: Key]: Reference<Name> };

type Paths<L> = Extract<Known<L>, string>;
type FoldersOf<Path> = Path extends `${infer First}/${infer Rest}`
  ? First | `${First}/${FoldersOf<Rest>}`
  : never;
type Folders<L> = FoldersOf<Paths<L>>;
type Places<L> = Paths<L> | Folders<L> | `${Folders<L>}/` | "/";

/** The strings that mean something in a library. */
export type NameIn<L> = [L] extends [unknown]
  ? Places<L> | `@${Places<L>}` | `${"$" | "#" | "/" | "@/"}${string}` | `${string}?` | Unlisted<L>
  : never;

type ReferenceIn<L> = [L] extends [unknown] ? Reference<NameIn<L>> : never;

type Wanted = "constructor" | "instance";

type FirstPart<Path, Prefix extends string> = Path extends `${Prefix}${infer Rest}`
  ? Rest extends `${infer First}/${string}`
    ? First
    : Rest
  : never;

type Members<L, Prefix extends string, To extends Wanted> = {
  readonly [Name in FirstPart<Paths<L> & `${Prefix}${string}`, Prefix>]: Found<L, `${Prefix}${Name}`, To>;
} & (IsOpen<L> extends true ? { readonly [name: string]: Anything } : unknown);

/** A component comes before a folder of the same name. */
type Found<L, Path extends string, To extends Wanted> =
  Has<L, Path> extends true
    ? To extends "instance"
      ? InstanceOf<L, Path>
      : Read<L, Path, "injected">
    : Path extends ""
      ? Members<L, "", To>
      : (Path extends `${infer Folder}/` ? Folder : Path) extends infer Folder extends Folders<L>
        ? Members<L, `${Folder}/`, To>
        : Anything;

type Tagged<L, Tag> = { [K in Known<L>]: Tag extends Read<L, K, "tag"> ? K : never }[Known<L>];

type ByTag<L, Tag, ByKey> =
  true extends IsOpen<L>
    ? ByKey extends true
      ? Record<Key, Anything>
      : Anything[]
    : ByKey extends true
      ? { [K in Tagged<L, Tag>]: InstanceOf<L, K> }
      : InstanceOf<L, Tagged<L, Tag>>[];

type Rooted<Path> = Path extends `/${infer Rest}` ? Rest : Path;

type ByName<L, Name extends string, Bare extends Wanted> = Name extends `${infer Needed}?`
  ? ByName<L, Needed, Bare> | undefined
  : Name extends `#${infer Tag}`
    ? ByTag<L, Tag, false>
    : IsUntyped<L> extends true
      ? Anything
      : Name extends `$${string}`
        ? Anything
        : Name extends `@${infer Path}`
          ? Found<L, Rooted<Path>, "instance">
          : Found<L, Rooted<Name>, Bare>;

type FieldOf<Owner, Field> = Owner extends null | undefined
  ? undefined
  : Field extends keyof Owner
    ? Owner[Field]
    : Anything;

/** What one reference gives, unless `R` stands for every reference. `Bare` is what a key without `@` means. */
export type Given<L, R, Bare extends Wanted = "constructor"> = symbol | bigint extends R
  ? Anything
  : R extends string
    ? string extends R
      ? Anything
      : ByName<L, R, Bare>
    : R extends symbol | Class
      ? InstanceOf<L, R>
      : R extends { readonly value: infer Value }
        ? Value
        : R extends { readonly lazy: infer Later }
          ? () => Given<L, Later, Bare>
          : R extends { readonly field: infer Field; readonly of: infer Owner }
            ? FieldOf<Given<L, Owner, Bare>, Field>
            : R extends { readonly tag: infer Tag }
              ? ByTag<L, Tag, R extends { readonly byKey: true } ? true : false>
              : R extends { readonly consumer: true }
                ? Key | undefined
                : R;

export type AllGiven<L, R> = unknown extends R
  ? Anything
  : R extends Key | Class
    ? Given<L, R>
    : { -readonly [Name in keyof R]: Given<L, R[Name]> };

/** The arguments that `dependencies` stand for. */
export type ArgumentsFrom<L, R> = [R] extends [never]
  ? Anything[]
  : R extends readonly unknown[]
    ? number extends R["length"]
      ? Anything[]
      : Extract<AllGiven<L, R>, unknown[]>
    : [AllGiven<L, R>];

export type Cradle<L> = IsUntyped<L> extends true ? Anything : Members<L, "", "instance">;

/**
 * What a reference injects, to declare a parameter with. `Injected<Library, "orders/Receipt">` is the
 * constructor with its dependencies bound, and `Injected<Library, "#route">` an array of instances.
 */
export type Injected<L, R extends ReferenceIn<L>> = Given<L, R>;

/** The constructors under a folder, as in `Namespace<Library, "db">`; or with `"@db"`, the instances. */
export type Namespace<L, Folder extends Folders<L> | `@${Folders<L>}` | Unlisted<L>> = Given<L, `${Folder}/`>;
