import { defineContainer } from "./container.js";
import { Emitter } from "./resolve/emitter.js";
import { synchronousStorage } from "./resolve/running.js";
import type { ContainerClass, Container as ContainerType } from "./types/container.js";

export { WiringError } from "./registry/errors.js";
export { token } from "./registry/token.js";
export { decorate as component } from "./registry/wiring.js";

// No compiler: a page cannot learn whether its Content Security Policy allows one without being reported.
export const Container = defineContainer(
  Emitter,
  { makeStorage: synchronousStorage },
  () => ({}),
) as unknown as ContainerClass;
export type Container = ContainerType;

export default Container;
