/** The extension by which a generated module imports a TypeScript file, which depends on what will read the module. */
import { existsSync } from "node:fs";
import path from "node:path";
import type * as GetTsconfig from "get-tsconfig";
import * as say from "./messages.js";

type CompilerOptions = GetTsconfig.TsConfigJson.CompilerOptions;

const known = new Map<string, CompilerOptions | undefined>();

function readOptions(out: string): CompilerOptions | undefined {
  const { createFilesMatcher, getTsconfig, parseTsconfig } = require("get-tsconfig") as typeof GetTsconfig;
  const nearest = getTsconfig(path.dirname(out));
  if (!nearest) return undefined;
  // Vite's templates have a tsconfig.json that holds no file, and only refers to those that do.
  const referenced = (nearest.config.references ?? []).flatMap((reference) => {
    const given = path.resolve(path.dirname(nearest.path), reference.path);
    const file = given.endsWith(".json") ? given : path.join(given, "tsconfig.json");
    return existsSync(file) ? { path: file, config: parseTsconfig(file) } : [];
  });
  const owner = [...referenced, nearest].find((tsconfig) => createFilesMatcher(tsconfig)(out)) ?? nearest;
  return owner.config.compilerOptions ?? {};
}

/** The options of the tsconfig.json that `out` belongs to, if it belongs to one. */
function optionsFor(out: string): CompilerOptions | undefined {
  try {
    if (!known.has(out)) known.set(out, readOptions(out));
  } catch (cause) {
    throw say.badTsconfig(out, cause);
  }
  return known.get(out);
}

/** Whether a bundler or `require` will resolve the imports. Both complete a name, and Next.js maps no `.js` to `.ts`. */
function completesNames({ module, moduleResolution, ...options }: CompilerOptions): boolean {
  if (/^node(16|next)$/i.test(`${moduleResolution}`) || /^node/i.test(`${module}`)) return false;
  if (/^commonjs$/i.test(`${module}`)) return true;
  // ES modules that `tsc` writes may be run by Node as they are.
  const emits = !options.noEmit && !options.emitDeclarationOnly;
  return !emits || (!options.outDir && /^bundler$/i.test(`${moduleResolution}`));
}

/** A source file as `tsc` calls it once compiled. */
export function asCompiled(name: string): string {
  return name.replace(/(?<=\.[cm]?)tsx?$/, "js");
}

export function extensionFor(file: string, out: string): string {
  const own = path.extname(file);
  // From JavaScript, bundlers and Node find a file only by its own name.
  if (!out.endsWith("ts") || asCompiled(own) === own) return own;
  const options = optionsFor(out);
  if (!options) return asCompiled(own);
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) return own;
  // With no extension, `button.ts` would be taken for a `button.tsx` beside it.
  const isShadowed = own === ".tsx" && existsSync(file.slice(0, -1));
  if (/^\.tsx?$/.test(own) && completesNames(options) && !isShadowed) return "";
  return own === ".tsx" && (isShadowed || options.jsx === "preserve") ? ".jsx" : asCompiled(own);
}
