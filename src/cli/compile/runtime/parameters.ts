/** Lays the parameters of `open` over those that were baked in. */
import { fail, hasOwn } from "./values.js";

function isPlain(value: any): boolean {
  return Object(value) === value && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}

/** A frozen copy of `over`, laid over `under`. Objects merge, and anything else is replaced. */
function merge(under: any, over: any = under): any {
  if (Array.isArray(over)) return Object.freeze(over.map((item) => merge(item)));
  if (!isPlain(over)) return over;
  const [lower, upper] = [isPlain(under) ? under : {}, over].map((one) => ({ __proto__: null, ...one }));
  const names = Reflect.ownKeys({ ...lower, ...upper });
  return Object.freeze(Object.fromEntries(names.map((name) => [name, merge(lower[name], upper[name])])));
}

/** The name of the field that `path` begins with, and the rest of the path. A name may have dots of its own. */
function firstStep(tree: unknown, path: string): [string, string] {
  const [part = ""] = hasOwn(Object(tree), path) ? [path] : path.split(".");
  return [part, path.slice(part.length + 1)];
}

function valueAt(tree: any, path: string): unknown {
  if (!path) return tree;
  const [part, rest] = firstStep(tree, path);
  return Object(tree) === tree && hasOwn(tree, part) ? valueAt(tree[part], rest) : undefined;
}

/** A copy of the tree, with `value` laid over what is at `path`. */
function layAt(tree: any, path: string, value: unknown): unknown {
  if (!path) return merge(tree, value);
  const [part, rest] = firstStep(tree, path);
  const changed = { [part]: layAt(valueAt(tree, part), rest, value) };
  if (Array.isArray(tree)) return Object.assign([...tree], changed);
  if (tree !== undefined && !isPlain(tree))
    fail("INVALID", path, "is set inside a parameter that is no object");
  return { ...tree, ...changed };
}

/** The parameter `name`: what `given` has there, laid over what was baked in. A key of `given` may have dots. */
export function parameter<T = any>(
  given: object | undefined,
  name: string,
  baked?: T,
  optional?: boolean,
): T {
  // The shorter names go first, so that `db` does not undo `db.url`.
  const related = Object.entries(given ?? {})
    .filter(([path]) => path.split(".")[0] === name.split(".")[0])
    .sort(([a], [b]) => a.length - b.length);
  const tree = related.reduce((under, [path, leaf]) => layAt(under, path, leaf), layAt({}, name, baked));
  const value = valueAt(tree, name);
  if (value === undefined && !optional) fail("NOT_FOUND", name, "is missing from the parameters of open()");
  return merge(value);
}
