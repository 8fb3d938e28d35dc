import type { Engine } from "../../build/engine.js";
import type { Operation } from "../../build/operation.js";
import { Task } from "../../build/tasks.js";
import { isAwaitable } from "../../build/thenables.js";
import type { Callable } from "../../registry/values.js";

/** A call of `start()` or `dispose()`, which a second call joins. */
export interface Run {
  readonly operation: Operation;
  readonly promise: Promise<void>;
}

/** Where a container stands between `start()` and `dispose()`. */
export interface Lifecycle {
  /** Set only while it is under way. */
  starting?: Run;
  /** A start has succeeded, so `ready` has been emitted. */
  started?: boolean;
  /** The disposal of what a failed start built. Its promise never rejects. */
  rollback?: Run & { orSooner(disposal: Promise<void>): Promise<void> };
  disposal?: Run;
  /** The Fastify applications that were made during a start. */
  readonly apps: unknown[];
}

const lifecycles = new WeakMap<Engine, Lifecycle>();

export function lifecycleOf(engine: Engine): Lifecycle {
  if (!lifecycles.has(engine)) lifecycles.set(engine, { apps: [] });
  return lifecycles.get(engine)!;
}

/** One function for each listener, which calls it, and gives a task if it has not finished. */
export function listenersOf({ events }: Engine, event: "ready" | "disposing"): (() => Task | undefined)[] {
  return events.rawListeners(event).map((listener) => () => {
    const result = (listener as Callable).call(events);
    return isAwaitable(result) ? new Task(`${event} listener`, undefined, result) : undefined;
  });
}
