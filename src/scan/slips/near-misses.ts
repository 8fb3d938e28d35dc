/** Finds names that are nearly wiring. A name alone would raise false alarms, so its value has to fit too. */
import { types } from "node:util";
import type { Component } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { nearMiss } from "../../registry/errors/messages.js";
import { nearest } from "../../registry/errors/suggest.js";
import { type Callable, type Fields, isFunction, isPlain, isString } from "../../registry/values.js";
import { WIRING_FIELDS } from "../../registry/input/wiring.js";
import type { Context } from "./context.js";
import * as say from "./messages.js";

/** What the three exports that are wiring look like. */
export const FITS: Readonly<Record<string, (value: unknown) => boolean>> = {
  dependencies: (value) => Array.isArray(value) || (isPlain(value) && Object.keys(value).length > 0),
  singleton: (value) => typeof value === "boolean",
  // Much data has a `name`.
  wiring: (value) =>
    isPlain(value) &&
    Object.keys(value).some((name) => name !== "name" && Object.hasOwn(WIRING_FIELDS, name)),
};

/** An export that is not initialised yet, or a getter of the user's, may throw. */
export function peek(exports: Fields, name: string): unknown {
  try {
    return exports[name];
  } catch {
    return undefined;
  }
}

/** One export or static, which is read only if its name is suspect. */
interface Member {
  readonly holder: object;
  readonly name: string;
  readonly read: () => unknown;
}

/** Only these names can be a slip: three fields of `wiring`, and what begins like one of `FITS`. */
const SUSPECT = /^([dswDSW](?!efault$)|(lifetime|init|tags)$)/;

function exportsOf({ content }: Component): Member[] {
  const { module, exported } = content!;
  if (!isPlain(module)) return [];
  const names = Object.keys(module).filter(
    (name) => name !== exported && !Object.hasOwn(FITS, name) && SUSPECT.test(name),
  );
  return names.map((name) => ({ holder: module, name, read: () => peek(module, name) }));
}

/** The class or function, and those that it extends. It stops at `Function.prototype`, whose prototype is the last. */
function lineOf(target: unknown): Callable[] {
  const base: unknown = isFunction(target) && Object.getPrototypeOf(target);
  return base && Object.getPrototypeOf(base) ? [target as Callable, ...lineOf(base)] : [];
}

function staticsOf(holder: Callable): Member[] {
  // By descriptor, so that no getter of the user's runs.
  const read = (name: string): unknown => Object.getOwnPropertyDescriptor(holder, name)!.value;
  return Object.keys(holder)
    .filter((name) => SUSPECT.test(name))
    .map((name) => ({ holder, name, read: () => read(name) }));
}

function methodsOf({ content }: Component): string[] {
  return lineOf(content!.target).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype ?? {}));
}

/** How the names of methods that prepare or close an instance begin. */
const HOOK = new RegExp(
  "^_?(on)?(module)?(init|open|connect|start|set_?up|load|boot|prepare|warm|listen|migrate|launch|configure|subscribe|" +
    "dispose|close|disconnect|stop|end|destroy|shut|tear|clean|release|quit|flush|drain|terminate|unsubscribe)(?!p?ed|p?ing)",
  "i",
);

/**
 * A state machine has `static init = "idle"` beside a method `idle()`. So the method must also look like one to call at
 * the start or the end, and the class must have no use of its own for the field.
 */
function namesHook(field: "init" | "dispose", method: unknown, component: Component): boolean {
  if (!isString(method) || !methodsOf(component).includes(method)) return false;
  const line = lineOf(component.content!.target);
  const isRead = line.some((one) =>
    new RegExp(`\\.${field}\\b(?!\\s*[=(])`).test(Function.prototype.toString.call(one)),
  );
  const isAsync = line.some(({ prototype }) =>
    types.isAsyncFunction(Object.getOwnPropertyDescriptor(prototype ?? {}, method)?.value),
  );
  return !isRead && (isAsync || HOOK.test(method));
}

/** Whether it would have an effect inside `wiring`, which it lacks outside. */
function isStray({ name, read }: Member, component: Component, context: Context): boolean {
  const { lifetime, wiring } = component;
  switch (name) {
    case "lifetime":
      return WIRING_FIELDS.lifetime[1](read()) && read() !== lifetime;
    case "init":
    case "dispose":
      return wiring[name] === undefined && namesHook(name, read(), component);
    case "tags": {
      const tags = read() as string[];
      return (
        Array.isArray(tags) && tags.some((tag) => context.askedTags.has(tag) && !wiring.tags?.includes(tag))
      );
    }
    default:
      return false;
  }
}

function slipIn(member: Member, component: Component, context: Context): WiringError[] {
  const { holder, name, read } = member;
  if (isStray(member, component, context)) return [say.fieldOutsideWiring(name)];
  const isFlag = name === "scoped" && !isFunction(holder) && read() === true;
  if (isFlag && component.lifetime !== "scoped") return [say.scopedFlag()];
  if (name === "dependencies" && isFunction(holder) && isString(read())) return [say.staticNotList()];
  // With another initial, as in `isSingleton` and `_wiring`, or beside the right name, it is the user's own.
  const alike = Object.keys(FITS).filter(
    (known) => known[0] === name[0]?.toLowerCase() && !(known in holder),
  );
  const meant = alike.length > 0 && nearest(name, alike);
  return meant && FITS[meant](read()) ? [nearMiss(name, meant)] : [];
}

/** A constructor may add methods of its own, so only a name that its text lacks, and that is near another, counts. */
function misspeltMethods(component: Component): WiringError[] {
  const { kind, wiring, content } = component;
  if (!wiring.init && !wiring.dispose) return [];
  return (["init", "dispose"] as const).flatMap((field) => {
    const name = wiring[field];
    if (!isString(name) || kind !== "class" || name in Object((content!.target as Callable).prototype)) {
      return [];
    }
    const word = new RegExp(`(?<!["'\\w$])${name.replace(/\W/g, ".")}(?![\\w$])`);
    const isMentioned = lineOf(content!.target).some((one) =>
      word.test(Function.prototype.toString.call(one)),
    );
    const meant = !isMentioned && nearest(name, methodsOf(component));
    return meant ? [say.misspeltMethod(field, name, meant)] : [];
  });
}

export function nearMisses(component: Component, context: Context): WiringError[] {
  const members = exportsOf(component).concat(...lineOf(component.content!.target).map(staticsOf));
  const misspelt = misspeltMethods(component);
  // Every start asks this of every component, and most have no suspect member.
  if (!members.length) return misspelt;
  return [...members.flatMap((member) => slipIn(member, component, context)), ...misspelt];
}
