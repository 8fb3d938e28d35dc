/** What the `wirefold` command needs of a container beyond its public calls. */
import { own } from "../build/disposal.js";
import type { Engine } from "../build/engine.js";
import type { Component } from "../registry/components/components.js";
import { lifecycleOf } from "./lifecycle/state.js";

/** A transient belongs to whoever received it. This gives one to the container, to dispose before what it needs. */
export function adoptIfTransient({ linker }: Engine, component: Component, instance: unknown): void {
  const node = linker.nodeOf(component);
  if (node.lifetime === "transient") own(undefined, node, instance);
}

export function isDisposing(engine: Engine): boolean {
  return !!lifecycleOf(engine).disposal;
}

/** By file, a function for each module that a reference has asked for. It throws `Pending` until that is loaded. */
export function referencedModules({ linker }: Engine): ReadonlyMap<string, () => unknown> {
  return linker.modules;
}

export function isPinned({ linker }: Engine, component: Component): boolean {
  return linker.pinned.has(component);
}
