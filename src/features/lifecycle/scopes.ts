/** `dispose()` of a scope, and of the scopes inside a container or another scope. */
import { endOf, waitedForApart } from "../../build/deadlock.js";
import type { Disposables } from "../../build/disposables.js";
import { disposeAll } from "../../build/disposal.js";
import type { ScopeState } from "../../build/engine.js";
import { Operation } from "../../build/operation.js";
import { making } from "../../build/tasks.js";
import { letGo } from "../../build/ownership.js";
import { awaitDisposal } from "./joining.js";

/** Disposes scopes of which none depends on another, as a part of `operation`. */
async function disposeSideBySide(scopes: readonly ScopeState[], operation: Operation): Promise<void> {
  const { timeout } = operation;
  // Each one's failures are taken from its operation.
  const disposals = scopes.map((scope) => endOf(scope.dispose({ timeout })));
  // A scope's operation begins late, or never, if the program has wrapped its `dispose` to do something else.
  const begun = (): Operation[] => scopes.flatMap(({ disposables }) => disposables!.operation ?? []);
  for (const each of begun()) each.limitTo(timeout);
  await operation.join(begun(), Promise.all(disposals));
  for (const { errors, timedOut } of begun()) {
    operation.errors.push(...errors);
    operation.timedOut ||= timedOut;
  }
  scopes.forEach(letGo);
}

/** Disposes the scopes inside a container or a scope, and then what it owns. `close` is called once nothing is left. */
export function disposeInsideOut(
  disposables: Disposables<ScopeState>,
  operation: Operation,
  close: () => void,
): Promise<unknown> {
  // A disposer may use a scope that had nothing to dispose until then.
  const finish = (): unknown =>
    disposables.scopes?.first ? disposeInsideOut(disposables, operation, close) : close();
  const disposeOwned = (): Promise<unknown> => disposeAll(disposables, operation, finish);
  const { scopes } = disposables;
  return scopes ? disposeSideBySide([...scopes], operation).then(disposeOwned) : disposeOwned();
}

/** For a scope that has `disposables`. */
export function disposeScope(
  scope: ScopeState,
  timeout: number | undefined,
  close: () => void,
): Promise<void> {
  const disposables = scope.disposables!;
  const operation = (disposables.operation = new Operation(
    "Disposal",
    scope.engine.platform.onIdle,
    timeout,
  ));
  return operation.perform(() =>
    disposeInsideOut(disposables, operation, () => {
      close();
      letGo(scope);
    }),
  );
}

/**
 * The scope's disposal, as a caller gets it. Looking for deadlocks costs more than a whole request, so it is left out
 * where the caller cannot be code that the disposal waits for: at the first call, with no build under way
 * and no scope inside.
 */
export function joinDisposal({ disposables, disposal, closed }: ScopeState, isFirst: boolean): Promise<void> {
  if (closed) return disposal!;
  const { underWay, scopes } = disposables!;
  if (isFirst && !underWay.first && !scopes?.first && !making.depth) return disposal!;
  return waitedForApart(disposal!, (plain) => awaitDisposal(disposables!.operation!, plain));
}
