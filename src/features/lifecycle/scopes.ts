/** `dispose()` of a scope. */
import { waitedForApart } from "../../build/deadlock.js";
import { disposeAll } from "../../build/disposal.js";
import type { ScopeState } from "../../build/engine.js";
import { Operation } from "../../build/operation.js";
import { making } from "../../build/tasks.js";
import { awaitDisposal } from "./joining.js";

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
  await disposeAll(disposables, operation, close);
  engine.openScopes.delete(scope);
  operation.throwIfFailed();
}

/**
 * The scope's disposal, as a caller gets it. Looking for deadlocks costs more than a whole request, so it is left out
 * where the caller cannot be code that the disposal waits for: at the first call, with no build under way.
 */
export function joinDisposal({ disposables, disposal, closed }: ScopeState, isFirst: boolean): Promise<void> {
  if (closed || (isFirst && !disposables!.underWay.size && !making.depth)) return disposal!;
  return waitedForApart(disposal!, (plain) => awaitDisposal(disposables!.operation!, plain));
}
