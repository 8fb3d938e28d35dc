/** What a project's `tsconfig.json` says about where modules lie. */
import { readdirSync } from "node:fs";
import path from "node:path";
import { createFilesMatcher, createPathsMatcher, findTsconfig, parseTsconfig } from "get-tsconfig";
import type { TsConfigResult } from "get-tsconfig";
import { isFile } from "../../scan/loading/imports.js";
import * as say from "../messages.js";

export interface Layout {
  /** The places that `paths` and `baseUrl` give for a specifier, in order. */
  readonly match: (specifier: string) => string[];
  readonly conditions?: readonly string[];
  /** The folder of the config file. */
  readonly dir: string;
  readonly rootDir?: string;
  readonly outDir?: string;
}

interface Config extends Layout {
  readonly includes: (file: string) => boolean;
}

export function isInside(dir: string | undefined, file: string): boolean {
  return !!dir && file.startsWith(dir + path.sep);
}

function configOf(found: TsConfigResult): Config {
  const dir = path.resolve(found.path, "..");
  const { rootDir, outDir, customConditions } = found.config.compilerOptions ?? {};
  const match = createPathsMatcher(found);
  let includes: ((file: string) => unknown) | undefined;
  return {
    match: (specifier) => match?.(specifier).map((place) => path.resolve(place)) ?? [],
    includes: (file) => !!(includes ??= createFilesMatcher(found))(file),
    conditions: customConditions,
    dir,
    rootDir: rootDir && path.resolve(dir, rootDir),
    outDir: outDir && path.resolve(dir, outDir),
  };
}

function parse(file: string): TsConfigResult {
  try {
    return { path: file, config: parseTsconfig(file) };
  } catch (cause) {
    throw say.badTsconfig(file, cause);
  }
}

/** A `tsconfig.json`, and the configs that may speak for some of the files below it. */
interface Family {
  readonly main: Config;
  /** Its `references`, as in a project from Vite, whose main config holds nothing else. */
  readonly referenced: readonly Config[];
  /** Such as `tsconfig.build.json`, which may be the only one to name the folder of compiled files. */
  readonly siblings: () => readonly Config[];
}

function familyOf(file: string): Family {
  const found = parse(file);
  const dir = path.resolve(file, "..");
  const read = (files: string[]): Config[] => files.filter(isFile).map((one) => configOf(parse(one)));
  const references = (found.config.references ?? []).map((reference) => path.resolve(dir, reference.path));
  const others = (): string[] => readdirSync(dir).filter((name) => /^tsconfig\..+\.json$/.test(name));
  let siblings: Config[] | undefined;
  return {
    main: configOf(found),
    referenced: read(references),
    siblings: () => (siblings ??= read(others().map((name) => path.join(dir, name)))),
  };
}

export class Layouts {
  readonly #byFolder = new Map<string, Family | undefined>();
  readonly #byConfig = new Map<string, Family>();

  /** Throws if the config cannot be read, since without its `paths` an import could be taken for a package. */
  of(file: string, isCompiled: boolean): Layout | undefined {
    const family = this.#familyAt(path.dirname(file));
    if (!family) return undefined;
    const { main, referenced, siblings } = family;
    if (!isCompiled) return referenced.find((config) => config.includes(file)) ?? main;
    const wrote = (config: Config): boolean => isInside(config.outDir, file);
    return [main, ...referenced].find(wrote) ?? siblings().find(wrote) ?? main;
  }

  #familyAt(folder: string): Family | undefined {
    if (!this.#byFolder.has(folder)) {
      const file = findTsconfig(folder);
      if (file && !this.#byConfig.has(file)) this.#byConfig.set(file, familyOf(file));
      this.#byFolder.set(folder, file ? this.#byConfig.get(file) : undefined);
    }
    return this.#byFolder.get(folder);
  }
}
