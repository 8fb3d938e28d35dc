/** Builds the singletons that a request reaches before the request itself, so that what is left needs no waiting. */
import type { Node } from "../link/nodes.js";
import { stronglyConnected } from "../link/walk.js";
import { needsOf, type Plan } from "../plan/plans.js";
import { needsInScope } from "../plan/propagate.js";
import { ignore, only } from "../registry/values.js";
import { builtOrThrow, isBuild, whenBuilt } from "./build.js";
import { singletonOf } from "./engine.js";
import { instanceOf } from "./interpreter.js";

const isUnbuilt = ({ singletonsBuilt }: Plan): boolean => !singletonsBuilt;

/**
 * Builds every singleton that the plans reach, dependencies first. A caller who can wait gives `waitsByNode`: all
 * builds are then begun at once, and the map is filled with those that each node has to wait for.
 */
export function buildSingletons(roots: Plan[], waitsByNode?: Map<Node, unknown[]>): void {
  const unbuilt = (plans: Plan[]): Plan[] => only(plans, isUnbuilt);
  const isRunning = ({ node }: Plan): boolean => !!singletonOf(node)?.running;
  // An injected constructor reads its cradle only when it is called. Building that ahead serves just to await it.
  const needs = waitsByNode ? needsOf : needsInScope;
  const next = (plan: Plan): Plan[] => (isRunning(plan) ? [] : unbuilt(needs(plan)));
  // The request may come from a singleton's own constructor, through a getter. What leads back to that singleton
  // cannot be built yet, and is left until it is really needed.
  const putOff = new Set<Plan>();

  stronglyConnected(unbuilt(roots), next).forEach((group) => {
    // Nearly every group has one member, and a start has one group for each component.
    const below = group.length > 1 ? group.flatMap(next) : next(group[0]);
    if (isRunning(group[0]) || (putOff.size && below.some((plan) => putOff.has(plan)))) {
      for (const plan of group) putOff.add(plan);
      return;
    }
    // The members of a cycle share one list, which grows as each begins. So each waits only for those before it.
    const waits = below.length ? below.flatMap(({ node }) => waitsByNode?.get(node) ?? []) : [];
    group.forEach(({ node }) => waitsByNode?.set(node, waits));
    if (group.length > 1) group.reverse().sort((a, b) => a.height - b.height);
    group.forEach((plan) => {
      const { node, missingInView } = plan;
      // A cradle may lack a name. That is an error only if its holder is needed, and whoever needs it then builds it.
      const isDue = node.lifetime === "singleton" && (!missingInView || roots.includes(plan));
      const result = isDue && instanceOf(node, undefined, waitsByNode);
      if (isBuild(result)) waits.push(waitsByNode ? result : builtOrThrow(result));
    });
    // The waits are joined into one, or the lists would grow with every layer of the graph.
    if (waits.length) waits.push(whenBuilt(group[0].node, waits.splice(0), ignore));
    else group.forEach((plan) => (plan.singletonsBuilt = true));
  });
}
