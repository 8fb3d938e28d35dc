/** Summarises the statements of a module, a namespace or a block into its scope. */
import type * as Babel from "@babel/types";
import {
  isFunction,
  lineOf,
  nameOf,
  pathOf,
  readEvidentType,
  readMembers,
  readName,
  readSignature,
  readType,
  readTypeParameters,
  sortOfLiteral,
} from "./annotations.js";
import {
  bind,
  hidesValue,
  type Locals,
  readExpression,
  readFunction,
  readImplementedMembers,
  readReturns,
} from "./returns.js";
import type { Declaration, Expression, ModuleFile, Scope, TypeParameter, TypeSyntax } from "./summary.js";

type Node = Babel.Node;

export function newScope(id: string, module: ModuleFile, parent?: Scope): Scope {
  return { id, module, parent, names: new Map(), exports: new Map(), stars: [] };
}

function declare(scope: Scope, name: string, node: Node): Declaration {
  let declaration = scope.names.get(name);
  if (!declaration) scope.names.set(name, (declaration = { name, scope, line: lineOf(node) }));
  return declaration;
}

function namespaceOf(declaration: Declaration): Scope {
  const { scope, name } = declaration;
  return (declaration.namespace ??= newScope(`${scope.id}#${name}`, scope.module, scope));
}

function isStatic(member: Node): boolean {
  return member.type === "StaticBlock" || !!(member as { static?: boolean }).static;
}

function addType(to: Declaration, node: Babel.Class | Babel.TSInterfaceDeclaration, text: string): void {
  const heritage = (node.type === "TSInterfaceDeclaration" ? node.extends : node.implements) ?? [];
  const members = (node.body.body as Node[]).filter((member) => !isStatic(member));
  to.type = {
    parameters: readTypeParameters(node.typeParameters, text),
    interfaces: [...(to.type?.interfaces ?? []), ...heritage.map((one) => readType(one, text))],
    members: [...(to.type?.members ?? []), ...readImplementedMembers(members, new Map(), text)],
  };
}

/** The decorators of inversify, Nest, TypeDI and their like: `inject`, `InjectRepository`, `multiInject`. */
const INJECTS = /^(multi|lazy)?inject|^autowired$/i;

function isInjected(member: Node): boolean {
  const decorators = ("decorators" in member && member.decorators) || [];
  return decorators.some(({ expression }) => {
    const name = pathOf(expression.type === "CallExpression" ? expression.callee : expression)?.at(-1);
    return INJECTS.test(name ?? "");
  });
}

function addClass(to: Declaration, node: Babel.Class, text: string): void {
  const methods = node.body.body as (Babel.ClassMethod | Babel.TSDeclareMethod)[];
  const all = methods.filter(({ kind }) => kind === "constructor");
  // Where there are overloads, callers cannot see the signature that has the body.
  const overloads = all.filter(({ type }) => type === "TSDeclareMethod");
  addType(to, node, text);
  to.class = {
    isAbstract: !!(node as Babel.ClassDeclaration).abstract,
    isClosed: all.some(({ accessibility }) => accessibility === "private" || accessibility === "protected"),
    constructors: (overloads.length ? overloads : all).map((one) => readSignature(one, text)),
    base: node.superClass ? readName(node.superClass, node.superTypeParameters, text) : undefined,
    baseValue: node.superClass ? readExpression(node.superClass, new Map(), text) : undefined,
    injected: readMembers(
      node.body.body.filter((member) => isInjected(member) && !isStatic(member)),
      text,
    ),
    statics: readImplementedMembers(node.body.body.filter(isStatic), new Map(), text),
  };
}

/** The value inside `value satisfies Type` or `Object.freeze<Type>(value)`, and the type. */
function unwrapped(node?: Node | null): { value: Node; type?: Node } | undefined {
  if (node?.type === "TSSatisfiesExpression") return { value: node.expression, type: node.typeAnnotation };
  const isFreezing = node?.type === "CallExpression" && pathOf(node.callee)?.join(".") === "Object.freeze";
  return isFreezing ? { value: node.arguments[0], type: node.typeParameters?.params[0] } : undefined;
}

/** Notes what a variable, or a default export, is set to. */
export function addExpression(
  to: Declaration,
  expression: Node | null | undefined,
  text: string,
  annotation?: Node | null,
): void {
  const types = annotation ? [readType(annotation, text)] : [];
  let node = expression;
  for (let inner; (inner = unwrapped(node)); node = inner.value) {
    if (inner.type) types.push(readType(inner.type, text));
  }
  if (node?.type === "ClassExpression") return addClass(to, node, text);
  const evident = node && !annotation && readEvidentType(node, text);
  to.value = {
    types: evident ? [...types, evident] : types,
    signatures: isFunction(node) ? [readFunction(node, new Map(), text)] : [],
    sameAs: annotation ? undefined : pathOf(node),
    initial: annotation ? { is: "typed", type: types[0] } : readExpression(expression, new Map(), text),
  };
}

/** Gives the names that `a = …` or `{ a, b } = …` declares. */
function addVariables(scope: Scope, kind: string, node: Babel.VariableDeclarator, text: string): string[] {
  const { id, init } = node;
  if (id.type === "Identifier") {
    const declaration = declare(scope, id.name, id);
    addExpression(declaration, init, text, id.typeAnnotation);
    if (hidesValue(kind, node)) declaration.assigned = init ? [readExpression(init, new Map(), text)] : [];
    return [id.name];
  }
  const parts: Locals = new Map();
  bind(id, readExpression(init, new Map(), text), parts, text);
  for (const [name, initial] of parts) {
    declare(scope, name, id).value = { types: [], signatures: [], initial };
  }
  return [...parts.keys()];
}

function addFunction(
  to: Declaration,
  node: Babel.FunctionDeclaration | Babel.TSDeclareFunction,
  text: string,
): void {
  const overloads = to.value?.signatures ?? [];
  if (overloads.length && node.type === "FunctionDeclaration") return;
  const signatures = [...overloads, readFunction(node, new Map(), text)];
  const options = signatures.map((signature): Expression => ({
    is: "typed",
    type: { is: "function", signature },
  }));
  to.value = { types: [], signatures, initial: { is: "either", options } };
}

function addAlias(to: Declaration, aliasOf: TypeSyntax, parameters: readonly TypeParameter[]): void {
  to.type = { parameters, interfaces: [], members: [], aliasOf };
}

function enumType({ members }: Babel.TSEnumDeclaration): TypeSyntax {
  const sorts = new Set(
    members.map(({ initializer }) => (initializer && sortOfLiteral(initializer)) ?? "number"),
  );
  return { is: "union", members: [...sorts].map((sort) => ({ is: "primitive", sort })) };
}

function addNamespace(
  to: Declaration,
  node: Babel.TSModuleDeclaration,
  text: string,
  ambient: boolean,
): void {
  const inner = namespaceOf(to);
  const body = node.body!;
  // `namespace a.b {}` has a namespace for its body. That, and all that an ambient one declares, is exported.
  const isDotted = body.type === "TSModuleDeclaration";
  const isAmbient = ambient || !!node.declare;
  readStatements(inner, isDotted ? [body] : body.body, text, isAmbient);
  if (isDotted || isAmbient) exportAll(inner, [...inner.names.keys()]);
}

function exportAll(scope: Scope, names: readonly string[]): void {
  for (const name of names) scope.exports.set(name, { path: [name] });
}

/** Gives the names that the statement declares. What `export default` leaves without a name is called `default`. */
function readDeclaration(scope: Scope, node: Node, text: string, ambient: boolean): string[] {
  if (node.type === "VariableDeclaration") {
    return node.declarations.flatMap((variable) => addVariables(scope, node.kind, variable, text));
  }
  const name = "id" in node && node.id ? nameOf(node.id) : "default";
  const own = (): Declaration => declare(scope, name, node);
  switch (node.type) {
    case "ClassDeclaration":
      addClass(own(), node, text);
      break;
    case "TSInterfaceDeclaration":
      addType(own(), node, text);
      break;
    case "TSTypeAliasDeclaration":
      addAlias(own(), readType(node.typeAnnotation, text), readTypeParameters(node.typeParameters, text));
      break;
    case "TSEnumDeclaration":
      addAlias(own(), enumType(node), []);
      addEnumMembers(own(), node);
      break;
    case "FunctionDeclaration":
    case "TSDeclareFunction":
      addFunction(own(), node, text);
      break;
    case "TSModuleDeclaration":
      // `declare module "x"` adds to names that are known from elsewhere.
      if (node.id.type === "Identifier") addNamespace(own(), node, text, ambient);
      break;
    case "TSImportEqualsDeclaration": {
      const { moduleReference: to } = node;
      own().link =
        to.type === "TSExternalModuleReference"
          ? { from: to.expression.value, path: [] }
          : { path: pathOf(to)! };
      if (node.isExport) exportAll(scope, [name]);
      break;
    }
    default:
      return [];
  }
  return [name];
}

/** Each member is a type too, as in `Handler<Kind.Created>`. */
function addEnumMembers(to: Declaration, node: Babel.TSEnumDeclaration): void {
  const inner = namespaceOf(to);
  for (const member of node.members) declare(inner, nameOf(member.id), member).type = to.type;
  exportAll(inner, [...inner.names.keys()]);
}

function readDefaultExport(scope: Scope, node: Node, text: string, ambient: boolean): void {
  const [declared] = readDeclaration(scope, node, text, ambient);
  const path = declared ? [declared] : pathOf(node);
  const value = path?.length === 1 ? undefined : declare(scope, "default", node);
  if (value) addExpression(value, node, text);
  scope.exports.set("default", { path: path ?? ["default"], otherwise: value });
}

type Specifier = Babel.ImportDeclaration["specifiers"][0] | Babel.ExportNamedDeclaration["specifiers"][0];

/** What a specifier takes from the other module. */
function takenBy(specifier: Specifier): string[] {
  if (specifier.type === "ImportSpecifier") return [nameOf(specifier.imported)];
  if (specifier.type === "ExportSpecifier") return [nameOf(specifier.local)];
  return specifier.type === "ImportDefaultSpecifier" ? ["default"] : [];
}

export function readStatements(scope: Scope, nodes: readonly Node[], text: string, ambient = false): void {
  for (const node of nodes) {
    switch (node.type) {
      case "ImportDeclaration":
        for (const specifier of node.specifiers) {
          declare(scope, specifier.local.name, node).link = {
            from: node.source.value,
            path: takenBy(specifier),
          };
        }
        break;
      case "ExportNamedDeclaration":
        if (node.declaration) exportAll(scope, readDeclaration(scope, node.declaration, text, ambient));
        for (const specifier of node.specifiers) {
          scope.exports.set(nameOf(specifier.exported), {
            from: node.source?.value,
            path: takenBy(specifier),
          });
        }
        break;
      case "ExportAllDeclaration":
        scope.stars.push(node.source.value);
        break;
      case "ExportDefaultDeclaration":
        readDefaultExport(scope, node.declaration, text, ambient);
        break;
      case "TSExportAssignment":
        readDefaultExport(scope, node.expression, text, ambient);
        scope.exports.set(WHOLE_EXPORT, scope.exports.get("default")!);
        break;
      default:
        readDeclaration(scope, node, text, ambient);
    }
  }
  addAssignments(scope, nodes, text);
}

/** Notes what the statements assign to the variables of their scope. */
function addAssignments({ names }: Scope, nodes: readonly Node[], text: string): void {
  const variables: Locals = new Map();
  for (const { name, assigned } of names.values()) {
    if (assigned) variables.set(name, { is: "name", path: [name], assigned });
  }
  // Each is read by itself, so that a name which another declares stays a name.
  if (variables.size) for (const node of nodes) readReturns([node], variables, text);
}

/** The name under which a scope notes its `export =`. */
export const WHOLE_EXPORT = "export=";
