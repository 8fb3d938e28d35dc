import { type AnyNode, type Class, type Function as FunctionNode, type Options, parse } from "acorn";
import { isObject, isString } from "../../registry/values.js";
import * as say from "./messages.js";

// The source is cut out of its module, so whatever its surroundings might have allowed is allowed.
const OPTIONS: Options = {
  ecmaVersion: "latest",
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** What turns the source into a program: as an expression, a method, a private method, or beside `await`. */
const SURROUNDINGS = [
  ["function _() { (", ") }"],
  ["({", "})"],
  ["(class {", "})"],
  ["async function _() { (", ") }"],
];

/** The first node in or below `node` that passes `test`, without looking inside those that fail `enter`. */
export function findNode(
  node: unknown,
  test: (node: AnyNode) => boolean,
  enter: (node: AnyNode) => boolean = () => true,
): AnyNode | undefined {
  const waiting = [node];
  for (const next of waiting) {
    if (!isObject(next)) continue;
    const candidate = next as unknown as AnyNode;
    if (isString(next.type) && test(candidate)) return candidate;
    if (enter(candidate)) for (const child of Object.values(next)) waiting.push(child);
  }
  return undefined;
}

/** The class or function whose whole source this is. */
export function parseCallable(source: string): (Class | FunctionNode) & AnyNode {
  for (const [before, after] of SURROUNDINGS) {
    let program: AnyNode;
    try {
      program = parse(before + source + after, OPTIONS);
    } catch {
      continue;
    }
    const end = before.length + source.length;
    const node = findNode(
      program,
      (found) => found.end === end && /(Function|Class)Expression/.test(found.type),
    );
    if (node) return node as (Class | FunctionNode) & AnyNode;
  }
  throw say.unparsable();
}
