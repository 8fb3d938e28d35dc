/** How the generated file names the types of files and packages. */
import { isBuiltin } from "node:module";
import path from "node:path";
import { isEsModuleFile } from "../../scan/loading/runtime.js";
import { stringLiteral } from "../literal.js";
import { asCompiled } from "../output/extensions.js";
import { wayTo } from "../output/specifiers.js";
import * as say from "./messages.js";

export function member(type: string, name: string): string {
  return `${type}[${stringLiteral(name)}]`;
}

export class Imports {
  readonly #packages = new Map<string, string>();

  /** `file` is the generated file's own path. */
  constructor(readonly file: string) {}

  /** An export of a file of the user's. `""` is `module.exports` itself. */
  ofFile(file: string, exported: string): string {
    const specifier = wayTo(file, path.dirname(this.file));
    if (specifier.includes("\\")) throw say.cannotImport(file);
    const module = this.#typeOf(asCompiled(specifier), file);
    if (!exported) return module;
    return /^[a-z_$][\w$]*$/i.test(exported) ? `${module}.${exported}` : member(module, exported);
  }

  /** A package, which Node finds at `found`. It is `any` if it has no types. */
  ofPackage(specifier: string, found: string): string {
    const type = isBuiltin(found) ? this.#typeOf(found) : this.#typeOf(specifier, found);
    if (!this.#packages.has(type)) this.#packages.set(type, `Package${this.#packages.size + 1}`);
    return this.#packages.get(type)!;
  }

  /** The declarations of the packages. */
  lines(): string[] {
    return [...this.#packages].flatMap(([type, name]) => ["// @ts-ignore", `type ${name} = ${type};`]);
  }

  #typeOf(specifier: string, file?: string): string {
    // Under node16, CommonJS can name an ES module's types only if it says so.
    const crosses = file !== undefined && isEsModuleFile(file) && !isEsModuleFile(this.file);
    const attributes = crosses ? ', { with: { "resolution-mode": "import" } }' : "";
    return `typeof import(${stringLiteral(specifier)}${attributes})`;
  }
}
