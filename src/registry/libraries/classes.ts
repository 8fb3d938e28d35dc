/** The option `exports: "classes"`, under which a file holds a component for each class, beside its usual one. */
import { type Component, makeComponent } from "../components/components.js";
import { bareExport, type Export, ownWiring, unwrap, WIRING_EXPORTS } from "../components/exports.js";
import * as say from "../errors/messages.js";
import type { Settings } from "../host.js";
import { declaredWiring, isClass } from "../input/wiring.js";
import { type Callable, type Fields, isFunction, isObject } from "../values.js";
import { declare, keyOf, type LibraryFile, orFailure } from "./files.js";
import type { Finding } from "./source.js";

/** Classes by the name that they are exported under. */
export type Classes = ReadonlyMap<string, Callable>;

/** The module behind a finding, if it was loaded and read. */
export function moduleOf(finding: Finding): unknown {
  return "key" in finding ? finding.content!.module : "reason" in finding ? finding.module : undefined;
}

/** The classes that a module exports by name. One that has several names is listed once, under its own if it can be. */
export function exportedClasses(loaded: unknown): Classes {
  const module = unwrap(loaded);
  const names = new Map<Callable, string>();
  for (const name of Object.keys(isObject(module) ? module : {}).sort()) {
    try {
      const value = (module as Fields)[name];
      if (name === "default" || name === "module.exports" || !isFunction(value) || !isClass(value)) continue;
      if (!names.has(value) || name === value.name) names.set(value, name);
    } catch {
      // A getter that throws, such as one for an optional package, is not a class of this file's.
    }
  }
  return new Map([...names].map(([target, name]) => [name, target]));
}

/** The wiring that a file with no usual component exports. It can only be meant for its one class. */
function wiringOfOnlyClass(module: unknown, names: readonly string[]): Export["declared"] {
  const exported = WIRING_EXPORTS.filter((name) => name in Object(module));
  const wiring = declaredWiring(Object.fromEntries(exported.map((name) => [name, (module as Fields)[name]])));
  if (names.length > 1 && Object.keys(wiring).length) throw say.wiringOfWhichClass(exported[0], names);
  return wiring;
}

/** All that a file holds: `usual`, which the rules for files gave, and its other `classes`. */
export function withClasses(
  at: LibraryFile,
  usual: Finding,
  classes: Classes,
  settings: Settings,
): Finding[] {
  const held = "key" in usual ? usual : undefined;
  if (!classes.size) return [usual];
  const module = unwrap(moduleOf(usual));
  const read = ([name, target]: [string, Callable]): Component => {
    const declared = held ? {} : wiringOfOnlyClass(module, [...classes.keys()]);
    const content = { ...bareExport(target, module, name), declared };
    const key = keyOf(at, settings, name, ownWiring(content).name, true);
    return makeComponent({ ...declare(at, key, settings, content), beside: !!held || classes.size > 1 });
  };
  const found = [...classes].map((entry) => orFailure(at, module, () => read(entry)));
  const failed = found.find((finding) => "error" in finding);
  return failed ? [failed] : held ? [held, ...found] : found;
}

/**
 * The classes of modules that were handed over loaded, where there is no text to show who declares what. A class that
 * is the usual component of one is that module's. Any other goes to the one that exports the fewest, and a barrel
 * file exports at least as many as the file that it repeats.
 */
export function shareOut(usual: readonly Finding[]): Classes[] {
  const classes = usual.map((finding) => new Map(exportedClasses(moduleOf(finding))));
  const taken = new Set(usual.map((finding) => "key" in finding && finding.content!.target));
  const weight = (position: number): number =>
    classes[position].size + Number(/(^|\/)index\.[^./]+$/.test(usual[position].path!)) / 2;
  for (const position of [...usual.keys()].sort((a, b) => weight(a) - weight(b))) {
    for (const [name, target] of classes[position]) {
      if (taken.has(target)) classes[position].delete(name);
      taken.add(target);
    }
  }
  return classes;
}
