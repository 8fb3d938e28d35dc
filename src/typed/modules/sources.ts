/** Finds the text that holds a module's types: the file itself, or for compiled JavaScript what it was made from. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isFile } from "../../scan/loading/imports.js";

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
  return file.replace(EXTENSION, (_, format: string) => format && `.${format}`);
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

interface SourceMap {
  readonly sourceRoot?: string;
  readonly sources: readonly string[];
  readonly sourcesContent?: readonly (string | null)[];
}

/** The one TypeScript source that a compiled file's map names. A bundle's map names many, and gives nothing. */
export function mappedSource(file: string): SourceText | undefined {
  try {
    const [, url] = [...readSource(file).text.matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)].at(-1) ?? [];
    const isInline = url?.startsWith("data:");
    const mapFile = isInline ? file : url ? fileURLToPath(new URL(url, pathToFileURL(file))) : `${file}.map`;
    const json = isInline
      ? Buffer.from(url.slice(url.indexOf(",") + 1), "base64").toString()
      : readSource(mapFile).text;
    const { sourceRoot, sources, sourcesContent } = JSON.parse(json) as SourceMap;
    if (sources.length !== 1 || !isTypeScript(sources[0])) return undefined;
    const source = sources[0].startsWith("file:")
      ? fileURLToPath(sources[0])
      : path.resolve(path.dirname(mapFile), sourceRoot ?? "", sources[0]);
    // The text inside the map is the one that was compiled, while the file may have been edited since.
    const text = sourcesContent?.[0];
    return typeof text === "string" ? { source, text } : readSource(source);
  } catch {
    // There is no map, it is broken, or its source was not shipped. The error for a file without types covers all three.
    return undefined;
  }
}

/** Undefined for JavaScript that has no types anywhere. */
export function sourceOf(file: string): SourceText | undefined {
  if (isTypeScript(file)) return readSource(file);
  if (!EXTENSION.test(file)) return undefined;
  const beside = formsOf(file).filter(isTypeScript).find(isFile);
  return beside ? readSource(beside) : mappedSource(file);
}
