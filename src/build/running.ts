/** The running scope: the one whose `run` the current code was called in, or was begun by. */
import type { Engine, ScopeState, ScopeStorage } from "./engine.js";

/** For a browser, where nothing follows a call across `await`. */
export function synchronousStorage(): ScopeStorage {
  let current: readonly ScopeState[] | undefined;
  return {
    getStore: () => current,
    run(scopes, action) {
      const outer = current;
      current = scopes;
      try {
        return action();
      } finally {
        current = outer;
      }
    },
  };
}

export function runIn<T>(scope: ScopeState, action: () => T): T {
  const { platform } = scope.engine;
  const storage = (platform.storage ??= platform.makeStorage());
  // One scope for each container, or a request that begins inside another would keep all before it alive.
  const others = storage.getStore()?.filter(({ engine }) => engine !== scope.engine) ?? [];
  return storage.run([scope, ...others], action);
}

/** The running scope of this very container. */
export function runningScope(engine: Engine): ScopeState | undefined {
  return engine.platform.storage?.getStore()?.find((scope) => scope.engine === engine);
}

/** The running scope for one of the engine's components, which may be that of a container that includes it. */
export function runningScopeFor({ platform, linker }: Engine): ScopeState | undefined {
  return platform.storage?.getStore()?.find((scope) => scope.engine.linker.sees(linker));
}

/** A singleton must not see, or keep alive, the scope in which it happens to be first asked for. */
export function outsideScopes<T>({ platform: { storage } }: Engine, action: () => T): T {
  return storage?.getStore() ? storage.run(undefined, action) : action();
}
