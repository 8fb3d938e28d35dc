import { type Component, loadComponent, nextRank } from "./components/components.js";
import { ensureKept, fileOf, fromDefinition, isAdjustment } from "./components/definitions.js";
import { about, WiringError } from "./errors/errors.js";
import { ensure, ensureKey } from "./input/fields.js";
import { modulesSource } from "./libraries/modules.js";
import type { Host, Settings } from "./host.js";
import type { Key } from "./keys.js";
import { requireComponent } from "./lookup/lookup.js";
import * as say from "./errors/messages.js";
import { readSettings } from "./input/options.js";
import { readParameters } from "./input/parameters.js";
import { forAll } from "./pending.js";
import { Registry } from "./lookup/registry.js";
import { type Fields, isPlain } from "./values.js";

const isPair = (entry: unknown): boolean => Array.isArray(entry) && entry.length === 2;

/** The keys and definitions of an object, or of an array of pairs, in which a key may be a class. */
export function entriesOf(definitions: unknown): [Key, unknown][] {
  if (Array.isArray(definitions)) {
    for (const entry of definitions) {
      ensure("Each entry", entry, ["a pair of a key and a definition", isPair]);
    }
    return definitions as [Key, unknown][];
  }
  ensure("Components", definitions, ["an object of definitions", isPlain]);
  return Reflect.ownKeys(definitions as Fields).map((key) => [key, (definitions as Fields)[key]]);
}

/** Loads a module before anything is linked, which is in time for it to say what it decorates. */
export function loadEarly(registry: Registry, component: Component): void {
  loadComponent(component, true);
  if (component.decorates) registry.set(component.key, component);
}

/** Returns the function that scans the libraries of `settings` into a registry. */
function scanning(settings: Settings, preload: boolean): () => Registry {
  const { host } = settings;
  const parameters = readParameters(settings.parameters);
  const sources = settings.libraries.map((library) => {
    if ("modules" in library) return modulesSource(library, settings, nextRank());
    if (!host.scan) throw say.needsNode("folders");
    return host.scan(library, settings, nextRank());
  });
  const registry = new Registry(settings, sources, parameters);
  const definitions = entriesOf(settings.components ?? {}).reverse();
  const isThorough = !settings.lazy && !host.tolerant;
  const preloadIfUnknown = (component: Component | undefined): void => {
    if (preload && component?.deferred?.wiringUnknown) loadEarly(registry, component);
  };
  const define = (key: Key, definition: unknown): void => {
    const old = isAdjustment(definition)
      ? about(undefined, fileOf(definition), () => requireComponent(registry, key))
      : registry.get(key);
    preloadIfUnknown(old);
    const next = fromDefinition(old?.key ?? key, definition, settings, old);
    if (old) ensureKept(old, [next]);
    registry.set(next.key, next);
  };

  return () => {
    // Even a lazy container takes in what its sources already know.
    registry.demand(settings.lazy ? "" : "/");
    if (isThorough && registry.problem) throw registry.problem;

    // An entry leaves the list only once it is done, since any of them may have to wait.
    for (; definitions.length; definitions.pop()) {
      const [key, definition] = definitions.at(-1)!;
      ensureKey(key);
      try {
        define(key, definition);
      } catch (error) {
        if (!host.tolerant || !(error instanceof WiringError)) throw error;
        // As for a file that fails, what needs the key is then not reported as well.
        const path = String(key);
        registry.failed.push({ path, keys: [path], error, isDefinition: true });
      }
    }
    if (preload && isThorough) forAll(registry.known(), preloadIfUnknown);
    for (const name of settings.scopeValues ?? []) registry.declareScopeValue(name);
    return registry;
  };
}

/**
 * Returns a function that reads the libraries and options, and scans them into a registry. That function throws
 * `Pending` while files are being parsed or imported, and can be called again. With `preload` it also waits for
 * the modules that would otherwise be imported on first use, where their wiring is unknown until then.
 */
export function opening(libraries: unknown, options: unknown, host: Host, preload: boolean): () => Registry {
  let scan: (() => Registry) | undefined;
  return () => (scan ??= scanning(readSettings(libraries, options, host), preload))();
}
