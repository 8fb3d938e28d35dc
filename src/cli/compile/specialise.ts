/** Cuts the text of `runtime/` down to what one library needs. */
import type { Features } from "./features.js";
import { filled, indented, rejoined } from "./layout.js";
import { isSimple, parseModule, type Print, rewritten, type Syntax, withoutTypes } from "./syntax.js";
import { template } from "./template.js";
import { withoutUnused } from "./unused.js";

const HEADING = "// The rest is the same for every library that uses the same features.\n\n";
const RETURNED = /^ {2}return \{([\w\s,]*)\};\n(?=\}\n$)/m;

let templateTree: Syntax | undefined;

/** The functions that `wire` returns. */
export function declaringFunctions(): string[] {
  return RETURNED.exec(template())![1].match(/\w+/g)!;
}

/** The names that the first half must leave alone: those declared here, and the globals. */
export function reservedNames(): string[] {
  const code = template().replace(/\/\*[^]*?\*\/|\/\/.*|".*?"/g, "");
  const declared = code.match(/(?<=^(?:export |async )?(?:function|const|let|declare function) )\w+/gm)!;
  return [...declared, ...code.match(/(?<![\w.])[A-Z]\w+/g)!, ...declaringFunctions()];
}

/** Replaces each `uses.…` by its value, and each condition that is then decided by its outcome. */
function decide(features: Features): string {
  const text = template();
  const part = (node: Syntax, name: string): Syntax => node[name] as Syntax;
  const truthOf = (node: Syntax): boolean | undefined => {
    const left = reduced(node);
    if (left.type === "UnaryExpression" && left.operator === "!") {
      const inner = truthOf(part(left, "argument"));
      return inner === undefined ? undefined : !inner;
    }
    if (left.type !== "MemberExpression" || part(left, "object").name !== "uses") return undefined;
    return features[part(left, "property").name as keyof Features];
  };
  /** The part of an expression that is left once its own condition is decided. */
  const reduced = (node: Syntax): Syntax => {
    if (node.type === "ParenthesizedExpression") {
      const inner = reduced(part(node, "expression"));
      // A comparison needs them only after a `!` or before a `.`.
      const isTight = text[node.start - 1] === "!" || text[node.end] === ".";
      const isBare =
        isSimple(inner) || truthOf(inner) !== undefined || (!isTight && /^(Binary|Unary)/.test(inner.type));
      return inner !== node.expression && isBare ? inner : node;
    }
    if (node.type === "ConditionalExpression") {
      const test = truthOf(part(node, "test"));
      return test === undefined ? node : reduced(part(node, test ? "consequent" : "alternate"));
    }
    if (node.type !== "LogicalExpression" || node.operator === "??") return node;
    const neutral = node.operator === "&&";
    const [left, right] = [part(node, "left"), part(node, "right")];
    if (truthOf(left) !== undefined) return reduced(truthOf(left) === neutral ? right : left);
    return truthOf(right) === neutral ? reduced(left) : node;
  };
  /** The statement that is left of an `if` once its condition is decided. */
  const branchOf = (node: Syntax | null): Syntax | null => {
    const test = node?.type === "IfStatement" ? truthOf(part(node, "test")) : undefined;
    return test === undefined ? node : branchOf(part(node!, test ? "consequent" : "alternate"));
  };
  const unblocked = (node: Syntax | null, print: Print): string => {
    if (node?.type !== "BlockStatement") return node ? print(node) : "";
    return print(node)
      .slice(1, -1)
      .trim()
      .replace(/\n {2}/g, "\n");
  };
  return rewritten(text, (templateTree ??= parseModule(text)), (node, print) => {
    if (node.type === "IfStatement") {
      const taken = branchOf(node);
      if (taken !== node) return unblocked(taken, print);
      const otherwise = branchOf(part(node, "alternate"));
      if (otherwise === node.alternate) return undefined;
      const space = text.slice(part(node, "consequent").end, part(node, "alternate").start);
      const first = `if (${print(part(node, "test"))})${text.slice(part(node, "test").end + 1, part(node, "consequent").start)}`;
      return first + print(part(node, "consequent")) + (otherwise ? space + print(otherwise) : "");
    }
    if (!node.type.endsWith("Expression")) return undefined;
    return truthOf(node)?.toString() ?? (reduced(node) === node ? undefined : print(reduced(node)));
  });
}

const known = new Map<string, string>();

/** `wanted` are the names that the first half of the module uses. */
export function runtimeFor(features: Features, wanted: ReadonlySet<string>, isTyped: boolean): string {
  const id = JSON.stringify([features, isTyped, [...wanted].sort()]);
  if (!known.has(id)) {
    const returned = filled(
      "return {",
      declaringFunctions().filter((name) => wanted.has(name)),
      "};",
    );
    const text = decide(features).replace(RETURNED, `${indented(returned)}\n`);
    known.set(id, HEADING + rejoined(withoutUnused(isTyped ? text : withoutTypes(text), wanted)).trimStart());
  }
  return known.get(id)!;
}
