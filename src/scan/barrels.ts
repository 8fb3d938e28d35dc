/** One export that several files give under one key is one component. This picks the file that it belongs to. */
import { isDeepStrictEqual } from "node:util";
import type { Component } from "../registry/components/components.js";
import type { Finding } from "../registry/libraries/source.js";
import { fold, type Key, lastPart, stemOf } from "../registry/keys.js";
import { importsOf, mayDecorate, textOf } from "./loading/imports.js";
import * as say from "./messages.js";
import type { TreeFile } from "./finding/tree.js";

export function componentOf({ finding }: TreeFile): Component | undefined {
  return finding && "key" in finding ? finding : undefined;
}

export function declares({ content }: Component): boolean {
  return Object.keys(content!.declared).length > 0;
}

export function isIndex(path: string): boolean {
  return /(^|\/)index\.[^./]+$/.test(path);
}

/** The file that declares the wiring is the component's own; then one named like the key; an index comes last. */
function claim(component: Component): number {
  const path = component.path!;
  const isNamedLike = fold(stemOf(path)) === fold(lastPart(component.key as string));
  return Number(declares(component)) * 4 + Number(isNamedLike) * 2 + Number(!isIndex(path));
}

/** Sorts the component with the best claim first. */
export function byClaim(a: Component, b: Component): number {
  return claim(b) - claim(a);
}

function repeats(copy: Component, home: Component): boolean {
  const [a, b] = [copy.content!, home.content!];
  return a.target === b.target && (!declares(copy) || isDeepStrictEqual(a.declared, b.declared));
}

/** Whether two of these files claim one key. */
export function shareKeys(files: readonly TreeFile[]): boolean {
  const keys = new Set<Key>();
  return files.some((file) => {
    const key = componentOf(file)?.key;
    return key !== undefined && keys.size === keys.add(key).size;
  });
}

/** The findings of these files, in which a file that only repeats another's component is skipped. */
export function withoutRepeats(files: readonly TreeFile[]): Finding[] {
  const homes = new Map<Key, Component>();
  for (const component of files.map(componentOf)) {
    const home = component && homes.get(component.key);
    if (component && (!home || claim(component) > claim(home))) homes.set(component.key, component);
  }
  return files.map((file) => {
    const copy = componentOf(file);
    const home = copy && homes.get(copy.key)!;
    if (!home || home === copy || !repeats(copy, home)) return file.finding!;
    return { path: copy.path!, file: file.file, reason: say.SKIP.barrel(home.path!) };
  });
}

const WIRING = /\b(dependencies|singleton|wiring)\b/;

/**
 * By file, the files that its wiring may be about: what it imports if it may be a barrel file, and any (`true`) if it
 * may be a decorator. Each look-up in a folder asks this of all its files.
 */
const subjects = new WeakMap<TreeFile, readonly string[] | true>();

/** A file that declares a class of its own is taken to export that, and need not be loaded to make sure. */
function mayConcern(other: TreeFile, file: TreeFile): boolean {
  let files = subjects.get(other);
  if (!files) {
    const text = textOf(other.real);
    const isBarrel = WIRING.test(text) && !/\bclass(\s+[\w$]+)?\s*([{<]|extends\b|implements\b)/.test(text);
    subjects.set(other, (files = mayDecorate(text) || (isBarrel ? importsOf(other.real) : [])));
  }
  return files === true || files.includes(file.real);
}

/** The neighbours that may declare wiring for what `file` exports: those that it imports, barrel files and decorators. */
export function mayDeclareFor(file: TreeFile, neighbours: readonly TreeFile[]): TreeFile[] {
  const imported = importsOf(file.real);
  return neighbours.filter(
    (other) =>
      imported.includes(other.real) ||
      // Loading an index tends to load its whole folder, so it is read first.
      (isIndex(other.path) ? WIRING.test(textOf(other.real)) : other !== file && mayConcern(other, file)),
  );
}
