/** The wording of what goes wrong in starting and disposing. */
import type { Key } from "../keys.js";
import { display, WiringError } from "./errors.js";
import { mustBe, quote, reason } from "./messages.js";

/** The kinds of the user's code that a container waits for. */
export type Phase = "import" | "factory" | "init" | "disposer" | "ready listener" | "disposing listener";

export type OperationName = "The start" | "The rollback" | "Disposal";

/** Code that has not finished, and the components that are waiting for it. */
export interface Stuck {
  readonly phase: Phase;
  readonly key?: Key;
  readonly file?: string;
  readonly waiting: readonly Key[];
}

function nameOf({ phase, key }: Pick<Stuck, "phase" | "key">): string {
  return key === undefined ? `a ${phase}` : `the ${phase} of ${quote(key)}`;
}

/** One line for each. */
export function listStuck(stuck: readonly Stuck[]): string {
  const lines = stuck.map(({ file, waiting, ...named }) => {
    const more = waiting.length > 10 ? ` and ${waiting.length - 10} more` : "";
    const waiters = waiting.length ? `, awaited by ${waiting.slice(0, 10).map(quote).join(", ")}${more}` : "";
    return `\n  - ${nameOf(named)}${file ? ` (${display.path(file)})` : ""}${waiters}`;
  });
  return lines.join("");
}

/** With no `timeout`, the process has run out of work. */
export function timedOut(
  name: OperationName,
  timeout: number | undefined,
  stuck: readonly Stuck[],
): WiringError {
  const text =
    timeout === undefined
      ? `${name} waits for a promise that nothing is left to settle. Settle it in:`
      : `${name} gave up after ${timeout} ms. Raise the timeout, or mend what has not finished:`;
  const error = new WiringError("TIMEOUT", text + listStuck(stuck));
  const [{ key, file }] = stuck;
  // Not given to the constructor, which would repeat them in the message.
  return Object.assign(error, key !== undefined && { chain: [key] }, file && { file });
}

export function badTimeout(value: unknown): WiringError {
  return mustBe('The option "timeout"', "a number of milliseconds, 0 or more", value);
}

/** `chain` leads from the call to the code that awaits it. A listener has no key, so the last one is not its own. */
export function deadlock(call: string, phase: Phase, chain: readonly Key[], file?: string): WiringError {
  const key = phase.endsWith("listener") ? undefined : chain.at(-1);
  const text = `${call} is awaited by ${nameOf({ phase, key })}, and has to wait for that itself. Do not await it there.`;
  return new WiringError("CYCLE", text, { chain, file });
}

export function disposalFailed(errors: unknown[], timedOut: boolean): AggregateError {
  const error = new AggregateError(errors, `Disposal failed: ${errors.map(reason).join("; ")}`);
  return timedOut ? Object.assign(error, { code: "TIMEOUT" }) : error;
}
