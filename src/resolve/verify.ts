/** Turns what a survey found into the error, or the wait, that a caller gets. */
import { located, type WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import { together } from "../registry/pending.js";
import { listOf } from "../registry/values.js";
import { keysOf, type Node, pathBetween } from "./nodes.js";
import { type Plan, planOf, type Problem, type View } from "./plans.js";
import { type Survey, survey } from "./survey.js";

/** The keys from `root` to `node`, or just the nearest key where there is no root. */
function chainTo(node: Node, root?: Node): Key[] {
  const path = root && pathBetween(root, node);
  return path ? keysOf(path) : listOf(node.context.key);
}

export function errorOf({ node, error }: Problem, root?: Node): WiringError {
  return located(error(), chainTo(node, root), node.context.file);
}

/** Throws `Pending` if modules are on their way, and otherwise the first problem. */
export function ensureSound({ problems, waits, urgent }: Survey, canWait: boolean, root?: Node): void {
  if (canWait ? waits.length : urgent) {
    throw together(waits.map(([node, wait]) => wait.at(chainTo(node, root))));
  }
  if (problems.length) throw errorOf(problems[0], root);
}

/** The node's plan, checked whole. Throws `Pending` while a module that it needs is on its way. */
export function checkedPlan(node: Node, view: View, canWait = false): Plan {
  const plan = planOf(node, view);
  if (!plan.checked) ensureSound(survey([node], view, "request"), canWait, node);
  if (plan.lack) throw errorOf(plan.lack, node);
  return plan;
}
