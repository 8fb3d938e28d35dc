/** Whether a type that is provided is the type that is wanted. */
import type { Member, TypeParameter } from "../syntax/summary.js";
import { membersOf } from "./heritage.js";
import {
  type Context,
  DEEPEST,
  isPrimitive,
  type Named,
  parametersOf,
  type Type,
  type Types,
} from "./types.js";

/** Stands in an index for an argument that matches every other. */
export const ANY_ARGUMENT = "*";

/** A type that is known by its parts, and has no name. */
type Structure = Exclude<Type, { is: "named" | "variable" | "unreadable" }>;

/** The types of a signature's parameters, and then of its result. */
function partsOf(types: Types, { signature, context }: Type & { is: "function" | "constructor" }): Type[] {
  const written = [...signature.parameters.map(({ type }) => type), signature.result].filter(
    (part) => !!part,
  );
  return written.map((part) => types.of(part, context));
}

export class Matcher {
  /** A `hopeful` one lets an argument that cannot be read match every other, and so tells what may match. */
  constructor(
    readonly types: Types,
    readonly hopeful = false,
  ) {}

  matches(provided: Named, wanted: Named): boolean {
    if (provided.id !== wanted.id) return false;
    // `class Echo<T> implements Pipe<T, T>` is a `Pipe<A, A>`, and no `Pipe<A, B>`.
    const chosen = new Map<TypeParameter, Type>();
    return wanted.args.every((arg, position) => {
      // An argument is missing only in a package's type, whose defaults are not read.
      const offered = provided.args[position];
      if (!offered || this.#isOpen(wanted, position) || this.#isOpen(provided, position)) return true;
      return this.#same(offered, arg, chosen, 0);
    });
  }

  /** What an index files the first argument under. Two types that differ in it never match, unless one is `*`. */
  firstArgument(type: Named): string {
    if (!type.args.length || this.#isOpen(type, 0)) return ANY_ARGUMENT;
    // It is classes, interfaces and literals that a program has by the hundred.
    const { id, literal } = this.types.unaliased(type.args[0]) as { id?: string; literal?: string };
    return id ?? literal ?? ANY_ARGUMENT;
  }

  /** `any`, `unknown` and the type parameter's own constraint match every argument. */
  #isOpen(type: Named, position: number): boolean {
    const arg = type.args[position];
    if (isPrimitive(this.types.unaliased(arg), "any", "unknown")) return true;
    const constraint = parametersOf(type.declaration)[position]?.constraint;
    if (!constraint || arg.is === "variable") return false;
    return this.#same(this.types.of(constraint, this.types.inside(type)), arg, new Map(), 0);
  }

  #same(a: Type, b: Type, chosen: Map<TypeParameter, Type>, depth: number): boolean {
    const same = (one: Type, other: Type): boolean => this.#same(one, other, chosen, depth + 1);
    if (depth > DEEPEST) return false;
    if (a === b || isPrimitive(a, "any") || isPrimitive(b, "any") || b.is === "variable") return true;
    if (a.is === "unreadable" || b.is === "unreadable") return this.hopeful;
    if (a.is === "variable") {
      const earlier = chosen.get(a.parameter);
      if (earlier) return same(earlier, b);
      chosen.set(a.parameter, b);
      return this.#mayStandFor(a, b);
    }
    if (a.is === "named" && b.is === "named") {
      return (
        a.id === b.id && a.args.every((arg, position) => !b.args[position] || same(arg, b.args[position]))
      );
    }
    // `type Id = string` is the same as `string`. Two aliases stay apart, as two interfaces do.
    const [one, other] = [this.types.unaliased(a), this.types.unaliased(b)];
    if (one !== a || other !== b) return same(one, other);
    return a.is === b.is && this.#sameStructure(a as Structure, b, same);
  }

  #sameStructure(a: Structure, other: Type, same: (one: Type, other: Type) => boolean): boolean {
    const inOrder = (one: readonly Type[], two: readonly Type[]): boolean =>
      one.length === two.length && one.every((type, position) => same(type, two[position]));
    switch (a.is) {
      case "primitive":
        return a.sort === (other as typeof a).sort && a.literal === (other as typeof a).literal;
      case "typeof":
        return a.of.id === (other as typeof a).of.id;
      case "list":
        return same(a.item, (other as typeof a).item);
      case "tuple":
        return inOrder(a.members, (other as typeof a).members);
      case "union":
      case "intersection": {
        const { members } = other as typeof a;
        return (
          a.members.every((one) => members.some((two) => same(one, two))) &&
          members.every((two) => a.members.some((one) => same(one, two)))
        );
      }
      case "function":
      case "constructor":
        return inOrder(partsOf(this.types, a), partsOf(this.types, other as typeof a));
      case "object": {
        const b = other as typeof a;
        const typeOf = ({ type }: Member, context: Context): Type => this.types.of(type, context);
        const hasTwin = (one: Member): boolean =>
          b.members.some(
            (two) =>
              one.name === two.name &&
              one.optional === two.optional &&
              same(typeOf(one, a.context), typeOf(two, b.context)),
          );
        return a.members.length === b.members.length && a.members.every(hasTwin);
      }
    }
  }

  /** Syntax cannot prove that a type meets a constraint, but it does show a missing member, or another sort of primitive. */
  #mayStandFor({ parameter, context }: Type & { is: "variable" }, given: Type): boolean {
    if (!parameter.constraint) return true;
    const [limit, type] = [this.types.of(parameter.constraint, context), given].map((one) =>
      this.types.unbranded(one),
    );
    if ([limit, type].some((one) => one.is === "union" || isPrimitive(one, "any", "unknown"))) return true;
    const sortOf = (one: Type): string => (one.is === "primitive" ? one.sort : "object");
    if (sortOf(limit) !== sortOf(type)) return false;
    const { members, unknown } = membersOf(this.types, type);
    const has = (name: string): boolean => name in {} || members.some(({ syntax }) => syntax.name === name);
    const needed = membersOf(this.types, limit).members.filter(
      ({ syntax }) => syntax.name && !syntax.optional,
    );
    return !!unknown || needed.every(({ syntax }) => has(syntax.name));
  }
}

/** Text that is the same for two types only if they are the same, as far as a few levels of them show. */
export function fingerprint(types: Types, type: Type, depth = 0): string {
  const all = (parts: readonly Type[]): string =>
    depth > 4 ? "" : parts.map((part) => fingerprint(types, part, depth + 1)).join();
  switch (type.is) {
    case "named":
      return `${type.id}<${all(type.args)}>`;
    case "typeof":
      return `typeof ${type.of.id}`;
    case "primitive":
      return `${type.sort} ${type.literal}`;
    case "list":
      return `[${all([type.item])}]`;
    case "union":
    case "intersection":
    case "tuple":
      return `${type.is}(${all(type.members)})`;
    case "function":
    case "constructor":
      return `${type.is}(${all(partsOf(types, type))})`;
    case "object": {
      const parts = type.members.map((member) => types.of(member.type, type.context));
      const names = type.members.map(({ name, optional }) => (optional ? `${name}?` : name));
      return `{${names.join()}: ${all(parts)}}`;
    }
    default:
      return type.is;
  }
}
