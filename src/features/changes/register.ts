/** The calls that add components: `register` and `include`. */
import type { Engine } from "../../build/engine.js";
import type { Change } from "../../link/change.js";
import { attach, outerComponent } from "../../link/inclusion.js";
import type { Component } from "../../registry/components/components.js";
import { classOf, nameOfClass } from "../../registry/components/classes.js";
import { fromDefinition, isAdjustment } from "../../registry/components/definitions.js";
import { namelessClass } from "../../registry/errors/keys.js";
import * as say from "../../registry/errors/messages.js";
import { ensureKey } from "../../registry/input/fields.js";
import { winnerOf } from "../../registry/lookup/conflicts.js";
import { isClassKey, staticWiring } from "../../registry/input/wiring.js";
import { findComponent, requireComponent } from "../../registry/lookup/lookup.js";
import { waitOf } from "../../registry/pending.js";
import type { Callable } from "../../registry/values.js";
import { change } from "./changing.js";
import { endOverrides, keepAfterRestore, replacement } from "./overrides.js";

/** Adds a component, or does as `onConflict` says if its key is taken. */
function add(engine: Engine, edit: Change, component: Component): void {
  const { registry, linker } = engine;
  const { key } = component;
  // A lazy library that has to import cannot say now whether it has the key. `check` will report the conflict.
  waitOf(() => registry.get(key));
  const old = registry.peek(key);
  // One container may be included along two routes. Forks share their components, so only the node shows that.
  if (old?.included && component.included && linker.nodeOf(old) === linker.nodeOf(component)) return;
  if (old && winnerOf(old, component, registry.settings) === old) return;
  edit.set(linker, key, component);
  endOverrides(engine, edit, key);
}

/** Adds a definition that a class is the name of. With wiring alone, the class itself is the definition. */
function addUnderClass(engine: Engine, edit: Change, standsFor: Callable, given: unknown): void {
  const { registry, linker } = engine;
  const key = staticWiring(standsFor).name ?? nameOfClass(standsFor);
  if (!key) throw namelessClass();
  ensureKey(key);
  const definition = isAdjustment(given) ? { class: standsFor, ...(given as object) } : given;
  const component = fromDefinition(key, definition, registry.settings, undefined, { standsFor });
  waitOf(() => registry.get(key));
  const old = registry.peek(key);
  // An abstract class at the root of a library has been scanned under the very key that it is to name.
  const isOnlyScanned =
    old?.path !== undefined && !old.definition && !old.included && classOf(old) === standsFor;
  if (isOnlyScanned && classOf(component) !== standsFor) edit.set(linker, key, component);
  else add(engine, edit, component);
}

export function register(engine: Engine, entries: [unknown, unknown][]): void {
  const { registry, linker } = engine;
  change(engine, "refusing", (edit) => {
    for (const [key, definition] of entries) {
      const isClass = isClassKey(key);
      if (!isClass) ensureKey(key);
      if (isAdjustment(definition) && (!isClass || findComponent(registry, key))) {
        const old = requireComponent(registry, key);
        edit.set(linker, old.key, replacement(engine, old, definition));
        keepAfterRestore(engine, edit, old.key, definition);
      } else if (isClass) addUnderClass(engine, edit, key, definition);
      else add(engine, edit, fromDefinition(key, definition, registry.settings));
    }
  });
}

export function include(outer: Engine, inner: Engine, as: string): void {
  const inclusion = { outer: outer.linker, inner: inner.linker, as };
  inner.ensureOpen();
  if (inner.linker.sees(outer.linker)) throw say.includesItself();
  change(outer, "refusing", (edit) => {
    for (const component of inner.registry.all()) add(outer, edit, outerComponent(inclusion, component));
    edit.onRefusal(attach(inclusion));
  });
}

/** A fork has copies of the included components already, and has only to hear of changes to them. */
export function inheritInclusions(fork: Engine, parent: Engine): void {
  for (const inclusion of parent.linker.includes) attach({ ...inclusion, outer: fork.linker });
}
