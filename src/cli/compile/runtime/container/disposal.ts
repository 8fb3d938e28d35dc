/** Disposes a scope, the container, or what a failed start has built. */
import { callDisposer, firstBuilds } from "../disposers.js";
import { uses } from "../first-half.js";
import { AggregateError } from "../globals.js";
import { needsOf, upToSingletons, usedBy, walk, walkCycles } from "../graph.js";
import type { Build, Node, Operation, Owner } from "../records.js";
import type { Limit } from "../types.js";
import { ignore } from "../values.js";
import { limit, task, within } from "../waiting.js";
import { newSlot } from "./components.js";
import { letGo, outermost, runAs } from "./scopes.js";
import { all, forget, nodes, root } from "./state.js";

/** The last failed start, which a disposal has to wait for. */
let rollback: Operation | undefined;

function settle({ work }: Owner, operation: Operation): Promise<unknown> {
  return within(operation, work!, Promise.allSettled([...work!].map((one) => one.promise)));
}

/** Dependencies first. Within a cycle, in the order given. */
function inOrder(builds: Build[], owner: Owner): Build[] {
  const edges = uses.lazy ? usedBy : needsOf;
  const next = uses.scoped && owner !== root ? upToSingletons(edges) : edges;
  const built = builds.map((one) => one.node);
  if (uses.cycles)
    return walkCycles(built, next).flatMap((members) => builds.filter((one) => members.includes(one.node)));
  else return walk(built, next).flatMap((node) => builds.filter((one) => one.node === node));
}

/**
 * Disposes, dependents first, all that `isDue` picks. `finish` is called in the very tick that finds nothing left: by
 * the time a caller's `await` ends, there may be more.
 */
async function release(
  owner: Owner,
  operation: Operation,
  finish: () => void,
  isDue = (_: Node): unknown => true,
) {
  let due: Build[] = [];
  let known: number | undefined;
  for (;;) {
    if (uses.waits) {
      while (owner.work?.size) await settle(owner, operation);
    }
    // A disposer may have built something more, through a lazy reference.
    if (owner.owned?.size !== known) {
      const picked = [...owner.owned!].filter((one) => isDue(one.node));
      due = uses.ordering ? inOrder(picked, owner) : picked;
    }
    const next = due.pop();
    if (!next) return finish();
    owner.owned!.delete(next);
    known = owner.owned!.size;
    if (uses.passingOn) next.released = true;
    try {
      const result = callDisposer(next.node, next.value);
      if (uses.limits) {
        const closing = result && task(next.node, result);
        await (closing && within(operation, [closing], closing.promise));
      } else await result;
    } catch (error) {
      if (!uses.limits || !operation.errors.includes(error)) operation.errors.push(error);
    }
    if (uses.passingOn) {
      if (firstBuilds.get(next.value) === next) firstBuilds.delete(next.value);
    }
  }
}

async function shutDown(owner: Owner, operation: Operation): Promise<void> {
  // So that a disposer that calls `dispose()` finds this call to join.
  await undefined;
  if (owner === root && rollback) await (uses.limits ? limit(rollback, operation) : rollback).promise;
  const finish = () => (owner.closed = !uses.holds || !owner.scopes?.size);
  if (uses.holds) {
    while (!owner.closed) {
      const disposeInner = (scope: Owner) =>
        dispose(scope, operation, true).catch((error) => {
          operation.errors.push(...error.errors);
          if (uses.limits) operation.code ??= error.code;
        });
      await Promise.all([...(owner.scopes ?? [])].map(disposeInner));
      await release(owner, operation, finish);
    }
    letGo(owner);
  } else await release(owner, operation, finish);
  if (operation.errors.length) {
    const failure = new AggregateError(operation.errors, `Disposal failed: ${operation.errors}`);
    throw uses.limits ? Object.assign(failure, { code: operation.code }) : failure;
  }
}

/** A second call keeps the first one's time limit, unless it comes from a scope further out and there is none. */
export function dispose(owner: Owner, options?: Limit, isFromOutside?: boolean): Promise<void> {
  if (!owner.disposal) {
    const operation: Operation = (owner.disposal = uses.limits
      ? limit({ errors: [] }, options)
      : { errors: [] });
    if (owner === root) forget();
    else owner.closed = !uses.holds || !(owner.owned || owner.work || owner.scopes);

    // Nested scopes are disposed together, and each disposer's lazy references must lead to its own.
    operation.promise = owner.closed
      ? Promise.resolve()
      : uses.scoped
        ? runAs(owner, outermost(owner), () => shutDown(owner, operation))
        : shutDown(owner, operation);
  } else if (uses.limits && uses.holds && isFromOutside) {
    limit(owner.disposal, options);
    for (const scope of owner.scopes ?? []) dispose(scope, options, true).catch(ignore);
  }
  return owner.disposal.promise!;
}

/** All that disposal does where no component has a disposer. */
export async function markClosed(owner: Owner): Promise<void> {
  if (owner === root) forget();
  owner.disposal = {} as Operation;
  if (uses.ordering) {
    // As if there were disposers, the container's lazy references last until the caller has given way.
    if (owner === root) await undefined;
  }
  if (uses.verifies) owner.closed = true;
}

/** Disposes the singletons that a failed start built, after the scoped instances that hold them. */
export async function rollBack(before: Owner["builds"], operation: Operation): Promise<void> {
  rollback = operation;
  const isNew = (node: Node) =>
    (!uses.scoped || node.kind !== "scoped") &&
    root.builds[node.slot] &&
    root.builds[node.slot] !== before[node.slot];
  const isStale = (node: Node) => walk([node], upToSingletons(needsOf)).some(isNew);
  if (uses.holds) {
    if (uses.waits) {
      while (root.work?.size) await settle(root, operation);
    }
    const inside = (owner: Owner) => [...(owner.scopes ?? [])].reverse();
    for (const scope of walk(inside(root), inside)) {
      await (scope.disposal
        ? dispose(scope, operation, true).catch(ignore)
        : release(scope, operation, ignore, isStale));
    }
  }
  const finish = () => {
    for (const node of (uses.unlisted ? all : [...nodes.values()]).filter(uses.holds ? isStale : isNew))
      node.slot = newSlot(node.kind);
    forget();
  };
  await release(root, operation, finish, isNew);
}
