import type { WiringError } from "../../registry/errors/errors.js";
import * as say from "./messages.js";

/** What has been said for each container and its forks, so that a test suite that starts a hundred forks hears it once. */
const said = new WeakMap<object, Set<string>>();

/** Emits one process warning for all the slips. `family` is an object that a container shares with its forks. */
export function announce(slips: readonly WiringError[], family: object): void {
  const text = say.atStart(slips);
  const texts = said.get(family) ?? new Set();
  if (texts.has(text)) return;
  said.set(family, texts.add(text));
  process.emitWarning(text, "WirefoldWarning");
}
