/** The wording that the commands which generate a file share. */
import { display, type WiringError } from "../../registry/errors/errors.js";
import { invalid, reason } from "../../registry/errors/messages.js";
import { UsageError } from "../messages.js";

export const WATCHING = "Watching for changes.";

export function watchNeedsOut(): UsageError {
  return new UsageError("--watch writes a file again and again. Name that file with --out.");
}

export function cannotWatch(dir: string, cause: unknown): string {
  return `Changes in ${display.path(dir)} will go unnoticed: ${reason(cause)}.`;
}

export function runsOutdated(name: string, command: string): string {
  return `${name} is out of date: \`wirefold ${command} --watch\` could not write it again, and has printed why.`;
}

export function badTsconfig(file: string, cause: unknown): WiringError {
  return invalid(
    `The imports of ${display.path(file)} follow the project's tsconfig.json, which cannot be read: ${reason(cause)}. Correct it.`,
  );
}
