import { defineContainer } from "./container.js";
import { decorate } from "./registry/wiring.js";
import { Emitter } from "./resolve/emitter.js";
import { synchronousStorage } from "./resolve/running.js";
import type { Container, ContainerClass } from "./types/container.js";
import type { Decorate } from "./types/wiring.js";

export { WiringError } from "./registry/errors.js";
export { token } from "./registry/token.js";
export type * from "./types/public.js";

/** Declares the wiring of a class. */
export const component: Decorate = decorate;

// No compiler: a page cannot learn whether its Content Security Policy allows one without being reported.
const Container = defineContainer(
  Emitter,
  { makeStorage: synchronousStorage },
  () => ({}),
) as unknown as ContainerClass;

export { Container };
export default Container;
