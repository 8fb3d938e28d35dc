/** The wording of the integrations' errors. */

/**
 * An integration imports no container, so that a program which ships a compiled one ships nothing more. That leaves
 * it without the class `WiringError`, whose `instanceof` goes by this mark as well.
 */
function invalid(message: string): Error {
  const error = Object.assign(new Error(message), { name: "WiringError", code: "INVALID", chain: [] });
  return Object.defineProperty(error, Symbol.for("wirefold.error"), { value: true });
}

export function notAContainer(what: string, expected: string, given: unknown): Error {
  const advice = given instanceof Promise ? " It is a promise: await it first." : "";
  return invalid(`${what} must be a wirefold Container${expected}.${advice}`);
}

export function badOptions(unknown: string | undefined): Error {
  const problem = unknown === undefined ? "" : `There is no option "${unknown}". `;
  return invalid(`${problem}The options must be an object whose "onError" is a function.`);
}

export function noHandler(): Error {
  return invalid("The handler must be a function: scopePerRequest(di, (request) => response).");
}

export function noProvider(): Error {
  return invalid(
    "useInject() has no container. Render this component inside <ContainerProvider container={di}>.",
  );
}

export function notCompiled(): Error {
  return invalid(`With a compiled container, useInject() takes only classes and "@key".`);
}

export function noReference(given: unknown): Error {
  return invalid(`useInject() takes a reference, or an array or object of them (got ${given}).`);
}
