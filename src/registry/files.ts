import { type Component, makeComponent, nextRank } from "./components.js";
import { about, WiringError } from "./errors.js";
import { exportName, findExport, ownWiring } from "./exports.js";
import { ensure } from "./fields.js";
import type { Finding, Source } from "./host.js";
import { folderOf, isKey, join, lastPart, pascalCase, withoutExtension } from "./keys.js";
import * as say from "./messages.js";
import type { ModulesLibrary, Settings } from "./options.js";
import { loadOnce } from "./pending.js";
import { isFunction, isString } from "./values.js";
import { isClass } from "./wiring.js";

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

function nameOf({ path }: LibraryFile): string {
  return withoutExtension(lastPart(path));
}

/** The key inside the library. `name` is the export's own, and `rename` the one from its wiring. */
export function keyOf(at: LibraryFile, { naming, group }: Settings, name?: string, rename?: string): string {
  const { path } = at;
  const own = name ?? pascalCase(nameOf(at));
  const key =
    typeof naming === "function"
      ? naming(path, own)
      : naming === "file"
        ? withoutExtension(path).replace(/\/index$/, "")
        : join(folderOf(path), own);
  ensure("The key of a file", key, ["a path such as db/Pool", (value) => isString(value) && isKey(value)]);
  const { prefix = "", suffix = "", wiring } = group?.(path) ?? {};
  return join(folderOf(key as string), rename ?? wiring?.name ?? prefix + lastPart(key as string) + suffix);
}

function declare(at: LibraryFile, key: string, { defaults, group }: Settings) {
  const { file, mount, rank } = at;
  const path = join(mount, at.path);
  const under = group ? { ...defaults, ...group(at.path).wiring } : defaults;
  return { key: join(mount, key), path, file, mount, rank, folder: folderOf(path), under };
}

function orFailure(at: LibraryFile, read: () => Component | undefined): Finding {
  const path = join(at.mount, at.path);
  try {
    return about(undefined, at.file, read) ?? { path, file: at.file, reason: say.NO_COMPONENT };
  } catch (error) {
    // Anything else comes from the user's code: a getter among the exports, or the `naming` function.
    return { path, error: error instanceof WiringError ? error : say.loadFailed(path, at.file, error) };
  }
}

/** What a loaded file holds. With `byFile`, the export's name is not trusted: a minifier may have changed it. */
export function readFile(at: LibraryFile, module: unknown, settings: Settings, byFile = false): Finding {
  return orFailure(at, () => {
    const content = findExport(module, nameOf(at), undefined, settings.group?.(at.path).wiring.kind);
    const key =
      content && keyOf(at, settings, byFile ? undefined : exportName(content), ownWiring(content).name);
    return content && makeComponent({ content, ...declare(at, key!, settings) });
  });
}

/** A library that is a map from path to module, or to a function that imports it. */
export function modulesSource(library: ModulesLibrary, settings: Settings, rank: number): Source {
  const { modules, entries, packages, format = 1, as: mount = "" } = library;
  if (format !== 1) throw say.newerManifest();
  const tidy = (path: string): string =>
    path
      .normalize()
      .replaceAll("\\", "/")
      .replace(/^\.?(\/|$)|\/$/g, "");
  const base = tidy(library.base ?? "");
  const files = Object.keys(modules);
  // A manifest may hold several libraries, and has its modules in their order already.
  const findings = (entries ? files : files.sort()).flatMap((file) => {
    const path = tidy(file).slice((base && base.length + 1) || 0);
    if (join(base, path) !== tidy(file) || path.startsWith("../")) {
      throw say.invalid(`${say.quote(file)} is not below the library's root. Give that as \`base\`.`);
    }
    const module = modules[file];
    const entry = entries && Object.hasOwn(entries, file) ? entries[file] : undefined;
    const at = {
      path: entry?.path ?? path,
      file,
      mount: join(mount, entry?.as ?? ""),
      rank: entry ? nextRank() : rank,
    };
    const load = isFunction(module) && !isClass(module) ? loadOnce(path, file, module) : undefined;
    if (!entry && LEFT_OUT.test(path)) return [];
    if (!entry && !load) return readFile(at, module, settings, true);
    return orFailure(at, () => {
      const read = () => findExport(load ? load() : module, nameOf(at), entry?.export);
      return makeComponent({
        ...declare(at, entry?.key ?? keyOf(at, settings), settings),
        ...(load ? { deferred: { load: read, vague: !entry } } : { content: read() }),
        over: entry?.wiring,
        packages,
      });
    });
  });
  return { findings };
}
