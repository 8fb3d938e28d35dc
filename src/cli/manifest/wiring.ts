/** The wiring that a manifest lays over a module's own: all that a minifier or a browser would lose. */
import { type Component, dependenciesOf, inferDependencies } from "../../registry/components/components.js";
import { about } from "../../registry/errors/errors.js";
import { ownWiring } from "../../registry/components/exports.js";
import type { Host } from "../../registry/host.js";
import { flatten } from "../../registry/input/references.js";
import { type Fields, isFunction, isPlain, isString } from "../../registry/values.js";
import * as say from "../messages.js";
import { isWritable } from "../literal.js";

function mapFields(fields: Fields, change: (value: unknown) => unknown): Fields {
  return Object.fromEntries(Reflect.ownKeys(fields).map((name) => [name, change(fields[name])]));
}

/** Inference takes a bare key for an instance, where `dependencies` would take it for a constructor. */
function asInstance(reference: unknown): unknown {
  if (isString(reference)) return /^([@$#]|npm:|node:)/.test(reference) ? reference : `@${reference}`;
  if (!isPlain(reference) || "value" in reference) return reference;
  if ("lazy" in reference) return { lazy: asInstance(reference.lazy) };
  if ("field" in reference) return { ...reference, of: asInstance(reference.of) };
  if ("fields" in reference) return { fields: mapFields(reference.fields as Fields, asInstance) };
  return reference.optional === false ? { named: reference.named } : reference;
}

function inferred(component: Component, host: Host): Fields {
  const { infer } = component.wiring;
  if (infer === "cradle") return { infer };
  const references = inferDependencies(component, host);
  const dependencies = Array.isArray(references)
    ? references.map(asInstance)
    : mapFields(references, asInstance);
  if (isWritable(dependencies)) return { dependencies };
  // The module's own function is bundled with it, and can run there. Inference from names cannot.
  if (isFunction(infer) && infer === ownWiring(component.content!).infer) return {};
  throw say.unwritable("infer");
}

export function bakeWiring(component: Component, host: Host, lazy: boolean): Fields {
  const { key, file, kind, lifetime, wiring, content, definedWiring } = component;
  const { tags, init, dispose, start } = wiring;
  const baked: Fields = Object.fromEntries(
    Object.entries({ kind, lifetime, tags, init, dispose, start }).filter(([, value]) => value !== undefined),
  );
  if (kind === "value" || kind === "alias") return baked;

  // The defaults go into the bundle too, and may ask for inference.
  if (wiring.infer === false) baked.infer = false;

  return about(key, file, () => {
    const parsed = { dependencies: dependenciesOf(component, host), requires: component.requires };
    for (const field of ["dependencies", "requires"] as const) {
      const references = wiring[field];
      if (!references) continue;
      if (definedWiring?.[field] || !ownWiring(content!)[field]) {
        if (!isWritable(references)) throw say.unwritable(field);
        baked[field] = references;
      } else if (lazy && isWritable(references) && !flatten(parsed[field]).some(({ is }) => is === "value")) {
        // Known ahead, a request's chunks are fetched side by side. A value may differ where the module runs.
        baked[field] = references;
      }
    }
    return wiring.infer && !wiring.dependencies ? { ...baked, ...inferred(component, host) } : baked;
  });
}
