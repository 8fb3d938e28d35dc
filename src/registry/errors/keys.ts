/** The wording of errors about classes as keys, decorators and consumers. */
import type { Key } from "../keys.js";
import { WiringError } from "./errors.js";
import { invalid, notFound, quote } from "./messages.js";

export function lateDecorator(): WiringError {
  return invalid(
    "Where files load on demand, a decorator must be known before its file is. Give `decorates` in `components` or a group, or use a manifest.",
  );
}

export function lateConsumer(): WiringError {
  return invalid(
    "{ consumer: true } must be known before the module is imported. Repeat its wiring beside `import`.",
  );
}

export function sharedConsumer(): WiringError {
  return invalid("A shared instance has no one consumer. Make it transient, or remove { consumer: true }.");
}

export function isType(name: string, providers: readonly Key[]): WiringError {
  return notFound(
    name,
    ` It is a type, which has no key. Name its class: ${providers.map(quote).join(" or ")}.`,
  );
}

export function namelessClass(): WiringError {
  return invalid("A class that has no name gives no key. Name it, or use register(key, definition).");
}

export function classNotHeld(name: string, namesake: Key | undefined): WiringError {
  const advice = namesake
    ? `${quote(namesake)} holds something else. If its file is loaded twice, as source and as output or by import and by require, load it one way.`
    : `Add its file, or call register(${name}).`;
  return new WiringError("NOT_FOUND", `No component holds the class ${name || "that was given"}. ${advice}`, {
    chain: [name],
  });
}

export function nothingToDecorate(decorator: Key, miss: WiringError): WiringError {
  const text = `${quote(decorator)} decorates a key that has to be a component first. ${miss.message.split("\n")[0]}`;
  return new WiringError("NOT_FOUND", text, { chain: [decorator, ...miss.chain] });
}

export function ambiguousClass(name: string, matches: Key[]): WiringError {
  const text = `The class ${name} could be ${matches.map(quote).join(" or ")}. Use a key, or choose with register(${name}, { alias: ${quote(matches[0])} }).`;
  return new WiringError("AMBIGUOUS", text, { chain: [name] });
}

export function decoratorCircle(chain: Key[]): WiringError {
  const text = `${quote(chain[0])} would decorate itself. Correct \`decorates\`, so that the circle ends in a component.`;
  return new WiringError("CYCLE", text, { chain });
}
