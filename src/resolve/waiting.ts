import * as say from "../registry/errors/messages.js";
import { ignore } from "../registry/values.js";
import type { Node } from "./nodes.js";
import { blame, trace } from "./trace.js";

let serials = 0;

/** Later builds have greater serials than this. */
export function lastSerial(): number {
  return serials;
}

/**
 * An instance that is being built, or a shared one that has been. The instance never passes through a promise,
 * which would call any `then` that it happens to have.
 */
export class Build {
  readonly serial = ++serials;
  done = false;
  /** Its code is on the call stack, so whoever asks for it now is part of a cycle. */
  running = false;
  value: unknown;
  promise?: Promise<void>;

  constructor(
    /** The asynchronous component that it waits for. */
    public cause: Node,
  ) {}
}

export function isBuild(value: unknown): value is Build {
  return value instanceof Build;
}

/** For a caller who cannot wait. */
export function now(result: unknown): unknown {
  if (isBuild(result)) throw notReady(result.cause);
  return result;
}

export function notReady(node: Node): Error {
  return blame(say.notReady(node.key!, node.lifetime === "singleton", node.context.file), node);
}

/** What `next` makes of the promise's result. `next` may itself give a build. */
export function later(
  node: Node,
  promise: Promise<unknown>,
  next: (result: unknown) => unknown,
  cause = node,
): Build {
  const build = new Build(cause);
  build.promise = (async () => {
    try {
      const result = next(await promise);
      if (isBuild(result)) await result.promise;
      build.value = isBuild(result) ? result.value : result;
      build.done = true;
    } catch (error) {
      throw trace(error, node);
    }
  })();
  // Those who wait for it get the error. It may have none left, if something beside it failed first.
  build.promise.catch(ignore);
  return build;
}

/** What `next` makes of the values, at once if none of them is a build. */
export function after(
  node: Node,
  values: readonly unknown[],
  next: (values: readonly unknown[]) => unknown,
): unknown {
  if (!values.some(isBuild)) return next(values);
  const builds = values.filter(isBuild);
  const finished = (): unknown => next(values.map((value) => (isBuild(value) ? value.value : value)));
  return later(node, Promise.all(builds.map(({ promise }) => promise!)), finished, builds[0].cause);
}
