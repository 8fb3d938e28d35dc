/** Finds a factory behind a wrapper such as `traced((pool) => …)`, whose `...args` hide its parameters from inference. */
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import type { Callable } from "../../registry/values.js";
import { type Context, moduleFile } from "./context.js";
import * as say from "./messages.js";
import { withoutComments } from "./outline.js";
import { mayHaveCaller } from "./unfilled.js";

const FORWARDS = /(?<![.\w$])[\w$]+(\(\s*\.\.\.|\.apply\(|\.call\([^()]*\.\.\.)/;

/** The argument of an exported call, as in `export default traced(…` and `module.exports = once(traced(…`. */
const WRAPPED =
  /(?:\bexport\s+default|\bexports(?:\.\w+)?\s*=|\bexport\s+const\s+\w+\s*=)\s*(?:(?!function\b|async\b)[\w$.]+\(\s*)+(?:["'].*?["'],\s*)?([^]{0,200})/;

/** The start of a function that has a parameter. */
const TAKES_SOME = /(async\s*)?([\w$]+\s*=>|(function\b[^(]*)?\(\s*[\w${])/.source;

/** A wrapped function that takes nothing is rightly given nothing, and only the file's text can tell. */
function wrapsOneWithParameters(text: string): boolean {
  const argument = WRAPPED.exec(text)?.[1] ?? "";
  const name = /^\w+(?=\s*[,)])/.exec(argument)?.[0];
  if (!name) return new RegExp(`^${TAKES_SOME}`).test(argument);
  return new RegExp(String.raw`\bfunction\s+${name}\s*\(\s*[^\s)]|\b${name}\s*=\s*${TAKES_SOME}`).test(text);
}

export function hiddenByWrapper(subject: Subject, context: Context): WiringError[] {
  const { component } = subject;
  const { wiring, dependencies, content } = component;
  const target = content!.target as Callable;
  const isInferred = !wiring.dependencies && (wiring.infer === "names" || wiring.infer === "$names");
  if (!isInferred || dependencies?.length !== 0 || component.kind === "class" || target.length) return [];
  if (mayHaveCaller(subject) || !FORWARDS.test(Function.prototype.toString.call(target))) return [];
  return wrapsOneWithParameters(withoutComments(context.read(moduleFile(component))))
    ? [say.hiddenByWrapper()]
    : [];
}
