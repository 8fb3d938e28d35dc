import type { Component } from "../components/components.js";
import type { WiringError } from "../errors/errors.js";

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
  /** The keys that it might have given, going by the names in its text. */
  readonly keys?: readonly string[];
  /** Set where it is no file but a faulty definition, which only the command gets past. `path` is then its key. */
  readonly isDefinition?: boolean;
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
  /** The keys that an export of this name would have, in the files that are named like it. It loads nothing. */
  keysNamed?(name: string): string[];
  /** The same component under its file's name, if it is one of this library's whose own name came from a package. */
  namedAfterFile?(component: Component): Component | undefined;
  /** The files that a lazy scan has not taken in yet, each with the function that does, or throws why not. */
  unloaded?(): { readonly file: string; readonly load: () => void }[];
}
