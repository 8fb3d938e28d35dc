// By the package's name, so that a bundler takes the entry that the program has, and not a second core.
import { WiringError } from "wirefold";

export function noProvider(): Error {
  return new WiringError(
    "INVALID",
    "useInject() has no container. Render this component inside <ContainerProvider container={di}>.",
  );
}

export function notAContainer(given: unknown): Error {
  const advice = given instanceof Promise ? " It is a promise: await it first." : "";
  return new WiringError(
    "INVALID",
    `The "container" of a ContainerProvider must be a wirefold Container or a scope.${advice}`,
  );
}
