/** Finds what was meant as wiring and has no effect. */
import type { Component } from "../registry/components.js";
import { located, type WiringError } from "../registry/errors.js";
import { unwrap, WIRING_EXPORTS } from "../registry/exports.js";
import type { Skipped } from "../registry/host.js";
import { nearMiss } from "../registry/messages.js";
import type { Registry } from "../registry/registry.js";
import { nearest } from "../registry/suggest.js";
import { type Callable, type Fields, isFunction, isPlain, isString } from "../registry/values.js";
import { WIRING_FIELDS } from "../registry/wiring.js";
import { textOf } from "./imports.js";
import * as say from "./messages.js";

/** A name alone would raise false alarms, at `warning` or `singletons`, so the value has to fit too. */
const FITS: Readonly<Record<string, (value: unknown) => boolean>> = {
  dependencies: (value) => Array.isArray(value) || (isPlain(value) && Object.keys(value).length > 0),
  singleton: (value) => typeof value === "boolean",
  wiring: (value) => isPlain(value) && Object.keys(value).some((name) => Object.hasOwn(WIRING_FIELDS, name)),
};

function slip(
  holder: Fields,
  name: string,
  read: () => unknown,
  component: Component,
): WiringError | undefined {
  if (name === "lifetime") {
    const value = read();
    const isLost = WIRING_FIELDS.lifetime[1](value) && value !== component.lifetime;
    return isLost ? say.fieldOutsideWiring(name) : undefined;
  }
  const meant = nearest(name, Object.keys(FITS));
  // Beside the right name, or with another initial as in `isSingleton` and `_wiring`, it is the user's own.
  if (!meant || meant in holder || name[0].toLowerCase() !== meant[0]) return undefined;
  return FITS[meant](read()) ? nearMiss(name, meant) : undefined;
}

function inExports(module: unknown, component: Component): (WiringError | undefined)[] {
  if (!isPlain(module)) return [];
  return Object.keys(module)
    .filter((name) => name && name !== component.content!.exported)
    .map((name) => slip(module, name, () => module[name], component));
}

function inStatics(target: unknown, component: Component): (WiringError | undefined)[] {
  if (!isFunction(target)) return [];
  // By descriptor, so that no getter of the user's runs.
  const own = Object.entries(Object.getOwnPropertyDescriptors(target)).map(([name, { value }]) => {
    if (name === "dependencies" && isString(value)) return say.staticNotList();
    return name ? slip(target as unknown as Fields, name, () => value, component) : undefined;
  });
  return [...own, ...inStatics(Object.getPrototypeOf(target), component)];
}

/** Defaults and groups are left out: they speak of many components, and apply where they can. */
function onUnbuilt({ content, over, kind }: Component): WiringError[] {
  // A manifest lays the defaults over a module, so only a definition's own fields are taken from there.
  const said: Fields = { ...(content!.module ? content!.declared : over) };
  const fields = ["dependencies", "init", "dispose", ...(kind === "value" ? ["requires"] : [])];
  const isGiven = (value: unknown): boolean => !!value && Object.keys(value).length > 0;
  return fields.filter((field) => isGiven(said[field])).map((field) => say.neverBuilt(kind, field));
}

/** `exports.singleton = true`, and then `module.exports = class {}`, which replaces the object that held it. */
function overwritten({ content, file }: Component): WiringError[] {
  const { module, exported } = content!;
  if (exported || !isFunction(module) || !file) return [];
  const text = textOf(file);
  const isLost = (name: string): boolean =>
    !(name in module) && new RegExp(`^(module\\.)?exports\\.${name}\\s*=(?!=)`, "m").test(text);
  return WIRING_EXPORTS.filter(isLost).map(say.overwrittenExport);
}

/** A subclass that takes its base's parameters, but not the dependencies that the base's file exports for them. */
function notInherited({ wiring, content }: Component, byTarget: Map<unknown, Component>): WiringError[] {
  const { target } = content!;
  if (wiring.dependencies || wiring.infer || !isFunction(target)) return [];
  // Any mention counts: where the text may hold a constructor, it may pass its own arguments up.
  const inheritsConstructor = (child: unknown): child is Callable =>
    isFunction(child) && /^class\b(?![^]*\bconstructor\s*\()/.test(Function.prototype.toString.call(child));
  for (let child: unknown = target; inheritsConstructor(child);) {
    child = Object.getPrototypeOf(child);
    const base = byTarget.get(child);
    if (Object.keys(base?.content!.declared.dependencies ?? []).length) return [say.notInherited(base!.key)];
  }
  return [];
}

function inComponent(component: Component, byTarget: Map<unknown, Component>): WiringError[] {
  const { content, kind, key, file } = component;
  const errors =
    kind === "value" || kind === "alias"
      ? onUnbuilt(component)
      : [
          ...inExports(content!.module, component),
          ...inStatics(content!.target, component),
          ...overwritten(component),
          ...notInherited(component, byTarget),
        ];
  return errors.flatMap((error) => (error ? located(error, [key], file) : []));
}

/** A helper that exports wiring, and a class or function that no other file makes a component of. */
function inHelper({ module, file }: Skipped, scanned: ReadonlySet<unknown>): WiringError[] {
  const exports = unwrap(module);
  if (!isPlain(exports)) return [];
  // A barrel file passes on the wiring of its neighbours, along with their components.
  const functions = Object.keys(exports).filter((name) => isFunction(peek(exports, name)));
  if (!functions.length || functions.some((name) => scanned.has(exports[name]))) return [];
  const wiring = WIRING_EXPORTS.find((name) => name in exports && FITS[name](peek(exports, name)));
  return wiring ? [say.wiredHelper(wiring, functions[0], file)] : [];
}

/** An export that is not initialised yet, or a getter of the user's, may throw. */
function peek(exports: Fields, name: string): unknown {
  try {
    return exports[name];
  } catch {
    return undefined;
  }
}

export function inspect(registry: Registry): WiringError[] {
  const loaded = registry.all().filter(({ content }) => content);
  const byTarget = new Map(loaded.map((component) => [component.content!.target, component]));
  const findings = registry.sources.flatMap((source) => source.findings);
  // From the findings, since a component that has been overridden or removed was scanned all the same.
  const scanned = new Set(findings.map((found) => "key" in found && found.content?.target));
  // A file that failed may be the one that a group was meant for.
  const unmatched = registry.failed.length ? [] : (registry.settings.group?.unmatched ?? []);
  return [
    ...loaded.flatMap((component) => inComponent(component, byTarget)),
    ...registry.skipped.flatMap((helper) => inHelper(helper, scanned)),
    ...[...unmatched].map(say.unmatchedGroup),
  ];
}
