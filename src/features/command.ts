/** What the `wirefold` command needs of a container beyond its public calls. */
import type { Engine } from "../build/engine.js";
import { stuckIn } from "../build/operation.js";
import { own } from "../build/ownership.js";
import { allSteps, isProperty } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node } from "../link/nodes.js";
import type { Component } from "../registry/components/components.js";
import { listStuck } from "../registry/errors/lifecycle.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { lifecycleOf } from "./lifecycle/state.js";

/** A transient belongs to whoever received it. This gives one to the container, to dispose before what it needs. */
export function adoptIfTransient({ registry, linker }: Engine, key: string, instance: unknown): void {
  // Building it may have changed the container, so that its node is a new one.
  const node = linker.nodeOf(requireComponent(registry, key));
  link(node);
  if (node.lifetime === "transient") own(undefined, node, instance);
}

export function isDisposing(engine: Engine): boolean {
  return !!lifecycleOf(engine).disposal;
}

/** What a start or a disposal is waiting for just now, a line for each, or nothing. */
export function waitingFor(engine: Engine): string {
  const { disposal, starting } = lifecycleOf(engine);
  const run = disposal ?? starting;
  return run ? listStuck(stuckIn(run.operation)) : "";
}

/** By file, a function for each module that a reference has asked for. It throws `Pending` until that is loaded. */
export function referencedModules({ linker }: Engine): ReadonlyMap<string, () => unknown> {
  return linker.modules;
}

export function isPinned({ linker }: Engine, component: Component): boolean {
  return linker.pinned.has(component);
}

function holdsCradle(node: Node): boolean {
  return allSteps(node.steps).some(
    (step) =>
      step.is === "cradle" || (step.is === "instance" && isProperty(step.node) && holdsCradle(step.node)),
  );
}

/** Whether a linked component gets a cradle, or a folder of one, without naming what it reads there. */
export function readsCradleFreely({ linker }: Engine, component: Component): boolean {
  const node = linker.nodeOf(component);
  // The node of a decorated key only leads to its decorator. The component's own steps are in the wrapped one.
  const wrapped = node.linker.wrappedNodes.get(node.component);
  return holdsCradle(node) || (!!wrapped && holdsCradle(wrapped));
}
