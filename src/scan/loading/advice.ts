import type { WiringError } from "../../registry/errors/errors.js";
import { isObject } from "../../registry/values.js";
import { markBroken } from "./broken.js";
import { firstImported, importsStatically, isEsModule, textOf } from "./imports.js";
import { needsImport, Refusal } from "./load.js";
import { FIX, loadFailed } from "../messages.js";
import { type Origin, originOf } from "./origin.js";
import { isBunOrDeno, isBundled, isEsModuleFile, isJest, nodeFlags } from "./runtime.js";
import { Stalled } from "./stall.js";

export { likelyKeys } from "./likely-keys.js";

/** Whether a hook, or another runtime than Node, compiles TypeScript and JSX. */
function compiles(): boolean {
  return isJest() || ".ts" in Object(require.extensions) || isBunOrDeno();
}

/** ts-node in ES module mode hooks `import()` alone, from another thread. */
function hasTsNodeLoader(): boolean {
  return nodeFlags().includes("ts-node/esm");
}

/**
 * Whether a syntax error in a TypeScript file is the author's, and no compiler would help. Where Node strips
 * types, it leaves decorators and the like in place, and takes an import of a type for one of a value.
 */
function isAuthorsError(code: string, message: string, file: string): boolean {
  if (!("typescript" in process.features && process.features.typescript) || file.endsWith("x")) return false;
  if (/INVALID_TYPESCRIPT_SYNTAX/.test(code)) return !/strip-only/.test(message);
  const needsCompiler = /^\s*(@\w|(await )?using )|\baccessor /m.test(textOf(file));
  return code === "undefined" && !needsCompiler && !/\b(import|export)/i.test(message);
}

/** What the user can do about a file that failed to load. `openers` are the files that wait for the scan. */
function fixFor(cause: unknown, real: string, { file, place }: Origin, openers: ReadonlySet<string>): string {
  if (cause instanceof Refusal) return cause.fix;
  if (cause instanceof Stalled) return cause.opener ? FIX.cycle(cause.opener) : FIX.stalled;
  if (!isObject(cause)) return FIX.file;
  const [code, message] = [cause.code, cause.message].map(String);
  const isSyntax = cause.name === "SyntaxError";
  const uncompiled = /\.([cm]?ts|[jt]sx)$/.test(file) && !compiles();

  // Bytes that are not UTF-8 are read as U+FFFD.
  if (isSyntax && textOf(file).includes("\uFFFD")) return FIX.encoding;
  // Before Node 24 the race has no code of its own.
  if (/RACE_CONDITION/.test(code) || /not yet fully loaded/.test(message)) return FIX.race;
  if (/CYCLE_MODULE/.test(code)) {
    const opener = firstImported(real, openers);
    // Node also reports a cycle where ts-node's loader has left it a TypeScript file to require.
    return !opener && uncompiled ? FIX.compile : FIX.cycle(opener ?? [...openers][0] ?? real);
  }
  if (/VM_DYNAMIC_IMPORT/.test(code)) return FIX.jest;
  if (needsImport(cause)) return FIX.load;
  if (isJest() && /import statement|token 'export'|unexpected token\n/.test(message)) return FIX.jest;
  if (isSyntax && uncompiled && isAuthorsError(code, message, file)) return FIX.at(place, file !== real);
  if (isSyntax && uncompiled && isEsModuleFile(real) && hasTsNodeLoader()) return FIX.load;
  if (/TYPESCRIPT_SYNTAX|TYPE_STRIPPING|UNKNOWN_FILE_EXTENSION/.test(code)) return FIX.compile;
  if (isSyntax && uncompiled) return FIX.compile;
  if (isSyntax && /import statement|token 'export'/.test(message) && !isEsModuleFile(file)) {
    return FIX.esModule;
  }
  if (/is not defined in ES module scope/.test(message)) return FIX.commonJs;
  // The last is Rollup's stand-in for `require`.
  const isMissing = /MODULE_NOT_FOUND/.test(code) || /dynamic(ally)? require/i.test(message);
  if (isMissing && isBundled()) return FIX.bundle;
  return /MODULE_NOT_FOUND/.test(code) ? FIX.missing : FIX.at(place, file !== real);
}

/** The error for a file that failed to load. All files that fail through one import get the same `file`. */
export function explainFailure(
  name: string,
  { file, real }: { readonly file: string; readonly real: string },
  cause: unknown,
  openers: ReadonlySet<string>,
): WiringError {
  const isOurs = cause instanceof Refusal || cause instanceof Stalled;
  const origin = isOurs ? { file: real } : originOf(cause, real);
  const isImported = origin.file !== real;
  if (
    isImported &&
    !isJest() &&
    isEsModule(real) &&
    !isEsModule(origin.file) &&
    importsStatically(real, origin.file)
  ) {
    markBroken(origin.file, cause);
  }
  return loadFailed(name, isImported ? origin.file : file, cause, fixFor(cause, real, origin, openers));
}
