/** The wording of every slip. */
import type { InjectedProperty } from "../../registry/components/by-type.js";
import { display, type ErrorDetails, WiringError } from "../../registry/errors/errors.js";
import { invalid, quote } from "../../registry/errors/messages.js";
import type { Allowance, Lifetime } from "../../registry/input/wiring.js";
import type { Key } from "../../registry/keys.js";

export function unmatchedGroup(group: string): WiringError {
  return invalid(
    `The group ${quote(group)} matches no file. Its globs count from the library's root, as in "db/**".`,
  );
}

export function overwrittenExport(name: string): WiringError {
  return invalid(
    `exports.${name} is lost when module.exports is replaced. Set module.exports.${name} after that.`,
  );
}

export function notInherited(base: Key): WiringError {
  return invalid(
    `It inherits the constructor of ${quote(base)}, but not the "dependencies" that its file exports. Export them here too, or make them static there.`,
  );
}

export function notPassedOn(home: Key): WiringError {
  return invalid(
    `It is ${quote(home)} again, without the wiring that its file exports. Leave this file out with \`ignore\`, or export that wiring here too.`,
  );
}

export function wiredHelper(wiring: string, name: string, file: string): WiringError {
  const text = `A file exports ${quote(wiring)} but no component, so it is skipped. Make ${quote(name)} its default export, or name the file like it.`;
  return new WiringError("INVALID", text, { file });
}

export function staticNotList(): WiringError {
  return invalid('The static "dependencies" is a string, so it is not read as wiring. Put it in an array.');
}

export function neverBuilt(kind: string, field: string): WiringError {
  return invalid(
    `The container does not build this ${kind}, so ${quote(field)} has no effect. Remove it, or use a factory.`,
  );
}

export function fieldOutsideWiring(name: string): WiringError {
  return invalid(`${quote(name)} is not read as wiring on its own. Move it into \`wiring\`.`);
}

export function scopedFlag(): WiringError {
  return invalid('"scoped" is not read as wiring. Put lifetime: "scoped" into `wiring`.');
}

export function unexported(keyword: "export" | "static"): WiringError {
  return invalid(`The file's "dependencies" cannot be seen from outside. Put \`${keyword}\` before it.`);
}

export function misspeltMethod(field: string, name: string, meant: string): WiringError {
  return invalid(`The class has no ${field} method ${quote(name)}. Did you mean ${quote(meant)}?`);
}

export function bindBesideDependencies(): WiringError {
  return invalid(
    '"bind" has no effect beside "dependencies", which fill the parameters by themselves. Remove one.',
  );
}

/** Every warning ends by saying how to turn it off. */
function warning(name: Allowance, text: string, details?: ErrorDetails): WiringError {
  return new WiringError("WARNING", `${text} If it is meant, add allow: ["${name}"] to the wiring.`, details);
}

/** One without a name goes by its number. */
function parameters(names: readonly (string | number)[]): string {
  return `the parameter${names.length > 1 ? "s" : ""} ${names.map((name) => JSON.stringify(name)).join(", ")}`;
}

const REMEDIES = {
  bind: "Name a reference in `bind`",
  dependencies: "Add to `dependencies`",
  types:
    'Set defaults: { infer: "types" } and check the file that opens the container, add to `dependencies`',
};

/** `holder` is the component that a transient is injected into. */
export function unfilled(
  names: readonly (string | number)[],
  lifetime: Lifetime,
  holder: Key | undefined,
  remedy: keyof typeof REMEDIES,
): WiringError {
  const why = holder
    ? `${quote(holder)} asks for its instance`
    : `it is ${lifetime === "scoped" ? lifetime : "a singleton"}`;
  const fix = `${REMEDIES[remedy]}, or give a default value.`;
  return warning(
    "unfilled",
    `Nothing fills ${parameters(names)}, which will be undefined: ${why}, so no caller gives arguments. ${fix}`,
  );
}

export function injectedProperty({ name, file, line }: InjectedProperty): WiringError {
  return warning(
    "unfilled",
    `The property ${quote(name)} (${display.path(file)}:${line}) has another container's decorator, and stays undefined: only parameters are injected. Move it into the constructor, or set it in \`init\`.`,
  );
}

export function unreadImport(asker: Key): WiringError {
  return warning(
    "unfilled",
    `Its \`import\` cannot be followed to a type, so a list or an optional parameter, as in ${quote(asker)}, would go without it. Write () => import("./file.js") under its key, or register it under its class.`,
  );
}

export function hiddenInference(names: readonly string[], usual: string): WiringError {
  return warning(
    "unfilled",
    `The map in "infer" replaces infer: ${quote(usual)}, so nothing is injected for ${parameters(names)}. Move the map to \`bind\`, which infers the rest.`,
  );
}

export function hiddenByWrapper(): WiringError {
  return warning(
    "unfilled",
    "A wrapper hides this factory's parameters from inference, so nothing is injected. Declare `dependencies`.",
  );
}

export function scannedAndDefined(scanned: Key, file: string | undefined): WiringError {
  const where = file ? `, from ${display.path(file)},` : "";
  return warning(
    "duplicate",
    `The scan has this as ${quote(scanned)}${where} already, and the two share neither wiring nor instance. Give the wiring to ${quote(scanned)} and make this an alias of it, or leave the file out with \`ignore\`.`,
  );
}

export function boundClass(): WiringError {
  return new WiringError(
    "WARNING",
    'This function looks like a bound class, but will be called as a factory. Give it kind: "class". If it is a factory, say kind: "factory".',
  );
}

export function instanceAsFactory(): WiringError {
  return new WiringError(
    "WARNING",
    'This function looks like an instance, such as a database client or a router, but will be called as a factory. Give it kind: "value", or register it as { value }. If it is a factory, say kind: "factory".',
  );
}

export function testFile(glob: string, others: number, details: ErrorDetails): WiringError {
  const more = others ? `, as ${others === 1 ? "was 1 other" : `were ${others} others`}` : "";
  return warning(
    "test-file",
    `This file looks like a test or a story, but was loaded${more}. Add ${quote(glob)} to \`ignore\`.`,
    details,
  );
}

export function leftOver(details: ErrorDetails): WiringError {
  return warning(
    "left-over",
    "This compiled file has no source any more, but was loaded. Delete it, and empty the output folder before each build.",
    details,
  );
}

export function stillLoading(reference: string, file: string): WiringError {
  const text = `A file is missing from ${quote(reference)}: it imports the container's module, and so was still loading when the scan met it. Have it ask for dependencies and not for the container, or load that module first. If it is meant, leave the file out with \`ignore\`.`;
  return new WiringError("WARNING", text, { file });
}

export function lateWiring(fields: readonly string[]): WiringError {
  return warning(
    "no-effect",
    `The scan missed ${fields.map(quote).join(", ")} in this wiring, which was set only afterwards. That happens where a file imports the container's module: have it ask for dependencies instead, or load that module first.`,
  );
}

/** A log is no place for hundreds. */
const MOST_SHOWN = 20;

export function atStart(slips: readonly WiringError[]): string {
  const shown = slips.slice(0, MOST_SHOWN).map(({ message }) => `- ${message}`);
  const more = slips.length > MOST_SHOWN ? [`- and ${slips.length - MOST_SHOWN} more`] : [];
  const head = `start() found ${slips.length === 1 ? "a slip" : `${slips.length} slips`} in the wiring. \`wirefold check\` looks further.`;
  return [head, ...shown, ...more].join("\n");
}
