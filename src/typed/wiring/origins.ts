/**
 * Finds where a component is declared. One from a file is an export of that file. One from a definition in code is
 * only a class or a function that runs, which does not say where it was written: it is looked for among the exports
 * of the library, and then in the files that gave the definition.
 */
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type { Component } from "../../registry/components/components.js";
import { bareExport, exportName, unwrap } from "../../registry/components/exports.js";
import { isClass } from "../../registry/input/wiring.js";
import type { Source } from "../../registry/libraries/source.js";
import { addTo, type Callable, groupBy, isFunction, isString, peek } from "../../registry/values.js";
import type { Parameter } from "../../scan/inference/parameters.js";
import { isFile } from "../../scan/loading/imports.js";
import { lineageOf } from "../meaning/heritage.js";
import { fingerprint } from "../meaning/matching.js";
import type { Entity, Foreign } from "../meaning/names.js";
import type { Types } from "../meaning/types.js";
import { KEYED_FIELDS, type Literal } from "../syntax/literals.js";
import type { Declaration } from "../syntax/summary.js";
import { loadedBy } from "./loaders.js";
import { intakeOf, outputOf, settled } from "./outline.js";

/** Several classes or functions in the code could be the one, and their types differ. */
export interface Unsure {
  readonly is: "unsure";
  readonly candidates: readonly Declaration[];
}

export type Origin = Declaration | Foreign | Unsure | undefined;

export function isDeclared(origin: Origin): origin is Declaration {
  return !!origin && "scope" in origin;
}

/** Undefined if `read` throws. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The parameters that a function has when it runs. Undefined if it is native, bound, a proxy or a wrapper. */
export function runningParameters(target: Callable): readonly Parameter[] | undefined {
  const { signatureOf } =
    require("../../scan/inference/signature.js") as typeof import("../../scan/inference/signature.js");
  const signature = attempt(() => signatureOf(target));
  return signature?.hidesParameters ? undefined : signature?.parameters;
}

function textOf(target: object): string {
  return Function.prototype.toString.call(target);
}

/** A getter of the user's may throw, and so may an export that is not initialised yet. */
function fieldsOf(exports: unknown): [string, unknown][] {
  return Object.keys(Object(exports)).map((name) => [name, peek(exports, name)]);
}

function exportsOf(module: unknown): [string, unknown][] {
  const exports = unwrap(module);
  return isFunction(exports) ? [["default", exports]] : fieldsOf(exports);
}

/** The copy of a package that `file` has. One that it imports on demand must not run early. Throws for an ES module. */
function requireAgain(specifier: string, file: string, isImportedAtTop: boolean): unknown {
  const load = createRequire(file);
  const hasRun = isImportedAtTop || isBuiltin(specifier) || load.resolve(specifier) in load.cache;
  return hasRun ? load(specifier) : undefined;
}

export class Origins {
  /** The functions that the library's files export, helpers included. */
  readonly #exported = new WeakMap<object, [file: string, name: string]>();
  /** How many findings of each source have been looked through. */
  readonly #seen: number[] = [];
  readonly #literals = new Map<string, Map<string, Literal[]>>();
  /** For each key, the text of every class or function that a definition has given it. */
  readonly #defined = new Map<unknown, Set<string>>();

  constructor(
    readonly types: Types,
    readonly sources: readonly Source[],
    /** The files that opened the container. */
    readonly openers: readonly string[],
    /** The keys of the option `components`, whose definitions those files gave. */
    readonly openingKeys: ReadonlySet<unknown>,
  ) {}

  /** Notes what a definition's key holds, so that what is written under that key is not taken for another function. */
  meet({ key, definition, content }: Component): void {
    if (definition && isFunction(content?.target)) addTo(this.#defined, key, textOf(content.target));
  }

  /** The file whose export the component is, if it has one. */
  homeOf({ file, definition }: Pick<Component, "file" | "definition">): string | undefined {
    const home = definition ? definition.module : file;
    if (!home || path.isAbsolute(home)) return home;
    // `import.meta.glob` names its modules as seen from the file that opens the container.
    return /^\.\.?\//.test(home)
      ? this.openers.map((opener) => path.resolve(opener, "..", home)).find(isFile)
      : undefined;
  }

  /** For a component that is loaded. */
  of(component: Component): Origin {
    const { content, kind, definition } = component;
    const home = this.homeOf(component);
    if (home) return this.ofExport(home, content!.exported);
    if (definition?.module) {
      return { is: "foreign", origin: "package", from: definition.module, path: [content!.exported] };
    }
    if (kind !== "value") return this.ofFunction(content!.target as Callable, component);
    return this.#onlyOne(this.#writtenUnderKey(component, "value").flat(), true);
  }

  /** What an `import` definition may give. There are several if it chooses, or if its key is written more than once. */
  ofImport(component: Component): Exclude<Origin, Unsure>[] {
    const { key, definition } = component;
    const nearest = this.#writtenUnderKey(component, "import").find((loaders) => loaders.length) ?? [];
    const entities = nearest.flatMap((loader) =>
      loadedBy(this.types.names, loader, String(key), definition!.exported),
    );
    return entities.map((entity) => this.#originOf(entity));
  }

  ofExport(file: string, name: string): Origin {
    const { names } = this.types;
    return this.#originOf(names.member(names.inFile(file), name || "default"));
  }

  /** Where the library exports a function. */
  inLibrary(target: Callable): Origin {
    this.sources.forEach(({ findings }, position) => {
      for (const found of findings.slice(this.#seen[position] ?? 0)) {
        const file = "file" in found && this.homeOf(found);
        if (!file) continue;
        for (const [name, value] of exportsOf("key" in found ? found.content?.module : found.module)) {
          if (isFunction(value) && !this.#exported.has(value)) this.#exported.set(value, [file, name]);
        }
      }
      this.#seen[position] = findings.length;
    });
    const home = this.#exported.get(target);
    return home && this.ofExport(...home);
  }

  /** Where a class is written that `heir` extends behind a mixin. One without a name could be any. */
  ofBase(base: Callable, heir: Declaration, component: Component): Origin {
    return base.name ? this.ofFunction(base, component, [heir.scope.module.file]) : this.inLibrary(base);
  }

  /** Where a class or function is written that came with the definition of `component`. */
  ofFunction(target: Callable, component: Component, callers?: readonly string[]): Origin {
    const known = this.inLibrary(target);
    if (known) return known;
    const { project } = this.types.names;
    callers ??= this.#callersOf(component);
    // A compiler makes up a name, such as `default_1`, for a default export that has none.
    const own = exportName(bareExport(target));
    const name = own ?? target.name;
    const modules = callers
      .flatMap((file) => {
        const { top, imported } = project.literals(file);
        return [...imported].map((specifier) => this.types.names.imported(specifier, top));
      })
      .filter((entity) => entity.is === "module");
    const written = (files: readonly string[]): Literal[] =>
      files.flatMap((file) => this.#literalsOf(file).get(name) ?? []);
    const exported = modules
      .flatMap((module) => [name, "default"].map((one) => this.types.names.member(module, one)))
      .filter((entity) => entity.is === "declared")
      .filter(({ declaration }) => declaration.name === (own ?? "default"));
    const importedFiles = modules.map(({ scope }) => scope.module.file);
    return (
      this.#among([...written(callers), ...exported], target, component) ??
      (isClass(target) || /^\p{Lu}/u.test(name) ? this.#inPackages(target, name, callers) : undefined) ??
      this.#among(written(importedFiles), target, component)
    );
  }

  #originOf(entity: Entity): Exclude<Origin, Unsure> {
    if (entity.is === "declared") return settled(this.types, entity.declaration);
    return entity.is === "foreign" ? entity : undefined;
  }

  #callersOf({ key, definition, file }: Component): string[] {
    const isUsers = (one: string): boolean =>
      /\.[cm]?[jt]sx?$/.test(one) && !one.split(path.sep).includes("node_modules");
    const callers = definition?.callers?.filter(isUsers) ?? [];
    // The definitions of `Container.load` are read after it has waited. By then its caller has left the stack, which
    // has at most the functions that await it.
    const isOpening = !callers.length || (this.openingKeys.has(key) && !definition!.replaces?.definition);
    const files = new Set([file, ...callers, ...(isOpening ? this.openers : [])]);
    return [...files].filter(isString).filter((one) => isUsers(one) && isFile(one));
  }

  /** For each calling file, what it writes as this field under the component's key. */
  #writtenUnderKey(component: Component, field: string): Declaration[][] {
    return this.#callersOf(component)
      .map((file) => this.#literalsOf(file).get(`${field} ${String(component.key)}`) ?? [])
      .map((literals) => literals.map(({ declaration }) => settled(this.types, declaration)));
  }

  /** A file's literals by name. Its values are under `value KEY`, and its loaders under `import KEY`. */
  #literalsOf(file: string): Map<string, Literal[]> {
    if (!this.#literals.has(file)) {
      const nameOf = ({ declaration: { name }, key }: Literal): string =>
        KEYED_FIELDS.includes(name) && key ? `${name} ${key}` : name;
      this.#literals.set(file, groupBy(this.types.names.project.literals(file).literals, nameOf));
    }
    return this.#literals.get(file)!;
  }

  /** The one of these that has the parameters of `target`. Where several have, the key that it is written under counts. */
  #among(literals: readonly Literal[], target: Callable, component: Component): Origin {
    const { key, standsFor } = component;
    // `register(pg.Pool, …)` is written under `Pool`, while the class calls itself `BoundPool`.
    const exported =
      standsFor && literals.length > 1
        ? this.#inPackages(standsFor as Callable, standsFor.name, this.#callersOf(component))?.path.at(-1)
        : undefined;
    const keys = [key, standsFor?.name, exported];
    const keyed = literals.filter((literal) => literal.key !== undefined && keys.includes(literal.key));
    const running = literals.length ? runningParameters(target) : undefined;
    const fitting = (candidates: readonly Literal[]): Declaration[] =>
      candidates.map(({ declaration }) => declaration).filter((one) => this.#fits(one, target, running));
    const underKey = fitting(keyed);
    // After `register("pool", () => …)`, the function that `register("id", counter())` is given is another.
    const isFree = (literal: Literal): boolean => this.#defined.get(literal.key)?.has(textOf(target)) ?? true;
    return this.#onlyOne(underKey.length ? underKey : fitting(literals.filter(isFree)), false);
  }

  #fits(declaration: Declaration, target: Callable, running?: readonly Parameter[]): boolean {
    if (!declaration.class && (isClass(target) || !declaration.value?.signatures.length)) return false;
    const intake = intakeOf(this.types, declaration);
    if (intake.is !== "read") return true;
    const written = intake.signature?.syntax.parameters.filter(({ isRest }) => !isRest) ?? [];
    if (!running) {
      return !!declaration.class || (!written.length && !!intake.signature?.syntax.parameters.length);
    }
    // A compiler turns a parameter `db` that hides an import into `db2`.
    const isSame = (name: string, other = ""): boolean =>
      other.replace(/\d+$/, "") === name.replace(/\d+$/, "");
    return (
      written.length === running.length &&
      written.every(({ name }, position) => isSame(name, running[position].name))
    );
  }

  #onlyOne(candidates: readonly Declaration[], isValue: boolean): Origin {
    const { types } = this;
    const outline = (declaration: Declaration): string => {
      const intake = isValue ? undefined : intakeOf(types, declaration);
      const signature = intake?.is === "read" ? intake.signature : undefined;
      const taken = signature?.syntax.parameters.map(({ type, optional }) => [
        optional,
        fingerprint(types, types.of(type, signature.context)),
      ]);
      const given = outputOf(types, declaration, isValue).flatMap((type) => lineageOf(types, type));
      return JSON.stringify([taken, given.map((type) => fingerprint(types, type))]);
    };
    const differ = new Set(candidates.map(outline)).size > 1;
    return differ ? { is: "unsure", candidates } : candidates[0];
  }

  /** A package's class is known by identity where the caller's copy can be had at once, and else by its import. */
  #inPackages(target: Callable, name: string, callers: readonly string[]): Foreign | undefined {
    const { names } = this.types;
    for (const file of callers) {
      const { top, imported } = names.project.literals(file);
      for (const specifier of imported) {
        const module = names.imported(specifier, top);
        if (module.is !== "foreign") continue;
        const own = [...top.names.values()].filter(({ link }) => link?.from === specifier);
        const copy = attempt(() => requireAgain(specifier, file, own.length > 0));
        // A package that is a class has its other exports as static fields.
        const matches = [...exportsOf(copy), ...fieldsOf(copy)].filter(([, value]) => value === target);
        const taken = own.map(({ link }) => link!.path[0]);
        const [exported] =
          matches.find(([one]) => taken.includes(one) && one !== "default") ?? matches[0] ?? [];
        const byName = own.find((one) => one.name === name || one.link!.path[0] === name)?.link!.path[0];
        if (exported ?? byName) return { ...module, path: [exported ?? byName!] };
      }
    }
    return undefined;
  }
}
