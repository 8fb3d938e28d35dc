/** What kind of program wirefold finds itself in. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { types } from "node:util";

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

/** Whether `require` is in the middle of a file. Bun never marks an ES module as loaded. */
export function isBeingRequired(real: string): boolean {
  const module = required(real);
  return module?.loaded === false && !types.isModuleNamespaceObject(module.exports);
}

/** The options that Node was started with, as one line. */
export function nodeFlags(): string {
  return [process.env.NODE_OPTIONS ?? "", ...process.execArgv].join(" ");
}

function typeIn(manifest: string): unknown {
  try {
    return (JSON.parse(readFileSync(manifest, "utf8").trimStart()) as { type?: unknown }).type;
  } catch {
    // Node reports a broken package.json when it loads a file below it.
    return undefined;
  }
}

const moduleFolders = new Map<string, boolean>();

function holdsEsModules(dir: string): boolean {
  let answer = moduleFolders.get(dir);
  if (answer === undefined) {
    const manifest = path.join(dir, "package.json");
    answer = existsSync(manifest)
      ? typeIn(manifest) === "module"
      : dir !== path.dirname(dir) &&
        path.basename(dir) !== "node_modules" &&
        holdsEsModules(path.dirname(dir));
    moduleFolders.set(dir, answer);
  }
  return answer;
}

/** Whether its extension or its package declares a file to be an ES module. */
export function isEsModuleFile(file: string): boolean {
  return /\.m[jt]s$/.test(file) || (/\.[jt]sx?$/.test(file) && holdsEsModules(path.dirname(file)));
}
