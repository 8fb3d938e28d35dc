/** The running scope: the one whose `run` the current code was called in, or was begun by. */
import { runtime } from "../registry/errors/errors.js";
import type { Engine, Running, ScopeState, ScopeStorage } from "./engine.js";

/** For a browser, where nothing follows a call across `await`. */
export class SynchronousStorage implements ScopeStorage {
  #current: readonly Running[] | undefined;

  getStore(): readonly Running[] | undefined {
    return this.#current;
  }

  run<T>(scopes: readonly Running[] | undefined, action: () => T): T {
    const outer = this.#current;
    this.#current = scopes;
    try {
      return action();
    } finally {
      this.#current = outer;
    }
  }
}

/** Made by the first `run`. A container of `wirefold` may include one of `wirefold/core`, so all share one. */
let storage: ScopeStorage | undefined;

/** Calls `action`. Inside it, the container's running scope is whichever `scope` gives at the moment. */
export function runIn<T>(engine: Engine, scope: () => ScopeState, action: () => T): T {
  // One scope for each container, or a request that begins inside another would keep all before it alive.
  const others = storage?.getStore()?.filter((other) => other.engine !== engine) ?? [];
  // The synchronous one is a stopgap: a polyfill may have been loaded since, or the entry for Node.
  if (!storage || runtime.losesScopeAtAwait) {
    const made = engine.platform.makeStorage();
    runtime.losesScopeAtAwait = made instanceof SynchronousStorage;
    if (!storage || !runtime.losesScopeAtAwait) storage = made;
  }
  return storage.run([{ engine, scope }, ...others], action);
}

/** The running scope of this very container. */
export function runningScope(engine: Engine): ScopeState | undefined {
  return storage
    ?.getStore()
    ?.find((running) => running.engine === engine)
    ?.scope();
}

/** The running scope for one of the engine's components, which may be that of a container that includes it. */
export function runningScopeFor({ linker }: Engine): ScopeState | undefined {
  return storage
    ?.getStore()
    ?.find((running) => running.engine.linker.sees(linker))
    ?.scope();
}

/** What was running before `outsideScopes`, for as long as its action is on the call stack. */
let hidden: readonly Running[] | undefined;

/** The scope that would be running, if a singleton were not being built. It serves only to word an error. */
export function hiddenScope(): ScopeState | undefined {
  return hidden?.[0].scope();
}

/** A singleton must not see, or keep alive, the scope in which it happens to be first asked for. */
export function outsideScopes<T>(action: () => T): T {
  const running = storage?.getStore();
  if (!running) return action();
  const outer = hidden;
  hidden = running;
  try {
    return storage!.run(undefined, action);
  } finally {
    hidden = outer;
  }
}
