import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { broken, container, idle, journal, notes, scoped, stateOf, transient } from "../support/journal";
import { library } from "../support/library";

describe("start", () => {
  test("it builds every singleton side by side, and nothing else", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({
      App: part("App", "@Db"),
      Db: slow("Db"),
      Cache: slow("Cache"),
      Job: transient(part("Job")),
      Tx: scoped(part("Tx")),
    });

    const starting = di.start();
    await finish("Db");
    expect(log).toEqual(["new Db", "new Cache", "ready Db", "new App"]);
    expect(await stateOf(starting)).toBe("pending");
    await finish("Cache");

    expect(await starting).toBeUndefined();
    expect(di.create("Cache").ready).toBe(true);
  });

  test("start: false keeps a singleton out, unless one that is started needs it", async () => {
    const { log, part } = journal();
    const di = container({
      Mail: { ...part("Mail"), start: false },
      Db: { ...part("Db"), start: false },
      App: { ...part("App", "@Db", { lazy: "@Mail" }), start: true },
    });

    await di.start();

    expect(log).toEqual(["new Db", "new App"]);
  });

  test("it checks the whole graph before it builds anything", async () => {
    const { log, part } = journal();
    const di = container({ Db: part("Db"), Job: transient(part("Job", "@db/Pool")) });

    expect(await rejection(di.start())).toMatchObject({ code: "NOT_FOUND", chain: ["Job", "db/Pool"] });
    expect(log).toEqual([]);
  });

  test("a start that fails its check leaves alone what is built meanwhile", async () => {
    const { log, part } = journal();
    const di = container({ Db: part("Db"), Job: transient(part("Job", "@db/Pool")) });

    const starting = rejection(di.start());
    const db = di.create("Db");
    await starting;

    expect(di.create("Db")).toBe(db);
    expect(log).toEqual(["new Db"]);
  });

  test("concurrent calls share one start, and a later call builds only what is new", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: slow("Db") });
    di.on("ready", () => log.push("ready"));

    const starts = [di.start(), di.start()];
    await finish("Db");
    await Promise.all(starts);
    await di.register("App", part("App")).start();

    expect(log).toEqual(["new Db", "ready Db", "ready", "new App"]);
  });

  test("ready listeners are awaited one after another, on the container", async () => {
    const { log, part, wait, finish } = journal();
    const di = container({ Db: part("Db") });
    di.once("ready", () => wait("first"));
    di.on("ready", function (this: unknown) {
      log.push(`second ${this === di}`);
    });

    const starting = di.start();
    expect(await stateOf(starting)).toBe("pending");
    expect(log).toEqual(["new Db"]);
    await finish("first");
    await starting;

    expect(log).toEqual(["new Db", "second true"]);
    expect(di.listenerCount("ready")).toBe(1);
  });
});

describe("a start that fails", () => {
  test("lets the other builds finish, disposes them, and gives the earliest error", async () => {
    const { part, slow, finish, fail, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Db: slow("Db", "@Log"),
      Cache: slow("Cache", "@Log"),
      Mail: slow("Mail", "@Log"),
      App: part("App", "@Db"),
    });
    const ready = jest.fn();
    const first = new Error("first");

    const starting = rejection(di.on("ready", ready).start());
    await fail("Db", first);
    await fail("Mail", new Error("second"));
    expect(await stateOf(starting)).toBe("pending");
    await finish("Cache");

    expect(await starting).toBe(first);
    expect(notes(first)).toEqual(["while building App → Db"]);
    expect(ready).not.toHaveBeenCalled();
    await di.dispose();
    expect(disposed()).toEqual(["Db", "Mail", "Cache", "Log"]);
  });

  test("does the same when a constructor throws at once", async () => {
    const { log, slow, finish } = journal();
    const error = new Error("no");
    const starting = rejection(container({ Db: slow("Db"), App: broken(error) }).start());

    await finish("Db");

    expect(await starting).toBe(error);
    expect(log).toEqual(["new Db", "ready Db", "dispose Db"]);
  });

  test("keeps what was built before it, and can be tried again with fresh instances", async () => {
    const { log, part, slow, finish, fail } = journal();
    const di = container({
      Log: part("Log"),
      Cache: part("Cache", "@Log"),
      Db: slow("Db"),
      Job: transient(part("Job", "@Cache")),
    });
    const before = di.create("Log");

    const starting = rejection(di.start());
    const [stale] = di.create("Job").args;
    await fail("Db", new Error("refused"));
    await starting;
    expect(log.splice(0)).toEqual([
      "new Log",
      "new Cache",
      "new Db",
      "new Job",
      "dispose Db",
      "dispose Cache",
    ]);

    const retry = di.start();
    await finish("Db");
    await retry;
    expect(log).toEqual(["new Cache", "new Db", "ready Db"]);
    expect(di.create("Log")).toBe(before);
    expect(di.create("Job").args[0]).not.toBe(stale);
  });

  test("notes the failures of disposers in the first error's stack", async () => {
    const { part, disposed } = journal();
    const error = new Error("no");
    const di = container({ Log: part("Log"), Db: { ...part("Db"), dispose: "jam" }, App: broken(error) });

    expect(await rejection(di.start())).toBe(error);
    expect(notes(error)).toEqual(["while building App", "and then a disposer failed: Db is stuck"]);
    expect(disposed()).toEqual(["Db", "Log"]);
  });

  test("may have failed in a ready listener, which is then heard again", async () => {
    const { log, part } = journal();
    const error = new Error("port taken");
    const di = container({ Db: part("Db") });
    di.on("ready", jest.fn().mockRejectedValueOnce(error)).on("ready", () => log.push("ready"));

    expect(await rejection(di.start())).toBe(error);
    await di.start();

    expect(log).toEqual(["new Db", "dispose Db", "new Db", "ready"]);
  });

  test("leaves the singletons of an included container to that container", async () => {
    const { part, disposed } = journal();
    const shared = container({ Db: part("Db") });
    const di = container({ App: broken(new Error("no"), "@Db") }).include(shared);

    await rejection(di.start());
    expect(disposed()).toEqual([]);

    await shared.dispose();
    expect(disposed()).toEqual(["Db"]);
  });
});

describe("dispose during start", () => {
  test.each([false, true])("start rejects, and ready is not emitted (slow listener: %s)", async (listens) => {
    const { log, slow, wait, finish } = journal();
    const di = container({ Db: slow("Db") }).on("ready", () => log.push("ready"));
    if (listens) di.on("disposing", () => wait("listener"));

    const starting = rejection(di.start());
    const disposal = di.dispose();
    await finish("Db");
    if (listens) await finish("listener");
    await disposal;

    expect((await starting).message).toBe("The container is disposed. Open a new one.");
    expect(log).toEqual(["new Db", "ready Db", "dispose Db"]);
  });

  test("it waits until a failed start has cleaned up", async () => {
    const { part, finish, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Db: { ...part("Db", "@Log"), dispose: "drain" },
      App: broken(new Error("no")),
    });
    di.create("Log");

    const starting = rejection(di.start());
    await idle();
    const disposal = di.dispose();
    await idle();
    expect(disposed()).toEqual(["Db"]);
    await finish("dispose Db");
    await Promise.all([starting, disposal]);

    expect(disposed()).toEqual(["Db", "Log"]);
    expect(thrown(() => di.create("Log")).code).toBe("DISPOSED");
  });

  test("a disposer's failure goes to dispose, if that came first", async () => {
    const { part, slow, fail } = journal();
    const di = container({ Log: { ...part("Log"), dispose: "jam" }, Db: slow("Db") });

    const outcomes = Promise.all([rejection(di.start()), rejection(di.dispose())]);
    await fail("Db", new Error("refused"));

    expect((await outcomes).map(({ message }) => message)).toEqual([
      "refused",
      "Disposal failed: Log is stuck",
    ]);
  });
});

describe("a lazy library", () => {
  test.each([
    ["LOAD_FAILED", { "a.js": "throw new Error('broken')" }],
    ["CONFLICT", { "a.js": "module.exports = class A {}", "b.js": "module.exports = class A {}" }],
  ])("does not start with a %s", async (code, files) => {
    expect((await rejection(new Container(library(files), { lazy: true }).start())).code).toBe(code);
  });
});

test("it waits for a module behind a lazy reference, so as to check that too", async () => {
  const di = container({
    App: { class: class {}, dependencies: [{ lazy: "@Page" }] },
    Page: { import: async () => ({ default: class {}, dependencies: ["@Gone"] }), lifetime: "transient" },
  });

  expect((await rejection(di.start())).code).toBe("NOT_FOUND");
});

test("a disposal that begins during a ready listener ends the start", async () => {
  const di = new Container();
  const later = jest.fn();
  di.on("ready", () => di.dispose()).on("ready", later);

  expect((await rejection(di.start())).code).toBe("DISPOSED");
  expect(later).not.toHaveBeenCalled();
});

test("a module on first use is started if it says it is a singleton, whatever the defaults say", async () => {
  const built = jest.fn(() => 0);
  const di = new Container([], { defaults: { lifetime: "scoped" } }).register("Pool", {
    import: async () => ({ default: () => built(), singleton: true }),
  });

  await di.start();

  expect(built).toHaveBeenCalledTimes(1);
});

test("a watcher hears of a singleton that a failed start has dropped", async () => {
  const di = new Container().register({
    Before: { factory: () => ({}), singleton: true },
    Pool: { factory: () => ({}), singleton: true },
    Page: { factory: (pool) => pool, dependencies: ["@Pool"] },
    Bad: { factory: () => Promise.reject(new Error("no")), singleton: true },
  });
  const heard: unknown[] = [];
  di.create("Before");
  di.watch(["Before", "Page"], (key) => heard.push(key));

  await rejection(di.start());
  await rejection(di.start());

  expect(heard).toEqual(["Page", "Page"]);
});
