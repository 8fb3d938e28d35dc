/** Turns the names of a function's parameters into entries of `dependencies`. */
import type { Binding } from "../../registry/components/bind.js";
import type { Unbound } from "../../registry/components/components.js";
import { type Callable, type Fields, isPlain, isString } from "../../registry/values.js";
import * as say from "./messages.js";
import type { Parameter } from "./parameters.js";
import { isNative, type Signature, signatureOf } from "./signature.js";

const ARGUMENT = { argument: true };

function isArgument(entry: unknown): boolean {
  return isPlain(entry) && entry.argument === true;
}

function withoutSign(name: string): string {
  return name.replace(/^\$(?=.)/, "");
}

function namesIn({ parameters }: Signature): string[] {
  return parameters.flatMap((parameter) => parameter.fields ?? parameter).flatMap(({ name }) => name ?? []);
}

function ensureKnown(field: string, wanted: readonly string[], known: string[], minified?: boolean): void {
  const stray = wanted.find((name) => !known.includes(name));
  if (stray !== undefined) throw minified ? say.minified() : say.noSuchParameter(field, stray, known);
}

/** The reference that a map has for a parameter, in an array of one. */
function mapped(map: Fields, name: string | undefined): [unknown] | undefined {
  return name !== undefined && Object.hasOwn(map, name) ? [map[name]] : undefined;
}

/** One entry for a destructured parameter, which is either injected whole or left to the caller whole. */
function joinFields(fields: readonly Parameter[], entries: readonly unknown[], position: number): unknown {
  if (entries.every(isArgument)) return ARGUMENT;
  const left = fields[entries.findIndex(isArgument)] as Parameter | undefined;
  if (left) throw left.name === undefined ? say.nameless(position) : say.partlyInjected(position, left.name);
  return { fields: Object.fromEntries(fields.map(({ name }, index) => [name, entries[index]])) };
}

/** The caller's arguments follow the dependencies anyway. */
function withoutLastArguments(entries: readonly unknown[]): unknown[] {
  return entries.slice(0, entries.findLastIndex((entry) => !isArgument(entry)) + 1);
}

function fromNames(signature: Signature, how: string | Fields, bind: Fields): unknown[] {
  const { parameters, minified } = signature;
  const map = isString(how) ? {} : how;
  ensureKnown("infer", Object.keys(map), namesIn(signature), minified);
  const chosen = (name?: string): [unknown] | undefined =>
    mapped(bind, name) ?? mapped(map, name) ?? mapped(bind, name && withoutSign(name));

  const entryFor = ({ name, optional, inherited }: Parameter, position: number): unknown => {
    const reference = chosen(name);
    if (reference) return reference[0];
    if (how !== "names" && !name?.startsWith("$")) return ARGUMENT;
    if (name === undefined) throw say.nameless(position);
    return { named: withoutSign(name), ...((optional || inherited) && { optional: true }) };
  };

  /** A field that only the base names must not make an object half the caller's and half injected. */
  const withInjectable = (fields: readonly Parameter[], position: number): Parameter[] => {
    const isInjected = (field: Parameter): boolean => entryFor(field, position) !== ARGUMENT;
    const ownAreInjected = fields.every((field) => field.inherited || isInjected(field));
    return fields.filter((field) => !field.inherited || (ownAreInjected && isInjected(field)));
  };

  const entries = parameters.map((parameter, position) => {
    const { name, optional, inherited } = parameter;
    const fields = parameter.fields && withInjectable(parameter.fields, position);
    if (fields && how === "names" && !fields.length) return { fields: {} };
    if (fields) {
      const inner = fields.map((field) => entryFor(field, position));
      return joinFields(fields, inner, position);
    }
    const entry = entryFor(parameter, position);
    // A mangled name that must be found fails loudly when it is looked up. These would be left empty in silence.
    if (minified && !chosen(name) && (optional || entry === ARGUMENT)) throw say.minified();
    return inherited && !chosen(name) && entry !== ARGUMENT
      ? { ...(entry as Fields), orArgument: true }
      : entry;
  });
  return withoutLastArguments(entries);
}

/** Lays `bind` over the entries that an `infer` function gave, or over none where there is no `infer`. */
function overGiven({ parameters, minified }: Signature, given: readonly unknown[], bind: Fields): unknown[] {
  const entries = parameters.map(({ name, fields }, position) => {
    const entry = position < given.length ? given[position] : ARGUMENT;
    if (minified && !fields && !mapped(bind, name)) throw say.minified();
    const reference = mapped(bind, name);
    if (reference) return reference[0];

    const others = isPlain(entry) && isPlain(entry.fields) ? entry.fields : undefined;
    const names = [...Object.keys(others ?? {}), ...(fields ?? []).map((field) => field.name)];
    const bound = names.filter((field) => mapped(bind, field)) as string[];
    if (!bound.length) return entry;
    if (others) {
      const left = bound.find((field) => isArgument(bind[field]));
      if (left) throw say.partlyInjected(position, left);
      return { fields: { ...others, ...Object.fromEntries(bound.map((field) => [field, bind[field]])) } };
    }
    // The function gave one reference for the whole object, so the other fields are read from that.
    const unbound = (field?: string): unknown =>
      isArgument(entry) || field === undefined ? ARGUMENT : { field, of: entry };
    const used = fields!.filter(
      (field) => !field.inherited || mapped(bind, field.name) || !isArgument(entry),
    );
    const inner = used.map((field) => (mapped(bind, field.name) ?? [unbound(field.name)])[0]);
    return joinFields(used, inner, position);
  });
  return withoutLastArguments([...entries, ...given.slice(entries.length)]);
}

export function inferDependencies(
  target: Callable,
  unbound: Unbound,
  { references, strict }: Binding,
): readonly unknown[] | Fields {
  // Only `defaults` or a group asks for its names, and none of theirs can occur in a function that shows none.
  if (unbound.is === "given" && !strict.length && isNative(target)) return unbound.dependencies;
  const signature = signatureOf(target);
  const names = namesIn(signature);
  if (unbound.is === "names") {
    ensureKnown("bind", strict, [...new Set([...names, ...names.map(withoutSign)])], signature.minified);
    return fromNames(signature, unbound.how, references);
  }
  const { dependencies } = unbound;
  const isList = Array.isArray(dependencies);
  const readsFreely = isList && isPlain(dependencies[0]) && dependencies[0].cradle === true;
  const unseen = readsFreely && !signature.minified && strict.find((name) => !names.includes(name));
  if (unseen) throw say.bindsInsideCradle(unseen);
  ensureKnown("bind", strict, isList ? names : [...names, ...Object.keys(dependencies)], signature.minified);
  return overGiven(signature, isList ? dependencies : [{ fields: dependencies }], references);
}
