/** Runs a component's own code: its constructor or factory, and then its `init`. */
import type { Node } from "../link/nodes.js";
import * as say from "../registry/errors/messages.js";
import { type Callable, isFunction, isPromise, isString } from "../registry/values.js";
import { type Build, buildFromWork, isBuild } from "./build.js";
import { addChain, errorAt } from "./chains.js";
import { discard } from "./disposal.js";
import type { ScopeState } from "./engine.js";
import { track } from "./ownership.js";
import { making, Task, type Waiter } from "./tasks.js";
import { isAwaitable } from "./thenables.js";

function callTarget({ kind, component }: Node, args: unknown[], newTarget?: Callable): unknown {
  const target = component.content!.target as Callable;
  if (kind === "class") return Reflect.construct(target, args, newTarget ?? target);
  if (kind === "factory") return target(...args);
  const self: unknown = Object.create((newTarget ?? target).prototype as object);
  const result = target.apply(self, args);
  return result === undefined ? self : result;
}

function methodOf(node: Node, instance: unknown, field: "init" | "dispose", name: string): Callable {
  const method = (instance as Record<string, unknown> | undefined)?.[name];
  if (!isFunction(method)) throw errorAt(say.noMethod(field, name), node);
  return method;
}

/** If `init` rejects, the instance is disposed before its build fails. If the wait was given up, it is disposed when `init` ends. */
function awaitInit(node: Node, instance: unknown, result: PromiseLike<unknown>, scope?: ScopeState): Build {
  const task = new Task("init", node.context, result, (reason) =>
    track(scope, node, discard(scope, node, instance, reason)),
  );
  const waitsFor: Waiter[] = [task];
  const promise = task.promise.catch(async (error: unknown) => {
    const closing = !task.abandonedFor && discard(scope, node, instance, addChain(error, node));
    if (closing) {
      waitsFor.push(closing);
      await closing.promise;
    }
    throw error;
  });
  return buildFromWork(node, { waitsFor, promise }, () => instance);
}

/** Gives the instance, or a `Build` of it if its `init` has not finished. */
function initialise(node: Node, instance: unknown, scope?: ScopeState): unknown {
  const { init, dispose } = node.component.wiring;
  // A misspelt name is better found now than at shutdown.
  if (isString(dispose)) methodOf(node, instance, "dispose", dispose);
  if (!init) return instance;
  making.depth++;
  try {
    const result = isString(init) ? methodOf(node, instance, "init", init).call(instance) : init(instance);
    return isAwaitable(result, instance) ? awaitInit(node, instance, result, scope) : instance;
  } catch (error) {
    track(scope, node, discard(scope, node, instance, addChain(error, node)));
    throw error;
  } finally {
    making.depth--;
  }
}

/** The promise of a factory. What comes after the container has given up on it is disposed, with no `init`. */
function factoryTask(node: Node, promise: Promise<unknown>, scope?: ScopeState): Task {
  return new Task("factory", node.context, promise, (reason, instance) => {
    if (instance !== undefined) track(scope, node, discard(scope, node, instance, reason));
  });
}

/** What follows the call of a class or factory. Only a real promise is awaited: a thenable may be the instance. */
export function complete(node: Node, made: unknown, scope?: ScopeState): unknown {
  return node.kind !== "class" && isPromise(made)
    ? buildFromWork(node, factoryTask(node, made, scope), (instance) => initialise(node, instance, scope))
    : initialise(node, made, scope);
}

/** Gives the finished instance, or a `Build` of it. */
export function make(node: Node, args: unknown[], scope?: ScopeState, newTarget?: Callable): unknown {
  let made: unknown;
  making.depth++;
  try {
    made = callTarget(node, args, newTarget);
  } finally {
    making.depth--;
  }
  const result = complete(node, made, scope);
  node.hasWaited ||= isBuild(result);
  return result;
}
