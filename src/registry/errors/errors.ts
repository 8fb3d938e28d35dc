import type { Key } from "../keys.js";

export type ErrorCode =
  | "NOT_FOUND"
  | "AMBIGUOUS"
  | "CONFLICT"
  | "CYCLE"
  | "CAPTIVE"
  | "NO_SCOPE"
  | "ASYNC"
  | "INVALID"
  | "LOAD_FAILED"
  | "IN_USE"
  | "FROZEN"
  | "DISPOSED"
  | "LIMIT"
  | "TIMEOUT"
  | "WARNING";

export interface ErrorDetails {
  readonly chain?: readonly Key[];
  readonly file?: string;
  readonly cause?: unknown;
}

/** How a path reads in a message. The Node entry shortens those below the working directory. */
export const display = { path: (file: string): string => file };

/** What a message has to know of the runtime. Set where a scope has been run without `AsyncLocalStorage`. */
export const runtime: { losesScopeAtAwait?: boolean } = {};

export function showChain(chain: readonly Key[]): string {
  const names = chain.map(String);
  if (names.length > 24) names.splice(12, names.length - 24, "…");
  return names.join(" → ");
}

const texts = new WeakMap<object, string>();

const textOf = (error: Error): string => texts.get(error) ?? error.message;

function compose(code: ErrorCode, text: string, chain: readonly Key[], file?: string): string {
  const verb = code === "NOT_FOUND" || code === "AMBIGUOUS" ? "asked for in" : "in";
  return [text, showChain(chain), file && `${verb} ${display.path(file)}`].filter(Boolean).join("\n  ");
}

/**
 * `instanceof WiringError` goes by this mark. A bundle may hold a second copy of the class, from `wirefold/core`, and
 * the integrations, which import no container, have none.
 */
const MARK = Symbol.for("wirefold.error");

/** Every error that wirefold raises. */
export class WiringError extends Error {
  declare readonly code: ErrorCode;
  /** The keys that lead from the request to the problem. */
  declare readonly chain: readonly Key[];
  declare readonly file?: string;

  constructor(code: ErrorCode, text: string, details: ErrorDetails = {}) {
    const { chain = [], file } = details;
    // `Error` takes `cause` from the details, if they have one.
    super(compose(code, text, chain, file), details);
    Object.assign(this, { code, chain }, file && { file });
    texts.set(this, text);
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isMarked = this === WiringError && MARK in Object(value);
    return isMarked || super[Symbol.hasInstance](value);
  }

  static {
    this.prototype.name = "WiringError";
    Object.defineProperty(this.prototype, MARK, { value: true });
  }
}

/** A copy of `error` as met at the end of `chain`. It keeps its own file if it has one. */
export function located(error: WiringError, chain: readonly Key[], file?: string): WiringError {
  const own = error.chain.slice(error.chain[0] === chain.at(-1) ? 1 : 0);
  return new WiringError(error.code, textOf(error), {
    ...("cause" in error && { cause: error.cause }),
    chain: [...chain, ...own],
    file: error.file ?? file,
  });
}

/** Gives an error that is on its way up the longer chain by which it was reached, and perhaps better advice. */
export function rechain(error: WiringError, chain: readonly Key[], text: string = textOf(error)): void {
  texts.set(error, text);
  const message = compose(error.code, text, chain, error.file);
  Object.assign(error, { chain, stack: error.stack?.replace(error.message, () => message), message });
}

/** Runs `read`, and adds the key and the file to any error of ours that it throws. */
export function about<T>(key: Key | undefined, file: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof WiringError ? located(error, key ? [key] : [], file) : error;
  }
}
