/** The files that a scan has run, for the rules that ask whether it should have. */
import { relative, sep } from "node:path";
import type { Allowance } from "../../registry/input/wiring.js";
import type { Key } from "../../registry/keys.js";
import { allows, type Context } from "./context.js";

export interface LoadedFile {
  readonly file: string;
  /** Below its library's root, with forward slashes. */
  readonly path: string;
  /** The key of its component, in a list that is empty for a helper. */
  readonly chain: Key[];
}

export function pathIn(dir: string, file: string): string {
  return relative(dir, file).split(sep).join("/").normalize();
}

/** Those whose path passes `test`, and whose wiring does not allow the warning. A helper has that of `defaults` and groups. */
export function loadedFiles(
  { inspection: { registry, subjects, isWhole } }: Context,
  warning: Allowance,
  test: (path: string) => boolean,
): LoadedFile[] {
  const found: LoadedFile[] = [];
  for (const { key, component } of subjects) {
    const { file, mount, content } = component;
    const below = component.path?.slice(mount ? mount.length + 1 : 0);
    if (below && file && content!.module && test(below) && !allows(component, warning)) {
      found.push({ file, path: below, chain: [key] });
    }
  }
  const { defaults, group } = registry.settings;
  for (const { dir, findings } of isWhole ? registry.sources : []) {
    for (const helper of findings) {
      if (!dir || !("reason" in helper) || !helper.module || !test(helper.path)) continue;
      const below = pathIn(dir, helper.file);
      if (test(below) && !allows({ wiring: { ...defaults, ...group?.(below).wiring } }, warning)) {
        found.push({ file: helper.file, path: below, chain: [] });
      }
    }
  }
  return found;
}
