/** The wording of every error of inference. None quotes source, whose default values may be secrets. */
import type { WiringError } from "../../registry/errors/errors.js";
import { didYouMean, invalid, quote } from "../../registry/errors/messages.js";

const FIX = "Declare `dependencies`.";

function unreadable(why: string): WiringError {
  return invalid(`The parameter names cannot be read: ${why}. ${FIX}`);
}

export function native(): WiringError {
  return unreadable("the function is native, bound or a proxy");
}

export function minified(): WiringError {
  return unreadable("the code is minified");
}

export function renamed(): WiringError {
  return unreadable("a compiler has replaced them");
}

export function unparsable(): WiringError {
  return unreadable("the source has syntax that the parser does not know");
}

export function nameless(position: number): WiringError {
  return invalid(
    `Parameter ${position + 1} is an array pattern or has a computed field, so it has no name. ${FIX}`,
  );
}

export function partlyInjected(position: number, field: string): WiringError {
  return invalid(
    `Parameter ${position + 1} is injected, so the caller cannot fill its field ${quote(field)}. Inject that too, or make it a parameter of its own.`,
  );
}

export function bindsInsideCradle(name: string): WiringError {
  const advice = `Destructure it there, or list all that is read in dependencies: { ${name}: … }.`;
  return invalid(
    `"bind" names ${quote(name)}, but the parameters take no such field from the cradle. ${advice}`,
  );
}

export function noSuchParameter(field: string, name: string, known: string[]): WiringError {
  const advice = didYouMean(name, known) || (known.length ? ` Use ${known.join(", ")}.` : " Remove it.");
  return invalid(`${quote(field)} names ${quote(name)}, but there is no such parameter.${advice}`);
}
