/**
 * A function that a package made has the package's name for it: every Express router is called `router`, and every
 * Mongoose model `model`. Where files would claim one key through such a name, each goes by its file's name instead.
 * One that is alone keeps the name, by which programs may already ask for it.
 */
import type { Settings } from "../registry/host.js";
import { keyOf, readFile } from "../registry/libraries/files.js";
import { isClass } from "../registry/input/wiring.js";
import type { Component } from "../registry/components/components.js";
import { exportName, ownWiring } from "../registry/components/exports.js";
import { fold, join, stemOf } from "../registry/keys.js";
import { type Callable, groupBy } from "../registry/values.js";
import { byClaim, componentOf } from "./barrels.js";
import { isDeclaredIn } from "./declared.js";
import type { TreeFile } from "./finding/tree.js";
import { textOf } from "./loading/imports.js";

function targetOf(file: TreeFile): Callable {
  return componentOf(file)!.content!.target as Callable;
}

function hasBorrowedName(file: TreeFile, { onConflict = "fail" }: Settings): boolean {
  const name = exportName(componentOf(file)!.content!);
  if (!name || fold(name) === fold(stemOf(file.path))) return false;
  // Files that pass on classes of one name may be meant to replace each other.
  if (onConflict !== "fail" && isClass(targetOf(file))) return false;
  return !isDeclaredIn(textOf(file.real), targetOf(file));
}

/** For a file whose rival lies in another library: its component under the file's name, if its own is borrowed. */
export function underFileName(file: TreeFile, settings: Settings): Component | undefined {
  const component = componentOf(file)!;
  const key = join(file.mount, keyOf(file, settings, undefined, ownWiring(component.content!).name));
  return key !== component.key && hasBorrowedName(file, settings) ? { ...component, key } : undefined;
}

/** Gives new findings to those of `files` that are named after their files for this reason. */
export function separateNamesakes(files: readonly TreeFile[], settings: Settings): void {
  for (const rivals of groupBy(files.filter(componentOf), (file) => componentOf(file)!.key).values()) {
    if (rivals.length < 2) continue;
    const byTarget = groupBy(rivals, targetOf);
    if (byTarget.size < 2) continue;
    for (const holders of byTarget.values()) {
      if (!holders.every((file) => !file.reported && hasBorrowedName(file, settings))) continue;
      // A barrel file takes the key of the file that it repeats, so that it is still skipped.
      const [home, ...barrels] = holders.sort((a, b) => byClaim(componentOf(a)!, componentOf(b)!));
      home.finding = readFile(home, componentOf(home)!.content!.module, settings, true);
      const key = componentOf(home)?.key;
      if (key) for (const barrel of barrels) barrel.finding = { ...componentOf(barrel)!, key };
    }
  }
}
