/** The wiring that a manifest lays over a module's own: all that a minifier or a browser would lose. */
import { parseBind } from "../../registry/components/bind.js";
import {
  type Component,
  dependenciesOf,
  inferDependencies,
  isTyped,
} from "../../registry/components/components.js";
import { about, located } from "../../registry/errors/errors.js";
import { ownWiring } from "../../registry/components/exports.js";
import { flatten, hasConsumer } from "../../registry/input/references.js";
import { disagreements, type Seen } from "../../registry/libraries/outdated.js";
import { type Callable, type Fields, isFunction, isPlain, mapFields } from "../../registry/values.js";
import type { Registry } from "../../registry/lookup/registry.js";
import type { Explained } from "../../typed/index.js";
import * as say from "../messages.js";
import { isWritable } from "../literal.js";
import { decoratedKey, withKeys } from "./classes.js";
import { spellChoices } from "./typed.js";

/** Inferred entries, in which what the module's own `bind` holds and a manifest cannot spell is left to the module. */
function leftToModule(entry: unknown, component: Component): unknown {
  if (isWritable(entry)) return entry;
  const own = ownWiring(component.content!).bind ?? {};
  const name = Object.keys(own).find((found) => own[found] === entry);
  if (name !== undefined) return { bound: name };
  if (!isPlain(entry) || !isPlain(entry.fields)) return entry;
  return { fields: mapFields(entry.fields, (field) => leftToModule(field, component)) };
}

/** The component's `bind`. A value that its own module has there may be a secret, or differ where the module runs. */
function bindWithoutValues({
  wiring: { bind },
  definedWiring,
  content,
  folder,
}: Component): Fields | undefined {
  if (!bind) return undefined;
  const own = ownWiring(content!).bind ?? {};
  const references = parseBind(bind, folder);
  const isOwnValue = (name: string): boolean =>
    Object.hasOwn(own, name) &&
    !Object.hasOwn(definedWiring?.bind ?? {}, name) &&
    flatten([references.get(name)!]).some(({ is }) => is === "value");
  return mapFields(bind, (entry, name) => (isOwnValue(name as string) ? { bound: name } : entry));
}

function inferred(component: Component, registry: Registry): Fields {
  const { infer } = component.wiring;
  const bind = bindWithoutValues(component);
  const entries = isTyped(component)
    ? spellChoices(component, registry.wireByType(component) as Explained, (name) =>
        leftToModule(bind![name], component),
      )
    : inferDependencies({ ...component, wiring: { ...component.wiring, bind } }, registry.settings.host);
  const left = Array.isArray(entries) ? entries.map((entry) => leftToModule(entry, component)) : entries;
  const dependencies = withKeys(left, component, registry, true) as typeof left;
  if (isWritable(dependencies)) return { dependencies };
  // The module's own function is bundled with it, and can run there. Inference from names cannot.
  if (!bind && isFunction(infer) && infer === ownWiring(component.content!).infer) return {};
  throw say.unwritable(bind ? "bind" : "infer");
}

export function bakeWiring(component: Component, registry: Registry, lazy: boolean): Fields {
  const { key, file, kind, lifetime, wiring, content, definedWiring } = component;
  const { tags, init, dispose, start, allow } = wiring;
  const baked: Fields = Object.fromEntries(
    Object.entries({ kind, lifetime, tags, init, dispose, start, allow }).filter(
      ([, value]) => value !== undefined,
    ),
  );
  const decorates = decoratedKey(component, registry);
  // A module that is bundled up front can say it itself.
  const isLeft = !isWritable(decorates) && !lazy && decorates === ownWiring(content!).decorates;
  if (!isLeft && !isWritable(decorates)) throw located(say.unwritable("decorates"), [key], file);
  if (decorates && !isLeft) baked.decorates = decorates;
  if (kind === "value" || kind === "alias") return baked;

  // The defaults go into the bundle too, and may ask for inference.
  if (wiring.infer === false) baked.infer = false;

  return about(key, file, () => {
    const parsed = { dependencies: dependenciesOf(component, registry), requires: component.requires };
    for (const field of ["dependencies", "requires"] as const) {
      const references = withKeys(wiring[field], component, registry, true);
      if (!references) continue;
      // The consumer has to be known before the module is imported, too.
      if (definedWiring?.[field] || !ownWiring(content!)[field] || (lazy && hasConsumer(parsed[field]))) {
        if (!isWritable(references)) throw say.unwritable(field);
        baked[field] = references;
      } else if (lazy && isWritable(references) && !flatten(parsed[field]).some(({ is }) => is === "value")) {
        // Known ahead, a request's chunks are fetched side by side. A value may differ where the module runs.
        baked[field] = references;
      }
    }
    return (wiring.infer || wiring.bind) && !wiring.dependencies
      ? { ...baked, ...inferred(component, registry) }
      : baked;
  });
}

export function whatWasSeen({ content, wiring }: Component, baked: Fields): Seen {
  const overrides = disagreements(content!, baked);
  const inferred = !wiring.dependencies && baked.dependencies;
  // A compiler may turn a parameter with a default into a plain one, which `length` then counts.
  const arity = Array.isArray(inferred) && Math.max(inferred.length, (content!.target as Callable).length);
  return { ...(overrides.length > 0 && { overrides }), ...(arity !== false && { arity }) };
}
