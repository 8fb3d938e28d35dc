import { thrown } from "../support/errors";
import { container, idle, journal, scoped, transient } from "../support/journal";
import { shared } from "../support/wiring";

describe.each(["singleton", "scoped"])("%s instances", (lifetime) => {
  /** Creates the keys in turn, disposes the container, and gives the order of disposal. */
  async function order(graph: Record<string, unknown[]>, keys: string[], transients: string[] = []) {
    const { part, disposed } = journal();
    const entries = Object.entries(graph).map(([key, dependencies]) => [
      key,
      { ...part(key, ...dependencies), lifetime: transients.includes(key) ? "transient" : lifetime },
    ]);
    const di = container(Object.fromEntries(entries));
    const scope = di.scope();
    for (const key of keys) scope.create(key);
    await di.dispose();
    return disposed().join(" ");
  }

  test("dependents go first, and otherwise the last that was built", async () => {
    const graph = { App: ["@Left", "@Right"], Left: ["@Db"], Right: ["@Db"], Db: [], Other: [] };

    expect(await order(graph, ["App", "Other"])).toBe("Other App Right Left Db");
  });

  test("a lazy reference counts, though its target was built later", async () => {
    expect(await order({ App: [{ lazy: "@Db" }], Db: [] }, ["App", "Db"])).toBe("App Db");
  });

  test("it counts through a transient too", async () => {
    const graph = { App: ["@Job"], Job: [{ lazy: "@Db" }], Db: [] };

    expect(await order(graph, ["App", "Db"], ["Job"])).toBe("App Db");
  });

  test("it does not count in a cycle", async () => {
    const graph = { Bus: [{ lazy: "@Handler" }, { lazy: "@Log" }], Handler: ["@Bus"], Log: [] };

    expect(await order(graph, ["Handler", "Log"])).toBe("Handler Bus Log");
  });

  test("a constructor reference counts", async () => {
    expect(await order({ App: ["Job"], Job: ["@Db"], Db: [] }, ["App", "Db"], ["Job"])).toBe("App Db");
  });

  test("in a constructor cycle, the holder of an instance goes first", async () => {
    const graph = { Parent: ["Child"], Child: ["@Parent"] };

    expect(await order(graph, ["Parent", "Child"])).toBe("Child Parent");
    expect(await order(graph, ["Child"])).toBe("Child Parent");
  });

  test("each disposer is awaited before the next", async () => {
    const { part, finish, disposed } = journal();
    const di = container({
      Db: { ...part("Db"), lifetime },
      App: { ...part("App", "@Db"), lifetime, dispose: "drain" },
    });
    di.scope().create("App");

    const disposal = di.dispose();
    await idle();
    expect(disposed()).toEqual(["App"]);
    await finish("dispose App");
    await disposal;

    expect(disposed()).toEqual(["App", "Db"]);
  });
});

test("the order is followed through aliases, tags, and singletons with no disposer", async () => {
  const { part, disposed } = journal();
  const di = container({
    App: part("App", { lazy: "#store" }),
    Store: { alias: "Repo", tags: ["store"] },
    Repo: { factory: () => ({}), dependencies: ["@Db"], singleton: true },
    Db: part("Db"),
  });

  di.create("App").args[0]();
  await di.dispose();

  expect(disposed()).toEqual(["App", "Db"]);
});

test("what a component has read from its cradle counts", async () => {
  const { part, disposed } = journal();
  const di = container({ App: { ...part("App"), dependencies: undefined, infer: "cradle" }, Db: part("Db") });

  expect(di.create("App").args[0].Db.name).toBe("Db");
  await di.dispose();

  expect(disposed()).toEqual(["App", "Db"]);
});

test("dropped singletons are disposed with the container, each before what it received", async () => {
  const { part, disposed } = journal();
  const di = container({ App: part("App", { lazy: "@Db" }), Db: part("old Db", "@Log"), Log: part("Log") });
  const old = di.create("App");
  old.args[0]();

  di.override("Db", part("new Db", "@Log"));
  di.create("App").args[0]();
  expect(disposed()).toEqual([]);
  await di.dispose();

  expect(disposed()).toEqual(["App", "App", "old Db", "new Db", "Log"]);
});

test("a singleton that is dropped while it is being built is disposed, and not handed out again", async () => {
  const { part, slow, finish, disposed } = journal();
  const di = container({ Db: slow("old Db"), App: part("App", "@Db") });

  const early = di.createAsync("App");
  di.override("Db", part("new Db"));
  await finish("old Db");

  expect([(await early).args[0].name, di.create("App").args[0].name]).toEqual(["old Db", "new Db"]);
  await di.dispose();
  expect(disposed()).toEqual(["App", "new Db", "App", "old Db"]);
});

test("open scopes go before singletons", async () => {
  const { part, disposed } = journal();
  const di = container({ Tx: scoped(part("Tx")), Db: part("Db") });
  di.scope().create("Tx");
  di.scope().create("Tx");
  di.create("Db");

  await di.dispose();

  expect(disposed()).toEqual(["Tx", "Tx", "Db"]);
});

describe("an included container", () => {
  test("keeps its singletons when the one that includes it is disposed", async () => {
    const { part, disposed } = journal();
    const shared = container({ Db: part("Db"), Tx: scoped(part("Tx", "@Db")) });
    const di = container({ App: part("App", "@Db") }).include(shared);
    const [db] = di.create("App").args;
    di.scope().create("Tx");

    await di.dispose();
    expect(disposed()).toEqual(["Tx", "App"]);
    expect(shared.create("Db")).toBe(db);

    await shared.dispose();
    expect(disposed()).toEqual(["Tx", "App", "Db"]);
  });

  test("hands out nothing through another once it is disposed", async () => {
    const { part } = journal();
    const shared = container({ Db: part("Db") });
    const di = container({ Job: transient(part("Job", "@Db")) }).include(shared);
    for (let n = 0; n < 3; n++) di.create("Job");

    await shared.dispose();

    expect(thrown(() => di.create("Job")).message).toBe(
      "The container is disposed. Open a new one.\n  Job → Db",
    );
  });

  test("no longer answers to one that is disposed", async () => {
    const shared = container({});
    await container({ Db: { value: 1 } })
      .include(shared)
      .dispose();

    expect(shared.register("Db", { value: 2 }).create("Db")).toBe(2);
  });
});

test("singletons are disposed in order through a singleton that has no disposer", async () => {
  const { part, disposed } = journal();
  const di = container({ App: part("App", { lazy: "@Between" }), Between: shared("@Db"), Db: part("Db") });
  di.create("App").args[0]();
  await di.dispose();

  expect(disposed()).toEqual(["App", "Db"]);
});

test.each([
  ["a lazy reference", { lazy: "@Mail" }],
  ["a lazy reference to a transient", { lazy: "@Letter" }],
  ["a constructor", "Mail"],
  ["the constructor of a transient", "Letter"],
])("a dropped singleton goes before the replacement that %s now gives it", async (_, reference) => {
  const { part, disposed } = journal();
  const di = container({
    Mail: part("old Mail"),
    Letter: transient(part("Letter", "@Mail")),
    Jobs: part("Jobs", reference),
  });
  await di.start();
  di.override("Mail", part("new Mail"));
  di.create("Mail");

  await di.dispose();

  expect(disposed()).toEqual(["Jobs", "old Mail", "new Mail"]);
});
