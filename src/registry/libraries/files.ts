import { type Component, type Declaration, makeComponent } from "../components/components.js";
import { about, WiringError } from "../errors/errors.js";
import { type Export, exportName, findExport, ownWiring } from "../components/exports.js";
import { ensure, keyPath } from "../input/fields.js";
import { layerWiring } from "../input/wiring.js";
import type { Settings } from "../host.js";
import type { Finding } from "./source.js";
import { camelCase, folderOf, join, lastPart, pascalCase, stemOf, withoutExtension } from "../keys.js";
import * as say from "../errors/messages.js";

/** One file of a library. */
export interface LibraryFile {
  /** From the library's root, with forward slashes, in composed Unicode form. */
  readonly path: string;
  readonly file: string;
  readonly mount: string;
  readonly rank: number;
}

/** Declaration files, tests, mocks, packages and dot files, by their path below the library's root. */
export const LEFT_OUT =
  /(^|\/)(\.|(__tests__|__mocks__|node_modules)\/)|\.(test|spec)\.[^/]*$|\.d\.([^./]+\.)?[cm]?ts$/;

/**
 * The key inside the library. `name` is the export's own, and `rename` the one from its wiring. A class that counts
 * only through `exports: "classes"` is `byName`: the file's name, and one that a group gives the file, are not its own.
 */
export function keyOf(
  at: LibraryFile,
  { naming, group }: Settings,
  name?: string,
  rename?: string,
  byName = false,
): string {
  const { path } = at;
  const own = name ?? pascalCase(stemOf(path));
  let key: unknown = join(folderOf(path), own);
  if (typeof naming === "function") key = naming(path, own);
  else if (naming === "flat") key = camelCase(byName ? own : stemOf(path));
  else if (naming === "file" && !byName) key = withoutExtension(path).replace(/\/index$/, "");
  ensure("The key of a file", key, keyPath);
  if (rename) return join(folderOf(key as string), rename);
  if (!group) return key as string;
  const { prefix, suffix, wiring } = group(path);
  const given = byName ? undefined : wiring.name;
  return join(folderOf(key as string), given ?? prefix + lastPart(key as string) + suffix);
}

export function declare(
  at: LibraryFile,
  key: string,
  { defaults, group }: Settings,
  content?: Export,
): Declaration {
  const { file, mount, rank } = at;
  const path = join(mount, at.path);
  const baseWiring = group ? layerWiring(defaults, group(at.path).wiring) : defaults;
  return { key: join(mount, key), path, file, mount, rank, folder: folderOf(path), baseWiring, content };
}

/** What `read` gives, or else why the file gave nothing. */
export function orFailure(at: LibraryFile, module: unknown, read: () => Component | undefined): Finding {
  const path = join(at.mount, at.path);
  try {
    return about(undefined, at.file, read) ?? { path, file: at.file, reason: say.NO_COMPONENT, module };
  } catch (error) {
    // Anything else comes from the user's code: a getter among the exports, or the `naming` function.
    return { path, error: error instanceof WiringError ? error : say.loadFailed(path, at.file, error) };
  }
}

/** The export that the rules for files pick. A group or the defaults may say that the whole module is a value. */
export function usualExport(
  { path }: LibraryFile,
  module: unknown,
  { group, defaults }: Settings,
): Export | undefined {
  return findExport(module, path, undefined, group?.(path).wiring.kind ?? defaults.kind);
}

/** What a loaded file holds. With `byFile`, the export's name is not trusted: a minifier may have changed it. */
export function readFile(at: LibraryFile, module: unknown, settings: Settings, byFile = false): Finding {
  return orFailure(at, module, () => {
    const content = usualExport(at, module, settings);
    if (!content) return undefined;
    const name = byFile ? undefined : exportName(content);
    const own = ownWiring(content);
    return makeComponent(declare(at, keyOf(at, settings, name, own.name), settings, content), own);
  });
}
