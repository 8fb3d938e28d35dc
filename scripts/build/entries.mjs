// What to build is read from package.json: each file of dist/ that `exports` or `bin` names is made from the
// file at the same place in src/.
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const filesIn = (value) =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(filesIn);

export const commands = filesIn(manifest.bin);

/** The names of the files that package.json promises with this extension: `cli/main` for dist/cli/main.js. */
export function entries(extension) {
  const files = [...filesIn(manifest.exports), ...commands].filter((file) => file.endsWith(extension));
  return [...new Set(files.map((file) => file.replace(/^(\.\/)?dist\//, "").slice(0, -extension.length)))];
}

/** The name of a file in src/: `cli/main` for src/cli/main.ts, which imports spell as main.js. */
export const nameOf = (file) =>
  relative(join(root, "src"), file)
    .replaceAll(sep, "/")
    .replace(/\.m?[jt]s$/, "");

export const sourceOf = (name, extension = ".ts") => join(root, "src", name + extension);

/** A wrapper is an `.mts` file that passes on the CommonJS build, so that `import` and `require` share one copy. */
export const hasWrapper = (name) => existsSync(sourceOf(name, ".mts"));
