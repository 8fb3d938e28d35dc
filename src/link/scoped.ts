/** An optional reference to something scoped, such as `"@Transaction?"`, which gives nothing where there is no scope. */
import type { Key } from "../registry/keys.js";
import type { Node, Step } from "./nodes.js";

/**
 * The key of the scoped component, or the name of the declared scope value, that an optional step stands for, through
 * any aliases. `stepsOf` links a node that may not be linked yet.
 */
export function optionalScoped(
  step: Step,
  stepsOf: (node: Node) => readonly Step[] = ({ steps }) => steps,
): Key | undefined {
  if (!("node" in step) || !step.optional) return undefined;
  // A set, since aliases may form a cycle. The loop also visits what it adds.
  const chain = new Set([step.node]);
  for (const node of chain) {
    const first = stepsOf(node).at(0);
    if (node.lifetime === "scoped") return node.key;
    if (node.kind !== "alias" || node.lifetime === "singleton" || !first) break;
    if (first.is === "supplied" && first.declared) return first.name;
    const next = first.is === "supplied" ? first.steps[0] : first;
    if ("node" in next) chain.add(next.node);
  }
  return undefined;
}
