import { rejection, thrown } from "../support/errors";
import { broken, container, idle, journal, notes, scoped, stateOf, transient } from "../support/journal";
import { Holder, needs, shared } from "../support/wiring";

describe("createAsync", () => {
  test("a constructor receives only finished instances", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: slow("Db"), Repo: slow("Repo", "@Db"), App: part("App", "@Repo", 7) });

    const app = di.createAsync("App");
    await finish("Db");
    expect(await stateOf(app)).toBe("pending");
    await finish("Repo");

    expect(log).toEqual(["new Db", "ready Db", "new Repo", "ready Repo", "new App"]);
    expect((await app).args).toEqual([di.create("Repo"), 7]);
  });

  test.each(["singleton", "scoped", "transient"])(
    "independent %s components are built side by side, and a slow one holds up only its dependents",
    async (lifetime) => {
      const { log, part, slow, finish } = journal();
      const di = container({
        Db: { ...slow("Db"), lifetime },
        Cache: { ...slow("Cache"), lifetime },
        Sessions: { ...part("Sessions", "@Cache"), lifetime },
        App: { ...part("App", "@Db", "@Sessions"), lifetime },
      });

      const app = di.scope().createAsync("App");
      await finish("Cache");
      expect(log).toEqual(["new Db", "new Cache", "ready Cache", "new Sessions"]);
      await finish("Db");

      expect((await app).args.map(({ name }) => name)).toEqual(["Db", "Sessions"]);
    },
  );

  test("100 concurrent requests for one asynchronous singleton share one build", async () => {
    const { log, slow, finish } = journal();
    const di = container({ Db: slow("Db") });

    const requests = Array.from({ length: 100 }, () => di.createAsync("Db"));
    await finish("Db");

    expect(new Set(await Promise.all(requests)).size).toBe(1);
    expect(log).toEqual(["new Db", "ready Db"]);
  });

  test("an asynchronous transient is built for each request, with the caller's arguments", async () => {
    const di = container({
      Job: { factory: async (...args) => args, dependencies: [1] },
      Task: { alias: "Job" },
    });

    for (const n of [2, 3, 4]) expect(await di.createAsync("Job", n)).toEqual([1, n]);
    expect(await di.createAsync("Task", 5)).toEqual([1, 5]);
  });

  test("something synchronous is delivered too, and a singleton ignores arguments", async () => {
    const { part } = journal();
    const di = container({ Db: part("Db"), Job: transient(part("Job", 1)) });

    for (const n of [2, 3, 4]) {
      expect((await di.createAsync("Job", n)).args).toEqual([1, n]);
      expect((await di.createAsync("Job")).args).toEqual([1]);
      expect((await di.createAsync("Db", n)).args).toEqual([]);
    }
  });

  test("a transient over an asynchronous transient can be asked for again and again", async () => {
    const di = container({
      Id: { factory: () => Promise.resolve(7) },
      Job: { factory: (id) => [id], dependencies: ["@Id"] },
    });
    const { part } = journal();
    di.register("Run", transient(part("Run", "@Job")));

    for (let n = 0; n < 3; n++) expect((await di.createAsync("Run")).args).toEqual([[7]]);
  });

  test.each([0, "", false, null, undefined])(
    "an asynchronous factory that gives %p is built once",
    async (value) => {
      const factory = jest.fn(async () => value);
      const di = container({ Once: { factory, singleton: true }, PerScope: { factory, lifetime: "scoped" } });
      const scope = di.scope();

      expect(await scope.injectAsync(["@Once", "@PerScope"])).toEqual([value, value]);
      expect([di.create("Once"), await di.createAsync("Once"), scope.create("PerScope")]).toEqual([
        value,
        value,
        value,
      ]);
      expect(factory).toHaveBeenCalledTimes(2);
    },
  );

  test("a plain function that returns a promise is awaited", async () => {
    const di = container({
      Port: function port() {
        return Promise.resolve(80);
      },
    });

    expect(await di.injectAsync(["@Port"])).toEqual([80]);
  });

  test("a failed build reaches everyone who shared it, and is not cached", async () => {
    const { log, part, slow, finish, fail } = journal();
    const di = container({ Db: slow("Db"), App: part("App", "@Db") });
    const error = new Error("refused");

    const requests = [rejection(di.createAsync("App")), rejection(di.createAsync("App"))];
    await fail("Db", error);
    for (const request of requests) expect(await request).toBe(error);
    expect(notes(error)).toEqual(["while building App → Db"]);

    const retry = di.createAsync("App");
    await finish("Db");
    expect((await retry).args[0].ready).toBe(true);
    expect(log).toEqual(["new Db", "dispose Db", "new Db", "ready Db", "new App"]);
  });

  test("a retry straight from the rejection handler builds afresh", async () => {
    const factory = jest.fn().mockRejectedValueOnce(new Error("refused")).mockResolvedValue("open");
    const di = container({ Db: { factory, singleton: true } });

    expect(await di.createAsync("Db").catch(() => di.createAsync("Db"))).toBe("open");
  });

  test("a constructor that throws, before or after a wait, rejects with the chain", async () => {
    const { part } = journal();
    const [early, late] = [new Error("early"), new Error("late")];
    const di = container({
      Db: { factory: async () => 1 },
      Early: broken(early),
      Late: broken(late, "@Db"),
      A: transient(part("A", "@Early")),
      B: transient(part("B", "@Late")),
    });

    expect(await rejection(di.createAsync("A"))).toBe(early);
    expect(await rejection(di.createAsync("B"))).toBe(late);
    expect([notes(early), notes(late)]).toEqual([["while building A → Early"], ["while building B → Late"]]);
  });

  test.each(["text", undefined, Object.freeze(new Error("frozen"))])(
    "a rejection with %p arrives as it is",
    async (reason) => {
      const di = container({ Db: { factory: () => Promise.reject(reason), singleton: true } });

      await expect(di.createAsync("Db")).rejects.toBe(reason);
    },
  );

  test("a wiring problem rejects, before anything is built", async () => {
    const { log, part, slow } = journal();
    const di = container({ Db: slow("Db"), App: part("App", "@Db", "@db/Pool") });

    expect(await rejection(di.createAsync("App"))).toMatchObject({
      code: "NOT_FOUND",
      chain: ["App", "db/Pool"],
    });
    expect(log).toEqual([]);
  });

  test("two asynchronous singletons in a cycle are an error, not a hang", async () => {
    const { log, slow } = journal();
    const di = container({ A: slow("A", "@B"), B: slow("B", "@A") });

    expect(await rejection(di.createAsync("A"))).toMatchObject({
      code: "CYCLE",
      message:
        '"A" is needed while it is being built. Break the cycle with { lazy: reference }.\n  A → B → A',
    });
    expect(log).toEqual([]);
  });

  test("an asynchronous factory that asks for itself before its first await is a cycle", async () => {
    const di = container({ Db: { factory: async () => di.createAsync("Db"), singleton: true } });

    expect(await rejection(di.createAsync("Db"))).toMatchObject({ code: "CYCLE", chain: ["Db", "Db"] });
  });

  test("a singleton that had to wait, and then asks for itself, is a cycle", async () => {
    const di = container({
      Db: { factory: async () => 1, singleton: true },
      App: { factory: (_, user) => user(), dependencies: ["@Db", { lazy: "@User" }], singleton: true },
      User: { factory: (app) => app, dependencies: ["@App"] },
    });

    expect(await rejection(di.createAsync("App"))).toMatchObject({
      code: "CYCLE",
      chain: ["App", "User", "App"],
    });
  });

  test("a scoped build that waits for a singleton can be joined in any tick", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({
      Db: slow("Db"),
      Repo: scoped(part("Repo", "@Db")),
      Page: scoped(part("Page", "@Repo")),
    });
    const scope = di.scope();
    const requests = [scope.createAsync("Page")];

    const joining = di.createAsync("Db").then(async () => {
      for (let tick = 0; tick < 20; tick++) await requests.push(scope.createAsync("Page"));
    });
    await finish("Db");
    await joining;

    expect(new Set(await Promise.all(requests)).size).toBe(1);
    expect(log).toEqual(["new Db", "ready Db", "new Repo", "new Page"]);
  });
});

describe("injectAsync", () => {
  test("every kind of reference is awaited", async () => {
    const di = container({
      "db/Pool": { factory: async () => ({ size: 3 }), singleton: true, tags: ["store"] },
      "db/Id": { factory: async () => 7 },
      Pool: { alias: "db/Pool" },
    });
    const Pool = { size: 3 };

    expect(
      await di.injectAsync({
        folder: "@db",
        tag: "#store",
        byKey: { tag: "store", byKey: true },
        field: { field: "size", of: "@db/Pool" },
        alias: "@Pool",
        absent: "@Cache?",
      }),
    ).toEqual({
      folder: { Pool, Id: 7 },
      tag: [Pool],
      byKey: { "db/Pool": Pool },
      field: 3,
      alias: Pool,
      absent: undefined,
    });
    expect(await di.injectAsync("@db/Id")).toBe(7);
  });

  test("a field that the finished instance lacks is an error with the chain", async () => {
    const { part } = journal();
    const di = container({
      Db: { factory: async () => ({}) },
      App: part("App", { field: "size", of: "@Db" }),
    });

    expect((await rejection(di.createAsync("App"))).message).toBe(
      'There is no field "size" to inject. Correct the reference.\n  App',
    );
  });

  test("a bad reference rejects and does not throw", async () => {
    expect((await rejection(container({}).injectAsync([undefined]))).code).toBe("INVALID");
  });
});

describe("constructor references", () => {
  test("a constructor is handed out only when the singletons behind it are ready", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: slow("Db"), Job: transient(part("Job", "@Db")), App: part("App", "Job") });

    const [app, job] = [di.createAsync("App"), di.injectAsync("Job")];
    expect(await stateOf(job)).toBe("pending");
    expect(log).toEqual(["new Db"]);
    await finish("Db");

    for (const Job of [(await app).args[0], await job]) expect(new Job(1).args).toEqual([di.create("Db"), 1]);
  });

  test("asynchronous singletons may ask for each other's constructors", async () => {
    const { slow, finish } = journal();
    const di = container({ A: slow("A", "B"), B: slow("B", "A") });

    const request = di.createAsync("A");
    await finish("B");
    await finish("A");

    const a = await request;
    expect(a.args[0]().args[0]()).toBe(a);
  });

  test("a request waits for the whole of a constructor cycle", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ A: part("A", "B"), B: slow("B", "@A") });

    const request = di.createAsync("A");
    expect(await stateOf(request)).toBe("pending");
    await finish("B");

    expect((await request).args[0]().ready).toBe(true);
    expect(log).toEqual(["new A", "new B", "ready B"]);
  });

  test("a lazy reference does not begin an asynchronous singleton", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: slow("Db"), App: part("App", { lazy: "@Db" }) });

    const [db] = (await di.createAsync("App")).args;
    await idle();
    expect(log).toEqual(["new App"]);

    expect(thrown(db)).toMatchObject({ code: "ASYNC", chain: ["Db"] });
    await finish("Db");
    expect(db().ready).toBe(true);
  });
});

test("a transient that waits, beside one that does not, is awaited at every request", async () => {
  const di = container({ Root: needs("@Slow", "@Quick"), Slow: () => Promise.resolve(1), Quick: Holder });

  for (const _ of [1, 2, 3]) expect((await di.createAsync("Root")).args[0]).toBe(1);
});

test("a singleton that waited for a transient can be had with create once it is built", async () => {
  const di = container({ Root: needs("@Pool"), Pool: shared("@Slow"), Slow: async () => 1 });
  const [pool] = (await di.createAsync("Root")).args;

  expect(di.create("Root").args).toEqual([pool]);
});
