/**
 * A disposer may await `dispose()` by way of callbacks, as a server's close hook does, and no stack trace shows that.
 * So a disposal or a rollback runs each disposer and listener in an async context, by which it knows them again.
 */
import type { Engine, ScopeStorage } from "../../build/engine.js";
import type { Around } from "../../build/operation.js";
import { appsIn, HeldClose } from "./fastify.js";
import { lifecycleOf } from "./state.js";

/**
 * A call from a disposer's context may only be news of it, such as a `close` event that ends the process once all is
 * disposed. It is taken to be awaited by the disposer if that is still unfinished after this many milliseconds.
 */
const PATIENCE = 1000;

export class Callbacks {
  readonly #storage: ScopeStorage & { disable?(): void };
  /** Stands for the disposer or listener that was called last. */
  #current?: [];
  readonly #closes: HeldClose[];
  /** For the operation, which calls each disposer and listener through it. */
  readonly around: Around;

  constructor(engine: Engine) {
    this.#storage = engine.platform.makeStorage();
    this.around = (callback) => this.#storage.run((this.#current = []), callback);
    const instances = [...engine.disposables.owned].map(({ instance }) => instance);
    const apps = new Set([...instances, ...lifecycleOf(engine).apps].flatMap(appsIn));
    this.#closes = [...apps].map((app) => new HeldClose(app, () => !!this.#storage.getStore()));
  }

  /** The disposal, or sooner than that if the caller is the disposer that it is waiting for. */
  orSooner(disposal: Promise<void>): Promise<void> {
    const caller = this.#storage.getStore();
    const isOurs = (): boolean => !!caller && caller === this.#current;
    const closing = this.#closes.filter(({ isInHooks }) => isInHooks);
    // The application was closed from its own end, and the caller is taken for its hook.
    for (const close of closing) if (!close.isCalled) close.release();
    if (!isOurs() && !closing.length) return disposal;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        // If the caller is not ours, the application may have been closed from both ends at once.
        () => (isOurs() ? resolve() : closing.forEach((close) => close.release())),
        isOurs() && closing.length ? 0 : PATIENCE,
      );
      void disposal.then(resolve, reject).then(() => clearTimeout(timer));
    });
  }

  /** On Node 20, every promise in the process is slower for as long as an async context is in use. */
  end(): void {
    this.#current = undefined;
    for (const close of this.#closes.splice(0)) close.restore();
    try {
      this.#storage.disable?.();
    } catch {
      // Workers have the method, but refuse it. Their contexts cost nothing.
    }
  }
}
