import type { Dependency, Item, Report } from "../report.js";
import { type Paint, printable } from "../terminal.js";
import { firstLine, isComponent, needsOf, problemsByKey, spell } from "./shape.js";

interface Branch {
  readonly edge: Dependency;
  /** What stands before its own line, and before the lines of what it needs. */
  readonly lead: string;
  readonly indent: string;
}

/** Each component is opened once, so the text grows with the graph and not with the paths through it. */
export function toTree(report: Report, from: readonly string[] | undefined, paint: Paint): string {
  const { components } = report;
  const byKey = new Map(components.map((component) => [component.key, component]));
  const problems = problemsByKey(report);
  const opened = new Set<Item>();
  const lines: string[] = [];

  const drawFrom = (root: Item): void => {
    // A stack of our own, since a chain may be thousands long.
    const stack: Branch[] = [
      { edge: { to: "constructor", key: root.key, lazy: false }, lead: "", indent: "" },
    ];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      const { edge, lead, indent } = branch;
      const component = isComponent(edge) ? byKey.get(edge.key) : undefined;
      const isNew = !!component && !opened.has(component);
      const needs = isNew ? needsOf(component) : [];
      const own = isNew ? (problems.get(edge.key) ?? []) : [];
      const notes = [
        edge.lazy && "lazy",
        edge.to === "scopeValue" && "scope value",
        component?.kind !== "class" && component?.kind,
        component?.lifetime !== "transient" && component?.lifetime,
        !isNew && !!component?.dependencies.length && "see above",
      ].filter(Boolean);
      lines.push(
        lead + printable(spell(edge)) + (notes.length ? paint("dim", ` (${notes.join(", ")})`) : ""),
      );
      if (isNew) opened.add(component);

      own.forEach((problem, position) => {
        const joint = needs.length || position < own.length - 1 ? "├─ " : "└─ ";
        lines.push(indent + joint + paint("red", `✖ ${problem.code}: ${printable(firstLine(problem))}`));
      });
      needs.reverse().forEach((need, position) => {
        const [joint, below] = position ? ["├─ ", "│  "] : ["└─ ", "   "];
        stack.push({ edge: need, lead: indent + joint, indent: indent + below });
      });
    }
  };

  const needed = new Set(
    components.flatMap(({ dependencies }) => dependencies.filter(isComponent).map(({ key }) => key)),
  );
  const roots = from ? from.map((key) => byKey.get(key)!) : components.filter(({ key }) => !needed.has(key));
  // What is left over is a cycle that nothing outside it needs.
  for (const root of [...roots, ...components]) if (!opened.has(root)) drawFrom(root);
  return lines.join("\n");
}
