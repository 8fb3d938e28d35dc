import type { Definitions } from "./definitions.js";
import type { Wiring } from "./wiring.js";

type OneOrMore<T> = T | readonly T[];

/** A path, or a file `URL`. */
type Path = string | { readonly href: string };

interface FolderLibrary {
  /** A relative path counts from the working directory. */
  readonly dir: Path;
  /** A namespace to put before all its keys. Its own references need not spell it. */
  readonly as?: string | undefined;
  /** Globs of the files to scan. */
  readonly include?: OneOrMore<string> | undefined;
  /** Globs of more files to leave out. */
  readonly ignore?: OneOrMore<string> | undefined;
}

interface ModulesLibrary {
  /** Modules by their paths, as `import.meta.glob` gives them: loaded, or as functions to call. */
  readonly modules: { readonly [path: string]: unknown };
  /** The start of every path, which is left out of the keys. */
  readonly base?: string;
  /** A namespace to put before all its keys. Its own references need not spell it. */
  readonly as?: string;
  /** Written by `wirefold manifest`: the version of its format. */
  readonly format?: number;
  /** Written by `wirefold manifest`: the key and the wiring of each module. */
  readonly entries?: {
    readonly [path: string]: {
      readonly key: string;
      readonly export?: string;
      readonly beside?: boolean;
      readonly wiring?: object;
    };
  };
  /** Written by `wirefold manifest`: the modules that `node:` and `npm:` references ask for. */
  readonly packages?: { readonly [specifier: string]: unknown };
}

/** Where a container finds its files: a folder, a map of modules, or several of these. */
export type Libraries = OneOrMore<Path | FolderLibrary | ModulesLibrary>;

/** Wiring for the files that match. */
interface Group extends Wiring {
  /** Globs, from the library's root. */
  readonly match?: OneOrMore<string>;
  readonly ignore?: OneOrMore<string>;
  /** Goes before the last part of each key. */
  readonly prefix?: string;
  /** Goes after the last part of each key. */
  readonly suffix?: string;
  /** Other groups, whose wiring it inherits. */
  readonly extends?: OneOrMore<string>;
}

type Strategy = "fail" | "keep" | "replace";

/** A key that two components claim, with the file of each. One that is defined in code has none. */
interface Conflict {
  readonly key: string | symbol;
  readonly earlier: string | undefined;
  readonly later: string | undefined;
}

/** The options of `new Container` and `Container.load`. */
export interface Options {
  /** Globs of the files to scan. */
  readonly include?: OneOrMore<string> | undefined;
  /** Globs of files to leave out, besides tests, declaration files, packages and dot files. */
  readonly ignore?: OneOrMore<string> | undefined;
  /** Lists and loads only what a request needs. */
  readonly lazy?: boolean | undefined;
  /** How a file gets its key. By default, `"export"`: the folder plus the export's name. */
  readonly naming?: "export" | "file" | "flat" | ((path: string, exportName: string) => string) | undefined;
  /** With `"classes"`, every class that a file declares and exports is a component, beside its usual one. */
  readonly exports?: "classes" | undefined;
  /** When a key is taken twice: `"fail"` (the default), `"keep"` the first, `"replace"` it, or ask a function. */
  readonly onConflict?: Strategy | ((conflict: Conflict) => Strategy) | undefined;
  /** A nested object, which references read by dotted name, as in `"$db.url"`. */
  readonly parameters?: object | undefined;
  /** Definitions by key, as for `register`. They beat scanned files. */
  readonly components?: Definitions | undefined;
  /** Wiring for every component. */
  readonly defaults?: Wiring | undefined;
  /** Wiring for the files that match. It is stronger than `defaults`, and weaker than a file's own. */
  readonly groups?: { readonly [name: string]: Group } | undefined;
  /** Declares the values that scopes will be opened with, for `check` and `start`. */
  readonly scopeValues?: readonly string[] | undefined;
  /** Paths or globs of JSON and YAML files, merged in order. Options given in code beat them. */
  readonly config?: OneOrMore<Path> | undefined;
  /** Which of the config files' `environments` applies. `NODE_ENV` by default. */
  readonly environment?: string | undefined;
  /** More formats of config file, by extension. Under `Container.load` a parser may be asynchronous. */
  readonly parsers?:
    { readonly [extension: string]: (text: string, file: string, bytes: Uint8Array) => unknown } | undefined;
  /** `false` never generates code. */
  readonly compile?: boolean | undefined;
  /** Replaces how the files of a library are listed. */
  readonly list?: ((dir: string) => readonly string[] | Promise<readonly string[]>) | undefined;
  /** Replaces how a file is loaded. */
  readonly import?: ((file: string) => unknown) | undefined;
}
