/**
 * Finds the classes and functions that a file writes anywhere, also inside its functions. A definition in code, such
 * as `register("Clock", { factory: (zone: Zone) => … })`, has its types there and in no export.
 */
import type * as Babel from "@babel/types";
import { lineOf, nameOf, pathOf } from "./annotations.js";
import { addExpression, newScope, readStatements } from "./declarations.js";
import type { Declaration, Scope } from "./summary.js";

type Node = Babel.Node;

/** A class, a function or a value, as it is written in code. */
export interface Literal {
  /** Its name is the one that it has when it runs: `factory` in `{ factory: () => … }`, and `""` in a call. */
  readonly declaration: Declaration;
  /** The key that it is written under: `Clock` in `register("Clock", …)` and in `{ Clock: { factory } }`. */
  readonly key?: string;
}

export interface Literals {
  /** The scope of the whole file. */
  readonly top: Scope;
  readonly literals: Literal[];
  /** The specifiers of all that it imports or requires when it runs. */
  readonly imported: Set<string>;
}

/** The fields of a definition whose expressions have no name to be found by, and so are found by its key. */
export const KEYED_FIELDS: readonly string[] = ["value", "import"];

const SOURCE_FIELDS = ["class", "factory", ...KEYED_FIELDS];
const CALLABLES = ["ArrowFunctionExpression", "FunctionExpression", "ClassExpression"];

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null)?.type === "string";
}

/** The key that a call or a pair starts with: a string, or the name of a class. */
function leadingKey([first]: readonly (Node | null)[]): string | undefined {
  return first?.type === "StringLiteral" ? first.value : pathOf(first)?.at(-1);
}

function specifierOf(node: Node): Node | undefined {
  if (node.type === "ImportDeclaration") return node.importKind === "type" ? undefined : node.source;
  if (node.type === "ImportExpression") return node.source;
  return node.type === "CallExpression" && nameOf(node.callee) === "require" ? node.arguments[0] : undefined;
}

export function findLiterals(program: Babel.Program, top: Scope, text: string): Literals {
  const found: Literals = { top, literals: [], imported: new Set() };
  // A class that runs does not say which block declared it, so the blocks of one file share their names.
  const localScope = (outer: Scope): Scope => newScope(`${top.id}@local`, top.module, outer);
  const addDeclared = ({ names }: Scope): void => {
    for (const declaration of names.values()) found.literals.push({ declaration });
  };
  const addWritten = (node: Node, name: string, scope: Scope, key?: string): void => {
    const id = "id" in node && node.id ? nameOf(node.id) : name;
    const declaration = { name: id, scope: localScope(scope), line: lineOf(node) };
    addExpression(declaration, node, text);
    found.literals.push({ declaration, key });
  };

  const visit = (node: Node, outer: Scope, outerKey?: string): void => {
    let [scope, key] = [outer, outerKey];
    if (node.type === "BlockStatement") {
      [scope, key] = [localScope(outer), undefined];
      readStatements(scope, node.body, text);
      addDeclared(scope);
    } else if (node.type === "ObjectProperty" || node.type === "ObjectMethod") {
      const name = nameOf(node.key, node.computed);
      if (!SOURCE_FIELDS.includes(name)) key = name;
      const value = node.type === "ObjectMethod" ? { ...node, type: "FunctionExpression" } : node.value;
      if (CALLABLES.includes(value.type) || KEYED_FIELDS.includes(name)) {
        addWritten(value as Node, name, scope, key);
      }
    } else if (node.type === "CallExpression" || node.type === "ArrayExpression") {
      const items = node.type === "CallExpression" ? node.arguments : node.elements;
      key = leadingKey(items);
      for (const item of items) if (item && CALLABLES.includes(item.type)) addWritten(item, "", scope, key);
    }
    const specifier = specifierOf(node);
    if (specifier?.type === "StringLiteral") found.imported.add(specifier.value);
    for (const child of Object.values(node).flat()) if (isNode(child)) visit(child, scope, key);
  };

  addDeclared(top);
  visit(program, top);
  return found;
}
