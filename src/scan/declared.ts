import type { Callable } from "../registry/values.js";

/** How a function or class begins where it is assigned to a name. */
const LITERAL = /(async\b|function\b|class\b|<|\w+\s*=>|\(([^()]|\([^()]*\))*\)(\s*:[^;=]*)?\s*=>)/.source;

/**
 * Whether a file's text declares a function or class, as against getting it from a package. A compiler may have
 * changed its source, so a declaration of its name counts too.
 */
export function isDeclaredIn(text: string, target: Callable): boolean {
  if (text.includes(Function.prototype.toString.call(target))) return true;
  // esbuild puts an underscore before the name of a class that mentions itself.
  const name = /^(?!.*default)_*(\w+)$/.exec(String(target.name))?.[1];
  const declaration = name
    ? String.raw`\b(class|function)\W+_*${name}\b|\b_*${name}\s*(:[^=\n]*)?=\s*${LITERAL}`
    : String.raw`=>|\b(class|function)\b`;
  return new RegExp(declaration).test(text);
}
