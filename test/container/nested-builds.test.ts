import { thrown } from "../support/errors";
import { container, journal, notes, transient } from "../support/journal";

test("a plain function gets a fresh this, and its init is awaited", async () => {
  const open = jest.fn(async () => {});
  function db(this: any, url) {
    Object.assign(this, { url, open });
  }
  const di = container({
    Db: Object.assign(db, { wiring: { init: "open", dependencies: [{ value: "pg:" }] } }),
  });

  expect(await di.createAsync("Db")).toEqual({ url: "pg:", open });
  expect(open).toHaveBeenCalledTimes(1);
});

test("an injected constructor that outlives a change builds the new component, once that is imported", async () => {
  const { part } = journal();
  const di = container({ Job: transient(part("old")) });
  const Job = di.inject("Job");

  di.override("Job", { import: async () => ({ default: part("new").class }) });
  expect(thrown(() => new Job()).code).toBe("ASYNC");
  await di.createAsync("Job");

  expect(new Job().name).toBe("new");
});

test("a singleton that a failed factory built through a lazy reference is still disposed", async () => {
  const { part, disposed } = journal();
  const factory = (db) => {
    throw new Error(`no table in ${db().name}`);
  };
  const di = container({
    Db: part("Db"),
    App: { factory, dependencies: [{ lazy: "@Db" }], singleton: true },
  });

  expect(thrown(() => di.create("App")).message).toBe("no table in Db");
  await di.dispose();

  expect(disposed()).toEqual(["Db"]);
});

test("a singleton's constructor may build what holds its own constructor", () => {
  const { part } = journal();
  const di = container({
    App: { factory: (page) => ({ page: page() }), dependencies: [{ lazy: "@Page" }], singleton: true },
    Page: part("Page", "App"),
  });

  const app = di.create("App");

  expect(app.page.args[0]()).toBe(app);
});

test("an error of ours from a request inside a constructor keeps its own chain", () => {
  const di = container({ Slow: async () => 1, Outer: () => di.create("Slow") });
  const error = thrown(() => di.create("Outer"));

  expect([error.code, error.chain, notes(error)]).toEqual(["ASYNC", ["Slow"], ["while building Outer"]]);
});
