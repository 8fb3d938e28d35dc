/** A container's settings, and the `Host` through which it reaches the world outside. Each refers to the other. */
import type { TypeReader } from "./components/by-type.js";
import type { Component, Declaration, NameReader } from "./components/components.js";
import type { CheckedWiring, Kind } from "./input/wiring.js";
import type { Key } from "./keys.js";
import type { Source } from "./libraries/source.js";
import type { Callable, Fields } from "./values.js";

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
  /** Set for a class beside the module's usual component, to which the wiring that the module exports belongs. */
  readonly beside?: boolean;
  /** Its types showed that it is data, or a class that is never built. */
  readonly passedOver?: boolean;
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
  readonly naming?: "export" | "file" | "flat" | ((path: string, exportName: string) => unknown);
  readonly exports?: "classes";
  readonly onConflict?: "fail" | "keep" | "replace" | Callable;
  readonly parameters?: Fields;
  readonly components?: Fields;
  readonly defaults: CheckedWiring;
  readonly group?: Groups;
  readonly scopeValues?: readonly string[];
  readonly compile?: boolean;
  readonly list?: (dir: string) => unknown;
  readonly import?: (file: string) => unknown;
}

/** What the groups that match a file say about it. */
export interface Grouping {
  readonly wiring: CheckedWiring;
  readonly prefix: string;
  readonly suffix: string;
}

/** The `groups` option, as a function of a file's path inside its library. */
export interface Groups {
  (path: string): Grouping;
  /** The groups whose `match` has met no file so far. */
  readonly unmatched: ReadonlySet<string>;
  /** Whether any group has `decorates`. */
  readonly decorates: boolean;
}

/** A definition with the field `module`. */
export interface ModuleDefinition {
  readonly key: Key;
  readonly specifier: string;
  /** Its field `export`. */
  readonly wanted?: string;
  readonly kind?: Kind;
  /** The config file that has it. */
  readonly from?: string;
}

/** What such a definition declares. `module` is the file, or the name of the package. */
export type ModuleDeclaration = Partial<Declaration> & { readonly module: string };

/** What the registry needs from the runtime: the disk, module loaders and parsers. A browser has none of it. */
export interface Host extends NameReader, TypeReader<Component> {
  /** Merges the config files that `options` names under the libraries and options given in code. */
  configure?(libraries: unknown[], options: Fields): [libraries: unknown[], options: Fields];
  /** Opens a folder without loading anything yet. */
  scan?(library: FolderLibrary, settings: Settings, rank: number): Source;
  /** Checks the `groups` option. */
  group?(groups: Fields, libraries: Settings["libraries"]): Groups;
  /** The file or built-in module that a specifier means, as seen from a file; `undefined` if there is none. */
  locate?(specifier: string, from: string | undefined): string | undefined;
  /** Loads what `locate` found, and returns the module or a promise of it. */
  load?(file: string, settings: Settings): unknown;
  /** Finds the module of a definition, and loads nothing yet. */
  fromModule?(definition: ModuleDefinition, settings: Settings): ModuleDeclaration;
  readonly debug?: (text: string) => void;
  /** Opens in spite of conflicts, and of files and definitions that fail, so that `check` can report them all. */
  readonly tolerant?: boolean;
  /** The command loads every file of a config file that says `lazy`, but the program will not. */
  readonly lazyWhenRun?: boolean;
}
