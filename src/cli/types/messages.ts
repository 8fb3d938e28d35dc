/** The wording of the `types` command, and of the comments in the file that it writes. */
import { display, type WiringError } from "../../registry/errors/errors.js";
import { invalid, quote } from "../../registry/errors/messages.js";
import { UsageError } from "../messages.js";

export const CHECKS = `/**
 * An error below means that a class or factory does not fit its dependencies. One with no \`...rest\` is built
 * by the container itself, so it may require nothing more. If \`di.singleton(key, ...args)\` supplies the rest,
 * give it the wiring \`start: false\`.
 */`;

export const TOO_MANY = "has fewer parameters than dependencies";

export const DECLARATION_FILE =
  "With skipLibCheck, the compiler does not run the checks in a declaration file. End --out in a plain .ts to keep them.";

export function wrongExtension(): UsageError {
  return new UsageError("The types are TypeScript. End --out in .ts, .mts or .cts.");
}

export function wouldOverwrite(file: string): UsageError {
  return new UsageError(`${display.path(file)} is a file of the target itself. Name another with --out.`);
}

export function cannotImport(file: string): WiringError {
  return invalid(`TypeScript cannot import ${display.path(file)}, since its name has \\ in it. Rename it.`);
}

export function unchecked(keys: readonly string[]): string {
  const more = keys.length > 5 ? ` and ${keys.length - 5} more` : "";
  return `Some dependencies of ${keys.slice(0, 5).map(quote).join(", ")}${more} are not in the target, and so are not checked. Run wirefold check to see them.`;
}
