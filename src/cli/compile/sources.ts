/** What the source of a class or factory shows. Where it cannot be read, each answer is the one that keeps more code. */
import type { Callable } from "../../registry/values.js";
import { childrenOf, parseModule, type Syntax } from "./syntax.js";

function syntaxOf(source: string): Syntax | undefined {
  try {
    const [statement] = parseModule(`(${source})`).body as Syntax[];
    return (statement.expression as Syntax).expression as Syntax;
  } catch {
    // It is native or bound code, or a method.
    return undefined;
  }
}

function membersOf({ body }: Syntax): Syntax[] {
  return (body as Syntax).body as Syntax[];
}

function parametersOf(target: Callable): Syntax[] | undefined {
  const source = Function.prototype.toString.call(target);
  const syntax = /\b(arguments|eval)\b/.test(source) ? undefined : syntaxOf(source);
  if (syntax?.type !== "ClassExpression") return syntax?.params as Syntax[] | undefined;
  const own = membersOf(syntax).find(({ kind }) => kind === "constructor");
  return own ? (own.params as Syntax[]) : syntax.superClass ? undefined : [];
}

/** Whether it could see more arguments than its dependencies. If not, a call of it needs no `...args`. */
export function takesMoreThan(count: number, target: Callable): boolean {
  const parameters = parametersOf(target);
  return !parameters || parameters.length > count || parameters.at(-1)?.type === "RestElement";
}

/** Whether `this` is used for more than `this.name`, or `define(this, "name")` as compilers write a field. */
function exposesThis(node: Syntax): boolean {
  const [first, second] = (node.arguments ?? []) as Syntax[];
  const named = second?.type === "StringLiteral" ? first : node.computed ? undefined : node.object;
  return childrenOf(node).some((child) =>
    child.type === "ThisExpression" ? child !== named : exposesThis(child),
  );
}

function returns(node: Syntax): boolean {
  return node.type === "ReturnStatement" || childrenOf(node).some(returns);
}

/** Whether an instance may have members that its class does not spell out, as after `Object.assign(this, pool)`. */
export function mayGainMembers(target: Callable): boolean {
  if (target === Function.prototype) return false;
  const syntax = syntaxOf(Function.prototype.toString.call(target));
  return (
    syntax?.type !== "ClassExpression" ||
    exposesThis(syntax) ||
    membersOf(syntax).some((one) => one.computed || (one.kind === "constructor" && returns(one))) ||
    mayGainMembers(Object.getPrototypeOf(target) as Callable)
  );
}

/** Whether `new` may give another object than `this`, as after `return new Proxy(this, handler)`. */
export function mayReturnAnother(target: Callable): boolean {
  if (target === Function.prototype) return false;
  const syntax = syntaxOf(Function.prototype.toString.call(target));
  if (!syntax) return false;
  const own =
    syntax.type === "ClassExpression"
      ? membersOf(syntax).filter(({ kind }) => kind === "constructor")
      : [syntax];
  return own.some(returns) || mayReturnAnother(Object.getPrototypeOf(target) as Callable);
}
