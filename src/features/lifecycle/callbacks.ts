/**
 * A disposer may await `dispose()` by way of callbacks, as a server's close hook does, and no stack trace shows that.
 * So the container's disposal runs each disposer and listener in an async context, by which it knows them again.
 */
import { isInCloseHooks } from "../../build/closing.js";
import { disposeFieldOf } from "../../build/disposers.js";
import type { Engine, ScopeStorage } from "../../build/engine.js";
import type { Operation } from "../../build/operation.js";
import { isFunction } from "../../registry/values.js";

/**
 * A call from a disposer's context may only be news of it, such as a `close` event that ends the process once all is
 * disposed. It is taken to be awaited by the disposer if that is still unfinished after this many milliseconds.
 */
const PATIENCE = 1000;

export class Callbacks {
  #storage?: ScopeStorage & { disable?(): void };
  /** Stands for the disposer or listener that was called last. */
  #current?: [];

  constructor(
    readonly engine: Engine,
    operation: Operation,
  ) {
    operation.call = (callback) =>
      (this.#storage ??= engine.platform.makeStorage()).run((this.#current = []), callback);
  }

  /** The disposal, or sooner than that if the caller is the disposer that it is waiting for. */
  orSooner(disposal: Promise<void>): Promise<void> {
    const caller = this.#storage?.getStore();
    const { current } = this.engine.disposables;
    const isHook = isInCloseHooks(current?.instance);
    if (!caller || caller !== this.#current) {
      // The application was closed from both ends at once, and our `close()` is queued behind this hook.
      if (isHook) current!.task.abandon();
      return disposal;
    }
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => caller === this.#current && resolve(), isHook ? 0 : PATIENCE);
      void disposal.then(resolve, reject).then(() => clearTimeout(timer));
    });
  }

  /** On Node 20, every promise in the process is slower for as long as an async context is in use. */
  end(): void {
    this.#current = undefined;
    try {
      this.#storage?.disable?.();
    } catch {
      // Workers have the method, but refuse it. Their contexts cost nothing.
    }
    this.#storage = undefined;
  }
}

/** An application that calls `dispose()` from its own close hook is closing already, and is not closed again. */
export function leaveThoseClosing({ disposables: { owned } }: Engine): void {
  for (const each of owned) {
    if (isInCloseHooks(each.instance) && !isFunction(disposeFieldOf(each.node))) owned.delete(each);
  }
}
