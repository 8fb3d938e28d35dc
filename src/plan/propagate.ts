/** What follows for a plan from those that it needs: its facts, and cycles, captives and chains that are too long. */
import { unfilledBy } from "../link/arguments.js";
import { keysOf } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { shortestPath, stronglyConnected } from "../link/walk.js";
import { isTyped } from "../registry/components/components.js";
import { located } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { only } from "../registry/values.js";
import { instancesOf, needsOf, type Plan, type Problem } from "./plans.js";

const LONGEST_CHAIN = 1000;

function chainOf(path: Plan[]): Key[] {
  return keysOf(path.map(({ node }) => node));
}

/** The finished plans that the members of a group lead to. Nearly every group has one member, and `flatMap` is slow. */
function checkedBelow(group: Plan[], next: (plan: Plan) => Plan[]): Plan[] {
  return only(group.length > 1 ? group.flatMap(next) : next(group[0]), isChecked);
}

function isChecked({ checked }: Plan): boolean {
  return checked;
}

function reportUnfilled(node: Node, callee: Node, problems: Problem[]): void {
  for (const error of unfilledBy(callee)) {
    problems.push({ node, error: () => located(error(), [callee.key!], callee.component.file) });
  }
}

/** A required argument is a problem wherever there is no caller: in a shared component, and in one that is injected. */
function propagateArguments(plan: Plan, below: Plan[], problems: Problem[]): void {
  const { node } = plan;
  const isTransient = node.lifetime === "transient";
  const forwards =
    isTransient && node.kind === "alias" && node.role.is === "component" && node.steps[0]?.is === "instance";
  plan.needsCaller = forwards ? below.at(0)?.needsCaller : isTransient && node.required ? node : undefined;
  for (let position = forwards ? 1 : 0; position < below.length; position++) {
    const callee = below[position].needsCaller;
    if (callee) reportUnfilled(node, callee, problems);
  }
  // A singleton that is not started may yet get its arguments from `singleton()`.
  if (
    isTransient ||
    !node.required ||
    (node.lifetime === "singleton" && node.component.wiring.start === false)
  ) {
    return;
  }
  for (const error of unfilledBy(node, node.linker.pinned.get(node.component))) {
    problems.push({ node, error });
  }
}

/** The facts that travel along instances alone. Several `members` need each other's instances, which is a cycle. */
function propagateInstances(members: Plan[], problems: Problem[]): void {
  const plan = members[0];
  const { node, own } = plan;
  if (members.length > 1 || plan.instances.includes(node)) {
    const around = shortestPath(plan, ({ instances }) => instances.includes(node), instancesOf)!;
    const throughCradle = around.some((member) => member.own.readsCradle);
    problems.push({ node, throughCradle, error: () => say.cycle(chainOf([...around, plan])) });
  }
  const below = instancesOf(plan);
  plan.height =
    below.reduce((most, { height }) => Math.max(most, height), 0) + Number(node.key !== undefined);
  // Only the first to pass the limit is reported, and not all that depend on it.
  if (plan.height === LONGEST_CHAIN + 1 && node.key !== undefined) {
    const path = shortestPath(
      plan,
      ({ height }) => height < 2,
      (from) => instancesOf(from).filter(({ height }) => height >= from.height - 1),
    );
    // There is no path where the chain ends in a cycle.
    problems.push({ node, error: () => say.tooLong(chainOf(path ?? [plan])) });
  }
  propagateArguments(plan, below, problems);
  const isSingleton = node.lifetime === "singleton";
  plan.mayWait = !isSingleton && (own.mayWait || below.some(({ mayWait }) => mayWait));
  plan.readsCradle = !isSingleton && (own.readsCradle || below.some(({ readsCradle }) => readsCradle));
  plan.mayReenter = !isSingleton && (own.mayReenter || below.some(({ mayReenter }) => mayReenter));
  if (node.lifetime === "transient") {
    plan.willWait = own.willWait ? node : below.find(({ willWait }) => willWait)?.willWait;
  }
}

/**
 * The needs that are built in the plan's own scope. An injected constructor that reads a cradle is not among them:
 * where it has no scope of its own, it uses the one that is running when it is called.
 */
export function needsInScope(plan: Plan): Plan[] {
  return only(needsOf(plan), ({ readsCradle, node }) => !readsCradle || plan.instances.includes(node));
}

/** A captive is something scoped that a singleton would keep beyond its scope. */
function reportCaptive(singleton: Plan, problems: Problem[]): void {
  const next = (plan: Plan): Plan[] => needsInScope(plan).filter((one) => one.needsScope || !one.checked);
  const declared = shortestPath(
    singleton,
    ({ own }) => own.scopedKey,
    (plan) => next(plan).filter(({ own }) => !own.readsCradle),
  );
  // A singleton's cradle is read outside any scope, which does no harm to what can do without one.
  const path = declared ?? shortestPath(singleton, ({ own }) => own.requiredKey, next);
  // With no path, the way leads only through another singleton, which has been reported.
  if (!path) return;
  const { node, own } = path.at(-1)!;
  const chain = [
    ...chainOf(path),
    ...(node.lifetime === "scoped" ? [] : [own.requiredKey ?? own.scopedKey!]),
  ];
  const error = () => say.captive(chain, isTyped(singleton.node.component));
  problems.push({ node: singleton.node, throughCradle: !declared, error });
}

/** Of several things that are missing the first counts, but a name that may yet come must not hide one that cannot. */
function graver(
  found: Problem | undefined,
  { missingInView: next }: Plan | Plan["own"],
): Problem | undefined {
  return !found || (found.isAbsent && next && !next.isAbsent) ? next : found;
}

/** The facts about scopes, which the members of a cycle share. */
function propagateScope(group: Plan[], problems: Problem[]): void {
  const below = checkedBelow(group, needsInScope);
  const needsScope = group.some(({ own }) => own.scopedKey) || below.some((plan) => plan.needsScope);
  const missingInView = below.reduce(
    graver,
    group.reduce<Problem | undefined>((found, { own }) => graver(found, own), undefined),
  );
  if (needsScope) {
    for (const plan of group) if (plan.node.lifetime === "singleton") reportCaptive(plan, problems);
  }
  group.forEach((plan) => {
    plan.needsScope = plan.node.lifetime !== "singleton" && needsScope;
    plan.missingInView = missingInView;
    plan.checked = true;
  });
}

/**
 * Finishes the plans of a strongly connected group, whose needs outside the group are finished already. A group of
 * several is no fault in itself: classes may well hold each other's constructors.
 */
export function propagate(group: Plan[], problems: Problem[]): void {
  const below = checkedBelow(group, needsOf);
  const usesScope =
    group.some(({ own }) => own.usesScope || own.scopedKey) || below.some((plan) => plan.usesScope);
  if (group.length === 1) {
    propagateInstances(group, problems);
    propagateScope(group, problems);
  } else {
    const split = (next: (plan: Plan) => Plan[]): Plan[][] =>
      stronglyConnected(group, (plan) => next(plan).filter(({ checked }) => !checked));
    for (const members of split(instancesOf)) propagateInstances(members, problems);
    for (const members of split(needsInScope)) propagateScope(members, problems);
  }
  group.forEach((plan) => (plan.usesScope = plan.node.lifetime !== "singleton" && usesScope));
}
