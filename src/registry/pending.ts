import { located, type WiringError } from "./errors/errors.js";
import type { Key } from "./keys.js";
import * as say from "./errors/messages.js";
import { ignore, isPromise } from "./values.js";

/**
 * Thrown by synchronous code that cannot go on until a module has been imported. It never reaches a user:
 * `whenLoaded` waits and tries again, and `orFail` turns it into an error.
 */
export class Pending {
  constructor(
    readonly promise: Promise<unknown>,
    /** What to tell a caller who cannot wait. */
    readonly error: WiringError,
  ) {
    promise.catch(ignore);
  }

  /** The same wait, as met at the end of a chain. */
  at(chain: readonly Key[]): Pending {
    const promise = this.promise.catch((error: WiringError) => Promise.reject(located(error, chain)));
    return new Pending(promise, located(this.error, chain));
  }
}

/** One wait for all of these, so that their modules are fetched side by side. */
export function together(waits: readonly Pending[]): Pending {
  return new Pending(Promise.all(waits.map((wait) => wait.promise)), waits[0].error);
}

export async function whenLoaded<T>(attempt: () => T): Promise<T> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      await error.promise;
    }
  }
}

export function orFail<T>(attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof Pending ? error.error : error;
  }
}

/** Runs `attempt`, and returns the wait if it has to wait. */
export function waitOf(attempt: () => unknown): Pending[] {
  try {
    attempt();
    return [];
  } catch (error) {
    if (error instanceof Pending) return [error];
    throw error;
  }
}

/** Runs `attempt` for every item, and then throws one wait for all that have to wait. */
export function forAll<T>(items: readonly T[], attempt: (item: T) => unknown): void {
  const waits = items.flatMap((item) => waitOf(() => attempt(item)));
  if (waits.length) throw together(waits);
}

/** A function that gives the module, and throws `Pending` while it is on its way. A failure is not kept. */
export function loadOnce(name: Key, file: string | undefined, load: () => unknown): () => unknown {
  let state: Pending | [module: unknown] | undefined;
  const fail = (cause: unknown): never => {
    state = undefined;
    throw say.loadFailed(name, file, cause);
  };
  return () => {
    if (!state) {
      try {
        const result = load();
        state = isPromise(result)
          ? new Pending(
              result.then((module) => (state = [module]), fail),
              say.notLoaded(name),
            )
          : [result];
      } catch (cause) {
        fail(cause);
      }
    }
    if (state instanceof Pending) throw state;
    return state![0];
  };
}
