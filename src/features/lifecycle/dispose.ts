/** `dispose()` of a whole container. */
import { waitedForApart } from "../../build/deadlock.js";
import type { Engine } from "../../build/engine.js";
import { Operation, timeoutIn } from "../../build/operation.js";
import { Callbacks } from "./callbacks.js";
import { awaitDisposal } from "./joining.js";
import { disposeInsideOut } from "./scopes.js";
import { lifecycleOf, listenersOf } from "./state.js";

async function shutDown(engine: Engine, operation: Operation, callbacks: Callbacks): Promise<void> {
  for (const listener of listenersOf(engine, "disposing")) await operation.attempt(listener);
  engine.refuseRequests();
  const { rollback } = lifecycleOf(engine);
  rollback?.operation.limitTo(operation.timeout);
  // With no rollback this is one tick, in which a close hook's `await di.dispose()` reaches `orSooner` before any disposer.
  await (rollback && operation.join([rollback.operation], rollback.promise));
  await disposeInsideOut(engine.disposables, operation, () => engine.close());
  callbacks.end();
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
    // Listeners may still use the container. With none, it refuses requests before `dispose()` returns.
    if (!engine.events.rawListeners("disposing").length) engine.refuseRequests();
    const disposal = operation.perform(() => shutDown(engine, operation, callbacks));
    const promise = waitedForApart(disposal, (plain) =>
      engine.closed
        ? plain
        : awaitDisposal(operation, callbacks.orSooner(state.rollback?.orSooner(plain) ?? plain)),
    );
    state.disposal = { operation, promise };
  }
  return state.disposal.promise;
}
