/** Reads from a file's syntax the names of the classes that it declares. It is loaded only when it is needed. */
import { parse, type ParserPlugin } from "@babel/parser";
import type { Node } from "@babel/types";
import { isObject } from "../registry/values.js";

export interface ClassNames {
  /** The names of its classes, and of the variables, properties and exports that they are assigned to. */
  readonly declared: Set<string>;
  /** The exports that are plainly another module's, whatever the file calls its own classes. */
  readonly passedOn: Set<string>;
}

function parseFile(text: string, file: string): Node {
  const language: ParserPlugin[] = /\.[cm]?ts$/.test(file) ? [] : ["jsx"];
  if (/\.[cm]?tsx?$/.test(file)) language.push("typescript");
  const parseWith = (decorators: ParserPlugin): Node =>
    parse(text, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
      plugins: [...language, decorators, "decoratorAutoAccessors", "deprecatedImportAssert"],
    });
  // There are two kinds of decorator, and the parser takes one at a time.
  try {
    return parseWith("decorators-legacy");
  } catch {
    return parseWith("decorators");
  }
}

function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "MemberExpression") return nameOf(node.property);
  return node?.type === "Identifier" ? node.name : node?.type === "StringLiteral" ? node.value : undefined;
}

/** Also where a compiler has written `let Pool = (_a = class {})`, or TypeScript `class {} satisfies T`. */
function givesClass(node: Node | null | undefined): boolean {
  if (node?.type === "AssignmentExpression") return givesClass(node.right);
  if (node?.type === "TSAsExpression" || node?.type === "TSSatisfiesExpression") {
    return givesClass(node.expression);
  }
  return node?.type === "ClassExpression";
}

/** Where a node names a class, that name. */
function classNamedBy(node: Node): Node | null | undefined {
  switch (node.type) {
    case "ClassDeclaration":
    case "ClassExpression":
      return node.id;
    case "VariableDeclarator":
      return givesClass(node.init) ? node.id : undefined;
    case "AssignmentExpression":
      return givesClass(node.right) ? node.left : undefined;
    case "ObjectProperty":
      return givesClass(node.value) ? node.key : undefined;
    default:
      return undefined;
  }
}

export function classNames(text: string, file: string): ClassNames {
  const names: ClassNames = { declared: new Set(), passedOn: new Set() };
  const imported = new Set<string>();
  const exported: [local: string, name: string][] = [];
  const waiting: unknown[] = [parseFile(text, file)];
  for (const next of waiting) {
    const node = next as Node;
    const name = nameOf(classNamedBy(node));
    if (name) names.declared.add(name);
    if (node.type === "ImportDeclaration") for (const { local } of node.specifiers) imported.add(local.name);
    if (node.type === "ExportNamedDeclaration") {
      for (const specifier of node.specifiers) {
        if (node.source) names.passedOn.add(nameOf(specifier.exported)!);
        else if ("local" in specifier) exported.push([specifier.local.name, nameOf(specifier.exported)!]);
      }
    }
    for (const [field, child] of Object.entries(node)) {
      if (field !== "loc" && isObject(child)) waiting.push(child);
    }
  }
  for (const [local, name] of exported) {
    if (imported.has(local)) names.passedOn.add(name);
    else if (names.declared.has(local)) names.declared.add(name);
  }
  return names;
}
