/** `dispose()` of a whole container. */
import { waitedForApart } from "../../build/deadlock.js";
import { disposeAll } from "../../build/disposal.js";
import type { Engine } from "../../build/engine.js";
import { Operation, timeoutIn } from "../../build/operation.js";
import { letGo } from "../../build/ownership.js";
import { ignore } from "../../registry/values.js";
import { Callbacks } from "./callbacks.js";
import { awaitDisposal } from "./joining.js";
import { disposeSideBySide } from "./scopes.js";
import { lifecycleOf, listenersOf } from "./state.js";

async function shutDown(engine: Engine, operation: Operation, callbacks: Callbacks): Promise<void> {
  // Listeners may still use the container. With none, it refuses requests before `dispose()` returns.
  if (!engine.events.rawListeners("disposing").length) engine.refuseRequests();
  // So that a listener or disposer that calls `dispose()` finds this call to join.
  await Promise.resolve();
  for (const listener of listenersOf(engine, "disposing")) await operation.attempt(listener);
  engine.refuseRequests();
  const { rollback } = lifecycleOf(engine);
  rollback?.operation.limitTo(operation.timeout);
  if (rollback) await operation.join([rollback.operation], rollback.promise.catch(ignore));
  do {
    const scopes = [...engine.openScopes];
    // A nested scope is left to its parent.
    await disposeSideBySide(
      scopes.filter(({ parent }) => !parent),
      operation,
    );
    scopes.forEach(letGo);
    await disposeAll(engine.disposables, operation, () => engine.openScopes.size || engine.close());
  } while (!engine.closed);
  callbacks.end();
  operation.throwIfFailed();
}

export function dispose(engine: Engine, options?: unknown): Promise<void> {
  const state = lifecycleOf(engine);
  if (!state.disposal) {
    let timeout: number | undefined;
    try {
      timeout = timeoutIn(options);
    } catch (error) {
      return Promise.reject(error as Error);
    }
    const callbacks = new Callbacks(engine);
    const operation = new Operation("Disposal", engine.platform.onIdle, timeout, callbacks.around);
    const promise = waitedForApart(shutDown(engine, operation, callbacks), (plain) =>
      engine.closed
        ? plain
        : awaitDisposal(operation, callbacks.orSooner(state.rollback?.orSooner(plain) ?? plain)),
    );
    state.disposal = { operation, promise };
  }
  return state.disposal.promise;
}
