/** Turns the paths and globs of the `config` option into files. */
import { existsSync, statSync } from "node:fs";
import paths, { dirname, relative, resolve, sep } from "node:path";
import { ensure, type Rule } from "../registry/input/fields.js";
import type { FolderLibrary } from "../registry/host.js";
import { FOLDER_FIELDS } from "../registry/input/options.js";
import { listOf } from "../registry/values.js";
import { absolute } from "../scan/paths.js";
import * as say from "./messages.js";

type Path = FolderLibrary["dir"];

const pathRule: Rule = ["a path, a glob or a file URL, or an array of them", FOLDER_FIELDS.dir[1]];

function matches(path: string): string[] {
  // What exists is taken as it is, so that a project may lie in a folder such as `app (copy)/[v2]`.
  let cwd = dirname(path);
  while (!existsSync(cwd) && cwd !== dirname(cwd)) cwd = dirname(cwd);
  const pattern = relative(cwd, path).replaceAll(sep, "/");
  if (!/[*?[{(]/.test(pattern)) throw say.noFile(path);

  const glob = require("fast-glob") as typeof import("fast-glob");
  let found: string[];
  try {
    found = glob.sync(pattern, { cwd, caseSensitiveMatch: false, ignore: ["**/node_modules/**"] });
  } catch (error) {
    throw say.unreadable(path, error);
  }
  if (!found.length) throw say.noMatch(path);
  // fast-glob promises no order.
  return found.sort().map((name) => resolve(cwd, name));
}

/** Each file once. One that is named outright takes that place in the order, even if a glob matches it too. */
export function configFiles(config: unknown, dir: string, namedIn?: string): string[] {
  const given = listOf(config).map((path) => {
    ensure('The option "config"', path, pathRule);
    return absolute(path as Path, dir, paths);
  });
  const files = given.flatMap((path) => {
    if (!existsSync(path)) return matches(path).filter((file) => file !== namedIn && !given.includes(file));
    if (!statSync(path).isFile()) throw say.notAFile(path);
    return path;
  });
  return [...new Set(files)];
}
