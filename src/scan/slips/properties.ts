/** Finds a property that another container would fill, as inversify does for `@inject(Mailer) mailer: Mailer`. */
import { isTyped } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import type { Context } from "./context.js";
import * as say from "./messages.js";

export function injectedProperties({ component }: Subject, { inspection }: Context): WiringError[] {
  // An `init` is where such properties are set.
  if (!isTyped(component) || component.wiring.init) return [];
  return inspection.registry.typeWirer().injectedPropertiesOf(component).map(say.injectedProperty);
}
