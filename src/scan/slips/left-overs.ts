/** Finds output whose source was deleted or moved. `tsc` never removes such a file, and a scan goes on loading it. */
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Cache, getTsconfig } from "get-tsconfig";
import type { WiringError } from "../../registry/errors/errors.js";
import { groupBy, isString } from "../../registry/values.js";
import { type Context, isInPackage } from "./context.js";
import { type LoadedFile, loadedFiles } from "./files.js";
import * as say from "./messages.js";

const OUTPUT = /\.([cm]?)jsx?$/;

function hasSource(file: string): boolean {
  const extensions = [".$1ts", ".tsx", ".jsx", ".$1js"];
  return extensions.some((extension) => existsSync(file.replace(OUTPUT, extension)));
}

function hasSourceBeside(file: string): boolean {
  return [".$1ts", ".tsx"].some((extension) => existsSync(file.replace(OUTPUT, extension)));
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
    const source = path.posix.join(sourceRoot ?? "", sources[0]);
    return sources.length === 1 ? path.resolve(path.dirname(fileURLToPath(home)), source) : undefined;
  } catch {
    // The map is missing, broken or on a server, and `tsconfig.json` may still tell.
    return undefined;
  }
}

/** A project's output folder, and the folders that it may mirror: without `rootDir`, the compiler works that out. */
function layoutOf(dir: string, cache: Cache): { outDir: string; roots: string[] } | undefined {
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
    const at = (folder: string): string => path.resolve(path.dirname(found.path), folder);
    if (!(dir + path.sep).startsWith(at(outDir) + path.sep)) continue;
    const included = (found.config.include ?? []).map((glob) => glob.replace(/[^/]*[*?][^]*/, ""));
    return {
      outDir: at(outDir),
      roots: (rootDir ? [rootDir] : [...included, "src", "source", "lib", "."]).map(at),
    };
  }
  return undefined;
}

/** Files that were compiled in one way, named by `build`, and whether the source of this one is there. */
interface Origin {
  readonly build: string;
  readonly exists: boolean;
}

function originOf(file: string, context: Context, cache: Cache): Origin | undefined {
  if (!OUTPUT.test(file) || hasSourceBeside(file)) return { build: "beside", exists: true };
  const source = mappedSource(file, context);
  if (source && path.dirname(source) === path.dirname(file)) {
    return { build: "beside", exists: existsSync(source) };
  }
  const layout = layoutOf(path.dirname(file), cache);
  if (source) return { build: layout?.outDir ?? "mapped", exists: existsSync(source) };
  if (layout) {
    const below = path.relative(layout.outDir, file);
    return { build: layout.outDir, exists: layout.roots.some((root) => hasSource(path.join(root, below))) };
  }
  // Among sources, only the compiler's mark tells output from JavaScript that was written by hand.
  const isCompiled = /^Object\.defineProperty\(exports, "__esModule"|^export \{\};$/m.test(
    context.read(file),
  );
  return isCompiled ? { build: "beside", exists: false } : undefined;
}

export function leftOvers(context: Context): WiringError[] {
  const cache: Cache = new Map();
  const isProject = ({ file }: LoadedFile): boolean =>
    path.isAbsolute(file) && existsSync(file) && !isInPackage(file);
  const origins = loadedFiles(context, "left-over", (name) => /\.[cm]?[jt]sx?$/.test(name))
    .filter(isProject)
    .flatMap((loaded) => {
      const origin = originOf(realpathSync(loaded.file), context, cache);
      return origin ? { ...origin, loaded } : [];
    });
  // Where no output has its source, the sources were not shipped.
  return [...groupBy(origins, ({ build }) => build).values()]
    .filter((files) => files.some(({ exists }) => exists))
    .flatMap((files) => files.filter(({ exists }) => !exists).map(({ loaded }) => say.leftOver(loaded)));
}
