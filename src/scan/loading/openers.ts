/** The files that open a container, which may lie in the library that it scans. */
import { sep } from "node:path";
import { types } from "node:util";
import type { Fields } from "../../registry/values.js";
import * as say from "../messages.js";
import { frameFile } from "../paths.js";
import { isEsModule } from "./imports.js";
import { ourFolder, required } from "./runtime.js";

/** Whether a file is in our folder; or, in a bundle, which may lie among the user's files, is that bundle. */
export function isOurs(file: string): boolean {
  const folder = ourFolder();
  return folder ? file.startsWith(folder + sep) : typeof __filename === "string" && file === __filename;
}

/** The user's files on the call stack, the nearest first. */
export function callers(): string[] {
  const saved = { prepareStackTrace: Error.prepareStackTrace, stackTraceLimit: Error.stackTraceLimit };
  let frames: unknown;
  try {
    // Through Reflect, which does not throw where `Error` is frozen.
    Reflect.set(Error, "stackTraceLimit", Infinity);
    Reflect.set(Error, "prepareStackTrace", (_: Error, sites: NodeJS.CallSite[]) => sites);
    frames = new Error().stack;
  } finally {
    for (const [name, value] of Object.entries(saved)) Reflect.set(Error, name, value);
  }
  const files = (Array.isArray(frames) ? (frames as NodeJS.CallSite[]) : []).flatMap(
    (frame) => frameFile(frame.getFileName()) ?? [],
  );
  return files.filter((file) => !isOurs(file));
}

/** An ES module that started the program is on no stack while its imports run. */
function mainModule(): string[] {
  try {
    return require.main ? [] : [require.resolve(process.argv[1])];
  } catch {
    return [];
  }
}

/**
 * Where package.json has no "type", Node tries the program's entry as CommonJS first. If it turns out to be an ES
 * module, that attempt stays in `require.cache`, empty and marked as loaded, while the module runs.
 */
function hasFinished(file: string): boolean {
  const module = required(file);
  if (!module?.loaded) return false;
  return !(
    module.id === "." &&
    !require.main &&
    !(module.exports as Fields | undefined)?.__esModule &&
    isEsModule(file)
  );
}

/**
 * Whether `require` is in the middle of a file. Its mark is not enough: Bun never marks an ES module as loaded,
 * and Node makes an entry for a CommonJS file as soon as an ES module links to it, long before it runs.
 */
export function isBeingRequired(real: string): boolean {
  const module = required(real);
  if (module?.loaded !== false || types.isModuleNamespaceObject(module.exports)) return false;
  const running = callers();
  // Where `Error` is frozen, the stack cannot be read.
  return !running.length || running.includes(real);
}

/** The real paths of the files that are running while a container is opened, the one that opens it first. */
export function runningFiles(): Set<string> {
  return new Set([...callers(), ...mainModule()].filter((file) => !hasFinished(file)));
}

/** A file that the command is loading. */
interface Watch {
  readonly real: string;
  /** Gives up the wait for its import. */
  readonly abandon: (stop: Stop) => void;
}

/** Thrown into a file that opens a container while the command loads it. */
export interface Stop extends Error {
  readonly opener: string;
}

interface Shared {
  watch?: Watch;
  readonly stops: Map<string, Stop>;
}

// Registered, since the command and the library may each have their own copy of wirefold.
const SHARED = Symbol.for("wirefold.stops");
const globals = globalThis as { [SHARED]?: Shared };

export function stops(): ReadonlyMap<string, Stop> {
  return globals[SHARED]?.stops ?? new Map();
}

export function isStop(error: unknown): error is Stop {
  return [...stops().values()].includes(error as Stop);
}

/** Until the returned function is called, a file that opens a container is stopped there. */
export function stopOpeners(watch: Watch): () => void {
  const shared: Shared = (globals[SHARED] ??= { stops: new Map() });
  shared.watch = watch;
  return () => {
    if (shared.watch === watch) shared.watch = undefined;
  };
}

/** What to stop the caller with, if it is opening a container while the command loads a file. */
export function stopForCaller(): Stop | undefined {
  const shared = globals[SHARED];
  if (!shared?.watch) return undefined;
  const files = callers();
  const opener = files[0] ?? shared.watch.real;
  // An async function turns the stop into a rejection, which must not end the command.
  if (!shared.stops.size) {
    process.on("unhandledRejection", (error) => {
      if (!isStop(error) && process.listenerCount("unhandledRejection") === 1) throw error;
    });
  }
  const stop = shared.stops.get(opener) ?? Object.assign(new Error(say.STOPPED), { opener });
  shared.stops.set(opener, stop);
  if (files.includes(shared.watch.real)) shared.watch.abandon(stop);
  return stop;
}
