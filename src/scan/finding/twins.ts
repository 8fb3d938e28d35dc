/** Of a source file and its compiled form, side by side, only one is loaded. */
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { withoutExtension } from "../../registry/keys.js";

const SOURCE = /\.(?:([cm]?)ts|[jt]sx)$/;

/** The name of the file that a compiler would write for this one, if it needs compiling. */
export function compiledName(name: string): string | undefined {
  const match = !name.endsWith("js") && SOURCE.exec(name);
  return match ? `${name.slice(0, match.index)}.${match[1] ?? ""}js` : undefined;
}

/** Asks the runtime which of the two the user's own imports get, so that there is one copy of the class. */
export function prefersSource(source: string, compiled: string): boolean {
  const { createRequire } = require("node:module") as typeof import("node:module");
  const name = basename(compiled);
  // Relative to the source file, since tsx only looks for TypeScript on behalf of TypeScript.
  return [withoutExtension(name), name].some((request) => {
    try {
      return createRequire(source).resolve(`./${request}`) === realpathSync(source);
    } catch {
      return false;
    }
  });
}
