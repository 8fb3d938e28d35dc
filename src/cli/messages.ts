/** The wording of the command's errors and notes. */
import { display, WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import { invalid, quote, reason } from "../registry/errors/messages.js";

/** The command was called wrongly, and exits with 2. */
export class UsageError extends Error {}

export function examples(...calls: string[]): string {
  return `\nExamples:\n${calls.map((call) => `  wirefold ${call}`).join("\n")}`;
}

export const TARGET = "a library, a config file, or a file whose export is a container";

export const HELP = `
A target is ${TARGET}.
It defaults to wirefold.config.json, .yaml or .yml in the working directory.
It exits with 1 if the wiring is at fault, and with 2 if the call is.
${examples(
  "check lib",
  "run lib app/Server",
  "graph lib --format html --out graph.html",
  "manifest wirefold.config.yaml --out src/manifest.js",
)}`;

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function noDefaultTarget(names: readonly string[]): UsageError {
  return new UsageError(`There is no ${names.join(", ")} here. Name a target: ${TARGET}.`);
}

export function severalDefaultTargets(names: readonly string[]): UsageError {
  return new UsageError(`${names.join(" and ")} are both here. Name the one that you mean.`);
}

export function noTarget(path: string): UsageError {
  return new UsageError(`${path} does not exist. Name ${TARGET}.`);
}

export function unknownTarget(file: string): UsageError {
  return new UsageError(`${display.path(file)} is not a folder, JSON, YAML or a module. Name ${TARGET}.`);
}

export function environmentNeedsConfig(): UsageError {
  return new UsageError("--environment picks from a config file. Name one as the target.");
}

export function noContainer(file: string): UsageError {
  return new UsageError(
    `${display.path(file)} exports no container. Export one, or name its library or config file as the target.`,
  );
}

export function severalContainers(file: string, names: readonly string[]): UsageError {
  return new UsageError(
    `${display.path(file)} exports several containers: ${names.join(", ")}. Make one the default export.`,
  );
}

export function foreignContainer(file: string): UsageError {
  return new UsageError(
    `${display.path(file)} uses another copy of wirefold. Run the project's own, with npx wirefold.`,
  );
}

export function needsTsx(file: string): WiringError {
  return invalid(
    `Node cannot run ${display.path(file)} as it is, and the project has no tsx. Install it: npm install --save-dev tsx`,
  );
}

export function needsMetadata(config: string, failure: WiringError): WiringError {
  return invalid(
    `${display.path(config)} sets emitDecoratorMetadata, which tsx ignores, and the project has no TypeScript 6 or older to emit it. Install one, or compile the project and give the command its output. The first file to fail:\n${failure.message}`,
  );
}

export const ENDED_EARLY =
  "The process ended while the target was loading: a file calls process.exit(), throws later, or awaits for ever. Correct that file, or leave it out with `ignore`.";

export function checkNeedsOut(): UsageError {
  return new UsageError("--check compares a file with what would be written. Name that file with --out.");
}

export function cannotWrite(file: string, cause: unknown): UsageError {
  return new UsageError(`Could not write ${display.path(file)}: ${reason(cause)}. Correct --out.`);
}

export function outdated(file: string, exists: boolean): string {
  return `${display.path(file)} ${exists ? "is out of date" : "does not exist"}. Run the command again without --check.`;
}

export function upToDate(file: string): string {
  return `${display.path(file)} is up to date.`;
}

export function wrote(file: string): string {
  return `Wrote ${display.path(file)}.`;
}

export function verdict(problems: number, warnings: number, components: number): string {
  const also = warnings ? ` and ${count(warnings, "warning")}` : "";
  return `${problems ? count(problems, "problem") : "No problems"}${also} in ${count(components, "component")}.`;
}

export function unchecked(keys: readonly string[]): string {
  const why = keys.length === 1 ? "it reads" : "they read";
  return `${count(keys.length, "component")} could not be checked, since ${why} a cradle freely: ${listed(keys)}. Destructure the cradle down to each component, or declare \`dependencies\`.`;
}

export const ONLY_TYPES = "it exports only types";

export function noComponents(): WiringError {
  return new WiringError(
    "NOT_FOUND",
    "The target has no components. Name a library, and write `include` globs from that library's root.",
  );
}

export function configNotRead(file: string): string {
  return `note: A folder is checked without options, so ${file} was not read. To use it, give no target.`;
}

export function tooBigForMermaid(limit: string): string {
  return `note: Mermaid refuses a diagram of over ${limit}. Draw a part with --from KEY, or use --format html.`;
}

export function problemsElsewhere(number: number): string {
  return `The wiring has ${count(number, "problem")}. Run wirefold check to see ${number === 1 ? "it" : "them"}.`;
}

export function neverFinishes(what: string): WiringError {
  return new WiringError("ASYNC", `${what} waits for a promise that nothing is left to settle. Settle it.`);
}

/** Later releases must know it too, or they would refuse to replace the file. */
export function markOf(command: string): string {
  return `Written by \`wirefold ${command}\`.`;
}

export function generatedBy(command: string): string {
  return `${markOf(command)} Do not edit it: run that command again.`;
}

export function notGenerated(file: string): UsageError {
  return new UsageError(
    `${display.path(file)} was not written by this command. Name another file with --out, or delete that one first.`,
  );
}

export function manifestExtension(): UsageError {
  return new UsageError("A manifest is an ES module. End --out in .js, .mjs, .ts or .mts.");
}

export function unwritable(field: string): WiringError {
  return invalid(
    `A manifest cannot hold this ${quote(field)}: it has a symbol, a function or an instance in it. Export \`dependencies\` or \`wiring\` from the component's own file.`,
  );
}

export function cannotImport(file: string): WiringError {
  return invalid(
    `Bundlers cannot import ${display.path(file)}, since its path has #, ?, % or \\ in it. Rename it.`,
  );
}

export function noExportToImport(file: string): WiringError {
  return invalid(`${display.path(file)} is a value as a whole. Make that value its default export.`);
}

export function twoPackages(name: string): WiringError {
  return invalid(
    `${quote(name)} means different modules to different files, and a manifest holds one. Import it in this file.`,
  );
}

function listed(keys: readonly Key[]): string {
  return keys.map(quote).join(", ");
}

export function componentsInCode(keys: readonly Key[]): string {
  return `Left out, since they are defined in code: ${listed(keys)}. Register them in the bundled program.`;
}

export function singletonCalls(keys: readonly Key[]): string {
  return `Left out: the calls of singleton() for ${listed(keys)}. Make them in the bundled program.`;
}

export function parametersInCode(names: readonly string[]): string {
  return `Left out, since a module may have read them from the environment: the parameters ${listed(names)}. Set them with di.parameters.set().`;
}

export function parametersLeftOut(names: readonly string[]): string {
  return `Left out, since they read the environment or are not plain data: the parameters ${listed(names)}. Set them with di.parameters.set().`;
}

export const DEFAULTS_LEFT_OUT =
  "`defaults` is not plain data. It is applied to the manifest's components; pass it again for those registered later.";

export function passOptions(names: readonly string[]): string {
  return `The export \`options\` holds ${names.join(", ")}. Pass it on: new Container(manifest, options).`;
}
