/** What kind of program wirefold finds itself in. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

let importedAsEsm = false;

/** Called by the ES module entry. A program that imports wirefold imports its own classes too. */
export function markImportedAsEsm(): void {
  importedAsEsm = true;
}

export function isImportedAsEsm(): boolean {
  return importedAsEsm;
}

interface VitestWorker {
  readonly config?: { readonly experimental?: { readonly viteModuleRunner?: boolean } };
}

/** Not by `process.env.VITEST`, which the programs that a test starts inherit. */
export function vitestLoadsModules(): boolean {
  const worker = (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__;
  return !!worker && worker.config?.experimental?.viteModuleRunner !== false;
}

export const { Bun: bun } = globalThis as { Bun?: { resolveSync(specifier: string, dir: string): string } };

export function isBunOrDeno(): boolean {
  return "Bun" in globalThis || "Deno" in globalThis;
}

export function isJest(): boolean {
  return typeof jest === "object";
}
// Jest hands this to every module that it loads.
declare const jest: unknown;

/** What `require` knows of a file that it has begun to load. */
export function required(real: string): NodeJS.Module | undefined {
  // A CommonJS module whose text came from a loader hook gets a `require` without a cache.
  return (require.cache as NodeJS.Require["cache"] | undefined)?.[real];
}

/** The options that Node was started with, as one line. */
export function nodeFlags(): string {
  return [process.env.NODE_OPTIONS ?? "", ...process.execArgv].join(" ");
}

/** Under `--preserve-symlinks`, Node knows a file by the path that led to it, links and all. */
export const preservesLinks =
  process.env.NODE_PRESERVE_SYMLINKS === "1" || /--preserve[-_]symlinks(?![-_])/.test(nodeFlags());

/** The name by which the module loaders know a file. By any other name they would load a second copy. */
export function loadedAs(file: string): string {
  return preservesLinks ? file : realpathSync(file);
}

/** Under `--permission`, even asking about a path outside the allowed folders throws. */
function exists(file: string): boolean {
  try {
    return existsSync(file);
  } catch {
    return false;
  }
}

function fieldsOf(manifest: string): { name?: unknown; type?: unknown } {
  try {
    return Object(JSON.parse(readFileSync(manifest, "utf8").trimStart())) as object;
  } catch {
    // Node reports a broken package.json when it loads a file below it.
    return {};
  }
}

const moduleFolders = new Map<string, boolean>();

function holdsEsModules(dir: string): boolean {
  let answer = moduleFolders.get(dir);
  if (answer === undefined) {
    const manifest = join(dir, "package.json");
    answer = exists(manifest)
      ? fieldsOf(manifest).type === "module"
      : dir !== dirname(dir) && basename(dir) !== "node_modules" && holdsEsModules(dirname(dir));
    moduleFolders.set(dir, answer);
  }
  return answer;
}

/** Whether its extension or its package declares a file to be an ES module. */
export function isEsModuleFile(file: string): boolean {
  return /\.m[jt]s$/.test(file) || (/\.[jt]sx?$/.test(file) && holdsEsModules(dirname(file)));
}

let ownFolder: string | false | undefined;

/** The `dist` or `src` of wirefold's package; false where a bundler has copied wirefold into a file of the program's. */
export function ourFolder(): string | false {
  if (ownFolder !== undefined) return ownFolder;
  // A bundle that is an ES module has no `__dirname`.
  const folder = typeof __dirname === "string" && /^.*[\\/](dist|src)(?=[\\/]|$)/.exec(__dirname)?.[0];
  return (ownFolder = !!folder && fieldsOf(join(folder, "../package.json")).name === "wirefold" && folder);
}

export function isBundled(): boolean {
  return !ourFolder();
}
