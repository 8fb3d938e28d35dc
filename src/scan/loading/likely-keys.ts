/** A file that failed to load gives no key, and whatever needs its component would be reported as a second problem. */
import type { Settings } from "../../registry/host.js";
import { join } from "../../registry/keys.js";
import { keyOf } from "../../registry/libraries/files.js";
import type { TreeFile } from "../finding/tree.js";
import { textOf } from "./imports.js";

/** `class Pool`, `function pool`, `export default pool`, `module.exports = pool` and `name: "Pool"`. */
const NAME =
  /(?:\b(?:class|function|export\s+default)[\s*]+|\bexports(?:\.default)?\s*=\s*|\bname:\s*["'])(?!class\b|function\b|async\b|abstract\b)([\p{L}\d_$]+)/gu;

/** The keys that the file might have given. They are too many, which at worst hides a slip until the file loads. */
export function likelyKeys(file: TreeFile, settings: Settings): string[] {
  const names = [...textOf(file.real).matchAll(NAME)].map(([, name]) => name);
  try {
    const keys = [
      keyOf(file, settings),
      ...names.flatMap((name) => [keyOf(file, settings, name), keyOf(file, settings, name, name, true)]),
    ];
    return [...new Set(keys)].map((key) => join(file.mount, key));
  } catch {
    // The naming function fails, which may be why the file did.
    return [];
  }
}
