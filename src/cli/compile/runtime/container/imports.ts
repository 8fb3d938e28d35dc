/** Imports modules on first use, for `--lazy`. */
import { walk } from "../graph.js";
import type { Node } from "../records.js";
import { ignore, isFunction, wiringError } from "../values.js";
import { isOverridden, nodes } from "./state.js";

/** Begins to import the modules of these components, and gives the imports that are still on their way. */
export function load(wanted: Node[]): unknown[] {
  return wanted.flatMap((node) => {
    if (!node.load) return [];
    node.loading ??= node.load().then(
      (target) => {
        node.class &&= target;
        node.load = undefined;
      },
      (cause) => {
        node.loading = undefined;
        throw Object.assign(wiringError("LOAD_FAILED", node.key, `could not be imported: ${cause}`), {
          cause,
        });
      },
    );
    node.loading.catch(ignore);
    return node.loading;
  });
}

/** The same for all that they reach. An override needs no module. */
export function loadReached(roots: Node[], next: (node: Node) => Node[]): unknown[] {
  return load(walk(roots, next).filter((node) => !isOverridden(node.key)));
}

/** The components that may hold the class, and are not imported yet. Those that are named like it come first. */
export function unloadedFor(key: any): Node[] {
  const listed = [...nodes.values()];
  if (!isFunction(key) || listed.some((node) => node.class === key || node.standsFor === key)) return [];
  const unloaded = listed.filter((node) => node.class === true);
  const likely = unloaded.filter((node) => `/${node.key}`.endsWith(`/${key.name}`));
  return likely[0] ? likely : unloaded;
}
