// Decides which files `require("wirefold")` opens. Left alone, the bundler would split the code by which entries use
// which part, and a start would open some twenty.
import { sourceOf } from "./entries.mjs";

/** Always loaded: dist/container.js, which `wirefold/core` shares, and dist/wirefold.js, which needs Node. */
export const START_UP = { container: sourceOf("container"), wirefold: sourceOf("node") };

/** The module, and all that it imports at any depth. */
function reachedFrom(root, graph) {
  const reached = new Set([root]);
  for (const each of reached) {
    for (const next of graph.getModuleInfo(each)?.importedIds ?? []) reached.add(next);
  }
  return reached;
}

/** Gives the function that names a module's chunk, or leaves it to the bundler. */
export function startUpChunks() {
  const [core, index] = [sourceOf("core"), sourceOf("index")];
  let inCore, inIndex;
  return (id, graph) => {
    inCore ??= reachedFrom(core, graph);
    inIndex ??= reachedFrom(index, graph);
    if (id === index || !inIndex.has(id)) return null;
    return inCore.has(id) ? "container" : "wirefold";
  };
}
