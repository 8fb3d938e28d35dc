/** Applies a change as a whole or not at all, and retires exactly the nodes that it would link differently. */
import type { Component } from "../registry/components/components.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { type Decorations, decorationsOf } from "../registry/lookup/decorators.js";
import type { Topic } from "../registry/lookup/topics.js";
import { orFail } from "../registry/pending.js";
import { sameSteps } from "./compare.js";
import { isLazy, retire, withStandIns } from "./edges.js";
import { outerComponent, outerKey } from "./inclusion.js";
import { currentSteps } from "./link.js";
import type { Linker, Node } from "./nodes.js";
import { nodesReplaced } from "./replaced.js";
import { lifetimeOf } from "./wrapping.js";

/** A listener that throws does not keep the others from being called. The first error is thrown at the end. */
function callAll(listeners: (() => void)[]): void {
  const errors: unknown[] = [];
  for (const listener of listeners) {
    try {
      listener();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length) throw errors[0];
}

export type Edit = (change: Change) => void;

/** A transaction on the graph. An `Edit` makes all of its writes through it, or says how to undo them. */
export class Change {
  readonly #undo: (() => void)[] = [];
  /** Nodes that asked about something that has changed. They are linked again, to see whether it matters to them. */
  readonly #suspects = new Set<Node>();
  /** Nodes that are known to be out of date. */
  readonly #stale = new Set<Node>();
  readonly #events: (() => void)[] = [];
  /** Who wrapped whom before the change, in each container that it reaches. */
  readonly #decorations = new Map<Linker, Decorations>();

  /** A change such as `override`: every singleton that depended on what changed is dropped. */
  static dropping(linker: Linker, edit: Edit): void {
    new Change().#apply(linker, true, edit);
  }

  /**
   * A change such as `register`, which is refused if it would drop a singleton. The holder of a lazy reference
   * stays, and gets the new answer at its next call.
   */
  static refusing(linker: Linker, edit: Edit): void {
    new Change().#apply(linker, false, edit);
  }

  onRefusal(undo: () => void): void {
    this.#undo.push(undo);
  }

  /** Says that these topics may have another answer now. */
  touch({ readers }: Linker, topics: readonly Topic[]): void {
    for (const topic of topics) for (const node of readers.get(topic) ?? []) this.#suspects.add(node);
  }

  /** Puts `next` under the key, or nothing, here and in every container that includes this one. */
  set(linker: Linker, key: Key, next: Component | undefined): void {
    const { registry, owner } = linker;
    const old = registry.peek(key);
    if (next && registry.scopeValues.has(key as string)) throw say.scopeValueTaken(key);
    if (!this.#decorations.has(linker)) this.#decorations.set(linker, decorationsOf(registry));
    const node = old && linker.nodeOf(old);
    registry.set(key, next);
    this.onRefusal(() => {
      registry.set(key, old);
      if (next) linker.nodes.delete(next);
    });
    this.#events.push(() => owner.events.emit(old ? (next ? "replaced" : "removed") : "registered", { key }));

    if (linker.readers.size) {
      for (const component of [old, next]) if (component) this.touch(linker, registry.topicsOf(component));
    }
    if (node) {
      // The node may outlive the change, in its own container or as a singleton that an override wraps. Its
      // dependents would then not be retired with it, so they are linked again.
      this.#suspectDependents(node);
      for (const replaced of nodesReplaced(linker, old, next)) this.#stale.add(replaced);
    }
    this.#setInOuters(linker, key, old, next);
  }

  #suspectDependents(node: Node): void {
    for (const { dependents } of withStandIns(node)) {
      for (const dependent of dependents) this.#suspects.add(dependent);
    }
  }

  /** Refuses a change that breaks a decorator, and suspects whatever is wrapped or wraps, before or after it. */
  #redecorate(linker: Linker, before: Decorations): void {
    const { registry, nodes } = linker;
    const after = decorationsOf(registry);
    for (const [key, error] of after.problems) {
      if (before.problems.has(key)) continue;
      const target = before.targets.get(key);
      throw target && !registry.peek(target.key)
        ? say.stillNeeded(target.key, key, registry.peek(key)!.file)
        : error;
    }
    const meant = [...before.meant.keys()].flatMap((key) => registry.peek(key) ?? []);
    for (const component of [
      ...before.wrappers.keys(),
      ...after.wrappers.keys(),
      ...registry.decorators,
      ...meant,
    ]) {
      const node = nodes.get(component);
      if (node) (node.linked && node.lifetime !== lifetimeOf(node) ? this.#stale : this.#suspects).add(node);
      if (component.included) this.#suspectDependents(linker.wrappedNodeOf(component));
    }
  }

  #setInOuters(linker: Linker, key: Key, old: Component | undefined, next: Component | undefined): void {
    for (const inclusion of linker.includedBy) {
      const { outer } = inclusion;
      const keyThere = outerKey(inclusion, key);
      const there = outer.registry.get(keyThere);
      // A new component may have arrived there already, through another container that includes this one.
      if (there && !old && outer.nodeOf(there) !== linker.nodeOf(next!)) {
        throw say.keyClaimed(keyThere, there, { file: next!.file, included: inclusion });
      }
      // What the outer container has overridden or removed stays so.
      if (there ? old && there.included?.component === old : !old) {
        this.set(outer, keyThere, next && outerComponent(inclusion, next, there?.rank));
      }
    }
  }

  #apply(linker: Linker, drops: boolean, edit: Edit): void {
    const stale = this.#stale;
    let heldLazily = false;
    try {
      orFail(() => edit(this));
      for (const [changed, before] of this.#decorations) this.#redecorate(changed, before);
      for (const node of this.#suspects) {
        if (node.retired ? drops : !sameSteps(node.steps, currentSteps(node))) stale.add(node);
      }
      // The loop also visits what it adds.
      for (const node of stale) {
        if (!drops && !node.retired && node.linker.owner.singletonOf(node)) throw say.alreadyBuilt(node.key!);
        if (!drops && isLazy(node)) heldLazily = true;
        else for (const dependent of node.dependents) stale.add(dependent);
      }
    } catch (error) {
      for (const undo of this.#undo.reverse()) undo();
      throw error;
    }
    // The holder of a lazy reference survives `register`, and may have kept an instance that its getter gave before.
    // The old edges stay, so that a later `override` of that instance or its dependencies still drops the holder.
    for (const node of stale) retire(node, !heldLazily);
    linker.owner.forgetPlans();
    const watchers = [...stale].flatMap(({ role }) => (role.is === "watcher" ? role.onRetired : []));
    callAll([...watchers, ...this.#events]);
  }
}
