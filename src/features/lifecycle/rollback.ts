/** Undoes a start that has failed. `since` is the last serial of a `Build` from before it. */
import { endOf } from "../../build/deadlock.js";
import type { Disposables } from "../../build/disposables.js";
import { disposeAll, settle } from "../../build/disposal.js";
import { type Engine, ownerOf, type ScopeState } from "../../build/engine.js";
import { Operation } from "../../build/operation.js";
import { isLazy } from "../../link/edges.js";
import type { Linker, Node } from "../../link/nodes.js";
import { ignore } from "../../registry/values.js";
import { Callbacks } from "./callbacks.js";
import { lifecycleOf } from "./state.js";

/** Those of the container, and of all that it includes. */
export function disposablesIn(linker: Linker): Disposables[] {
  return [ownerOf({ linker }).disposables, ...linker.includes.flatMap(({ inner }) => disposablesIn(inner))];
}

/** These singletons, and the components whose instances hold one of them. */
function withHolders(singletons: readonly Node[]): Set<Node> {
  const reached = new Set(singletons);
  for (const node of reached) {
    if (!isLazy(node)) for (const dependent of node.dependents) reached.add(dependent);
  }
  return reached;
}

/** The scopes that have something to dispose or to wait for, each before those that are nested in it. */
function scopesIn({ scopes }: Disposables<ScopeState>): ScopeState[] {
  return [...(scopes ?? [])].flatMap((scope) => [scope, ...scopesIn(scope.disposables!)]);
}

/** Disposes the singletons that the start built, after the scoped instances that hold them, and gives their nodes. */
async function undo(engine: Engine, since: number, operation: Operation): Promise<Node[]> {
  const { disposables } = engine;
  while (disposables.underWay.first) await settle(disposables, operation);

  // A scope that was opened meanwhile stays open, and builds these again when it is next asked for them.
  const stale = withHolders(engine.singletonsSince(since));
  for (const scope of scopesIn(disposables).reverse()) {
    const closing = scope.disposables!.operation;
    closing?.limitTo(operation.timeout);
    if (closing) await operation.join([closing], endOf(scope.disposal!));
    else await disposeAll(scope.disposables!, operation, ignore, ({ node }) => stale.has(node));
  }

  let dropped!: Node[];
  const forget = (): void => {
    dropped = engine.singletonsSince(since);
    for (const node of withHolders(dropped)) node.forgetInScopes();
    engine.dropSingletons(dropped);
  };
  await disposeAll(disposables, operation, forget, ({ serial }) => serial > since);
  // An included container keeps what was built for it, but nothing should still be opening when `start` rejects.
  for (const each of disposablesIn(engine.linker)) await settle(each, operation);
  return dropped;
}

/** Rolls back as a part of `start`. Gives the singletons that were dropped, and what went wrong on the way. */
export async function rollBack(
  engine: Engine,
  since: number,
  start: Operation,
): Promise<[Node[], unknown[]]> {
  const callbacks = new Callbacks(engine);
  const operation = new Operation("The rollback", start.onIdle, start.timeout, callbacks.around);
  let dropped!: Node[];
  const promise = endOf(operation.perform(async () => (dropped = await undo(engine, since, operation))));
  lifecycleOf(engine).rollback = { operation, promise, orSooner: (disposal) => callbacks.orSooner(disposal) };
  await start.join([operation], promise);
  callbacks.end();
  return [dropped, operation.errors];
}
