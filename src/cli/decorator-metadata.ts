/**
 * tsx ignores `emitDecoratorMetadata`, without which libraries such as TypeORM throw while a file loads. So in a project
 * that sets it, the files that have decorators are compiled by the project's own TypeScript, and tsx keeps the rest.
 */
import Module, { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as GetTsconfig from "get-tsconfig";
import type * as TypeScript from "typescript";
import { textOf } from "../scan/loading/imports.js";
import { isEsModuleFile, loadedAs } from "../scan/loading/runtime.js";

type Compiler = typeof TypeScript;

/** JavaScript, by the path of its source. */
type Compiled = ReadonlyMap<string, string>;

/** The tags that JSDoc puts in braces, such as `link`, are no decorators. */
const DECORATOR = /(^|[(,{;}]|\bexport)\s*@(?!(link(code|plain)?|code|inheritDoc)[\s}])[\w$(]/m;

/** The path of the tsconfig.json that applies in `dir`, if it asks for metadata. */
export function configWithMetadata(dir: string): string | undefined {
  try {
    const found = (require("get-tsconfig") as typeof GetTsconfig).getTsconfig(dir);
    return found?.config.compilerOptions?.emitDecoratorMetadata ? path.resolve(found.path) : undefined;
  } catch {
    // It extends one that is not installed, which tsx reports.
    return undefined;
  }
}

/** The project's TypeScript, if it has one that can be called from JavaScript. */
function compilerFor(config: string): Compiler | undefined {
  try {
    const compiler = createRequire(config)("typescript") as Partial<Compiler>;
    return compiler.createProgram && (compiler as Compiler);
  } catch {
    return undefined;
  }
}

/** As one program and not file by file, since the metadata for an imported name depends on whether it is a type. */
function compile(ts: Compiler, config: string): Compiled {
  const home = path.dirname(config);
  const json: unknown = ts.readConfigFile(config, textOf).config;
  const { options, fileNames } = ts.parseJsonConfigFileContent(json, ts.sys, home, undefined, config);
  const decorated = fileNames.filter((file) => !/\.d\.[cm]?ts$/.test(file) && DECORATOR.test(textOf(file)));
  const { Node16, NodeNext, ESNext, CommonJS } = ts.ModuleKind;
  const followsNode = options.module !== undefined && options.module >= Node16 && options.module <= NodeNext;
  const { React, ReactJSX, ReactJSXDev } = ts.JsxEmit;
  const overrides: TypeScript.CompilerOptions = {
    // `preserve` and `react-native` leave JSX to a bundler, and there is none here. tsx makes the same choice.
    jsx: options.jsx === ReactJSX || options.jsx === ReactJSXDev ? options.jsx : React,
    noEmit: false,
    noEmitOnError: false,
    emitDeclarationOnly: false,
    declaration: false,
    composite: false,
    incremental: false,
    sourceMap: false,
    inlineSourceMap: true,
    // The output stands in for its source, in the same place.
    outDir: undefined,
    outFile: undefined,
    rewriteRelativeImportExtensions: false,
  };

  const compiled = new Map<string, string>();
  for (const isEsModule of [false, true]) {
    const files = decorated.filter((file) => isEsModuleFile(file) === isEsModule);
    if (!files.length) continue;
    const module = followsNode ? options.module : isEsModule ? ESNext : CommonJS;
    const program = ts.createProgram(files, { ...options, ...overrides, module });
    for (const file of files) {
      program.emit(program.getSourceFile(file), (_, text) =>
        compiled.set(loadedAs(path.resolve(file)), text),
      );
    }
  }
  return compiled;
}

interface CompilingModule extends NodeJS.Module {
  _compile(source: string, file: string): void;
}

function serveToRequire(compiled: Compiled): void {
  for (const extension of [".ts", ".cts", ".tsx"]) {
    const byTsx = require.extensions[extension]!;
    require.extensions[extension] = (module, file) =>
      compiled.has(file) && !isEsModuleFile(file)
        ? (module as CompilingModule)._compile(compiled.get(file)!, file)
        : byTsx(module, file);
  }
}

/** Runs on Node's thread for loader hooks. A CommonJS file is given no source, which leaves it to `require`. */
const IMPORT_HOOKS = `
  let files;
  export function initialize(data) { files = data; }
  export function load(url, context, next) {
    const file = files.get(url.replace(/[?#].*/, ""));
    return file ? { ...file, shortCircuit: true } : next(url, context);
  }`;

function serveToImport(compiled: Compiled): void {
  const files = [...compiled].flatMap(([file, source]) =>
    isEsModuleFile(file) ? [[pathToFileURL(file).href, { format: "module", source }] as const] : [],
  );
  if (!files.length) return;
  Module.register(`data:text/javascript,${encodeURIComponent(IMPORT_HOOKS)}`, { data: new Map(files) });
}

/** Call it once tsx is registered. False if the project has no compiler for it. */
export function keepMetadata(config: string): boolean {
  const compiler = compilerFor(config);
  if (!compiler) return false;
  const compiled = compile(compiler, config);
  serveToRequire(compiled);
  serveToImport(compiled);
  return true;
}

export function hasDecorators(file: string): boolean {
  return DECORATOR.test(textOf(file));
}
