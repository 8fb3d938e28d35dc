/** Checks all that some nodes reach, without building any of it, and fills in their plans. */
import { allSteps, isProperty, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import { optionalScoped } from "../link/scoped.js";
import { stronglyConnected } from "../link/walk.js";
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { startsWithCapital } from "../registry/keys.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import { type Pending, waitOf } from "../registry/pending.js";
import { type Callable, type Fields, isString, only } from "../registry/values.js";
import { needsOf, type Plan, type Problem, type View } from "./plans.js";
import { propagate } from "./propagate.js";

/**
 * A request stops at singletons that are built. `start` and `check` look behind those too, and take every declared
 * scope value as given. `check` fetches no module.
 */
export type Purpose = "request" | "start" | "check";

export interface Findings {
  readonly problems: Problem[];
  /** What is wrong with destructured cradles, but stops nothing until their holders are built. */
  readonly warnings: Problem[];
  /** Modules that are on their way, each with the node that needs it. */
  readonly waits: [Node, Pending][];
  /** How many of `waits`, from the first, hold up the build. The rest lie behind lazy references. */
  blocking: number;
}

const isUnchecked = ({ checked }: Plan): boolean => !checked;

function isAsyncFunction(value: unknown): boolean {
  return (value as Fields | undefined)?.[Symbol.toStringTag] === "AsyncFunction";
}

/** Links the node, first loading what can be loaded at once. */
function linkLoaded(node: Node, purpose: Purpose, findings: Findings): readonly Step[] {
  const { problems, waits } = findings;
  const steps = link(node);
  if (node.linked) return steps;
  const before = problems.length + waits.length;
  const due = allSteps(steps).filter((step) => step.is === "unloaded" && (step.local || purpose !== "check"));
  for (const step of due) {
    try {
      for (const wait of waitOf((step as Step & { is: "unloaded" }).load)) waits.push([node, wait]);
    } catch (error) {
      problems.push({ node, error: () => error as WiringError });
    }
  }
  return due.length && problems.length + waits.length === before
    ? linkLoaded(node, purpose, findings)
    : steps;
}

/** A lazy scan may come upon a decorator after the key that it wraps has been linked, or even built, without it. */
function brokenDecorators({ linker, component, role }: Node): Problem[] {
  const { problems, wrappers } = decorationsOf(linker.registry);
  if (!problems.size || role.is !== "component") return [];
  return (wrappers.get(component) ?? []).flatMap((decorator) => {
    const error = problems.get(decorator.key);
    return error ? { node: linker.nodeOf(decorator), error: () => error } : [];
  });
}

/** Notes whether the node's own factory or `init` may give a promise, and whether it is sure to. */
function noteWaiting({ node, own }: Plan): void {
  if (node.kind === "value" || node.kind === "alias") return;
  const { wiring, content } = node.component;
  const target = content?.target as Callable | undefined;
  const { init } = wiring;
  const isClass = node.kind === "class";
  const initialiser: unknown = isString(init)
    ? isClass && Object.getOwnPropertyDescriptor(target?.prototype ?? {}, init)?.value
    : init;
  own.mayWait = !isClass || !!init;
  own.willWait = isAsyncFunction(initialiser) || (!isClass && isAsyncFunction(target));
}

/** Whether a property that cannot be met fails its holder alone. To `check`, only a missing one is no problem. */
function failsLate({ code, steps }: Step & { is: "problem" }, purpose: Purpose): boolean {
  return !steps && (code === "NOT_FOUND" || (code === "AMBIGUOUS" && purpose !== "check"));
}

function missing({ node, own }: Plan, { code, error }: Step & { is: "problem" }): Problem {
  return { node, error, isAbsent: own.readsCradle && code === "NOT_FOUND" };
}

/** A fault in a destructured cradle stops a request or a start only if that would build the cradle's holder. */
function excuseUnbuilt(roots: Plan[], purpose: Purpose, { problems, warnings }: Findings): void {
  const isStarted = ({ node }: Plan): boolean =>
    node.lifetime === "singleton" && node.component.wiring.start !== false;
  const built = purpose === "start" ? roots.filter(isStarted) : roots;
  const reached = new Set(
    stronglyConnected(built, needsOf).flatMap((group) => group.map(({ node }) => node)),
  );
  for (const problem of problems.splice(0)) {
    (problem.throughCradle && !reached.has(problem.node) ? warnings : problems).push(problem);
  }
  for (const { missingInView } of built) {
    if (missingInView && !missingInView.isAbsent) problems.push(missingInView);
  }
}

export function checkGraph(roots: readonly Node[], view: View, purpose: Purpose): Findings {
  const findings: Findings = { problems: [], warnings: [], waits: [], blocking: 0 };
  const { problems, warnings, waits } = findings;
  const visited: Plan[] = [];
  const lazyTargets: Node[] = [];

  const planOf = (node: Node): Plan => view.planOf(node);

  const visitStep = (plan: Plan, step: Step): void => {
    const { node, own } = plan;
    const absent = !view.names && optionalScoped(step, (next) => linkLoaded(next, purpose, findings));
    if (absent) {
      own.scopedKey = own.requiredKey = absent;
      return;
    }
    switch (step.is) {
      case "instance":
        plan.instances.push(step.node);
        plan.needs.push(step.node);
        return;
      case "constructor":
        plan.needs.push(step.node);
        own.mayReenter = true;
        return;
      case "lazy":
      case "cradle":
        if (step.is === "lazy") lazyTargets.push(lazyTarget(node, step.reference));
        own.usesScope = own.mayReenter = true;
        return;
      case "supplied": {
        const [otherwise] = step.steps;
        const present = view.names?.includes(step.name) || (step.declared && purpose !== "request");
        own.usesScope = true;
        if (present || step.declared) {
          own.scopedKey = step.name;
          if (otherwise.is === "problem" || own.readsCradle) own.requiredKey = step.name;
        }
        if (present) return;
        // If this lies behind a lazy reference, the scope in which that is called may have the value, so its absence
        // here is no problem for the holder. An undeclared name with a capital is taken for a misspelt class.
        const mayCome = purpose === "request" && (step.declared || !startsWithCapital(step.name));
        if (otherwise.is !== "problem" || !mayCome) break;
        own.missingInView ??= missing(plan, otherwise);
        return;
      }
      case "problem":
        if (step.steps && purpose === "check") break;
        if (own.readsCradle && failsLate(step, purpose)) {
          warnings.push((own.missingInView = missing(plan, step)));
        } else problems.push({ node, error: step.error });
        return;
    }
    for (const inner of step.steps ?? []) visitStep(plan, inner);
  };

  /** Notes the node's own facts, and gives the plans to visit next. */
  const visit = (plan: Plan): Plan[] => {
    const { node } = plan;
    const { owner } = node.linker;
    visited.push(plan);
    plan.own = { readsCradle: isProperty(node) };
    plan.needs = [];
    plan.instances = [];
    if (owner.closed) problems.push({ node, error: () => say.disposed("container") });
    if (purpose === "request") {
      problems.push(...brokenDecorators(node));
      if (owner.singletonOf(node)?.done) return [];
    }
    for (const step of linkLoaded(node, purpose, findings)) visitStep(plan, step);
    if (node.lifetime === "scoped") {
      plan.own.scopedKey = plan.own.requiredKey = node.key;
      if (!view.names) plan.own.missingInView = { node, error: () => say.noScope(node.key!) };
    }
    noteWaiting(plan);
    return unchecked(plan.needs);
  };

  const unchecked = (nodes: readonly Node[]): Plan[] => only(nodes.map(planOf), isUnchecked);

  const cover = (nodes: readonly Node[]): void => {
    for (const group of stronglyConnected(unchecked(nodes), visit)) propagate(group, problems);
  };

  cover(roots);
  findings.blocking = waits.length;
  while (lazyTargets.length) cover(lazyTargets.splice(0));
  // The next request checks these again. They stay in the view, since an injected constructor may hold one, and
  // has to hear of the next change.
  if (problems.length || waits.length) for (const plan of visited) plan.checked = false;
  if (purpose !== "check" && (warnings.length || problems.some(({ throughCradle }) => throughCradle))) {
    excuseUnbuilt(roots.map(planOf), purpose, findings);
  }
  return findings;
}
