import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { isFile } from "../../scan/loading/imports.js";
import { child } from "../../scan/paths.js";

interface Listed {
  readonly real: string;
  /** The names of its plain files. Links are left out. */
  readonly names: ReadonlySet<string>;
}

function list(dir: string): Listed | undefined {
  try {
    const files = readdirSync(dir, { withFileTypes: true }).filter((entry) => entry.isFile());
    return { real: realpathSync.native(dir), names: new Set(files.map(({ name }) => name)) };
  } catch {
    // Each file is then asked about by itself.
  }
}

/**
 * Resolves the links in the paths of files. Asking the system about each of a thousand files takes a tenth of the time
 * of wiring them, so a folder is listed once, and only what the list does not settle is asked about.
 */
export class RealPaths {
  readonly #folders = new Map<string, Listed | undefined>();

  /** Throws if there is no such file. */
  of(file: string): string {
    return this.#listed(file) ?? realpathSync.native(file);
  }

  isFile(file: string): boolean {
    return !!this.#listed(file) || isFile(file);
  }

  #listed(file: string): string | undefined {
    const [dir, name] = [path.dirname(file), path.basename(file)];
    if (!this.#folders.has(dir)) this.#folders.set(dir, list(dir));
    const folder = this.#folders.get(dir);
    return folder?.names.has(name) ? child(folder.real, name) : undefined;
  }
}
