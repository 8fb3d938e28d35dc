import NodeContainer from "../../src";
import BrowserContainer from "../../src/browser";
import { rejection, thrown } from "../support/errors";
import { container, idle, journal, scoped, stateOf, transient } from "../support/journal";

describe.each([
  ["Node", NodeContainer],
  ["a browser", BrowserContainer],
])("in %s", (_, Container) => {
  const open = (components = {}): any => new Container([], { components });

  test("run gives its function's result, and the scope runs only inside it", () => {
    const di = open();
    const scope = di.scope();

    expect(di.currentScope()).toBeUndefined();
    expect(scope.run(() => di.currentScope())).toBe(scope);
    expect(thrown(() => scope.run(() => JSON.parse("{"))).name).toBe("SyntaxError");
    expect(di.currentScope()).toBeUndefined();
  });

  test("every request to the container uses the running scope, however hot the key", async () => {
    const { part } = journal();
    const di = open({ Tx: scoped(part("Tx")), Job: transient(part("Job", "@Tx")) });

    for (const scope of [di.scope(), di.scope(), di.scope()]) {
      const ways = scope.run(() => [
        di.create("Tx"),
        di.create("Job").args[0],
        di.createAsync("Tx"),
        di.inject("@Tx"),
        di.injectAsync("@Tx"),
        di.cradle.Tx,
        di.invoke((tx) => tx, ["@Tx"]),
      ]);
      for (const tx of await Promise.all(ways)) expect(tx).toBe(scope.create("Tx"));
    }
  });

  test("the innermost scope runs, and each container has its own", () => {
    const [di, other] = [open(), open()];
    const [outer, inner, foreign] = [
      di.scope({ id: "outer" }),
      di.scope({ id: "inner" }),
      other.scope({ id: "foreign" }),
    ];
    const ids = () => [di, other].map((each) => each.currentScope()?.create("id"));

    expect(outer.run(() => [ids(), foreign.run(() => [ids(), inner.run(ids)]), ids()])).toEqual([
      ["outer", undefined],
      [
        ["outer", "foreign"],
        ["inner", "foreign"],
      ],
      ["outer", undefined],
    ]);
  });

  test("a lazy reference prefers the running scope to the one that built its holder", () => {
    const { part } = journal();
    const di = open({ Page: scoped(part("Page", { lazy: "@id" })) });
    const [id] = di.scope({ id: "own" }).create("Page").args;

    expect([id(), di.scope({ id: "running" }).run(id), open().scope({ id: "foreign" }).run(id)]).toEqual([
      "own",
      "running",
      "own",
    ]);
  });

  test("an included singleton's lazy reference finds the scope of the container that includes it", () => {
    const { part } = journal();
    const di = open().include(open({ Audit: part("Audit", { lazy: "@Tx" }), Tx: scoped(part("Tx")) }));
    const scope = di.scope();

    expect(scope.run(di.create("Audit").args[0])).toBe(scope.create("Tx"));
  });

  test("a singleton is built outside the running scope, and a scoped component inside it", () => {
    const factory = () => [di.currentScope()];
    const di = open({ App: { factory, singleton: true }, Tx: scoped({ factory }) });
    const scope = di.scope();

    const [[inApp], [inTx], after] = scope.run(() => [di.create("App"), di.create("Tx"), di.currentScope()]);

    expect([inApp, inTx === scope, after === scope]).toEqual([undefined, true, true]);
  });

  test("run takes only a function", () => {
    expect(thrown(() => open().scope().run("main")).message).toBe(
      "What run() takes must be a function (got string).",
    );
  });
});

describe("across await", () => {
  test("interleaved scopes each keep their own", async () => {
    const { part, wait, finish } = journal();
    const di = container({ Audit: part("Audit", { lazy: "@Tx" }), Tx: scoped(part("Tx", "@id")) });
    const handle = (id) =>
      di.scope({ id }).run(async () => {
        await wait(id);
        return [di.create("id"), di.create("Audit").args[0]().args[0]];
      });

    const requests = [handle("a"), handle("b")];
    await finish("b");
    await finish("a");

    expect(await Promise.all(requests)).toEqual([
      ["a", "a"],
      ["b", "b"],
    ]);
  });

  test("wirefold/core keeps the scope too, on a runtime that offers AsyncLocalStorage", async () => {
    const di = new BrowserContainer();
    const scope = di.scope();

    expect(await scope.run(() => idle().then(() => di.currentScope()))).toBe(scope);
  });

  test("an asynchronous singleton never sees the scope that first asked for it", async () => {
    const factory = async (...before) => [
      ...before.flat(),
      di.currentScope(),
      await idle().then(() => di.currentScope()),
    ];
    const di = container({
      Db: { factory, singleton: true },
      App: { factory, dependencies: ["@Db"], singleton: true },
    });

    expect(await di.scope().run(() => di.createAsync("App"))).toStrictEqual(Array(4).fill(undefined));
  });

  test("code that outlives its scope gets singletons, but nothing scoped", async () => {
    const { part } = journal();
    const di = container({ Db: part("Db"), Tx: scoped(part("Tx")) });
    const scope = di.scope();

    await scope.run(async () => {
      await scope.dispose();
      expect(di.create("Db").name).toBe("Db");
      expect(thrown(() => di.create("Tx")).code).toBe("DISPOSED");
      expect((await rejection(di.createAsync("Tx"))).code).toBe("DISPOSED");
    });
  });

  test("the container waits for a transient that such code has begun", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Db: part("Db"), Job: transient(slow("Job", "@Db")) });
    const scope = di.scope();
    void scope.run(() => scope.dispose().then(() => di.createAsync("Job")));
    await idle();

    const disposal = di.dispose();
    expect(await stateOf(disposal)).toBe("pending");
    await finish("Job");
    await disposal;

    expect(log).toEqual(["new Db", "new Job", "ready Job", "dispose Db"]);
  });
});
