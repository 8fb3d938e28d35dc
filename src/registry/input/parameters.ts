/** Parameters are one frozen tree. A change copies the path to it, so whatever is identical has not changed. */
import { ensure, type Rule } from "./fields.js";
import * as say from "../errors/messages.js";
import { type Fields, isData, isObject, isPlain, isString } from "../values.js";

const nameRule: Rule = [
  "a dotted name such as db.url",
  (name) => isString(name) && !name.split(".").includes(""),
];

/** A copy to edit. An array keeps what earlier edits have left in it: holes, and fields that are no index. */
function draftOf(data: Fields | undefined): Fields {
  const fields = { ...data };
  return Array.isArray(data)
    ? Object.defineProperties(Array(data.length) as never, Object.getOwnPropertyDescriptors(fields))
    : fields;
}

function frozenCopy(value: unknown, copies = new Map<unknown, Fields>(), depth = 0): unknown {
  if (!isData(value)) return value;
  if (depth > 100) throw say.tooDeep("A parameter");
  let copy = copies.get(value);
  if (!copy) {
    // The spread makes every field an own one first, so that assigning to `__proto__` sets plain data.
    copy = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Fields;
    copies.set(value, copy);
    for (const name of Reflect.ownKeys(copy)) copy[name] = frozenCopy(copy[name], copies, depth + 1);
    Object.freeze(copy);
  }
  return copy;
}

function partsOf(name: unknown): string[] {
  ensure("A parameter's name", name, nameRule);
  const parts = (name as string).split(".");
  if (parts.length > 100) throw say.tooDeep("A parameter");
  return parts;
}

/**
 * The tree with `value` at the end of `parts`, or with nothing there if no value is given. The copies that it
 * makes go into `drafts`, unfrozen, so that many changes in a row copy each object once. `above` leads to `tree`.
 */
function put(
  tree: unknown,
  parts: string[],
  value: [unknown] | [],
  drafts: Set<unknown>,
  above: string[] = [],
): Fields {
  // A key with dots in it is read first, and so it is the one to change.
  const [part, ...rest] = isObject(tree) && Object.hasOwn(tree, parts.join(".")) ? [parts.join(".")] : parts;
  if (tree !== undefined && !isData(tree)) {
    throw say.cannotHold(above.join("."), tree, [...above, ...parts].join("."));
  }
  const copy = (drafts.has(tree) ? tree : draftOf(tree)) as Fields;
  drafts.add(copy);
  const old = Object.hasOwn(copy, part) ? copy[part] : undefined;
  const field = {
    value: rest.length ? put(old, rest, value, drafts, [...above, part]) : value[0],
    enumerable: true,
    configurable: true,
  };
  if (Array.isArray(copy) && part === "length") {
    if (typeof field.value !== "number" || field.value !== field.value >>> 0) {
      throw say.badLength(above.join("."));
    }
    copy.length = field.value;
  } else if (rest.length || value.length) Reflect.defineProperty(copy, part, field);
  else Reflect.deleteProperty(copy, part);
  return copy;
}

function edited(edit: (drafts: Set<unknown>) => Fields): Fields {
  const drafts = new Set<unknown>();
  const tree = edit(drafts);
  for (const draft of drafts) Object.freeze(draft);
  return tree;
}

/** As `put`, by name. It gives the very same tree where nothing would change. */
function putNamed(tree: Fields, name: unknown, value: [unknown] | [], drafts: Set<unknown>): Fields {
  const parts = partsOf(name);
  const old = findParameter(tree, name as string);
  if (value.length ? old && Object.is(old[0], value[0]) : !old) return tree;
  return put(tree, parts, value.length ? [frozenCopy(value[0])] : [], drafts);
}

/** With no value, it deletes the parameter. */
export function withParameter(tree: Fields, name: unknown, ...value: [unknown] | []): Fields {
  return edited((drafts) => putNamed(tree, name, value, drafts));
}

/** The names that have dots. A branch goes before those inside it, so that `db.pool` does not undo `db.pool.size`. */
function dottedNames(given: Fields): string[] {
  const names = Object.keys(given).filter((name) => name.includes("."));
  const branches = names.filter(
    (name) => isData(given[name]) && names.some((other) => other.startsWith(`${name}.`)),
  );
  return [...new Set([...branches.sort(), ...names])];
}

/** Names without dots go first, as in the option `parameters`, so that `db` does not undo `db.url`. */
export function withParameters(tree: Fields, given: Fields): Fields {
  const names = [...Object.keys(given).filter((name) => !name.includes(".")), ...dottedNames(given)];
  return edited((drafts) =>
    names.reduce((changed, name) => putNamed(changed, name, [given[name]], drafts), tree),
  );
}

/** The tree of `given`, in which a name may have dots. `merge` lays each part over what `under` has there. */
export function readParameters(
  given: Fields = {},
  under: Fields = {},
  merge = (_old: unknown, value: unknown): unknown => value,
): Fields {
  const nested = Object.fromEntries(Object.entries(given).filter(([name]) => !name.includes(".")));
  return edited((drafts) => {
    let tree = frozenCopy(merge(under, nested)) as Fields;
    for (const name of dottedNames(given)) {
      const value = merge(findParameter(tree, name)?.[0], given[name]);
      tree = put(tree, partsOf(name), [frozenCopy(value)], drafts);
    }
    return tree;
  });
}

/** The value in an array of one, since `undefined` is a value too. */
export function findParameter(tree: unknown, name: string): [unknown] | undefined {
  if (!isObject(tree)) return undefined;
  if (Object.hasOwn(tree, name)) return [tree[name]];
  const [part] = name.split(".", 1);
  return Object.hasOwn(tree, part) ? findParameter(tree[part], name.slice(part.length + 1)) : undefined;
}

/** As `findParameter`, for a name that comes from a caller. */
export function readParameter(tree: Fields, name: unknown): [unknown] | undefined {
  return findParameter(tree, partsOf(name).join("."));
}

/** The names beside the place where `name` leaves the tree, to suggest one from. */
export function namesNear(tree: Fields, name: string): string[] {
  let prefix = "";
  for (const part of name.split(".")) {
    const inner = findParameter(tree, part)?.[0];
    if (!isPlain(inner)) break;
    [tree, prefix] = [inner, `${prefix}${part}.`];
  }
  return Object.keys(tree).map((part) => prefix + part);
}
