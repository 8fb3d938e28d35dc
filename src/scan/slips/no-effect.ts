/** Finds what was meant as wiring and has no effect. These are problems, and not warnings. */
import { strictBindNames } from "../../registry/components/bind.js";
import type { Component } from "../../registry/components/components.js";
import { unwrap, WIRING_EXPORTS } from "../../registry/components/exports.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import type { Skipped } from "../../registry/libraries/source.js";
import { type Callable, type Fields, isFunction, isObject, isPlain } from "../../registry/values.js";
import { declares } from "../barrels.js";
import { type Context, isBuilt, moduleFile } from "./context.js";
import * as say from "./messages.js";
import { FITS, nearMisses, peek } from "./near-misses.js";

/** Defaults and groups are left out: they speak of many components, and apply where they can. */
function onUnbuilt({ content, definedWiring, kind }: Component): WiringError[] {
  // A manifest lays the defaults over a module, so only a definition's own fields are taken from there.
  const said: Fields = { ...(content!.module ? content!.declared : definedWiring) };
  const fields = ["dependencies", "bind", "init", "dispose", ...(kind === "value" ? ["requires"] : [])];
  const isGiven = (value: unknown): boolean =>
    isFunction(value) || (!!value && Object.keys(value).length > 0);
  return fields.filter((field) => isGiven(said[field])).map((field) => say.neverBuilt(kind, field));
}

/** `exports.singleton = true`, and then `module.exports = class {}`, which replaces the object that held it. */
function overwritten(component: Component, context: Context): WiringError[] {
  const { module } = component.content!;
  if (!isObject(module) || module[Symbol.toStringTag] === "Module") return [];
  const text = context.read(moduleFile(component));
  if (!/\bmodule\.exports\s*=(?!=)/.test(text)) return [];
  const isLost = (name: string): boolean =>
    !(name in module) && new RegExp(`^(module\\.)?exports\\.${name}\\s*=(?!=)`, "m").test(text);
  return WIRING_EXPORTS.filter(isLost).map(say.overwrittenExport);
}

/** A subclass that takes its base's parameters, but not the dependencies that the base's file exports for them. */
function notInherited({ wiring, content }: Component, context: Context): WiringError[] {
  if (wiring.dependencies || wiring.infer || wiring.bind) return [];
  // Any mention counts: where the text may hold a constructor, it may pass its own arguments up.
  const inheritsConstructor = (child: unknown): child is Callable =>
    isFunction(child) &&
    !!(Object.getPrototypeOf(child) as Callable | null)?.prototype &&
    /^class\b(?![^]*\bconstructor\s*\()/.test(Function.prototype.toString.call(child));
  for (let child = content!.target; inheritsConstructor(child);) {
    child = Object.getPrototypeOf(child);
    const base = context
      .holdersOf(child)
      .find((one) => Object.keys(one.content!.declared.dependencies ?? []).length);
    if (base) return [say.notInherited(base.key)];
  }
  return [];
}

/** A barrel file in another folder gives the class a second key, without the wiring that its own file exports. */
function notPassedOn(component: Component, context: Context): WiringError[] {
  if (!component.path || component.definedWiring || declares(component)) return [];
  const home = context.holdersOf(component.content!.target).find((one) => one.path && declares(one));
  const isLost = (field: string): boolean => (component.wiring as Fields)[field] === undefined;
  return home && Object.keys(home.content!.declared).some(isLost) ? [say.notPassedOn(home.key)] : [];
}

const UNEXPORTED = [
  ["export", /^(?:const|let|var) dependencies\b[^=\n]*=\s*\[\s*["'](.+?)["']/m],
  ["static", /^[ \t]*(?:(?:public|private|readonly) )*dependencies\s*=\s*\[\s*["'](.+?)["']/m],
] as const;

/** A list that lacks its `export` or `static`, where the component takes arguments and the first entry is a reference. */
function unexported(component: Component, context: Context): WiringError[] {
  const { wiring, content } = component;
  const target = content!.target as Callable;
  if (wiring.dependencies || wiring.infer || !target.length) return [];
  // The class's own text shows a missing `static` where the file may not be read, or has its wiring for another class.
  const text =
    (!component.beside && context.read(moduleFile(component))) || Function.prototype.toString.call(target);
  return UNEXPORTED.flatMap(([keyword, pattern]) => {
    const first = pattern.exec(text)?.[1];
    const isReference =
      first && (/^([$#]|npm:|@\.)/.test(first) || context.inspection.registry.peek(first.replace(/^@/, "")));
    return isReference ? say.unexported(keyword) : [];
  });
}

/** A definition's `dependencies` may well replace the file's `bind`, as a manifest's do. The other way round is a slip. */
function idleBind({ wiring, content, definedWiring }: Component): WiringError[] {
  if (!wiring.bind || !wiring.dependencies) return [];
  const own = strictBindNames({ content: definedWiring?.dependencies ? undefined : content, definedWiring });
  return own.length ? [say.bindBesideDependencies()] : [];
}

export function wiringWithoutEffect({ component }: Subject, context: Context): WiringError[] {
  if (!isBuilt(component)) return onUnbuilt(component);
  return nearMisses(component, context).concat(
    idleBind(component),
    unexported(component, context),
    overwritten(component, context),
    notInherited(component, context),
    notPassedOn(component, context),
  );
}

/** A helper that exports wiring, and a class or function that no other file makes a component of. */
function inHelper({ module, file }: Skipped, scanned: ReadonlySet<unknown>): WiringError[] {
  const exports = unwrap(module);
  if (!isPlain(exports)) return [];
  const wiring = WIRING_EXPORTS.find((name) => name in exports && FITS[name](peek(exports, name)));
  if (!wiring) return [];
  // A barrel file passes on the wiring of its neighbours, along with their components.
  const functions = Object.keys(exports).filter((name) => isFunction(peek(exports, name)));
  if (!functions.length || functions.some((name) => scanned.has(exports[name]))) return [];
  return [say.wiredHelper(wiring, functions[0], file)];
}

/** Wiring that reaches no component at all: that of a skipped file, and that of a group without files. */
export function wiringWithoutComponent({ inspection: { registry } }: Context): WiringError[] {
  // From the findings, since a component that has been overridden or removed was scanned all the same.
  const findings = registry.skipped.length ? registry.sources.flatMap((source) => source.findings) : [];
  const scanned = new Set(findings.map((found) => "key" in found && found.content?.target));
  // A file that failed may be the one that a group was meant for.
  const unmatched = registry.failed.length ? [] : (registry.settings.group?.unmatched ?? []);
  return [
    ...registry.skipped.flatMap((helper) => inHelper(helper, scanned)),
    ...[...unmatched].map(say.unmatchedGroup),
  ];
}
