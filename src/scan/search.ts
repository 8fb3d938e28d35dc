/** Works out, from names alone, which files a lazy look-up has to load. */
import { keyOf } from "../registry/files.js";
import { fold, lastPart, withoutExtension } from "../registry/keys.js";
import type { Settings } from "../registry/options.js";
import { isIndex } from "./barrels.js";
import { byPath, type Folder, type Tree, type TreeFile } from "./tree.js";

export interface Search {
  /** The files that could hold the key. Only these can share a key with each other. */
  readonly neighbours: readonly TreeFile[];
  /** Those of them that are named like it. */
  readonly named: readonly TreeFile[];
  /** All else that the look-up could match, where no component has exactly that key. */
  rest(): TreeFile[];
}

export class Searcher {
  /** Folded once, since a start-up looks into the same few folders again and again. */
  readonly #names = new Map<Folder | TreeFile, string>();

  constructor(
    readonly tree: Tree,
    readonly settings: Settings,
  ) {}

  /** `path` counts from the container's root, and ends in `/` where only a folder will do. */
  search(path: string): Search | undefined {
    const { tree } = this;
    const everything = (): TreeFile[] => tree.filesBelow(tree.root);
    const folderOnly = path.endsWith("/");
    const parts = path === "/" ? [] : fold(folderOnly ? path.slice(0, -1) : path).split("/");
    const mount = tree.options.mount ? fold(tree.options.mount).split("/") : [];
    if (mount.some((part, depth) => depth < parts.length && part !== parts[depth])) return undefined;
    const inside = parts.slice(mount.length);
    if (!inside.length) return { neighbours: [], named: [], rest: everything };

    // A naming function may put any file's component anywhere.
    const anywhere = typeof this.settings.naming === "function";
    const parents = anywhere ? [] : inside.slice(0, -1).reduce(this.#inner, [tree.root]);
    const name = anywhere ? inside.join("/") : inside.at(-1)!;
    const neighbours = folderOnly ? [] : anywhere ? everything() : parents.flatMap(this.#keyedIn);
    const rest = (): TreeFile[] => {
      if (anywhere) return everything();
      // Under `naming: "file"` an index has its key in the folder above, and can be asked for by its file too.
      const above = this.settings.naming === "file" && name.startsWith("index") ? parents : [];
      return [
        ...above.flatMap(({ parent }) => (parent ? this.#keyedIn(parent) : [])),
        ...this.#inner(parents, name).flatMap((folder) => this.#keyedBelow(folder)),
      ];
    };
    return { neighbours, named: neighbours.filter((file) => this.#likelyName(file) === name), rest };
  }

  #inner = (folders: Folder[], name: string): Folder[] =>
    folders
      .flatMap((folder) => this.tree.contents(folder).folders)
      .filter((folder) => this.#named(folder, () => lastPart(folder.path)) === name);

  /** The files whose keys lie directly in a folder. */
  #keyedIn = (folder: Folder): TreeFile[] => {
    const { files, folders } = this.tree.contents(folder);
    if (this.settings.naming !== "file") return files;
    const indexes = folders
      .flatMap((inner) => this.tree.contents(inner).files)
      .filter(({ path }) => isIndex(path));
    return [...files.filter(({ path }) => !folder.parent || !isIndex(path)), ...indexes].sort(byPath);
  };

  #keyedBelow(folder: Folder): TreeFile[] {
    const { folders } = this.tree.contents(folder);
    return [...this.#keyedIn(folder), ...folders.flatMap((inner) => this.#keyedBelow(inner))];
  }

  /** The name that a file's component has if its export is named like the file. */
  #likelyName(file: TreeFile): string {
    const { naming = "export", group } = this.settings;
    return this.#named(file, () => {
      if (naming === "export" && !group) return withoutExtension(lastPart(file.path));
      try {
        const key = keyOf(file, this.settings);
        return typeof naming === "function" ? key : lastPart(key);
      } catch {
        // The naming function fails again, and is reported, when the file is read.
        return "";
      }
    });
  }

  #named(entry: Folder | TreeFile, name: () => string): string {
    if (!this.#names.has(entry)) this.#names.set(entry, fold(name()));
    return this.#names.get(entry)!;
  }
}
