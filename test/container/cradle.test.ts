import { inspect } from "node:util";
import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, refusal, shared, warm } from "../support/wiring";

test("its properties are instances, built when read", () => {
  const unused = jest.fn();
  const mark = Symbol();
  const di = new Container().register({
    "db/Pool": shared(),
    "db/Unused": { factory: unused, singleton: true },
    "db/deep/Row": Holder,
    [mark]: { value: 1 },
  });
  const { db } = di.cradle;

  expect(warm(() => db.Pool)).toBe(di.create("db/Pool"));
  expect(db.deep.row).toStrictEqual(new Holder());
  expect(db.deep.Row).not.toBe(db.deep.Row);
  expect([di.cradle["db/deep/Row"], di.cradle[mark], unused.mock.calls]).toEqual([new Holder(), 1, []]);
});

test("it has the parameters, after the components, and only at its top", () => {
  const di = new Container([], { parameters: { port: 80, host: "parameter", smtp: { tls: true } } });
  const { cradle } = di.register({ host: { value: "component" }, "db/Pool": Holder });

  expect([cradle.port, cradle.host, cradle.smtp.tls, "port" in cradle.db]).toEqual([
    80,
    "component",
    true,
    false,
  ]);
});

test("a folder and a parameter of one name leave the folder in reach", () => {
  const di = new Container([], { parameters: { db: { url: "pg://" } } }).register(
    "db/Pool",
    shared("$db.url"),
  );

  expect(di.cradle.db.Pool.args).toEqual(["pg://"]);
});

test("in tells what is there, and builds nothing", () => {
  const make = jest.fn();
  const { cradle } = new Container([], { scopeValues: ["user"] }).register("db/Pool", { factory: make });

  expect(["db", "user", "Pool", "toString"].map((name) => name in cradle)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(["Pool" in cradle.db, make.mock.calls]).toEqual([true, []]);
});

test("a misspelt property is an error", () => {
  const { cradle } = new Container().register("db/Pool", Holder);

  expect(refusal(() => cradle.db.Pol)).toBe(
    'NOT_FOUND: Nothing is called "db/Pol". Did you mean "db/Pool"?\n  db/Pol',
  );
  for (const name of ["thenable", "authen"]) expect(thrown(() => cradle[name]).code).toBe("NOT_FOUND");
});

test("it can be awaited, printed and serialised", async () => {
  const { cradle } = new Container().register("db/Pool", Holder);

  expect((await cradle) === cradle).toBe(true);
  expect([String(cradle), JSON.stringify(cradle), inspect(cradle)]).toEqual(["[object Object]", "{}", "{}"]);
  expect([cradle.asymmetricMatch, cradle.$$typeof, cradle[Symbol.iterator]]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a component may be called toString", () => {
  expect(new Container().register("toString", { value: 1 }).cradle.toString).toBe(1);
});

test("it follows changes, and the running scope", () => {
  const di = new Container().register("port", { value: 1 });
  const { cradle } = di;
  warm(() => cradle.port);
  di.override("port", { value: 2 });

  expect(cradle.port).toBe(2);
  expect([di.scope({ user: "Ann" }).run(() => cradle.user), di.scope({ user: "Bo" }).cradle.user]).toEqual([
    "Ann",
    "Bo",
  ]);
});

test("a component's cradle looks in its own library first", () => {
  const user = {
    default: (cradle) => [cradle.Port, cradle.db.Url, cradle.host],
    wiring: { infer: "cradle" },
  };
  const di = new Container(
    { modules: { "port.js": 1, "db/url.js": 2, "user.js": user }, as: "lib" },
    { parameters: { host: 3 }, components: { Port: { value: 0 } } },
  );

  expect(warm(() => di.create("lib/User"))).toEqual([1, 2, 3]);
});

describe("what a singleton learnt from its cradle goes stale", () => {
  const Key = Symbol("key");

  test.each<[string, (cradle) => unknown, (di) => unknown, unknown, unknown]>([
    ["a parameter that was absent", (c) => "host" in c, (di) => di.parameters.set("host", 1), false, true],
    ["a parameter that was there", (c) => "port" in c, (di) => di.parameters.delete("port"), true, false],
    ["a key that was there", (c) => "Limit" in c, (di) => di.remove("Limit"), true, false],
    ["a symbol that was there", (c) => Key in c, (di) => di.remove(Key), true, false],
    ["an inexact key", (c) => c.limit, (di) => di.parameters.set("limit", "given"), "registered", "given"],
    ["a folder's names", (c) => Object.keys(c.routes), (di) => di.remove("routes/b"), ["a", "b"], ["a"]],
  ])("%s", (_, factory, change, before, after) => {
    const di = new Container([], { parameters: { port: 80 } }).register({
      Limit: { value: "registered" },
      [Key]: { value: 0 },
      "routes/a": { value: 1 },
      "routes/b": { value: 2 },
      Reader: { factory, infer: "cradle", singleton: true },
    });

    expect(di.create("Reader")).toEqual(before);
    change(di);
    expect(di.create("Reader")).toEqual(after);
  });

  test("but not when the answer stays the same", () => {
    const di = new Container().register({
      "routes/a": { value: 1 },
      Reader: { factory: (c) => ["host" in c, Object.keys(c.routes)], infer: "cradle", singleton: true },
    });
    const first = di.create("Reader");
    di.parameters.set("other", 1);
    di.override("routes/a", { value: 2 });

    expect(di.create("Reader")).toBe(first);
  });
});

test("a component that is registered later comes before the parameter that a cradle read", () => {
  const di = new Container([], { parameters: { port: 80 } }).register("Reader", {
    factory: (cradle) => cradle.port,
    infer: "cradle",
  });

  expect(warm(() => di.create("Reader"))).toBe(80);
  expect(di.register("port", { value: 443 }).create("Reader")).toBe(443);
});

test("transients that read each other from their cradles are a cycle, and leave nothing behind", () => {
  let loops = true;
  const di = new Container([], { defaults: { infer: "cradle" } }).register({
    Top: ({ A }) => A,
    A: ({ B }) => B,
    B: (cradle) => (loops ? cradle.A : "end"),
  });
  const error = thrown(() => di.create("Top"));
  loops = false;

  expect([error.code, error.chain, di.create("Top")]).toEqual(["CYCLE", ["A", "B", "A"], "end"]);
});

test("a singleton's cradle reads in the scope that is running", () => {
  const di = new Container().register("Who", {
    factory: (cradle) => () => cradle.user,
    infer: "cradle",
    singleton: true,
  });

  expect(["Ada", "Ann"].map((user) => di.scope({ user }).run(() => di.create("Who")()))).toEqual([
    "Ada",
    "Ann",
  ]);
});

test("assigning to a cradle is refused", () => {
  const di: Container = new Container().register("a", { value: 1 });

  for (const name of ["a", "b"]) {
    expect(refusal(() => (di.cradle[name] = 2))).toBe(
      "INVALID: A cradle can only be read. Use register() or override().",
    );
  }
});

test("a cradle cannot wait, and says how to have it ready", async () => {
  const users = { factory: (cradle) => [cradle.db], infer: "cradle" as const, singleton: true };
  const di = new Container().register({ db: { factory: async () => "open", singleton: true }, users });

  expect(refusal(() => di.create("users"))).toBe(
    'ASYNC: "db" is asynchronous, and a cradle cannot wait. Name "db" in the `requires` of "users" if its instance is shared, or else in its `dependencies`.\n  users → db',
  );
  expect(await di.fork({ users: { ...users, requires: ["db"] } }).createAsync("users")).toEqual(["open"]);
});

test("a holder that has been asked for thousands of unknown names still depends on what it reads", () => {
  const di = new Container().register({
    Limit: { value: 1 },
    Router: { factory: (cradle) => ({ cradle }), infer: "cradle", singleton: true },
  });
  const router = di.create("Router");
  for (let n = 0; n < 1100; n++) expect(`name${n}` in router.cradle).toBe(false);

  expect([router.cradle.limit, router.cradle.Limit]).toEqual([1, 1]);
  di.override("Limit", { value: 2 });
  expect(di.create("Router") === router).toBe(false);
});
