/** Turns what `checkGraph` found into the error, or the wait, that a caller gets. */
import { keysOf, pathBetween } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { located, type WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import { together } from "../registry/pending.js";
import { listOf } from "../registry/values.js";
import { checkGraph, type Findings } from "./check.js";
import type { Plan, Problem, View } from "./plans.js";

/** The keys from `root` to `node`, or just the nearest key where there is no root. */
function chainTo(node: Node, root?: Node): Key[] {
  const path = root && pathBetween(root, node);
  return path ? keysOf(path) : listOf(node.context.key);
}

export function errorOf({ node, error }: Problem, root?: Node): WiringError {
  return located(error(), chainTo(node, root), node.context.file);
}

/**
 * Throws `Pending` if modules are on their way, and otherwise the first problem. A caller who cannot wait goes
 * ahead without the modules behind lazy references.
 */
export function throwIfUnsound({ problems, waits, blocking }: Findings, canWait: boolean, root?: Node): void {
  if (canWait ? waits.length : blocking) {
    throw together(waits.map(([node, wait]) => wait.at(chainTo(node, root))));
  }
  if (problems.length) throw errorOf(problems[0], root);
}

/** The node's plan, checked whole. Throws `Pending` while a module that it needs is on its way. */
export function checkedPlan<R>(node: Node, view: View<R>, canWait = false): Plan<R> {
  const plan = view.planOf(node);
  if (!plan.checked) throwIfUnsound(checkGraph([node], view, "request"), canWait, node);
  // Checking may load a file that changes the container, or turns out to be a decorator.
  if (plan.invalidated) return checkedPlan(node, view, canWait);
  const { missingInView: missing } = plan;
  if (missing && (!missing.isAbsent || missing.node === node)) throw errorOf(missing, node);
  return plan;
}
