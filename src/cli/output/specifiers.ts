/** How a generated module at `out` spells its imports of the user's files and of packages. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { locate } from "../../scan/loading/locate.js";
import { isPathLike } from "../../scan/paths.js";
import { cannotImport } from "../messages.js";
import { extensionFor } from "./extensions.js";

/** The way from `dir` to `file`, with the file's own extension. On another Windows drive it is the whole path. */
export function wayTo(file: string, dir: string, paths: typeof path = path): string {
  const way = paths.relative(dir, file).split(paths.sep).join("/");
  return way.startsWith("../") || paths.isAbsolute(way) ? way : `./${way}`;
}

/** Node would take the `D:` of a whole Windows path for the scheme of a URL. */
export function asSpecifier(way: string): string {
  return way[0] === "." ? way : encodeURI(way.startsWith("//") ? `file:${way}` : `file:///${way}`);
}

/**
 * macOS lists `é` in whichever Unicode form it was saved in, and opens the file by either. The composed form, which Git
 * gives other systems, is then the same on every machine. Where the forms are two names, only the file's own loads.
 */
function composed(way: string, dir: string): string {
  const [own, other] = [way, way.normalize()];
  if (own === other) return own;
  const inodeOf = (name: string): unknown =>
    statSync(path.resolve(dir, name), { throwIfNoEntry: false })?.ino;
  return inodeOf(own) === inodeOf(other) ? other : own;
}

export function fileSpecifier(file: string, out: string): string {
  const dir = path.dirname(out);
  const way = composed(wayTo(file, dir), dir);
  // Some tools read a specifier as a URL and others as a path, so no spelling of these suits them all.
  if (/[#?%\\]/.test(way)) throw cannotImport(file);
  return asSpecifier(way.slice(0, way.length - path.extname(file).length) + extensionFor(file, out));
}

/** Where `import` finds a package from `dir`. `require` also looks in `NODE_PATH`, which pnpm sets for a command. */
function packageFolder(name: string, dir: string): string | undefined {
  const folder = path.join(dir, "node_modules", name);
  if (existsSync(folder)) return realpathSync(folder);
  return path.dirname(dir) === dir ? undefined : packageFolder(name, path.dirname(dir));
}

function hasExports(folder: string): boolean {
  const manifest = path.join(folder, "package.json");
  return existsSync(manifest) && "exports" in JSON.parse(readFileSync(manifest, "utf8").trimStart());
}

/**
 * What `specifier` means to the file `from`: by its name, unless `out` would get another module by that name, or none.
 * The module must exist.
 */
export function moduleSpecifier(specifier: string, from: string | undefined, out: string): string {
  const found = locate(specifier, from)!;
  if (isBuiltin(found)) return found;
  if (isPathLike(specifier, path) || locate(specifier, out) !== found) return fileSpecifier(found, out);
  if (specifier[0] === "#" || process.versions.pnp) return specifier;
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  const folder = packageFolder(name, path.dirname(out));
  if (!folder) return fileSpecifier(found, out);
  // `require` completes `lodash/fp` to a file's name, and `import` does not.
  return name === specifier || hasExports(folder) ? specifier : name + wayTo(found, folder).slice(1);
}
