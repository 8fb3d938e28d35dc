/** Loads one module in the way that gives the same copy as the user's own imports. */
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import type { Settings } from "../../registry/host.js";
import { type Fields, isObject, isPlain, isPromise } from "../../registry/values.js";
import { dropSecondReport, refuseIfBroken } from "./broken.js";
import { importsOf, textOf } from "./imports.js";
import { withHiddenWiring } from "./namespace.js";
import * as say from "../messages.js";
import {
  isBunOrDeno,
  isEsModuleFile,
  isImportedAsEsm,
  isJest,
  required,
  vitestLoadsModules,
} from "./runtime.js";
import { hasStalled } from "./stall.js";

/** Loading the file here would have gone wrong without any error. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** A module in a box, since one that exports `then` would be taken for a promise. */
export type Loaded = readonly [module: unknown];

export interface Loading {
  /** Whether to try `import()` first, or only where `require` fails, or never. */
  readonly imports: "first" | "fallback" | "never";
  readonly custom?: Settings["import"];
}

export function needsImport(error: unknown): boolean {
  if (error instanceof Refusal) return error.fix === say.FIX.load;
  if (!isObject(error)) return false;
  return (
    /^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(String(error.code)) ||
    // The words of esbuild under tsx, of Bun and of Deno, none of which gives a code.
    /top-level await|require\(\) async module/i.test(String(error.message))
  );
}

function isCommonJs(imported: Fields, real: string): boolean {
  const cached = required(real);
  if (cached) return cached.exports === imported.default;
  // Other loaders leave no trace. It only matters for an object, which may be a value or a set of exports.
  if (!isPlain(imported.default) || /\.m[jt]s$/.test(real)) return false;
  const text = textOf(real);
  return /\bexports\s*[.=[]/.test(text) && !/(^|[;}])\s*export\b/m.test(text);
}

/** `import()` puts the `module.exports` of CommonJS under `default`, where it would pass for a default export. */
function asRequired(imported: unknown, real: string): Loaded {
  const wrapped = isPlain(imported) && imported[Symbol.toStringTag] === "Module" && "default" in imported;
  if (!wrapped || !isCommonJs(imported, real)) return [imported];
  // An ES module that has been required as its "module.exports" export looks like CommonJS too.
  return ["module.exports" in imported ? withHiddenWiring(imported.default, real) : imported.default];
}

function rethrow(cause: unknown, real: string): never {
  // Nobody hears of this failure from us once the wait for the file has been given up.
  if (!isJest() && !isBunOrDeno() && !hasStalled(real)) dropSecondReport(cause);
  throw cause;
}

function importFile(real: string): Promise<Loaded> {
  return import(pathToFileURL(real).href).then(
    (imported) => asRequired(imported, real),
    (cause) => rethrow(cause, real),
  );
}

/** tsx lets `require` load an ES module by compiling it to CommonJS, apart from the copy that `import` gets. */
function requireFile(real: string): Loaded {
  const module: unknown = require(real);
  if (isImportedAsEsm() && isPlain(module) && module.__esModule && !types.isModuleNamespaceObject(module)) {
    // Jest does the same to the extensions that its config, which is out of sight, calls ES modules.
    const isEsModule = isEsModuleFile(real) || (isJest() && /\.(ts|[jt]sx)$/.test(real));
    if (isEsModule && !isBunOrDeno()) throw new Refusal(say.SECOND_COPY, say.FIX.load);
  }
  return [module];
}

/** The files of packages that an ES module asked for. It gets them by `import`, however wirefold was loaded. */
const importBuilds = new Set<string>();

export function markImportBuild(real: string): void {
  importBuilds.add(real);
}

function wouldBeCompiled(real: string): boolean {
  const isImported = isImportedAsEsm() || importBuilds.has(real);
  return isImported && ".mjs" in Object(require.extensions) && !isBunOrDeno() && isEsModuleFile(real);
}

/** A package is left to Node by every tool, and is required where it can be, so that `create` need not wait. */
export function loadPackage(real: string): Loaded | Promise<Loaded> {
  return requireOrImport(real, true);
}

function requireOrImport(real: string, mayImport: boolean): Loaded | Promise<Loaded> {
  if (mayImport && wouldBeCompiled(real)) return importFile(real);
  try {
    return requireFile(real);
  } catch (error) {
    if (mayImport && needsImport(error)) return importFile(real);
    return rethrow(error, real);
  }
}

const runByVitest = new Set<string>();

/** Vitest runs a CommonJS file itself, but leaves that file's `require` calls to Node, which runs them again. */
function fromOption(imported: unknown, real: string): Loaded {
  if (vitestLoadsModules() && isObject(imported) && "default" in imported) {
    if (required(real)?.exports !== imported.default) runByVitest.add(real);
    const twice = [real, ...importsOf(real)].find((file) => runByVitest.has(file) && required(file));
    if (twice) throw new Refusal(say.loadedTwice(twice), say.FIX.external);
  }
  return asRequired(imported, real);
}

/** Loads a file of the user's. `real` is `file` with its links resolved. */
export function loadFile(file: string, real: string, { imports, custom }: Loading): Loaded | Promise<Loaded> {
  if (custom) {
    const result = custom(file);
    return isPromise(result) ? result.then((module) => fromOption(module, real)) : asRequired(result, real);
  }
  if (vitestLoadsModules() && !real.split(sep).includes("node_modules")) {
    throw new Refusal(say.OUTSIDE_VITEST, say.FIX.vitest);
  }
  // `import()` wants an attribute for JSON, and cannot load an addon at all.
  const importsFirst = imports === "first" && !/\.(json|node)$/.test(real);
  refuseIfBroken(real);
  if (importsFirst) return importFile(real);
  const loaded = requireOrImport(real, imports !== "never");
  return isPromise(loaded) ? loaded : [withHiddenWiring((loaded as Loaded)[0], real)];
}
