/** Finds names that are nearly wiring. A name alone would raise false alarms, so its value has to fit too. */
import type { Component } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { nearMiss } from "../../registry/errors/messages.js";
import { nearest } from "../../registry/errors/suggest.js";
import { type Callable, isFunction, isPlain, isString } from "../../registry/values.js";
import { WIRING_FIELDS } from "../../registry/input/wiring.js";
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

/** One export or static, which is read only if its name is suspect. */
interface Member {
  readonly holder: object;
  readonly name: string;
  readonly read: () => unknown;
}

function exportsOf({ content }: Component): Member[] {
  const { module, exported } = content!;
  if (!isPlain(module)) return [];
  const names = Object.keys(module).filter((name) => name !== exported);
  return names.map((name) => ({ holder: module, name, read: () => module[name] }));
}

/** The class or function, and those that it extends. */
function lineOf(target: unknown): Callable[] {
  const isOwn = isFunction(target) && isFunction(Object.getPrototypeOf(target));
  return isOwn ? [target, ...lineOf(Object.getPrototypeOf(target))] : [];
}

function staticsOf(holder: Callable): Member[] {
  // By descriptor, so that no getter of the user's runs.
  const read = (name: string): unknown => Object.getOwnPropertyDescriptor(holder, name)!.value;
  return Object.getOwnPropertyNames(holder).map((name) => ({ holder, name, read: () => read(name) }));
}

function methodsOf({ content }: Component): string[] {
  return lineOf(content!.target).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype ?? {}));
}

/** Whether it would have an effect inside `wiring`, which it lacks outside. */
function isStray({ name, read }: Member, component: Component, askedTags: ReadonlySet<string>): boolean {
  const { lifetime, wiring } = component;
  switch (name) {
    case "lifetime":
      return WIRING_FIELDS.lifetime[1](read()) && read() !== lifetime;
    case "init":
    case "dispose":
      return !wiring[name] && methodsOf(component).includes(read() as string);
    case "tags": {
      const tags = read() as string[];
      return Array.isArray(tags) && tags.some((tag) => askedTags.has(tag) && !wiring.tags?.includes(tag));
    }
    default:
      return false;
  }
}

function slipIn(member: Member, component: Component, askedTags: ReadonlySet<string>): WiringError[] {
  const { holder, name, read } = member;
  if (isStray(member, component, askedTags)) return [say.fieldOutsideWiring(name)];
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
  return (["init", "dispose"] as const).flatMap((field) => {
    const name = wiring[field];
    if (!name || kind !== "class" || name in Object((content!.target as Callable).prototype)) return [];
    const word = new RegExp(`(?<!["'\\w$])${name.replace(/\W/g, ".")}(?![\\w$])`);
    const isMentioned = lineOf(content!.target).some((one) =>
      word.test(Function.prototype.toString.call(one)),
    );
    const meant = !isMentioned && nearest(name, methodsOf(component));
    return meant ? [say.misspeltMethod(field, name, meant)] : [];
  });
}

/** `askedTags` are the tags that some component asks for. */
export function nearMisses(component: Component, askedTags: ReadonlySet<string>): WiringError[] {
  const members = [...exportsOf(component), ...lineOf(component.content!.target).flatMap(staticsOf)];
  return [
    ...members.flatMap((member) => slipIn(member, component, askedTags)),
    ...misspeltMethods(component),
  ];
}
