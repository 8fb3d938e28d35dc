/** Reads the parameters of one function, also where Babel or TypeScript has moved them into its body for ES5. */
import type { AnyNode, Function as FunctionNode, Pattern, Statement, VariableDeclarator } from "acorn";
import * as say from "./messages.js";
import { findNode } from "./syntax.js";

export interface Parameter {
  /** An array pattern, a computed field and a destructured parameter have none. */
  readonly name?: string;
  readonly optional: boolean;
  readonly fields?: readonly Parameter[];
  /** It is a base's, which this constructor passes on without naming it. */
  readonly inherited?: boolean;
}

/** What Babel and TypeScript call a parameter that they destructure in the body, or pass on to another function. */
const MADE_UP = /^_(ref\d*|x\d*|[a-z])$/;

function nameOf(node: AnyNode | null | undefined): string | undefined {
  return node?.type === "Identifier" ? node.name : undefined;
}

function keyOf(key: AnyNode, computed: boolean): string | undefined {
  return key.type === "Literal" ? String(key.value) : computed ? undefined : nameOf(key);
}

/** Only `= {}` makes fields optional. The values of any other default would be lost, since an object is always passed. */
function isEmptyObject(node: AnyNode | undefined): boolean {
  return node?.type === "ObjectExpression" && !node.properties.length;
}

function fromPattern(pattern: Pattern, fallback?: AnyNode): Parameter {
  if (pattern.type === "AssignmentPattern") return fromPattern(pattern.left, pattern.right);
  const optional = !!fallback;
  if (pattern.type !== "ObjectPattern") return { name: nameOf(pattern), optional };
  const fields = pattern.properties
    .filter((property) => property.type === "Property")
    .map(({ key, computed, value }) => ({
      name: keyOf(key, computed),
      optional: isEmptyObject(fallback) || value.type === "AssignmentPattern",
    }));
  return { fields, optional };
}

/** The `x` in `x === void 0`. */
function testedForVoid(test: AnyNode): string | undefined {
  if (test.type !== "BinaryExpression" || test.operator !== "===") return undefined;
  return test.right.type === "UnaryExpression" && test.right.operator === "void"
    ? nameOf(test.left)
    : undefined;
}

/** The names with a default: `if (x === void 0) { x = 1; }` and `var x = _x === void 0 ? 1 : _x`. */
function defaultedNames(statements: Statement[], variables: VariableDeclarator[]): Set<string | undefined> {
  const assigned = statements.flatMap((statement) => {
    const name = statement.type === "IfStatement" && testedForVoid(statement.test);
    const assigns = (node: AnyNode): boolean =>
      node.type === "AssignmentExpression" && nameOf(node.left) === name;
    return name && findNode(statement, assigns) ? name : [];
  });
  const chosen = variables.flatMap(({ init }) =>
    init?.type === "ConditionalExpression" ? (testedForVoid(init.test) ?? []) : [],
  );
  return new Set([...assigned, ...chosen]);
}

/** Babel's `var x = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : 1`. */
function fromArguments({ id, init }: VariableDeclarator, position: number): Parameter | undefined {
  if (init?.type !== "ConditionalExpression" || init.consequent.type !== "MemberExpression") return undefined;
  const { object, property } = init.consequent;
  if (nameOf(object) !== "arguments" || keyOf(property, true) !== String(position)) return undefined;
  return fromPattern(id, init.test.type === "LogicalExpression" ? init.alternate : undefined);
}

/** Below ES2017, TypeScript and esbuild move all but simple parameters of an async function to an inner one. */
function innerAsync({ body }: FunctionNode): FunctionNode | undefined {
  const last = body.type === "BlockStatement" ? body.body.at(-1) : body;
  const call = last?.type === "ReturnStatement" ? last.argument : last;
  if (call?.type !== "CallExpression") return undefined;
  const inner = call.arguments.at(-1);
  const isHelper = findNode(call.callee, (part) => /^__(awaiter|async)\d*$/.test(nameOf(part) ?? ""));
  return isHelper && inner?.type === "FunctionExpression" && inner.params.length ? inner : undefined;
}

export function parametersOf(outer: FunctionNode): Parameter[] {
  const node = innerAsync(outer) ?? outer;
  const statements = node.body.type === "BlockStatement" ? node.body.body : [];
  const variables = statements.flatMap((statement) =>
    statement.type === "VariableDeclaration" && statement.kind === "var" ? statement.declarations : [],
  );
  const parameters = node.params
    .filter(({ type }) => type !== "RestElement")
    .map((param) => fromPattern(param));
  for (const variable of variables) {
    const moved = fromArguments(variable, parameters.length);
    if (moved) parameters.push(moved);
  }

  const defaulted = defaultedNames(statements, variables);
  // For a destructured parameter with a default, TypeScript reads the fields from a second variable.
  const copiesOf = (name: string): (string | undefined)[] =>
    variables
      .filter(({ init }) => init?.type === "ConditionalExpression" && testedForVoid(init.test) === name)
      .map(({ id }) => nameOf(id));

  return parameters.map((parameter) => {
    const { name } = parameter;
    const optional = parameter.optional || (!!name && defaulted.has(name));
    if (!name || !MADE_UP.test(name)) return { ...parameter, optional };
    const holders = [name, ...copiesOf(name)];
    const mayLack = variables.some(
      ({ id, init }) =>
        init?.type === "ConditionalExpression" &&
        holders.includes(nameOf(id)) &&
        [init.consequent, init.alternate].some(isEmptyObject),
    );
    const fields = variables.flatMap(({ id, init }) =>
      init?.type === "MemberExpression" && holders.includes(nameOf(init.object) ?? "")
        ? { name: keyOf(init.property, init.computed), optional: mayLack || defaulted.has(nameOf(id)) }
        : [],
    );
    if (fields.length) return { fields, optional };
    if (usesArguments(node) && name.startsWith("_x")) throw say.renamed();
    return { name, optional };
  });
}

function hasOwnArguments({ type }: AnyNode): boolean {
  return type === "FunctionExpression" || type === "FunctionDeclaration";
}

function usesArguments({ body }: FunctionNode): boolean {
  return !!findNode(
    body,
    (node) => nameOf(node) === "arguments",
    (node) => !hasOwnArguments(node),
  );
}

/** Whether a constructor with no named parameters hands what it is given to its base, as compiled ones do. */
export function passesArgumentsOn(node: FunctionNode): boolean {
  const call = findNode(
    node.body,
    (found) => found.type === "CallExpression" && found.callee.type === "Super",
    (found) => !hasOwnArguments(found),
  );
  const rest = node.params[0]?.type === "RestElement" ? nameOf(node.params[0].argument) : undefined;
  if (call?.type !== "CallExpression") return !!rest || usesArguments(node);
  const [first] = call.arguments;
  return first?.type === "SpreadElement" && ["arguments", rest].includes(nameOf(first.argument) ?? "");
}

/** `super(…)`, or what a compiler makes of it for ES5: `Base.apply(this, …)`, `Base.call(this, …)`, `_callSuper(this, A, …)`. */
function argumentsOfBaseCall(node: AnyNode): readonly AnyNode[] | undefined {
  if (node.type !== "CallExpression") return undefined;
  if (node.callee.type === "Super") return node.arguments;
  const [first, ...others] = node.arguments;
  const last = others.at(-1);
  if (first?.type !== "ThisExpression" || !last) return undefined;
  const name = nameOf(node.callee.type === "MemberExpression" ? node.callee.property : node.callee);
  if (name === "call") return others;
  return name === "apply" || name === "_callSuper"
    ? [{ type: "SpreadElement", argument: last } as AnyNode]
    : undefined;
}

/** The `rest` in `{ a, ...rest }`. */
function restOf(pattern: Pattern): string | undefined {
  if (pattern.type === "AssignmentPattern") return restOf(pattern.left);
  const last = pattern.type === "ObjectPattern" ? pattern.properties.at(-1) : undefined;
  return last?.type === "RestElement" ? nameOf(last.argument) : undefined;
}

/** Which of a constructor's arguments an expression hands on: as `arguments[0]`, `rest`, or `{ ...rest }`. */
function positionOf(given: AnyNode, node: FunctionNode): number {
  if (given.type === "MemberExpression" && nameOf(given.object) === "arguments") {
    return Number(keyOf(given.property, true) ?? -1);
  }
  if (given.type === "ObjectExpression") {
    const spread = given.properties.find((property) => property.type === "SpreadElement");
    return spread ? positionOf(spread.argument, node) : -1;
  }
  return given.type === "Identifier" ? node.params.findIndex((param) => restOf(param) === given.name) : -1;
}

/**
 * For a constructor that names some parameters, the position of its own argument that each of its base's gets, or -1.
 * `"all"` stands for `super(...arguments)`.
 */
export function passedToBase(node: FunctionNode): readonly number[] | "all" {
  const call = findNode(
    node.body,
    (found) => !!argumentsOfBaseCall(found),
    (found) => !hasOwnArguments(found),
  );
  const given = (call && argumentsOfBaseCall(call)) ?? [];
  if (given[0]?.type === "SpreadElement") return nameOf(given[0].argument) === "arguments" ? "all" : [];
  return given.map((one) => positionOf(one, node));
}
