import {
  anything,
  callable,
  either,
  ensure,
  flag,
  keyPath,
  object,
  oneOf,
  readFields,
  type Rule,
  type Rules,
  text,
  texts,
} from "./fields.js";
import type { FolderLibrary, Host, ModulesLibrary, Settings } from "../host.js";
import * as say from "../errors/messages.js";
import { type Fields, isObject, isPlain, isString, listOf } from "../values.js";
import { readWiring } from "./wiring.js";

const globs = either(text, texts);
const path: Rule = [
  "a path or a file URL",
  (value) => text[1](value) || (isObject(value) && isString(value.href)),
];
export const mount: Rule = ["a namespace such as a/b", keyPath[1]];
export const strategy: Rule = oneOf("fail", "keep", "replace");

export const OPTIONS: Rules = {
  include: globs,
  ignore: globs,
  lazy: flag,
  naming: either(oneOf("export", "file", "flat"), callable),
  exports: oneOf("classes"),
  onConflict: either(strategy, callable),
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
  const read = libraries.map(readLibrary);
  return {
    ...options,
    host,
    libraries: read,
    defaults: readWiring(options.defaults ?? {}),
    group: groups && host.group!(groups, read),
  };
}
