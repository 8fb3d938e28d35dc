/** Works out which components wrap which, from the wiring field `decorates`. */
import { byOrder, type Component } from "../components/components.js";
import type { WiringError } from "../errors/errors.js";
import { decoratorCircle, lateDecorator, nothingToDecorate } from "../errors/keys.js";
import { nearest } from "../errors/suggest.js";
import type { Key } from "../keys.js";
import { Pending } from "../pending.js";
import { groupBy, isString } from "../values.js";
import { explainMiss, isFolder, lookUpFrom } from "./lookup.js";
import type { Registry } from "./registry.js";

export interface Decorations {
  /** The decorators of each decorated component, innermost first. */
  readonly wrappers: ReadonlyMap<Component, readonly Component[]>;
  /** What each decorator wraps, by the decorator's key. */
  readonly targets: ReadonlyMap<Key, Component>;
  /** Why a decorator cannot be used, by its key. */
  readonly problems: ReadonlyMap<Key, WiringError>;
  /** Where `decorates` looks like a misspelling of a key, that key. It must not be handed out bare in silence. */
  readonly meant: ReadonlyMap<Key, WiringError>;
  /** Set while a module that has to be looked at is on its way. The rest is then incomplete. */
  readonly wait?: Pending;
}

const NONE: Decorations = { wrappers: new Map(), targets: new Map(), problems: new Map(), meant: new Map() };

/** The last answer for each registry, with the version of the registry that it holds for. */
const known = new WeakMap<Registry, { version: number; decorations: Decorations }>();

/** A lazy scan may never load the file, and would then hand out the wrapped component bare. */
function isSaidTooLate(
  { settings, sources }: Registry,
  { path, baseWiring, definedWiring }: Component,
): boolean {
  const isLazy = !!(settings.lazy || settings.host.lazyWhenRun) && sources.some(({ dir }) => dir);
  return isLazy && path !== undefined && !baseWiring.decorates && !definedWiring?.decorates;
}

/** The keys that lead from a decorator back to itself, if any do. */
function circleFrom(start: Key, targets: Decorations["targets"]): Key[] | undefined {
  const keys = new Set([start]);
  for (const key of keys) {
    const next = targets.get(key)?.key;
    if (next === start) return [...keys, start];
    if (next !== undefined) keys.add(next);
  }
  return undefined;
}

function workOut(registry: Registry): Decorations {
  const decorators = [...registry.decorators].sort(byOrder);
  const targets = new Map<Key, Component>();
  const [problems, meant] = [new Map<Key, WiringError>(), new Map<Key, WiringError>()];
  let wait: Pending | undefined;
  for (const decorator of decorators) {
    const { key, rooted, optional } = decorator.decorates!;
    try {
      const [found] = lookUpFrom(registry, key, rooted ? undefined : decorator.mount);
      if (found && !isFolder(found)) targets.set(decorator.key, found);
      else if (!optional) {
        const error = nothingToDecorate(decorator.key, explainMiss(registry, key, decorator.mount));
        const wrappable = registry.known().filter((other) => !other.decorates);
        const keys = wrappable.map((other) => other.key).filter(isString);
        meant.set((isString(key) && nearest(key, keys)) || "", error);
        throw error;
      }
      if (isSaidTooLate(registry, decorator)) throw lateDecorator();
    } catch (error) {
      if (error instanceof Pending) wait = error;
      else problems.set(decorator.key, error as WiringError);
    }
  }
  const circles = decorators.map(({ key }) => circleFrom(key, targets));
  for (const circle of circles) {
    if (!circle) continue;
    problems.set(circle[0], decoratorCircle(circle));
    targets.delete(circle[0]);
  }
  const inUse = decorators.filter(({ key }) => targets.has(key));
  return { wrappers: groupBy(inUse, ({ key }) => targets.get(key)!), targets, problems, meant, wait };
}

/** It never throws. An included container's decorators are that container's business. */
export function decorationsOf(registry: Registry): Decorations {
  if (!registry.decorators.length) return NONE;
  const last = known.get(registry);
  if (last?.version === registry.version) return last.decorations;
  const decorations = workOut(registry);
  if (!decorations.wait) known.set(registry, { version: registry.version, decorations });
  return decorations;
}
