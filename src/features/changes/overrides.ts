/** `override`, and what it takes to restore overrides in any order. */
import type { Engine } from "../../build/engine.js";
import type { Change } from "../../link/change.js";
import { outerComponent } from "../../link/inclusion.js";
import type { Linker } from "../../link/nodes.js";
import { type Component, loadComponent, original } from "../../registry/components/components.js";
import { ensureKept, fromDefinition, isAdjustment } from "../../registry/components/definitions.js";
import type { Key } from "../../registry/keys.js";
import { requireComponent } from "../../registry/lookup/lookup.js";
import { orFail, waitOf } from "../../registry/pending.js";
import { isPlain } from "../../registry/values.js";
import { change, ensureChangeable } from "./changing.js";

/** One override of a key. It is an object, so that a definition which is given twice can be restored twice. */
interface Layer {
  readonly definition: unknown;
}

/** An overridden key: the component from before, and the definitions that lie over it, oldest first. */
interface Stack {
  readonly base: Component;
  readonly layers: readonly Layer[];
}

const stacksByEngine = new WeakMap<Engine, Map<Key, Stack>>();

/**
 * A value may override a module that is not imported yet, whose lifetime is unknown. If a class then overrides the
 * value, it needs that lifetime, so this maps the value to the module. It is keyed by component, since forks share those.
 */
const lifetimeSources = new WeakMap<Component, Component>();

function stackOf(engine: Engine, key: Key): Stack | undefined {
  return stacksByEngine.get(engine)?.get(key);
}

function setStack(engine: Engine, edit: Change, key: Key, next: Stack | undefined): void {
  const stacks = stacksByEngine.get(engine) ?? new Map<Key, Stack>();
  const put = (stack: Stack | undefined): unknown => (stack ? stacks.set(key, stack) : stacks.delete(key));
  const old = stacks.get(key);
  stacksByEngine.set(engine, stacks);
  put(next);
  edit.onRefusal(() => put(old));
}

/** The component that `definition` makes in the place of `old`, whose lifetime and tags it keeps. */
export function replacement({ registry, linker }: Engine, old: Component, definition: unknown): Component {
  const real = original(old);
  const source = lifetimeSources.get(real) ?? real;
  // The lifetime and tags to keep may still be in its file.
  if (source.deferred?.local) waitOf(() => loadComponent(source));
  const wiring = { ...real.wiring, lifetime: source.wiring.lifetime };
  const next = fromDefinition(old.key, definition, registry.settings, { ...old, wiring }, { overrides: old });
  const keepsLifetime = !isPlain(definition) || (definition.lifetime ?? definition.singleton) === undefined;
  if (keepsLifetime && next.lifetime !== "scoped") linker.passPinOn(old, next);
  const needsNoLifetime = next.kind === "value" || next.kind === "alias";
  if (source.deferred && keepsLifetime && needsNoLifetime) lifetimeSources.set(next, source);
  return next;
}

/** An included component may have changed in its own container while an override hid it. */
function currentBase({ includes }: Linker, base: Component): Component | undefined {
  if (!base.included) return base;
  const { component, from } = base.included;
  const inclusion = includes.find(({ inner }) => inner === from)!;
  const current = inclusion.inner.registry.peek(component.key);
  return current && { ...outerComponent(inclusion, current, base.rank), key: base.key };
}

function addLayer(engine: Engine, edit: Change, key: Key, layer: Layer): void {
  const old = engine.registry.peek(key)!;
  const { base, layers } = stackOf(engine, key) ?? { base: old, layers: [] };
  const next = replacement(engine, old, layer.definition);
  ensureKept(lifetimeSources.get(original(base)) ?? base, [base, old, next]);
  edit.set(engine.linker, key, next);
  setStack(engine, edit, key, { base, layers: [...layers, layer] });
}

function removeLayer(engine: Engine, edit: Change, key: Key, layer: Layer): void {
  const { base, layers: all } = stackOf(engine, key)!;
  const layers = all.filter((other) => other !== layer);
  let next = currentBase(engine.linker, base);
  for (const { definition } of layers) {
    if (next || !isAdjustment(definition)) next = replacement(engine, next ?? base, definition);
  }
  edit.set(engine.linker, key, next);
  setStack(engine, edit, key, layers.length ? { base, layers } : undefined);
}

/** Replaces all of these components or none, and returns the function that undoes it. */
export function override(engine: Engine, entries: readonly (readonly [unknown, unknown])[]): () => void {
  ensureChangeable(engine);
  const added = entries.map(([given, definition]): [Key, Layer] => [
    orFail(() => requireComponent(engine.registry, given)).key,
    { definition },
  ]);
  change(engine, "dropping", (edit) => {
    for (const [key, layer] of added) addLayer(engine, edit, key, layer);
  });

  return () => {
    const standing = added.filter(([key, layer]) => stackOf(engine, key)?.layers.includes(layer));
    if (!standing.length || engine.closing) return;
    change(engine, "dropping", (edit) => {
      for (const [key, layer] of standing) removeLayer(engine, edit, key, layer);
    });
  };
}

/** The key has a new definition, or none, which no `restore` may undo. */
export function endOverrides(engine: Engine, edit: Change, key: Key): void {
  if (stackOf(engine, key)) setStack(engine, edit, key, undefined);
}

/** Wiring that is registered over an override stays, on whatever is restored. An included component takes none. */
export function keepAfterRestore(engine: Engine, edit: Change, key: Key, definition: unknown): void {
  const stack = stackOf(engine, key);
  if (!stack || stack.base.included) endOverrides(engine, edit, key);
  else setStack(engine, edit, key, { base: stack.base, layers: [...stack.layers, { definition }] });
}
