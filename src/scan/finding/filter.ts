import { LEFT_OUT } from "../../registry/libraries/files.js";
import type { FolderLibrary, Settings } from "../../registry/host.js";
import { listOf } from "../../registry/values.js";

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

/** What belongs to a library, by the path below its root. Every way of listing goes through this. */
export interface Filter {
  file(path: string): boolean;
  folder(path: string): boolean;
  /** Whether the user gave any glob. */
  readonly hasGlobs: boolean;
  /** Globs for the folders that need not be opened. */
  readonly closed: readonly string[];
}

const ALL_SCRIPTS: Filter = {
  file: (path) => SCRIPT.test(path) && !LEFT_OUT.test(path),
  folder: (path) => !LEFT_OUT.test(`${path}/`),
  hasGlobs: false,
  closed: [],
};

export function filterOf(library: FolderLibrary, settings: Settings, root: string): Filter {
  const include = library.include ?? settings.include;
  const ignore = [...listOf(settings.ignore), ...listOf(library.ignore)];
  if (include === undefined && !ignore.length) return ALL_SCRIPTS;
  const { anyOf, matcher, readGlobs } = require("./globs.js") as typeof import("./globs.js");
  const includes = readGlobs(include, [root]);
  const ignores = readGlobs(ignore, [root]);
  const closed = ignores.except.length ? [] : ignores.wanted.filter((glob) => glob.endsWith("/**"));
  const isIncluded = include === undefined ? () => true : matcher(includes);
  // `services/**` does not ask for the README in there, but `**/*.json` does ask for JSON.
  const isAskedFor = anyOf(includes.wanted.filter((glob) => !glob.endsWith("*")));
  const isIgnored = matcher(ignores);
  const isClosed = anyOf(closed);
  return {
    file: (path) =>
      (SCRIPT.test(path) || isAskedFor(path)) && !LEFT_OUT.test(path) && isIncluded(path) && !isIgnored(path),
    folder: (path) => !LEFT_OUT.test(`${path}/`) && !isClosed(path),
    hasGlobs: true,
    closed,
  };
}
