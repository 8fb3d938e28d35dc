/** Opens, enters and disposes the scope of a request, for every server. It takes a compiled container too. */
import * as say from "./messages.js";

// Registered symbols, since a compiled module has to spell them without importing anything.
const DECLARE = Symbol.for("wirefold.declare");
const FOLLOW = Symbol.for("wirefold.follow");

interface Scope {
  readonly container: unknown;
  dispose(): Promise<void>;
}

interface Container {
  scope(values: object): Scope;
  /** Adds to `scopeValues`. A compiled container has its own baked in. */
  [DECLARE]?(names: readonly string[]): void;
  /** As `scope.run`, but the running scope is whichever `current` gives at the moment, even a disposed one. */
  [FOLLOW]<T>(current: () => Scope, action: () => T): T;
}

/** What has a request's scope at `di`: the request itself, or Koa's context. */
export interface Holder {
  di?: unknown;
}

export type Reporter<H> = (error: AggregateError, holder: H) => unknown;

export interface RequestScope {
  /** The scope that was opened, or the nested one that a later middleware has put at `di` in its place. */
  current(): unknown;
  /** Calls `action` with `current()` as the running scope. */
  enter<T>(action: () => T): T;
  /** Disposes the scope, and those nested in it. It never rejects: a failure goes to `onError`. */
  end(): Promise<void>;
}

/** Scopes that took another's place at `di`, as where a test sends one `Request` twice. They are not nested in it. */
const successors = new WeakSet<Scope>();

function reporterIn<H>(options: unknown, log: Reporter<H>): Reporter<H> {
  const { onError = log, ...others } = Object(options) as { onError?: Reporter<H> };
  const [unknown] = Object.keys(others);
  if (unknown || typeof options !== "object" || typeof onError !== "function") throw say.badOptions(unknown);
  return onError;
}

/** Tells the container the `names` of the scope's values, and returns the function that opens one request's scope. */
export function requestScopes<H extends Holder>(
  given: unknown,
  names: readonly string[],
  options: unknown,
  log: Reporter<H>,
): (holder: H, values: object) => RequestScope {
  const container = given as Container;
  if (typeof container?.[FOLLOW] !== "function") throw say.notAContainer("A container", "", given);
  const onError = reporterIn(options, log);
  container[DECLARE]?.(names);

  async function report(error: AggregateError, holder: H): Promise<void> {
    try {
      await onError(error, holder);
    } catch (failure) {
      console.error(error, failure);
    }
  }

  return (holder, values) => {
    const opened = container.scope(values);
    let latest = opened;
    let ending: Promise<void> | undefined;
    // Where a request passes the middleware of two containers, `di` may be the other's scope.
    const current = (): Scope => {
      const held = holder.di as Scope | undefined;
      if (held !== latest && held?.container === container && (held === opened || !successors.has(held))) {
        latest = held;
      }
      return latest;
    };
    if (holder.di) successors.add(opened);
    holder.di = opened;
    // A request ends in an event of its connection or its body, where no scope is running, or another request's.
    const dispose = (): Promise<void> =>
      container[FOLLOW](
        () => opened,
        () => opened.dispose(),
      );
    return {
      current,
      enter: (action) => container[FOLLOW](current, action),
      end: () => (ending ??= dispose().catch((error) => report(error, holder))),
    };
  };
}
