import { rejection, thrown } from "../support/errors";
import { container, idle, journal, notes, stateOf, transient } from "../support/journal";

describe("init", () => {
  class Counter {
    calls: unknown[] = [];
    open(...args) {
      this.calls.push(args);
      return "ignored";
    }
  }

  test.each(["singleton", "scoped", "transient"])(
    "a synchronous init of a %s runs once, inside create",
    (lifetime) => {
      const scope = container({ Counter: { class: Counter, init: "open", lifetime } }).scope();

      for (let n = 0; n < 3; n++) expect(scope.create("Counter").calls).toEqual([[]]);
    },
  );

  test("it is called on what an asynchronous factory gives, and its own result is ignored", async () => {
    const { wait, finish } = journal();
    const db = { open: () => wait("Db") };
    const request = container({ Db: { factory: async () => db, init: "open" } }).createAsync("Db");

    expect(await stateOf(request)).toBe("pending");
    await finish("Db", "something else");

    expect(await request).toBe(db);
  });

  test("created is emitted only after it", async () => {
    const { log, slow, finish } = journal();
    const di = container({ Db: slow("Db"), Store: { alias: "Db" } });
    di.on("created", ({ key, instance }) => log.push(`created ${key} ${instance.ready}`));

    void di.createAsync("Store");
    await finish("Db");

    expect(log).toEqual(["new Db", "ready Db", "created Db true"]);
  });

  test.each([
    ["init", "transient"],
    ["dispose", "transient"],
    ["dispose", "scoped"],
    ["dispose", "singleton"],
  ])("a missing %s method of a %s is an error, however often it is asked for", (field, lifetime) => {
    const { part } = journal();
    const di = container({
      Db: { class: Counter, [field]: "opne", lifetime },
      App: transient(part("App", "@Db")),
    });

    for (let n = 0; n < 3; n++) {
      expect(thrown(() => di.scope().create("App"))).toMatchObject({
        code: "INVALID",
        message: `The instance has no ${field} method "opne". Add it, or correct the wiring.\n  App → Db`,
      });
    }
  });

  test.each(["init", "dispose"])("a factory that gives nothing has no %s method", (field) => {
    const di = container({ Db: { factory: () => undefined, [field]: "open" } });

    expect(thrown(() => di.create("Db")).code).toBe("INVALID");
  });
});

describe("an instance whose init fails", () => {
  test.each(["singleton", "scoped", "transient"])(
    "is disposed once, before the request rejects: %s",
    async (lifetime) => {
      const { log, slow, finish, fail } = journal();
      const di = container({ Db: { ...slow("Db"), dispose: "drain", lifetime } });
      const error = new Error("refused");

      const request = rejection(di.scope().createAsync("Db"));
      await fail("Db", error);
      expect(await stateOf(request)).toBe("pending");
      await finish("dispose Db");

      expect(await request).toBe(error);
      await di.dispose();
      expect(log).toEqual(["new Db", "dispose Db"]);
    },
  );

  test("is disposed before its dependencies, even where create could not wait for that", async () => {
    const { part, finish, disposed } = journal();
    const Repo = { ...part("Repo", "@Db"), init: "check", dispose: "drain" };
    Repo.class.prototype.check = () => {
      throw new Error("no table");
    };
    const di = container({ Db: part("Db"), Repo });

    expect(thrown(() => di.create("Repo")).message).toBe("no table");
    const disposal = di.dispose();
    await idle();
    expect(disposed()).toEqual(["Repo"]);
    await finish("dispose Repo");
    await disposal;

    expect(disposed()).toEqual(["Repo", "Db"]);
  });

  test("keeps its own error when its disposer fails too", async () => {
    const { part, slow, fail } = journal();
    const di = container({ Db: { ...slow("Db"), dispose: "jam" }, App: part("App", "@Db") });
    const error = new Error("refused");

    const request = rejection(di.createAsync("App"));
    await fail("Db", error);

    expect(await request).toBe(error);
    expect(notes(error)).toEqual(["while building App → Db", "and then a disposer failed: Db is stuck"]);
  });

  test("is left to its owner, if a factory only passed it on", async () => {
    const { log, part, fail } = journal();
    const di = container({
      Db: part("Db"),
      Checked: { factory: (db) => db, dependencies: ["@Db"], init: "open", dispose: "close" },
    });

    const request = rejection(di.createAsync("Checked"));
    await fail("Db", new Error("refused"));
    await request;
    expect(log).toEqual(["new Db"]);

    await di.dispose();
    expect(log).toEqual(["new Db", "dispose Db"]);
  });
});

describe("requires", () => {
  test("those instances are ready first, and are not passed", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({
      Schema: slow("Schema"),
      Job: transient({ ...part("Job", 1), requires: ["Schema"] }),
    });

    const job = di.createAsync("Job", 2);
    await finish("Schema");

    expect(log).toEqual(["new Schema", "ready Schema", "new Job"]);
    expect([(await job).args, di.create("Job", 3).args, di.create("Job").args]).toEqual([
      [1, 2],
      [1, 3],
      [1],
    ]);
  });

  test("it counts for the order of disposal", async () => {
    const { part, disposed } = journal();
    const di = container({ App: { ...part("App"), requires: ["Schema"] }, Schema: part("Schema") });

    di.create("App");
    await di.dispose();

    expect(disposed()).toEqual(["App", "Schema"]);
  });

  test("it is checked like any dependency", () => {
    const { part } = journal();
    const di = container({
      A: { ...part("A"), requires: ["A"] },
      B: { ...part("B"), requires: ["db/Schema"] },
    });

    expect(thrown(() => di.create("A"))).toMatchObject({ code: "CYCLE", chain: ["A", "A"] });
    expect(thrown(() => di.create("B"))).toMatchObject({ code: "NOT_FOUND", chain: ["B", "db/Schema"] });
  });
});
