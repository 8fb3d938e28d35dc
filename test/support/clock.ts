// For tests of what waits. They move the clock themselves, and fail at once where a plain `await` would hang.
import { rejection } from "./errors";
import { idle, stateOf } from "./journal";

/** Stops the timers, for each test of the file. */
export function withStoppedClock() {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ["setImmediate", "nextTick", "queueMicrotask"] }));
  afterEach(() => jest.useRealTimers());
}

/** Moves the clock on, and lets what that sets off run. */
export async function pass(milliseconds: number) {
  await idle();
  jest.advanceTimersByTime(milliseconds);
  await idle();
}

/** Moves the clock on by many small steps, for timers that are set one after another. */
export async function passSlowly(milliseconds: number) {
  for (let step = 0; step < 10; step++) await pass(milliseconds / 10);
}

/** The value of a promise that needs nothing more to happen. */
export async function settled(promise: Promise<any>) {
  if ((await stateOf(promise)) === "pending") throw new Error("The promise is still pending");
  return promise;
}

/** The error of a promise that needs nothing more to happen. */
export async function failure(promise: Promise<unknown>): Promise<any> {
  return settled(rejection(promise));
}

/** Lets a promise reject before the test looks at it. */
export function unwatched<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** How far a promise gets by microtasks alone, before any timer or I/O has had a turn. */
export async function stateBeforeNextTurn(promise: Promise<unknown>): Promise<string> {
  let state = "pending";
  void Promise.allSettled([promise]).then(([{ status }]) => (state = status));
  for (let ticks = 0; ticks < 200 && state === "pending"; ticks++) await undefined;
  return state;
}
