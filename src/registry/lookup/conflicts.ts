/** The option `onConflict`, which says who gets a key that two components claim. */
import type { Component } from "../components/components.js";
import * as say from "../errors/messages.js";
import type { Settings } from "../host.js";
import { ensure } from "../input/fields.js";
import { strategy } from "../input/options.js";
import { isFunction } from "../values.js";

/** The one of the two that has the key from now on. Throws `CONFLICT` if neither may. */
export function winnerOf(earlier: Component, later: Component, { onConflict = "fail" }: Settings): Component {
  const { key } = later;
  const chosen = isFunction(onConflict)
    ? onConflict({ key, earlier: earlier.file, later: later.file })
    : onConflict;
  ensure("The result of onConflict", chosen, strategy);
  if (chosen === "fail") throw say.keyClaimed(key, earlier, later);
  return chosen === "keep" ? earlier : later;
}

/** Whether a library that is asked later may take a key from one that was asked earlier. */
export function mayReplace({ onConflict }: Settings): boolean {
  return onConflict === "replace" || isFunction(onConflict);
}
