/** Summarises what a function returns where it declares no result, so that its source can say what its declaration file will. */
import type * as Babel from "@babel/types";
import { nameOf, pathOf, readEvidentType, readSignature, readType } from "./annotations.js";
import type { Expression, Signature } from "./summary.js";

type Node = Babel.Node;

/** What the parameters and variables of a function hold. */
type Locals = Map<string, Expression>;

const OTHER: Expression = { is: "other" };
const NOTHING: Expression = { is: "typed", type: { is: "primitive", sort: "undefined" } };

/** These give what their first argument provides. */
const PASSES_ON = /^(Promise\.resolve|Object\.(freeze|seal|assign))$/;

/** The fields of a statement that hold more statements. */
const NESTED = ["consequent", "alternate", "block", "handler", "finalizer", "cases", "body"];

export function readExpression(node: Node | null | undefined, locals: Locals, text: string): Expression {
  const read = (inner?: Node): Expression => readExpression(inner, locals, text);
  switch (node?.type) {
    case undefined:
      return OTHER;
    case "Identifier":
      return node.name === "undefined"
        ? NOTHING
        : (locals.get(node.name) ?? { is: "name", path: [node.name] });
    case "NullLiteral":
      return { is: "typed", type: { is: "primitive", sort: "null" } };
    case "AwaitExpression":
      return read(node.argument);
    case "TSNonNullExpression":
      return read(node.expression);
    case "TSSatisfiesExpression": {
      // A declaration file has the type of the expression, and nothing of what that satisfies.
      const inner = read(node.expression);
      const meant: Expression = { is: "typed", type: readType(node.typeAnnotation, text) };
      return inner.is === "other" ? { is: "either", options: [inner, meant] } : inner;
    }
    case "ConditionalExpression":
      return { is: "either", options: [read(node.consequent), read(node.alternate)] };
    case "LogicalExpression":
      return { is: "either", options: [node.operator === "&&" ? OTHER : read(node.left), read(node.right)] };
    case "AssignmentExpression":
      return read(node.right);
    case "MemberExpression":
    case "OptionalMemberExpression": {
      const [of, name] = [read(node.object), nameOf(node.property, node.computed)];
      const field: Expression =
        of.is === "name" ? { is: "name", path: [...of.path, name] } : { is: "field", of, name };
      return node.optional ? { is: "either", options: [field, NOTHING] } : field;
    }
    case "CallExpression":
    case "OptionalCallExpression":
      return PASSES_ON.test(pathOf(node.callee)?.join(".") ?? "")
        ? read(node.arguments[0])
        : { is: "call", callee: read(node.callee), args: node.arguments.map(read) };
    case "NewExpression": {
      const callee = read(node.callee);
      const type = readEvidentType(node, text)!;
      return callee.is === "name" && type.is === "name"
        ? { is: "typed", type: { ...type, path: callee.path } }
        : { is: "call", callee, args: [] };
    }
    default: {
      const type = readEvidentType(node!, text);
      return type ? { is: "typed", type } : OTHER;
    }
  }
}

/** Notes the names in a parameter, or on the left of a variable's `=`. */
function bind(target: Node, given: Expression, locals: Locals, text: string): void {
  if (target.type === "AssignmentPattern") return bind(target.left, given, locals, text);
  const annotation = "typeAnnotation" in target && target.typeAnnotation;
  const value: Expression = annotation ? { is: "typed", type: readType(annotation, text) } : given;
  if (target.type === "Identifier") locals.set(target.name, value);
  if (target.type !== "ObjectPattern") return;
  for (const property of target.properties) {
    if (property.type !== "ObjectProperty") continue;
    bind(
      property.value,
      { is: "field", of: value, name: nameOf(property.key, property.computed) },
      locals,
      text,
    );
  }
}

/** What each `return` among these statements gives. Those of inner functions do not count. */
function readReturns(statements: readonly Node[], outer: Locals, text: string): Expression[] {
  const locals = new Map(outer);
  return statements.flatMap((node): Expression[] => {
    switch (node.type) {
      case "ReturnStatement":
        return [node.argument ? readExpression(node.argument, locals, text) : NOTHING];
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          bind(id, readExpression(init, locals, text), locals, text);
        }
        return [];
      case "FunctionDeclaration":
      case "ClassDeclaration":
        locals.set(node.id!.name, OTHER);
        return [];
      default: {
        const fields = node as unknown as Record<string, Node | Node[] | null | undefined>;
        return readReturns(
          NESTED.flatMap((name) => fields[name] ?? []),
          locals,
          text,
        );
      }
    }
  });
}

/** Whether a function that ends in this statement may give `undefined` without a `return`. */
function fallsThrough(node: Node | null | undefined): boolean {
  switch (node?.type) {
    case "BlockStatement":
      return node.body.every(fallsThrough);
    case "IfStatement":
      return fallsThrough(node.consequent) || fallsThrough(node.alternate);
    case "TryStatement":
      return fallsThrough(node.block) || (!!node.handler && fallsThrough(node.handler.body));
    // A `switch` or a loop at the end of a function that returns values is as a rule exhaustive, or endless.
    default:
      return !/^(Return|Throw|Switch|While|For)Statement$/.test(node?.type ?? "");
  }
}

/** The signature of a function or a method, with what it returns if it does not declare that. */
export function readFunction(node: Parameters<typeof readSignature>[0], text: string): Signature {
  const signature = readSignature(node, text);
  if (signature.result || !("body" in node) || node.generator) return signature;
  const locals: Locals = new Map();
  for (const parameter of node.params) bind(parameter, OTHER, locals, text);
  const { body } = node;
  if (body.type !== "BlockStatement") return { ...signature, returns: readExpression(body, locals, text) };
  const options = [...readReturns(body.body, locals, text), ...(fallsThrough(body) ? [NOTHING] : [])];
  return { ...signature, returns: { is: "either", options } };
}
