/** What follows on a constructor or a factory: `init`, and then keeping the instance or discarding it. */
import { callDisposer, disposerOf, firstBuild, firstBuilds, isAnothers } from "../disposers.js";
import { uses } from "../first-half.js";
import { waitsEachTime } from "../graph.js";
import type { Build, Node, Owner } from "../records.js";
import { awaitable, fail, isFunction, note, peek } from "../values.js";
import { after, task } from "../waiting.js";
import { hold, track } from "./scopes.js";

/** Disposes an instance that nobody gets, because of `cause`: its `init` failed, or it came too late. */
function discard(node: Node, scope: Owner, instance: unknown, cause: unknown): Build | undefined {
  try {
    const result = (!uses.passingOn || !isAnothers(node, scope, instance)) && callDisposer(node, instance);
    const closing = result && task(node, result);
    if (closing) closing.promise = closing.promise.catch((error: unknown) => note(cause, error));
    return closing && track(scope, closing);
  } catch (error) {
    return void note(cause, error);
  }
}

/** Gives the instance, or a build of it if its `init` has not finished. */
function initialise(node: Node, scope: Owner, instance: any): unknown {
  const method = (name: any) =>
    isFunction(instance?.[name]) ? instance[name] : fail("INVALID", node.key, `has no ${name}()`);
  // A misspelt name is better found now than at shutdown.
  if (uses.hooks ? typeof node.dispose === "string" : node.dispose) method(node.dispose);
  if (uses.init) {
    const drop = (cause: unknown) => discard(node, scope, instance, cause);
    try {
      const result =
        node.init &&
        (uses.hooks && isFunction(node.init) ? node.init(instance) : method(node.init).call(instance));
      if (awaitable(result, instance)) {
        const opening = task(node, result, drop);
        const promise = opening.promise.catch(async (error) => {
          const closing = !opening.value && drop(error);
          if (closing) {
            opening.needs = [closing];
            await closing.promise;
          }
          throw error;
        });
        return after([opening], promise, () => instance);
      }
    } catch (error) {
      drop(error);
      throw error;
    }
  }
  return instance;
}

/** Calls the node's function and its `init`. Gives the instance, or a build of it. */
export function construct(node: Node, scope: Owner, args: unknown[]): any {
  const made = node.make(scope, ...args);
  if (uses.factories) {
    // Only a real promise is awaited: a query builder has a `then`, and may be the instance.
    if (node.factory && peek(made, Symbol.toStringTag) === "Promise") {
      const making = task(
        node,
        made,
        (cause, late) => late !== undefined && discard(node, scope, late, cause),
      );
      return after([making], making.promise, (instance) => initialise(node, scope, instance));
    }
  }
  return uses.initialising && (node.init || node.dispose) ? initialise(node, scope, made) : made;
}

/** Stores a finished instance in its shared build, and gives it to its owner to dispose. */
export function keep(shared: Build, instance: any): unknown {
  const node = shared.node;
  shared.value = instance;
  if (uses.waits || uses.scoped) shared.done = true;
  if (uses.bare) node.isBare = node.bare && (!uses.unsharedWaits || !waitsEachTime(node));
  if (uses.passingOn) {
    const { owner } = shared;
    const isOwn = isFunction(disposerOf(node, instance)) && !isAnothers(node, owner, instance);
    shared.released = node.dispose === false && node.kind !== "value" && !!(node.factory || node.class);
    const isFirst =
      (isOwn || shared.released) && Object(instance) === instance && !firstBuild(node, owner, instance);
    if (isFirst) firstBuilds.set(instance, shared);
    if (isOwn) ((uses.holds ? hold(owner) : owner).owned ??= new Set()).add(shared);
  } else if (isFunction(disposerOf(node, instance))) {
    if (uses.disposes) ((uses.holds ? hold(shared.owner) : shared.owner).owned ??= new Set()).add(shared);
    else fail("INVALID", node.key, "has a disposer. Compile again");
  }
  return instance;
}
