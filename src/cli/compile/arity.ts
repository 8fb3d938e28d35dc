/** Whether a class or factory could see more arguments than its dependencies. If not, a call of it needs no `...args`. */
import type { Callable } from "../../registry/values.js";
import { parseModule, type Syntax } from "./syntax.js";

function parametersOf(target: Callable): Syntax[] | undefined {
  const source = Function.prototype.toString.call(target);
  if (/\b(arguments|eval)\b/.test(source)) return undefined;
  let syntax: Syntax;
  try {
    const [statement] = parseModule(`(${source})`).body as Syntax[];
    syntax = (statement.expression as Syntax).expression as Syntax;
  } catch {
    // It is native or bound code, or a method.
    return undefined;
  }
  if (syntax.type !== "ClassExpression") return syntax.params as Syntax[];
  const own = ((syntax.body as Syntax).body as Syntax[]).find(({ kind }) => kind === "constructor");
  return own ? (own.params as Syntax[]) : syntax.superClass ? undefined : [];
}

export function takesMoreThan(count: number, target: Callable): boolean {
  const parameters = parametersOf(target);
  return !parameters || parameters.length > count || parameters.at(-1)?.type === "RestElement";
}
