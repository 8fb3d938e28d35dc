import { callable, ensure } from "../registry/input/fields.js";
import { parseReference } from "../registry/input/references.js";
import { listOf } from "../registry/values.js";
import type { Engine } from "./engine.js";
import { Node } from "./nodes.js";
import { linkDeeply } from "./report.js";
import { retire } from "./staleness.js";

/** Each key is watched by a node that depends on it, and so is retired along with it. */
export function watch(engine: Engine, keys: unknown, listener: (key: unknown) => void): () => void {
  engine.ensureOpen();
  ensure("A listener", listener, callable);
  const watchers = new Set<Node>();
  const watched = listOf(keys).map((key) => ({
    key,
    reference: engine.registry.peek(key as string)
      ? ({ is: "instance", key: key as string } as const)
      : parseReference(key, { folder: "", bare: "instance" }, "A key to watch"),
  }));
  const follow = (entry: (typeof watched)[number]): void => {
    const node = new Node(engine, {}, entry.reference);
    node.onRetired = () => {
      if (!watchers.delete(node)) return;
      follow(entry);
      listener(entry.key);
    };
    watchers.add(node);
    linkDeeply([node]);
    if (!node.linked) engine.earlyWatchers.add(node);
  };
  watched.forEach(follow);
  return () => {
    for (const node of watchers) retire(node);
    watchers.clear();
  };
}

/** For instances that are dropped though no link has changed. What listeners throw goes into `errors`. */
export function tellWatchers(dropped: readonly Node[], errors: unknown[]): void {
  const reached = new Set(dropped);
  for (const { dependents } of reached) for (const dependent of dependents) reached.add(dependent);
  for (const watcher of [...reached].filter(({ onRetired }) => onRetired)) {
    retire(watcher);
    try {
      watcher.onRetired!();
    } catch (error) {
      errors.push(error);
    }
  }
}
