/**
 * Fastify queues a second `close()` behind the `onClose` hooks of the first. If such a hook awaits `di.dispose()`, a
 * disposer that closes the application would wait for ever. So during a disposal, its `close()` can be ended early.
 */
import { peekSymbol } from "../../build/closing.js";
import { type Fields, ignore, isObject, peek } from "../../registry/values.js";

export interface App {
  close: (...args: unknown[]) => Promise<unknown>;
}

interface Runtime {
  getBuiltinModule(name: string): {
    channel(name: string): Record<"subscribe" | "unsubscribe", (listener: (message: Fields) => void) => void>;
  };
}

/** Fastify shows its state only under a private symbol. */
const stateOf = (value: unknown): unknown => isObject(value) && peekSymbol(value, "fastify.state");

/** The applications among the instance and its fields, as a class of the user's may wrap one. */
export function appsIn(instance: unknown): App[] {
  try {
    // A getter is not run.
    const fields = Object.values(Object.getOwnPropertyDescriptors(instance)).map(
      ({ value }) => value as unknown,
    );
    return [instance, ...fields].filter(stateOf) as App[];
  } catch {
    // A proxy may refuse to be listed.
    return [];
  }
}

/** Adds each application that is made from now on, which may end up in a private field or a closure. Gives what stops that. */
export function collectApps(apps: unknown[]): () => void {
  try {
    const channel = (peek(globalThis, "process") as Runtime)
      .getBuiltinModule("node:diagnostics_channel")
      .channel("fastify.initialization");
    const add = ({ fastify }: Fields): unknown => apps.push(fastify);
    channel.subscribe(add);
    return () => channel.unsubscribe(add);
  } catch {
    // This is not Node, or not one that has the method.
    return ignore;
  }
}

/** An application's `close()`, for the time of a disposal. */
export class HeldClose {
  /** A disposer has called `close()`. */
  isCalled = false;
  /** Lets that call return, whether it has been made or is still to come. */
  release!: () => void;
  readonly restore: () => void;

  constructor(
    readonly app: App,
    isDisposer: () => boolean,
  ) {
    const { close } = app;
    const released = new Promise<void>((resolve) => (this.release = resolve));
    const held = (app.close = (...args) => {
      const closed = close.apply(app, args);
      if (args.length || !isDisposer()) return closed;
      this.isCalled = true;
      return Promise.race([closed, released]);
    });
    this.restore = () => {
      if (app.close === held) app.close = close;
    };
  }

  /** The hooks run once the server has closed. */
  get isInHooks(): boolean {
    return !!peek(stateOf(this.app), "closing") && !peek(peek(this.app, "server"), "_connections");
  }
}
