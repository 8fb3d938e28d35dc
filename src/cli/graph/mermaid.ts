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

/** Mermaid reads HTML, Markdown and its own directives inside quotes, so all but letters go by number. */
function label(text: string): string {
  return `"${printable(text).replace(/[^\p{L}\p{N} /]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}

/** The defaults of Mermaid's `maxEdges` and `maxTextSize`, which a diagram cannot raise for itself. */
const MOST_EDGES = 500;
const MOST_CHARACTERS = 50_000;

/** The limit for which Mermaid would refuse the diagram, in words. */
export function limitPassed({ components }: Report, diagram: string): string | undefined {
  if (components.flatMap(needsOf).length > MOST_EDGES) return `${MOST_EDGES} edges`;
  return diagram.length > MOST_CHARACTERS ? `${MOST_CHARACTERS.toLocaleString("en")} characters` : undefined;
}

export function toMermaid(report: Report): string {
  const { ofKey, ofEdge, inputs } = identifiers(report);
  const problems = problemsByKey(report);
  let subgraphs = 0;
  const contents = ({ components, folders }: Folder): string[] => [
    ...components.map(({ key, lifetime }) => `${ofKey(key)}[${label(lastPart(key))}]:::${lifetime}`),
    ...folders.flatMap((folder) => [
      `subgraph f${subgraphs++}[${label(folder.name)}]`,
      ...contents(folder).map((line) => `  ${line}`),
      "end",
    ]),
  ];
  const lines = [
    ...contents(foldersOf(report.components)),
    ...[...inputs].map(([id, text]) => `${id}([${label(text)}])`),
    ...report.components.flatMap((component) =>
      needsOf(component).map((edge) => {
        const arrow = (edge.lazy ? "-.->" : "-->") + (edge.to === "constructor" ? "|new|" : "");
        return `${ofKey(component.key)} ${arrow} ${ofEdge(edge)}`;
      }),
    ),
    ...Object.entries(COLOURS).map(
      ([name, [fill, line]]) => `classDef ${name} fill:${fill},stroke:${line},color:#000`,
    ),
    ...[...problems.keys()].map((key) => `style ${ofKey(key)} stroke:${PROBLEM_COLOUR},stroke-width:3px`),
  ];
  return ["flowchart LR", ...lines.map((line) => `  ${line}`)].join("\n");
}
