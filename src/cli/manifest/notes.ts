/** The notes on what a manifest holds, but might not hold on another run or machine. */
import path from "node:path";
import type { Component } from "../../registry/components/components.js";
import { quote } from "../../registry/errors/messages.js";
import { textOf } from "../../scan/loading/imports.js";
import type { Target } from "../target.js";

/** A module may have chosen any definition, or even its libraries, by `process.env`. There is no telling which. */
export function frozenChoices(target: Target, written: readonly Component[]): string[] {
  if (target.kind !== "module") return [];
  const defined = written.filter(({ path, definedWiring }) => path === undefined || definedWiring);
  if (!defined.length && !textOf(target.path).includes("process.env")) return [];
  const what = defined.length
    ? `the definitions of ${defined.map(({ key }) => quote(key)).join(", ")}`
    : "its libraries and options";
  return [
    `Frozen as ${path.basename(target.path)} chose them in this run: ${what}. If they depend on the environment, choose again in the bundled program, with di.override().`,
  ];
}

/** `imports` is the text of the manifest's imports. Only a disk that tells the two forms apart leaves one in it. */
export function decomposedNames(imports: string): string[] {
  if (imports === imports.normalize()) return [];
  return [
    "A file's name is in decomposed Unicode (NFD), which other machines may store composed. Rename it, so that they write the same manifest.",
  ];
}
