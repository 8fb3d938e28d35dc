/**
 * Finds a call that is awaited by the very code that it waits for, such as `await di.start()` in an `init`.
 *
 * That the call was made from such code proves nothing: an `init` may well begin a request in the background. What
 * proves it is the async stack trace, in which V8 lists the functions that are awaiting the current one. So a call that
 * is still waiting looks at its own trace now and then, for the `awaiter` of a task.
 */
import { shortestPath } from "../link/walk.js";
import { ignore } from "../registry/values.js";
import { pendingTasks, type Task, type Waiter } from "./tasks.js";

/** A call to the container that has not returned yet, with the function that makes it look at its trace. */
interface Call {
  readonly waiter: Waiter;
  wake: (tasks?: readonly Task[]) => void;
}

/** The pauses between looks, in milliseconds. They grow, since most waits are merely slow. */
const PAUSES = [2, 8, 30, 100, 250, 500, 1000, 1000, 2000, 5000, 10_000];
const MARK = "wirefoldTask";

const calls = new Set<Call>();
let timer: ReturnType<typeof setTimeout> | undefined;
let looks = 0;

function schedule(): void {
  timer = looks < PAUSES.length ? setTimeout(look, PAUSES[looks++]) : undefined;
}

function look(): void {
  const tasks = pendingTasks([...calls].map(({ waiter }) => waiter));
  tasks.forEach(({ awaiter }, index) => Object.defineProperty(awaiter, "name", { value: MARK + index }));
  for (const call of calls) call.wake(tasks);
  // Tasks that are no longer waited for must not keep a number that the next look gives to another.
  void Promise.resolve().then(() =>
    tasks.forEach(({ awaiter }) => Object.defineProperty(awaiter, "name", { value: "" })),
  );
  schedule();
  // Only a call's first look keeps the process alive. Under jsdom and Deno a timer is a bare number.
  (timer as { unref?(): void } | undefined)?.unref?.();
}

/** The task that is awaiting the async function from which this is called. */
function awaitingTask(tasks: readonly Task[]): Task | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  // A source-map library would rename the frames, and ten are too few. `Error` may be frozen, so nothing is assigned.
  const set = (prepare: unknown, limit: unknown): unknown =>
    Reflect.set(Error, "prepareStackTrace", prepare) && Reflect.set(Error, "stackTraceLimit", limit);
  set((_: unknown, frames: unknown[]) => frames.join("\n"), 200);
  const { stack = "" } = new Error();
  set(prepareStackTrace, stackTraceLimit);
  const index = stack.split(MARK)[1];
  return index ? tasks[parseInt(index)] : undefined;
}

/**
 * Waits for `work`, which is the end of `waiter`. If that turns out to wait for a task that is awaiting this call, it
 * gives what `onDeadlock` makes of that task and of the way there.
 */
export async function waitUnlessDeadlocked<T>(
  waiter: Waiter,
  work: Promise<T>,
  onDeadlock: (task: Task, path: Waiter[]) => T,
): Promise<T> {
  const call: Call = { waiter, wake: ignore };
  let isOver = false;
  const finish = (): void => {
    isOver = true;
    call.wake();
  };
  work.then(finish, finish);
  calls.add(call);
  // A new call is looked at within a second, but a crowd of them does not bring back the shortest pauses.
  if (looks > PAUSES.indexOf(1000) + 1 || !timer) {
    clearTimeout(timer);
    looks = Math.min(looks, PAUSES.indexOf(250));
    schedule();
  }
  (timer as { ref?(): void }).ref?.();
  try {
    while (!isOver) {
      const tasks = await new Promise<readonly Task[] | undefined>((resolve) => (call.wake = resolve));
      const task = tasks && awaitingTask(tasks);
      if (!task) continue;
      const path = shortestPath(
        waiter,
        (found) => found === task,
        ({ waitsFor }) => waitsFor,
      );
      if (path) return onDeadlock(task, path);
      // The cycle may be closed by another call: A's `init` awaits B, whose `init` awaits A.
      if (!task.waitsFor.includes(waiter)) task.waitsFor.push(waiter);
    }
  } finally {
    calls.delete(call);
    if (!calls.size) {
      clearTimeout(timer);
      [timer, looks] = [undefined, 0];
    }
  }
  return work;
}

/**
 * All who call `start()` or `dispose()` get one promise, but each that awaits it has to be looked at by itself. This
 * makes `promise` give each a wait of its own, which `wait` makes from a plain copy of it.
 */
export function waitedForApart<T>(promise: Promise<T>, wait: (plain: Promise<T>) => Promise<T>): Promise<T> {
  if (Object.hasOwn(promise, "then")) return promise;
  const then: Promise<T>["then"] = (onDone, onFailure) =>
    wait(Promise.prototype.then.call(promise) as Promise<T>).then(onDone, onFailure);
  // `await` passes over the `then` of a promise whose `constructor` is `Promise`.
  return Object.defineProperties(promise, {
    constructor: { value: Object, writable: true, configurable: true },
    then: { value: then, writable: true, configurable: true },
  });
}

/** The keys along a path through the wait-for graph, in which several waiters in a row may be for one component. */
export function keysAlong(path: readonly Waiter[]): (string | symbol)[] {
  return path.flatMap(({ context }) => context?.key ?? []).filter((key, at, keys) => key !== keys[at - 1]);
}
