/** What follows for a plan from those that it needs: cycles, chains that are too long, captives and waits. */
import type { Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import { keysOf } from "./nodes.js";
import { type Plan, planOf, type Problem } from "./plans.js";
import { groupsInOrder, pathTo } from "./walk.js";

const LONGEST_CHAIN = 1000;

function instancesOf({ instances, view }: Plan): Plan[] {
  return instances.map((node) => planOf(node, view));
}

function needsOf({ needs, view }: Plan): Plan[] {
  return needs.map((node) => planOf(node, view));
}

function chainOf(path: Plan[]): Key[] {
  return keysOf(path.map(({ node }) => node));
}

/** A ring is one plan, or several that need each other's instances. */
function concludeRing(ring: Plan[], problems: Problem[]): void {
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

function reportCaptive(singleton: Plan, problems: Problem[]): void {
  const path = pathTo(
    singleton,
    ({ captures }) => captures,
    (plan) => needsOf(plan).filter((next) => next.scoped || !next.checked),
  );
  // The way leads only through another singleton, which has been reported.
  if (!path) return;
  const last = path.at(-1)!;
  const chain = [...chainOf(path), ...(last.node.lifetime === "scoped" ? [] : [last.captures!])];
  problems.push({ node: singleton.node, error: () => say.captive(chain) });
}

/** Finishes the plans of a group. All that they need is finished already, or in the group. */
export function conclude(group: Plan[], problems: Problem[]): void {
  const reached = [...group, ...group.flatMap(needsOf)];
  const scoped = reached.some((plan) => plan.scoped);
  const usesScope = reached.some((plan) => plan.usesScope);
  const lack = reached.find((plan) => plan.lack)?.lack;

  const rings =
    group.length > 1
      ? groupsInOrder(group, (plan) => instancesOf(plan).filter(({ checked }) => !checked))
      : [group];
  for (const ring of rings) concludeRing(ring, problems);
  for (const plan of group) if (scoped && plan.node.lifetime === "singleton") reportCaptive(plan, problems);
  for (const plan of group) {
    const passesOn = plan.node.lifetime !== "singleton";
    plan.scoped = passesOn && scoped;
    plan.usesScope = passesOn && (scoped || usesScope);
    plan.lack = lack;
    plan.checked = true;
  }
}
