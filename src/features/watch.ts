/** `watch`: each key is watched by a node that depends on it, and so is retired along with it. */
import type { Engine } from "../build/engine.js";
import { retire } from "../link/edges.js";
import { withOuters } from "../link/inclusion.js";
import { linkDeeply } from "../link/link.js";
import { type Linker, Node } from "../link/nodes.js";
import { callable, ensure } from "../registry/input/fields.js";
import { parseReference, type Reference } from "../registry/input/references.js";
import { listOf } from "../registry/values.js";

/** Watchers that reach a module which was not loaded yet, and whose dependencies are therefore still unknown. */
const incomplete = new WeakMap<Linker, Set<Node>>();

function linkWatcher(node: Node): void {
  const { linker } = node;
  if (node.retired || linkDeeply([node]).every(({ linked }) => linked)) incomplete.get(linker)?.delete(node);
  else incomplete.set(linker, (incomplete.get(linker) ?? new Set<Node>()).add(node));
}

/** Called before a change, so that it reaches the watchers of modules that have been loaded since they began. */
export function catchUpWatchers(linker: Linker): void {
  for (const each of withOuters(linker)) incomplete.get(each)?.forEach(linkWatcher);
}

export function watch(engine: Engine, keys: unknown, listener: (key: unknown) => void): () => void {
  engine.ensureOpen();
  ensure("A listener", listener, callable);
  const watchers = new Set<Node>();
  const follow = (key: unknown, reference: Reference): void => {
    const onRetired = (): void => {
      if (!watchers.delete(node)) return;
      follow(key, reference);
      listener(key);
    };
    const node = new Node(engine.linker, {}, { is: "watcher", reference, onRetired });
    watchers.add(node);
    linkWatcher(node);
  };
  const given = listOf(keys);
  // All are parsed first, so that a bad one leaves none watched.
  const references = given.map((key): Reference =>
    engine.registry.peek(key as string)
      ? { is: "instance", key: key as string }
      : parseReference(key, { folder: "", bare: "instance" }, "A key to watch"),
  );
  given.forEach((key, position) => follow(key, references[position]));
  return () => {
    for (const node of watchers) {
      retire(node);
      incomplete.get(engine.linker)?.delete(node);
    }
    watchers.clear();
  };
}

/** For instances that are dropped though no link has changed. What listeners throw goes into `errors`. */
export function tellWatchers(dropped: readonly Node[], errors: unknown[]): void {
  const reached = new Set(dropped);
  for (const { dependents } of reached) for (const dependent of dependents) reached.add(dependent);
  for (const node of reached) {
    if (node.role.is !== "watcher") continue;
    retire(node);
    try {
      node.role.onRetired();
    } catch (error) {
      errors.push(error);
    }
  }
}
