// Who disposes an instance that several components hand out, and with which function.
import { failure, settled } from "../support/clock";
import { container, deferred, idle, journal, notes, scoped } from "../support/journal";

const closable = () => ({ [Symbol.dispose]: jest.fn(), rollback: jest.fn() });
const timesDisposed = (instance) => instance[Symbol.dispose].mock.calls.length;
const passing = (key: string, wiring = {}) => ({
  factory: (given) => given,
  dependencies: [`@${key}`],
  lifetime: "singleton",
  ...wiring,
});

test("a number is disposed once, though a shared alias stands for it", async () => {
  const dispose = jest.fn();
  const di = container({
    File: { factory: () => 7, dispose, singleton: true },
    Log: { alias: "File", singleton: true },
  });
  await di.start();

  await settled(di.dispose());
  expect(dispose.mock.calls).toEqual([[7]]);
});

test("an instance with dispose: false stays open, though an alias and a factory hand it out", async () => {
  const di = container({
    Pool: { factory: closable, dispose: false, singleton: true },
    Db: { alias: "Pool", singleton: true },
    Main: passing("Pool"),
  });
  const [pool] = ["Pool", "Db", "Main"].map((key) => di.create(key));

  await settled(di.dispose());
  expect(timesDisposed(pool)).toBe(0);
});

test("a factory that gives a shared instance its disposer has that called", async () => {
  const factory = (bare) => Object.assign(bare, closable());
  const di = container({
    Bare: { factory: () => ({}), singleton: true },
    Pool: passing("Bare", { factory }),
  });
  const pool = di.create("Pool");

  await settled(di.dispose());
  expect(timesDisposed(pool)).toBe(1);
});

test("a singleton stays the container's after a scope has called another of its methods", async () => {
  const di = container({
    Pool: { factory: closable, singleton: true },
    Unit: scoped(passing("Pool", { dispose: "rollback" })),
    Db: scoped(passing("Pool")),
  });
  for (const key of ["Unit", "Db"]) {
    const scope = di.scope();
    scope.create(key);
    await settled(scope.dispose());
  }
  const pool = di.create("Pool");

  expect([pool.rollback.mock.calls.length, timesDisposed(pool)]).toEqual([1, 0]);
});

describe("an object whose disposer is running", () => {
  test("belongs to another scope that borrows it, whatever else that has built", async () => {
    const returned = deferred();
    const idleOnes = [closable(), closable()];
    const [first] = idleOnes;
    first[Symbol.dispose].mockImplementation(() => (idleOnes.push(first), returned.promise));
    const borrowing = { factory: () => idleOnes.shift(), lifetime: "scoped" };
    const di = container({ Main: borrowing, Spare: { ...borrowing, requires: ["Main"] } });
    const [one, two] = [di.scope(), di.scope()];
    one.create("Main");
    void one.dispose();
    await idle();

    expect(two.create("Spare")).toBe(first);
    returned.resolve();
    await settled(two.dispose());
    expect(timesDisposed(first)).toBe(2);
  });

  test("is not disposed again for a scoped factory that passes it on", async () => {
    const release = jest.fn(() => scope.run(pool.unit));
    const di = container({
      Pool: {
        factory: (unit) => ({ unit, [Symbol.dispose]: release }),
        dependencies: [{ lazy: "@Unit" }],
        singleton: true,
      },
      Unit: scoped(passing("Pool")),
    });
    const [pool, scope] = [di.create("Pool"), di.scope()];

    await settled(di.dispose());
    expect(release).toHaveBeenCalledTimes(1);
  });
});

describe("a proxy", () => {
  const never = () => new Promise(() => {});

  async function disposedAs(get, target = {}) {
    const instance = new Proxy(target, { get });
    const di = container({ It: { factory: () => instance, singleton: true } });
    di.create("It");
    await settled(di.dispose());
  }

  test("that answers every name has no disposer", async () => {
    const answer = jest.fn(never);
    await disposedAs(() => answer);

    expect(answer).not.toHaveBeenCalled();
  });

  test.each([Symbol.dispose, Symbol.asyncDispose])(
    "that answers every name has its own %s called",
    async (name) => {
      const dispose = jest.fn();
      await disposedAs((target, wanted) => target[wanted] ?? never, { [name]: dispose });

      expect(dispose).toHaveBeenCalledTimes(1);
    },
  );

  test("that answers every string, as an RPC client does, is believed about Symbol.dispose", async () => {
    const dispose = jest.fn();
    await disposedAs((_, name) =>
      typeof name === "string" ? never : name === Symbol.dispose ? dispose : undefined,
    );

    expect(dispose).toHaveBeenCalledTimes(1);
  });

  test("that answers every string is not awaited when an init returns it", () => {
    const client = new Proxy({}, { get: (_, name) => (typeof name === "string" ? never : undefined) });

    expect(container({ It: { factory: () => "it", init: () => client } }).create("It")).toBe("it");
  });
});

test("an instance with no disposer has no note of one when its init fails", async () => {
  const di = container({ Db: { factory: () => ({}), init: () => Promise.reject(new Error("refused")) } });

  expect(notes(await failure(di.createAsync("Db")))).toEqual(["while building Db"]);
});

test("a class that is a promise is injected as it is", () => {
  class Result extends Promise<void> {
    constructor() {
      super(() => {});
    }
  }

  expect(container({ Result }).create("Result")).toBeInstanceOf(Result);
});

describe("the order", () => {
  test("of a scope does not look behind a singleton", async () => {
    const { part, disposed } = journal();
    const di = container({
      Audit: part("Audit", { lazy: "@Unit" }),
      Job: scoped(part("Job", "@Audit")),
      Unit: scoped(part("Unit")),
    });
    const scope = di.scope();
    scope.inject(["@Job", "@Unit"]);

    await settled(scope.dispose());
    expect(disposed()).toEqual(["Unit", "Job"]);
  });

  test("of the container still does, where it has taken over a scoped instance", async () => {
    const { part, disposed } = journal();
    const di = container({
      App: part("App", { lazy: "@Db" }),
      Db: part("Db"),
      Stray: { factory: () => (void scope.dispose(), closable()), lifetime: "scoped" },
    });
    const scope = di.scope();
    di.create("App").args[0]();
    scope.create("Stray");

    await settled(di.dispose());
    expect(disposed()).toEqual(["App", "Db"]);
  });
});

describe("a nested scope", () => {
  test("keeps its instance when a lazy reference of that no longer leads to its values", () => {
    const { part } = journal();
    const di = container({ Job: scoped(part("Job", { lazy: "@Step?" })) });
    di.register("Step", { factory: (job) => job, dependencies: ["@job"] });
    const scope = di.scope().scope({ job: 1 });
    const before = scope.create("Job");
    di.register("Step", { dependencies: [] });

    expect(scope.create("Job")).toBe(before);
  });

  test("sees the values of each scope around it", () => {
    const scope = container({}).scope({ user: "Ann" }).scope({ job: 1 }).scope({ step: 2 });

    expect(scope.inject(["@user", "@job", "@step"])).toEqual(["Ann", 1, 2]);
  });

  test("is the running scope of its disposers, though its parent's run disposes it", async () => {
    const running: unknown[] = [];
    const dispose = () => running.push(di.currentScope());
    const di = container({
      Job: { factory: () => ({}), dependencies: ["@job"], dispose, lifetime: "scoped" },
    });
    const parent = di.scope();
    const scope = parent.scope({ job: 1 });
    scope.create("Job");

    await settled(parent.run(() => parent.dispose()));
    expect(running.map((each) => each === scope)).toEqual([true]);
  });

  test("is disposed with the container, though a build in its parent has ended meanwhile", async () => {
    const { part, wait, finish, disposed } = journal();
    const di = container({ Job: scoped(part("Job", "@job")), Token: () => wait("Token") });
    const parent = di.scope();
    void parent.createAsync("Token");
    parent.scope({ job: 1 }).create("Job");
    await finish("Token");

    await settled(di.dispose());
    expect(disposed()).toEqual(["Job"]);
  });
});

test("the container reports the failure of a nested scope's disposer once", async () => {
  const di = container({ Job: { ...scoped(journal().part("Job", "@job")), dispose: "jam" } });
  di.scope().scope({ job: 1 }).create("Job");

  expect((await failure(di.dispose())).message).toBe("Disposal failed: Job is stuck");
});

test("a scope disposes what its own disposer has built in a nested one", async () => {
  const { part, disposed } = journal();
  const di = container({
    Job: scoped(part("Job", "@job")),
    Unit: { ...scoped(part("Unit")), dispose: () => getJob() },
  });
  const parent = di.scope();
  const [getJob] = parent.scope({ job: 1 }).inject([{ lazy: "@Job" }]);
  parent.create("Unit");

  await settled(parent.dispose());
  expect(disposed()).toEqual(["Job"]);
});

/** Like an RPC client, it has a method of every name. Symbols it reads from `real`. */
const client = (real = {}) =>
  new Proxy({}, { get: (_, name) => (typeof name === "string" ? () => {} : real[name]) });

test.each<[string, (instance) => unknown]>([
  ["the instance, which has a then", (instance) => instance],
  ["an object with no then", () => ({})],
  ["a proxy that answers every name", () => client()],
])("an init that returns %s is not waited for", (_, init) => {
  const query = { then() {} };

  expect(container({ Query: { factory: () => query, init } }).create("Query") === query).toBe(true);
});

test("a proxy that answers every name, but only some symbols, is disposed by its Symbol.dispose", async () => {
  const dispose = jest.fn();
  const di = container({ Api: { factory: () => client({ [Symbol.dispose]: dispose }), singleton: true } });
  di.create("Api");

  await settled(di.dispose());
  expect(dispose).toHaveBeenCalledTimes(1);
});
