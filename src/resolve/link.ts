/** Gives a node its steps, and its place in the graph. */
import { dependenciesOf } from "../registry/components/components.js";
import { explainMiss } from "../registry/lookup/lookup.js";
import { addTo } from "../registry/values.js";
import { allSteps, connect, type Node, type Step } from "./nodes.js";
import { caught, missing, problem, toStep, unloaded } from "./steps.js";

function ownSteps(node: Node): Step[] {
  if (node.reference) return [toStep(node, node.reference)];
  const { component } = node;
  const list = caught(() => {
    const references = [
      ...dependenciesOf(component, node.engine.registry.settings.host),
      ...component.requires,
    ];
    return toStep(node, { is: "list", references });
  });
  const steps = list.is === "list" ? [...list.steps] : [list];
  if (component.deferred) steps.push(unloaded(component));
  if (component.helper) steps.push(missing(false, () => explainMiss(node.engine.registry, component.key)));
  if (component.conflict) steps.push(problem(component.conflict, []));
  return steps;
}

/** The steps that `node` would have now. It signs up to hear of changes to what it looked at. */
export function currentSteps(node: Node): Step[] {
  const { registry, readers } = node.engine;
  const outer = registry.recordedTopics;
  const asked = (registry.recordedTopics = []);
  const steps = ownSteps(node);
  registry.recordedTopics = outer;
  for (const topic of node.passing ? [] : asked) {
    if (!readers.get(topic)?.has(node)) node.topics.push(topic);
    addTo(readers, topic, node);
  }
  return steps;
}

export function link(node: Node): readonly Step[] {
  if (node.linked) return node.steps;
  node.steps = currentSteps(node);
  node.linked = true;
  for (const step of allSteps(node.steps)) {
    if ("node" in step) connect(node, step.node);
    // A module that failed to load is tried again.
    else if (step.is === "unloaded" || (step.is === "problem" && step.code === "LOAD_FAILED")) {
      node.linked = false;
    }
  }
  if (!node.reference) {
    const { component } = node;
    node.kind = component.kind;
    node.lifetime = component.kind === "value" ? "transient" : component.lifetime;
    if (node.engine.pinned.has(component)) node.lifetime = "singleton";
    node.arity = node.steps.length - component.requires.length;
  }
  return node.steps;
}
