/** The parameters that a node leaves to its caller. */
import type { WiringError } from "../registry/errors/errors.js";
import type { Node, Step } from "./nodes.js";

export function gapsIn({ steps }: Node): (Step & { is: "argument" })[] {
  return steps.filter((step) => step.is === "argument");
}

/** An error for each required parameter that stays empty if the caller gives these arguments. */
export function unfilledBy(node: Node, args: readonly unknown[] = []): (() => WiringError)[] {
  return gapsIn(node)
    .slice(args.length)
    .flatMap(({ unfilled }) => unfilled ?? []);
}
