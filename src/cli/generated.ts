/** Writes a generated file, or checks that it is current. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as say from "./messages.js";
import { print, warn } from "./terminal.js";

export interface OutputOptions {
  /** The file to write. Without one, the text goes to standard output. */
  readonly out?: string;
  readonly check?: boolean;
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

/** TypeScript wants a source file called by its compiled name. */
export function asCompiled(specifier: string): string {
  return specifier.replace(/(?<=\.[cm]?)tsx?$/, "js");
}

/** How a module in `dir` imports `file`, with the file's own extension. */
export function specifierOf(file: string, dir: string): string {
  const way = path.relative(dir, file).split(path.sep).join("/");
  return way.startsWith("../") || path.isAbsolute(way) ? way : `./${way}`;
}
