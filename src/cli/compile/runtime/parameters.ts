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
  const names = Object.keys({ ...lower, ...upper });
  return Object.freeze(Object.fromEntries(names.map((name) => [name, merge(lower[name], upper[name])])));
}

/** The parameter `name`: what `given` has there, laid over what was baked in. A key of `given` may have dots. */
export function parameter<T = any>(
  given: object | undefined,
  name: string,
  baked?: T,
  optional?: boolean,
): T {
  let value: unknown = baked;
  for (const [path, leaf] of Object.entries(given ?? {})) {
    const tree = path.split(".").reduceRight((inner, part) => ({ [part]: inner }), leaf);
    value = merge(value, find(tree, name));
  }
  if (value === undefined && !optional) fail("NOT_FOUND", name, "is missing from the parameters of open()");
  return merge(value);

  function find(tree: any, path: string): unknown {
    const [part = ""] = path.split(".");
    if (Object(tree) !== tree) return undefined;
    return hasOwn(tree, path)
      ? tree[path]
      : hasOwn(tree, part)
        ? find(tree[part], path.slice(part.length + 1))
        : undefined;
  }
}
