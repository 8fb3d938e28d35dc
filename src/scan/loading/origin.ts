/** A file also fails to load when something that it imports does. This finds the file that is to blame. */
import path from "node:path";
import type * as Acorn from "acorn";
import { isObject, isString } from "../../registry/values.js";
import { frameFile } from "../paths.js";
import { isFile, reachedFrom, textOf } from "./imports.js";
import { isOurs } from "./openers.js";
import { isBunOrDeno } from "./runtime.js";

interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Origin {
  /** The file that could not be loaded: the one that was asked for, or one that it imports. */
  readonly file: string;
  /** Where the error arose. That is in another file again if `file` called a function that threw. */
  readonly place?: Place;
}

interface Frame extends Place {
  /** Whether this is a module's top-level code, which has no function name. */
  readonly topLevel: boolean;
}

/** A query is what some loaders add to a file's URL. */
function fileNamed(name: string): string | undefined {
  try {
    const file = frameFile(name.replace(/(?<=^file:.*)\?.*/, ""), path);
    return file && isFile(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

/** `at name (file:line:column)`, or the same without a name. An `async` frame is only waiting for the file. */
const FRAME = /^\s+at (?!async )(?:(?<name>(?![/\\]|file:|\w:)[^(]*) \()?(?<where>.+):(?<line>\d+):\d+\)?$/gm;

/** The frame below a module's top-level code. Without it, a frame that has no name may be any callback's. */
const LOADER = /^\s+at (async )?(Module\._compile|ModuleJob|Runtime\._execModule)/;

function framesOf(stack: string): Frame[] {
  return [...stack.matchAll(FRAME)].flatMap(({ 0: text, index, groups }) => {
    const { name = "<anonymous>", where, line } = groups!;
    const file = fileNamed(where);
    const isCalledByLoader = isBunOrDeno() || LOADER.test(stack.slice(index + text.length));
    const topLevel = isCalledByLoader && /^(Object\.)?<anonymous>$/.test(name);
    return file ? { file, line: Number(line), topLevel } : [];
  });
}

/** Node does not say where the syntax error in an ES module is, so the files are parsed again to find it. */
function firstUnparsable(real: string): Place | undefined {
  const { parse } = require("acorn") as typeof Acorn;
  const lineOfError = (text: string, sourceType: "module" | "commonjs"): number | undefined => {
    try {
      return void parse(text, { ecmaVersion: "latest", sourceType });
    } catch (error) {
      return (error as { loc?: Acorn.Position }).loc?.line;
    }
  };
  for (const file of reachedFrom(real)) {
    if (!/\.[cm]?js$/.test(file)) continue;
    const text = textOf(file);
    const line = lineOfError(text, "module");
    if (line && lineOfError(text, "commonjs")) return { file, line };
  }
  return undefined;
}

function placeOfSyntaxError(stack: string, real: string): Place | undefined {
  // Node puts the place before the message, and esbuild, under tsx, inside it.
  const [, where, line] = /^(.+):(\d+)\r?\n/.exec(stack) ?? /^(.+):(\d+):\d+: ERROR: /m.exec(stack) ?? [];
  const file = where && fileNamed(where);
  if (file) return { file, line: Number(line) };
  return /^SyntaxError.*\n\s+at .*node:internal\/modules\/esm/.test(stack)
    ? firstUnparsable(real)
    : undefined;
}

function inPackage(file: string): boolean {
  return file.split(path.sep).includes("node_modules");
}

/** `real` is the file that was being loaded. */
export function originOf(cause: unknown, real: string): Origin {
  if (!isObject(cause) || !isString(cause.stack)) return { file: real };
  const unparsed = placeOfSyntaxError(cause.stack, real);
  if (unparsed) return { file: unparsed.file, place: unparsed };
  // For a module that is not found, Node names the file that asked for it.
  const importer = /(?: imported from |\nRequire stack:\n- )(.+)/.exec(String(cause.message))?.[1];
  if (importer) return { file: (!isOurs(importer) && fileNamed(importer)) || real };

  const all = framesOf(cause.stack);
  // Below our own frames lies whatever asked for the file, which is not to blame.
  const end = all.findIndex(({ file }) => isOurs(file));
  const frames = all.slice(0, end < 0 ? undefined : end);
  const own = inPackage(real) ? frames : frames.filter(({ file }) => !inPackage(file));
  // A package is blamed only where no file of the user's is on the stack, as when an ES module imports it.
  const suspects = own.length ? own : frames.filter(({ topLevel }) => topLevel);
  return { file: suspects.find(({ topLevel }) => topLevel)?.file ?? real, place: suspects[0] };
}
