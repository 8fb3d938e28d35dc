/** An import that waits for the file that is waiting for it would end the program without a word, or hang it. */
import { firstImported, textOf } from "./imports.js";
import * as say from "../messages.js";

/** Long enough for an import that is merely slow, since its text alone cannot prove that a file waits. */
const PATIENCE_MS = 2000;

export class Stalled extends Error {
  constructor(
    /** The file that it waits for, where that is known. */
    readonly opener: string | undefined,
  ) {
    super(say.NEVER_FINISHES);
  }
}

/** A statement starts at the left margin, and an `await` with no `async` before it there is in no function. */
function awaitsAtTopLevel(file: string): boolean {
  return textOf(file)
    .split(/\n(?=[^\s{})\]])/)
    .some((statement) => /\b(async|await)\b/.exec(statement)?.[1] === "await");
}

const waiting = new Set<() => void>();
const stalled = new Set<string>();

export function hasStalled(real: string): boolean {
  return stalled.has(real);
}

function giveUp(): void {
  // Through the event loop, which keeps the program alive, so that the next stall is heard of too.
  setImmediate(() => [...waiting].forEach((fail) => fail()));
}

/** `loading`, or a `Stalled` error once it is clear that the file will never finish. */
export function unlessStalled<T>(
  loading: Promise<T>,
  real: string,
  openers: () => Iterable<string>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const awaited = (): string | undefined =>
      firstImported(real, new Set([...openers()].filter(awaitsAtTopLevel)));
    const fail = (opener = awaited()): void => {
      finish();
      stalled.add(real);
      reject(new Stalled(opener));
    };
    const timer = setTimeout(() => {
      const opener = awaited();
      if (opener) fail(opener);
    }, PATIENCE_MS);
    const finish = (): void => {
      clearTimeout(timer);
      if (waiting.delete(fail) && !waiting.size) process.off("beforeExit", giveUp);
    };
    // Under jsdom and Deno a timer may be a bare number.
    (timer as Partial<NodeJS.Timeout>).unref?.();
    if (!waiting.size) process.on("beforeExit", giveUp);
    waiting.add(fail);
    loading.finally(finish).then(resolve, reject);
  });
}
