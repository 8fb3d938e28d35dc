/**
 * For an ES module that has an export called "module.exports", `require` gives that export alone, and hides the
 * wiring beside it. This gets at the whole module without waiting.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { WIRING_EXPORTS } from "../../registry/components/exports.js";
import { type Fields, isFunction, isPlain } from "../../registry/values.js";
import { textOf } from "./imports.js";
import { isBunOrDeno, isJest, required } from "./runtime.js";

function holdsModule(value: unknown): boolean {
  return typeof value === "object" && isFunction((value as Fields | null)?.getNamespace);
}

/** Node keeps a required ES module on its `Module` object, under a symbol of its own. */
export function namespaceOn(module: object | undefined): Fields | undefined {
  const entry = (module ?? {}) as Fields;
  const symbol = Object.getOwnPropertySymbols(entry).find((one) => holdsModule(entry[one]));
  return symbol && (entry[symbol] as { getNamespace(): Fields }).getNamespace();
}

/** Bun and Deno keep nothing of the sort, but a second ES module can import the first and pass it on. */
function throughImporter(real: string): Fields | undefined {
  if (!/\bas\s*["']module\.exports["']/.test(textOf(real))) return undefined;
  const fs = require("node:fs") as typeof import("node:fs");
  const { tmpdir } = require("node:os") as typeof import("node:os");
  const dir = fs.mkdtempSync(join(tmpdir(), "wirefold-"));
  try {
    const importer = join(dir, "importer.mjs");
    fs.writeFileSync(importer, `export * as whole from ${JSON.stringify(pathToFileURL(real).href)};`);
    return (require(importer) as { whole: Fields }).whole;
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
}

const findNamespace = isJest()
  ? undefined
  : isBunOrDeno()
    ? throughImporter
    : (real: string) => namespaceOn(required(real));

/** `module`, which `require` gave for a file; or the file's namespace, where that has wiring which `module` lacks. */
export function withHiddenWiring(module: unknown, real: string): unknown {
  if (types.isModuleNamespaceObject(module)) return module;
  const namespace = findNamespace?.(real);
  const isHidden = (name: string): boolean => name in namespace! && !(isPlain(module) && name in module);
  return namespace && WIRING_EXPORTS.some(isHidden) ? namespace : module;
}
