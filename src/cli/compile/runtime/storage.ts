/** What carries the running scope across `await`. */

/** The name of the method by which a scope gives its state. */
export const OWNER = Symbol();

/** In a browser, nothing follows a call across `await`. */
let store: unknown;

export const synchronousStorage = {
  getStore: () => store,
  run(inner: unknown, action: () => unknown) {
    const outer = store;
    store = inner;
    try {
      return action();
    } finally {
      store = outer;
    }
  },
};

/** Holds a map, from each container to a function that gives its running scope. The first `run` makes it. */
export let storage: any;

export function makeStorage(offers: any): any {
  const Storage =
    offers.AsyncLocalStorage ?? offers.process?.getBuiltinModule?.("async_hooks").AsyncLocalStorage;
  return (storage = Storage ? new Storage() : synchronousStorage);
}
