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
