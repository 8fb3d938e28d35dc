import { unfilledBy } from "../link/arguments.js";
import type { Node } from "../link/nodes.js";
import { errorAt } from "./chains.js";

/** Refuses a call that would leave a required parameter `undefined`. */
export function ensureArguments(node: Node, args: readonly unknown[] | undefined): void {
  if ((args?.length ?? 0) < node.required) throw errorAt(unfilledBy(node, args)[0](), node);
}
