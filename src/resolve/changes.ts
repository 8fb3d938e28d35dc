/** The calls that change a container. */
import { type Component, loadComponent, original } from "../registry/components/components.js";
import { ensureKept, fromDefinition, isAdjustment } from "../registry/components/definitions.js";
import { ensureKey } from "../registry/input/fields.js";
import type { Key } from "../registry/keys.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import * as say from "../registry/errors/messages.js";
import { withParameter } from "../registry/input/parameters.js";
import { orFail, waitOf } from "../registry/pending.js";
import { PARAMETERS, scopeValueTopic } from "../registry/lookup/topics.js";
import { isPlain } from "../registry/values.js";
import type { Engine, Inclusion } from "./engine.js";
import { link } from "./link.js";
import { allSteps, type Node, nodeOf } from "./nodes.js";
import { linkDeeply } from "./report.js";
import { request } from "./requests.js";
import { Change, visible } from "./staleness.js";
import { pathTo } from "./walk.js";

function ensureChangeable(engine: Engine): void {
  engine.ensureOpen();
  if (engine.frozen) throw say.frozen();
}

function change(engine: Engine, drops: boolean, edit: (change: Change) => void): void {
  ensureChangeable(engine);
  for (const node of engine.earlyWatchers) {
    if (!node.retired) linkDeeply([node]);
    if (node.retired || node.linked) engine.earlyWatchers.delete(node);
  }
  Change.make(engine, drops, edit);
}

/** Adds a component, or does as `onConflict` says if its key is taken. */
function add(engine: Engine, edit: Change, component: Component): void {
  const { registry } = engine;
  const { key } = component;
  const { onConflict = "fail" } = registry.settings;
  // A lazy library that has to import cannot answer now. `check` will.
  waitOf(() => registry.get(key));
  const old = registry.peek(key);
  // Forks share their components, so only the node shows that it is the same container's.
  if (old?.included && component.included && nodeOf(engine, old) === nodeOf(engine, component)) return;
  if (old && onConflict === "fail") throw say.keyTaken(key, old.file, component.file);
  if (!old || onConflict === "replace") edit.set(engine, key, component);
}

export function register(engine: Engine, entries: [unknown, unknown][]): void {
  const { registry, overrides } = engine;
  const before = entries.map(([key]) => registry.peek(key as Key));
  change(engine, false, (edit) => {
    for (const [key, definition] of entries) {
      ensureKey(key);
      const old = isAdjustment(definition) ? requireComponent(registry, key) : undefined;
      if (old) edit.set(engine, old.key, replacement(engine, old, definition));
      else add(engine, edit, fromDefinition(key, definition, registry.settings));
    }
  });
  // What has been registered over an override is not undone by its `restore`.
  before.forEach((old, position) => {
    const stack = old && registry.peek(old.key) !== old && overrides.get(old.key);
    if (!stack) return;
    const [, definition] = entries[position];
    // Wiring alone stays, on whatever is restored.
    if (isAdjustment(definition) && !stack.base.included) stack.definitions.add([definition]);
    else overrides.delete(old.key);
  });
}

function replacement({ registry, pinned }: Engine, old: Component, definition: unknown): Component {
  // The lifetime and tags to keep may still be in its file.
  const real = original(old);
  if (real.deferred?.local) waitOf(() => loadComponent(real));
  const next = fromDefinition(old.key, definition, registry.settings, { ...old, wiring: real.wiring });
  const args = pinned.get(old);
  const keepsLifetime = !isPlain(definition) || (definition.lifetime ?? definition.singleton) === undefined;
  if (args && keepsLifetime && next.lifetime !== "scoped") pinned.set(next, args);
  return next;
}

/** Replaces a component, and returns the function that undoes it. Overrides can be undone in any order. */
export function override(engine: Engine, given: unknown, definition: unknown): () => void {
  const { registry, overrides } = engine;
  ensureChangeable(engine);
  const old = orFail(() => requireComponent(registry, given));
  const { key } = old;
  const stack = overrides.get(key) ?? { base: old, definitions: new Set() };
  const layer: [unknown] = [definition];
  change(engine, true, (edit) => {
    const next = replacement(engine, old, definition);
    ensureKept(stack.base, [old, next]);
    edit.set(engine, key, next);
    overrides.set(key, stack);
    stack.definitions.add(layer);
  });

  return () => {
    if (overrides.get(key) !== stack || !stack.definitions.has(layer) || engine.closing) return;
    change(engine, true, (edit) => {
      stack.definitions.delete(layer);
      if (!stack.definitions.size) overrides.delete(key);
      let next = currentBase(engine, stack.base);
      for (const [standing] of stack.definitions) {
        if (next || !isAdjustment(standing)) next = replacement(engine, next ?? stack.base, standing);
      }
      edit.set(engine, key, next);
    });
  };
}

/** An included component may have changed in its own container while an override hid it. */
function currentBase({ guests }: Engine, base: Component): Component | undefined {
  if (!base.included) return base;
  const { component, from } = base.included;
  const inner = (from as Engine).registry.peek(component.key);
  const inclusion = guests.find(({ guest }) => guest === from)!;
  return inner && { ...visible(inclusion, inner, base.rank), key: base.key };
}

function withHosts(engine: Engine): Engine[] {
  return [engine, ...[...engine.hosts].flatMap(({ host }) => withHosts(host))];
}

/** Refuses if a component of one of the `users` would fail without `node`. */
function ensureUnneeded(key: Key, node: Node, users: Engine[]): void {
  for (const user of users) linkDeeply(user.registry.all().map((component) => nodeOf(user, component)));
  for (const target of new Set([node, node.twin ?? node])) {
    for (const { steps, context, retired, engine } of target.dependents) {
      const insists = allSteps(steps).some((step) => "node" in step && step.node === target && step.required);
      const isOther = context.key !== undefined && context !== node.context;
      if (insists && isOther && !retired && users.includes(engine)) {
        throw say.stillNeeded(key, context.key!, context.file);
      }
    }
  }
}

export function remove(engine: Engine, key: unknown): void {
  change(engine, true, (edit) => {
    const old = requireComponent(engine.registry, key);
    ensureUnneeded(old.key, nodeOf(engine, old), withHosts(engine));
    edit.set(engine, old.key, undefined);
    engine.overrides.delete(old.key);
  });
}

export function setParameter(engine: Engine, name: unknown, ...value: [unknown] | []): void {
  change(engine, true, (edit) => {
    engine.registry.parameters = withParameter(engine.registry.parameters, name, ...value);
    edit.touch(engine, [PARAMETERS]);
  });
}

export function joinUp(inclusion: Inclusion): void {
  inclusion.host.guests.push(inclusion);
  inclusion.guest.hosts.add(inclusion);
}

export function include(host: Engine, guest: Engine, as: string): void {
  const inclusion = { host, guest, as };
  guest.ensureOpen();
  if (guest.sees(host)) throw say.includesItself();
  change(host, false, (edit) => {
    for (const component of guest.registry.all()) add(host, edit, visible(inclusion, component));
  });
  joinUp(inclusion);
}

/** Adds to `scopeValues`, as the integrations do. It changes no component, so a frozen container allows it. */
export function declareScopeValues(engine: Engine, names: readonly string[]): void {
  const { registry } = engine;
  const added = names.filter((name) => !registry.scopeValues.has(name));
  Change.make(engine, false, (edit) => {
    for (const name of added) {
      if (registry.peek(name)) throw say.scopeValueTaken(name);
      registry.scopeValues.add(name);
      edit.onRefusal(() => registry.scopeValues.delete(name));
    }
    edit.touch(engine, added.map(scopeValueTopic));
  });
}

/** Builds the one instance now, with `args`, and makes the component a singleton if it was not. */
export function pinSingleton(engine: Engine, key: unknown, args: unknown[]): unknown {
  engine.ensureOpen();
  const node = orFail(() => {
    const found = nodeOf(engine, requireComponent(engine.registry, key));
    loadComponent(found.component);
    // An alias would pass the arguments on to a singleton, which ignores them.
    const end = pathTo(
      found,
      (next) => link(next) && (next.kind !== "alias" || next.lifetime !== "transient"),
      ({ steps: [step] }) => (step.is === "instance" ? [step.node] : []),
    )?.at(-1);
    return end?.lifetime === "singleton" ? end : found;
  });
  const { lifetime, component, engine: home } = node;
  if (node.build || node.kind === "value") throw say.singletonExists(component.key);
  if (lifetime === "scoped") throw say.scopedSingleton(component.key);
  if (lifetime === "transient" && home !== engine) throw say.pinsIncluded(key as Key);
  if (lifetime === "transient") ensureChangeable(engine);
  const earlier = home.pinned.get(component);
  home.pinned.set(component, args);
  node.lifetime = "singleton";
  home.forgetPlans();
  try {
    return request(node);
  } catch (error) {
    // An asynchronous build carries on.
    if (!node.build) {
      if (earlier) home.pinned.set(component, earlier);
      else home.pinned.delete(component);
      node.lifetime = lifetime;
      home.forgetPlans();
    }
    throw error;
  }
}
