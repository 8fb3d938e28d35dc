/** A cheap look at a file's text, where loading the file would cost too much or would hang. */
import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isEsModuleFile, loadedAs } from "./runtime.js";

const EXTENSIONS = [".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"];

export function isFile(file: string): boolean {
  try {
    return !!statSync(file, { throwIfNoEntry: false })?.isFile();
  } catch {
    // A part of the path is a file, or `--permission` forbids asking.
    return false;
  }
}

/** The file that an absolute path means, where it may lack its extension, or name a folder or the compiled form. */
export function findFile(file: string): string | undefined {
  const guesses = [
    file,
    ...EXTENSIONS.map((extension) => file + extension),
    ...["ts", "tsx"].map((extension) => file.replace(/(?<=\.[cm]?)js$/, extension)),
    ...EXTENSIONS.map((extension) => join(file, `index${extension}`)),
  ];
  return guesses.find(isFile);
}

export function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    // Loading the file reports this, if it ever comes to that.
    return "";
  }
}

/** Whether a file's text has a field called `decorates`. Only loading the file shows whether that is its wiring. */
export function mayDecorate(text: string): boolean {
  return /\bdecorates["']?\s*[:,}]/.test(text);
}

const TYPES_ONLY = /\b(?:import|export)\s+type\b[^"'`]*["'][^"']*["']/g;
const RELATIVE = /\b(?:from|import|require\s*\()\s*(["'`])(\.\.?(?:\/.*?)?)\1/g;

const STATIC = /^(?:import|export)\b(?:[^"'`;()=]*\bfrom)?\s*(["'])(\.\.?(?:\/.*?)?)\1/gm;

/** Whether it is declared to be an ES module, or else has the syntax by which Node detects one. */
export function isEsModule(file: string): boolean {
  if (isEsModuleFile(file)) return true;
  return (
    !/\.c[jt]s$/.test(file) &&
    /^\s*(import\s*[\w{*"']|export[\s{*])|\bimport\.meta\b/m.test(textOf(file).replace(TYPES_ONLY, ""))
  );
}

/** The real paths of the files that this one imports or requires by a relative path. It may find too many. */
export function importsOf(file: string, pattern = RELATIVE): string[] {
  return [...textOf(file).replace(TYPES_ONLY, "").matchAll(pattern)].flatMap(([, , specifier]) => {
    const found = findFile(resolve(dirname(file), specifier));
    return found ? [loadedAs(found)] : [];
  });
}

/** A file, and then all that it imports, directly or through others, the nearest first. */
export function* reachedFrom(file: string, pattern = RELATIVE): Generator<string> {
  const reached = new Set([file]);
  for (const next of reached) {
    yield next;
    for (const imported of importsOf(next, pattern)) reached.add(imported);
  }
}

/** The first of `targets` that a file imports, directly or through others. */
export function firstImported(file: string, targets: ReadonlySet<string>): string | undefined {
  for (const next of reachedFrom(file)) if (next !== file && targets.has(next)) return next;
  return undefined;
}

/** Whether `import` statements alone lead from `file` to `target`, so that it cannot load without it. */
export function importsStatically(file: string, target: string): boolean {
  return file !== target && [...reachedFrom(file, STATIC)].includes(target);
}
