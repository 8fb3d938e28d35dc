import { lastPart } from "../../registry/keys.js";
import type { Report } from "../report.js";
import { printable } from "../terminal.js";
import {
  COLOURS,
  type Folder,
  foldersOf,
  identifiers,
  needsOf,
  PROBLEM_COLOUR,
  problemsByKey,
} from "./shape.js";

/** Graphviz reads backslash escapes and HTML entities inside quotes. */
function label(text: string): string {
  return `label="${printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

export function toDot(report: Report): string {
  const { ofKey, ofEdge, inputs } = identifiers(report);
  const problems = problemsByKey(report);
  let clusters = 0;
  const contents = ({ components, folders }: Folder): string[] => [
    ...components.map(({ key, lifetime }) => {
      const [fill, line] = COLOURS[lifetime];
      const outline = problems.has(key) ? `color="${PROBLEM_COLOUR}", penwidth=3` : `color="${line}"`;
      return `${ofKey(key)} [${label(lastPart(key))}, fillcolor="${fill}", ${outline}];`;
    }),
    ...folders.flatMap((folder) => [
      `subgraph cluster_${clusters++} {`,
      ...[`${label(folder.name)};`, ...contents(folder)].map((line) => `  ${line}`),
      "}",
    ]),
  ];
  const lines = [
    'graph [rankdir=LR, style=rounded, color="#cbd5e1", fontname="sans-serif"];',
    'node [shape=box, style="rounded,filled", fontname="sans-serif"];',
    ...contents(foldersOf(report.components)),
    ...[...inputs].map(([id, text]) => `${id} [${label(text)}, shape=plaintext, style=solid];`),
    ...report.components.flatMap((component) =>
      needsOf(component).map((edge) => {
        const styles = [edge.lazy && "style=dashed", edge.to === "constructor" && "arrowhead=empty"].filter(
          Boolean,
        );
        return `${ofKey(component.key)} -> ${ofEdge(edge)}${styles.length ? ` [${styles.join(", ")}]` : ""};`;
      }),
    ),
  ];
  return ["digraph wiring {", ...lines.map((line) => `  ${line}`), "}"].join("\n");
}
