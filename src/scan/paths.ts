/** Paths as each system spells them. Nothing here touches the disk, so that Windows can be tested anywhere. */
import { type PlatformPath, posix, sep, win32 } from "node:path";
import { fileURLToPath } from "node:url";
import * as say from "./messages.js";

type Location = string | { readonly href: string };

const THIS_SYSTEM = sep === "/" ? posix : win32;

function isUrl(text: string): boolean {
  return text.includes(":/") && /^file:\/|^[a-z]{2,}:\/\//i.test(text);
}

/** The absolute path that a path or a file URL means. A relative path counts from `base`. */
export function absolute(given: Location, base: string, path: PlatformPath = THIS_SYSTEM): string {
  if (typeof given === "string" && !isUrl(given)) return path.resolve(base, given);
  const url = typeof given === "string" ? given : given.href;
  try {
    return path.resolve(fileURLToPath(url, { windows: path.sep === "\\" }));
  } catch (cause) {
    throw say.notFileUrl(url, cause);
  }
}

/** `path.join` without its tidying, which a listing of many files cannot afford. */
export function child(dir: string, name: string, path: PlatformPath = THIS_SYSTEM): string {
  return dir.endsWith(path.sep) ? dir + name : dir + path.sep + name;
}

/** The way from `dir` down to `file`, with forward slashes: `""` for `dir` itself, `undefined` if outside it. */
export function below(dir: string, file: string, path: PlatformPath = THIS_SYSTEM): string | undefined {
  const way = path.relative(dir, file);
  const parts = way.split(path.sep);
  return parts[0] === ".." || path.isAbsolute(way) ? undefined : parts.join("/");
}

/** Whether a specifier names a file, and not a package. */
export function isPathLike(specifier: string, path: PlatformPath = THIS_SYSTEM): boolean {
  return /^(\.\.?([\\/]|$)|file:\/)/.test(specifier) || path.isAbsolute(specifier);
}

/** The file that a stack frame names, if it names one. */
export function frameFile(
  name: string | null | undefined,
  path: PlatformPath = THIS_SYSTEM,
): string | undefined {
  if (name?.startsWith("file:/")) return absolute(name, "", path);
  return name && path.isAbsolute(name) ? path.normalize(name) : undefined;
}
