/**
 * Summarises expressions, and what a function returns. Where no type is declared, these let the source say what its
 * declaration file will.
 */
import type * as Babel from "@babel/types";
import {
  annotationIn,
  type FunctionLike,
  isFunction,
  type MemberNode,
  nameOf,
  pathOf,
  readEvidentType,
  readMembers,
  readSignature,
  readType,
} from "./annotations.js";
import { fallsThrough, presentAfter, presentIf } from "./flow.js";
import type { Expression, Member, Signature } from "./summary.js";

type Node = Babel.Node;

/** What the parameters and variables of a function hold. A field that has been tested is here too, as `a.b`. */
export type Locals = Map<string, Expression>;

const OTHER: Expression = { is: "other" };
const NOTHING: Expression = { is: "typed", type: { is: "primitive", sort: "undefined" } };

/** Where `Locals` has the callee that a function is handed to: `mixins.forEach` in `mixins.forEach((one) => …)`. */
const CALLEE = "()";

/** These give what their first argument provides. */
const PASSES_ON = [
  "Promise.resolve",
  "Object.freeze",
  "Object.seal",
  "Object.assign",
  "structuredClone",
  "Proxy",
];

/** The fields of a statement that hold more statements. */
const NESTED = ["consequent", "block", "handler", "finalizer", "cases", "body", "declaration"];

function fieldOf(of: Expression, name: string): Expression {
  if (of.is !== "name" || !name) return { is: "field", of, name };
  // What is assigned to a variable is not assigned to its fields.
  return { is: "name", from: of.from, path: [...of.path, name] };
}

function readCall(
  node: Babel.CallExpression | Babel.NewExpression,
  locals: Locals,
  text: string,
): Expression {
  const callee = readExpression(node.callee, locals, text);
  const args = node.arguments.map((one) =>
    readExpression(one, isFunction(one) ? new Map(locals).set(CALLEE, callee) : locals, text),
  );
  const name = callee.is === "name" ? callee.path.join(".") : undefined;
  // In `Object.assign({}, defaults)` it is the other arguments that have a type.
  if (name === "Object.assign" && node.arguments[0]?.type === "ObjectExpression") {
    return { is: "call", callee: OTHER, args };
  }
  if (name === "require" && node.arguments[0]?.type === "StringLiteral") {
    return { is: "name", from: node.arguments[0].value, path: [] };
  }
  if (PASSES_ON.includes(name!)) return args[0] ?? OTHER;
  // Only `new` has an evident type.
  const type = readEvidentType(node, text);
  return callee.is === "name" && type?.is === "name"
    ? { is: "typed", type: { ...type, path: callee.path, from: callee.from }, callee }
    : { is: "call", callee, args };
}

/** Notes a value that a variable is given. In a callback it may be made of what the callee hands over. */
function assign(target: Node, value: Expression, locals: Locals): Expression {
  const callee = locals.get(CALLEE);
  const { assigned } = locals.get(nameOf(target)) ?? OTHER;
  assigned?.push(value);
  if (callee) assigned?.push({ is: "list", items: [callee] });
  return value;
}

export function readExpression(node: Node | null | undefined, locals: Locals, text: string): Expression {
  if (!node) return OTHER;
  const local = locals.get(pathOf(node)?.join(".") as string);
  if (local) return local;
  const read = (inner?: Node | null): Expression => readExpression(inner, locals, text);
  switch (node.type) {
    case "Identifier":
      return node.name === "undefined" ? NOTHING : { is: "name", path: [node.name] };
    case "NullLiteral":
      return { is: "typed", type: { is: "primitive", sort: "null" } };
    case "ThisExpression":
      return { is: "this" };
    case "ImportExpression":
      return node.source.type === "StringLiteral" ? { is: "name", from: node.source.value, path: [] } : OTHER;
    case "AwaitExpression":
      return read(node.argument);
    case "SequenceExpression":
      return read(node.expressions.at(-1));
    case "AssignmentExpression":
      return assign(node.left, read(node.right), locals);
    case "TSInstantiationExpression":
      return read(node.expression);
    case "TSNonNullExpression":
      return { is: "present", value: read(node.expression) };
    case "TSSatisfiesExpression":
      return { is: "satisfies", value: read(node.expression), type: readType(node.typeAnnotation, text) };
    case "ConditionalExpression":
      return { is: "either", options: [read(node.consequent), read(node.alternate)] };
    case "LogicalExpression": {
      const left: Expression = node.operator === "&&" ? OTHER : { is: "present", value: read(node.left) };
      return { is: "either", options: [left, read(node.right)] };
    }
    case "MemberExpression":
      return fieldOf(read(node.object), nameOf(node.property, node.computed));
    case "CallExpression":
    case "NewExpression":
      return readCall(node, locals, text);
    case "OptionalMemberExpression":
      return {
        is: "field",
        of: read(node.object),
        name: nameOf(node.property, node.computed),
        isChained: true,
      };
    case "OptionalCallExpression":
      return { is: "call", callee: read(node.callee), args: node.arguments.map(read), isChained: true };
    case "ArrayExpression":
      return { is: "list", items: node.elements.map(read) };
    case "SpreadElement":
      return fieldOf(read(node.argument), "");
    case "ObjectExpression": {
      const members = readImplementedMembers(node.properties, locals, text);
      return { is: "typed", type: { is: "object", members } };
    }
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return { is: "typed", type: { is: "function", signature: readFunction(node, locals, text) } };
    case "ClassExpression":
    case "ClassDeclaration": {
      const interfaces = (node.implements ?? []).map((one) => readType(one, text));
      return { is: "class", interfaces, base: read(node.superClass) };
    }
    default: {
      const type = readEvidentType(node, text);
      if (!type) return OTHER;
      return "expression" in node
        ? { is: "typed", type, assigned: [read(node.expression as Node)] }
        : { is: "typed", type };
    }
  }
}

/** Notes the names in a parameter, or on the left of a variable's `=`. */
export function bind(target: Node, given: Expression, locals: Locals, text: string): void {
  if (target.type === "AssignmentPattern") {
    const { left, right } = target;
    const value = given === OTHER ? readExpression(right, locals, text) : given;
    return bind(left, { is: "present", value }, locals, text);
  }
  const annotation = annotationIn(target);
  const value: Expression = annotation ? { is: "typed", type: readType(annotation, text) } : given;
  if (target.type === "Identifier") {
    locals.set(target.name, target.optional ? { is: "either", options: [value, NOTHING] } : value);
  } else if (target.type === "RestElement") {
    bind(target.argument, value, locals, text);
  } else if (target.type === "ArrayPattern") {
    for (const item of target.elements) if (item) bind(item, fieldOf(value, ""), locals, text);
  } else if (target.type === "ObjectPattern") {
    for (const one of target.properties) {
      if (one.type === "RestElement") bind(one, OTHER, locals, text);
      else bind(one.value, fieldOf(value, nameOf(one.key, one.computed)), locals, text);
    }
  }
}

/** Notes that a variable or a field, if there is one, is neither `null` nor `undefined` from here on. */
function narrow(node: Node | undefined, locals: Locals, text: string): Locals {
  const path = pathOf(node);
  if (!path) return locals;
  const value = readExpression(node, locals, text);
  return locals.set(path.join("."), { is: "present", value, assigned: value.assigned });
}

/** Whether a variable may hold a class that implements more than its type says. */
export function hidesValue(kind: string, { id }: Babel.VariableDeclarator): boolean {
  return kind !== "const" || !!annotationIn(id);
}

function declareVariable(kind: string, node: Babel.VariableDeclarator, locals: Locals, text: string): void {
  const { id, init } = node;
  const isEmpty = !init || init.type === "NullLiteral";
  const value: Expression = isEmpty ? { is: "evolving" } : readExpression(init, locals, text);
  bind(id, value, locals, text);
  if (id.type === "Identifier" && hidesValue(kind, node)) {
    locals.set(id.name, { ...locals.get(id.name)!, assigned: isEmpty ? [] : [value] });
  }
}

/** Notes what a statement declares or assigns, and gives what each `return` in it does. */
function readStatement(node: Node, locals: Locals, text: string): Expression[] {
  const read = (inner?: Node | null): Expression => readExpression(inner, locals, text);
  switch (node.type) {
    case "ReturnStatement":
      return [node.argument ? read(node.argument) : NOTHING];
    case "VariableDeclaration":
      for (const variable of node.declarations) declareVariable(node.kind, variable, locals, text);
      return [];
    case "FunctionDeclaration":
    case "ClassDeclaration":
      locals.set(nameOf(node.id ?? node), read(node));
      return [];
    case "ExpressionStatement":
      read(node.expression);
      return [];
    case "IfStatement":
      return [node.consequent, node.alternate].flatMap((branch, position) => {
        const inside = narrow(presentIf(node.test, position === 0), new Map(locals), text);
        return branch ? readStatement(branch, inside, text) : [];
      });
    case "ForOfStatement": {
      const inside = new Map(locals);
      const item = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
      bind(item, fieldOf(read(node.right), ""), inside, text);
      return readStatement(node.body, inside, text);
    }
    default: {
      const fields = node as unknown as Record<string, Node | Node[] | null | undefined>;
      return readReturns(
        NESTED.flatMap((name) => fields[name] ?? []),
        locals,
        text,
      );
    }
  }
}

/** What each `return` among these statements gives. Those of inner functions do not count. */
export function readReturns(statements: readonly Node[], outer: Locals, text: string): Expression[] {
  const locals = new Map(outer);
  // A function may be called above the line that declares it.
  for (const node of statements) if (node.type === "FunctionDeclaration") readStatement(node, locals, text);
  return statements.flatMap((node) => {
    const returned = readStatement(node, locals, text);
    narrow(presentAfter(node), locals, text);
    return returned;
  });
}

function readBody(node: Babel.Function, outer: Locals, text: string): Expression {
  if (node.generator) return OTHER;
  const own: Locals = new Map();
  for (const parameter of node.params) bind(parameter, OTHER, own, text);
  const locals = new Map(outer);
  for (const [name, value] of own) locals.set(name, { is: "parameter", name, value, assigned: [OTHER] });
  const { body } = node;
  if (body.type !== "BlockStatement") return readExpression(body, locals, text);
  const options = readReturns(body.body, locals, text);
  return { is: "either", options: fallsThrough(body) ? [...options, NOTHING] : options };
}

/**
 * The signature of a function, with what its body returns. That counts even beside a declared result, since the
 * function may be a mixin, whose class can implement more than the result says.
 */
export function readFunction(node: FunctionLike, locals: Locals, text: string): Signature {
  const signature = readSignature(node, text);
  return "body" in node ? { ...signature, returns: readBody(node, locals, text) } : signature;
}

/** The members of a class or an object, with what those without an annotation are set to, or return. */
export function readImplementedMembers(nodes: readonly Node[], locals: Locals, text: string): Member[] {
  return readMembers(nodes, text, (node: MemberNode) =>
    node.type === "ClassMethod" || node.type === "ObjectMethod"
      ? readBody(node, locals, text)
      : readExpression(node.value, locals, text),
  );
}
