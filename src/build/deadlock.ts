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

/** The pauses between looks, in milliseconds. They grow, since most waits are merely slow. */
const PAUSES = [2, 8, 30, 100, 250, 500, 1000, 1000, 2000, 5000, 10_000];
const MARK = "wirefoldTask";

/** The calls that are waiting. Each stands for what it waits for. */
const waiters = new Set<Waiter>();

/** The tasks that those calls waited for when they were last numbered. A crowd of calls shares one numbering. */
let marked: readonly Task[] = [];

/** Numbers the tasks in the names of their awaiters, which is all that a trace shows of them. */
function markTasks(): void {
  for (const { awaiter } of marked) Object.defineProperty(awaiter, "name", { value: "" });
  marked = pendingTasks(waiters);
  marked.forEach(({ awaiter }, index) => Object.defineProperty(awaiter, "name", { value: MARK + index }));
}

/** The task that is awaiting the async function from which this is called. */
function awaitingTask(): Task | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  // A source-map library would rename the frames, and ten are too few. `Error` may be frozen, so nothing is assigned.
  const set = (prepare: unknown, limit: unknown): unknown =>
    Reflect.set(Error, "prepareStackTrace", prepare) && Reflect.set(Error, "stackTraceLimit", limit);
  set((_: unknown, frames: unknown[]) => frames.join(), 200);
  const { stack } = new Error();
  set(prepareStackTrace, stackTraceLimit);
  const index = String(stack).split(MARK)[1];
  return index ? marked[parseInt(index)] : undefined;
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
  let isOver = false;
  let wake: (value?: unknown) => void = ignore;
  // Each call has its own, since on workerd a timer's number means something only to the request that set it.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const finish = (): void => {
    isOver = true;
    wake();
  };
  work.then(finish, finish);
  // A look costs more than a request, so a busy server's calls skip the shortest pauses.
  const first = Math.min(waiters.size, PAUSES.indexOf(250));
  const entry: Waiter = { waitsFor: [waiter] };
  waiters.add(entry);
  let seen = marked;
  try {
    for (let looks = first; looks < PAUSES.length; looks++) {
      await new Promise((resolve) => {
        wake = resolve;
        try {
          timer = setTimeout(resolve, PAUSES[looks]);
        } catch {
          // At the top level of a module, workerd allows `await di.start()` but no timer.
        }
        // Only the first look keeps the process alive. Under jsdom and Deno a timer is a bare number.
        if (looks > first) (timer as { unref?(): void } | undefined)?.unref?.();
      });
      if (isOver) break;
      if (seen === marked) markTasks();
      seen = marked;
      const task = awaitingTask();
      if (!task) continue;
      const path = shortestPath(
        waiter,
        (found) => found === task,
        ({ waitsFor }) => waitsFor,
      );
      if (path) return onDeadlock(task, path);
      // The cycle may be closed by another call: A's `init` awaits B, whose `init` awaits A.
      task.waitsFor.push(waiter);
    }
  } finally {
    waiters.delete(entry);
    clearTimeout(timer);
    if (!waiters.size) markTasks();
  }
  return work;
}

/**
 * All who call `start()` or `dispose()` get one promise, but each that awaits it has to be looked at by itself. This
 * makes `promise` give each a wait of its own, which `wait` makes from a plain copy of it.
 */
export function waitedForApart<T>(promise: Promise<T>, wait: (plain: Promise<T>) => Promise<T>): Promise<T> {
  const then: Promise<T>["then"] = (onDone, onFailure) =>
    wait(Promise.prototype.then.call(promise) as Promise<T>).then(onDone, onFailure);
  // `await` passes over the `then` of a promise whose `constructor` is `Promise`.
  return Object.defineProperties(promise, {
    constructor: { value: Object, writable: true, configurable: true },
    then: { value: then, writable: true, configurable: true },
  });
}

/** The end of a promise, however it ends. The container's own waits use this, since they need no wait apart. */
export function endOf(promise: Promise<unknown>): Promise<void> {
  return Promise.prototype.then.call(promise, ignore, ignore) as Promise<void>;
}

/** The keys along a path through the wait-for graph, in which several waiters in a row may be for one component. */
export function keysAlong(path: readonly Waiter[]): (string | symbol)[] {
  return path.flatMap(({ context }) => context?.key ?? []).filter((key, at, keys) => key !== keys[at - 1]);
}
