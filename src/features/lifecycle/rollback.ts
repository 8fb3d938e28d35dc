/** Undoes a start that has failed. `since` is the last serial of a `Build` from before it. */
import { endOf } from "../../build/deadlock.js";
import type { Disposables } from "../../build/disposables.js";
import { disposeAll, settle } from "../../build/disposal.js";
import { type Engine, ownerOf } from "../../build/engine.js";
import type { Operation } from "../../build/operation.js";
import { isLazy } from "../../link/edges.js";
import type { Linker, Node } from "../../link/nodes.js";
import { ignore } from "../../registry/values.js";

/** Those of the container, and of all that it includes. */
export function disposablesIn(linker: Linker): Disposables[] {
  return [ownerOf({ linker }).disposables, ...linker.includes.flatMap(({ inner }) => disposablesIn(inner))];
}

/** The scoped components whose instances hold one of these singletons. */
function scopedHolders(singletons: readonly Node[]): Set<Node> {
  const reached = new Set(singletons);
  for (const node of reached) {
    if (!isLazy(node)) for (const dependent of node.dependents) reached.add(dependent);
  }
  return new Set([...reached].filter(({ lifetime }) => lifetime === "scoped"));
}

/** Disposes the singletons that the start built, after the scoped instances that hold them, and gives their nodes. */
export async function rollBack(engine: Engine, since: number, operation: Operation): Promise<Node[]> {
  const { disposables, openScopes } = engine;
  while (disposables.underWay.size) await settle(disposables, operation);

  // A scope that was opened meanwhile stays open, and builds these again when it is next asked for them.
  const stale = scopedHolders(engine.singletonsSince(since));
  // A nested scope comes after its parent in the set, and has to go first.
  for (const scope of [...openScopes].reverse()) {
    const closing = scope.disposables!.operation;
    closing?.limitTo(operation.timeout);
    if (closing) await operation.join([closing], endOf(scope.disposal!));
    else await disposeAll(scope.disposables!, operation, ignore, ({ node }) => stale.has(node));
  }

  let dropped: Node[] = [];
  const forget = (): void => {
    dropped = engine.singletonsSince(since);
    for (const node of scopedHolders(dropped)) node.forgetInScopes();
    engine.dropSingletons(dropped);
  };
  await disposeAll(disposables, operation, forget, ({ serial }) => serial > since);
  // An included container keeps what was built for it, but nothing should still be opening when `start` rejects.
  for (const included of disposablesIn(engine.linker).slice(1)) {
    if (included.underWay.size) await settle(included, operation);
  }
  return dropped;
}
