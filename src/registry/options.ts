import {
  anything,
  callable,
  either,
  ensure,
  flag,
  object,
  oneOf,
  readFields,
  type Rule,
  type Rules,
  text,
  texts,
} from "./fields.js";
import type { Groups, Host } from "./host.js";
import { isKey } from "./keys.js";
import * as say from "./messages.js";
import { type Fields, isObject, isPlain, isString, listOf } from "./values.js";
import { type CheckedWiring, readWiring } from "./wiring.js";

export type Globs = string | readonly string[];

export interface FolderLibrary {
  /** A path, or a file URL as an object or a string. */
  readonly dir: string | { readonly href: string };
  readonly as?: string;
  readonly include?: Globs;
  readonly ignore?: Globs;
}

/** What a manifest knows about one module before it is loaded. */
export interface ManifestEntry {
  readonly key: string;
  /** Where its library is mounted. The key and the path count from there. */
  readonly as?: string;
  /** Its path in that library, where that is not its name in `modules`. */
  readonly path?: string;
  /** The export that holds the component, where the rules for files would not find it. */
  readonly export?: string;
  readonly wiring?: CheckedWiring;
}

export interface ModulesLibrary {
  readonly modules: Fields;
  readonly base?: string;
  readonly as?: string;
  /** A manifest adds the fields from here on. */
  readonly format?: number;
  readonly entries?: Readonly<Record<string, ManifestEntry>>;
  /** The modules that `node:` and `npm:` references ask for, by specifier. */
  readonly packages?: Fields;
}

/** The options of a container, checked, with its config files merged in. */
export interface Settings {
  readonly host: Host;
  readonly libraries: readonly (FolderLibrary | ModulesLibrary)[];
  readonly include?: Globs;
  readonly ignore?: Globs;
  readonly lazy?: boolean;
  readonly naming?: "export" | "file" | ((path: string, exportName: string) => unknown);
  readonly onConflict?: "fail" | "keep" | "replace";
  readonly parameters?: Fields;
  readonly components?: Fields;
  readonly defaults: CheckedWiring;
  readonly group?: Groups;
  readonly scopeValues?: readonly string[];
  readonly compile?: boolean;
  readonly list?: (dir: string) => unknown;
  readonly import?: (file: string) => unknown;
}

const globs = either(text, texts);
const path: Rule = [
  "a path or a file URL",
  (value) => text[1](value) || (isObject(value) && isString(value.href)),
];
export const mount: Rule = ["a namespace such as a/b", (value) => isString(value) && isKey(value)];

export const OPTIONS: Rules = {
  include: globs,
  ignore: globs,
  lazy: flag,
  naming: either(oneOf("export", "file"), callable),
  onConflict: oneOf("fail", "keep", "replace"),
  parameters: object,
  components: object,
  defaults: object,
  groups: object,
  scopeValues: texts,
  config: anything,
  environment: text,
  parsers: object,
  compile: flag,
  list: callable,
  import: callable,
};

export const FOLDER_FIELDS: Rules = {
  dir: path,
  as: mount,
  include: globs,
  ignore: globs,
};

const MODULES_FIELDS: Rules = {
  modules: object,
  base: either(text, oneOf("")),
  as: mount,
  format: anything,
  entries: object,
  packages: object,
};

function readLibrary(given: unknown): FolderLibrary | ModulesLibrary {
  const library = isPlain(given) ? given : { dir: given };
  const rules = library.modules ? MODULES_FIELDS : FOLDER_FIELDS;
  const option = Object.keys(library).find((name) => Object.hasOwn(OPTIONS, name) && !(name in rules));
  if (option) throw say.optionInLibrary(option);
  const fields = readFields("library field", library, rules);
  if (!library.modules) ensure("A library", fields.dir, path);
  return fields as unknown as FolderLibrary | ModulesLibrary;
}

export function readSettings(givenLibraries: unknown, givenOptions: unknown, host: Host): Settings {
  let libraries = listOf(givenLibraries);
  let options = readFields("option", givenOptions ?? {}, OPTIONS);
  if ("config" in options || options.environment) {
    if (!host.configure) throw say.needsNode("config files");
    [libraries, options] = host.configure(libraries, options);
  }
  const groups = options.groups as Fields | undefined;
  if (groups && !host.group) throw say.needsNode("groups");
  return {
    ...options,
    host,
    libraries: libraries.map(readLibrary),
    defaults: readWiring(options.defaults ?? {}),
    group: groups && host.group!(groups),
  };
}
