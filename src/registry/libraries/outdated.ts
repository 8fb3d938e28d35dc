/**
 * A manifest's wiring beats a file's own, so an edit to the file would have no effect until the manifest is written
 * again. The file is at hand when the program runs, and so the two can be compared then.
 */
import { type Export, ownWiring } from "../components/exports.js";
import type { ManifestEntry } from "../host.js";
import { type Callable, type Fields, isObject } from "../values.js";

/** The fields of a manifest's entry that tell an edit of the file from a difference that was there from the start. */
export interface Seen {
  /** The fields in which the entry's wiring is meant to differ from the module's own. */
  readonly overrides?: readonly string[];
  /** How many parameters the class or factory had, where its dependencies were inferred from them. */
  readonly arity?: number;
}

/** `baked` is plain data, so the comparison ends. */
function isSame(baked: unknown, own: unknown): boolean {
  if (!isObject(baked) || !isObject(own)) return Object.is(baked, own);
  return Object.keys({ ...baked, ...own }).every((name) => isSame(baked[name], own[name]));
}

/** The fields that both the manifest's wiring and the file's own have, with different values. */
export function disagreements(content: Export, baked: Fields): string[] {
  // The statics of a value are the user's data, and an alias has no file.
  const own: Fields = baked.kind === "value" || baked.kind === "alias" ? {} : { ...ownWiring(content) };
  return Object.keys(own).filter((name) => name in baked && !isSame(baked[name], own[name]));
}

/** It only warns: a file may choose its wiring by the environment, and such a program has to go on running. */
export function warnIfOutdated(file: string, content: Export, entry: ManifestEntry & Seen): void {
  const { wiring, overrides, arity } = entry;
  const changed = disagreements(content, { ...wiring }).filter((name) => !overrides?.includes(name));
  if (arity !== undefined && (content.target as Callable).length > arity) changed.push("parameters");
  if (!changed.length) return;
  console.warn(
    `wirefold: The manifest is out of date: ${file} differs from it in its ${changed.join(", ")}. Run wirefold manifest again.`,
  );
}
