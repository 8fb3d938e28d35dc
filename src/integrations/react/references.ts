/** Reads what `useInject` was given. Whatever is malformed is left for `inject` to refuse. */
import * as say from "../messages.js";

type Fields = Record<string | symbol, unknown>;

export interface Wanted {
  /** The references. A single one is in an array, so that awaiting the result calls no `then` of an instance. */
  readonly list: object;
  readonly isSingle: boolean;
  /**
   * The same for references that are written alike, as an inline array is at each render. It passes over the `x`
   * of `{ value: x }`: an inline object is new at each render, and a suspended component would never find its build.
   */
  readonly id: string;
  /** Differs when one of those values does. */
  readonly valuesId: string;
  /** The strings, symbols and classes whose going stale makes the whole stale. */
  readonly names: readonly unknown[];
}

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
let lastId = 0;

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** An array or object like `list`, with each of its parts changed. */
export function mapParts(list: object, change: (part: unknown, name: string | symbol) => unknown): object {
  if (Array.isArray(list)) return list.map((part, index) => change(part, `${index}`));
  return Object.fromEntries(
    Reflect.ownKeys(list).map((name) => [name, change((list as Fields)[name], name)]),
  );
}

/** Each shows where it ends, so that several in a row can be told apart. */
function identity(value: unknown): string {
  if (typeof value === "string") return `"${value.length}:${value}`;
  if (typeof value !== "symbol" && Object(value) !== value) return `${typeof value} ${String(value)};`;
  const ids = (typeof value === "symbol" ? symbolIds : objectIds) as Map<unknown, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return `#${ids.get(value)};`;
}

/** Whether it is `{ value }`, or a field of one, or a lazy one. */
export function holdsValue(reference: unknown): boolean {
  return isRecord(reference) && ("value" in reference || holdsValue(reference.of ?? reference.lazy));
}

/** A lazy reference has none: its function gives what is current whenever it is called. */
function namesIn(reference: unknown): unknown[] {
  if (isRecord(reference)) return reference.tag ? [`#${reference.tag}`] : namesIn(reference.of);
  return /^(string|symbol|function)$/.test(typeof reference) ? [reference] : [];
}

function summariseList(list: object, isSingle: boolean): Wanted {
  let valuesId = "";
  const shapeOf = (part: unknown): string => {
    if (!isRecord(part)) return identity(part);
    let shape = "(";
    if (Array.isArray(part)) for (const inner of part as unknown[]) shape += shapeOf(inner);
    for (const name of Array.isArray(part) ? [] : Reflect.ownKeys(part)) {
      const isValue = name === "value" && part !== list;
      if (isValue) valuesId += identity(part[name]);
      shape += `${identity(name)}=${isValue ? "" : shapeOf(part[name])}`;
    }
    return `${shape})`;
  };
  const id = `${Array.isArray(list)}${shapeOf(list)}`;
  const names: unknown[] = [];
  mapParts(list, (part) => names.push(...namesIn(part)));
  return { list, isSingle, id, valuesId, names };
}

export function summarise(references: unknown): Wanted {
  if (isRecord(references)) return summariseList(references, false);
  if (!namesIn(references).length) throw say.noReference(references);
  return summariseList([references], true);
}
