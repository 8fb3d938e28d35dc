/** The imports of a compiled module, written so that Node and every bundler give the value that the scan got. */
import { isBuiltin } from "node:module";
import { isEsModuleFile } from "../../scan/loading/runtime.js";
import { isCompiled, isNamespace } from "../manifest/imports.js";
import { fieldName, literal, stringLiteral } from "../literal.js";
import { noExportToImport } from "../messages.js";
import { fileSpecifier, moduleSpecifier } from "../output/specifiers.js";
import type { Names } from "./names.js";

export interface Source {
  readonly specifier: string;
  /**
   * How its exports are reached: by their names; through the default import, which is CommonJS's `module.exports`; or
   * through the function of that name, where tools differ.
   */
  readonly form: "names" | "default" | "compiled" | "commonJs";
  /** The compiler may know no types for it. */
  readonly mayBeUntyped: boolean;
}

interface Binding {
  readonly source: Source;
  /** `""` is the whole module. */
  readonly exported: string;
  readonly name: string;
}

export function member(code: string, name: PropertyKey): string {
  if (typeof name !== "string") return `${code}[${literal(name)}]`;
  return /^[a-z_$][\w$]*$/i.test(name) ? `${code}.${name}` : `${code}[${stringLiteral(name)}]`;
}

export class Imports {
  readonly #eager: Binding[] = [];
  readonly #lazy: Binding[] = [];
  readonly #known = new Map<string, Binding>();

  constructor(
    /** The compiled module's own path. */
    readonly out: string,
    readonly names: Names,
    /** Hears of each function or type of the module's second half that is used. */
    readonly use: (name: string) => string,
  ) {}

  ofFile(file: string, module: unknown, exported: string): Source {
    const specifier = fileSpecifier(file, this.out);
    const isTypeScript = /\.[cm]?tsx?$/.test(file);
    const mayBeUntyped = !isTypeScript;
    if (!isNamespace(module) && !isCompiled(module)) return { specifier, form: "default", mayBeUntyped };
    if (!exported) throw noExportToImport(file);
    // A loader has made CommonJS of it for the scan, but the program will not.
    const isSource = isEsModuleFile(file) || (isTypeScript && !isEsModuleFile(this.out));
    return { specifier, form: isNamespace(module) || isSource ? "names" : "compiled", mayBeUntyped };
  }

  ofPackage(name: string, from: string | undefined, module: unknown): Source {
    const specifier = moduleSpecifier(name, from, this.out);
    const isMarked = !!(module as { __esModule?: unknown } | undefined)?.__esModule;
    const form = isNamespace(module)
      ? "names"
      : isBuiltin(specifier)
        ? "default"
        : isMarked
          ? "compiled"
          : "commonJs";
    return { specifier, form, mayBeUntyped: true };
  }

  /** The name of an export, which is imported at once, or with `lazy` is a variable that `loader` sets. */
  bind(source: Source, exported: string, wishes: string[], lazy = false): string {
    const id = JSON.stringify([source.specifier, exported, lazy]);
    if (!this.#known.has(id)) {
      const binding = { source, exported, name: this.names.take(...wishes) };
      this.#known.set(id, binding);
      (lazy ? this.#lazy : this.#eager).push(binding);
    }
    return this.#known.get(id)!.name;
  }

  /** A function that imports the module of these lazy bindings, sets them, and gives the last. */
  loader(names: readonly string[]): string {
    const bindings = names.map((name) => this.#lazy.find((binding) => binding.name === name)!);
    const sets = bindings.map((binding) => `${binding.name} = ${this.#read("module", binding)}`);
    const { specifier, mayBeUntyped } = bindings[0].source;
    const attributes = specifier.endsWith(".json") ? ', { with: { type: "json" } }' : "";
    const body = sets.length > 1 ? sets.map((set) => `(${set})`).join(", ") : sets[0];
    return `() => import(${stringLiteral(specifier)}${mayBeUntyped ? " as string" : ""}${attributes}).then((module: any) => (${body}))`;
  }

  /** `ignore` is the comment that excuses an import without types. */
  lines(ignore: readonly string[]): string[] {
    const [imports, variables]: string[][] = [[], []];
    const bySpecifier = new Map<string, Binding[]>();
    for (const binding of this.#eager) {
      const { specifier } = binding.source;
      bySpecifier.set(specifier, [...(bySpecifier.get(specifier) ?? []), binding]);
    }
    for (const [specifier, bindings] of bySpecifier) {
      const { form, mayBeUntyped } = bindings[0].source;
      const attributes = specifier.endsWith(".json") ? ' with { type: "json" }' : "";
      const add = (clause: string): unknown =>
        imports.push(
          ...(mayBeUntyped ? ignore : []),
          `import ${clause} from ${stringLiteral(specifier)}${attributes};`,
        );
      const whole = bindings.find(({ exported }) => !exported);
      const parts = bindings.filter((binding) => binding !== whole);
      if (form === "names") {
        if (whole) add(`* as ${whole.name}`);
        if (parts.length) add(clauseOf(parts));
        continue;
      }
      const isDirect = form === "default" && whole;
      const module = isDirect ? whole.name : this.names.take(`${bindings[0].name}Module`);
      add(form === "default" ? module : `* as ${module}`);
      for (const binding of isDirect ? parts : bindings) {
        const code = form === "default" ? member(module, binding.exported) : this.#read(module, binding);
        variables.push(`const ${binding.name} = ${code};`);
      }
    }
    for (const { source, exported, name } of this.#lazy) {
      const namespace = `typeof import(${stringLiteral(source.specifier)})`;
      const wrapper = { names: "", compiled: "Compiled", default: "CommonJs", commonJs: "CommonJs" }[
        source.form
      ];
      const module = wrapper ? `${this.use(wrapper)}<${namespace}>` : `(${namespace})`;
      const type = exported ? `${module}[${stringLiteral(exported)}]` : module;
      variables.push(...(source.mayBeUntyped ? ignore : []), `let ${name}: ${type};`);
    }
    return [...imports, ...(imports.length && variables.length ? [""] : []), ...variables];
  }

  #read(namespace: string, { source: { form }, exported }: Binding): string {
    const module =
      form === "names"
        ? namespace
        : form === "default"
          ? `${namespace}.default`
          : `${this.use(form)}(${namespace})`;
    return exported ? member(module, exported) : module;
  }
}

/** `Pool, { wiring as poolWiring }`. */
function clauseOf(bindings: readonly Binding[]): string {
  const first = bindings.find(({ exported }) => exported === "default");
  const named = bindings
    .filter((binding) => binding !== first)
    .map(({ exported, name }) => {
      if (exported === name) return name;
      return `${exported === "__proto__" ? exported : fieldName(exported)} as ${name}`;
    });
  return [first?.name ?? [], named.length ? `{ ${named.join(", ")} }` : []].flat().join(", ");
}
