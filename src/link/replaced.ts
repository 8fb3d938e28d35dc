/** Which nodes go out of use when a key gets another component. Overrides lie in layers, and one may wrap the next. */
import type { Component } from "../registry/components/components.js";
import { allSteps, retire } from "./edges.js";
import { currentSteps } from "./link.js";
import { type Linker, Node } from "./nodes.js";

/** The component, the one that it replaced, the one which that replaced, and so on. */
function layersOf(top: Component): Component[] {
  const layers = [top];
  for (const { definition } of layers) if (definition?.replaces) layers.push(definition.replaces);
  return layers;
}

/** Whether it is an override that asks for what it replaces. Only linking it can tell, since that may go by type. */
function wrapsReplaced(linker: Linker, component: Component): boolean {
  const trial = new Node(linker, component, { is: "component", wrapped: true });
  const steps = allSteps(currentSteps(trial));
  retire(trial);
  return steps.some((step) => "node" in step && step.node.context === component.definition!.replaces);
}

/** The nodes of `old` and of all that it replaced. A built singleton is spared if `next` wraps it or restores it. */
export function nodesReplaced(linker: Linker, old: Component, next: Component | undefined): Node[] {
  return layersOf(old).flatMap((component) => {
    const isWanted = (): boolean =>
      component === next || (!!next && layersOf(next).includes(component) && wrapsReplaced(linker, next));
    return [linker.nodes.get(component), linker.wrappedNodes.get(component)].filter(
      (node): node is Node => !!node && !node.retired && !(linker.owner.singletonOf(node) && isWanted()),
    );
  });
}
