import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, idle, journal, notes, scoped, stateOf, transient } from "../support/journal";

const DISPOSED = { code: "DISPOSED", message: "The container is disposed. Open a new one." };

describe("what is disposed", () => {
  test("the method in the wiring, or else Symbol.asyncDispose, or else Symbol.dispose", async () => {
    const log: string[] = [];
    const sync = { [Symbol.dispose]: () => log.push("sync") };
    const both = { ...sync, [Symbol.asyncDispose]: async () => log.push("async") };
    const di = container(
      {
        Named: { factory: () => ({ ...both, end: () => log.push("named") }), dispose: "end" },
        Both: () => both,
        Sync: () => sync,
        Unmentioned: () => ({ dispose: () => log.push("unmentioned") }),
        Junk: () => ({ [Symbol.dispose]: "no function" }),
        Nothing: () => null,
      },
      { defaults: { lifetime: "singleton" } },
    );

    await di.start();
    expect(await di.dispose()).toBeUndefined();

    expect(log).toEqual(["sync", "async", "named"]);
  });

  test("transients, values and singletons that were never built are left alone", async () => {
    const { log, part } = journal();
    const value = { [Symbol.dispose]: () => log.push("dispose value") };
    const di = container({
      Job: transient(part("Job")),
      Value: { value, singleton: true },
      App: part("App", "@Job", "@Value"),
      Unused: part("Unused"),
    });

    di.create("App");
    await di.dispose();

    expect(log).toEqual(["new Job", "new App", "dispose App"]);
  });

  test("an instance is disposed once, under however many keys it goes", async () => {
    const { part, disposed } = journal();
    const di = container({
      Db: part("Db"),
      Alias: { alias: "Db" },
      Pinned: { alias: "Db", singleton: true },
      Passed: { factory: (db) => db, dependencies: ["@Db"], singleton: true, dispose: "close" },
      PerScope: { factory: (db) => db, dependencies: ["@Db"], lifetime: "scoped", dispose: "close" },
    });
    const scope = di.scope();

    expect(new Set(scope.inject(["@Db", "@Alias", "@Pinned", "@Passed", "@PerScope"])).size).toBe(1);
    await scope.dispose();
    expect(disposed()).toEqual([]);
    await di.dispose();

    expect(disposed()).toEqual(["Db"]);
  });

  test("a transient that singleton() has made the one instance is disposed", async () => {
    const { part, disposed } = journal();
    const di = container({ Db: transient(part("Db")) });

    di.singleton("Db");
    await di.dispose();

    expect(disposed()).toEqual(["Db"]);
  });

  test("a fork and its parent dispose only their own", async () => {
    const { part, disposed } = journal();
    const di = container({ Db: part("Db") });
    const [db, fork] = [di.create("Db"), di.fork()];

    fork.create("Db");
    await fork.dispose();

    expect(disposed()).toEqual(["Db"]);
    expect(di.create("Db")).toBe(db);
  });

  test("await using disposes a scope and then the container", async () => {
    const { log, part } = journal();
    {
      await using di = container({ Db: part("Db"), Tx: scoped(part("Tx", "@Db")) });
      {
        await using scope = di.scope();
        scope.create("Tx");
      }
      log.push("between");
    }

    expect(log).toEqual(["new Db", "new Tx", "dispose Tx", "between", "dispose Db"]);
  });
});

describe("failures", () => {
  test("a scope whose dispose() was wrapped still goes first, and its failure is reported", async () => {
    const { part, disposed } = journal();
    const di = container({ Db: part("Db"), Tx: scoped({ ...part("Tx", "@Db"), dispose: "jam" }) });
    const scope = di.scope();
    const dispose = scope.dispose.bind(scope);
    scope.dispose = () => idle().then(() => dispose());
    scope.create("Tx");

    expect((await rejection(di.dispose())).message).toBe("Disposal failed: Tx is stuck");
    expect(disposed()).toEqual(["Tx", "Db"]);
  });

  test("the other disposers still run, and every error is reported", async () => {
    const { part, fail, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Db: { ...part("Db", "@Log"), dispose: "drain" },
      App: { ...part("App", "@Db"), dispose: "jam" },
      Tx: scoped({ ...part("Tx", "@App"), dispose: "jam" }),
    });
    di.on("disposing", () => Promise.reject("no listener"));
    di.scope().create("Tx");
    const timeout = new Error("timeout");

    const disposal = rejection(di.dispose());
    await fail("dispose Db", timeout);
    const error = (await disposal) as unknown as AggregateError;

    expect(error).toBeInstanceOf(AggregateError);
    expect(error.message).toBe("Disposal failed: no listener; Tx is stuck; App is stuck; timeout");
    expect(error.errors[3]).toBe(timeout);
    expect(error.errors.slice(1).flatMap(notes)).toEqual([
      "while disposing Tx",
      "while disposing App",
      "while disposing Db",
    ]);
    expect(disposed()).toEqual(["Tx", "App", "Db", "Log"]);
    expect(await rejection(di.dispose())).toBe(error);
  });
});

describe("while it is under way", () => {
  test("a second call joins the first, from a disposer too", async () => {
    const { wait, finish } = journal();
    const calls: unknown[] = [];
    const close = jest.fn(() => (calls.push(di.dispose()), wait("Db")));
    const di = container({ Db: { factory: () => ({ close }), dispose: "close", singleton: true } });
    di.on("disposing", () => calls.push(di.dispose())).create("Db");

    const first = di.dispose();
    expect(await stateOf(first)).toBe("pending");
    await finish("Db");

    expect([...calls, di.dispose()].map((call) => call === first)).toEqual([true, true, true]);
    expect(close).toHaveBeenCalledTimes(1);
  });

  test("builds under way are finished, and disposed too", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Log: part("Log"), Db: slow("Db", "@Log"), App: part("App", "@Db") });

    const app = di.createAsync("App");
    const disposal = di.dispose();
    await finish("Db");
    await Promise.all([app, disposal]);

    expect(log.slice(2)).toEqual(["ready Db", "new App", "dispose App", "dispose Db", "dispose Log"]);
  });

  test("a transient under way keeps its dependencies open until it is ready", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: part("Db"), Job: transient(slow("Job", "@Db")) });

    void di.createAsync("Job");
    const disposal = di.dispose();
    await finish("Job");
    await disposal;

    expect(log).toEqual(["new Db", "new Job", "ready Job", "dispose Db"]);
  });

  test("disposing listeners are awaited first, and may still use the container", async () => {
    const { log, part, wait, finish } = journal();
    const di = container({ Db: part("Db"), Mail: part("Mail") });
    di.create("Db");
    di.on("disposing", () => wait("listener").then(() => di.create("Mail")));

    const disposal = di.dispose();
    await finish("listener");
    await disposal;

    expect(log).toEqual(["new Db", "new Mail", "dispose Mail", "dispose Db"]);
  });

  test("after the listeners, it takes no new requests", async () => {
    const { part, finish } = journal();
    const di = container({ Db: { ...part("Db"), dispose: "drain" }, Log: part("Log") });
    const log = di.on("disposing", () => {}).inject([{ lazy: "@Log" }, "@Db"])[0];
    const inScope = di.scope().inject([{ lazy: "@Log" }])[0];

    const disposal = di.dispose();
    await idle();
    expect(inScope()).toBe(log());
    expect(thrown(() => di.create("Log"))).toMatchObject(DISPOSED);
    expect(thrown(() => di.scope())).toMatchObject(DISPOSED);
    await finish("dispose Db");
    await disposal;
  });

  test("what a disposer builds through a lazy reference is disposed before its own dependencies", async () => {
    const { log, part } = journal();
    const di = container({
      Log: part("Log"),
      Mail: part("Mail", "@Log"),
      App: {
        factory: (mail) => ({ close: mail }),
        dependencies: [{ lazy: "@Mail" }],
        dispose: "close",
        singleton: true,
      },
    });
    di.inject(["@App", "@Log"]);

    await di.dispose();

    expect(log).toEqual(["new Log", "new Mail", "dispose Mail", "dispose Log"]);
  });

  test.each(["singleton", "scoped"])(
    "a %s that is asked for in any tick is either refused or disposed",
    async (lifetime) => {
      for (let ticks = 0; ticks < 40; ticks++) {
        const { log, part } = journal();
        const di = container({ Db: { ...part("Db"), lifetime }, Late: { ...part("Late"), lifetime } });
        const scope = di.scope();
        const [late] = scope.inject([{ lazy: "@Late" }, "@Db"]);

        const disposal = (lifetime === "scoped" ? scope : di).dispose();
        for (let tick = 0; tick < ticks; tick++) await undefined;
        const outcome = await (async () => late().name)().catch(({ code }) => code);
        await disposal;

        expect([outcome, log.filter((line) => line.endsWith("Late"))]).toEqual(
          outcome === "Late" ? ["Late", ["new Late", "dispose Late"]] : ["DISPOSED", []],
        );
      }
    },
  );
});

describe("afterwards", () => {
  test("every request is refused, from the moment of the call", async () => {
    const { part } = journal();
    const di = container({ Db: part("Db") });
    const scope = di.scope();
    for (let n = 0; n < 3; n++) for (const from of [di, scope]) from.create("Db");

    const disposal = di.dispose();

    for (const request of [
      () => di.create("Db"),
      () => di.inject([]),
      () => di.cradle.Db,
      () => di.singleton("Db"),
      () => di.scope(),
      () => di.register("A", class {}),
      () => scope.create("Db"),
    ]) {
      expect(thrown(request)).toMatchObject(DISPOSED);
    }
    const requests = [di.createAsync("Db"), di.injectAsync([]), di.start(), scope.createAsync("Db")];
    for (const error of await Promise.all(requests.map(rejection))) expect(error).toMatchObject(DISPOSED);
    await disposal;
  });

  test("injected constructors and lazy references are refused too", async () => {
    const { part } = journal();
    const di = container({ Db: part("Db"), Job: transient(part("Job")) });
    const calls = di.inject(["Db", "Job", { lazy: "@Db" }]);
    for (const call of [...calls, ...calls]) call();

    await di.dispose();

    for (const call of calls) expect(thrown(call).code).toBe("DISPOSED");
  });
});

test("an object that a pool lends again while its disposer is still running is disposed again", async () => {
  const waiting: ((connection: object) => void)[] = [];
  let released = 0;
  const connection = {
    async release() {
      released++;
      waiting.shift()?.(connection);
      await idle();
    },
  };
  const di = new Container().register("Connection", {
    factory: () => new Promise((resolve) => waiting.push(resolve)),
    lifetime: "scoped",
    dispose: "release",
  });
  const [first, second] = [di.scope(), di.scope()];
  const [one, other] = [first.createAsync("Connection"), second.createAsync("Connection")];
  await idle();
  waiting.shift()!(connection);

  await one.then(() => first.dispose());
  await other.then(() => second.dispose());

  expect(released).toBe(2);
});

test.each(["singleton", "scoped"] as const)(
  "a %s that is passed on while its disposer is running is not disposed again",
  async (lifetime) => {
    let passOn: () => unknown;
    const close = jest.fn(() => void passOn());
    const di = new Container([], { defaults: { lifetime } }).register({
      Pool: {
        factory: (db) => ((passOn = db), { close }),
        dependencies: [{ lazy: "@Db" }],
        dispose: "close",
      },
      Db: { factory: (pool) => pool, dependencies: ["@Pool"], dispose: "close" },
    });
    di.scope().create("Pool");

    await di.dispose();

    expect(close).toHaveBeenCalledTimes(1);
  },
);

describe.each(["singleton", "scoped"])("a %s", (lifetime) => {
  test("alias disposes the transient that it holds, in its place, and nothing else that it stands for", async () => {
    const { part, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Memory: transient(part("Memory", "@Log")),
      Store: { alias: "Memory" },
      Db: { alias: "Store", lifetime },
      App: { ...part("App", "@Db"), lifetime },
      Given: { value: { [Symbol.dispose]: () => di.create("Missing") } },
      Value: { alias: "Given", lifetime },
      Shared: { alias: "Log", lifetime },
    });
    di.scope().inject(["@App", "@Store", "@Value", "@Shared"]);

    await di.dispose();

    expect(disposed()).toEqual(["App", "Memory", "Log"]);
  });

  test("factory that passes an instance on has its disposer called only if it names another", async () => {
    const log: string[] = [];
    const client = {
      rollback: () => log.push("rollback"),
      release: () => log.push("release"),
      [Symbol.dispose]: () => log.push("symbol"),
    };
    const passing = (dispose?) => ({ factory: (it) => it, dependencies: ["@Client"], lifetime, dispose });
    const di = container({
      Client: { factory: () => client, lifetime, dispose: "release" },
      Transaction: passing("rollback"),
      Same: passing("release"),
      Unnamed: passing(),
    });
    di.scope().inject(["@Transaction", "@Same", "@Unnamed"]);

    await di.dispose();

    expect(log).toEqual(["rollback", "release"]);
  });
});
