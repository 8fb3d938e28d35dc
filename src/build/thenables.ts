/** Telling what an object really offers from what a proxy only pretends to. */
import { isFunction, isObject, peek } from "../registry/values.js";

/** A mock or an RPC client may answer every name. This asks for one of the same sort that nothing has. */
export function answersAnything(value: unknown, like?: string | symbol): boolean {
  return peek(value, typeof like === "symbol" ? Symbol() : "wirefold probe") !== undefined;
}

/**
 * Whether to await the result of an `init`, a disposer or a listener. Any thenable counts, such as a Bluebird promise
 * or a query that runs on `then`. A method that returns its own `instance` is only chaining.
 */
export function isAwaitable(result: unknown, instance?: unknown): result is PromiseLike<unknown> {
  return (
    isObject(result) && result !== instance && isFunction(peek(result, "then")) && !answersAnything(result)
  );
}
