/** One export that several files give under one key is one component. This picks the file that it belongs to. */
import { isDeepStrictEqual } from "node:util";
import type { Component } from "../registry/components/components.js";
import type { Finding } from "../registry/libraries/source.js";
import { fold, type Key, lastPart, stemOf } from "../registry/keys.js";
import { importsOf, textOf } from "./loading/imports.js";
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

function repeats(copy: Component, home: Component): boolean {
  const [a, b] = [copy.content!, home.content!];
  return a.target === b.target && (!declares(copy) || isDeepStrictEqual(a.declared, b.declared));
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

/** The neighbours that may declare wiring for what `file` exports: those that it imports, and an index. */
export function mayDeclareFor(file: TreeFile, neighbours: readonly TreeFile[]): TreeFile[] {
  const imported = importsOf(file.real);
  return neighbours.filter(
    ({ path, real }) =>
      imported.includes(real) ||
      // Loading an index tends to load its whole folder, so it is read first.
      (isIndex(path) && /\b(dependencies|singleton|wiring)\b/.test(textOf(real))),
  );
}
