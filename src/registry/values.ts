/** Anything that can be called or constructed. Which of the two is a matter of its kind. */
export type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

export type Fields = Record<PropertyKey, unknown>;

export function isFunction(value: unknown): value is Callable {
  return typeof value === "function";
}

export function isString(value: unknown): value is string {
  return typeof value === "string";
}

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** Does not compare with `Object.prototype`, of which Jest and every `vm` context have their own. */
export function isPlain(value: unknown): value is Fields {
  if (typeof value !== "object" || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** A plain object or an array, which is copied and compared by its contents. */
export function isData(value: unknown): value is Fields {
  return isPlain(value) || Array.isArray(value);
}

/** A real promise from any realm. Query builders and mocks that merely have a `then` are not. */
export function isPromise(value: unknown): value is Promise<unknown> {
  try {
    return (value as Fields | undefined)?.[Symbol.toStringTag] === "Promise";
  } catch {
    return false;
  }
}

/** Reads a property of a user's object. Validated settings, for one, are a proxy that throws at unknown names. */
export function peek(value: unknown, name: PropertyKey): unknown {
  try {
    return (value as Fields | undefined)?.[name];
  } catch {
    return undefined;
  }
}

export function listOf<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : ([value].flat() as T[]);
}

/** The items by name, each group in their order. Node 20 has no `Map.groupBy`. */
export function groupBy<T, K>(items: Iterable<T>, nameOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const name = nameOf(item);
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return groups;
}

/** As `filter`, but gives `items` itself where all pass. A start filters several short lists for each component. */
export function only<T>(items: T[], test: (item: T) => boolean): T[] {
  return items.every(test) ? items : items.filter(test);
}

export function addTo<K, V>(sets: Map<K, Set<V>>, key: K, value: V): void {
  const set = sets.get(key);
  if (set) set.add(value);
  else sets.set(key, new Set<V>().add(value));
}

export function ignore(): void {}

/** A copy of an object with each value changed, those under symbols too. */
export function mapFields(fields: Fields, change: (value: unknown, name: PropertyKey) => unknown): Fields {
  return Object.fromEntries(Reflect.ownKeys(fields).map((name) => [name, change(fields[name], name)]));
}

/** Compares plain objects and arrays by their contents, and all else by identity. */
export function sameData(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (depth > 100 || !isData(a) || !isData(b) || isPlain(a) !== isPlain(b)) return false;
  return Reflect.ownKeys({ ...a, ...b }).every((name) => sameData(a[name], b[name], depth + 1));
}
