import Container from "../../src";
import { thrown } from "./errors";

/** Keeps what it was given. */
export class Holder {
  readonly args: any[];

  constructor(...args) {
    this.args = args;
  }
}

/** The definition of a `Holder` with these dependencies. */
export function needs(...dependencies: unknown[]) {
  return { class: Holder, dependencies };
}

/** The definition of a singleton `Holder` with these dependencies. */
export function shared(...dependencies: unknown[]) {
  return { ...needs(...dependencies), singleton: true };
}

/** The code and the whole message of the `WiringError` that `action` throws. */
export function refusal(action: () => unknown): string {
  const error = thrown(action);
  if (!(error instanceof Container.WiringError)) throw error;
  return `${error.code}: ${error.message}`;
}

/** The code and the whole message of each problem that `check` finds. */
export function problems(di): string[] {
  return di.check().map(({ code, message }) => `${code}: ${message}`);
}

/** Asks often enough for a resolver to take over, where the suite makes every key hot. Gives the last result. */
export function warm<T>(action: () => T): T {
  action();
  action();
  return action();
}
