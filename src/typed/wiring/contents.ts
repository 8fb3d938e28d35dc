/** Looks inside the type of a parameter that is not injected as a whole, where services may still lie. */
import { type DataRule, REWORKINGS } from "../meaning/data.js";
import { lineageOf, membersOf } from "../meaning/heritage.js";
import { fingerprint } from "../meaning/matching.js";
import { DEEPEST, INFERRED, isGlobal, type Named, type Type, type Types } from "../meaning/types.js";
import type { Profiles, Slot } from "./profiles.js";
import { alternatives, namedIn, type Wish, wishOf } from "./wants.js";

/** Whether the container has something for a slot. */
type IsServed = (slot: Slot) => boolean;

/** Built-in types whose first argument is what they hold, and those where it is the second. */
const SEQUENCES = ["Set", "ReadonlySet", "Iterable", "IterableIterator", "AsyncIterable", "ArrayLike"];
const TABLES = ["Map", "ReadonlyMap", "Record"];

function elementsOf(type: Type): readonly Type[] {
  if (isGlobal(type, ...SEQUENCES)) return type.args;
  return isGlobal(type, ...TABLES) ? (type as Named).args.slice(1) : [];
}

/** A class with fields and no methods, such as `class Order { id!: string }`. A collection of those is a store. */
export function isEntity(types: Types, type: Named): boolean {
  const { members } = membersOf(types, type);
  return !!type.declaration?.class && members.length > 0 && !members.some(({ syntax }) => syntax.isMethod);
}

/** The types inside the collections that a wish names, at any depth: `Route`, for `Map<string, Set<Route>>`. */
export function collectedIn(types: Types, wish: Wish): Named[] {
  const inside = (type: Named): Named[] =>
    (type.declaration?.class ? [] : lineageOf(types, type))
      .flatMap(elementsOf)
      .flatMap((element) => namedIn(wishOf(types, element)));
  // By fingerprint, since a collection may hold its own type.
  const found = new Map<string, Named>();
  const add = (type: Named): unknown => found.set(fingerprint(types, type), type);
  namedIn(wish).flatMap(inside).forEach(add);
  for (const type of found.values()) inside(type).forEach(add);
  return [...found.values()];
}

/** The fields of a slot, and theirs at any depth, the nearest first. */
function fieldsBelow(types: Types, root: Slot, fieldsOf: (slot: Slot) => readonly Slot[]): Slot[] {
  // A generic type may contain itself with ever new arguments. A fingerprint goes only so deep, which ends that.
  const found = new Map<string, Slot>();
  const add = (field: Slot): unknown =>
    found.set(`${field.file}:${field.line}:${field.name}:${fingerprint(types, field.type)}`, field);
  fieldsOf(root).forEach(add);
  for (const slot of found.values()) fieldsOf(slot).forEach(add);
  return [...found.values()];
}

/** Whether a type without methods has a service inside it, at any depth: `{ pool: Pool }`, or `Disk | Bucket`. */
export function holdsServices(profiles: Profiles, data: DataRule, root: Slot, isServed: IsServed): boolean {
  const fieldsOf = ({ wish, type }: Slot): Slot[] => {
    const named = namedIn(wish);
    const records = named.filter(({ declaration }) => !declaration?.class);
    return (named.length ? records : [type]).flatMap((one) => profiles.fieldsOf(one));
  };
  // Where an interface has no implementation, its methods still show what it is.
  const isService = (field: Slot): boolean =>
    isServed(field) || (!field.optional && namedIn(field.wish).some((type) => data.isContract(type)));
  return (
    data.isData(root.type) && (isServed(root) || fieldsBelow(profiles.types, root, fieldsOf).some(isService))
  );
}

/** The fields of a plain object or a tuple. A class, or an interface with a required method, is a thing of its own. */
function plainFieldsOf(profiles: Profiles, slot: Slot, given: Type, depth: number): Slot[] {
  if (depth > DEEPEST) return [];
  const { types } = profiles;
  return alternatives(types, given).flatMap((member) => {
    const type = types.unaliased(member);
    if (type.is === "tuple") {
      return type.members.map((one, position) => ({
        ...slot,
        name: `${slot.name}[${position}]`,
        text: one.is === "named" ? one.name : "…",
        type: one,
        wish: wishOf(types, one),
      }));
    }
    if (type.declaration?.class) return [];
    if (!isGlobal(type, ...REWORKINGS)) {
      const fields = profiles.fieldsOf(type);
      return fields.some((field) => field.type.is === "function" && !field.optional) ? [] : fields;
    }
    const [whole = INFERRED, keys = INFERRED] = type.args;
    const fields = plainFieldsOf(profiles, slot, whole, depth + 1);
    if (type.name !== "Pick" && type.name !== "Omit") return fields;
    const names = alternatives(types, keys).map((key) => "literal" in key && key.literal);
    return fields.filter(({ name }) => names.includes(name) === (type.name === "Pick"));
  });
}

/** The first field inside an optional object, such as `deps: Needs = {}`, that the container could have filled. */
export function servedInside(profiles: Profiles, root: Slot, isServed: IsServed): Slot | undefined {
  return fieldsBelow(profiles.types, root, (slot) => plainFieldsOf(profiles, slot, slot.type, 0)).find(
    isServed,
  );
}
