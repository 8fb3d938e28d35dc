/** Builds that have to wait, and time limits. */
import { clearTimeout, setTimeout } from "./globals.js";
import { walk } from "./graph.js";
import { Build, type Node, type Operation, type Waits } from "./records.js";
import type { Limit } from "./types.js";
import { fail, ignore, wiringError } from "./values.js";

export const NO_WAITS: Waits = new Map();

export function isBuild(value: unknown): value is Build {
  return value instanceof Build;
}

export function valueOf(result: any): any {
  return isBuild(result) ? result.value : result;
}

/** For a caller who cannot wait. */
export function now(result: any, node: Node): any {
  return isBuild(result) ? fail("ASYNC", node.key, "needs createAsync() or start()") : result;
}

/** A build of what `next` makes of the promise, which is the end of `needs`. `next` may itself give a build. */
export function after(needs: Build[], promise: Promise<unknown>, next: (result: any) => unknown): Build {
  const build = new Build();
  build.needs = needs;
  build.promise = (async () => {
    const result = next(await promise);
    if (isBuild(result)) {
      build.needs = [result];
      await result.promise;
    }
    build.value = valueOf(result);
  })();
  // Those who wait for it get the error. It may have none left, if something beside it failed first.
  build.promise.catch(ignore);
  return build;
}

/** What `next` gives: at once if none of the results is a build, and otherwise as a build. */
export function when(results: unknown[], next: () => unknown): any {
  if (!results.some(isBuild)) return next();
  const needs = results.filter(isBuild);
  return after(needs, Promise.all(needs.map((need) => need.promise)), next);
}

/** Waits for a promise of the user's, and can give up. `onLate` hears of one that then settles after all. */
export function task(node: Node, result: unknown, onLate?: (reason: unknown, value: unknown) => void): Build {
  const build = new Build();
  build.needs = [];
  build.promise = new Promise(async (resolve, reject) => {
    let value;
    build.abandon = () => {
      build.abandon = undefined;
      reject((build.value = wiringError("TIMEOUT", node.key, "has not finished")));
      return build.value;
    };
    try {
      resolve((value = await result));
    } catch (error) {
      reject(error);
    }
    build.abandon = undefined;
    if (build.value) onLate?.(build.value, value);
  });
  return build;
}

/** Waits for `promise`, which is the end of `builds`. Past the time limit, what holds those up is abandoned. */
export async function within(operation: Operation, builds: Iterable<Build>, promise: Promise<unknown>) {
  let timer: unknown;
  let overdue: Error | undefined;
  const giveUp = () => {
    for (const build of walk(builds, (one) => one.needs)) {
      if (build.abandon) {
        operation.errors.push((overdue = build.abandon()));
        operation.code = "TIMEOUT";
      }
    }
  };
  // `setTimeout` would take anything longer for 1 ms.
  (operation.arm = () => (timer = operation.timeout! < 2 ** 31 && setTimeout(giveUp, operation.timeout!)))();
  try {
    await promise;
  } catch (error) {
    // A build whose `init` failed gives that error, even if it is the instance's disposer that ran out of time.
    throw overdue ?? error;
  } finally {
    // Workers refuse timers outside a request, so they are touched only where there is a limit.
    if (timer) clearTimeout(timer);
    operation.arm = undefined;
  }
}

/** Gives a time limit to an operation that has none. */
export function limit(operation: Operation, options: Limit | undefined): Operation {
  if (operation.timeout === undefined) {
    operation.timeout = options?.timeout;
    operation.arm?.();
  }
  return operation;
}
