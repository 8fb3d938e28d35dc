/** Errors, and careful questions to values of the user's. */
import { uses } from "./first-half.js";
import type { Callable } from "./types.js";

export function wiringError(code: string, about: any, text: string): Error {
  return Object.assign(Error(`${about?.name ?? String(about)} ${text}`), { name: "WiringError", code });
}

export function fail(code: string, about: unknown, text: string): never {
  throw wiringError(code, about, text);
}

export function ignore(): void {}

export function isFunction(value: unknown): value is Callable {
  return typeof value === "function";
}

export function hasOwn(fields: object, name: any): boolean {
  return (Object as any).hasOwn(fields, name);
}

/** Validated settings, for one, are a proxy that throws at unknown names. */
export function peek(value: any, name: PropertyKey): any {
  try {
    return value?.[name];
  } catch {}
}

/** A mock may answer every name. This asks for one of the same sort that nothing has. */
export function answersAnything(value: unknown, like: PropertyKey): boolean {
  return peek(value, typeof like === "string" ? " " : Symbol()) !== undefined;
}

/** The result of an `init` or a disposer, if it is one to await. A method that returns its instance is only chaining. */
export function awaitable(result: any, instance: unknown): any {
  if (uses.proxies)
    return result !== instance && isFunction(peek(result, "then")) && !answersAnything(result, "") && result;
  else return result !== instance && isFunction(result?.then) && !result[" "] && result;
}

/** What fails after another failure has no caller of its own to report to. */
export function note(cause: any, error: unknown): void {
  if (cause?.stack && error !== cause) Reflect.set(cause, "stack", `${cause.stack}\n    and then ${error}`);
}
