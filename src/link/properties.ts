/** What a property of a cradle means. */
import { findParameter } from "../registry/input/parameters.js";
import type { PropertyReference } from "../registry/input/references.js";
import { fold, join, type Key } from "../registry/keys.js";
import { isFolder } from "../registry/lookup/lookup.js";
import { PARAMETERS } from "../registry/lookup/topics.js";
import { isString } from "../registry/values.js";
import type { Node, Step } from "./nodes.js";
import { caught, find, orSupplied, toStep } from "./steps.js";

export type Meaning = "instance" | "parameter" | "folder" | undefined;

export type Reader = Pick<Node, "linker" | "context">;

/** What a property means, scopes aside. */
export function meaningOf(from: Reader, key: Key): Meaning {
  const { registry } = from.linker;
  // A look-up that hits an exact key asks about no topic, but here its removal is news.
  const spellings = isString(key) ? [key, join(from.context.mount ?? "", key)].map(fold) : [key];
  for (const topic of [PARAMETERS, ...spellings]) registry.noteAsked(topic);
  if (isString(key) && !key.includes("/")) {
    if (registry.scopeValues.has(key)) return "instance";
    if (findParameter(registry.parameters, key) && !registry.get(key) && !find(from, `${key}/`)[0]) {
      return "parameter";
    }
  }
  const [found] = find(from, key);
  return isFolder(found) ? "folder" : found && "instance";
}

/** A folder gives the properties that a nested pattern names, and otherwise a cradle of its own. */
function toFolder(from: Node, { inside }: PropertyReference): Step {
  return inside ? toStep(from, inside) : { is: "cradle" };
}

/** The step of a node that stands for one property of a destructured cradle. */
export function toProperty(from: Node, reference: PropertyReference): Step {
  const { key, optional } = reference;
  const link = (): Step => {
    const meant = meaningOf(from, key);
    if (meant === "folder") return toFolder(from, reference);
    if (meant === "parameter") return toStep(from, { is: meant, name: key });
    const step = toStep(from, { is: "instance", key, optional, dispensable: true });
    return step.is === "supplied" ? step.steps[0] : step;
  };
  // No scope value can have the name of a key, or a slash.
  const isKey = (): boolean => key.includes("/") || !!from.linker.registry.get(key);
  return caught(() => (isKey() ? link() : orSupplied(from, key, optional, link)));
}
