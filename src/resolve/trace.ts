import { located, rechain, showChain, type WiringError } from "../registry/errors/errors.js";
import { isObject, isString } from "../registry/values.js";
import { keysOf, type Node, pathBetween } from "./nodes.js";

interface Trace {
  readonly culprit: Node;
  /** What was added to the stack; undefined for an error of ours, whose own chain is kept up instead. */
  readonly line?: string;
}

const traces = new WeakMap<object, Trace>();

/** Adds a line to an error's stack in place of `old`. An error that is frozen or has no stack stays as it is. */
export function annotate(error: unknown, line: string, old?: string): void {
  if (isObject(error) && isString(error.stack)) {
    Reflect.set(error, "stack", old ? error.stack.replace(old, () => line) : error.stack + line);
  }
}

/** Marks an error of ours as being about `culprit`, so that its chain grows on the way up. */
export function blame(bare: WiringError, culprit: Node): WiringError {
  const error = located(bare, [], culprit.context.file);
  traces.set(error, { culprit });
  return error;
}

/**
 * Notes that `error` came up through `node`, and returns it. Only the node that threw is remembered, and the
 * chain is read from the graph, so that a resolver keeps no record of where it is.
 */
export function trace(error: unknown, node: Node, doing = "building"): unknown {
  if (!isObject(error)) return error;
  const known = traces.get(error);
  const path = (known && pathBetween(node, known.culprit)) ?? [node];
  const chain = keysOf(path);
  const culprit = path.at(-1)!;
  if (known && !known.line && culprit === known.culprit) rechain(error as unknown as WiringError, chain);
  else if (chain.length) {
    const line = `\n    while ${doing} ${showChain(chain)}`;
    annotate(error, line, known?.line);
    traces.set(error, { culprit, line });
  }
  return error;
}
