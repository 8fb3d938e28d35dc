import type { Engine } from "../../build/engine.js";
import { type Callable, isPromise } from "../../registry/values.js";

/** Where a container stands between `start()` and `dispose()`. */
export interface Lifecycle {
  /** The start that is under way, which a second call joins. */
  starting?: Promise<void>;
  /** A start has succeeded, so `ready` has been emitted. */
  started?: boolean;
  /** The disposal of what a failed start built. */
  rollback?: Promise<unknown>;
  disposal?: Promise<void>;
}

const lifecycles = new WeakMap<Engine, Lifecycle>();

export function lifecycleOf(engine: Engine): Lifecycle {
  if (!lifecycles.has(engine)) lifecycles.set(engine, {});
  return lifecycles.get(engine)!;
}

/** One function for each listener, which calls it and waits for it. */
export function listenersOf({ events }: Engine, event: string): (() => Promise<void>)[] {
  return events.rawListeners(event).map((listener) => async () => {
    const result = (listener as Callable).call(events);
    if (isPromise(result)) await result;
  });
}
