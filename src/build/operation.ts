/** A start or a disposal that is under way: what it waits for, for how long, and what has gone wrong. */
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/lifecycle.js";
import { addTo, isPlain } from "../registry/values.js";
import { pendingTasks, reachedFrom, type Task, type Waiter } from "./tasks.js";

/** Calls back when the process has run out of work, and returns the function that stops listening. */
export type OnIdle = (listener: () => void) => () => void;

export type Around = <T>(callback: () => T) => T;

/** `setTimeout` would take anything longer for 1 ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The limit in `start({ timeout })`. Any other argument, such as a signal's name, is ignored. */
export function timeoutIn(options: unknown): number | undefined {
  const timeout = isPlain(options) ? options.timeout : undefined;
  if (timeout === undefined) return undefined;
  if (typeof timeout !== "number" || !(timeout >= 0)) throw say.badTimeout(timeout);
  return timeout > LONGEST_TIMER ? undefined : timeout;
}

/** What the waiter is held up by, each with the other components that wait for it. */
export function stuckIn(waiter: Waiter): say.Stuck[] {
  const waitedForBy = new Map<Waiter, Set<Waiter>>();
  for (const each of reachedFrom([waiter])) for (const next of each.waitsFor) addTo(waitedForBy, next, each);
  return pendingTasks([waiter]).map((task) => {
    const above = new Set<Waiter>([task]);
    for (const each of above) waitedForBy.get(each)?.forEach((next) => above.add(next));
    const { key, file } = task.context ?? {};
    const waiting = new Set([...above].flatMap(({ context }) => context?.key ?? []));
    return { phase: task.phase, key, file, waiting: [...waiting].filter((other) => other !== key) };
  });
}

export class Operation implements Waiter {
  waitsFor: Iterable<Waiter> = [];
  /** What disposers and listeners have thrown, and a `TIMEOUT` for each wait that was given up. */
  readonly errors: unknown[] = [];
  timedOut = false;
  #timer?: ReturnType<typeof setTimeout>;
  #isLimited = false;

  constructor(
    readonly name: say.OperationName,
    readonly onIdle: OnIdle | undefined,
    /** In milliseconds, for each wait. */
    public timeout: number | undefined,
    /** Makes each call of a disposer or a listener. A container's disposal uses it to know its own callbacks again. */
    readonly around: Around = (callback) => callback(),
  ) {}

  /**
   * Does the work of a disposal, and then rejects with all that went wrong. No disposer runs inside the call of
   * `dispose()`, so the caller has noted this promise by the time that a disposer could ask to join it.
   */
  async perform(work: () => Promise<unknown>): Promise<void> {
    await Promise.resolve();
    await work();
    if (this.errors.length) throw say.disposalFailed(this.errors, this.timedOut);
  }

  /** Calls a disposer or a listener, and waits for its task. What it throws is recorded, as `explain` gives it. */
  async attempt(
    callback: () => Task | undefined,
    explain = (error: unknown): unknown => error,
  ): Promise<void> {
    let task: Task | undefined;
    try {
      task = this.around(callback);
      if (task) await this.wait([task], task.promise);
    } catch (error) {
      // A task that was given up on is among the errors already.
      if (!task?.abandonedFor) this.errors.push(explain(error));
    }
  }

  /**
   * Waits for `work`, which is the end of `waiters`. Past the limit, or once nothing is left in the process that could
   * finish them, their tasks are abandoned, and so `work` ends.
   */
  async wait<T>(waiters: Iterable<Waiter>, work: Promise<T>): Promise<T> {
    this.waitsFor = waiters;
    this.#isLimited = true;
    this.#setTimer();
    const stopListening = this.onIdle?.(() => this.#giveUp(undefined));
    try {
      return await work;
    } finally {
      stopListening?.();
      clearTimeout(this.#timer);
      this.#isLimited = false;
    }
  }

  /** Waits for other operations, which have limits of their own. */
  join(operations: readonly Operation[], work: Promise<unknown>): Promise<unknown> {
    this.waitsFor = operations;
    return work;
  }

  /** A container's limit also holds for a scope whose disposal began earlier, with none. */
  limitTo(timeout: number | undefined): void {
    if (this.timeout !== undefined) return;
    this.timeout = timeout;
    if (this.#isLimited) this.#setTimer();
    for (const joined of this.waitsFor) if (joined instanceof Operation) joined.limitTo(timeout);
  }

  #setTimer(): void {
    const { timeout } = this;
    if (timeout !== undefined) this.#timer = setTimeout(() => this.#giveUp(timeout), timeout);
  }

  #giveUp(timeout: number | undefined): void {
    const stuck = stuckIn(this);
    if (!stuck.length) return;
    const error = (): WiringError => say.timedOut(this.name, timeout, stuck);
    this.timedOut = true;
    this.errors.push(error());
    // They get a copy, since a build writes its own chain into the error that it fails with.
    const reason = error();
    for (const task of pendingTasks([this])) task.abandon(reason);
  }
}
