/** What a type has from those that it extends or implements: their names, their members and their constructor. */
import type { Member, Signature, Unreadable } from "../syntax/summary.js";
import { mixedInto } from "./mixins.js";
import {
  CIRCULAR,
  type Context,
  DEEPEST,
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
  return type.is === "named" && (isGlobal(type) || !!type.foreign?.from.startsWith("node:"));
}

function isReadonly(type: Type): boolean {
  return isGlobal(type, "Readonly");
}

function baseOf(types: Types, type: Named): Type | undefined {
  const base = type.declaration?.class?.base;
  if (!base) return undefined;
  const context = types.inside(type);
  const found = types.of(base, context);
  if (base.is !== "name" || !isGlobal(found)) return found;
  // After `const Base = Timestamped(Store)`, which is how declaration files write a mixin, no type is called `Base`.
  // That does not make it a global class, whose constructor would take nothing.
  const isLocal = types.names.resolve(context.scope, base, "value").is === "declared";
  return isLocal || !(found.foreign.path[0] in globalThis)
    ? { is: "unreadable", why: "it is a variable" }
    : found;
}

/** Whether a base class is a call or a variable. An interface may share that variable's name. */
function isComputed(base: Type | undefined): boolean {
  return base?.is === "unreadable" || (base?.is === "named" && !!base.declaration && !base.declaration.class);
}

/** The types that a class may have from the mixins that it, or one of its base classes, extends. */
export function mixinsOf(types: Types, type: Named): Guess[] {
  const last = classesOf(types, type).at(-1)!;
  return isComputed(baseOf(types, last)) ? mixedInto(types, last) : [];
}

/** A class, and the classes that it extends as far as their declarations can be read. */
export function classesOf(types: Types, type: Named): Named[] {
  const chain = [type];
  for (const next of chain) {
    const base = baseOf(types, next);
    if (base?.is === "named" && base.declaration?.class && !chain.some(({ id }) => id === base.id)) {
      chain.push(base);
    }
  }
  return chain;
}

/** The types that this one names in its own declaration as what it also is. */
function parentsOf(types: Types, type: Type): readonly Type[] {
  if (type.is === "intersection") return type.members;
  // A `Readonly<Config>` may be given wherever a `Config` is taken.
  if (isReadonly(type)) return (type as Named).args;
  if (type.is !== "named" || !type.declaration?.type) return [];
  const { interfaces, aliasOf } = type.declaration.type;
  if (aliasOf) return [types.unaliased(type)].filter(({ is }) => is === "intersection" || is === "named");
  const inside = types.inside(type);
  const base = baseOf(types, type);
  // Whatever a mixin is seen to add, it may add more.
  const mixed = isComputed(base) ? [{ type: INFERRED, isSure: true }, ...mixedInto(types, type)] : [];
  const bases = [...(base ? [base] : []), ...mixed.filter(({ isSure }) => isSure).map((one) => one.type)];
  return [...bases, ...interfaces.map((one) => types.of(one, inside))];
}

/** The type, and all that it extends or implements at any depth, the nearest first. */
export function lineageOf(types: Types, type: Type): Type[] {
  const lineage = [type];
  // A generic type may be met again with other arguments. The limit ends a circle of those.
  const met = new Map<string, number>();
  for (const next of lineage) {
    for (const parent of parentsOf(types, next)) {
      if (parent.is === "named") {
        const times = met.get(parent.id) ?? 0;
        if (times >= (parent.args.length ? DEEPEST : 1)) continue;
        met.set(parent.id, times + 1);
      }
      lineage.push(parent);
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
    } else if (plain.is === "named" && plain.declaration) {
      const context = types.inside(plain);
      members.push(...plain.declaration.type!.members.map((syntax) => ({ syntax, context })));
    } else if (plain.is !== "intersection" && !isReadonly(plain)) unknown ??= plain;
  }
  return { members, unknown };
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
  | { readonly is: "hidden"; readonly base: Type | Unreadable };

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
  const met = new Set<string>();
  for (let owner = type; !met.has(owner.id);) {
    met.add(owner.id);
    const { constructors, isClosed } = owner.declaration!.class!;
    if (constructors.length && (isClosed || !onlyForwards(types, owner, constructors))) {
      return { is: "read", owner, signatures: constructors, isClosed };
    }
    const base = baseOf(types, owner);
    if (!base || isBuiltIn(base)) return { is: "read", owner, signatures: [], isClosed: false };
    if (base.is !== "named" || !base.declaration?.class) return { is: "hidden", base };
    owner = base;
  }
  return { is: "hidden", base: CIRCULAR };
}
