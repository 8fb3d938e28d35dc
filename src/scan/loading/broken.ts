/**
 * Node mishandles a CommonJS file that throws while an ES module imports it. It reports the error twice, the
 * second time as an unhandled rejection that ends the process. And it lets the next ES module that imports the
 * file load, with `undefined` for all that it imports from there.
 */
import { importsStatically } from "./imports.js";

/** The error of each file that threw when it was imported. Node never runs such a file for an import again. */
const broken = new Map<string, unknown>();

export function markBroken(file: string, cause: unknown): void {
  broken.set(file, cause);
}

/** Throws what loading `real` should throw, if it imports a file that is known to be broken. */
export function refuseIfBroken(real: string): void {
  if (!broken.size) return;
  for (const [file, cause] of broken) if (importsStatically(real, file)) throw cause;
}

/**
 * Keeps Node's second report of `cause` from the process, for this turn of the event loop. A listener would not
 * do, since the program's own listeners would still be called, and those usually exit.
 */
export function dropSecondReport(cause: unknown): void {
  const emitter = process as NodeJS.EventEmitter;
  const { emit } = emitter;
  let active = true;
  const filtered: typeof emit = function (this: unknown, event, ...args) {
    if (!active || event !== "unhandledRejection" || args[0] !== cause) {
      return emit.call(this, event, ...args);
    }
    // Any further report is of a promise of the program's own.
    active = false;
    return true;
  };
  emitter.emit = filtered;
  setImmediate(() => {
    active = false;
    if (emitter.emit === filtered) emitter.emit = emit;
  });
}
