/** Rewrites TypeScript in place, so that all that is not changed keeps its layout and its comments. */
import { parse } from "@babel/parser";

/** A node of Babel's tree. */
export interface Syntax {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly [field: string]: unknown;
}

export type Print = (node: Syntax) => string;

/** Gives a node's new text, `undefined` to keep it, or `""` to remove it. `print` rewrites a node inside it. */
export type Rewrite = (node: Syntax, print: Print) => string | undefined;

export function parseModule(text: string): Syntax {
  const options = { createParenthesizedExpressions: true, attachComment: false };
  return parse(text, { ...options, sourceType: "module", plugins: ["typescript"] })
    .program as unknown as Syntax;
}

const known = new WeakMap<Syntax, Syntax[]>();

function collect(value: unknown, found: Syntax[]): void {
  if (typeof (value as Syntax | null)?.type === "string") found.push(value as Syntax);
  else if (Array.isArray(value)) for (const item of value) collect(item, found);
}

/** In the order of the text. */
export function childrenOf(node: Syntax): Syntax[] {
  let children = known.get(node);
  if (!children) {
    const found: Syntax[] = [];
    for (const field in node) if (typeof node[field] === "object") collect(node[field], found);
    found.sort((a, b) => a.start - b.start);
    // In `{ name }` the key and the value are the same text.
    known.set(
      node,
      (children = found.filter((child, position) => child.start !== found[position + 1]?.start)),
    );
  }
  return children;
}

const SIMPLE =
  /^(Identifier|\w*MemberExpression|\w*CallExpression|ArrayExpression|BooleanLiteral|TSNonNullExpression)$/;

/** Whether an expression needs no parentheses anywhere. */
export function isSimple({ type }: Syntax): boolean {
  return SIMPLE.test(type);
}

export function rewritten(text: string, tree: Syntax, rewrite: Rewrite): string {
  const print: Print = (node) => rewrite(node, print) ?? copy(node);
  const copy = (node: Syntax): string => {
    const isBody = /^(Program|BlockStatement|ClassBody)$/.test(node.type);
    let [result, position] = ["", node.type === "Program" ? 0 : node.start];
    for (const child of childrenOf(node)) {
      const [before, own] = [text.slice(position, child.start), print(child)];
      // A statement goes with its line, and with the comment that stands right above it.
      result += isBody && !own ? before.replace(/(\n *(\/\/|\/\*| \*).*)*\n *$/, "") : before + own;
      position = child.end;
    }
    return result + text.slice(position, node.type === "Program" ? text.length : node.end);
  };
  return print(tree)
    .replace(/\n{3,}/g, "\n\n")
    .replace(/(?<=\{)\n\n|\n\n(?= *\})/g, "\n")
    .replace(/\{\n\}/g, "{}");
}

/** The same module as JavaScript. It knows only the syntax that a compiled module has. */
export function withoutTypes(text: string): string {
  const bare = (node: Syntax): Syntax =>
    /^TS(As|NonNull)/.test(node.type) ? bare(node.expression as Syntax) : node;
  return rewritten(text, parseModule(text), (node, print) => {
    if (node.type === "Identifier") return node.name as string;
    if (bare(node) !== node) return print(bare(node));
    if (node.type.startsWith("TS") || node.declare || node.exportKind === "type") return "";
    const inner = node.type === "ParenthesizedExpression" && (node.expression as Syntax);
    return inner && bare(inner) !== inner && isSimple(bare(inner)) ? print(inner) : undefined;
  });
}
