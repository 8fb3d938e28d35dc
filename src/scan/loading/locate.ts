/** Finds the file behind a `node:` or `npm:` reference, or a `module` definition. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type * as ResolveExports from "resolve.exports";
import { loadFailed } from "../../registry/errors/messages.js";
import { SCRIPT } from "../finding/filter.js";
import { findFile, isFile } from "./imports.js";
import { absolute, isPathLike } from "../paths.js";
import { isEsModuleFile, isImportedAsEsm, nodeFlags } from "./runtime.js";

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
    if (/NOT_FOUND|NOT_EXPORTED|NOT_DEFINED/.test(code)) return undefined;
    throw loadFailed(specifier, from, cause);
  }
}

/** The conditions that Node applies to `exports`, besides `node` and `import`. */
function conditions(): string[] {
  const flags = nodeFlags();
  const given = flags.matchAll(/(?:^|\s)(?:-C|--conditions)(?:=|\s+)"?([^\s"]+)/g);
  return [
    ...("require_module" in process.features && process.features.require_module ? ["module-sync"] : []),
    ...(flags.includes("--no-addons") ? [] : ["node-addons"]),
    ...[...given].map(([, name]) => name),
  ];
}

/** What `import` gets from a package's `exports`. Node will only say that for the file that is asking. */
function forImport(specifier: string, from: string): string | undefined {
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  const manifest = createRequire(from)
    .resolve.paths(name)
    ?.map((dir) => path.join(dir, name, "package.json"))
    .find(isFile);
  if (!manifest) return undefined;
  const resolver = require("resolve.exports") as typeof ResolveExports;
  try {
    const fields = JSON.parse(readFileSync(manifest, "utf8").trimStart()) as ResolveExports.Package;
    const targets = resolver.exports(fields, `.${specifier.slice(name.length)}`, {
      conditions: conditions(),
    });
    return targets ? targets.map((target) => path.join(manifest, "..", target)).find(isFile) : undefined;
  } catch {
    // It exports no such path, or its manifest is broken, which `forRequire` reports.
    return undefined;
  }
}

function findPackage(specifier: string, from: string): string | undefined {
  // A package with two builds must give the copy that the declaring file would get for itself.
  const imports = isImportedAsEsm() && (!SCRIPT.test(from) || isEsModuleFile(from));
  const [first, second] = imports ? [forImport, forRequire] : [forRequire, forImport];
  return first(specifier, from) ?? second(specifier, from);
}

export function locate(specifier: string, declaredIn: string | undefined): string | undefined {
  if (isBuiltin(specifier)) return specifier.replace(/^(node:)?/, "node:");
  if (specifier.startsWith("node:")) return undefined;
  const given = path.resolve(declaredIn ?? "package.json");
  const from = existsSync(given) ? realpathSync(given) : given;
  if (isPathLike(specifier, path)) {
    const file = absolute(specifier, path.dirname(from), path);
    const found = forRequire(file, from) ?? findFile(file);
    return found && realpathSync(found);
  }
  const found = findPackage(specifier, from);
  const real = found && realpathSync(found);
  if (real) packageFiles.add(real);
  return real;
}
