/** Tells an error that is thrown in a build by which chain of keys it was reached. */
import { keysOf, pathBetween } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { shortestPath } from "../link/walk.js";
import { located, rechain, showChain, type WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";
import { type Fields, isObject, isString, peek } from "../registry/values.js";

interface Origin {
  /** The node whose build threw. */
  readonly culprit: Node;
  /** What was added to the stack; undefined for an error of ours, whose own `chain` is kept up instead. */
  readonly line?: string;
  /** What follows the culprit in the chain, such as a name that it asked for in vain. */
  readonly beyond?: readonly Key[];
}

const origins = new WeakMap<object, Origin>();

/** The stack is taken to have run out through the chain, and not in a constructor, if the chain is this long. */
const LONG_CHAIN = 100;

function isStackOverflow({ name, message }: Fields): boolean {
  return (name === "RangeError" || name === "InternalError") && /call stack|recursion/.test(String(message));
}

/** `Class.bind(null, x)` cannot be told from a bound function until it refuses to be called. */
function isBoundClass(error: Fields, { component }: Node): boolean {
  const message = peek(error, "message");
  const refused =
    isString(message) && /onstructors? (\S*?) ?(cannot be invoked without|requires) 'new'/.exec(message);
  return !!refused && (component.content?.target as Fields | undefined)?.name === `bound ${refused[1]}`;
}

/** Adds a line to an error's stack in place of `old`. An error that is frozen or has no stack stays as it is. */
export function annotate(error: unknown, line: string, old?: string): void {
  if (isObject(error) && isString(error.stack)) {
    Reflect.set(error, "stack", old ? error.stack.replace(old, () => line) : error.stack + line);
  }
}

/** Marks an error of ours as being about `culprit`, so that its chain grows on the way up. */
export function errorAt(bare: WiringError, culprit: Node, beyond?: readonly Key[]): WiringError {
  const error = located(bare, [], culprit.context.file);
  origins.set(error, { culprit, beyond });
  return error;
}

/**
 * Notes that `error` came up through `node`, and returns the error to throw on. Only the node that threw is
 * remembered, and the chain is read from the graph, so that a resolver keeps no record of where it is.
 */
export function addChain(error: unknown, node: Node, doing = "building"): unknown {
  if (!isObject(error)) return error;
  const known = origins.get(error);
  const path = (known && pathBetween(node, known.culprit)) ?? [node];
  const chain = keysOf(path);
  const culprit = path.at(-1)!;
  if (chain.length >= LONG_CHAIN && isStackOverflow(error)) {
    return addChain(errorAt(say.outOfStack(error), culprit), node);
  }
  if (isBoundClass(error, node)) return addChain(errorAt(say.boundClass(), node), node);
  if (known && !known.line && culprit === known.culprit) {
    rechain(error as unknown as WiringError, [...chain, ...(known.beyond ?? [])]);
  } else if (chain.length) {
    const line = `\n    while ${doing} ${showChain(chain)}`;
    annotate(error, line, known?.line);
    origins.set(error, { culprit, line });
  }
  return error;
}

/** Cycles that the graph does not show, by the node that was asked for again. */
const undeclared = new WeakMap<object, Node>();

/** The error for a shared instance that is asked for by its own constructor or `init`, or by what those call. */
export function askedAgain(node: Node): Error {
  const around = shortestPath(
    node,
    ({ needs }) => needs.has(node),
    ({ needs }) => needs,
  );
  const error = say.cycle(keysOf([...(around ?? [node]), node]));
  if (!around) undeclared.set(error, node);
  return error;
}

/** Such a cycle was closed by a request to the container itself, which knows the rest of the chain. */
export function completeCycle(error: unknown, requested: Node): unknown {
  const node = undeclared.get(error as object);
  const path = node && pathBetween(requested, node);
  if (path) rechain(error as WiringError, keysOf([node, ...path]));
  undeclared.delete(error as object);
  return error;
}
