/** The wording of every slip. */
import { WiringError } from "../../registry/errors/errors.js";
import { invalid, quote } from "../../registry/errors/messages.js";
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
