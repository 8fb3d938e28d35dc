/** `di.singleton(key, ...args)`, which pins a component to one instance that is built with the caller's arguments. */
import { type Engine, singletonOf } from "../build/engine.js";
import { dependsOnConsumer } from "../link/consumers.js";
import { link } from "../link/link.js";
import type { Node } from "../link/nodes.js";
import { shortestPath } from "../link/walk.js";
import { loadComponent } from "../registry/components/components.js";
import { located } from "../registry/errors/errors.js";
import { sharedConsumer } from "../registry/errors/keys.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { orFail } from "../registry/pending.js";
import { request } from "../request/run.js";
import { ensureChangeable } from "./changes/changing.js";

/** An alias would pass the arguments on to a singleton, which ignores them. So that singleton is pinned instead. */
function nodeToPin({ registry, linker }: Engine, key: unknown): Node {
  const found = linker.nodeOf(requireComponent(registry, key));
  loadComponent(found.component);
  const end = shortestPath(
    found,
    (next) => link(next) && (next.kind !== "alias" || next.lifetime !== "transient"),
    ({ steps: [step] }) => (step.is === "instance" ? [step.node] : []),
  )?.at(-1);
  return end?.lifetime === "singleton" ? end : found;
}

/** Builds the one instance now, with `args`, and makes the component a singleton if it was not. */
export function pinSingleton(engine: Engine, key: unknown, args: unknown[]): unknown {
  engine.ensureOpen();
  const node = orFail(() => nodeToPin(engine, key));
  const { lifetime, component, linker } = node;
  if (singletonOf(node) || node.kind === "value") throw say.singletonExists(component.key);
  if (lifetime === "scoped") throw say.scopedSingleton(component.key);
  if (lifetime === "transient" && linker !== engine.linker) {
    throw say.pinsIncluded(engine.registry.peek(key as Key)?.key ?? component.key);
  }
  if (orFail(() => dependsOnConsumer(node))) {
    throw located(sharedConsumer(), [component.key], component.file);
  }
  if (lifetime === "transient") ensureChangeable(engine);
  const unpin = linker.pin(node, args);
  try {
    return request(node);
  } catch (error) {
    // If the error is ASYNC, the build carries on, and so the pin stays.
    if (!singletonOf(node)) unpin();
    throw error;
  }
}
