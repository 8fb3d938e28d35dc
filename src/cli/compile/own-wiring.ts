/**
 * Finds where a component's file holds a value of its own wiring. A compiled module reads it from there and does not
 * copy it: `{ value: process.env.TOKEN }` is a secret, and a function cannot be copied at all.
 */
import type { Component } from "../../registry/components/components.js";
import { ownWiring, WIRING_EXPORTS } from "../../registry/components/exports.js";
import { type Fields, isFunction, isObject, isPlain } from "../../registry/values.js";

export interface Place {
  /** Whether the path begins at the module's exports, or at the class or factory. */
  readonly in: "module" | "target";
  readonly path: readonly PropertyKey[];
}

/** A value in a list or a map of references. */
export interface Slot {
  readonly value: unknown;
  /** Undefined if it was written outside the component's file. */
  readonly place?: Place;
  /** It is in a map by parameter name, so its position says nothing about the order in which it is used. */
  readonly isUnordered: boolean;
}

const DECORATED = Symbol.for("wirefold.wiring");

/** Every object that may hold the component's wiring fields, strongest first. */
function holdersOf({ content }: Component): [unknown, Place][] {
  const { module, target } = content!;
  const holders: [unknown, Place][] = [];
  const add = (holder: unknown, place: Place["in"], ...path: PropertyKey[]): unknown =>
    holders.push([holder, { in: place, path }]);
  if (isPlain(module) && module !== target && WIRING_EXPORTS.some((name) => name in module)) {
    add(module, "module");
    add(module.wiring, "module", "wiring");
  }
  // A base class's statics may be hidden by those of the class itself.
  const up: string[] = [];
  for (
    let holder = target;
    isFunction(holder);
    holder = Object.getPrototypeOf(holder), up.push("__proto__")
  ) {
    const own = (name: PropertyKey): unknown =>
      Object.hasOwn(holder, name) && (holder as unknown as Fields)[name];
    add(own(DECORATED), "target", ...up, DECORATED);
    add(holder, "target", ...up);
    add(own("wiring"), "target", ...up, "wiring");
  }
  return holders;
}

/** Where the file has `value` at `path` of its wiring, as in `["bind", "store"]`. */
export function placeOf(
  component: Component,
  path: readonly PropertyKey[],
  value: unknown,
): Place | undefined {
  if (component.content!.module === undefined) return undefined;
  const at = (holder: unknown): unknown =>
    path.reduce((inner, name) => (isObject(inner) && name in inner ? inner[name] : at), holder);
  if (!Object.is(at(ownWiring(component.content!)), value)) return undefined;
  const found = holdersOf(component).find(([holder]) => Object.is(at(holder), value));
  return found && { in: found[1].in, path: [...found[1].path, ...path] };
}

function valuesIn(reference: unknown, path: PropertyKey[]): [unknown, PropertyKey[]][] {
  if (reference === null || /number|boolean|bigint/.test(typeof reference)) return [[reference, path]];
  if (!isPlain(reference)) return [];
  if ("value" in reference) return [[reference.value, [...path, "value"]]];
  return [
    ...["lazy", "of"].flatMap((name) => valuesIn(reference[name], [...path, name])),
    ...["fields", "list"].flatMap((name) =>
      entriesOf(reference[name]).flatMap(([field, inner]) => valuesIn(inner, [...path, name, field])),
    ),
  ];
}

function entriesOf(references: unknown): [PropertyKey, unknown][] {
  if (Array.isArray(references)) return [...references.entries()];
  return isPlain(references) ? Reflect.ownKeys(references).map((name) => [name, references[name]]) : [];
}

/** The values among the component's references, in the order in which they are written. */
export function slotsOf(component: Component): Slot[] {
  const { wiring } = component;
  const fields = wiring.dependencies
    ? (["dependencies", "requires"] as const)
    : (["bind", "infer", "requires"] as const);
  return fields.flatMap((field) =>
    entriesOf(wiring[field]).flatMap(([name, reference]) => {
      const isMap = field === "bind" || field === "infer";
      const outer = isMap
        ? placeOf(component, [field, name], reference)
        : placeOf(component, [field], wiring[field]);
      return valuesIn(reference, isMap ? [] : [name]).map(([value, path]) => ({
        value,
        place: outer && { in: outer.in, path: [...outer.path, ...path] },
        isUnordered: isMap,
      }));
    }),
  );
}
