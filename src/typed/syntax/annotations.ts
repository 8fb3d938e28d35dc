/** Summarises annotations and signatures. `text` is always the text of the whole file. */
import type * as Babel from "@babel/types";
import type {
  Annotated,
  Expression,
  Member,
  Parameter,
  Pattern,
  Signature,
  TypeParameter,
  TypeSyntax,
} from "./summary.js";

type Node = Babel.Node;
type Maybe<T> = T | null | undefined;

const NONE: readonly never[] = [];
const ANY: TypeSyntax = { is: "primitive", sort: "any" };
const EXPRESSED: TypeSyntax = { is: "unreadable", why: "it is the result of an expression" };

const LITERAL_SORTS: Readonly<Record<string, string>> = {
  StringLiteral: "string",
  TemplateLiteral: "string",
  NumericLiteral: "number",
  BooleanLiteral: "boolean",
  BigIntLiteral: "bigint",
};

const SIGNATURES = ["TSCallSignatureDeclaration", "TSConstructSignatureDeclaration"];
const METHODS = [
  "ClassMethod",
  "ClassPrivateMethod",
  "ObjectMethod",
  "TSDeclareMethod",
  "TSMethodSignature",
  ...SIGNATURES,
];

export function lineOf(node: Node): number {
  return node.loc!.start.line;
}

/** The parts of `a.b.c`, in a type or an expression. Undefined for anything else, such as a call. */
export function pathOf(node: Maybe<Node>): string[] | undefined {
  if (node?.type === "Identifier") return [node.name];
  const [owner, part] =
    node?.type === "TSQualifiedName"
      ? [node.left, node.right]
      : node?.type === "MemberExpression" && !node.computed
        ? [node.object, node.property]
        : [];
  const path = owner && pathOf(owner);
  return path && [...path, nameOf(part!)];
}

/** The name of a field or an export, or `""` if it is computed. */
export function nameOf(key: Node, computed?: boolean | null): string {
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : "";
}

/** The type that a name stands for, as in a reference, a heritage clause or `new`. */
export function readName(name: Node, args: Maybe<Node>, text: string): TypeSyntax {
  const path = pathOf(name);
  if (!path) return EXPRESSED;
  return { is: "name", path, args: readArguments(args, text) };
}

function readArguments(args: Maybe<Node>, text: string): readonly TypeSyntax[] {
  return args?.type === "TSTypeParameterInstantiation" ? args.params.map((arg) => readType(arg, text)) : NONE;
}

export function sortOfLiteral(node: Node): string | undefined {
  return LITERAL_SORTS[
    node.type === "UnaryExpression" && node.operator === "-" ? node.argument.type : node.type
  ];
}

/** An expression of which only the type is known. */
export function typed(type: TypeSyntax): Expression {
  return { is: "typed", type };
}

export function readType(node: Node, text: string): TypeSyntax {
  const all = (nodes: readonly Node[]): TypeSyntax[] => nodes.map((inner) => readType(inner, text));
  switch (node.type) {
    case "TSTypeAnnotation":
    case "TSParenthesizedType":
      return readType(node.typeAnnotation, text);
    case "TSTypeReference":
      return readName(node.typeName, node.typeParameters, text);
    case "TSExpressionWithTypeArguments":
      return readName(node.expression, node.typeParameters, text);
    case "TSImportType": {
      const args = readArguments(node.typeParameters, text);
      return { is: "name", from: node.argument.value, path: pathOf(node.qualifier) ?? NONE, args };
    }
    case "TSTypeQuery": {
      const name = readQueried(node.exprName, text) as TypeSyntax & { is: "name" };
      return { ...name, is: "typeof", sample: name };
    }
    case "TSArrayType":
      return { is: "list", item: readType(node.elementType, text) };
    case "TSUnionType":
      return { is: "union", members: all(node.types) };
    case "TSIntersectionType":
      return { is: "intersection", members: all(node.types) };
    case "TSTupleType":
      return { is: "tuple", members: all(node.elementTypes) };
    case "TSNamedTupleMember":
      return readType(node.elementType, text);
    case "TSFunctionType":
      return { is: "function", signature: readSignature(node, text) };
    case "TSConstructorType":
      return { is: "constructor", signature: readSignature(node, text) };
    case "TSTypeLiteral": {
      // `{ new (): Pool }` is another way to write `new () => Pool`, and `{ (): Pool }` to write `() => Pool`.
      const members = readMembers(node.members, text);
      return members.length === 1 && SIGNATURES.includes(node.members[0].type)
        ? members[0].type
        : { is: "object", members };
    }
    case "TSLiteralType":
      return readLiteral(node.literal, text);
    case "TSIndexedAccessType":
      return readIndexed(node, text);
    case "TSConditionalType": {
      const options = all([node.trueType, node.falseType]).map(typed);
      return { is: "unreadable", why: "it is a conditional type", sample: { is: "either", options } };
    }
    case "TSMappedType": {
      const sample = typed({ is: "object", members: readMembers([node], text) });
      return { is: "unreadable", why: "it is a mapped type", sample };
    }
    case "TSTypeOperator":
      if (node.operator === "readonly") return readType(node.typeAnnotation, text);
      // `keyof T` and `unique symbol` are primitives, of a sort that is not known here.
      return { is: "primitive", sort: "key", literal: text.slice(node.start!, node.end!) };
    default:
      if (node.type.endsWith("Keyword")) {
        return { is: "primitive", sort: node.type.slice(2, -7).toLowerCase() };
      }
      return { is: "unreadable", why: "only a compiler can work it out" };
  }
}

function readLiteral(node: Node, text: string): TypeSyntax {
  const sort = sortOfLiteral(node);
  if (!sort) return EXPRESSED;
  return {
    is: "primitive",
    sort,
    literal: "value" in node ? String(node.value) : text.slice(node.start!, node.end!),
  };
}

function readIndexed({ objectType, indexType }: Babel.TSIndexedAccessType, text: string): TypeSyntax {
  const object = readType(objectType, text);
  const field = indexType.type === "TSLiteralType" ? nameOf(indexType.literal) : "";
  const sample = { is: "field", of: typed(object), name: field } as const;
  const otherwise = { is: "unreadable", why: "it is an indexed type", sample } as const;
  if (field) return { is: "indexed", object, otherwise, field };
  const isEvery =
    indexType.type === "TSTypeOperator"
      ? JSON.stringify(readType(indexType.typeAnnotation, text)) === JSON.stringify(object)
      : indexType.type === "TSNumberKeyword";
  return isEvery ? { is: "indexed", object, otherwise } : otherwise;
}

/** The type of `["a", "b"] as const` or `{ A: "a" } as const`, which is what a program writes in place of an enum. */
function readConstant(node: Node, text: string): TypeSyntax | undefined {
  if (node.type === "ArrayExpression") {
    return { is: "tuple", members: node.elements.map((item) => readLiteral(item ?? node, text)) };
  }
  if (node.type !== "ObjectExpression") return undefined;
  const members = node.properties.map((property): Member => ({
    ...readMembers([property], text)[0],
    type: readLiteral("value" in property ? property.value : property, text),
  }));
  return members.every(({ type }) => type.is === "primitive") ? { is: "object", members } : undefined;
}

function readQueried(name: Node, text: string): TypeSyntax {
  return name.type === "TSImportType" ? readType(name, text) : readName(name, undefined, text);
}

/** The type that an expression shows outright, which is also what a declaration file would say of it. */
export function readEvidentType(node: Node, text: string): TypeSyntax | undefined {
  if (node.type === "NewExpression") {
    const type = readName(node.callee, node.typeParameters, text);
    return type.is === "name" && node.arguments.length && !type.args.length
      ? { ...type, infersArguments: true }
      : type;
  }
  if (node.type === "TSAsExpression" || node.type === "TSTypeAssertion") {
    const { typeAnnotation: type } = node;
    const isConst = text.slice(type.start!, type.end!) === "const";
    return isConst ? readConstant(node.expression, text) : readType(type, text);
  }
  const sort = sortOfLiteral(node);
  return sort ? { is: "primitive", sort } : undefined;
}

/** The annotation of a variable, a parameter or a field, or the declared result of a method or a getter. */
export function annotationIn(node: Node): Maybe<Node> {
  const { typeAnnotation, returnType } = node as Partial<Record<"typeAnnotation" | "returnType", Node>>;
  const written = typeAnnotation ?? returnType;
  return written?.type === "TSTypeAnnotation" ? written.typeAnnotation : written;
}

function annotationOf(
  node: Node,
  text: string,
  fallback: Maybe<Node>,
): Pick<Annotated, "type" | "text" | "line"> {
  const line = lineOf(node);
  const textOf = ({ start, end }: Node): string => text.slice(start!, end!).replace(/\s+/g, " ");
  const written = annotationIn(node);
  if (written) return { type: readType(written, text), text: textOf(written), line };
  const type = (fallback && readEvidentType(fallback, text)) ?? ANY;
  if (type.is === "name") return { type, text: type.path.join("."), line };
  // In `routes = [] as Route[]`, the type is written in the default.
  return {
    type,
    text: type.is === "primitive" ? type.sort : textOf(annotationIn(fallback!) ?? fallback!),
    line,
  };
}

function readParameterProperties({ params }: Babel.ClassMethod, text: string): Member[] {
  return params
    .filter((node) => node.type === "TSParameterProperty")
    .map((node) => {
      const parameter = readParameter(node, text);
      // With a default, the parameter is optional but the property is always there.
      const optional = parameter.optional && node.parameter.type !== "AssignmentPattern";
      return { ...parameter, optional, isMethod: parameter.type.is === "function" };
    });
}

/** The parts that a member may have, in a class, an interface, an object type or an object. */
export type MemberNode = Node & {
  readonly kind?: string;
  readonly key?: Node;
  readonly computed?: boolean;
  readonly optional?: boolean;
  readonly value?: Node | null;
};

/** `readValue` gives what a member without an annotation is set to, or returns. */
export function readMembers(
  nodes: readonly Node[],
  text: string,
  readValue?: (member: MemberNode) => Expression,
): Member[] {
  return (nodes as readonly MemberNode[]).flatMap((node): Member[] => {
    if (node.kind === "set") return [];
    if (node.kind === "constructor") return readParameterProperties(node as Babel.ClassMethod, text);
    const name = node.key ? nameOf(node.key, node.computed) : "";
    const optional = !!node.optional;
    const value = annotationIn(node) ? undefined : readValue?.(node);
    if (METHODS.includes(node.type) && node.kind !== "get") {
      const signature = { ...readSignature(node as FunctionLike, text), returns: value };
      const type = {
        is: node.type === "TSConstructSignatureDeclaration" ? "constructor" : "function",
        signature,
      } as const;
      const isCall = SIGNATURES.includes(node.type);
      return [{ name, optional, isMethod: true, isCall, type, text: "a method", line: lineOf(node) }];
    }
    const annotation = annotationOf(node, text, node.value);
    const isMethod = isFunction(node.value) || annotation.type.is === "function";
    return [{ name, optional, isMethod, value, ...annotation }];
  });
}

export function isFunction(
  node: Maybe<Node>,
): node is Babel.ArrowFunctionExpression | Babel.FunctionExpression {
  return node?.type === "ArrowFunctionExpression" || node?.type === "FunctionExpression";
}

function readPattern({ properties }: Babel.ObjectPattern, fallback?: Node): Pattern {
  return {
    fields: properties
      .filter((property) => property.type === "ObjectProperty")
      .map(({ key, computed, value }) => ({
        name: nameOf(key, computed),
        hasDefault: value.type === "AssignmentPattern",
      })),
    hasRest: properties.at(-1)?.type === "RestElement",
    hidesDefault: !!fallback && (fallback.type !== "ObjectExpression" || fallback.properties.length > 0),
  };
}

function readParameter(given: Node, text: string): Parameter {
  const whole = given.type === "TSParameterProperty" ? given.parameter : given;
  const [node, fallback] = whole.type === "AssignmentPattern" ? [whole.left, whole.right] : [whole];
  const isRest = node.type === "RestElement";
  return {
    name: nameOf(isRest ? node.argument : node),
    optional: isRest || !!fallback || !!(node as Babel.Identifier).optional,
    isRest,
    pattern: node.type === "ObjectPattern" ? readPattern(node, fallback) : undefined,
    ...annotationOf(node, text, fallback),
  };
}

export function readTypeParameters(node: Maybe<Node>, text: string): readonly TypeParameter[] {
  if (node?.type !== "TSTypeParameterDeclaration") return NONE;
  return node.params.map(({ name, constraint, default: fallback }) => ({
    name,
    constraint: constraint ? readType(constraint, text) : undefined,
    fallback: fallback ? readType(fallback, text) : undefined,
  }));
}

export type FunctionLike =
  | Babel.Function
  | Babel.TSDeclareFunction
  | Babel.TSDeclareMethod
  | Babel.TSFunctionType
  | Babel.TSConstructorType
  | Babel.TSMethodSignature;

export function readSignature(node: FunctionLike, text: string): Signature {
  const parameters = "params" in node ? node.params : node.parameters;
  const result = annotationIn(node);
  return {
    typeParameters: readTypeParameters(node.typeParameters, text),
    parameters: parameters.map((one) => readParameter(one, text)).filter(({ name }) => name !== "this"),
    result: result ? readType(result, text) : undefined,
    line: lineOf(node),
  };
}
