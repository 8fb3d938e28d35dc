/** What every format needs to know about a graph. */
import { folderOf, lastPart } from "../../registry/keys.js";
import type { Dependency, Item, Problem, Report } from "../report.js";

export interface Folder {
  readonly name: string;
  readonly path: string;
  readonly folders: Folder[];
  readonly components: Item[];
}

/** Fill and outline, far enough apart in hue and lightness to tell without seeing all colours. */
export const COLOURS = {
  transient: ["#f1f5f9", "#64748b"],
  singleton: ["#dbeafe", "#2563eb"],
  scoped: ["#fef3c7", "#b45309"],
} as const;

export const PROBLEM_COLOUR = "#dc2626";

export function isComponent({ to }: Dependency): boolean {
  return to === "instance" || to === "constructor";
}

/** A dependency as a reference would spell it. */
export function spell({ to, key }: Dependency): string {
  return { instance: "@", scopeValue: "@", parameter: "$", constructor: "" }[to] + key;
}

/** Each dependency once, though several arguments may ask for it. */
export function needsOf({ dependencies }: Item): Dependency[] {
  return [...new Map(dependencies.map((edge) => [`${edge.to} ${edge.lazy} ${edge.key}`, edge])).values()];
}

export function foldersOf(components: readonly Item[]): Folder {
  const folders = new Map<string, Folder>();
  const folderAt = (path: string): Folder => {
    if (!folders.has(path)) {
      const folder = { name: lastPart(path), path, folders: [], components: [] };
      folders.set(path, folder);
      if (path) folderAt(folderOf(path)).folders.push(folder);
    }
    return folders.get(path)!;
  };
  for (const component of components) folderAt(folderOf(component.key)).components.push(component);
  return folderAt("");
}

/** The problems of each component: those in its file, and the cycles and captives that it is a part of. */
export function problemsByKey({ components, problems }: Report): Map<string, Problem[]> {
  const files = new Map(components.map(({ key, file }) => [key, file]));
  const byKey = new Map<string, Problem[]>();
  for (const problem of problems) {
    const known = [...new Set(problem.chain)].filter((key) => files.has(key));
    const culprit = known.findLast((key) => files.get(key) === problem.file) ?? known.at(-1);
    const keys = problem.code === "CYCLE" || problem.code === "CAPTIVE" ? known : culprit ? [culprit] : [];
    for (const key of keys) if (!byKey.get(key)?.push(problem)) byKey.set(key, [problem]);
  }
  return byKey;
}

/** The part of the graph that the roots need, at any depth. */
export function reachedFrom(report: Report, roots: readonly string[]): Report {
  const byKey = new Map(report.components.map((component) => [component.key, component]));
  const reached = new Set(roots);
  for (const key of reached) {
    for (const edge of byKey.get(key)?.dependencies ?? []) if (isComponent(edge)) reached.add(edge.key);
  }
  const marks = problemsByKey(report);
  const marked = new Set([...marks.values()].flat());
  const inside = new Set([...reached].flatMap((key) => marks.get(key) ?? []));
  return {
    components: report.components.filter(({ key }) => reached.has(key)),
    skipped: [],
    // A problem that belongs to no component, such as a file that failed, may hide a part of this graph.
    problems: report.problems.filter((problem) => inside.has(problem) || !marked.has(problem)),
  };
}

/** Made-up names for the nodes of a diagram, so that a key is only ever a label. */
export function identifiers({ components }: Report): {
  ofKey: (key: string) => string;
  ofEdge: (edge: Dependency) => string;
  /** The parameters and scope values, by identifier. */
  inputs: Map<string, string>;
} {
  const positions = new Map(components.map(({ key }, position) => [key, position]));
  const labels = new Set(
    components.flatMap(({ dependencies }) => dependencies.filter((edge) => !isComponent(edge)).map(spell)),
  );
  const inputs = new Map([...labels].map((label, position) => [label, `v${position}`]));
  const ofKey = (key: string): string => `c${positions.get(key)}`;
  return {
    ofKey,
    ofEdge: (edge) => (isComponent(edge) ? ofKey(edge.key) : inputs.get(spell(edge))!),
    inputs: new Map([...inputs].map(([label, id]) => [id, label])),
  };
}

export function firstLine({ message }: Problem): string {
  return message.split("\n")[0];
}
