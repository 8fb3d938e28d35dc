/** A library's folders and files. Each folder is listed when it is first looked into. */
import { realpathSync, statSync } from "node:fs";
import type { LibraryFile } from "../../registry/libraries/files.js";
import type { Failed, Finding, Skipped } from "../../registry/libraries/source.js";
import { join, lastPart } from "../../registry/keys.js";
import type { Filter } from "./filter.js";
import type { Item, Listing } from "./listing.js";
import * as say from "../messages.js";
import { preservesLinks } from "../loading/runtime.js";
import { below, child } from "../paths.js";
import { compiledName, prefersSource } from "./twins.js";

export interface TreeFile extends LibraryFile {
  /** The name by which the module loaders know it: as a rule, with every link resolved. */
  readonly real: string;
  /** What it holds, once it has been loaded. */
  finding?: Finding;
  /** Set once that has been given to the registry. */
  reported?: boolean;
}

export interface Folder {
  /** From the library's root. */
  readonly path: string;
  readonly dir: string;
  readonly real: string;
  readonly parent?: Folder;
  contents?: Contents;
}

interface Contents {
  readonly files: TreeFile[];
  readonly folders: Folder[];
}

export interface TreeOptions {
  readonly mount: string;
  readonly rank: number;
  readonly filter: Filter;
  readonly listing: Listing;
  /** Hears of what is passed over for a reason that the user could not foresee. */
  readonly report: (finding: Skipped | Failed) => void;
}

/** Not `localeCompare`, which would make the order of loading depend on the machine. */
export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

function follow(link: string): [real: string, item: Pick<Item, "isFile" | "isDirectory">] | undefined {
  try {
    return [realpathSync(link), statSync(link)];
  } catch {
    return undefined;
  }
}

function leadsBack(real: string, folder: Folder | undefined): boolean {
  return !!folder && (below(real, folder.real) !== undefined || leadsBack(real, folder.parent));
}

export class Tree {
  constructor(
    readonly root: Folder,
    readonly options: TreeOptions,
  ) {}

  contents(folder: Folder): Contents {
    return (folder.contents ??= this.#list(folder));
  }

  /** The files in a folder and in all below it, in order. */
  filesBelow(folder: Folder): TreeFile[] {
    const found: TreeFile[] = [];
    const visit = (next: Folder): void => {
      const { files, folders } = this.contents(next);
      for (const file of files) found.push(file);
      folders.forEach(visit);
    };
    visit(folder);
    return found.sort(byPath);
  }

  /** The first file that passes `test`, in the folders that have been listed so far. */
  findListed(test: (file: TreeFile) => boolean, { contents } = this.root): TreeFile | undefined {
    let found = contents?.files.find(test);
    for (const inner of contents?.folders ?? []) found ??= this.findListed(test, inner);
    return found;
  }

  /** Whether every folder has been listed, and every file reported. */
  isReported({ contents } = this.root): boolean {
    return (
      !!contents?.files.every((file) => file.reported) &&
      contents.folders.every((inner) => this.isReported(inner))
    );
  }

  #skip(at: { path: string; file: string }, reason: string): void {
    this.options.report({ path: join(this.options.mount, at.path), file: at.file, reason });
  }

  #items(folder: Folder): readonly Item[] {
    const { listing, mount, report } = this.options;
    try {
      return listing(folder.dir);
    } catch (cause) {
      report({ path: `${join(mount, folder.path)}/`, error: say.unreadable(folder.dir, cause) });
      return [];
    }
  }

  #list(folder: Folder): Contents {
    const { filter, mount, rank } = this.options;
    const files: TreeFile[] = [];
    const folders: Folder[] = [];
    const [inDir, inReal] = [folder.dir, folder.real].map((dir) => child(dir, ""));
    for (const item of this.#items(folder)) {
      const at = join(folder.path, item.name.normalize());
      const file = inDir + item.name;
      const isLink = item.isSymbolicLink();
      const target = isLink ? follow(file) : undefined;
      const real = target?.[0] ?? (folder.real === folder.dir ? file : inReal + item.name);
      const type = target?.[1] ?? item;
      if (type.isFile()) {
        if (filter.file(at)) files.push({ path: at, file, real: preservesLinks ? file : real, mount, rank });
      } else if (!filter.folder(at)) continue;
      else if (isLink && !target) this.#skip({ path: at, file }, say.SKIP.brokenLink);
      else if (isLink && leadsBack(real, folder)) this.#skip({ path: at, file }, say.SKIP.loop);
      else if (type.isDirectory()) folders.push({ path: at, dir: file, real, parent: folder });
    }
    return { files: this.#withoutTwins(files.sort(byPath)), folders: folders.sort(byPath) };
  }

  #withoutTwins(files: TreeFile[]): TreeFile[] {
    const sources = files.filter((file) => compiledName(file.path));
    if (!sources.length || sources.length === files.length) return files;
    const kept = new Map(files.map((file) => [file.path, file]));
    const dropped = new Set<TreeFile>();
    for (const source of sources) {
      const compiled = kept.get(compiledName(source.path)!);
      if (!compiled) continue;
      const [winner, loser] = prefersSource(source.file, compiled.file)
        ? [source, compiled]
        : [compiled, source];
      dropped.add(loser);
      this.#skip(loser, say.SKIP.twin(lastPart(winner.path)));
    }
    return files.filter((file) => !dropped.has(file));
  }
}
