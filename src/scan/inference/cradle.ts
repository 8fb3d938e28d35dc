/** Finds out which properties a function takes from its cradle, where its source shows them all. */
import type { AnyNode, Function as FunctionNode, ObjectPattern, Pattern } from "acorn";
import { isProbe } from "../../registry/input/references.js";
import type { Callable } from "../../registry/values.js";
import { baseOf, isNodeClass } from "./bases.js";
import { isNative } from "./signature.js";
import { findNode, parseCallable } from "./syntax.js";

/** One property, as an entry of `dependencies`. `inside` holds those that a nested pattern takes from it. */
export interface Property {
  readonly cradle: string;
  readonly optional?: boolean;
  readonly inside?: readonly Property[];
}

function withoutDefault(pattern: Pattern): Pattern {
  return pattern.type === "AssignmentPattern" ? pattern.left : pattern;
}

/** Undefined where a plain object of the named properties would not do what the cradle does. */
function propertiesIn(pattern: ObjectPattern): Property[] | undefined {
  const found: Property[] = [];
  for (const property of pattern.properties) {
    if (property.type !== "Property") return undefined;
    const { key, computed, value } = property;
    const name =
      key.type === "Literal" ? String(key.value) : !computed && key.type === "Identifier" && key.name;
    // A transient that is named twice is built twice.
    if (!name || isProbe(name) || found.some(({ cradle }) => cradle === name)) return undefined;
    const target = withoutDefault(value);
    const inside = target.type === "ObjectPattern" && propertiesIn(target);
    found.push({ cradle: name, ...(target !== value && { optional: true }), ...(inside && { inside }) });
  }
  return found;
}

/** The mentions of `names` in a function. Other functions inside it have an `arguments` of their own. */
function mentions({ params, body }: FunctionNode, names: readonly string[]): AnyNode[] {
  const found: AnyNode[] = [];
  const note = (node: AnyNode): boolean => {
    if (node.type === "Identifier" && names.includes(node.name)) found.push(node);
    return false;
  };
  findNode([params, body], note, ({ type }) => !names.includes("arguments") || !/^Function/.test(type));
  return found;
}

/** Whether `uses` is just the one in `super(...uses)`. */
function isOnlyPassedOn({ body }: FunctionNode, uses: readonly AnyNode[]): boolean {
  const isPassing = (node: AnyNode): boolean => {
    const first = node.type === "CallExpression" && node.callee.type === "Super" && node.arguments.at(0);
    return !!first && first.type === "SpreadElement" && first.argument === uses[0];
  };
  return uses.length === 1 && !!findNode(body, isPassing);
}

function ownFunction(source: string): FunctionNode | undefined {
  // Many classes have no constructor, which shows without parsing them.
  if (/^class[\s{]/.test(source) && !source.includes("constructor")) return undefined;
  const node = parseCallable(source);
  if ("params" in node) return node;
  const methods = node.body.body.filter((member) => member.type === "MethodDefinition");
  return methods.find(({ kind }) => kind === "constructor")?.value;
}

function inherited(target: Callable): Property[] | undefined {
  const base = baseOf(target);
  return base && !isNodeClass(base) ? destructured(base) : [];
}

/** The properties that `target` destructures from its first argument, or `undefined` if it may read others too. */
export function destructured(target: Callable): Property[] | undefined {
  if (isNative(target)) return undefined;
  let own: FunctionNode | undefined;
  try {
    own = ownFunction(Function.prototype.toString.call(target));
  } catch {
    // A real cradle serves any function, also one that cannot be parsed.
    return undefined;
  }
  if (!own) return inherited(target);
  const first = own.params.at(0);
  const uses = mentions(own, ["arguments", "eval"]);
  if (first?.type === "RestElement" && first.argument.type === "Identifier") {
    uses.push(...mentions(own, [first.argument.name]).filter((use) => use !== first.argument));
  } else if (first) {
    const pattern = withoutDefault(first);
    return pattern.type === "ObjectPattern" && !uses.length ? propertiesIn(pattern) : undefined;
  } else if (!uses.length) return [];
  return isOnlyPassedOn(own, uses) ? inherited(target) : undefined;
}
