/** The wording of the errors and notes of `wirefold compile`. */
import { WiringError } from "../../registry/errors/errors.js";
import { invalid, quote } from "../../registry/errors/messages.js";
import type { Key } from "../../registry/keys.js";
import { UsageError } from "../messages.js";

function listed(keys: readonly Key[]): string {
  return keys.map(quote).join(", ");
}

export function wrongExtension(): UsageError {
  return new UsageError("A compiled module is an ES module. End --out in .js, .mjs, .ts or .mts.");
}

export function severalProblems(errors: readonly WiringError[]): WiringError {
  const each = errors.map(({ code, message }) => `${code}: ${message}`);
  return new WiringError(
    errors[0].code,
    [`${errors.length} problems stop the compiling.`, ...each].join("\n\n"),
  );
}

export function freeCradle(): WiringError {
  return invalid(
    "A cradle that is read freely cannot be compiled, since what it needs is known only when it runs. Destructure it in the parameter, as in constructor({ pool }), or declare `dependencies`.",
  );
}

export function unspellable(what: string): WiringError {
  return invalid(
    `A compiled module cannot spell ${what}, which is no plain data and is not in the component's own wiring. Export \`wiring\` or \`dependencies\` from the component's file, and put it there.`,
  );
}

export function sameValues(): WiringError {
  return invalid(
    "Two entries of `bind` or `infer` hold the same value, so a compiled module cannot tell which to read where. Give the component `dependencies` instead.",
  );
}

export function symbolKey(key: Key): WiringError {
  return invalid(
    `A compiled module cannot spell the symbol ${String(key)}. Register that component under a string or a class, and refer to it by that.`,
  );
}

export function symbolsLeftOut(keys: readonly Key[]): string {
  return `Left out, since their keys are symbols: ${listed(keys)}.`;
}

export function frozenAliases(file: string, keys: readonly Key[]): string {
  return `Frozen as ${file} chose them in this run: the aliases ${listed(keys)}. If they depend on the environment, choose again with overrides.`;
}

export function copiedValues(file: string, keys: readonly Key[]): string {
  return `Copied as ${file} had them in this run: the values in the wiring of ${listed(keys)}. If one is secret or depends on the environment, make it a parameter.`;
}

export function needsOverrides(keys: readonly Key[]): string {
  return `Defined in code, so give open() their instances as overrides: ${listed(keys)}.`;
}

export function oneForAll(keys: readonly Key[]): string {
  return `An override is one instance for all, though these are not singletons: ${listed(keys)}. To keep its lifetime, move one into a file of the library.`;
}

export function needsParameters(names: readonly string[]): string {
  return `Not baked in, so give them to open() as parameters: ${listed(names)}.`;
}
