/** The wording of the command's errors and notes. */
import { display, WiringError } from "../registry/errors.js";
import { invalid, reason } from "../registry/messages.js";

/** The command was called wrongly, and exits with 2. */
export class UsageError extends Error {}

export function examples(...calls: string[]): string {
  return `\nExamples:\n${calls.map((call) => `  wirefold ${call}`).join("\n")}`;
}

export const TARGET = "a library, a config file, or a module that exports a container";

export const HELP = `
A target is ${TARGET}.
It defaults to wirefold.config.json, .yaml or .yml in the working directory.
Exit codes: 0 for success, 1 for a wiring problem, 2 for a wrong call.
${examples(
  "check lib",
  "run lib app/Server",
  "graph lib --format html --out graph.html",
  "manifest wirefold.config.yaml --out src/manifest.js",
)}`;

export function count(number: number, noun: string): string {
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

export function problemsElsewhere(number: number): string {
  return `The wiring has ${count(number, "problem")}. Run wirefold check to see ${number === 1 ? "it" : "them"}.`;
}

export function neverFinishes(what: string): WiringError {
  return new WiringError("ASYNC", `${what} waits for a promise that nothing is left to settle. Settle it.`);
}
