/** Tells whether a node would be linked as it is, so that a change need not retire it. */
import { type Fields, sameData } from "../registry/values.js";
import type { Step } from "./nodes.js";

/** The fields by which two steps differ. They are compared by identity, so an array belongs in a `list` step. */
const COMPARED = ["is", "value", "node", "code", "declared", "component"];

export function sameSteps(a: readonly Step[] = [], b: readonly Step[] = []): boolean {
  return (
    a.length === b.length &&
    a.every((step, position) => {
      const [one, other] = [step, b[position]] as unknown as Fields[];
      return (
        COMPARED.every((field) => Object.is(one[field], other[field])) &&
        // A lazy reference that was found by type may have come to mean another key.
        sameData(one.reference, other.reference) &&
        sameData(one.names, other.names) &&
        sameSteps(step.steps, b[position].steps)
      );
    })
  );
}
