/** What a type has from those that it extends or implements: their names, their members and their constructor. */
import type { Link, Member, Signature } from "../syntax/summary.js";
import { heldBy, mixedInto } from "./mixins.js";
import {
  type Context,
  type Guess,
  INFERRED,
  isGlobal,
  isPrimitive,
  type Named,
  type Type,
  type Types,
} from "./types.js";

/** Something that is written in a declaration, with what its names mean there. */
export interface Placed<T> {
  readonly syntax: T;
  readonly context: Context;
}

/** A class of the language or of Node, such as `Error` or `EventEmitter`. */
export function isBuiltIn(type: Type): boolean {
  return !!type.foreign?.from.startsWith("node:") || isGlobal(type);
}

function isReadonly(type: Type): boolean {
  return isGlobal(type, "Readonly");
}

function baseOf(types: Types, type: Named): Type | undefined {
  const base = type.declaration!.class?.base;
  if (!base) return undefined;
  const context = types.inside(type);
  const found = types.of(base, context);
  if (!isGlobal(found)) return found;
  // After `const Base = Timestamped(Store)`, which is how declaration files write a mixin, no type is called `Base`.
  // That does not make it a global class, whose constructor would take nothing.
  const isLocal = types.names.resolve(context.scope, base as Link, "value").is === "declared";
  return isLocal || !(found.foreign.path[0] in globalThis) ? INFERRED : found;
}

/** Whether a base class is a call or a variable. An interface may share that variable's name. */
function isComputed(base: Type | undefined): boolean {
  return base?.is === "unreadable" || (!!base?.declaration && !base.declaration.class);
}

/** The types that a class may have from the mixins that it, or one of its base classes, extends. */
export function mixinsOf(types: Types, type: Named): Guess[] {
  const chain = classesOf(types, type);
  const last = chain.at(-1)!;
  // `let Base = class {}` may be followed by `Base = Stamped(Base)`.
  const replaced = chain.flatMap(({ declaration }) => heldBy(types, declaration!));
  return isComputed(baseOf(types, last)) ? [...replaced, ...mixedInto(types, last)] : replaced;
}

/** A class, and the classes that it extends as far as their declarations can be read. */
export function classesOf(types: Types, type: Named): Named[] {
  const chain = new Map([[type.id, type]]);
  for (const next of chain.values()) {
    const base = baseOf(types, next);
    if (base?.declaration?.class && !chain.has(base.id)) chain.set(base.id, base);
  }
  return [...chain.values()];
}

/** The types that this one names in its own declaration as what it also is. */
function parentsOf(types: Types, type: Type): readonly Type[] {
  if (type.is === "intersection") return type.members;
  // A `Readonly<Config>` may be given wherever a `Config` is taken.
  if (isReadonly(type)) return (type as Named).args;
  if (!type.declaration?.type) return [];
  const { interfaces, aliasOf } = type.declaration.type;
  if (aliasOf) return [types.unaliased(type)].filter(({ is }) => is === "intersection");
  const inside = types.inside(type);
  const base = baseOf(types, type);
  // Whatever a mixin is seen to add, it may add more.
  const bases = base ? [base] : [];
  if (isComputed(base)) {
    bases.push(
      INFERRED,
      ...mixedInto(types, type)
        .filter(({ isSure }) => isSure)
        .map((one) => one.type),
    );
  }
  return [...bases, ...interfaces.map((one) => types.of(one, inside))];
}

/** It takes a circle to get this far: `interface Tree<T> extends Tree<T[]>` has a new ancestor at each turn. */
const MOST_ANCESTORS = 500;

/** Whether one ancestor has been reached by two ways. A generic one may also be met with other arguments. */
function isRepeat(one: Type, other: Type): boolean {
  return (
    one.is === "named" &&
    one.id === (other as Named).id &&
    one.args.every((arg, position) => arg === (other as Named).args[position])
  );
}

/** The type, and all that it extends or implements at any depth, the nearest first. */
export function lineageOf(types: Types, type: Type): Type[] {
  const lineage = [type];
  for (let position = 0; position < Math.min(lineage.length, MOST_ANCESTORS); position++) {
    for (const parent of parentsOf(types, lineage[position])) {
      if (!lineage.some((one) => isRepeat(one, parent))) lineage.push(parent);
    }
  }
  return lineage;
}

export interface Members {
  readonly members: readonly Placed<Member>[];
  /** A part of the type whose members are not known. */
  readonly unknown?: Type;
}

/** The fields and methods of a type, its own before those that it inherits. */
export function membersOf(types: Types, type: Type): Members {
  const members: Placed<Member>[] = [];
  let unknown: Type | undefined;
  for (const part of lineageOf(types, type)) {
    const plain = types.unaliased(part);
    if (plain.is === "object") {
      members.push(...plain.members.map((syntax) => ({ syntax, context: plain.context })));
    } else if (plain.declaration) {
      const context = types.inside(plain);
      members.push(...plain.declaration.type!.members.map((syntax) => ({ syntax, context })));
    } else if (plain.is !== "intersection" && !isReadonly(plain)) unknown ??= plain;
  }
  return { members, unknown };
}

/** The signatures by which a value of this type is called. An interface or an intersection may have several. */
export function callsOf(types: Types, type: Type): (Type & { is: "function" | "constructor" })[] {
  const calls = membersOf(types, type).members.filter(({ syntax }) => syntax.isCall);
  return [
    ...lineageOf(types, type).map((part) => types.unaliased(part)),
    ...calls.map(({ syntax, context }) => types.of(syntax.type, context)),
  ].filter((one) => "signature" in one);
}

export type Construction =
  /** `signatures` is empty if no class in the chain has a constructor. */
  | {
      readonly is: "read";
      readonly owner: Named;
      readonly signatures: readonly Signature[];
      readonly isClosed: boolean;
    }
  /** The constructor belongs to a base class that cannot be read. */
  | { readonly is: "hidden" };

/** `constructor(...args: any[])`, as a subclass writes it to hand its base whatever it is given. */
function onlyForwards(types: Types, type: Named, [signature, ...others]: readonly Signature[]): boolean {
  const [first] = signature.parameters;
  if (others.length || !first?.isRest || !type.declaration!.class!.base) return false;
  const all = types.of(first.type, types.inside(type));
  return (
    isGlobal(all, "ConstructorParameters") ||
    isPrimitive(all.is === "list" ? all.item : all, "any", "unknown", "never")
  );
}

/** The nearest constructor that a class has or inherits. */
export function constructionOf(types: Types, type: Named): Construction {
  const chain = classesOf(types, type);
  for (const owner of chain) {
    const { constructors, isClosed } = owner.declaration!.class!;
    if (constructors.length && (isClosed || !onlyForwards(types, owner, constructors))) {
      return { is: "read", owner, signatures: constructors, isClosed };
    }
  }
  const base = baseOf(types, chain.at(-1)!);
  // `extends Array<Item>` comes out as a list.
  return !base || isBuiltIn(base) || base.is === "list"
    ? { is: "read", owner: type, signatures: [], isClosed: false }
    : { is: "hidden" };
}
