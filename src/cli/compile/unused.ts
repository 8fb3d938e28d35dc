/** Removes the code that nothing uses once the features of a library are decided. */
import { childrenOf, parseModule, rewritten, type Syntax } from "./syntax.js";

type Range = readonly [start: number, end: number];

function declaredName(node: Syntax): string | undefined {
  const [declarator] = (node.declarations ?? []) as Syntax[];
  const isDeclaration =
    /^(Variable|Function|Class|TSTypeAlias|TSInterface)Declaration$|^TSDeclareFunction$/.test(node.type);
  return isDeclaration ? (((declarator ?? node).id as Syntax).name as string | undefined) : undefined;
}

/**
 * Removes the declarations that nothing uses, and marks unused parameters with `_`, which compilers ask for. A name
 * counts as used if it occurs in the rest of its block, so the template must not reuse names in inner blocks lightly.
 */
function dropUnused(text: string, wanted: ReadonlySet<string>): string {
  const tree = parseModule(text);
  const [dropped, unread] = [new Set<Syntax>(), new Set<Syntax>()];
  /** The names that the node uses and does not declare. */
  const visit = (node: Syntax): Set<string> => {
    const isName = (child: Syntax): boolean =>
      child === node.id ||
      (!node.computed && !node.shorthand && (child === node.key || child === node.property));
    const parameters = ((node.type.startsWith("TS") ? undefined : node.params) ?? []) as Syntax[];
    const children = childrenOf(node);
    const usesOf = new Map(
      children.map((child) => {
        const names = visit(child);
        const declared =
          isName(child) || parameters.includes(child)
            ? ((child.argument ?? child.left ?? child) as Syntax)
            : undefined;
        if (declared?.type === "Identifier") names.delete(declared.name as string);
        return [child, names];
      }),
    );
    const isBlock = node.type === "Program" || node.type === "BlockStatement";
    const names = new Set<string>(
      node.type === "Identifier" ? [node.name as string] : node.type === "Program" ? wanted : [],
    );
    const waiting = new Set(children);
    for (let before = -1; before !== waiting.size;) {
      before = waiting.size;
      for (const child of waiting) {
        const name = isBlock ? declaredName(child) : undefined;
        if (name && !names.has(name)) continue;
        waiting.delete(child);
        for (const used of usesOf.get(child)!) names.add(used);
      }
    }
    for (const child of waiting) dropped.add(child);
    for (const child of isBlock ? children : []) names.delete(declaredName(child)!);
    for (const parameter of parameters) {
      if (parameter.type === "Identifier" && !names.delete(parameter.name as string)) unread.add(parameter);
    }
    return names;
  };
  visit(tree);
  return rewritten(text, tree, (node) => {
    if (dropped.has(node)) return "";
    return unread.has(node) ? text.slice(node.start, node.end).replace(/^_?/, "_") : undefined;
  });
}

function allIn(node: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(node);
  for (const child of childrenOf(node)) {
    const isName = !node.computed && !node.shorthand && (child === node.key || child === node.property);
    if (!isName) allIn(child, found);
  }
  return found;
}

/** The text to cut out of a list of parameters or arguments, with its commas. */
function rangesOf(items: readonly Syntax[], positions: readonly number[]): Range[] {
  const lastKept = items.findLastIndex((_, position) => !positions.includes(position));
  return items.flatMap((item, position): Range[] => {
    if (!positions.includes(position)) return [];
    if (position < lastKept) return [[item.start, items[position + 1].start]];
    return [[position ? items[position - 1].end : item.start, item.end]];
  });
}

/** Removes each parameter that is marked with `_`, and its arguments, where all calls of the function are in sight. */
function dropUnread(text: string): string {
  const all = allIn(parseModule(text));
  const ranges = all.flatMap(({ type, id, params }) => {
    if (type !== "FunctionDeclaration") return [];
    const [{ name }, parameters] = [id as Syntax, params as Syntax[]];
    const unread = parameters.flatMap((one, position) => (String(one.name).startsWith("_") ? position : []));
    if (!unread.length) return [];
    const calls = all.filter(({ callee }) => (callee as Syntax | undefined)?.name === name);
    if (all.filter((one) => one.name === name).length > calls.length + 1) return [];
    const lists = calls.map((call) => call.arguments as Syntax[]);
    const isIdle = (list: Syntax[], position: number): boolean =>
      !list.slice(0, position).some((one) => one.type === "SpreadElement") &&
      (!list[position] || /^(Identifier|BooleanLiteral)$/.test(list[position].type));
    const positions = unread.filter((position) => lists.every((list) => isIdle(list, position)));
    return [parameters, ...lists].flatMap((list) => rangesOf(list, positions));
  });
  return ranges
    .sort(([a], [b]) => b - a)
    .reduce((rest, [start, end]) => rest.slice(0, start) + rest.slice(end), text)
    .replace(/\(\s*,\s*\)/g, "()");
}

/** `wanted` are the names that are used from outside. Each parameter that goes may leave another one unread. */
export function withoutUnused(text: string, wanted: ReadonlySet<string>): string {
  const marked = dropUnused(text, wanted);
  const shorter = dropUnread(marked);
  return shorter === marked ? marked : withoutUnused(shorter, wanted);
}
