/** Tells a file that exports only types from a helper. The scan cannot, since types are gone when a file runs. */
import type { Statement } from "@babel/types";
import { unwrap } from "../registry/components/exports.js";
import type { Skipped } from "../registry/libraries/source.js";
import { isObject } from "../registry/values.js";
import { sourceOf } from "../typed/modules/sources.js";

/** `export {}` only marks a file as a module. */
function exportsSomething(statement: Statement): boolean {
  return statement.type === "ExportNamedDeclaration"
    ? !!statement.declaration || statement.specifiers.length > 0
    : statement.type === "ExportDefaultDeclaration" || statement.type === "ExportAllDeclaration";
}

/** Whether the file's TypeScript has exports, and none of them was left when it ran. */
export function exportsOnlyTypes({ file, module }: Skipped): boolean {
  const exports = unwrap(module);
  if (!isObject(exports) || Object.keys(exports).some((name) => name !== "__esModule")) return false;
  const { parseProgram }: typeof import("../typed/syntax/parse.js") = require("../typed/syntax/parse.js");
  try {
    const found = sourceOf(file);
    return !!found && parseProgram(found.text, found.source).body.some(exportsSomething);
  } catch {
    // The source cannot be read or parsed. The scan's own reason is still true.
    return false;
  }
}
