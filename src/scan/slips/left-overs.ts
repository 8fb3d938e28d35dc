/** Finds output whose source was deleted or moved. `tsc` never removes such a file, and a scan goes on loading it. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Cache } from "get-tsconfig";
import type { WiringError } from "../../registry/errors/errors.js";
import { groupBy } from "../../registry/values.js";
import { type Context, isInPackage } from "./context.js";
import { type LoadedFile, loadedFiles } from "./files.js";
import * as say from "./messages.js";
import { originOf } from "./origins.js";

/** The root of a file's library, or the package inside that library which holds it. Each is built on its own. */
function projectOf({ file, path: below }: LoadedFile): string {
  let dir = dirname(file);
  for (let depth = below.split("/").length; depth > 1 && !existsSync(join(dir, "package.json")); depth--) {
    dir = dirname(dir);
  }
  return dir;
}

export function leftOvers(context: Context): WiringError[] {
  const cache: Cache = new Map();
  const isProject = ({ file }: LoadedFile): boolean =>
    isAbsolute(file) && existsSync(file) && !isInPackage(file);
  const origins = loadedFiles(context, "left-over", (name) => /\.[cm]?[jt]sx?$/.test(name))
    .filter(isProject)
    .flatMap((loaded) => {
      const origin = originOf(realpathSync(loaded.file), context, cache);
      return origin ? { ...origin, loaded } : [];
    });
  // Where no output has its source, the sources were not shipped.
  return [...groupBy(origins, ({ build, loaded }) => `${projectOf(loaded)}\0${build}`).values()]
    .filter((files) => files.some(({ source }) => source))
    .flatMap((files) => files.filter(({ source }) => !source).map(({ loaded }) => say.leftOver(loaded)));
}
