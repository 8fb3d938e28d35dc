/** Applies a change as a whole or not at all, and retires exactly the nodes that it would link differently. */
import { type Component, nextRank } from "../registry/components/components.js";
import { join, type Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import { orFail } from "../registry/pending.js";
import { scopeValueTopic, type Topic, topicsOf } from "../registry/lookup/topics.js";
import { type Fields, isString } from "../registry/values.js";
import type { Engine, Inclusion } from "./engine.js";
import { currentSteps } from "./link.js";
import { type Node, nodeOf, type Step } from "./nodes.js";

function sameSteps(a: readonly Step[] = [], b: readonly Step[] = []): boolean {
  return (
    a.length === b.length &&
    a.every((step, position) => {
      const [one, other] = [step, b[position]] as unknown as Fields[];
      const names = (one.names ?? []) as Key[];
      return (
        ["is", "value", "node", "code", "declared"].every((field) => Object.is(one[field], other[field])) &&
        sameSteps(step.steps, b[position].steps) &&
        names.every((name, index) => name === (other.names as Key[] | undefined)?.[index])
      );
    })
  );
}

function visibleKey({ as }: Inclusion, key: Key): Key {
  return isString(key) ? join(as, key) : key;
}

/** How a guest's component shows in its host. */
export function visible(inclusion: Inclusion, component: Component, rank = nextRank()): Component {
  const key = visibleKey(inclusion, component.key);
  const path = component.path && join(inclusion.as, component.path);
  return { ...component, key, path, rank, included: { component, from: inclusion.guest } };
}

export function retire(node: Node, detach = true): void {
  const { engine } = node;
  node.retired = true;
  if (engine.nodes.get(node.component) === node) engine.nodes.delete(node.component);
  if (!detach) return;
  for (const topic of node.topics) {
    const readers = engine.readers.get(topic);
    if (readers?.delete(node) && !readers.size) engine.readers.delete(topic);
  }
  for (const needed of node.needs) {
    needed.dependents.delete(node);
    if (needed.lazy) retire(needed);
  }
}

/** One change in the making. */
export class Change {
  readonly #undo: (() => void)[] = [];
  readonly #suspects = new Set<Node>();
  readonly #stale = new Set<Node>();
  readonly #events: (() => void)[] = [];

  onRefusal(undo: () => void): void {
    this.#undo.push(undo);
  }

  touch({ readers }: Engine, topics: readonly Topic[]): void {
    for (const topic of topics) for (const node of readers.get(topic) ?? []) this.#suspects.add(node);
  }

  /** Puts `next` under the key, or nothing, here and in every container that includes this one. */
  set(engine: Engine, key: Key, next: Component | undefined): void {
    const { registry } = engine;
    const old = registry.peek(key);
    if (next && registry.scopeValues.has(key as string)) throw say.scopeValueTaken(key);
    registry.set(key, next);
    this.onRefusal(() => {
      registry.set(key, old);
      if (next) engine.nodes.delete(next);
    });
    this.#events.push(() =>
      engine.events.emit(old ? (next ? "replaced" : "removed") : "registered", { key }),
    );

    if (engine.readers.size) {
      for (const component of [old, next]) if (component) this.touch(engine, topicsOf(component));
      if (isString(key)) this.touch(engine, [scopeValueTopic(key)]);
    }
    if (old) {
      const node = nodeOf(engine, old);
      // An included component is only hidden: it lives on in its own container.
      if (!old.included) this.#stale.add(node);
      else {
        for (const { dependents } of [node, node.twin ?? node]) {
          for (const dependent of dependents) this.#suspects.add(dependent);
        }
      }
    }

    for (const inclusion of engine.hosts) {
      const outerKey = visibleKey(inclusion, key);
      const outer = inclusion.host.registry.get(outerKey);
      // It may have arrived already, through another container that includes this one.
      if (outer && !old && nodeOf(inclusion.host, outer) !== nodeOf(engine, next!)) {
        throw say.keyTaken(outerKey, outer.file, next?.file);
      }
      if (outer ? old && outer.included?.component === old : !old) {
        this.set(inclusion.host, outerKey, next && visible(inclusion, next, outer?.rank));
      }
    }
  }

  /**
   * Runs `edit`. With `drops`, every singleton that depended on what changed is dropped. Without, the change is
   * refused if one has been built, and the holder of a lazy reference simply gets the new answer at its next call.
   */
  static make(engine: Engine, drops: boolean, edit: (change: Change) => void): void {
    const change = new Change();
    const stale = change.#stale;
    let heldLazily = false;
    try {
      orFail(() => edit(change));
      for (const node of change.#suspects) {
        if (!node.retired && !sameSteps(node.steps, currentSteps(node))) stale.add(node);
        else if (node.retired && drops) stale.add(node);
      }
      for (const node of stale) {
        if (!drops && node.build && !node.retired) throw say.alreadyBuilt(node.key!);
        if (!drops && node.lazy) heldLazily = true;
        else for (const dependent of node.dependents) stale.add(dependent);
      }
    } catch (error) {
      for (const undo of change.#undo.reverse()) undo();
      throw error;
    }
    // A holder may have kept what its lazy reference gave before, so the old links must still lead to it.
    for (const node of stale) retire(node, !heldLazily);
    engine.forgetPlans();
    const notices = [...stale].flatMap((node) => node.onRetired ?? []);
    callAll([...notices, ...change.#events]);
  }
}

/** One listener's error does not keep the news from the others. */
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
