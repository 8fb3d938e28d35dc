import { display } from "../../registry/errors/errors.js";
import { isObject } from "../../registry/values.js";
import { firstImported, textOf } from "./imports.js";
import { needsImport, Refusal } from "./load.js";
import { FIX } from "../messages.js";
import { isBunOrDeno, isEsModuleFile, isJest, nodeFlags } from "./runtime.js";
import { Stalled } from "./stall.js";

/** Whether a hook, or another runtime than Node, compiles TypeScript and JSX. */
function compiles(): boolean {
  return isJest() || ".ts" in Object(require.extensions) || isBunOrDeno();
}

/** ts-node in ES module mode hooks `import()` alone, from another thread. */
function hasTsNodeLoader(): boolean {
  return nodeFlags().includes("ts-node/esm");
}

/** What the user can do about a file that failed to load. `openers` are the files that wait for the scan. */
export function fixFor(cause: unknown, real: string, openers: ReadonlySet<string>): string {
  if (cause instanceof Refusal) return cause.fix;
  if (cause instanceof Stalled) return cause.opener ? FIX.cycle(cause.opener) : FIX.stalled;
  if (!isObject(cause)) return FIX.file;
  const [code, message, stack] = [cause.code, cause.message, cause.stack].map(String);
  const isSyntax = cause.name === "SyntaxError";
  const uncompiled = /\.([cm]?ts|[jt]sx)$/.test(real) && !compiles();

  // Bytes that are not UTF-8 are read as U+FFFD.
  if (isSyntax && textOf(real).includes("\uFFFD")) return FIX.encoding;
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
  if (isSyntax && uncompiled && isEsModuleFile(real) && hasTsNodeLoader()) return FIX.load;
  if (/TYPESCRIPT_SYNTAX|TYPE_STRIPPING|UNKNOWN_FILE_EXTENSION/.test(code)) return FIX.compile;
  if (isSyntax && uncompiled) return FIX.compile;
  if (isSyntax && /import statement|token 'export'/.test(message) && !isEsModuleFile(real)) {
    return FIX.esModule;
  }
  if (/is not defined in ES module scope/.test(message)) return FIX.commonJs;
  if (/MODULE_NOT_FOUND/.test(code)) return FIX.missing;
  // Node names the place of a syntax error only in the first line of the stack.
  const place = isSyntax && /^(.+):(\d+)\r?\n/.exec(stack);
  return place ? FIX.syntax(`${display.path(place[1])}:${place[2]}`) : FIX.file;
}
