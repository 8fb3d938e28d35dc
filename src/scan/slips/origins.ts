/** Finds the source of a compiled file: beside it, through its source map, or through `tsconfig.json`. */
import { existsSync } from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Cache } from "get-tsconfig";
import { isString } from "../../registry/values.js";
import { compiledName } from "../finding/twins.js";
import type { Context } from "./context.js";

const OUTPUT = /\.([cm]?)jsx?$/;
const TYPESCRIPT = [".$1ts", ".tsx"];

/** The file of the same name that has one of these extensions. */
function existing(file: string, extensions: readonly string[]): string | undefined {
  return extensions.map((extension) => file.replace(OUTPUT, extension)).find((one) => existsSync(one));
}

/** The one file that its source map names, whether the map is inline or beside it. A bundle has several. */
function mappedSource(file: string, context: Context): string | undefined {
  const url = /^\/\/# sourceMappingURL=(\S+)\s*$/m.exec(context.read(file))?.[1];
  if (!url) return undefined;
  try {
    const isInline = url.startsWith("data:");
    const home = isInline ? pathToFileURL(file) : new URL(url, pathToFileURL(file));
    const text = isInline
      ? Buffer.from(url.split(",")[1], "base64").toString()
      : context.read(fileURLToPath(home));
    const { sources, sourceRoot } = JSON.parse(text) as { sources: string[]; sourceRoot?: string };
    const source = posix.join(sourceRoot ?? "", sources[0]);
    return sources.length === 1 ? resolve(dirname(fileURLToPath(home)), source) : undefined;
  } catch {
    // The map is missing, broken or on a server, and `tsconfig.json` may still tell.
    return undefined;
  }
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
  const mapped = mappedSource(file, context);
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
