/**
 * Frameworks name folders `(admin)` and `[id]`, and file managers `old (copy)`. As globs, these would match `admin`,
 * `i` and `old copy`. Where a library has a file or folder of that very name, the name is what was meant.
 */
import { type Dirent, readdirSync } from "node:fs";
import path from "node:path";
import type Picomatch from "picomatch";
import { LEFT_OUT } from "../../registry/libraries/files.js";

/** Braces beside a star, as in `*.{js,ts}`, are common and never a name, so the disk is not searched for them. */
function mayBeName(part: string): boolean {
  return !part.includes("\\") && /[([]|^[^*]*\{[^*]*$/.test(part);
}

function escaped(part: string): string {
  return mayBeName(part) ? part.replace(/[()[\]{}|!+@]/g, "\\$&") : part;
}

function entriesOf(dir: string): Dirent[] {
  try {
    return readdirSync(dir, { withFileTypes: true });
  } catch {
    // It is a file, or the scan reports it.
    return [];
  }
}

/** Whether anything below `dir` matches the parts of a glob. */
function holds(dir: string, parts: readonly string[]): boolean {
  if (!parts.length) return true;
  const [first, ...rest] = parts;
  if (!first) return holds(dir, rest);
  if (first === "**") {
    const folders = entriesOf(dir).filter((entry) => entry.isDirectory() && !LEFT_OUT.test(`${entry.name}/`));
    return holds(dir, rest) || folders.some(({ name }) => holds(path.join(dir, name), parts));
  }
  const matches = (require("picomatch") as typeof Picomatch)(first, { windows: false });
  return entriesOf(dir).some(({ name }) => matches(name.normalize()) && holds(path.join(dir, name), rest));
}

/** Whether the first part of `glob` is the name of something at one of the `roots`. */
export function startsWithName(glob: string, roots: readonly string[]): boolean {
  return roots.some((root) => holds(root, [escaped(glob.split("/")[0])]));
}

/** The globs that stand for `glob` in the libraries at `roots`. */
export function withLiteralNames(glob: string, roots: readonly string[]): string[] {
  const given = glob.split("/");
  if (!given.some(mayBeName)) return [glob];
  const parts: string[] = [];
  for (const part of given) {
    const isName = mayBeName(part) && roots.some((root) => holds(root, [...parts, escaped(part)]));
    parts.push(isName ? escaped(part) : part);
  }
  // A library need not be on the disk, so the names count even where they were not found.
  return [...new Set([parts.join("/"), given.map(escaped).join("/")])];
}
