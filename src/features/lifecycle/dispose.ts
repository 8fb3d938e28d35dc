/** `dispose()` of a whole container. */
import { disposeAll } from "../../build/disposal.js";
import type { Engine } from "../../build/engine.js";
import * as say from "../../registry/errors/messages.js";
import { ignore } from "../../registry/values.js";
import { lifecycleOf, listenersOf } from "./state.js";

async function shutDown(engine: Engine): Promise<void> {
  const { disposables, openScopes } = engine;
  const errors: unknown[] = [];
  // Listeners may still use the container. With none, it refuses requests before `dispose()` returns.
  if (!engine.events.rawListeners("disposing").length) engine.refuseRequests();
  // So that a listener or disposer that calls `dispose()` finds this call to join.
  await Promise.resolve();
  for (const listener of listenersOf(engine, "disposing")) {
    await listener().catch((error) => errors.push(error));
  }
  engine.refuseRequests();
  await lifecycleOf(engine).rollback?.catch(ignore);
  do {
    const closing = [...openScopes].map((scope) =>
      scope
        .dispose()
        .catch((error: AggregateError) => errors.push(...(error.errors as unknown[])))
        .then(() => openScopes.delete(scope)),
    );
    await Promise.all(closing);
    await disposeAll(disposables, errors, () => openScopes.size || engine.close());
  } while (!engine.closed);
  if (errors.length) throw say.disposalFailed(errors);
}

export function dispose(engine: Engine): Promise<void> {
  return (lifecycleOf(engine).disposal ??= shutDown(engine));
}
