/** Checks what a config file holds, while it is still known which file that is. */
import path from "node:path";
import { DECLARED_IN, DEFINITION_FIELDS } from "../registry/components/definitions.js";
import { about } from "../registry/errors/errors.js";
import {
  anything,
  either,
  ensure,
  ensureKey,
  object,
  readFields,
  type Rules,
  text,
  texts,
} from "../registry/input/fields.js";
import { quote } from "../registry/errors/messages.js";
import type { FolderLibrary, Globs } from "../registry/host.js";
import { FOLDER_FIELDS, OPTIONS } from "../registry/input/options.js";
import { type Fields, isFunction, isPlain, listOf } from "../registry/values.js";
import { readWiring } from "../registry/input/wiring.js";
import { readGlobs } from "../scan/finding/globs.js";
import { GROUP_FIELDS } from "../scan/groups.js";
import { absolute } from "../scan/paths.js";
import * as say from "./messages.js";
import { markVariables } from "./variables.js";

type Library = FolderLibrary & { readonly dir: string };

/** The options at the top of one file, or in one of its environments. */
export interface Layer {
  readonly file: string;
  readonly libraries: readonly Library[];
  readonly options: Fields;
  readonly extends?: readonly string[];
}

export interface ConfigFile extends Layer {
  readonly config: unknown;
  readonly environment?: string;
  readonly environments: ReadonlyMap<string, Layer>;
}

const CODE_ONLY = ["parsers", "list", "import"];
const SECTIONS = ["libraries", "parameters", "components", "defaults", "groups", "environments"];

const { config, environment, ...others } = OPTIONS;
const LAYER_FIELDS = {
  libraries: anything,
  ...Object.fromEntries(Object.entries(others).filter(([name]) => !CODE_ONLY.includes(name))),
};
const FILE_FIELDS = { ...LAYER_FIELDS, environments: object, environment, config, $schema: text };
const ENVIRONMENT_FIELDS = { ...LAYER_FIELDS, extends: either(text, texts) };

function readOptions(what: string, data: unknown, rules: Rules): Fields {
  const given = data ?? {};
  ensure(what, given, ["an object of options", isPlain]);
  const misplaced = CODE_ONLY.find((name) => Object.hasOwn(given, name));
  if (misplaced) throw say.onlyInCode(misplaced);
  // In YAML, a section whose lines are all commented out is null.
  const entries = Object.entries(given).filter(([name, value]) => value !== null || !SECTIONS.includes(name));
  return readFields("option", Object.fromEntries(entries), rules);
}

function mapValues(fields: unknown, read: (value: unknown, name: string) => unknown): Fields {
  return Object.fromEntries(
    Object.entries(fields as Fields).map(([name, value]) => [name, read(value, name)]),
  );
}

function withCheckedGlobs(fields: Fields): Fields {
  for (const name of ["include", "ignore", "match"]) readGlobs(fields[name] as Globs | undefined);
  return fields;
}

function readLibrary(given: unknown, file: string): Library {
  const library = readFields("library field", isPlain(given) ? given : { dir: given }, FOLDER_FIELDS);
  ensure('A library\'s "dir"', library.dir ?? null, FOLDER_FIELDS.dir);
  return { ...withCheckedGlobs(library), dir: absolute(library.dir as string, path.dirname(file), path) };
}

function readDefinition(given: unknown, key: string, file: string): unknown {
  return about(key, file, () => {
    ensureKey(key);
    // Only a parser of the user's can give a function.
    if (isFunction(given)) return given;
    ensure("A definition", given, ["an object such as { module } or { value }", isPlain]);
    return { ...readWiring(given, DEFINITION_FIELDS), [DECLARED_IN]: file };
  });
}

function readGroup(given: unknown, name: string): Fields {
  ensure(`The group ${quote(name)}`, given, object);
  return withCheckedGlobs(readWiring(given, GROUP_FIELDS));
}

function readLayer({ libraries, extends: parents, ...options }: Fields, file: string): Layer {
  options.parameters &&= markVariables(options.parameters as Fields, file);
  options.defaults &&= readWiring(options.defaults);
  options.groups &&= mapValues(options.groups, readGroup);
  options.components &&= mapValues(options.components, (given, key) => readDefinition(given, key, file));
  return {
    file,
    libraries: listOf(libraries).map((library) => readLibrary(library, file)),
    options: withCheckedGlobs(options),
    extends: parents === undefined ? undefined : listOf(parents as string),
  };
}

export function readConfigFile(data: unknown, file: string): ConfigFile {
  const { config, environment, environments, ...options } = readOptions("A config file", data, FILE_FIELDS);
  delete options.$schema;
  const layers = Object.entries(environments ?? {}).map(([name, given]): [string, Layer] => [
    name,
    readLayer(readOptions(`The environment ${quote(name)}`, given, ENVIRONMENT_FIELDS), file),
  ]);
  return {
    ...readLayer(options, file),
    config,
    environment: environment as string | undefined,
    environments: new Map(layers),
  };
}
