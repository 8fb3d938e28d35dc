/** `dispose()` of a scope. */
import { endOf, waitedForApart } from "../../build/deadlock.js";
import type { Nested } from "../../build/disposables.js";
import { disposeAll } from "../../build/disposal.js";
import type { ScopeState } from "../../build/engine.js";
import { Operation } from "../../build/operation.js";
import { making } from "../../build/tasks.js";
import { letGo } from "../../build/ownership.js";
import { awaitDisposal } from "./joining.js";

/** Disposes scopes of which none depends on another, as a part of `operation`. */
export async function disposeSideBySide(scopes: readonly Nested[], operation: Operation): Promise<void> {
  const { timeout } = operation;
  // Each one's failures are taken from its operation.
  const disposals = scopes.map((scope) => endOf(scope.dispose({ timeout })));
  // A scope's operation begins late if the program has wrapped its `dispose` to do something else first.
  const begun = (): Operation[] => scopes.flatMap(({ disposables }) => disposables!.operation ?? []);
  for (const each of begun()) each.limitTo(timeout);
  await operation.join(begun(), Promise.all(disposals));
  for (const { errors, timedOut } of begun()) {
    operation.errors.push(...errors);
    operation.timedOut ||= timedOut;
  }
}

/** For a scope that has `disposables`. `close` is called once nothing is left. */
export async function disposeScope(
  scope: ScopeState,
  timeout: number | undefined,
  close: () => void,
): Promise<void> {
  const { engine } = scope;
  const disposables = scope.disposables!;
  const operation = (disposables.operation = new Operation("Disposal", engine.platform.onIdle, timeout));
  // So that a disposer that calls `dispose()` finds this call to join.
  await Promise.resolve();
  do {
    if (disposables.nested?.size) await disposeSideBySide([...disposables.nested], operation);
    await disposeAll(disposables, operation, () => disposables.nested?.size || close());
  } while (!scope.closed);
  letGo(scope);
  operation.throwIfFailed();
}

/**
 * The scope's disposal, as a caller gets it. Looking for deadlocks costs more than a whole request, so it is left out
 * where the caller cannot be code that the disposal waits for: at the first call, with no build under way
 * and no scope inside.
 */
export function joinDisposal({ disposables, disposal, closed }: ScopeState, isFirst: boolean): Promise<void> {
  if (closed) return disposal!;
  const { underWay, nested } = disposables!;
  if (isFirst && !underWay.size && !nested?.size && !making.depth) return disposal!;
  return waitedForApart(disposal!, (plain) => awaitDisposal(disposables!.operation!, plain));
}
