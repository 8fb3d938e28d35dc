import { rejection, thrown } from "../support/errors";
import { broken, container, idle, journal, notes, scoped, stateOf, transient } from "../support/journal";
import { needs } from "../support/wiring";

const DISPOSED = { code: "DISPOSED", message: "The scope is disposed. Open a new one." };

describe("scoped components", () => {
  test("each scope has one instance, however it is asked for", async () => {
    const { part } = journal();
    const di = container({ Tx: scoped(part("Tx")), Job: transient(part("Job", "@Tx")) });
    const seen = new Set();

    for (const scope of [di.scope(), di.scope(), di.scope()]) {
      const [Tx, Job, lazy] = scope.inject(["Tx", "Job", { lazy: "@Tx" }]);
      const ways = [
        scope.create("Tx", "ignored"),
        scope.create("Tx"),
        await scope.createAsync("Tx"),
        scope.inject("@Tx"),
        await scope.injectAsync("@Tx"),
        scope.cradle.Tx,
        scope.create("Job").args[0],
        new Job().args[0],
        new Tx(),
        lazy(),
      ];
      expect(new Set(ways).size).toBe(1);
      expect(ways[0].args).toEqual([]);
      seen.add(ways[0]);
    }

    expect(seen.size).toBe(3);
  });

  test("a transient takes the caller's arguments in a scope, hot or not", async () => {
    const { part } = journal();
    const scope = container({ Job: transient(part("Job", "@user")) }).scope({ user: "ada" });

    for (const args of [[], [], [1], [1, 2], []]) {
      expect(scope.create("Job", ...args).args).toEqual(["ada", ...args]);
      expect((await scope.createAsync("Job", ...args)).args).toEqual(["ada", ...args]);
    }
  });

  test("a scope does not own a singleton that it was the first to ask for", async () => {
    const { part, disposed } = journal();
    const di = container({ Db: part("Db"), Tx: scoped(part("Tx", "@Db")) });
    const scope = di.scope();
    const [db] = scope.create("Tx").args;

    await scope.dispose();

    expect(disposed()).toEqual(["Tx"]);
    expect(di.create("Db")).toBe(db);
  });

  test("an asynchronous one is built once in each scope, and scopes do not wait for each other", async () => {
    const { log, slow, finish } = journal();
    const di = container({ Tx: scoped(slow("Tx", "@id")) });
    const [one, two] = [di.scope({ id: 1 }), di.scope({ id: 2 })];

    const requests = [one.createAsync("Tx"), one.createAsync("Tx"), two.createAsync("Tx")];
    await finish("Tx");

    expect(await Promise.all(requests.map(stateOf))).toEqual(["fulfilled", "fulfilled", "pending"]);
    expect(await requests[1]).toBe(one.create("Tx"));
    expect(log).toEqual(["new Tx", "new Tx", "ready Tx"]);
  });

  test("a failed build is not kept in the scope", async () => {
    const { slow, finish, fail } = journal();
    const error = new Error("no");
    const scope = container({ Tx: scoped(slow("Tx")), Bad: scoped(broken(error)) }).scope();

    for (let n = 0; n < 2; n++) expect(thrown(() => scope.create("Bad"))).toBe(error);
    const first = rejection(scope.createAsync("Tx"));
    await fail("Tx", new Error("deadlock"));
    expect(notes(await first)).toEqual(["while building Tx"]);
    const second = scope.createAsync("Tx");
    await finish("Tx");

    expect((await second).ready).toBe(true);
  });

  test("one that asks for itself while it is being built is a cycle", () => {
    class Tx {
      constructor(self) {
        self();
      }
    }
    const di = container({
      Lazy: scoped({ class: Tx, dependencies: [{ lazy: "@Lazy" }] }),
      Bound: scoped({ class: Tx, dependencies: ["Bound"] }),
      Inner: { class: Tx, dependencies: ["Outer"] },
      Outer: scoped({ class: class {}, dependencies: ["@Inner"] }),
    });

    expect(thrown(() => di.scope().create("Lazy"))).toMatchObject({ code: "CYCLE", chain: ["Lazy", "Lazy"] });
    expect(thrown(() => di.scope().create("Bound"))).toMatchObject({
      code: "CYCLE",
      chain: ["Bound", "Bound"],
    });
    expect(thrown(() => di.scope().create("Outer"))).toMatchObject({
      code: "CYCLE",
      chain: ["Outer", "Inner", "Outer"],
    });
  });

  test("a change elsewhere leaves a scope's instances alone", () => {
    const { part } = journal();
    const di = container({ Tx: scoped(part("Tx")) });
    const scope = di.scope();
    const tx = scope.create("Tx");

    di.register("Other", scoped(part("Other")));

    expect(scope.create("Other").name).toBe("Other");
    expect(scope.create("Tx")).toBe(tx);
  });

  test("a scope knows its container", () => {
    const di = container({});

    expect(di.scope().container).toBe(di);
  });
});

describe("disposing a scope", () => {
  test("it disposes its own instances once, and leaves other scopes and its values alone", async () => {
    const { log, part } = journal();
    class Lock {
      [Symbol.dispose]() {
        log.push("dispose Lock");
      }
    }
    const di = container({ Lock: scoped({ class: Lock }), Tx: scoped(part("Tx", "@Lock", "@socket")) });
    const [scope, other] = [1, 2].map(() => di.scope({ socket: new Lock() }));
    for (const each of [scope, other]) each.create("Tx");

    expect(scope.dispose()).toBe(scope.dispose());
    await scope.dispose();
    expect(log.splice(0)).toEqual(["new Tx", "new Tx", "dispose Tx", "dispose Lock"]);

    await di.dispose();
    expect(log).toEqual(["dispose Tx", "dispose Lock"]);
    expect(thrown(() => other.create("Tx"))).toMatchObject(DISPOSED);
  });

  test("it waits for its builds under way", async () => {
    const { log, part, slow, finish } = journal();
    const scope = container({ Db: slow("Db"), Tx: scoped(part("Tx", "@Db")) }).scope();

    void scope.createAsync("Tx");
    const disposal = scope.dispose();
    await finish("Db");
    await disposal;

    expect(log).toEqual(["new Db", "ready Db", "new Tx", "dispose Tx"]);
  });

  test("it carries on past failures, which the container does not report again", async () => {
    const { part, disposed } = journal();
    const di = container({
      Lock: scoped(part("Lock")),
      Tx: scoped({ ...part("Tx", "@Lock"), dispose: "jam" }),
    });
    const scope = di.scope();
    scope.create("Tx");

    const error = await rejection(scope.dispose());

    expect(error).toBeInstanceOf(AggregateError);
    expect(error.message).toBe("Disposal failed: Tx is stuck");
    expect(disposed()).toEqual(["Tx", "Lock"]);
    expect(await stateOf(di.dispose())).toBe("fulfilled");
  });

  test("the container waits for a scope that is being disposed", async () => {
    const { part, slow, finish, disposed } = journal();
    const di = container({
      Db: part("Db"),
      Job: transient(slow("Job")),
      Tx: scoped({ ...part("Tx", "@Db"), dispose: "drain" }),
    });
    const scope = di.scope();
    const [job] = scope.inject(["Job", "@Tx"]);

    void scope.dispose();
    await idle();
    // The end of this build finds the scope with nothing left to dispose.
    expect(thrown(job).code).toBe("ASYNC");
    await finish("Job");
    const disposal = di.dispose();
    await idle();
    expect(disposed()).toEqual(["Tx"]);
    await finish("dispose Tx");
    await disposal;

    expect(disposed()).toEqual(["Tx", "Db"]);
  });

  test("the container closes a scope whose first build has ended while a second goes on", async () => {
    const { slow, wait, finish, disposed } = journal();
    const di = container({ Id: () => wait("Id"), Tx: scoped(slow("Tx")) });
    const scope = di.scope();
    void scope.createAsync("Id");
    void scope.createAsync("Tx");
    await finish("Id");

    const disposal = di.dispose();
    await finish("Tx");
    await disposal;

    expect(disposed()).toEqual(["Tx"]);
  });

  test("the container closes a scope that a singleton's disposer has used", async () => {
    const { part, disposed } = journal();
    const di = container({
      Tx: scoped(part("Tx")),
      App: { factory: () => ({ close: tx }), dispose: "close", singleton: true },
    });
    const [tx] = di.scope().inject([{ lazy: "@Tx" }]);
    di.create("App");

    await di.dispose();

    expect(disposed()).toEqual(["Tx"]);
  });

  test("an instance whose constructor disposes its own scope is disposed with the container", async () => {
    const close = jest.fn();
    const di = container({
      Tx: scoped({ factory: () => (void scope.dispose(), { close }), dispose: "close" }),
    });
    const scope = di.scope();

    scope.create("Tx");
    await di.dispose();

    expect(close).toHaveBeenCalledTimes(1);
  });

  test("an object that a pool lends again is disposed again", async () => {
    const connection = { release: jest.fn() };
    const di = container({ Connection: scoped({ factory: () => connection, dispose: "release" }) });

    for (const scope of [di.scope(), di.scope()]) {
      scope.create("Connection");
      await scope.dispose();
    }

    expect(connection.release).toHaveBeenCalledTimes(2);
  });

  test("a disposer can still reach the scope through a lazy reference", async () => {
    const { log, part } = journal();
    const scope = container({
      Audit: scoped(part("Audit")),
      Tx: scoped({
        factory: (audit) => ({ close: audit }),
        dependencies: [{ lazy: "@Audit" }],
        dispose: "close",
      }),
    }).scope();
    scope.create("Tx");

    await scope.dispose();

    expect(log).toEqual(["new Audit", "dispose Audit"]);
  });

  test.each(["close", undefined])("it then refuses every request (disposer: %s)", async (dispose) => {
    const { part } = journal();
    const scope = container({ Db: part("Db"), Tx: scoped({ ...part("Tx"), dispose }) }).scope();
    const [Tx, lazyTx, lazyDb, db] = scope.inject(["Tx", { lazy: "@Tx" }, { lazy: "@Db" }, "@Db"]);
    const { cradle } = scope;
    for (const key of ["Db", "Db", "Tx", "Tx"]) scope.create(key);

    const disposal = scope.dispose();
    for (const request of [
      () => scope.create("Db"),
      () => scope.inject([]),
      () => cradle.Db,
      () => scope.run(() => 1),
    ]) {
      expect(thrown(request)).toMatchObject(DISPOSED);
    }
    for (const error of await Promise.all([scope.createAsync("Db"), scope.injectAsync([])].map(rejection))) {
      expect(error).toMatchObject(DISPOSED);
    }
    await disposal;

    for (const request of [Tx, lazyTx]) expect(thrown(request)).toMatchObject(DISPOSED);
    expect(lazyDb()).toBe(db);
  });
});

test("a scope whose instance was built asynchronously is still disposed with the container", async () => {
  const { slow, finish, disposed } = journal();
  const di = container({ Unit: scoped(slow("Unit")) });
  const unit = di.scope().createAsync("Unit");
  await finish("Unit");
  await unit;
  await di.dispose();

  expect(disposed()).toEqual(["Unit"]);
});

test("a scoped component gets a constructor only once the singletons behind it are ready", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({ Db: slow("Db"), Query: needs("@Db"), Unit: scoped(part("Unit", "Query")) });
  const unit = di.scope().createAsync("Unit");
  await finish("Db");
  await unit;

  expect(log).toEqual(["new Db", "ready Db", "new Unit"]);
});
