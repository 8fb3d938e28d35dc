/** Finds the file that `import` gets for a package. Node will say that only to the file that is asking. */
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import type * as ResolveExports from "resolve.exports";
import { isFile } from "./imports.js";
import { bun, nodeFlags } from "./runtime.js";

/** What Yarn adds to `node:module` under Plug'n'Play, where there is no `node_modules`. */
interface PlugAndPlay {
  findPnpApi?(file: string): { resolveToUnqualified(name: string, from: string): string | null } | null;
}

/** The conditions that apply to `exports` and `imports`, besides `node` and `import`. */
function conditions(): string[] {
  const flags = nodeFlags();
  const given = flags.matchAll(/(?:^|\s)(?:-C|--conditions)(?:=|\s+)"?([^\s"]+)/g);
  return [
    ...("Deno" in globalThis ? ["deno"] : []),
    ...("require_module" in process.features && process.features.require_module ? ["module-sync"] : []),
    ...(flags.includes("--no-addons") ? [] : ["node-addons"]),
    ...[...given].map(([, name]) => name),
  ];
}

function read(manifest: string): ResolveExports.Package {
  return JSON.parse(readFileSync(manifest, "utf8").trimStart()) as ResolveExports.Package;
}

/** The package.json that a file belongs to. */
function ownManifest(file: string): string | undefined {
  const dir = path.dirname(file);
  if (dir === file) return undefined;
  return [path.join(dir, "package.json")].find(isFile) ?? ownManifest(dir);
}

function manifestOf(name: string, from: string): string | undefined {
  const own = ownManifest(from);
  const fields = own && read(own);
  // A package that has `exports` can import itself by name.
  if (fields && fields.name === name && fields.exports) return own;
  const planted = (Module as PlugAndPlay).findPnpApi?.(from)?.resolveToUnqualified(name, from);
  if (planted) return path.join(planted, "package.json");
  return createRequire(from)
    .resolve.paths(name)
    ?.map((dir) => path.join(dir, name, "package.json"))
    .find(isFile);
}

function resolve(specifier: string, from: string): string | undefined {
  const resolver = require("resolve.exports") as typeof ResolveExports;
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  const isSubpath = specifier.startsWith("#");
  const manifest = isSubpath ? ownManifest(from) : manifestOf(name, from);
  if (!manifest) return undefined;
  const options = { conditions: conditions() };
  const targets = isSubpath
    ? resolver.imports(read(manifest), specifier, options)
    : resolver.exports(read(manifest), `.${specifier.slice(name.length)}`, options);
  // An entry of `imports` may name a package, whose `main` is the same for `require`.
  const fileOf = (target: string): string =>
    target.startsWith(".")
      ? path.join(manifest, "..", target)
      : (resolve(target, manifest) ?? createRequire(manifest).resolve(target));
  return targets ? targets.map(fileOf).find(isFile) : undefined;
}

/** `undefined` if there is no such package, or if it has no `exports` and so gives `require` the same file. */
export function forImport(specifier: string, from: string): string | undefined {
  try {
    return bun ? bun.resolveSync(specifier, path.dirname(from)) : resolve(specifier, from);
  } catch {
    // It exports no such path, or its manifest is broken, which looking for it with `require` reports.
    return undefined;
  }
}
