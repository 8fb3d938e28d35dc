/** Finds the file behind a `node:` or `npm:` reference, or a `module` definition. */
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { types } from "node:util";
import { loadFailed } from "../../registry/errors/messages.js";
import type { Fields } from "../../registry/values.js";
import { SCRIPT } from "../finding/filter.js";
import { absolute, isPathLike } from "../paths.js";
import { findFile, isEsModule, isFile } from "./imports.js";
import { markImportBuild } from "./load.js";
import { forImport } from "./packages.js";
import { bun, isEsModuleFile, isImportedAsEsm, isJest, loadedAs, required } from "./runtime.js";

const packageFiles = new Set<string>();

/** Whether `locate` found this as a package or a built-in module, and not by its path. */
export function isPackage(file: string): boolean {
  return isBuiltin(file) || packageFiles.has(file);
}

function forRequire(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch (cause) {
    const { code = "" } = cause as NodeJS.ErrnoException;
    // Under `--permission`, the search for an absent package ends at the first folder that may not be read.
    if (/NOT_FOUND|NOT_EXPORTED|NOT_DEFINED|ACCESS_DENIED/.test(code)) return undefined;
    throw loadFailed(specifier, from, cause);
  }
}

/** Whether the file's own `import` statements run as such. A config file has none, and goes by the program. */
function usesImport(file: string): boolean {
  if (!SCRIPT.test(file)) return isImportedAsEsm();
  if (isJest()) return isImportedAsEsm() && isEsModuleFile(file);
  const module = required(file)?.exports as Fields | undefined;
  // tsx and ts-node turn the imports of a file that is required into calls of `require`.
  const wasCompiled = !!module?.__esModule && !types.isModuleNamespaceObject(module);
  return !wasCompiled && isEsModule(file);
}

/** A package with two builds must give the copy that the declaring file would get for itself. */
function findPackage(specifier: string, from: string): string | undefined {
  const imports = usesImport(from);
  const [first, second] = imports ? [forImport, forRequire] : [forRequire, forImport];
  const found = first(specifier, from) ?? second(specifier, from);
  if (!found) return undefined;
  // An entry of `imports` may lead to a built-in module.
  if (!path.isAbsolute(found)) return builtIn(found);
  const real = loadedAs(found);
  packageFiles.add(real);
  if (imports) markImportBuild(real);
  return real;
}

/** Bun counts modules of its own as built in, such as `bun:sqlite` and `ws`. Those must not get the prefix. */
function builtIn(specifier: string): string {
  if (specifier.includes(":")) return specifier;
  return bun?.resolveSync(specifier, process.cwd()) ?? `node:${specifier}`;
}

export function locate(specifier: string, declaredIn: string | undefined): string | undefined {
  if (isBuiltin(specifier)) return builtIn(specifier);
  if (specifier.startsWith("node:")) return undefined;
  const given = path.resolve(declaredIn ?? "package.json");
  const from = isFile(given) ? loadedAs(given) : given;
  if (!isPathLike(specifier, path)) return findPackage(specifier, from);
  const file = absolute(specifier, path.dirname(from), path);
  const found = forRequire(file, from) ?? findFile(file);
  return found && loadedAs(found);
}
