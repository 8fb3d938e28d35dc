import { runInNewContext } from "node:vm";
import { rejection } from "../support/errors";
import { container, journal, stateOf } from "../support/journal";

/** Answers every property and every call with itself, and never calls back. */
function mock() {
  const proxy = new Proxy(() => {}, { get: () => proxy, apply: () => proxy });
  return proxy as any;
}

describe.each(["singleton", "scoped", "transient"])("as a %s", (lifetime) => {
  test("a query builder is injected untouched, also beside something asynchronous", async () => {
    const { part } = journal();
    const query = { then: jest.fn() };
    const di = container({
      Db: { factory: async () => "db", singleton: true },
      Query: { factory: () => query, dependencies: ["@Db"], lifetime },
      App: { ...part("App", "@Query"), lifetime },
    });
    const scope = di.scope();

    expect((await scope.createAsync("App")).args[0]).toBe(query);
    expect(scope.create("Query")).toBe(query);
    expect(query.then).not.toHaveBeenCalled();
  });

  test("a mock that answers every property hangs neither start, init nor disposal", async () => {
    const fake = mock();
    const di = container({
      Db: async () => "db",
      Mock: { factory: () => fake, dependencies: ["@Db"], init: "open", dispose: "close", lifetime },
      Value: { value: fake },
    });
    di.on("ready", () => fake).on("disposing", () => fake);

    await di.start();
    const got = await di.scope().injectAsync(["@Mock", "@Value"]);

    expect(got.map((one) => one === fake)).toEqual([true, true]);
    expect(await stateOf(di.dispose())).toBe("fulfilled");
  });

  test("a class that has a then and an asynchronous init is injected untouched", async () => {
    class Query {
      then = jest.fn();
      async open() {}
    }
    const di = container({ Query: { class: Query, init: "open", lifetime } });

    const [query] = await di.scope().injectAsync(["@Query"]);

    expect(query.then).not.toHaveBeenCalled();
  });

  test("createAsync refuses an object that has a then, and says what to use", async () => {
    class Query {
      then() {}
    }
    const scope = container({ Query: { class: Query, lifetime } }).scope();

    for (const request of [1, 2, 3].map(() => rejection(scope.createAsync("Query")))) {
      expect(await request).toMatchObject({
        code: "ASYNC",
        message: "The instance has a `then`, which awaiting it would call. Use injectAsync([reference]).",
      });
    }
    expect((await rejection(scope.injectAsync("@Query"))).code).toBe("ASYNC");
  });
});

test("a then that is no function does not stand in the way", async () => {
  expect(await container({ Rule: () => ({ then: "allow" }) }).createAsync("Rule")).toEqual({ then: "allow" });
});

test("a promise is injected as it is, where it is a value or the instance of a class", () => {
  const promise = Promise.resolve(1);
  class Job extends Promise<void> {
    constructor() {
      super(() => {});
    }
  }
  const di = container({ Value: { value: promise }, Job });

  expect(di.create("Value")).toBe(promise);
  expect(di.create("Job")).toBeInstanceOf(Job);
});

test("a promise from another realm is awaited", async () => {
  const di = container({ Port: () => runInNewContext("Promise.resolve(80)") });

  expect(await di.injectAsync(["@Port"])).toEqual([80]);
});
