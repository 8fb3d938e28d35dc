/** Reads what `useInject` was given. Whatever is malformed is left for `inject` to refuse. */
import * as say from "../messages.js";

type Fields = Record<string | symbol, unknown>;

export interface Wanted {
  /** The references. A single one is in an array, so that awaiting the result calls no `then` of an instance. */
  readonly list: object;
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

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** An array or object like `list`, with each of its parts changed. */
export function mapParts(list: object, change: (part: unknown, name: string | symbol) => unknown): object {
  if (Array.isArray(list)) return list.map((part, index) => change(part, `${index}`));
  return Object.fromEntries(
    Reflect.ownKeys(list).map((name) => [name, change((list as Fields)[name], name)]),
  );
}

function identity(value: unknown): string | number {
  if (typeof value !== "symbol" && Object(value) !== value) return `${typeof value} ${String(value)}`;
  const ids = (typeof value === "symbol" ? symbolIds : objectIds) as Map<unknown, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return ids.get(value)!;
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

export function summarise(references: unknown): Wanted {
  if (!isRecord(references) && !namesIn(references).length) throw say.noReference(references);
  const list = isRecord(references) ? references : [references];
  const values: unknown[] = [];
  const shapeOf = (part: unknown): unknown =>
    isRecord(part)
      ? Reflect.ownKeys(part).map((name) => [
          identity(name),
          name === "value" && part !== list ? values.push(identity(part[name])) : shapeOf(part[name]),
        ])
      : identity(part);
  const id = JSON.stringify(shapeOf(list));
  const names: unknown[] = [];
  mapParts(list, (part) => names.push(...namesIn(part)));
  return { list, id, valuesId: JSON.stringify(values), names };
}
