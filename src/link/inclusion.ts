/** How the components of one container show in another that includes it. */
import { type Component, nextRank } from "../registry/components/components.js";
import { join, type Key } from "../registry/keys.js";
import { isString } from "../registry/values.js";
import type { Inclusion, Linker } from "./nodes.js";

export function outerKey({ as }: Inclusion, key: Key): Key {
  return isString(key) ? join(as, key) : key;
}

/** What the outer registry holds in place of an inner component. */
export function outerComponent(
  inclusion: Inclusion,
  component: Component,
  rank: number = nextRank(),
): Component {
  const key = outerKey(inclusion, component.key);
  const path = component.path && join(inclusion.as, component.path);
  return { ...component, key, path, rank, included: { component, from: inclusion.inner } };
}

/** From here on, changes to the inner container reach the outer one. Returns the function that undoes this. */
export function attach(inclusion: Inclusion): () => void {
  const { outer, inner } = inclusion;
  outer.includes.push(inclusion);
  inner.includedBy.add(inclusion);
  return () => {
    outer.includes.splice(outer.includes.indexOf(inclusion), 1);
    inner.includedBy.delete(inclusion);
  };
}

/** A disposed container has no say in the changes of those that it included, and they must not keep it in memory. */
export function leaveIncluded(linker: Linker): void {
  for (const inclusion of linker.includes) inclusion.inner.includedBy.delete(inclusion);
  for (const node of linker.crossing) {
    for (const needed of node.needs) needed.dependents.delete(node);
  }
  linker.crossing.clear();
}

/** The container, and all that include it at any depth. */
export function withOuters(linker: Linker): Linker[] {
  return [linker, ...[...linker.includedBy].flatMap(({ outer }) => withOuters(outer))];
}
