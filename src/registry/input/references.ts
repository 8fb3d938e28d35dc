import {
  anything,
  array,
  either,
  flag,
  object,
  oneOf,
  readFields,
  type Rule,
  type Rules,
  text,
} from "./fields.js";
import type { WiringError } from "../errors/errors.js";
import { join, type Key, type KeyOrClass } from "../keys.js";
import { isClassKey } from "./wiring.js";
import * as say from "../errors/messages.js";
import { type Fields, isPlain, isString, mapFields } from "../values.js";

export interface KeyReference {
  readonly is: "constructor" | "instance";
  /** Counts from the root. It ends in `/` where only a folder will do. */
  readonly key: KeyOrClass;
  /** Written as a relative or absolute path, so the library's mount is not tried first. */
  readonly rooted?: boolean;
  readonly optional?: boolean;
  /** It was chosen by type, and its holder could do without it, so `remove` need not refuse. */
  readonly dispensable?: boolean;
}

/** One property of a destructured cradle. */
export interface PropertyReference {
  readonly is: "property";
  readonly key: string;
  readonly optional?: boolean;
  /** What a nested pattern takes from it, should it be a folder. */
  readonly inside?: Reference;
}

/** Promises, loggers and assertion libraries ask every object for these, so a cradle that lacks one does not throw. */
export function isProbe(name: Key): boolean {
  return (
    !isString(name) || name in Object.prototype || /^(then|toJSON|asymmetricMatch|\$\$typeof)$/.test(name)
  );
}

/** A reference in parsed form, so that nothing after this file reads its spelling. */
export type Reference =
  | KeyReference
  | PropertyReference
  | { readonly is: "parameter" | "module"; readonly name: string; readonly optional?: boolean }
  /** With `orArgument`, where nothing has the name, this parameter and those after it are the caller's. */
  | {
      readonly is: "named";
      readonly name: string;
      readonly optional?: boolean;
      readonly orArgument?: boolean;
    }
  | { readonly is: "tag"; readonly tag: string; readonly byKey?: boolean }
  | { readonly is: "lazy"; readonly reference: Reference }
  | { readonly is: "field"; readonly field: Key; readonly reference: Reference }
  | { readonly is: "list"; readonly references: readonly Reference[]; readonly names?: readonly Key[] }
  | { readonly is: "value"; readonly value: unknown }
  /** The key of the component that its holder is built for. */
  | { readonly is: "consumer" }
  /** The class that a component holds, with nothing injected, as `typeof User` asks for it. */
  | { readonly is: "classOf"; readonly key: Key; readonly rooted?: boolean }
  /** A parameter that could not be wired by type. Its neighbours still show in the graph. */
  | { readonly is: "problem"; readonly error: WiringError }
  /** Left to the caller. Where its type requires it, `unfilled` gives the error for a caller who leaves it out. */
  | { readonly is: "argument"; readonly unfilled?: () => WiringError }
  | { readonly is: "cradle" };

export interface Place {
  /** The folder that relative references count from. */
  readonly folder: string;
  /** What a key without `@` means. */
  readonly bare?: KeyReference["is"];
  /** False for a reference that came with a request: such a string must never load a module. */
  readonly declared?: boolean;
  /** The reference that the component's `bind` has under a name. */
  readonly bound?: (name: string) => Reference | undefined;
}

const LITERALS = ["number", "boolean", "bigint"];

const symbol: Rule = ["a symbol", (value) => typeof value === "symbol"];

/** The object forms, each under the field that marks it. Inference and manifests write those from `named` on. */
const FORMS: Readonly<Record<string, Rules>> = {
  value: { value: anything },
  lazy: { lazy: anything },
  field: { field: either(text, symbol), of: anything },
  tag: { tag: text, byKey: flag },
  consumer: { consumer: oneOf(true) },
  named: { named: text, optional: flag, orArgument: flag },
  fields: { fields: object },
  // The whole cradle if it is `true`, and otherwise the property of this name.
  cradle: { cradle: either(text, flag), optional: flag, inside: array },
  argument: { argument: oneOf(true), required: text },
  list: { list: array },
  classOf: { classOf: text },
  refused: { refused: text },
  // What a module's own `bind` has under this name, where a manifest cannot spell that: a token, or a function.
  bound: { bound: text },
};

function parsePath(path: string, folder: string): string | undefined {
  const parts = path[0] === "." && folder ? folder.split("/") : [];
  for (const part of path.split(/[\\/]/)) {
    if (part === "..") {
      if (!parts.pop()) return undefined;
    } else if (part && part !== ".") parts.push(part);
  }
  return parts.join("/") + (/(^|[\\/])\.{0,2}$/.test(path) ? "/" : "");
}

function parseString(source: string, place: Place, where: string): Reference {
  const optional = source.endsWith("?");
  const sign = source.startsWith("npm:") ? "npm:" : "@$#".includes(source[0]) ? source[0] : "";
  const name = source.slice(sign.length, optional ? -1 : undefined);
  if (!name) throw say.badReference(where, source);
  if (sign === "$") return { is: "parameter", name, optional };
  if (sign === "#") return { is: "tag", tag: name };
  if (sign === "npm:" || (!sign && name.startsWith("node:"))) {
    if (!place.declared) throw say.moduleOutsideDeclaration(source);
    return { is: "module", name, optional };
  }
  const rooted = /^(\.\.?$|\.{0,2}[\\/])/.test(name);
  const key = rooted ? parsePath(name, place.folder) : name;
  if (key === undefined) throw say.badReference(where, source);
  return { is: sign ? "instance" : (place.bare ?? "constructor"), key, rooted, optional };
}

export function parseReference(source: unknown, place: Place, where: string, depth = 0): Reference {
  if (isString(source)) return parseString(source, place, where);
  if (typeof source === "symbol" || isClassKey(source)) return { is: "instance", key: source, rooted: true };
  if (source === null || LITERALS.includes(typeof source)) return { is: "value", value: source };
  if (depth > 100) throw say.tooDeep(where);
  if (!isPlain(source) || !Object.keys(source).length) throw say.notReference(where, source);
  const form = Object.keys(FORMS).find((name) => name in source);
  const fields = readFields(
    `${where} field`,
    source,
    form ? FORMS[form] : Object.assign({}, ...Object.values(FORMS)),
  );
  const inner = (value: unknown): Reference => parseReference(value, place, where, depth + 1);
  switch (form) {
    case "value":
      return { is: form, value: fields.value };
    case "lazy":
      return { is: form, reference: inner(fields.lazy) };
    case "field":
      if (fields.field) return { is: form, field: fields.field as Key, reference: inner(fields.of) };
      break;
    case "tag":
      if (fields.tag) return { is: form, tag: fields.tag as string, byKey: !!fields.byKey };
      break;
    case "consumer":
      if (fields.consumer) return { is: form };
      break;
    case "named":
      if (!fields.named) break;
      return {
        is: form,
        name: fields.named as string,
        optional: !!fields.optional,
        orArgument: !!fields.orArgument,
      };
    case "fields":
      if (fields.fields) return parseList(fields.fields as Fields, place, where, depth + 1);
      break;
    case "cradle":
      if (!place.declared || !fields.cradle) break;
      return fields.cradle === true ? { is: form } : parseProperty(fields, place, where, depth);
    case "bound": {
      const bound = place.bound?.(fields.bound as string);
      if (bound) return bound;
      break;
    }
    case "list":
      if (fields.list) return parseList(fields.list as unknown[], place, where, depth + 1);
      break;
    case "classOf":
      if (place.declared) return { ...(inner(fields.classOf) as KeyReference & { key: Key }), is: form };
      break;
    case "refused":
      if (fields.refused) return { is: "problem", error: say.invalid(fields.refused as string) };
      break;
    case "argument": {
      const required = fields.required as string;
      if (depth || !place.declared || !fields.argument) break;
      return { is: form, unfilled: required ? () => say.argumentMissing(required) : undefined };
    }
  }
  throw say.notReference(where, source);
}

function parseProperty(
  { cradle, optional, inside }: Fields,
  place: Place,
  where: string,
  depth: number,
): Reference {
  const key = cradle as string;
  const nested = (inside as Fields[] | undefined)?.map((one) => {
    if (!isString(one?.cradle)) throw say.notReference(where, one);
    return [one.cradle, { ...one, cradle: join(key, one.cradle) }] as const;
  });
  return {
    is: "property",
    key,
    optional: !!optional,
    inside: nested && parseList(Object.fromEntries(nested), place, where, depth + 1),
  };
}

/** An array of references, or an object of them. */
export function parseList(
  sources: readonly unknown[] | Fields,
  place: Place,
  where: string,
  depth = 0,
): Reference & { is: "list" } {
  if (Array.isArray(sources)) {
    // Spread, because `map` would pass over a hole.
    const references = [...sources].map((source, position) =>
      parseReference(source, place, `${where}[${position}]`, depth),
    );
    return { is: "list", references };
  }
  const names = Reflect.ownKeys(sources);
  const references = names.map((name) =>
    parseReference((sources as Fields)[name], place, `${where}[${String(name)}]`, depth + 1),
  );
  return { is: "list", references, names };
}

/** The spelling of a reference in which a bare key meant the instance, as `dependencies` would spell it. */
export function withInstanceSigns(source: unknown, depth = 0): unknown {
  if (isString(source)) return /^([@$#]|npm:|node:|$)/.test(source) ? source : `@${source}`;
  if (!isPlain(source) || depth > 100) return source;
  const inner = (part: unknown): unknown => withInstanceSigns(part, depth + 1);
  if ("lazy" in source) return { ...source, lazy: inner(source.lazy) };
  if ("field" in source) return { ...source, of: inner(source.of) };
  return isPlain(source.fields) ? { ...source, fields: mapFields(source.fields, inner) } : source;
}

/** One reference for each argument: an object of references is passed as one. */
export function parseDependencies(sources: readonly unknown[] | Fields, place: Place): readonly Reference[] {
  const list = parseList(sources, place, "dependencies");
  return list.names ? [list] : list.references;
}

/** Whether `{ consumer: true }` is among them, at any depth. Every edge of the graph asks, so it makes no array. */
export function hasConsumer(references: readonly Reference[]): boolean {
  const has = (one: Reference): boolean =>
    one.is === "consumer" ||
    ("reference" in one ? has(one.reference) : one.is === "list" && one.references.some(has));
  return references.some(has);
}

/** The references in a list, and those inside them. */
export function flatten(references: readonly Reference[]): Reference[] {
  return references.flatMap((reference) => [
    reference,
    ...flatten(
      "reference" in reference ? [reference.reference] : reference.is === "list" ? reference.references : [],
    ),
  ]);
}
