import { makeComponent, nextRank } from "../components/components.js";
import { type Export, findExport, ownWiring } from "../components/exports.js";
import { shareOut, withClasses } from "./classes.js";
import { declare, keyOf, LEFT_OUT, type LibraryFile, orFailure, readFile, usualExport } from "./files.js";
import type { ModulesLibrary, Settings } from "../host.js";
import { warnIfOutdated } from "./outdated.js";
import type { Finding, Source } from "./source.js";
import { join, lastPart } from "../keys.js";
import * as say from "../errors/messages.js";
import { loadOnce } from "../pending.js";
import { isFunction } from "../values.js";
import { isClass } from "../input/wiring.js";

/** With forward slashes, in composed Unicode form, and with no `./` or `/` at its ends. */
function tidy(path: string): string {
  return path
    .normalize()
    .replaceAll("\\", "/")
    .replace(/^\.?(\/|$)|\/$/g, "");
}

/** A library whose modules are handed over, loaded or as functions that import them. */
export function modulesSource(library: ModulesLibrary, settings: Settings, rank: number): Source {
  const { modules, entries, packages, format = 1, as: mount = "" } = library;
  if (format !== 1) throw say.newerManifest();
  const base = tidy(library.base ?? "");
  const files = Object.keys(modules);
  /** The modules that came loaded and without an entry, by what the rules for files found in each. */
  const loaded = new Map<Finding, LibraryFile>();
  // A manifest may hold several libraries, and has its modules in their order already.
  const findings = (entries ? files : files.sort()).flatMap((file) => {
    const path = tidy(file).slice(base ? base.length + 1 : 0);
    if (join(base, path) !== tidy(file) || path.startsWith("../")) throw say.outsideBase(file);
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
    if (!entry && !load) {
      const finding = readFile(at, module, settings, true);
      loaded.set(finding, at);
      return finding;
    }
    if (!entry && settings.exports) throw say.classesBeforeImport(file);
    return orFailure(at, module, () => {
      const key = entry?.key ?? keyOf(at, settings);
      const read = (): Export | undefined => {
        const exports = load ? load() : module;
        const content = entry
          ? findExport(exports, at.path, entry.export)
          : usualExport(at, exports, settings);
        const name = !entry && content && ownWiring(content).name;
        if (name && name !== lastPart(key)) throw say.nameAfterImport(name);
        if (!entry || !content) return content;
        const own = entry.beside ? { ...content, declared: {} } : content;
        warnIfOutdated(file, own, entry);
        return own;
      };
      return makeComponent({
        ...declare(at, key, settings),
        ...(load ? { deferred: { load: read, wiringUnknown: !entry } } : { content: read() }),
        definedWiring: entry?.wiring,
        isPassedOver: entry?.passedOver,
        beside: entry?.beside,
        packages,
      });
    });
  });
  if (!settings.exports) return { findings };
  const usual = [...loaded.keys()];
  const classes = new Map(shareOut(usual).map((own, position) => [usual[position], own]));
  const expand = (found: Finding): Finding[] =>
    loaded.has(found) ? withClasses(loaded.get(found)!, found, classes.get(found)!, settings) : [found];
  return { findings: findings.flatMap(expand) };
}
