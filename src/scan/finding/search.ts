/** Works out, from names alone, which files a lazy look-up has to load. */
import { keyOf } from "../../registry/libraries/files.js";
import { fold, lastPart, stemOf } from "../../registry/keys.js";
import type { Settings } from "../../registry/host.js";
import { groupBy } from "../../registry/values.js";
import { isIndex } from "../barrels.js";
import { byPath, type Folder, type Tree, type TreeFile } from "./tree.js";

export interface Search {
  /** The files that could hold the key. Only these can share a key with each other. */
  readonly neighbours: readonly TreeFile[];
  /** Those of them that are named like it. */
  readonly named: readonly TreeFile[];
  /** All else that the look-up could match, where no component has exactly that key. */
  rest(): TreeFile[];
}

/** The files whose keys lie directly in one folder. */
interface Neighbourhood {
  readonly files: readonly TreeFile[];
  named?: Map<string, TreeFile[]>;
}

export class Searcher {
  // Kept, since a start-up looks into the same few folders again and again.
  readonly #subfolders = new Map<Folder, Map<string, Folder[]>>();
  readonly #neighbourhoods = new Map<Folder, Neighbourhood>();
  /** Under a naming function or `"flat"` a key does not show its file's folder, so the whole library is one neighbourhood. */
  readonly #anywhere: boolean;

  constructor(
    readonly tree: Tree,
    readonly settings: Settings,
  ) {
    this.#anywhere = typeof settings.naming === "function" || settings.naming === "flat";
  }

  /** `path` counts from the container's root, and ends in `/` where only a folder will do. */
  search(path: string): Search | undefined {
    const { tree } = this;
    const folderOnly = path.endsWith("/");
    const parts = path === "/" ? [] : fold(folderOnly ? path.slice(0, -1) : path).split("/");
    const mount = tree.options.mount ? fold(tree.options.mount).split("/") : [];
    if (mount.some((part, depth) => depth < parts.length && part !== parts[depth])) return undefined;
    const inside = parts.slice(mount.length);
    if (!inside.length || (folderOnly && this.#anywhere)) {
      return { neighbours: [], named: [], rest: () => tree.filesBelow(tree.root) };
    }

    const [name] = this.#anywhere ? [inside.splice(0).join("/")] : inside.splice(-1);
    const parents = inside.reduce((folders, part) => this.#inner(folders, part), [tree.root]);
    const near = folderOnly ? [] : parents.map((folder) => this.#neighbourhood(folder));
    return {
      neighbours: near.length === 1 ? near[0].files : near.flatMap(({ files }) => files),
      named: near.flatMap((one) => (one.named ??= this.#byLikelyName(one.files)).get(name) ?? []),
      rest: () => {
        // Under `naming: "file"` an index has its key in the folder above, and can be asked for by its file too.
        const above = this.settings.naming === "file" && name.startsWith("index") ? parents : [];
        return [
          ...above.flatMap(({ parent }) => (parent ? this.#neighbourhood(parent).files : [])),
          ...(this.#anywhere ? [] : this.#inner(parents, name).flatMap((folder) => this.#keyedBelow(folder))),
        ].sort(byPath);
      },
    };
  }

  #inner(folders: Folder[], name: string): Folder[] {
    return folders.flatMap((folder) => {
      if (!this.#subfolders.has(folder)) {
        const byName = groupBy(this.tree.contents(folder).folders, ({ path }) => fold(lastPart(path)));
        this.#subfolders.set(folder, byName);
      }
      return this.#subfolders.get(folder)!.get(name) ?? [];
    });
  }

  #neighbourhood(folder: Folder): Neighbourhood {
    if (!this.#neighbourhoods.has(folder)) this.#neighbourhoods.set(folder, { files: this.#keyedIn(folder) });
    return this.#neighbourhoods.get(folder)!;
  }

  #keyedIn(folder: Folder): TreeFile[] {
    if (this.#anywhere) return this.tree.filesBelow(folder);
    const { files, folders } = this.tree.contents(folder);
    if (this.settings.naming !== "file") return files;
    const indexes = folders
      .flatMap((inner) => this.tree.contents(inner).files)
      .filter(({ path }) => isIndex(path));
    // An index has its own key in the folder above, and those of its other classes here.
    const own = files.filter(({ path }) => !folder.parent || !isIndex(path) || this.settings.exports);
    return [...own, ...indexes].sort(byPath);
  }

  #keyedBelow(folder: Folder): TreeFile[] {
    const { folders } = this.tree.contents(folder);
    return [...this.#neighbourhood(folder).files, ...folders.flatMap((inner) => this.#keyedBelow(inner))];
  }

  #byLikelyName(files: readonly TreeFile[]): Map<string, TreeFile[]> {
    return groupBy(files, (file) => fold(this.#likelyName(file)));
  }

  /** The name that a file's component has if its export is named like the file. */
  #likelyName(file: TreeFile): string {
    const { naming = "export", group } = this.settings;
    if (naming === "export" && !group) return stemOf(file.path);
    try {
      const key = keyOf(file, this.settings);
      return this.#anywhere ? key : lastPart(key);
    } catch {
      // The naming function fails again, and is reported, when the file is read.
      return "";
    }
  }
}
