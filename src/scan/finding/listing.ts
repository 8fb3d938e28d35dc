/** The three ways to learn what a folder holds. None of them filters or follows links: the tree does both. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type FastGlob from "fast-glob";
import { ensure, type Rule } from "../../registry/input/fields.js";
import { folderOf, lastPart } from "../../registry/keys.js";
import { groupBy, isString } from "../../registry/values.js";
import * as say from "../messages.js";
import { absolute, below } from "../paths.js";

export interface Item {
  readonly name: string;
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
}

/** Takes an absolute path. */
export type Listing = (dir: string) => readonly Item[];

export const oneFolder: Listing = (dir) => readdirSync(dir, { withFileTypes: true });

/** Sorts items under the absolute paths of their folders. */
function byFolder(root: string, items: Iterable<[way: string, item: Item]>): Map<string, Item[]> {
  const folders = groupBy(items, ([way]) => folderOf(way));
  return new Map(
    [...folders].map(([folder, inside]) => [join(root, folder), inside.map(([, item]) => item)]),
  );
}

/** Lists all below `root` at once, without opening the folders that `closed` matches. */
export function wholeLibrary(root: string, closed: readonly string[]): Listing {
  const glob = require("fast-glob") as typeof FastGlob;
  // A bare `**` would pass over names that have a line break in them.
  const entries = glob.sync("**/*", {
    // As `cwd`, and not in the pattern, the root may have any characters.
    cwd: root,
    // It has its own version of picomatch, so it gets only the globs that cannot be read in two ways.
    ignore: [
      "**/node_modules/**",
      "**/.*/**",
      ...closed.filter((name) => /^(\*\*\/)?[\w/-]+\/\*\*$/.test(name)),
    ],
    objectMode: true,
    onlyFiles: false,
    unique: false,
    // It would go round a loop of links until the system refuses.
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  const folders = byFolder(
    root,
    entries.map((entry) => [entry.path, entry.dirent]),
  );
  // What is missing lies behind a link, is empty, or cannot be read and must now say why.
  return (dir) => folders.get(dir) ?? oneFolder(dir);
}

const files: Rule = [
  "an array of paths",
  (value) => Array.isArray(value) && [...value].every((file) => isString(file) && file),
];

/** What the `list` option returned: paths or file URLs, where a relative path counts from `root`. */
export function givenFiles(root: string, given: unknown): Listing {
  ensure('The result of the option "list"', given, files);
  const items = new Map<string, Item>();
  for (const file of given as string[]) {
    const way = below(root, absolute(file, root));
    if (!way) throw say.listedOutside(file, root);
    for (let part = way; part && !items.has(part); part = folderOf(part)) {
      const isFile = part === way;
      const name = lastPart(part);
      items.set(part, {
        name,
        isFile: () => isFile,
        isDirectory: () => !isFile,
        isSymbolicLink: () => false,
      });
    }
  }
  const folders = byFolder(root, items);
  return (dir) => folders.get(dir) ?? [];
}
