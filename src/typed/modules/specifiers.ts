/** Finds what an import names, as the compiler does: a file of the project, or a package. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { exports as exportsOf, imports as importsOf, type Package } from "resolve.exports";
import type { ModuleFile } from "../syntax/summary.js";
import { RealPaths } from "./real-paths.js";
import { formsOf, isTypeScript } from "./sources.js";
import { isInside, type Layout, Layouts } from "./tsconfig.js";

export type Target =
  | { readonly is: "file"; readonly file: string }
  /** `absent`: it is neither installed nor listed in a `package.json`, so it may well be a misspelt path. */
  | { readonly is: "package"; readonly name: string; readonly absent?: boolean };

type Manifest = Package & Readonly<Record<string, unknown>>;

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

function foldersUpFrom(dir: string): string[] {
  const parent = path.dirname(dir);
  return parent === dir ? [dir] : [dir, ...foldersUpFrom(parent)];
}

/** `resolve.exports` throws where a map has no such entry. */
function orNone(resolve: () => string[] | void): string[] {
  try {
    return resolve() ?? [];
  } catch {
    return [];
  }
}

/** The folders of a compiled file and of its source, which lie to each other as `outDir` does to `rootDir`. */
function rootsOf({ file, source }: ModuleFile): Pick<Layout, "rootDir" | "outDir"> | undefined {
  const [outDir, rootDir] = [path.dirname(file), path.dirname(source)];
  return outDir === rootDir ? undefined : { rootDir, outDir };
}

export class Specifiers {
  readonly realPaths: RealPaths = new RealPaths();
  readonly #layouts = new Layouts();
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #files = new Map<string, string | undefined>();
  readonly #targets = new Map<string, Target | undefined>();

  /** A package that holds one of the `libraries` is read like the project's own files. */
  constructor(readonly libraries: readonly string[]) {}

  resolve(specifier: string, from: ModuleFile): Target | undefined {
    const question = `${path.dirname(from.file)}\0${specifier}`;
    if (!this.#targets.has(question)) this.#targets.set(question, this.#resolve(specifier, from));
    return this.#targets.get(question);
  }

  #resolve(specifier: string, from: ModuleFile): Target | undefined {
    if (/^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier)) {
      const end = /(^|\/)\.{0,2}$/.test(specifier) ? "index" : "";
      // A declaration file that was written by hand is not copied beside the compiled files.
      const files = [from.file, from.source];
      return this.#firstFile(files.map((file) => path.resolve(path.dirname(file), specifier, end)));
    }
    if (specifier.startsWith("node:")) return { is: "package", name: specifier };
    const layout = this.#layouts.of(from.file, !isTypeScript(from.file));
    const mapped = this.#firstAligned(layout?.match(specifier) ?? [], from, layout);
    if (mapped && !mapped.file.split(path.sep).includes("node_modules")) return mapped;
    if (specifier.startsWith("#")) return this.#subpathImport(specifier, from, layout);
    return this.#package(specifier, from, layout);
  }

  /** The module at `place`. Where it has a declaration file and JavaScript, it goes by the file that runs. */
  #fileAt(place: string): string | undefined {
    if (!this.#files.has(place)) {
      const isFile = (file: string): boolean => this.realPaths.isFile(file);
      const found = formsOf(place).find(isFile) ?? formsOf(path.join(place, "index")).find(isFile);
      const script = found?.replace(/\.d\.([cm]?)ts$/, ".$1js");
      const runs = script === found || isFile(script!) ? script : found;
      this.#files.set(place, runs && this.realPaths.of(runs));
    }
    return this.#files.get(place);
  }

  #firstFile(places: readonly string[]): (Target & { is: "file" }) | undefined {
    for (const place of places) {
      const file = this.#fileAt(place);
      if (file) return { is: "file", file };
    }
    return undefined;
  }

  /**
   * `paths` lead to sources, and `imports` often to compiled files. A type has to be the same whichever way it is
   * reached, so a compiled file's import is moved into `outDir`, and a source's import out of it.
   */
  #firstAligned(
    places: readonly string[],
    from: ModuleFile,
    layout?: Layout,
  ): (Target & { is: "file" }) | undefined {
    const { rootDir, outDir } = rootsOf(from) ?? layout ?? {};
    if (!outDir) return this.#firstFile(places);
    const isCompiled = isInside(outDir, from.file);
    const aligned = (place: string): string[] => {
      if (isInside(outDir, place) === isCompiled) return [];
      // Without `rootDir` the compiler takes the deepest folder that holds all sources.
      const roots = rootDir
        ? [rootDir]
        : isCompiled
          ? foldersUpFrom(path.dirname(place)).reverse()
          : foldersUpFrom(path.dirname(from.file)).reverse();
      return roots
        .filter((root) => rootDir ?? (root === layout!.dir || isInside(layout!.dir, root)))
        .map((root) =>
          isCompiled
            ? path.join(outDir, path.relative(root, place))
            : path.join(root, path.relative(outDir, place)),
        );
    };
    return this.#firstFile(places.flatMap((place) => [...aligned(place), place]));
  }

  #manifestIn(dir: string): Manifest | undefined {
    if (!this.#manifests.has(dir)) {
      let manifest: Manifest | undefined;
      try {
        manifest = JSON.parse(readFileSync(path.join(dir, "package.json"), "utf8").trimStart()) as Manifest;
      } catch {
        // Most folders have none, and one that is broken is Node's to report.
      }
      this.#manifests.set(dir, manifest);
    }
    return this.#manifests.get(dir);
  }

  /** What a map of `imports` or `exports` gives under the conditions for types, and then for code. */
  #mapped(
    resolve: typeof importsOf | typeof exportsOf,
    dir: string,
    entry: string,
    layout?: Layout,
  ): string[] {
    const manifest = this.#manifestIn(dir)!;
    const custom = layout?.conditions ?? [];
    return [[...custom, "types"], [...custom]].flatMap((conditions) =>
      [false, true].flatMap((require) => orNone(() => resolve(manifest, entry, { conditions, require }))),
    );
  }

  #subpathImport(specifier: string, from: ModuleFile, layout?: Layout): Target | undefined {
    const dir = foldersUpFrom(path.dirname(from.file)).find((folder) => this.#manifestIn(folder));
    const targets = dir ? this.#mapped(importsOf, dir, specifier, layout) : [];
    if (targets.length && !targets[0].startsWith(".")) return this.#package(targets[0], from, layout);
    const places = targets.map((target) => path.resolve(dir!, target));
    return this.#firstAligned(places, from, layout);
  }

  #package(given: string, from: ModuleFile, layout?: Layout): Target {
    if (isBuiltin(given)) return { is: "package", name: `node:${given}` };
    // Deno's `npm:pg@8` is `pg`. What has any other scheme is the runtime's own affair.
    const specifier = given.replace(/^npm:(@?[^@]+)(@[^/]*)?/, "$1");
    if (/^[a-z]+:|^bun$/.test(given)) return { is: "package", name: specifier };
    const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
    const entry = `.${specifier.slice(name.length)}`;
    const folders = foldersUpFrom(path.dirname(from.file));
    const installed = (wanted: string): string | undefined =>
      folders.map((folder) => path.join(folder, "node_modules", wanted)).find(existsSync);

    const own = folders.find((folder) => this.#manifestIn(folder));
    const isOwn = own && this.#manifestIn(own)!.name === name && this.#manifestIn(own)!.exports;
    const dir = isOwn ? own : installed(name);
    const places = dir ? this.#entriesOfProject(realpathSync(dir), entry, layout) : [];
    const file = isOwn ? this.#firstAligned(places, from, layout) : this.#firstFile(places);
    if (file) return file;

    // A package that holds only types is not installed in production, but it is still listed.
    const names = [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
    const lists = folders.flatMap((folder) =>
      DEPENDENCY_FIELDS.map((field) => this.#manifestIn(folder)?.[field]),
    );
    const isKnown = names.some(
      (one) => installed(one) ?? lists.some((list) => Object.hasOwn(Object(list), one)),
    );
    return { is: "package", name: specifier, absent: !isKnown };
  }

  /** Where an entry lies, if the package is part of the project: a workspace, or one that holds a library. */
  #entriesOfProject(dir: string, entry: string, layout?: Layout): string[] {
    const manifest = this.#manifestIn(dir);
    const isWorkspace = !dir.split(path.sep).includes("node_modules");
    const holdsLibrary = this.libraries.some((library) => library === dir || isInside(dir, library));
    if (!manifest || !(isWorkspace || holdsLibrary)) return [];
    const targets = manifest.exports
      ? this.#mapped(exportsOf, dir, entry, layout)
      : entry === "."
        ? [manifest.types, manifest.typings, manifest.main, "index"]
        : [entry];
    return targets.filter((target) => typeof target === "string").map((target) => path.resolve(dir, target));
  }
}
