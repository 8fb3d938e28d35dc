/** Finds the source of a compiled file: beside it, through its source map, or through `tsconfig.json`. */
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { Cache } from "get-tsconfig";
import { isString } from "../../registry/values.js";
import { compiledName } from "../finding/twins.js";
import { sourceInMap } from "../source-maps.js";
import type { Context } from "./context.js";

const OUTPUT = /\.([cm]?)jsx?$/;
const TYPESCRIPT = [".$1ts", ".tsx"];

/** The file of the same name that has one of these extensions. */
function existing(file: string, extensions: readonly string[]): string | undefined {
  return extensions.map((extension) => file.replace(OUTPUT, extension)).find((one) => existsSync(one));
}

/** A project's output folder, and the folders that it may mirror: without `rootDir`, the compiler works that out. */
function layoutOf(dir: string, cache: Cache): { outDir: string; roots: string[] } | undefined {
  const { getTsconfig } = require("get-tsconfig") as typeof import("get-tsconfig");
  for (const name of ["tsconfig.build.json", "tsconfig.json"]) {
    let found;
    try {
      found = getTsconfig(dir, name, cache);
    } catch {
      // The compiler reports a config file that cannot be read.
      continue;
    }
    const { outDir, rootDir } = found?.config.compilerOptions ?? {};
    if (!found || !isString(outDir)) continue;
    const at = (folder: string): string => resolve(dirname(found.path), folder);
    if (!(dir + sep).startsWith(at(outDir) + sep)) continue;
    const included = (found.config.include ?? []).map((glob) => glob.replace(/[^/]*[*?][^]*/, ""));
    return {
      outDir: at(outDir),
      roots: (rootDir ? [rootDir] : [...included, "src", "source", "lib", "."]).map(at),
    };
  }
  return undefined;
}

export interface Origin {
  /** The same for all files that were compiled in one way, such as into one folder. */
  readonly build: string;
  /** Undefined where it is gone. */
  readonly source: string | undefined;
}

/** Undefined for JavaScript that was written by hand, and for TypeScript that has no output beside it. */
export function originOf(file: string, context: Context, cache: Cache = new Map()): Origin | undefined {
  if (!OUTPUT.test(file)) {
    return existsSync(compiledName(file) ?? "") ? { build: "beside", source: file } : undefined;
  }
  const beside = existing(file, TYPESCRIPT);
  if (beside) return { build: "beside", source: beside };
  const mapped = sourceInMap(file, (one) => context.read(one))?.source;
  const source = mapped && existsSync(mapped) ? mapped : undefined;
  if (mapped && dirname(mapped) === dirname(file)) return { build: "beside", source };
  const layout = layoutOf(dirname(file), cache);
  if (mapped) return { build: layout?.outDir ?? "mapped", source };
  if (layout) {
    const below = relative(layout.outDir, file);
    const sources = layout.roots.map((root) => existing(join(root, below), [...TYPESCRIPT, ".jsx", ".$1js"]));
    return { build: layout.outDir, source: sources.find(Boolean) };
  }
  // Among sources, only the compiler's mark tells output from JavaScript that was written by hand.
  const isCompiled = /^Object\.defineProperty\(exports, "__esModule"|^export \{\};$/m.test(
    context.read(file),
  );
  return isCompiled ? { build: "beside", source: undefined } : undefined;
}
