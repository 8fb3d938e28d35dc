import type { Engine } from "./engine.js";
import type { Scope } from "./scope.js";

/** Holds the running scopes, innermost first. `AsyncLocalStorage` is one. */
export interface ScopeStorage {
  getStore(): readonly Scope[] | undefined;
  run<T>(scopes: readonly Scope[] | undefined, action: () => T): T;
}

/** For a browser, where nothing follows a call across `await`. */
export function synchronousStorage(): ScopeStorage {
  let current: readonly Scope[] | undefined;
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

export function runIn<T>(scope: Scope, action: () => T): T {
  const { platform } = scope.engine;
  const storage = (platform.storage ??= platform.makeStorage());
  // One scope for each container, or a request that begins inside another would keep all before it alive.
  const others = storage.getStore()?.filter(({ engine }) => engine !== scope.engine) ?? [];
  return storage.run([scope, ...others], action);
}

export function running(engine: Engine): Scope | undefined {
  return engine.platform.storage?.getStore()?.find((scope) => scope.engine === engine);
}

/** The running scope for one of the engine's components, which may be that of a container that includes it. */
export function runningFor(engine: Engine): Scope | undefined {
  return engine.platform.storage?.getStore()?.find((scope) => scope.engine.sees(engine));
}

/** A singleton must not see, or keep alive, the scope in which it happens to be first asked for. */
export function outsideScopes<T>({ platform: { storage } }: Engine, action: () => T): T {
  return storage?.getStore() ? storage.run(undefined, action) : action();
}
