/**
 * Finds a component that the scan had to skip because its file was in the middle of loading. That happens where the file
 * imports the container's module, and the program imports the file first.
 */
import { realpathSync } from "node:fs";
import { findExport, ownWiring } from "../../registry/components/exports.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import { fold, folderOf } from "../../registry/keys.js";
import type { Skipped } from "../../registry/libraries/source.js";
import { type Fields, isFunction, isObject, isString } from "../../registry/values.js";
import { required } from "../loading/runtime.js";
import { wasLoading } from "../messages.js";
import { type Context, moduleFile } from "./context.js";
import { pathIn } from "./files.js";
import * as say from "./messages.js";

/** The tags of the component that the file has turned out to hold, or undefined if it holds none, as an entry file does. */
function ownTags({ file, path }: Skipped, context: Context): readonly string[] | undefined {
  const module = required(realpathSync(file));
  if (module?.loaded) {
    const content = findExport(module.exports, path);
    return content && (ownWiring(content).tags ?? []);
  }
  // An ES module, or a file that the command stopped, shows only its text.
  const text = context.read(file);
  if (!/\bexport\s+(default|class)\b|\bmodule\.exports\s*=|\bexports\.(default|[A-Z]\w*)\s*=/.test(text)) {
    return undefined;
  }
  return /\btags["']?\s*:\s*\[([^\]]*)/.exec(text)?.[1].match(/(?<=["'])[^"',\s][^"']*(?=["'])/g) ?? [];
}

/** A folder of components is there to be asked for. The root holds the program's own files too, so there it takes a reference. */
function isListed(folder: string, context: Context): boolean {
  if (folder) {
    return context.inspection.subjects.some(
      ({ key }) => isString(key) && fold(key).startsWith(`${fold(folder)}/`),
    );
  }
  return context.references.some((reference) => "key" in reference && reference.key === "/");
}

function inSkipped(skipped: Skipped, dir: string, context: Context): WiringError[] {
  const { registry, isWhole } = context.inspection;
  const { defaults, group } = registry.settings;
  const { tags: groupTags = [] } = { ...defaults, ...group?.(pathIn(dir, skipped.file)).wiring };
  const own = ownTags(skipped, context);
  if (!own) return [];
  const tag = (own.length ? own : groupTags).find((one) => isWhole || context.askedTags.has(one));
  const folder = folderOf(skipped.path);
  if (tag) return [say.stillLoading(`#${tag}`, skipped.file)];
  return isListed(folder, context) ? [say.stillLoading(`${folder}/`, skipped.file)] : [];
}

/**
 * A function declaration is exported before the imports of its file run, so the scan may have found the component in a
 * file that was still loading, but not the wiring further down.
 */
export function lateWiring({ component }: Subject): WiringError[] {
  const { path, content, wiring, definedWiring } = component;
  const file = moduleFile(component);
  const module = path && file ? required(file) : undefined;
  // Of a running file's plain exports the scan keeps a copy. So if it has the very object, the file had finished.
  if (!module?.loaded || (module.exports === content!.module && !isFunction(module.exports))) return [];
  const now = findExport(module.exports, path!);
  if (!now || now.target !== content!.target) return [];
  const missed = Object.entries(ownWiring(now)).filter(([field, value]) => {
    const held = (wiring as Fields)[field];
    return !(field in (definedWiring ?? {})) && (isObject(value) ? held === undefined : held !== value);
  });
  return missed.length ? [say.lateWiring(missed.map(([field]) => field))] : [];
}

export function stillLoading(context: Context): WiringError[] {
  return context.inspection.registry.sources.flatMap(({ dir, findings }) =>
    findings
      .filter((found) => "reason" in found)
      .flatMap((found) => (dir && wasLoading(found.reason) ? inSkipped(found, dir, context) : [])),
  );
}
