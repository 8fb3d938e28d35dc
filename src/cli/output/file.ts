/** Writes a generated file, or checks that it is current. */
import { appendFileSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stringLiteral } from "../literal.js";
import * as say from "../messages.js";
import { print, warn } from "../terminal.js";
import { runsOutdated } from "./messages.js";

export interface OutputOptions {
  /** The file to write. Without one, the text goes to standard output. */
  readonly out?: string;
  readonly check?: boolean;
}

/** Whether `file` is the generated file `out`, which is no part of a library that it lies in. */
export function isSameFile(file: string | undefined, out: string): boolean {
  try {
    return !!file && path.basename(file) === path.basename(out) && realpathSync(file) === realpathSync(out);
  } catch {
    return false;
  }
}

/** Git and editors may have changed the line ends, or added a byte-order mark. */
function currentText(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8")
      .replace(/^\ufeff/, "")
      .replaceAll("\r\n", "\n");
  } catch {
    return undefined;
  }
}

/**
 * `text` ends in a line break. A file that is current is left untouched, so that watchers stay quiet, and so is one
 * that lacks `mark`, by which the command knows its own files.
 */
export function writeGenerated(text: string, { out, check }: OutputOptions, mark = ""): void {
  if (out === undefined) {
    if (check) throw say.checkNeedsOut();
    return print(text.replace(/\n$/, ""));
  }
  const file = path.resolve(out);
  const current = currentText(file);
  if (current === text) return print(say.upToDate(file));
  if (check) {
    process.exitCode = 1;
    return warn(say.outdated(file, current !== undefined));
  }
  if (current?.trim() && !current.includes(mark)) throw say.notGenerated(file);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (cause) {
    throw say.cannotWrite(file, cause);
  }
  print(say.wrote(file));
}

/**
 * When `--watch` fails to write a module again, a development server goes on running the old one, and the watcher's
 * terminal may be out of sight. So the module gets a last line that says so wherever it runs.
 */
export function markOutdated(out: string, command: string): void {
  const current = currentText(out);
  const line = `console.error(${stringLiteral(runsOutdated(path.basename(out), command))});\n`;
  if (current?.includes(say.markOf(command)) && !current.endsWith(line)) appendFileSync(out, line);
}
