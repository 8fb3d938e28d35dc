import { anything, either, flag, object, readFields, type Rule, type Rules, text } from "./fields.js";
import type { Key } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Fields, isPlain, isString } from "../values.js";

export interface KeyReference {
  readonly to: "constructor" | "instance";
  /** Counts from the root. It ends in `/` where only a folder will do. */
  readonly key: Key;
  /** Written as a relative or absolute path, so the library's mount is not tried first. */
  readonly rooted?: boolean;
  readonly optional?: boolean;
}

/** A reference in parsed form, so that nothing after this file reads its spelling. */
export type Reference =
  | KeyReference
  | { readonly to: "parameter" | "module" | "named"; readonly name: string; readonly optional?: boolean }
  | { readonly to: "tag"; readonly tag: string; readonly byKey?: boolean }
  | { readonly to: "lazy"; readonly reference: Reference }
  | { readonly to: "field"; readonly field: Key; readonly reference: Reference }
  | { readonly to: "list"; readonly references: readonly Reference[]; readonly names?: readonly Key[] }
  | { readonly to: "value"; readonly value: unknown }
  /** What a cradle told its holder. It gives a value, which a change can make out of date like any other. */
  | { readonly to: "answer"; readonly ask: () => unknown }
  | { readonly to: "argument" | "cradle" };

export interface Place {
  /** The folder that relative references count from. */
  readonly folder: string;
  /** What a key without `@` means. */
  readonly bare?: KeyReference["to"];
  /** False for a reference that came with a request: such a string must never load a module. */
  readonly declared?: boolean;
}

const LITERALS = ["number", "boolean", "bigint"];

const symbol: Rule = ["a symbol", (value) => typeof value === "symbol"];

/** The object forms, each under the field that marks it. Inference and manifests write the last three. */
const FORMS: Readonly<Record<string, Rules>> = {
  value: { value: anything },
  lazy: { lazy: anything },
  field: { field: either(text, symbol), of: anything },
  tag: { tag: text, byKey: flag },
  named: { named: text, optional: flag },
  fields: { fields: object },
  argument: { argument: flag },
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
  const sign = /^([@$#]|npm:)?/.exec(source)![0];
  const name = source.slice(sign.length, optional ? -1 : undefined);
  if (!name) throw say.badReference(where, source);
  if (sign === "$") return { to: "parameter", name, optional };
  if (sign === "#") return { to: "tag", tag: name };
  if (sign === "npm:" || (!sign && name.startsWith("node:"))) {
    if (!place.declared) throw say.moduleOutsideDeclaration(source);
    return { to: "module", name, optional };
  }
  const rooted = /^(\.\.?$|\.{0,2}[\\/])/.test(name);
  const key = rooted ? parsePath(name, place.folder) : name;
  if (key === undefined) throw say.badReference(where, source);
  return { to: sign ? "instance" : (place.bare ?? "constructor"), key, rooted, optional };
}

export function parseReference(source: unknown, place: Place, where: string, depth = 0): Reference {
  if (isString(source)) return parseString(source, place, where);
  if (typeof source === "symbol") return { to: "instance", key: source };
  if (source === null || LITERALS.includes(typeof source)) return { to: "value", value: source };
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
      return { to: form, value: fields.value };
    case "lazy":
      return { to: form, reference: inner(fields.lazy) };
    case "field":
      if (fields.field) return { to: form, field: fields.field as Key, reference: inner(fields.of) };
      break;
    case "tag":
      if (fields.tag) return { to: form, tag: fields.tag as string, byKey: !!fields.byKey };
      break;
    case "named":
      if (fields.named) return { to: form, name: fields.named as string, optional: !!fields.optional };
      break;
    case "fields":
      if (fields.fields) return parseList(fields.fields as Fields, place, where, depth + 1);
      break;
    case "argument":
      if (!depth && place.declared) return { to: form };
  }
  throw say.notReference(where, source);
}

/** An array of references, or an object of them. */
export function parseList(
  sources: readonly unknown[] | Fields,
  place: Place,
  where: string,
  depth = 0,
): Reference & { to: "list" } {
  if (Array.isArray(sources)) {
    // Spread, because `map` would pass over a hole.
    const references = [...sources].map((source, position) =>
      parseReference(source, place, `${where}[${position}]`, depth),
    );
    return { to: "list", references };
  }
  const names = Reflect.ownKeys(sources);
  const references = names.map((name) =>
    parseReference((sources as Fields)[name], place, `${where}[${String(name)}]`, depth + 1),
  );
  return { to: "list", references, names };
}

/** One reference for each argument: an object of references is passed as one. */
export function parseDependencies(sources: readonly unknown[] | Fields, place: Place): readonly Reference[] {
  const list = parseList(sources, place, "dependencies");
  return list.names ? [list] : list.references;
}

/** The references in a list, and those inside them. */
export function flatten(references: readonly Reference[]): Reference[] {
  return references.flatMap((reference) => [
    reference,
    ...flatten(
      "reference" in reference ? [reference.reference] : reference.to === "list" ? reference.references : [],
    ),
  ]);
}
