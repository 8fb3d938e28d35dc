import { parse, type ParserPlugin } from "@babel/parser";
import type { Program } from "@babel/types";

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** Throws the parser's `SyntaxError`. Mistakes that leave the structure clear are the compiler's to report. */
export function parseProgram(text: string, file: string): Program {
  const parseWith = (decorators: ParserPlugin): Program =>
    parse(text, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
      createImportExpressions: true,
      plugins: [
        ["typescript", { dts: DECLARATION_FILE.test(file) }],
        decorators,
        "decoratorAutoAccessors",
        "deferredImportEvaluation",
        ...(file.endsWith("x") ? (["jsx"] as const) : []),
      ],
    }).program;
  // TypeScript takes both kinds of decorator, and the parser one at a time.
  try {
    return parseWith("decorators-legacy");
  } catch {
    return parseWith("decorators");
  }
}
