import { loadComponent, nextRank } from "./components.js";
import { DECLARED_IN, fromDefinition, isAdjustment, keyRule } from "./definitions.js";
import { about } from "./errors.js";
import { ensure } from "./fields.js";
import { modulesSource } from "./files.js";
import type { Host } from "./host.js";
import type { Key } from "./keys.js";
import { requireComponent } from "./lookup.js";
import * as say from "./messages.js";
import { readSettings } from "./options.js";
import { readParameters } from "./parameters.js";
import { together, waitOf } from "./pending.js";
import { Registry } from "./registry.js";
import { type Fields, isPlain } from "./values.js";

export function entriesOf(definitions: unknown): [Key, unknown][] {
  ensure("Components", definitions, ["an object of definitions", isPlain]);
  return Reflect.ownKeys(definitions as Fields).map((key) => [key, (definitions as Fields)[key]]);
}

/**
 * Reads the libraries and options, and returns a function that scans them into a registry. That function
 * throws `Pending` while files are being imported, and can be called again. With `preload` it also waits for
 * the modules that would otherwise be imported on first use, where their wiring is unknown until then.
 */
export function opening(libraries: unknown, options: unknown, host: Host, preload: boolean): () => Registry {
  const settings = readSettings(libraries, options, host);
  const parameters = readParameters(settings.parameters);
  const sources = settings.libraries.map((library) => {
    if ("modules" in library) return modulesSource(library, settings, nextRank());
    if (!host.scan) throw say.needsNode("folders");
    return host.scan(library, settings, nextRank());
  });
  const registry = new Registry(settings, sources, parameters);
  const definitions = entriesOf(settings.components ?? {}).reverse();
  const loadVague = (): void => {
    const waits = registry
      .known()
      .flatMap((component) => (component.deferred?.vague ? waitOf(() => loadComponent(component)) : []));
    if (waits.length) throw together(waits);
  };

  return () => {
    // Even a lazy container takes in what its sources already know.
    registry.demand(settings.lazy ? "" : "/");
    const problem = registry.failed[0]?.error ?? registry.conflicts[0];
    if (problem && !settings.lazy && !host.tolerant) throw problem;

    // An entry leaves the list only once it is done, since any of them may have to wait.
    for (; definitions.length; definitions.pop()) {
      const [key, definition] = definitions.at(-1)!;
      ensure("A key", key, keyRule);
      const old = isAdjustment(definition)
        ? about(undefined, (definition as Fields)[DECLARED_IN] as string, () =>
            requireComponent(registry, key),
          )
        : registry.get(key);
      if (old?.deferred?.vague && preload) loadComponent(old);
      registry.set(old?.key ?? key, fromDefinition(old?.key ?? key, definition, settings, old));
    }
    if (preload && !settings.lazy && !host.tolerant) loadVague();
    for (const name of settings.scopeValues ?? []) {
      if (registry.peek(name)) throw say.scopeValueTaken(name);
      registry.scopeValues.add(name);
    }
    return registry;
  };
}
