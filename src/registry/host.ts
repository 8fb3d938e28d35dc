import type { Component } from "./components.js";
import type { WiringError } from "./errors.js";
import type { FolderLibrary, Settings } from "./options.js";
import type { Registry } from "./registry.js";
import type { Callable, Fields } from "./values.js";
import type { CheckedWiring } from "./wiring.js";

/** A file that gave no component. `path` counts from the container's root, and keeps its extension. */
export interface Skipped {
  readonly path: string;
  readonly file: string;
  readonly reason: string;
  /** What it exports, if it is a helper. */
  readonly module?: unknown;
}

/** A file that could not be loaded, or whose wiring is wrong. */
export interface Failed {
  readonly path: string;
  readonly error: WiringError;
}

export type Finding = Component | Skipped | Failed;

/** One library, shared by a container and its forks. */
export interface Source {
  /** The library's absolute path, if it is a folder. */
  readonly dir?: string;
  /** True while some of its files have not been looked at. */
  readonly partial?: boolean;
  /** What has been found so far. It only grows, so that each registry can keep its own place in it. */
  readonly findings: readonly Finding[];
  /**
   * Finds all that a look-up of `path` could match, as a key, a file or a folder. `"db/"` asks only for the
   * folder, `"/"` for the whole library and `""` for nothing. Throws `Pending` while a file is being imported.
   */
  demand?(path: string): void;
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
}

/** What the core needs from outside. A browser has none of it. */
export interface Host {
  /** Merges the config files that `options` names under the libraries and options given in code. */
  configure?(libraries: unknown[], options: Fields): [libraries: unknown[], options: Fields];
  /** Opens a folder without loading anything yet. */
  scan?(library: FolderLibrary, settings: Settings, rank: number): Source;
  /** Checks the `groups` option. */
  group?(groups: Fields): Groups;
  /** The `dependencies` that a function's parameter names stand for. */
  infer?(target: Callable, how: "names" | "$names" | Fields): readonly unknown[];
  /** The file or built-in module that a specifier means, as seen from a file; `undefined` if there is none. */
  locate?(specifier: string, from: string | undefined): string | undefined;
  /** Loads what `locate` found, and returns the module or a promise of it. */
  load?(file: string, settings: Settings): unknown;
  /** Looks for slips in the files and groups that do not stop anything from being built. */
  inspect?(registry: Registry): WiringError[];
  readonly debug?: (text: string) => void;
  /** Opens in spite of conflicts and files that fail, so that `check` can report them all. */
  readonly tolerant?: boolean;
}
