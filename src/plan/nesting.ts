/** Which scoped instances a nested scope builds for itself, and which it shares with its parent. */
import { lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import { stronglyConnected } from "../link/walk.js";
import type { Plan } from "./plans.js";

/** What a node's steps lead to, where `true` stands for a value that the nested scope supplies. */
function leadsTo(plan: Plan, steps: readonly Step[]): (Node | true)[] {
  const { names, ownNames } = plan.view;
  return steps.flatMap((step): Node | true | (Node | true)[] => {
    if ("node" in step) return step.node;
    if (step.is === "lazy") return lazyTarget(plan.node, step.reference);
    // Nothing shows what a free cradle, or a module that is not imported yet, will ask for.
    if (step.is === "cradle" || step.is === "unloaded") return ownNames!.length ? true : [];
    if (step.is === "supplied" && names!.includes(step.name)) return ownNames!.includes(step.name) || [];
    return leadsTo(plan, step.steps ?? []);
  });
}

/** Whether it depends, at any depth but behind singletons, on a value that the nested scopes of its view supply. */
export function dependsOnOwnValues(root: Plan): boolean {
  if (root.onOwnValues !== undefined) return root.onOwnValues;
  const needs = new Map<Plan, (Plan | true)[]>();
  const undecided = (plan: Plan): Plan[] => {
    const steps = link(plan.node);
    const found = plan.node.lifetime === "singleton" ? [] : leadsTo(plan, steps);
    needs.set(
      plan,
      found.map((one) => one === true || plan.view.planOf(one)),
    );
    return needs.get(plan)!.filter((one): one is Plan => one !== true && one.onOwnValues === undefined);
  };
  for (const group of stronglyConnected([root], undecided)) {
    const depends = group.some((plan) => needs.get(plan)!.some((one) => one === true || one.onOwnValues));
    for (const plan of group) plan.onOwnValues = depends;
  }
  return root.onOwnValues!;
}
