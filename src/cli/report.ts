/** A target's graph and problems, in the form that the commands print. */
import path from "node:path";
import type { ErrorCode, WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import { reason } from "../registry/errors/messages.js";
import type { Graph, GraphComponent, GraphDependency } from "../types/graph.js";
import { noComponents, problemsElsewhere } from "./messages.js";
import { gapIn, loadPackages, type Target } from "./target.js";
import { warn } from "./terminal.js";

export interface Problem {
  readonly code: ErrorCode;
  readonly message: string;
  readonly chain: readonly string[];
  readonly file?: string;
}

export interface Dependency extends GraphDependency {
  readonly key: string;
}

export interface Item extends GraphComponent {
  readonly key: string;
  readonly dependencies: Dependency[];
}

/** A graph as JSON holds it: keys are strings, and files count from the working directory. */
export interface Report {
  readonly components: readonly Item[];
  readonly skipped: Graph["skipped"];
  readonly problems: readonly Problem[];
}

export function shortPath(file: string): string {
  return path.relative(process.cwd(), file).split(path.sep).join("/");
}

/** Names keys, so that two symbols with one description stay apart. */
function namer(keys: readonly Key[]): (key: Key) => string {
  const taken = new Set(keys);
  const names = new Map<symbol, string>();
  return (key) => {
    if (typeof key === "string") return key;
    for (let copy = 1; !names.has(key); copy++) {
      const name = copy > 1 ? `${String(key)} ${copy}` : String(key);
      if (!taken.has(name)) names.set(key, name);
      taken.add(name);
    }
    return names.get(key)!;
  };
}

/** A module that fails is met when it is loaded, and again by all that needs it. */
function identity(error: WiringError): string {
  // Further lines of the reason may list the files that were importing it.
  return error.code === "LOAD_FAILED" ? `${error.file} ${reason(error.cause).split("\n")[0]}` : error.message;
}

export async function reportOn(target: Target): Promise<Report> {
  const { container } = target;
  const unloaded = await loadPackages(target);
  const graph = container.graph();
  const found = [
    ...[...target.variables.values()].flatMap((error) => error ?? []),
    ...target.failures,
    ...graph.problems,
  ];
  const causes = new Set(found.map(({ cause }) => reason(cause)));
  found.push(...unloaded.filter(({ cause }) => !causes.has(reason(cause))));

  // A check of nothing must not pass.
  if (!graph.components.length && !found.length) found.push(noComponents());

  const nameOf = namer(graph.components.map(({ key }) => key));
  return {
    components: graph.components.map((component) => ({
      ...component,
      key: nameOf(component.key),
      file: component.file && shortPath(component.file),
      dependencies: component.dependencies.map((edge) => ({ ...edge, key: nameOf(edge.key) })),
    })),
    skipped: graph.skipped.map((skipped) => ({ ...skipped, file: shortPath(skipped.file) })),
    problems: [...new Map(found.map((error) => [identity(error), error])).values()].map((error) => ({
      code: error.code,
      message: error.message,
      chain: error.chain.map(nameOf),
      file: error.file && shortPath(error.file),
    })),
  };
}

/** For the commands that show the wiring as it is. They fail only where a part of it could not be shown. */
export function mentionProblems(target: Target, { problems }: Report): void {
  if (problems.length) warn(problemsElsewhere(problems.length));
  if (gapIn(target)) process.exitCode = 1;
}
