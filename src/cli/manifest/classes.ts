/** A manifest cannot spell a class, so where wiring has one, it gets the key that the class stands for. */
import type { Component } from "../../registry/components/components.js";
import { isClassKey } from "../../registry/input/wiring.js";
import { decorationsOf } from "../../registry/lookup/decorators.js";
import { requireComponent } from "../../registry/lookup/lookup.js";
import type { Registry } from "../../registry/lookup/registry.js";
import { isPlain, isString, mapFields } from "../../registry/values.js";

/** A key that is not rooted is looked for in the holder's library first, and so still works under a new `as`. */
function spellKey(key: string, { mount }: Component): string {
  return mount ? `@/${key}` : `@${key}`;
}

/** With `isList`, an object is one of references, whose fields may be called anything. */
export function withKeys(source: unknown, holder: Component, registry: Registry, isList = false): unknown {
  if (Array.isArray(source)) return source.map((part) => withKeys(part, holder, registry));
  if (isPlain(source)) {
    if (!isList && "value" in source) return source;
    return mapFields(source, (part, name) => withKeys(part, holder, registry, !isList && name === "fields"));
  }
  if (!isClassKey(source)) return source;
  try {
    const { key, standsFor } = requireComponent(registry, source);
    // The key of `register(Class, …)` is the name that the class has when it runs, which a minifier changes.
    return isString(key) && !standsFor ? spellKey(key, holder) : source;
  } catch {
    // It may be registered where the manifest is used. Otherwise `check` reports it.
    return source;
  }
}

/** What a component decorates. It has to be known before the module is imported. */
export function decoratedKey(component: Component, registry: Registry): unknown {
  const { decorates } = component.wiring;
  const target = isClassKey(decorates) && decorationsOf(registry).targets.get(component.key);
  return target && isString(target.key) && !target.standsFor ? spellKey(target.key, component) : decorates;
}
