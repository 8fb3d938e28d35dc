/** Reads a compiled file's source map, whether that is inline or beside it. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

interface SourceMap {
  readonly sourceRoot?: string;
  readonly sources: readonly string[];
  readonly sourcesContent?: readonly (string | null)[];
}

export interface MappedSource {
  /** The path, at which there may be no file any more. */
  readonly source: string;
  /** What was compiled, if the map holds it. */
  readonly text?: string | null;
}

/** A map should spell its sources as URLs. esbuild writes `é` as `%C3%A9`, but `tsc` writes every name as it is. */
function pathOf(name: string, dir: string): string {
  if (name.startsWith("file:")) return fileURLToPath(name);
  const literal = resolve(dir, name);
  return existsSync(literal) ? literal : resolve(dir, name.replace(/(%[\dA-F]{2})+/gi, decodeURIComponent));
}

/** The one source that the map names. Undefined for a bundle, and for a map that is missing, broken or on a server. */
export function sourceInMap(file: string, read: (file: string) => string): MappedSource | undefined {
  try {
    const [, url] = [...read(file).matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)].at(-1) ?? [];
    const isInline = url?.startsWith("data:");
    const mapFile = isInline ? file : url ? fileURLToPath(new URL(url, pathToFileURL(file))) : `${file}.map`;
    const json = isInline ? Buffer.from(url.slice(url.indexOf(",") + 1), "base64").toString() : read(mapFile);
    const { sourceRoot, sources, sourcesContent } = JSON.parse(json) as SourceMap;
    if (sources.length !== 1) return undefined;
    return {
      source: pathOf(sources[0], resolve(dirname(mapFile), sourceRoot ?? "")),
      text: sourcesContent?.[0],
    };
  } catch {
    return undefined;
  }
}
