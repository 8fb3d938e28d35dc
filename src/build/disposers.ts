/** Which function disposes an instance, and how it is called. */
import type { Node } from "../link/nodes.js";
import type { CheckedWiring } from "../registry/input/wiring.js";
import { type Callable, type Fields, isFunction, isObject, isString, peek } from "../registry/values.js";
import { close } from "./closing.js";
import { Task } from "./tasks.js";
import { answersAnything, isAwaitable } from "./thenables.js";

// Where the runtime lacks these symbols, compilers fall back on the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as never;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose")) as never;

/**
 * The `dispose` field of the class or factory whose instance the node holds as its own. An alias holds only what a
 * transient made for it.
 */
export function disposeFieldOf(node: Node): CheckedWiring["dispose"] {
  if (node.kind !== "alias") return node.kind === "value" ? false : node.component.wiring.dispose;
  const [step] = node.steps;
  return step.is === "instance" && step.node.lifetime === "transient" && disposeFieldOf(step.node);
}

function defaultDisposer(instance: unknown): unknown {
  let found;
  try {
    // Every scoped instance is asked this. V8 answers sooner here than in `peek`, which sees many names.
    found = (instance as Fields)[ASYNC_DISPOSE] ?? (instance as Fields)[DISPOSE];
  } catch {
    found = peek(instance, DISPOSE);
  }
  if (!found || !answersAnything(instance, DISPOSE)) return found;
  return ASYNC_DISPOSE in (instance as object)
    ? found
    : DISPOSE in (instance as object) && peek(instance, DISPOSE);
}

/** The wiring's function, or the method that it names, or else the one under a disposal symbol. */
export function disposerOf(node: Node, instance: unknown): Callable | undefined {
  const field = disposeFieldOf(node);
  if (isFunction(field)) return field;
  if (field === false || !isObject(instance)) return undefined;
  const method = isString(field) ? (instance as Fields)[field] : defaultDisposer(instance);
  return isFunction(method) ? method : undefined;
}

/** Gives a task if the disposer has not finished by the time that it returns. */
export function callDisposer(node: Node, instance: unknown): Task | undefined {
  const disposer = disposerOf(node, instance);
  if (!disposer) return undefined;
  const field = disposeFieldOf(node);
  const dispose = (): unknown => {
    const result = disposer === field ? disposer(instance) : disposer.call(instance);
    return isAwaitable(result, instance) ? result : undefined;
  };
  const result = close(instance, dispose, field ? undefined : ASYNC_DISPOSE);
  return result ? new Task("disposer", node.context, result as PromiseLike<unknown>) : undefined;
}
