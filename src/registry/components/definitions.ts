import {
  type Component,
  type Deferred,
  loadComponent,
  makeComponent,
  nextRank,
  original,
} from "./components.js";
import type { Provenance } from "./by-type.js";
import { about } from "../errors/errors.js";
import { bareExport, findExport, ownWiring } from "./exports.js";
import { anything, callable, ensure, type Rules, text } from "../input/fields.js";
import { folderOf, type Key, lastPart, stemOf } from "../keys.js";
import * as say from "../errors/messages.js";
import type { Settings } from "../host.js";
import { loadOnce, waitOf } from "../pending.js";
import { type Callable, type Fields, isFunction, isPlain, isString } from "../values.js";
import { type CheckedWiring, type Kind, layerWiring, readWiring, WIRING_FIELDS } from "../input/wiring.js";

/** On a definition from a config file: that file, from which its modules are resolved. */
export const DECLARED_IN = Symbol();

/** On a definition that merging has made: a class or function whose kind is still to be guessed. */
export const BARE = Symbol();

/** The config file that a definition comes from. A mock may answer any property. */
export function fileOf(definition: unknown): string | undefined {
  const file = isPlain(definition) && definition[DECLARED_IN];
  return isString(file) ? file : undefined;
}

const SOURCES: Rules = {
  class: callable,
  factory: callable,
  value: anything,
  alias: anything,
  module: text,
  import: callable,
};

export const DEFINITION_FIELDS: Rules = {
  ...WIRING_FIELDS,
  ...SOURCES,
  export: text,
};

function sourcesOf(definition: Fields): string[] {
  return Object.keys(SOURCES).filter((name) => Object.hasOwn(definition, name));
}

/** Wiring fields alone adjust a component that is there already. An unknown field may be a misspelt `value`. */
export function isAdjustment(definition: unknown): boolean {
  return (
    isPlain(definition) &&
    !sourcesOf(definition).length &&
    !Object.hasOwn(definition, BARE) &&
    Object.keys(definition).every((name) => Object.hasOwn(DEFINITION_FIELDS, name))
  );
}

/** For a module that has to hold a component: the export `wanted`, or else the one that the rules for files pick. */
export function deferImport(
  key: Key,
  load: () => unknown,
  path: string,
  wanted?: string,
  kind?: Kind,
): Deferred {
  return {
    load() {
      const found = findExport(load(), path, wanted, kind);
      if (!found) throw say.noExport(wanted ?? (isString(key) ? stemOf(path) : "default"));
      return found;
    },
  };
}

/** Reading the call stack takes longer than all the rest of `register`, so it is done only where types may be read. */
function callersFor(
  { wiring }: Component,
  { host, defaults, group }: Settings,
): readonly string[] | undefined {
  return wiring.infer === "types" || defaults.infer === "types" || group ? host.callers?.() : undefined;
}

/**
 * The component that a definition describes. If it replaces `old`, it takes its place in the order, and its
 * lifetime, its tags and what it decorates unless it gives its own.
 */
export function fromDefinition(
  key: Key,
  given: unknown,
  settings: Settings,
  old?: Component,
  how: { standsFor?: Callable; overrides?: Component } = {},
): Component {
  const file = fileOf(given);
  const definition: Provenance<Component> = { replaces: how.overrides ?? old, isOverride: !!how.overrides };
  const made = about(key, file, () => {
    // An included decorator names a key of its own container.
    const decorates = old?.included ? undefined : old?.wiring.decorates;
    const kept = old && {
      lifetime: old.wiring.lifetime,
      tags: old.wiring.tags,
      ...(decorates && { decorates }),
    };
    const base = {
      key,
      file,
      rank: old?.rank ?? nextRank(),
      path: old?.path,
      beside: old?.beside,
      folder: old?.folder ?? (isString(key) ? folderOf(key) : ""),
      mount: old?.mount,
      definition,
      standsFor: how.standsFor ?? old?.standsFor,
      baseWiring: kept ? { ...settings.defaults, ...kept } : settings.defaults,
    };
    if (isFunction(given)) return makeComponent({ content: bareExport(given), ...base });

    ensure("A definition", given, ["a class, a function, or an object such as { value }", isPlain]);
    if (Object.hasOwn(given as Fields, BARE)) {
      return makeComponent({
        content: bareExport((given as Fields)[BARE]),
        definedWiring: readWiring(given),
        ...base,
      });
    }
    if (!Reflect.ownKeys(given as Fields).length) throw say.emptyDefinition();
    const sources = sourcesOf(given as Fields);
    const [source] = sources;
    const {
      [source]: target,
      export: wanted,
      ...definedWiring
    } = readWiring(given, DEFINITION_FIELDS) as Fields & { export?: string };
    definition.source = source;
    definition.exported = wanted;
    if (sources.length > 1) throw say.onlyOne(sources);
    if (source) ensure(`"${source}"`, target, SOURCES[source]);
    if (wanted && source !== "module" && source !== "import") throw say.exportWithoutModule();
    if (definedWiring.name && definedWiring.name !== lastPart(String(key))) throw say.lateName();

    const kind = (definedWiring.kind ?? settings.defaults.kind) as Kind | undefined;
    switch (source) {
      case undefined:
        return adjusted(old!, definedWiring);
      case "module": {
        if (!settings.host.fromModule) throw say.needsNode("`module` definitions");
        const { module, ...part } = settings.host.fromModule(
          { key, specifier: target as string, wanted, kind, from: file },
          settings,
        );
        definition.module = module;
        const component = makeComponent({
          ...base,
          ...part,
          baseWiring: { ...part.baseWiring, ...base.baseWiring },
          definedWiring,
        });
        if (!settings.lazy && !settings.host.tolerant) waitOf(() => loadComponent(component, true));
        return component;
      }
      case "import": {
        const load = loadOnce(key, file, target as Callable);
        return makeComponent({
          ...base,
          definedWiring,
          // Its file is unknown, and is taken to be named like the key.
          deferred: deferImport(key, load, `${String(key)}.js`, wanted, kind),
        });
      }
      default:
        if ((definedWiring.kind ?? source) !== source) throw say.onlyOne([source, "kind"]);
        // Defaults never reach an alias, so what it keeps of `old` has to be said outright.
        return makeComponent({
          content: bareExport(target),
          definedWiring: Object.assign(source === "alias" ? { ...kept } : {}, definedWiring, {
            kind: source as Kind,
          }),
          ...base,
        });
    }
  });
  definition.callers = callersFor(made, settings);
  return made;
}

/** Refuses replacements that should keep a lifetime or tags which are still in a module that is not imported. */
export function ensureKept(old: Component, replacements: readonly Component[]): void {
  const real = original(old);
  const { deferred, kind, dependencies } = replacements.at(-1)!;
  if (!real.deferred || deferred === real.deferred) return;
  // Defaults and groups do not count, since the module may say otherwise.
  const said = [real, ...replacements].flatMap(({ definedWiring, content, kind }) => [
    definedWiring,
    kind === "value" || kind === "alias" ? {} : content && ownWiring(content),
  ]);
  const isValue = kind === "value" || (kind === "alias" && dependencies![0].is === "value");
  const fields = [
    ...(isValue ? [] : (["lifetime"] as const)),
    ...(real.deferred.wiringUnknown ? (["tags"] as const) : []),
  ];
  const unknown = fields.filter((field) => !said.some((wiring) => wiring?.[field]));
  if (unknown.length) throw say.unknownToKeep(old.key, unknown);
}

function adjusted(old: Component, wiring: CheckedWiring): Component {
  if (old.included) throw say.adjustsIncluded();
  return makeComponent({ ...old, definedWiring: layerWiring(old.definedWiring, wiring) });
}
