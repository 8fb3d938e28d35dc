/** What a parameter's type asks for: the rows of the manual's table. Nothing here depends on the container. */
import { isAbsence, isBuiltInValue, REWORKINGS } from "../meaning/data.js";
import { DEEPEST, isGlobal, type Named, type Type, type Types } from "../meaning/types.js";

/** One row of the table. A type may ask in several ways: `Clock`, where `type Clock = () => Date`, asks in two. */
export type Want =
  | { readonly is: "instance" | "constructor" | "class"; readonly type: Named }
  | { readonly is: "list" | "lazy"; readonly inner: Wish };

export interface Wish {
  /** The first of these that can be met counts. */
  readonly wants: readonly Want[];
  /** Set where the type allows for nothing: the value that says so. */
  readonly absence?: { readonly value: undefined | null };
  /** Why the type cannot be followed, should none of `wants` be met. */
  readonly unreadable?: string;
  /** The types inside one that the table has no row for: those of `A | B`, or the `A` of `Partial<A>`. */
  readonly mentions?: readonly Named[];
}

const COMPUTED = [
  ...REWORKINGS,
  "ReturnType",
  "InstanceType",
  "Awaited",
  "Parameters",
  "ConstructorParameters",
];

const NOTHING: Wish = { wants: [] };

const IS_PROMISE = "a promise is never injected: the container waits for it, and gives what it holds";

/** The members of a union, with those of any union inside it. */
export function alternatives(types: Types, type: Type, depth = 0): Type[] {
  const plain = types.unaliased(type);
  const isUnion = plain.is === "union" && depth < DEEPEST;
  return isUnion ? plain.members.flatMap((member) => alternatives(types, member, depth + 1)) : [type];
}

/** Which of `string`, `number` and `boolean` a value may be. Undefined if the type allows for anything else. */
export function sortsOf(types: Types, type: Type): string[] | undefined {
  const sorts = alternatives(types, type).map((member) => {
    const plain = types.unbranded(member);
    return plain.is === "primitive" ? plain.sort : "";
  });
  const isKnown = sorts.every((sort) => /^(string|number|boolean|null|undefined)$/.test(sort));
  return isKnown ? [...new Set(sorts)] : undefined;
}

function namedAmong(types: readonly Type[]): Named[] {
  return types.filter((type) => type.is === "named");
}

function wishOfNamed(types: Types, type: Named, depth: number): Wish {
  const own: Want = { is: "instance", type };
  if (isGlobal(type, "Promise", "PromiseLike")) return { wants: [], unreadable: IS_PROMISE };
  if (isGlobal(type, ...COMPUTED)) {
    const unreadable = `only a compiler can work out ${type.name}<…>`;
    return { wants: [own], unreadable, mentions: namedAmong(type.args.slice(0, 1)) };
  }
  const { foreign, declaration } = type as Named;
  if (foreign?.origin === "absent") {
    return { wants: [own], unreadable: `the import ${JSON.stringify(foreign.from)} cannot be resolved` };
  }
  if (!declaration?.type!.aliasOf) return { wants: [own] };
  const inner = wishOf(types, types.unaliased(type), depth + 1);
  return { ...inner, wants: [own, ...inner.wants] };
}

function wishOfUnion(types: Types, members: readonly Type[], depth: number): Wish {
  const absent = members.filter(isAbsence) as (Type & { is: "primitive" })[];
  const present = members.filter((member) => !isAbsence(member));
  const value = absent.every(({ sort }) => sort === "null") ? null : undefined;
  const wishes = present.map((member) => wishOf(types, member, depth + 1));
  const unreadable = wishes.find((wish) => wish.unreadable)?.unreadable;
  const wish = wishes.length === 1 ? wishes[0] : { wants: [], mentions: wishes.flatMap(namedIn), unreadable };
  return absent.length ? { ...wish, absence: { value } } : wish;
}

export function wishOf(types: Types, type: Type, depth = 0): Wish {
  if (depth > DEEPEST) return NOTHING;
  const around = (is: "list" | "lazy", inside: Type): Wish => {
    const inner = wishOf(types, inside, depth + 1);
    // `() => Promise<Row>` and `() => void` are callbacks, and `string[]` is a setting.
    const unreadable = is === "lazy" && inner.unreadable === IS_PROMISE ? undefined : inner.unreadable;
    return { wants: inner.wants.length ? [{ is, inner }] : [], unreadable, mentions: inner.mentions };
  };
  switch (type.is) {
    case "named":
      return wishOfNamed(types, type, depth);
    case "union":
      return wishOfUnion(types, type.members, depth);
    case "list":
      return around("list", type.item);
    case "typeof":
      return type.of.foreign || type.of.declaration!.class
        ? { wants: [{ is: "class", type: type.of }] }
        : { wants: [], unreadable: `only a compiler can work out the type of ${type.of.name}` };
    case "function":
    case "constructor": {
      const { parameters, result } = type.signature;
      const made = result && types.of(result, type.context);
      if (type.is === "function") return made && !parameters.length ? around("lazy", made) : NOTHING;
      if (made?.is === "unreadable") return { wants: [], unreadable: made.why };
      return made?.is === "named" ? { wants: [{ is: "constructor", type: made }] } : NOTHING;
    }
    case "intersection":
      if (types.unbranded(type).is === "primitive") return NOTHING;
      return { wants: [], unreadable: "it is an intersection", mentions: namedAmong(type.members) };
    case "variable": {
      const { constraint } = type.parameter;
      return { wants: [], mentions: namedAmong(constraint ? [types.of(constraint, type.context)] : []) };
    }
    case "unreadable":
      return { wants: [], unreadable: type.why };
    default:
      return NOTHING;
  }
}

/** The types that a wish names outside of lists. A definition of a type's name would stand for these. */
export function singleTypesOf({ wants }: Wish): Named[] {
  return wants.flatMap((want) =>
    "type" in want ? want.type : want.is === "lazy" ? singleTypesOf(want.inner) : [],
  );
}

/** What `() => Transaction` asks for once it is called. Undefined for any other type. */
export function behindLazy({ wants }: Wish): Wish | undefined {
  return wants.flatMap((want) => (want.is === "lazy" ? want.inner : []))[0];
}

/** Every type that a wish names, in lists and unions too. */
export function namedIn({ wants, mentions = [] }: Wish): Named[] {
  return [...wants.flatMap((want) => ("type" in want ? want.type : namedIn(want.inner))), ...mentions];
}

/** Whether it names a type that could be a service. `number`, `Date` and `type Id = string` could not. */
export function asksForService(types: Types, { wants }: Wish): boolean {
  return wants.some((want) => {
    if ("inner" in want) return asksForService(types, want.inner);
    const { is } = types.unbranded(want.type);
    return !isBuiltInValue(want.type) && (is === "named" || is === "object" || is === "intersection");
  });
}
