/** Reads a config file as people save it, into text with `\n` line ends and no byte-order mark. */
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { MAX_SIZE } from "./limits.js";
import * as say from "./messages.js";

export function readBytes(file: string): Buffer {
  try {
    if (statSync(file).size <= MAX_SIZE) return readFileSync(file);
  } catch (error) {
    throw say.unreadable(file, error);
  }
  throw say.tooLarge();
}

/** Without a byte-order mark, the zeros in the first character tell: a config file starts in ASCII. */
function encodingOf(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000|..000000)/.test(start)) throw say.notText("UTF-8 or UTF-16");
  return /^(fffe|..00)/.test(start) ? "UTF-16LE" : /^(feff|00)/.test(start) ? "UTF-16BE" : "UTF-8";
}

function firstBadLine(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1;
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Which code page it is cannot be known, and a wrong guess would change a password without a word.
    throw say.notText(encoding, encoding === "UTF-8" ? firstBadLine(bytes) : undefined);
  }
}

export function textOf(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\uFEFF+/, "")
    .replace(/\r\n?/g, "\n");
}

export function positionIn(text: string, offset: number): say.Position {
  const position = { line: 1, column: offset + 1 };
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", end + 1)) {
    position.line++;
    position.column = offset - end;
  }
  return position;
}

/** Whether a whole number, such as a long account number, lost digits when it was read from `source`. */
export function lostDigits(value: unknown, source: string): boolean {
  return typeof value === "number" && !Number.isSafeInteger(value) && /^([-+]?\d+|0[xo]\w+)$/.test(source);
}
