/** The little of the compiler's control flow analysis that tells whether a function may return nothing. */
import type * as Babel from "@babel/types";
import { pathOf } from "./annotations.js";

type Node = Babel.Node;

/** A `switch` or a loop at the end of a function that returns values is as a rule exhaustive, or endless. */
const FINAL = ["Return", "Throw", "Switch", "While", "DoWhile", "For"].map((name) => `${name}Statement`);

const ASSERTIONS = ["assert", "assert.ok", "invariant"];

/** Whether the code after this statement may run. */
export function fallsThrough(node: Node): boolean {
  switch (node.type) {
    case "BlockStatement":
      return node.body.every(fallsThrough);
    case "IfStatement":
      return fallsThrough(node.consequent) || !node.alternate || fallsThrough(node.alternate);
    case "TryStatement":
      return fallsThrough(node.block) || (!!node.handler && fallsThrough(node.handler.body));
    default:
      return !FINAL.includes(node.type);
  }
}

/** What is neither `null` nor `undefined` where `test` has this outcome: the `a` of `a`, `!a` or `a === undefined`. */
export function presentIf(test: Node, outcome: boolean): Node | undefined {
  if (test.type === "UnaryExpression" && test.operator === "!") return presentIf(test.argument, !outcome);
  if (test.type !== "BinaryExpression") return outcome ? test : undefined;
  const isNothing = test.right.type === "NullLiteral" || pathOf(test.right)?.[0] === "undefined";
  return isNothing && test.operator.startsWith(outcome ? "!" : "=") ? test.left : undefined;
}

/** The `a` of the statements `a = …` and `a ??= …`, also at the end of a block. */
function assignedBy(node?: Node): Node | undefined {
  if (node?.type === "BlockStatement") return assignedBy(node.body.at(-1));
  const { expression } = (node ?? {}) as Partial<Babel.ExpressionStatement>;
  return expression?.type === "AssignmentExpression" ? expression.left : undefined;
}

/** The `a` that is sure to be there after `if (!a) throw …`, `if (!a) a = …`, `a ??= …` or `assert(a)`. */
export function presentAfter(node: Node): Node | undefined {
  if (node.type === "IfStatement") {
    const tested = presentIf(node.test, false);
    const isSet = String(pathOf(assignedBy(node.consequent))) === String(pathOf(tested));
    return isSet || !fallsThrough(node.consequent) ? tested : undefined;
  }
  if (node.type !== "ExpressionStatement") return undefined;
  const { expression } = node;
  if (expression.type === "AssignmentExpression") {
    return ["??=", "||="].includes(expression.operator) ? expression.left : undefined;
  }
  const isAssertion =
    expression.type === "CallExpression" &&
    ASSERTIONS.includes(pathOf(expression.callee)?.join(".") as string);
  return isAssertion ? expression.arguments[0] : undefined;
}
