/** Checks all that a request reaches, without building any of it, and fills in the plans. */
import { located, type WiringError } from "../registry/errors.js";
import * as say from "../registry/messages.js";
import { type Pending, together, waitOf } from "../registry/pending.js";
import type { Callable, Fields } from "../registry/values.js";
import { link } from "./link.js";
import { allSteps, keysOf, laterNode, type Node, pathBetween, type Step } from "./nodes.js";
import { type Plan, planOf, type Problem, type View } from "./plans.js";
import { groupsInOrder, pathTo } from "./walk.js";

const LONGEST_CHAIN = 1000;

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

/** Gives each plan in a group what follows from those it needs, all of which are done or in the group. */
function conclude(group: Plan[], problems: Problem[]): void {
  const { view } = group[0];
  const plans = (nodes: Node[]): Plan[] => nodes.map((node) => planOf(node, view));
  const instancesOf = (plan: Plan): Plan[] => plans(plan.instances);
  const chainOf = (path: Plan[]) => keysOf(path.map(({ node }) => node));
  const reached = [...group, ...group.flatMap((plan) => plans(plan.needs))];
  const scoped = reached.some((plan) => plan.scoped);
  const usesScope = reached.some((plan) => plan.usesScope);
  const lack = reached.find((plan) => plan.lack)?.lack;

  const rings =
    group.length > 1
      ? groupsInOrder(group, (plan) => instancesOf(plan).filter(({ checked }) => !checked))
      : [group];
  for (const ring of rings) {
    const [plan] = ring;
    const { node } = plan;
    if (ring.length > 1 || plan.instances.includes(node)) {
      const around = pathTo(plan, ({ instances }) => instances.includes(node), instancesOf)!;
      problems.push({ node, error: () => say.cycle(chainOf([...around, plan])) });
    }
    const below = instancesOf(plan);
    plan.height =
      below.reduce((most, { height }) => Math.max(most, height), 0) + Number(node.key !== undefined);
    if (plan.height === LONGEST_CHAIN + 1 && node.key !== undefined) {
      const path = pathTo(
        plan,
        ({ height }) => height < 2,
        (from) => instancesOf(from).filter(({ height }) => height >= from.height - 1),
      );
      problems.push({ node, error: () => say.tooLong(chainOf(path ?? [plan])) });
    }
    const isSingleton = node.lifetime === "singleton";
    plan.mayWait = !isSingleton && (plan.mayWait || below.some(({ mayWait }) => mayWait));
    plan.callsBack = !isSingleton && (plan.callsBack || below.some(({ callsBack }) => callsBack));
    if (node.lifetime === "transient") plan.willWait ??= below.find(({ willWait }) => willWait)?.willWait;
  }

  for (const plan of group) {
    const { node } = plan;
    if (scoped && node.lifetime === "singleton") {
      const path = pathTo(
        plan,
        ({ captures }) => captures,
        ({ needs }) => plans(needs).filter((next) => next.scoped || !next.checked),
      );
      // The way leads only through another singleton, which has been reported.
      if (!path) continue;
      const last = path.at(-1)!;
      const chain = [...chainOf(path), ...(last.node.lifetime === "scoped" ? [] : [last.captures!])];
      problems.push({ node, error: () => say.captive(chain) });
    }
  }
  for (const plan of group) {
    const passesOn = plan.node.lifetime !== "singleton";
    plan.scoped = passesOn && scoped;
    plan.usesScope = passesOn && (scoped || usesScope);
    plan.lack = lack;
    plan.checked = true;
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
    if (node.kind !== "value" && node.kind !== "alias") {
      const { wiring, content } = node.component;
      const target = content?.target as Callable | undefined;
      const init =
        wiring.init &&
        (Object.getOwnPropertyDescriptor(target?.prototype ?? {}, wiring.init)?.value as unknown);
      plan.mayWait = node.kind !== "class" || !!wiring.init;
      if (node.lifetime === "transient" && isAsyncFunction(node.kind === "class" ? init : target))
        plan.willWait = node;
    }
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

/** The keys from `root` to `node`, or just the nearest key where there is no root. */
function chainTo(node: Node, root?: Node) {
  const path = root && pathBetween(root, node);
  return path ? keysOf(path) : [node.context.key ?? []].flat();
}

export function errorOf({ node, error }: Problem, root?: Node): WiringError {
  return located(error(), chainTo(node, root), node.context.file);
}

/** Throws `Pending` if modules are on their way, and otherwise the first problem. */
export function ensureSound({ problems, waits, urgent }: Survey, canWait: boolean, root?: Node): void {
  if (canWait ? waits.length : urgent)
    throw together(waits.map(([node, wait]) => wait.at(chainTo(node, root))));
  if (problems.length) throw errorOf(problems[0], root);
}

/** The node's plan, checked whole. Throws `Pending` while a module that it needs is on its way. */
export function checkedPlan(node: Node, view: View, canWait = false): Plan {
  const plan = planOf(node, view);
  if (!plan.checked) ensureSound(survey([node], view, "request"), canWait, node);
  if (plan.lack) throw errorOf(plan.lack, node);
  return plan;
}
