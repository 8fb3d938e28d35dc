/** A target's graph and problems, in the form that the commands print. */
import path from "node:path";
import { engineOf } from "../container.js";
import { type Component, original } from "../registry/components/components.js";
import type { Step } from "../link/nodes.js";
import { checkFrom } from "../features/check.js";
import { readsCradleFreely } from "../features/command.js";
import type { ErrorCode, WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import { reason } from "../registry/errors/messages.js";
import type { Graph, GraphComponent, GraphDependency } from "../types/graph.js";
import { noComponents, problemsElsewhere } from "./messages.js";
import { faultyDefinitions, gapIn, loadPackages, type Target } from "./target.js";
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

/** Lays the container's errors between those that only the command meets: of variables, definitions' modules and packages. */
function merged(
  before: readonly WiringError[],
  errors: readonly WiringError[],
  packages: readonly WiringError[],
): WiringError[] {
  const found = [...before, ...errors];
  const causes = new Set(found.map(({ cause }) => reason(cause)));
  found.push(...packages.filter(({ cause }) => !causes.has(reason(cause))));
  return [...new Map(found.map((error) => [identity(error), error])).values()];
}

function unsetVariables(
  { variables }: Target,
  isUsed: (parameter: string) => boolean = () => true,
): WiringError[] {
  return [...variables].flatMap(([parameter, error]) => (error && isUsed(parameter) ? error : []));
}

export function asProblem(
  { code, message, chain, file }: WiringError,
  nameOf: (key: Key) => string,
): Problem {
  return { code, message, chain: chain.map(nameOf), file: file && shortPath(file) };
}

/** Whether one of the steps gets the parameter, a part of it, or an object that holds it. */
function reads(steps: readonly Step[], name: string): boolean {
  return steps.some(
    (step) =>
      step.is === "value" &&
      !!step.parameter &&
      (`${name}.`.startsWith(`${step.parameter}.`) || step.parameter.startsWith(`${name}.`)),
  );
}

/** What `wirefold check` prints. */
export interface Verdict {
  readonly components: number;
  /** The keys of those that read a cradle freely, so that nothing shows what they need. */
  readonly unchecked: readonly string[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** With `from`, only on what those components reach. */
export async function verdictOn(target: Target, from?: readonly Component[]): Promise<Verdict> {
  const unloaded = await loadPackages(target, from);
  const engine = engineOf(target.container);
  const { components, errors, steps } = checkFrom(engine, true, from);
  const keys = new Set(components.map((component) => original(component).key));
  const before = [
    ...unsetVariables(target, from && ((parameter) => reads(steps(), parameter))),
    ...faultyDefinitions(target),
    ...target.failures.filter(({ chain }) => !from || keys.has(chain[0])),
  ];
  const nameOf = namer(target.registry.all().map(({ key }) => key));
  const found = merged(before, errors, unloaded);
  // A check of nothing must not pass.
  if (!components.length && found.every(({ code }) => code === "WARNING")) found.push(noComponents());
  const shown = found.map((error) => asProblem(error, nameOf));
  return {
    components: components.length,
    unchecked: components
      .filter((component) => readsCradleFreely(engine, component))
      .map(({ key }) => nameOf(key)),
    problems: shown.filter(({ code }) => code !== "WARNING"),
    warnings: shown.filter(({ code }) => code === "WARNING"),
  };
}

export async function reportOn(target: Target): Promise<Report> {
  const unloaded = await loadPackages(target);
  const graph = target.container.graph();
  const found = merged([...unsetVariables(target), ...target.failures], graph.problems, unloaded);
  if (!graph.components.length && !found.length) found.push(noComponents());

  const nameOf = namer(graph.components.map(({ key }) => key));
  return {
    components: graph.components.map((component) => ({
      ...component,
      key: nameOf(component.key),
      ...(component.decorates && { decorates: nameOf(component.decorates) }),
      file: component.file && shortPath(component.file),
      dependencies: component.dependencies.map((edge) => ({ ...edge, key: nameOf(edge.key) })),
    })),
    skipped: graph.skipped.map((skipped) => ({ ...skipped, file: shortPath(skipped.file) })),
    problems: found.map((error) => asProblem(error, nameOf)),
  };
}

/** For the commands that show the wiring as it is. They fail only where a part of it could not be shown. */
export function mentionProblems(target: Target, { problems }: Report): void {
  if (problems.length) warn(problemsElsewhere(problems.length));
  if (gapIn(target)) process.exitCode = 1;
}
