/**
 * The properties of a destructured cradle that nothing answered to when its holder was planned. What is built before
 * the holder may still register them, so each is settled at the moment when it is destructured.
 */
import { isProperty } from "../link/edges.js";
import type { Node, Step } from "../link/nodes.js";
import type { PropertyReference } from "../registry/input/references.js";
import type { Fields } from "../registry/values.js";
import { errorAt } from "./chains.js";
import { ownerOf, type ScopeState } from "./engine.js";
import { runIn } from "./running.js";

/** Stands among the values of a list for such a property. */
export const ABSENT = {};

/** The step that a property's node has in this scope. */
function stepIn({ steps: [step] }: Node, scope?: ScopeState): Step {
  return step.is === "supplied" && !scope?.view.names!.includes(step.name) ? step.steps[0] : step;
}

export function isAbsent(step: Step, scope?: ScopeState): boolean {
  if (step.is !== "instance" || !isProperty(step.node)) return false;
  const found = stepIn(step.node, scope);
  return found.is === "problem" || (found.is === "value" && found.value === undefined);
}

function read(property: Node, holder: Node, scope?: ScopeState): unknown {
  if (property.retired) {
    const { reference } = property.role as { reference: PropertyReference };
    const get = ownerOf(holder).providers.getter(holder, reference, scope);
    // A getter prefers the running scope, but a holder that is being built reads from its own.
    return scope ? runIn(scope.engine, () => scope, get) : get();
  }
  const step = stepIn(property, scope);
  if (step.is !== "problem") return undefined;
  const error = step.error();
  throw errorAt(error, holder, error.chain);
}

/** Turns each field that is `ABSENT` into a getter. */
export function readingAbsent(
  fields: Fields,
  { names, steps }: Step & { is: "list" },
  holder: Node,
  scope?: ScopeState,
): Fields {
  names!.forEach((name, position) => {
    if (fields[name] !== ABSENT) return;
    const { node } = steps[position] as Step & { is: "instance" };
    Object.defineProperty(fields, name, { get: () => read(node, holder, scope) });
  });
  return fields;
}
