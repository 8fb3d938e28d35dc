/** The wait-for graph: who is waiting for whom, down to the pieces of the user's code that have not finished. */
import type { Context } from "../link/nodes.js";
import type { WiringError } from "../registry/errors/errors.js";
import type { Phase } from "../registry/errors/lifecycle.js";

/** A vertex of that graph: a `Build`, an `Operation` or a `Task`. */
export interface Waiter {
  /** The component that it is for, if it is for one. */
  readonly context?: Context;
  readonly waitsFor: Iterable<Waiter>;
}

/** A waiter with the promise of its end. */
export interface Work extends Waiter {
  readonly promise?: Promise<unknown>;
}

/** How many constructors, factories and `init`s are on the call stack. Each becomes a task if it returns a promise. */
export const making = { depth: 0 };

/** A promise from the user's code, such as that of an `init`, which the container waits for and can give up on. */
export class Task implements Work {
  readonly promise: Promise<unknown>;
  /** The calls to a container that this code has been seen to await. */
  readonly waitsFor: Waiter[] = [];
  /** The async function that awaits the user's promise. It shows in the async stack trace of all that the code awaits. */
  readonly awaiter: () => Promise<void>;
  isPending = true;
  /** The error with which the container gave up on it, if it did. */
  abandonedFor?: WiringError;
  #resolve!: (value?: unknown) => void;
  #reject!: (error: unknown) => void;

  /** `onLate` is called if the promise settles after all, once it has been abandoned. It gets no value for a failure. */
  constructor(
    readonly phase: Phase,
    readonly context: Context | undefined,
    result: PromiseLike<unknown>,
    onLate?: (reason: unknown, value?: unknown) => void,
  ) {
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.awaiter = async () => {
      let value: unknown;
      try {
        value = await result;
        if (this.#end()) return this.#resolve(value);
      } catch (error) {
        if (this.#end()) return this.#reject(error);
      }
      onLate?.(this.abandonedFor, value);
    };
    void this.awaiter();
  }

  /** Stops waiting. Those who wait for it get `reason`. */
  abandon(reason: WiringError): void {
    if (!this.#end()) return;
    this.abandonedFor = reason;
    this.#reject(reason);
  }

  #end(): boolean {
    if (!this.isPending) return false;
    this.isPending = false;
    this.waitsFor.length = 0;
    return true;
  }
}

/** The waiters, and all that they wait for at any depth. */
export function reachedFrom(waiters: Iterable<Waiter>): Set<Waiter> {
  const reached = new Set(waiters);
  for (const { waitsFor } of reached) for (const next of waitsFor) reached.add(next);
  return reached;
}

export function pendingTasks(waiters: Iterable<Waiter>): Task[] {
  return [...reachedFrom(waiters)].filter((found): found is Task => found instanceof Task && found.isPending);
}
