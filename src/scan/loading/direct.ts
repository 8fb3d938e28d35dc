/**
 * On Node 20, `import()` makes four trips to the thread pool for each file, so a scan that imports one file after the
 * other spends most of its time waiting. Later versions read the file at once. This runs an ES module as `require`
 * would, which is the same copy, but only where nothing could go differently than with `import()`.
 *
 * It leans on a few internals, which is safe because that release line no longer changes.
 */
import { Module } from "node:module";
import path from "node:path";
import { types } from "node:util";
import type { Fields } from "../../registry/values.js";
import { textOf } from "./imports.js";
import { namespaceOn } from "./namespace.js";
import { isBunOrDeno, isEsModuleFile, isJest, nodeFlags, vitestLoadsModules } from "./runtime.js";

interface Compiling {
  _compile(text: string, file: string, format: "module"): void;
}

/** One piece of the head of a file: space, a comment, or a statement that imports. It gives the clause and specifier. */
const IN_HEAD =
  /[\s;]+|\/\/.*|\/\*[^]*?\*\/|(?:import|export)\b\s*(?:((?:[\w$]+\s*,?\s*)?(?:\{[\w$\s,]*\}|\*\s*(?:as\s+[\w$]+)?)?)\s*from\s*)?["']([^"'\\\n]+)["']/y;

/** What may be an import further down, or a name of CommonJS, whose ReferenceError only `import()` explains. */
const UNSURE = /\b(?:(?:from|import)\s*["'/]|(?:require|exports|__filename|__dirname)\b|module\s*[.[;,)])/;

/** A module that a file imports, and the exports that it asks for by name. */
type Request = readonly [target: string, names: readonly string[]];

function namesIn(clause: string): string[] {
  const braced = /\{([^}]*)/.exec(clause)?.[1].match(/(?<=(?:^|,)\s*)[\w$]+/g) ?? [];
  return /^[\w$]/.test(clause) ? ["default", ...braced] : braced;
}

/** The same for two specifiers only if they are sure to mean one module. A package may differ from folder to folder. */
function targetOf(specifier: string, file: string): string {
  if (specifier.startsWith("node:")) return specifier;
  const dir = path.dirname(file);
  return /^\.\.?\/[^%?#]*[^%?#/]$/.test(specifier) ? path.join(dir, specifier) : `${dir}\0${specifier}`;
}

/** The imports at the head of a file, and the text after them. */
function readHead(text: string, file: string): [requests: Request[], rest: string] {
  const requests: Request[] = [];
  let end = (IN_HEAD.lastIndex = 0);
  for (let piece; (piece = IN_HEAD.exec(text)); end = IN_HEAD.lastIndex) {
    if (piece[2]) requests.push([targetOf(piece[2], file), namesIn(piece[1] ?? "")]);
  }
  return [requests, text.slice(end)];
}

/** `module.register` adds hooks that only `import()` goes through. Any file of the library may call it. */
function hasHooks(): boolean {
  const { moduleLoadList } = process as unknown as { moduleLoadList: string[] };
  return moduleLoadList.includes("NativeModule internal/modules/esm/hooks");
}

/** Tools that load modules in their own way, and flags that change how Node does, or what it reports of it. */
function isPlainNode(): boolean {
  return (
    !(isBunOrDeno() || isJest() || vitestLoadsModules()) &&
    !/experimental|loader|trace[-_]require/.test(nodeFlags()) &&
    !process.env.WATCH_REPORT_DEPENDENCIES &&
    (Module.prototype as unknown as Compiling)._compile.length === 3
  );
}

/** A test's fake `setImmediate` would never call back. */
function hasRealTimers(): boolean {
  return typeof setImmediate === "function" && String(setImmediate).includes("new Immediate(");
}

/** Loads the files of one scan, one at a time. */
export class DirectLoader {
  readonly #isPossible = isPlainNode();
  /**
   * The modules that have run, each with the exports that it is known to have. A file that imports only these cannot
   * fail to link. That matters, since such a failure would be worded differently, and would spoil a later `import()`.
   */
  readonly #finished = new Map<string, Set<string>>();
  /** What the file that is being loaded imports. */
  #requests: Request[] = [];

  /** The namespace of the file, or `undefined` if it has to be imported. */
  async load(real: string): Promise<Fields | undefined> {
    this.#requests = [];
    if (!this.#isPossible || !/\.m?js$/.test(real) || !isEsModuleFile(real) || !hasRealTimers()) {
      return undefined;
    }
    // As under `import()`, what the file before has put off until the next tick or turn runs first.
    await new Promise((resolve) => setImmediate(resolve));
    const text = textOf(real);
    const [requests, rest] = readHead(text, real);
    this.#requests = requests;
    // Importing a module that has run already takes no trip to the disk.
    if (!text || this.#finished.has(real) || UNSURE.test(rest) || hasHooks()) return undefined;
    if (!requests.every(this.#isMet)) return undefined;
    const module = new Module(real);
    try {
      (module as unknown as Compiling)._compile(text, real, "module");
    } catch {
      // `import()` waits for a top-level await, and gives any other error again without running the file twice.
      return undefined;
    }
    const namespace = namespaceOn(module);
    // It would be taken for a promise, and what comes of that is best left to `import()`.
    return namespace && "then" in namespace ? undefined : namespace;
  }

  /** Hears that the file last given to `load` has run, one way or the other, and so has all that it imports. */
  finish(real: string, module: unknown): void {
    for (const [target, names] of this.#requests) this.#note(target, names);
    this.#note(real, types.isModuleNamespaceObject(module) ? Object.keys(module as Fields) : []);
  }

  readonly #isMet = ([target, names]: Request): boolean => {
    const known = this.#finished.get(target);
    return !!known && names.every((name) => known.has(name));
  };

  #note(target: string, names: readonly string[]): void {
    const known = this.#finished.get(target);
    if (known) for (const name of names) known.add(name);
    else this.#finished.set(target, new Set(names));
  }
}
