/** Finds what was meant as wiring and has no effect. */
import type { Component } from "../registry/components.js";
import { located, type WiringError } from "../registry/errors.js";
import { nearMiss } from "../registry/messages.js";
import { nearest } from "../registry/suggest.js";
import { type Fields, isFunction, isPlain, isString } from "../registry/values.js";
import { WIRING_FIELDS } from "../registry/wiring.js";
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

export function inspect(component: Component): WiringError[] {
  const { content, kind, key, file } = component;
  if (!content) return [];
  const errors =
    kind === "value" || kind === "alias"
      ? onUnbuilt(component)
      : [...inExports(content.module, component), ...inStatics(content.target, component)];
  return errors.flatMap((error) => (error ? located(error, [key], file) : []));
}
