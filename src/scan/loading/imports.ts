/** A cheap look at a file's text, where loading the file would cost too much or would hang. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";

const EXTENSIONS = [".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"];

export function isFile(file: string): boolean {
  return existsSync(file) && statSync(file).isFile();
}

/** The file that an absolute path means, where it may lack its extension, or name a folder or the compiled form. */
export function findFile(file: string): string | undefined {
  const guesses = [
    file,
    ...EXTENSIONS.map((extension) => file + extension),
    ...["ts", "tsx"].map((extension) => file.replace(/(?<=\.[cm]?)js$/, extension)),
    ...EXTENSIONS.map((extension) => path.join(file, `index${extension}`)),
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

const TYPES_ONLY = /\b(?:import|export)\s+type\b[^"'`]*["'][^"']*["']/g;
const RELATIVE = /\b(?:from|import|require\s*\()\s*(["'`])(\.\.?(?:\/.*?)?)\1/g;

/** The real paths of the files that this one imports or requires by a relative path. It may find too many. */
export function importsOf(file: string): string[] {
  return [...textOf(file).replace(TYPES_ONLY, "").matchAll(RELATIVE)].flatMap(([, , specifier]) => {
    const found = findFile(path.resolve(path.dirname(file), specifier));
    return found ? [realpathSync(found)] : [];
  });
}

/** The first of `targets` that a file imports, directly or through others. */
export function firstImported(file: string, targets: ReadonlySet<string>): string | undefined {
  const reached = new Set([file]);
  for (const next of reached) {
    if (next !== file && targets.has(next)) return next;
    for (const imported of importsOf(next)) reached.add(imported);
  }
  return undefined;
}
