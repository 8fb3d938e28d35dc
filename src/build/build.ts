/** How an instance is waited for. Wherever the interpreter gives an instance, it may give a `Build` instead. */
import type { Context, Node } from "../link/nodes.js";
import * as say from "../registry/errors/messages.js";
import { ignore } from "../registry/values.js";
import { addChain, errorAt } from "./chains.js";
import type { Waiter, Work } from "./tasks.js";

const NOTHING: readonly Waiter[] = [];

let serials = 0;

/** Later builds have greater serials than this. */
export function lastSerial(): number {
  return serials;
}

/**
 * An instance that is being built, or a shared one that has been. The instance never passes through a promise,
 * which would call any `then` that it happens to have: `promise` only says when `value` is there.
 */
export class Build implements Work {
  readonly serial: number = ++serials;
  /** It is a shared instance, and `value` is there. */
  done = false;
  /** Its constructor, or that of a dependency, is on the call stack, so whoever asks for it now is part of a cycle. */
  running = false;
  value: unknown;
  promise?: Promise<void>;
  waitsFor: readonly Waiter[] = NOTHING;
  /** The last step of the work. If it throws, the build fails. */
  onBuilt?: (value: unknown) => void;
  /** Called before anyone who waits hears of a failure, so that a retry finds things tidied up. */
  onFailed?: () => void;
  readonly context: Context;

  constructor(
    node: Node,
    /** The asynchronous component that it waits for, which an `ASYNC` error names. */
    public cause: Node = node,
  ) {
    this.context = node.context;
  }
}

export function isBuild(value: unknown): value is Build {
  return value instanceof Build;
}

/** For a caller who cannot wait. */
export function builtOrThrow(result: unknown): unknown {
  if (isBuild(result)) throw notReady(result.cause);
  return result;
}

export function notReady(node: Node): Error {
  return errorAt(say.notReady(node.key!, node.lifetime === "singleton"), node);
}

/** What `next` makes of the work's result. `next` may itself give a build. */
export function buildFromWork(
  node: Node,
  work: Work,
  next: (result: unknown) => unknown,
  cause: Node = node,
): Build {
  const build = new Build(node, cause);
  build.waitsFor = [work];
  build.promise = (async () => {
    try {
      const result = next(await work.promise);
      if (isBuild(result)) {
        build.waitsFor = [result];
        await result.promise;
      }
      build.value = isBuild(result) ? result.value : result;
      build.onBuilt?.(build.value);
    } catch (error) {
      build.onFailed?.();
      // Those who wait for it get the error. It may have none left, if something beside it failed first.
      build.promise!.catch(ignore);
      throw addChain(error, node);
    } finally {
      build.waitsFor = NOTHING;
    }
  })();
  return build;
}

/** What `next` makes of the values: at once if none of them is a build, and otherwise as a build. */
export function whenBuilt(
  node: Node,
  values: readonly unknown[],
  next: (values: readonly unknown[]) => unknown,
): unknown {
  if (!values.some(isBuild)) return next(values);
  const builds = values.filter(isBuild);
  const finished = (): unknown => next(values.map((value) => (isBuild(value) ? value.value : value)));
  // Most wait for one build. This takes as many ticks as `Promise.all` would, and costs less.
  const promise =
    builds.length === 1 ? builds[0].promise!.then(ignore) : Promise.all(builds.map((one) => one.promise!));
  return buildFromWork(node, { waitsFor: builds, promise }, finished, builds[0].cause);
}
