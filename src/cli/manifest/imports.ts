/** The imports of a manifest, written so that every bundler gives the value that `require` or `import` gave the scan. */
import type { Export } from "../../registry/components/exports.js";
import { type Fields, isPlain } from "../../registry/values.js";
import * as say from "../messages.js";
import { stringLiteral } from "../literal.js";
import { fileSpecifier, moduleSpecifier } from "../output/specifiers.js";

/** The code of one field of `modules`, and the export that holds the component there. */
export interface ModuleCode {
  readonly code: string;
  readonly export: string;
}

/** Bundlers differ in where they put the exports of a CommonJS package, and may pick its ES build instead. */
const HELPERS = {
  commonJs: "const commonJs = (module) => module.default ?? module;",
  compiled: "const compiled = (module) => (module.default?.__esModule ? module.default : module);",
};

export function isNamespace(module: unknown): boolean {
  return isPlain(module) && module[Symbol.toStringTag] === "Module";
}

export function isCompiled(module: unknown): boolean {
  return isPlain(module) && !!module.__esModule;
}

function member(code: string, name: string): string {
  return name ? `${code}[${stringLiteral(name)}]` : code;
}

/** A module made on the spot. Bare, a function would be taken for one that imports a module. */
export function holding(code: string): ModuleCode {
  return { code: `{ value: ${code} }`, export: "value" };
}

export class Imports {
  readonly #names = new Map<string, string>();
  readonly #helpers = new Set<keyof typeof HELPERS>();

  constructor(
    /** The manifest's own path. */
    readonly file: string,
    readonly lazy: boolean,
  ) {}

  /** The statements at the top of the manifest. */
  lines(): string[] {
    const imports = [...this.#names].map(([statement, name]) => statement.replace("?", name));
    return [...imports, ...[...this.#helpers].map((name) => HELPERS[name])];
  }

  /** A file of the user's. */
  ofFile(file: string, { module, exported }: Export): ModuleCode {
    const specifier = fileSpecifier(file, this.file);
    if (isNamespace(module) || isCompiled(module)) {
      if (!exported) throw say.noExportToImport(file);
      return {
        code: this.lazy ? `() => ${this.#later(specifier)}` : this.#now("* as ?", specifier),
        export: exported,
      };
    }
    // The default import of CommonJS is `module.exports`.
    const whole = this.lazy ? "module.default" : this.#now("?", specifier);
    const picked =
      isPlain(module) && exported ? { code: whole, export: exported } : holding(member(whole, exported));
    return this.lazy ? this.#whenImported(specifier, picked) : picked;
  }

  /** A package that a definition names. */
  ofPackage(specifier: string, from: string | undefined, { module, exported }: Export): ModuleCode {
    const found = moduleSpecifier(specifier, from, this.file);
    const namespace = this.lazy ? "module" : this.#now("* as ?", found);
    const picked = holding(member(this.#asLoaded(namespace, module), exported));
    return this.lazy ? this.#whenImported(found, picked) : picked;
  }

  /** The module behind a `node:` or `npm:` reference. */
  ofReference(specifier: string, from: string | undefined, module: unknown): string {
    return this.#asLoaded(this.#now("* as ?", moduleSpecifier(specifier, from, this.file)), module);
  }

  #asLoaded(namespace: string, module: unknown): string {
    if (isNamespace(module)) return namespace;
    const helper = (module as Fields | undefined)?.__esModule ? "compiled" : "commonJs";
    this.#helpers.add(helper);
    return `${helper}(${namespace})`;
  }

  #now(binding: string, specifier: string): string {
    const attributes = specifier.endsWith(".json") ? ' with { type: "json" }' : "";
    const statement = `import ${binding} from ${stringLiteral(specifier)}${attributes};`;
    if (!this.#names.has(statement)) this.#names.set(statement, `module${this.#names.size + 1}`);
    return this.#names.get(statement)!;
  }

  #later(specifier: string): string {
    const attributes = specifier.endsWith(".json") ? ', { with: { type: "json" } }' : "";
    return `import(${stringLiteral(specifier)}${attributes})`;
  }

  #whenImported(specifier: string, picked: ModuleCode): ModuleCode {
    return { ...picked, code: `() => ${this.#later(specifier)}.then((module) => (${picked.code}))` };
  }
}
