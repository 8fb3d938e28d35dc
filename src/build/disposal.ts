/** Disposes what a container or a scope owns. */
import type { Node } from "../link/nodes.js";
import * as say from "../registry/errors/messages.js";
import { addChain, annotate } from "./chains.js";
import type { Disposables, Owned } from "./disposables.js";
import { callDisposer } from "./disposers.js";
import type { ScopeState } from "./engine.js";
import type { Operation } from "./operation.js";
import { inOrder } from "./order.js";
import { disown, isAnothers } from "./ownership.js";
import type { Work } from "./tasks.js";

/** Disposal that follows from `cause` has no caller of its own to report to. */
export function noteDisposalFailure(cause: unknown, error: unknown): void {
  annotate(cause, `\n    and then a disposer failed: ${say.reason(error)}`);
}

/** Disposes an instance that nobody gets, because of `cause`: its `init` failed, or it came too late. */
export function discard(
  scope: ScopeState | undefined,
  node: Node,
  instance: unknown,
  cause: unknown,
): Work | undefined {
  if (isAnothers(scope, node, instance)) return undefined;
  const note = (error: unknown): void => noteDisposalFailure(cause, error);
  try {
    const task = callDisposer(node, instance);
    return task && { waitsFor: [task], promise: task.promise.catch(note) };
  } catch (error) {
    note(error);
    return undefined;
  }
}

/** Waits until no build is under way, or the operation has given up on those that are. */
export function settle({ underWay }: Disposables, operation: Operation): Promise<unknown> {
  return operation.wait(underWay, Promise.allSettled([...underWay].map(({ promise }) => promise!)));
}

/**
 * Disposes, dependents first, all that `isDue` picks. `finish` is called in the very tick that finds nothing left: by
 * the time a caller's `await` ends, there may be more.
 */
export async function disposeAll(
  disposables: Disposables,
  operation: Operation,
  finish: () => unknown,
  isDue: (owned: Owned) => boolean = () => true,
): Promise<unknown> {
  const { owned, underWay } = disposables;
  let due: Owned[] = [];
  for (let known = owned.size; ;) {
    while (underWay.first) await settle(disposables, operation);
    // A disposer may have built something more, and a rollback and a scope's own disposal may take from one set.
    if (owned.size !== known || !owned.has(due.at(-1)!)) due = inOrder([...owned].filter(isDue));
    const next = due.pop();
    if (!next) return finish();
    owned.delete(next);
    known = owned.size;
    const { node, instance } = next;
    next.disposing = true;
    await operation.attempt(
      () => callDisposer(node, instance),
      (error) => addChain(error, node, "disposing"),
    );
    disown(next);
  }
}
