import { existsSync } from "node:fs";
import paths, { dirname } from "node:path";
import { about } from "../registry/errors/errors.js";
import { FOLDER_FIELDS } from "../registry/input/options.js";
import { type Fields, isPlain, listOf } from "../registry/values.js";
import { unknownGroup } from "../scan/messages.js";
import { absolute } from "../scan/paths.js";
import { environmentLayers } from "./environments.js";
import { type Parsed, parseFile, type Parsers, readParsers } from "./formats.js";
import { type ConfigFile, type Layer, readConfigFile } from "./layers.js";
import { mergeOptions } from "./merge.js";
import * as say from "./messages.js";
import { configFiles } from "./paths.js";
import { expandVariables, type VariableReader } from "./variables.js";

/** The files in the order of merging. Those that a file names in its own `config` come before it. */
function readFiles(config: unknown, parsers: Parsers): ConfigFile[] {
  const files = new Map<string, ConfigFile>();
  const add = (file: string, path: string[]): void => {
    if (path.includes(file)) throw say.namesItself([...path, file]);
    if (files.has(file)) return;
    about(undefined, file, () => {
      const read = readConfigFile(parseFile(file, parsers), file);
      for (const named of configFiles(read.config, dirname(file), file)) add(named, [...path, file]);
      files.set(file, read);
    });
  };
  for (const file of configFiles(config, process.cwd())) add(file, []);
  return [...files.values()];
}

/** Libraries add up. A folder that is given again under the same namespace keeps its first place. */
function distinct(libraries: unknown[]): unknown[] {
  const identity = (library: unknown): unknown => {
    const { dir, as } = isPlain(library) ? library : { dir: library, as: undefined };
    return FOLDER_FIELDS.dir[1](dir)
      ? `${absolute(dir as string, process.cwd(), paths)}\0${String(as)}`
      : library;
  };
  return [...new Map(libraries.map((library) => [identity(library), library])).values()];
}

/** The scan would notice these too, but could not say which file is wrong. */
function ensureComplete({ libraries, options }: Layer, merged: Fields): void {
  // With `list`, a library need not be on the disk.
  const missing = !merged.list && libraries.find(({ dir }) => !existsSync(dir));
  if (missing) throw say.noLibrary(missing.dir);
  const groups = (merged.groups ?? {}) as Record<string, Fields | undefined>;
  for (const [name, group] of Object.entries((options.groups ?? {}) as Record<string, Fields>)) {
    const parents = group.extends === groups[name]?.extends ? listOf(group.extends as string) : [];
    const unknown = parents.find((parent) => !Object.hasOwn(groups, parent));
    if (unknown) throw unknownGroup(name, unknown, Object.keys(groups));
  }
}

interface Reading {
  readonly variables?: VariableReader;
  /** Kept from one attempt to the next, where a parser is asynchronous. */
  readonly parsed?: Parsed;
}

/** Merges the config files that `options` names under the libraries and options given in code. Throws `Pending` while a parser is at work. */
export function configure(
  libraries: unknown[],
  options: Fields,
  { variables, parsed = new Map() }: Reading = {},
): [libraries: unknown[], options: Fields] {
  const { config, environment, parsers, ...inCode } = options;
  const files = readFiles(config, readParsers(parsers as Fields | undefined, parsed));
  const layers = [...files, ...environmentLayers(files, environment as string | undefined)];
  const fromFiles = layers.reduce<Fields>(
    (under, layer) => about(undefined, layer.file, () => mergeOptions(under, layer.options)),
    {},
  );
  const merged = mergeOptions(fromFiles, inCode);
  for (const layer of layers) about(undefined, layer.file, () => ensureComplete(layer, merged));
  return [
    distinct([...layers.flatMap((layer) => layer.libraries), ...libraries]),
    { ...merged, parameters: expandVariables(merged.parameters as Fields, variables) },
  ];
}
