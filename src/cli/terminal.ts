/** All that the command prints goes through here. */
import { inspect } from "node:util";
import { WiringError } from "../registry/errors/errors.js";
import { unicodeEscape } from "./literal.js";

const write = process.stdout.write.bind(process.stdout);

const COLOURS = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39] } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return !!stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export const noPaint: Paint = (_, text) => text;

/** Colours text for standard output, if that is a terminal. */
export const paint: Paint = (colour, text) =>
  hasColour(process.stdout) ? `\x1b[${COLOURS[colour][0]}m${text}\x1b[${COLOURS[colour][1]}m` : text;

/** A user's text on one line, with no character that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, unicodeEscape);
}

export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join("\n");
}

/** Writes a line to standard output. */
export function print(text: string): void {
  write(`${text}\n`);
}

/** Writes a line to standard error. */
export function warn(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}

/** Sends what scanned files log to standard error, so that standard output holds only the result. */
export function keepStdout(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // The reader, such as `head`, has seen enough.
    if (error.code !== "EPIPE") throw error;
  });
}

/** Waits until pipes have taken what was written, which `process.exit()` would cut off. */
export async function flush(): Promise<void> {
  await new Promise((done) => write("", done));
  await new Promise((done) => process.stderr.write("", done));
}

/** An error of ours says all that is needed. Anything else is shown with its stack. */
export function warnOf(error: unknown): void {
  warn(error instanceof WiringError ? `${error.code}: ${error.message}` : inspect(error));
}
