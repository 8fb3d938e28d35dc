/** Finds the text that holds a module's types: the file itself, or for compiled JavaScript what it was made from. */
import { readFileSync } from "node:fs";
import { isFile, textOf } from "../../scan/loading/imports.js";
import { sourceInMap } from "../../scan/source-maps.js";

export interface SourceText {
  readonly source: string;
  readonly text: string;
}

const EXTENSION = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/;

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

/** What `a.ts`, `a.d.ts` and `a.js` have in common, since they are one module. `a.mts` is another. */
export function moduleId(file: string): string {
  return file.replace(EXTENSION, ".$1js");
}

/** The files that may hold the module which `file` names, with or without an extension, in the compiler's order. */
export function formsOf(file: string): string[] {
  const [extension = "", format = ""] = EXTENSION.exec(file) ?? [];
  const stem = file.slice(0, file.length - extension.length);
  const forms = format ? [`${format}ts`, `d.${format}ts`, `${format}js`] : ["ts", "tsx", "d.ts", "js", "jsx"];
  return forms.map((form) => `${stem}.${form}`);
}

export function readSource(source: string): SourceText {
  return { source, text: readFileSync(source, "utf8") };
}

/** The one TypeScript source that a compiled file's map names. A bundle's map names many, and gives nothing. */
export function mappedSource(file: string): SourceText | undefined {
  const { source, text } = sourceInMap(file, textOf) ?? {};
  if (!source || !isTypeScript(source)) return undefined;
  // The text inside the map is the one that was compiled, while the file may have been edited since.
  if (typeof text === "string") return { source, text };
  return isFile(source) ? readSource(source) : undefined;
}

/** Undefined for JavaScript that has no types anywhere. */
export function sourceOf(file: string): SourceText | undefined {
  if (isTypeScript(file)) return readSource(file);
  if (!EXTENSION.test(file)) return undefined;
  const beside = formsOf(file).filter(isTypeScript).find(isFile);
  return beside ? readSource(beside) : mappedSource(file);
}
