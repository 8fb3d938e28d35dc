/** Finds an `import` definition whose types cannot be read, where a list or an optional parameter might miss it. */
import { isTyped } from "../../registry/components/components.js";
import { located, type WiringError } from "../../registry/errors/errors.js";
import { allows, type Context } from "./context.js";
import * as say from "./messages.js";

export function unreadImports({ inspection: { registry, subjects } }: Context): WiringError[] {
  const imports = registry
    .known()
    .filter((component) => component.definition?.source === "import" && !allows(component, "unfilled"));
  if (!imports.length) return [];
  // An included component is wired in its own container.
  const askers = subjects
    .map(({ key }) => registry.peek(key)!)
    .filter((one) => !one.included && isTyped(one));
  if (!askers.length) return [];
  const wirer = registry.typeWirer();
  const unread = imports.filter((component) => wirer.hidesType(component));
  const asker = unread.length > 0 && askers.find((component) => wirer.takesWhatThereIs(component));
  return asker ? unread.map(({ key, file }) => located(say.unreadImport(asker.key), [key], file)) : [];
}
