/** Checks all that a request reaches, without building any of it, and fills in the plans. */
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { type Pending, waitOf } from "../registry/pending.js";
import type { Callable, Fields } from "../registry/values.js";
import { conclude } from "./conclude.js";
import { link } from "./link.js";
import { allSteps, laterNode, type Node, type Step } from "./nodes.js";
import { type Plan, planOf, type Problem, type View } from "./plans.js";
import { groupsInOrder } from "./walk.js";

/** `start` and `check` look behind built singletons and know only declared scope values. `check` imports nothing. */
export type Purpose = "request" | "start" | "check";

export interface Survey {
  readonly problems: Problem[];
  /** Modules that are on their way. The first `urgent` of them are not behind a lazy reference. */
  readonly waits: [Node, Pending][];
  readonly urgent: number;
}

function isAsyncFunction(value: unknown): boolean {
  return (value as Fields | undefined)?.[Symbol.toStringTag] === "AsyncFunction";
}

/** Links the node, first loading what can be loaded at once. */
function linkLoaded(
  node: Node,
  purpose: Purpose,
  { problems, waits }: Omit<Survey, "urgent">,
): readonly Step[] {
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
    ? linkLoaded(node, purpose, { problems, waits })
    : steps;
}

/** Notes whether the node's own code may give a promise, and whether it is sure to. */
function noteWaiting(plan: Plan): void {
  const { node } = plan;
  if (node.kind === "value" || node.kind === "alias") return;
  const { wiring, content } = node.component;
  const target = content?.target as Callable | undefined;
  const init: unknown =
    wiring.init && Object.getOwnPropertyDescriptor(target?.prototype ?? {}, wiring.init)?.value;
  plan.mayWait = node.kind !== "class" || !!wiring.init;
  if (node.lifetime === "transient" && isAsyncFunction(node.kind === "class" ? init : target)) {
    plan.willWait = node;
  }
}

export function survey(roots: readonly Node[], view: View, purpose: Purpose): Survey {
  const found: Omit<Survey, "urgent"> = { problems: [], waits: [] };
  const { problems, waits } = found;
  const opened: Plan[] = [];
  let behindLazy: Node[] = [];

  const visit = (plan: Plan, step: Step): void => {
    const { node } = plan;
    plan.callsBack ||= step.is === "constructor" || step.is === "lazy" || step.is === "cradle";
    switch (step.is) {
      case "instance":
        plan.instances.push(step.node);
        plan.needs.push(step.node);
        return;
      case "constructor":
        plan.needs.push(step.node);
        return;
      case "lazy":
        behindLazy.push(laterNode(node, step.reference));
        plan.usesScope = true;
        return;
      case "cradle":
        plan.usesScope = true;
        return;
      case "supplied": {
        const [otherwise] = step.steps;
        const present = view.names?.includes(step.name) || (step.declared && purpose !== "request");
        plan.usesScope = true;
        if (present || step.declared) [plan.captures, plan.scoped] = [step.name, true];
        if (present) return;
        // Behind a lazy reference, a later scope may have it. A name with a capital is taken for a misspelt class.
        const mayCome = purpose === "request" && (step.declared || !/^\p{Lu}/u.test(step.name));
        if (otherwise.is !== "problem" || !mayCome) break;
        plan.lack ??= { node, error: otherwise.error };
        return;
      }
      case "problem":
        if (step.steps && purpose === "check") break;
        problems.push({ node, error: step.error });
        return;
    }
    for (const inner of step.steps ?? []) visit(plan, inner);
  };

  const open = (plan: Plan): Plan[] => {
    const { node } = plan;
    opened.push(plan);
    plan.needs = [];
    plan.instances = [];
    if (node.engine.closed) problems.push({ node, error: () => say.disposed("container") });
    if (purpose === "request" && node.build?.done) return [];
    for (const step of linkLoaded(node, purpose, found)) visit(plan, step);
    if (node.lifetime === "scoped") {
      [plan.captures, plan.scoped] = [node.key, true];
      if (!view.names) plan.lack = { node, error: () => say.noScope(node.key!) };
    }
    noteWaiting(plan);
    return unchecked(plan.needs);
  };

  const unchecked = (nodes: readonly Node[]): Plan[] =>
    nodes.map((node) => planOf(node, view)).filter(({ checked }) => !checked);

  const cover = (nodes: readonly Node[]): void => {
    behindLazy = [];
    for (const group of groupsInOrder(unchecked(nodes), open)) conclude(group, problems);
  };

  cover(roots);
  const urgent = waits.length;
  while (behindLazy.length) cover(behindLazy);
  // Nothing is learnt from a survey that found a problem or had to wait.
  if (problems.length || waits.length) {
    for (const plan of opened) {
      if (problems.length || urgent) view.plans.delete(plan.node);
      else plan.checked = false;
    }
  }
  return { problems, waits, urgent };
}
