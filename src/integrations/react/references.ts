/** Reads what `useInject` was given. Whatever is malformed is left for `inject` to refuse. */
import type { Key } from "../../registry/keys.js";

export interface Wanted {
  readonly references: unknown;
  /** The same for references that are written alike, as an inline array is at each render. */
  readonly id: string;
  /** The string and symbol references whose going stale makes the whole stale. */
  readonly names: readonly Key[];
}

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
let lastId = 0;

function isRecord(value: unknown): value is Record<Key, unknown> {
  return typeof value === "object" && value !== null;
}

function identity(value: unknown): string | number {
  if (typeof value !== "symbol" && Object(value) !== value) return `${typeof value} ${String(value)}`;
  const ids = (typeof value === "symbol" ? symbolIds : objectIds) as Map<unknown, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return ids.get(value)!;
}

function fieldsOf(record: Record<Key, unknown>, read: (value: unknown, name: Key) => unknown): unknown[] {
  return Reflect.ownKeys(record).map((name) => [identity(name), read(record[name], name)]);
}

function shapeOf(reference: unknown): unknown {
  return isRecord(reference)
    ? fieldsOf(reference, (value, name) => (name === "value" ? identity(value) : shapeOf(value)))
    : identity(reference);
}

/** A lazy reference has none: its function gives what is current whenever it is called. */
function namesIn(reference: unknown): Key[] {
  if (typeof reference === "string" || typeof reference === "symbol") return [reference];
  if (!isRecord(reference)) return [];
  return typeof reference.tag === "string" ? [`#${reference.tag}`] : namesIn(reference.of);
}

export function summarise(references: unknown): Wanted {
  const isList = isRecord(references);
  const parts = isList ? Reflect.ownKeys(references).map((name) => references[name]) : [references];
  return {
    references,
    id: JSON.stringify(isList ? fieldsOf(references, shapeOf) : identity(references)),
    names: parts.flatMap(namesIn),
  };
}
