/** Finds a definition that adds a second component for a scanned file, where it was meant to wire the first. */
import { isDeepStrictEqual } from "node:util";
import type { Component } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import { allows, type Context, isBuilt } from "./context.js";
import * as say from "./messages.js";

/** A definition that names the class, and not its module, does not see what the file exports beside it. */
function losesWiring({ content, wiring }: Component, scanned: Component): boolean {
  const { dependencies, lifetime } = scanned.content!.declared;
  const isShared = !!lifetime && lifetime !== "transient";
  return (
    !content!.module &&
    ((!!dependencies && !wiring.dependencies && !wiring.infer && !wiring.bind) ||
      (isShared && !wiring.lifetime))
  );
}

function isSlip({ component, lifetime }: Subject, scanned: Component, context: Context): boolean {
  if (losesWiring(component, scanned)) return true;
  const [own, other] = [component.dependencies ?? [], scanned.dependencies ?? []];
  const isAlike = isDeepStrictEqual(own, other);
  // Two pools for two databases, or two keys for one transient, are what they seem.
  if (isAlike ? lifetime === "transient" && scanned.lifetime === "transient" : other.length) return false;
  // A class may well be scanned only to be registered several times. That is harmless until the scanned one is built.
  return (
    !!component.content!.module ||
    scanned.lifetime !== "transient" ||
    !!context.subjectOf(scanned)?.injectedBy()
  );
}

export function scannedAndDefined(subject: Subject, context: Context): WiringError[] {
  const { component } = subject;
  // Only a definition in a container with a library can be one.
  if (!context.inspection.registry.sources.length) return [];
  const holders = context.holdersOf(component.content!.target);
  if (holders.length < 2 || context.isScanned(component)) return [];
  const scanned = holders.find((other) => isBuilt(other) && context.isScanned(other));
  // An included container's definitions are not made for this one's files.
  if (!scanned || !holders.includes(component) || allows(scanned, "duplicate")) return [];
  return isSlip(subject, scanned, context) ? [say.scannedAndDefined(scanned.key, scanned.file)] : [];
}
