/** Applies a change as a whole or not at all, and retires exactly the nodes that it would link differently. */
import type { Component } from "../registry/components/components.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { sameData } from "../registry/lookup/registry.js";
import { scopeValueTopic, type Topic } from "../registry/lookup/topics.js";
import { orFail } from "../registry/pending.js";
import { type Fields, isString } from "../registry/values.js";
import { isLazy, retire } from "./edges.js";
import { outerComponent, outerKey } from "./inclusion.js";
import { currentSteps } from "./link.js";
import type { Linker, Node, Step } from "./nodes.js";

const COMPARED = ["is", "value", "node", "code", "declared", "component"];

function sameSteps(a: readonly Step[] = [], b: readonly Step[] = []): boolean {
  return (
    a.length === b.length &&
    a.every((step, position) => {
      const [one, other] = [step, b[position]] as unknown as Fields[];
      const names = (one.names ?? []) as Key[];
      return (
        COMPARED.every((field) => Object.is(one[field], other[field])) &&
        // A lazy reference that was found by type may have come to mean another key.
        sameData(one.reference, other.reference) &&
        sameSteps(step.steps, b[position].steps) &&
        names.every((name, index) => name === (other.names as Key[] | undefined)?.[index])
      );
    })
  );
}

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
    registry.set(key, next);
    this.onRefusal(() => {
      registry.set(key, old);
      if (next) linker.nodes.delete(next);
    });
    this.#events.push(() => owner.events.emit(old ? (next ? "replaced" : "removed") : "registered", { key }));

    if (linker.readers.size) {
      for (const component of [old, next]) if (component) this.touch(linker, registry.topicsOf(component));
      if (isString(key)) this.touch(linker, [scopeValueTopic(key)]);
    }
    if (old) {
      const node = linker.nodeOf(old);
      // An included component is only hidden: it lives on in its own container.
      if (!old.included) this.#stale.add(node);
      else {
        for (const { dependents } of [node, node.constructorAlias ?? node]) {
          for (const dependent of dependents) this.#suspects.add(dependent);
        }
      }
    }
    this.#setInOuters(linker, key, old, next);
  }

  #setInOuters(linker: Linker, key: Key, old: Component | undefined, next: Component | undefined): void {
    for (const inclusion of linker.includedBy) {
      const { outer } = inclusion;
      const keyThere = outerKey(inclusion, key);
      const there = outer.registry.get(keyThere);
      // A new component may have arrived there already, through another container that includes this one.
      if (there && !old && outer.nodeOf(there) !== linker.nodeOf(next!)) {
        throw say.keyClaimed(keyThere, there, { file: next?.file, included: inclusion });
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
    // A holder that stays may have kept what its getter gave before. A later `override` of anything in that has to
    // drop the holder, so the old edges stay.
    for (const node of stale) retire(node, !heldLazily);
    linker.owner.forgetPlans();
    const watchers = [...stale].flatMap(({ role }) => (role.is === "watcher" ? role.onRetired : []));
    callAll([...watchers, ...this.#events]);
  }
}
