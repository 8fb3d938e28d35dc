/** Finds what was meant as wiring and has no effect. */
import type { Component } from "../../registry/components/components.js";
import { located, type WiringError } from "../../registry/errors/errors.js";
import { unwrap, WIRING_EXPORTS } from "../../registry/components/exports.js";
import type { Skipped } from "../../registry/libraries/source.js";
import { flatten } from "../../registry/input/references.js";
import type { Registry } from "../../registry/lookup/registry.js";
import { type Callable, type Fields, isFunction, isObject, isPlain } from "../../registry/values.js";
import { declares } from "../barrels.js";
import { textOf } from "../loading/imports.js";
import * as say from "./messages.js";
import { FITS, nearMisses } from "./near-misses.js";

/** Defaults and groups are left out: they speak of many components, and apply where they can. */
function onUnbuilt({ content, definedWiring, kind }: Component): WiringError[] {
  // A manifest lays the defaults over a module, so only a definition's own fields are taken from there.
  const said: Fields = { ...(content!.module ? content!.declared : definedWiring) };
  const fields = ["dependencies", "init", "dispose", ...(kind === "value" ? ["requires"] : [])];
  const isGiven = (value: unknown): boolean => !!value && Object.keys(value).length > 0;
  return fields.filter((field) => isGiven(said[field])).map((field) => say.neverBuilt(kind, field));
}

/** `exports.singleton = true`, and then `module.exports = class {}`, which replaces the object that held it. */
function overwritten({ content }: Component, text: string): WiringError[] {
  const { module } = content!;
  if (!isObject(module) || !/\bmodule\.exports\s*=(?!=)/.test(text)) return [];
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

/** A barrel file in another folder gives the class a second key, without the wiring that its own file exports. */
function notPassedOn(component: Component, wired: ReadonlyMap<unknown, Component>): WiringError[] {
  const home = wired.get(component.content!.target);
  if (!home || !component.path || component.definedWiring || declares(component)) return [];
  const isLost = (field: string): boolean => (component.wiring as Fields)[field] === undefined;
  return Object.keys(home.content!.declared).some(isLost) ? [say.notPassedOn(home.key)] : [];
}

const UNEXPORTED = [
  ["export", /^(?:const|let|var) dependencies\b[^=\n]*=\s*\[\s*["'](.+?)["']/m],
  ["static", /^[ \t]*(?:(?:public|private|readonly) )*dependencies\s*=\s*\[\s*["'](.+?)["']/m],
] as const;

/** A list that lacks its `export` or `static`, where the component takes arguments and the first entry is a reference. */
function unexported({ wiring, content }: Component, text: string, registry: Registry): WiringError[] {
  if (wiring.dependencies || wiring.infer || !(content!.target as Callable).length) return [];
  return UNEXPORTED.flatMap(([keyword, pattern]) => {
    const first = pattern.exec(text)?.[1];
    const isReference = first && (/^([$#]|npm:|@\.)/.test(first) || registry.peek(first.replace(/^@/, "")));
    return isReference ? say.unexported(keyword) : [];
  });
}

/** What is known of the whole container. */
interface Whole {
  readonly registry: Registry;
  readonly byTarget: Map<unknown, Component>;
  /** The scanned components whose files export wiring, by target. */
  readonly wired: ReadonlyMap<unknown, Component>;
  readonly askedTags: ReadonlySet<string>;
}

function onBuilt(component: Component, { registry, byTarget, wired, askedTags }: Whole): WiringError[] {
  const { content, file } = component;
  const text = content!.module && file ? textOf(file) : "";
  return [
    ...nearMisses(component, askedTags),
    ...unexported(component, text, registry),
    ...overwritten(component, text),
    ...notInherited(component, byTarget),
    ...notPassedOn(component, wired),
  ];
}

function inComponent(component: Component, whole: Whole): WiringError[] {
  const { kind, key, file } = component;
  const errors = kind === "value" || kind === "alias" ? onUnbuilt(component) : onBuilt(component, whole);
  return errors.map((error) => located(error, [key], file));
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
  const wired = new Map(
    loaded.filter((found) => found.path && declares(found)).map((found) => [found.content!.target, found]),
  );
  const references = flatten(loaded.flatMap(({ dependencies = [] }) => dependencies));
  const askedTags = new Set(references.flatMap((reference) => (reference.is === "tag" ? reference.tag : [])));
  const findings = registry.sources.flatMap((source) => source.findings);
  // From the findings, since a component that has been overridden or removed was scanned all the same.
  const scanned = new Set(findings.map((found) => "key" in found && found.content?.target));
  // A file that failed may be the one that a group was meant for.
  const unmatched = registry.failed.length ? [] : (registry.settings.group?.unmatched ?? []);
  return [
    ...loaded.flatMap((component) => inComponent(component, { registry, byTarget, wired, askedTags })),
    ...registry.skipped.flatMap((helper) => inHelper(helper, scanned)),
    ...[...unmatched].map(say.unmatchedGroup),
  ];
}
