import { dirname } from "node:path";
import { about } from "../registry/errors.js";
import { FOLDER_FIELDS } from "../registry/options.js";
import { type Fields, isPlain } from "../registry/values.js";
import { environmentLayers } from "./environments.js";
import { parseFile, type Parsers, readParsers } from "./formats.js";
import { type ConfigFile, readConfigFile } from "./layers.js";
import { mergeOptions } from "./merge.js";
import * as say from "./messages.js";
import { absolute, configFiles } from "./paths.js";
import { expandVariables } from "./variables.js";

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
    return FOLDER_FIELDS.dir[1](dir) ? `${absolute(dir as string, process.cwd())}\0${String(as)}` : library;
  };
  return [...new Map(libraries.map((library) => [identity(library), library])).values()];
}

/** Merges the config files that `options` names under the libraries and options given in code. */
export function configure(libraries: unknown[], options: Fields): [libraries: unknown[], options: Fields] {
  const { config, environment, parsers, ...inCode } = options;
  const files = readFiles(config, readParsers(parsers as Fields | undefined));
  const layers = [...files, ...environmentLayers(files, environment as string | undefined)];
  const fromFiles = layers.reduce<Fields>(
    (under, layer) => about(undefined, layer.file, () => mergeOptions(under, layer.options)),
    {},
  );
  const merged = mergeOptions(fromFiles, inCode);
  return [
    distinct([...layers.flatMap((layer) => layer.libraries), ...libraries]),
    { ...merged, parameters: expandVariables(merged.parameters as Fields) },
  ];
}
