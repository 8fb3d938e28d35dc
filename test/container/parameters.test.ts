import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

function open(parameters) {
  return new Container([], { parameters });
}

test("they are read by dotted name, at any level", () => {
  const di = open({ db: { url: "pg://", hosts: ["a", "b"] } });

  expect(di.inject(["$db.url", "$db.hosts.1", "$db"])).toEqual([
    "pg://",
    "b",
    { url: "pg://", hosts: ["a", "b"] },
  ]);
  expect(di.parameters.get("db.hosts")).toEqual(["a", "b"]);
});

test("a flat key works too, and joins the nested ones in either order", () => {
  for (const parameters of [
    { "db.url": 1, db: { port: 2 } },
    { db: { port: 2 }, "db.url": 1 },
    { "db.url": 1, "db.port": 2 },
  ]) {
    expect(open(parameters).inject(["$db", "$db.url"])).toEqual([{ url: 1, port: 2 }, 1]);
  }
});

test("a key with dots further down can be read, set and deleted", () => {
  const { parameters } = open({ hosts: { "example.com": 1 } });

  expect(parameters.get("hosts.example.com")).toBe(1);
  parameters.set("hosts.example.com", 2);
  expect([parameters.get("hosts.example.com"), parameters.get("hosts")]).toEqual([2, { "example.com": 2 }]);
  parameters.delete("hosts.example.com");
  expect(parameters.get("hosts")).toEqual({});
});

test("only own properties count", () => {
  const { parameters } = open({ db: { url: "text" } });

  for (const name of ["toString", "db.constructor", "db.url.length", "constructor.name", "d"]) {
    expect(parameters.has(name)).toBe(false);
  }
});

test("plain data is copied and deeply frozen, and other objects are kept as they are", () => {
  const given = { hosts: [{ name: "a" }], logger: new Holder() };
  const di = open({ first: given });
  di.parameters.set("in.second", given);
  given.hosts[0].name = "changed";

  for (const copy of di.inject(["$first", "$in.second"])) {
    expect(copy.hosts).toStrictEqual([{ name: "a" }]);
    expect([copy, copy.hosts, copy.hosts[0], given, given.logger].map(Object.isFrozen)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(copy.logger).toBe(given.logger);
  }
  expect(Object.isFrozen(di.inject("$in"))).toBe(true);
});

test("data may contain itself", () => {
  const loop: any = { n: 1 };
  loop.self = loop;

  expect(open({ loop }).inject("$loop.self.self.n")).toBe(1);
});

test("__proto__ and constructor are plain names", () => {
  const { parameters } = open(JSON.parse('{ "a": { "__proto__": { "x": 1 } } }'));
  parameters.set("__proto__.x", 2);
  parameters.set("constructor.prototype.x", 3);

  expect(
    ["a.__proto__.x", "__proto__.x", "constructor.prototype.x"].map((name) => parameters.get(name)),
  ).toEqual([1, 2, 3]);
  expect(["x" in {}, "x" in parameters.get("a")]).toEqual([false, false]);
});

test("set and delete change one name, and not what was handed out before", () => {
  const { parameters } = open({ db: { url: 1, port: 2, hosts: ["a", "b"] } });
  const before = parameters.get("db");
  parameters.set("db.url", undefined);
  parameters.set("db.hosts.1", "c");

  expect([parameters.delete("db.port"), parameters.delete("db.port"), parameters.delete("no.such")]).toEqual([
    true,
    false,
    false,
  ]);
  expect(parameters.get("db")).toStrictEqual({ url: undefined, hosts: ["a", "c"] });
  expect([before, parameters.has("no")]).toEqual([{ url: 1, port: 2, hosts: ["a", "b"] }, false]);
});

test("after set, exactly the singletons that depended on it are built again", () => {
  const di = open({ db: { url: "a", port: 1 } }).register({
    Url: shared("$db.url"),
    Whole: shared("$db"),
    Above: shared("@Url"),
    Port: shared("$db.port", "$other?"),
  });
  const before = di.inject("@/");
  di.parameters.set("db.url", "b");

  expect(di.keys().filter((key) => di.create(key) !== before[key])).toEqual(["Url", "Whole", "Above"]);
  expect(di.create("Above").args[0].args).toEqual(["b"]);
});

test("hot keys follow set and delete", () => {
  const di = open({}).register({ Maybe: needs("$n?"), Must: needs("$n") });
  warm(() => di.create("Maybe"));

  di.parameters.set("n", 1);
  expect(warm(() => [di.create("Maybe").args, di.create("Must").args])).toEqual([[1], [1]]);
  di.parameters.delete("n");
  expect([di.create("Maybe").args, thrown(() => di.create("Must")).code]).toEqual([[undefined], "NOT_FOUND"]);
});

test.each([
  ["db.ulr", 'Did you mean "db.url"?'],
  ["prot", 'Did you mean "port"?'],
  ["db.pool.sise", 'Did you mean "db.pool.size"?'],
  ["db.url.x", 'Did you mean "db.url"?'],
  ["mail.from.name", "Add it to parameters."],
])("%s is not set: %s", (name, hint) => {
  const di = open({ port: 1, db: { url: "secret", pool: { size: 1 } } }).register("User", needs(`$${name}`));
  const message = `NOT_FOUND: The parameter "${name}" is not set. ${hint}`;

  expect(refusal(() => di.parameters.get(name))).toBe(`${message}\n  $${name}`);
  expect(refusal(() => di.create("User"))).toBe(`${message}\n  User → $${name}`);
});

test.each(["", "a..b", ".a", 5])("%j is not a name", (name) => {
  const { parameters } = open({});

  for (const call of ["get", "has", "set", "delete"]) {
    expect(refusal(() => parameters[call](name, 1))).toBe(
      `INVALID: A parameter's name must be a dotted name such as db.url (got ${typeof name}).`,
    );
  }
});

test("what is not plain data cannot be set in part", () => {
  const { parameters } = open({ url: "secret" });

  expect(refusal(() => parameters.set("url.host", 1))).toBe(
    'INVALID: The parameter "url" is a string, so "url.host" cannot be set inside it. Make "url" a plain object, or rename one of the two.',
  );
  expect(parameters.get("url")).toBe("secret");
});

test("a name or a value more than 100 deep is refused", () => {
  const { parameters } = open({});
  const name = (depth) => Array(depth).fill("a").join(".");
  const nested = (depth) => (depth ? [nested(depth - 1)] : 1);
  const message = "LIMIT: A parameter is nested more than 100 deep. Flatten it.";
  parameters.set(name(100), nested(100));

  expect(refusal(() => parameters.set(name(101), 1))).toBe(message);
  expect(refusal(() => parameters.set("b", nested(102)))).toBe(message);
});

test("a parameter that was set by a dotted name can be set again in the same object", () => {
  const di = new Container([], { parameters: { "a.b": 1, "a.c.d": 2, "a.c": 3 } });

  expect(di.parameters.get("a")).toEqual({ b: 1, c: 3 });
});

test("a parameter may be nested 100 deep, and no deeper", () => {
  const nested = (depth) => (depth ? [nested(depth - 1)] : []);
  const { parameters } = new Container();
  parameters.set("a", nested(100));

  expect(thrown(() => parameters.set("a", nested(101))).code).toBe("LIMIT");
});

test("a folder of parameters that is asked for by a wrong name is suggested from its own level", () => {
  const di = new Container([], { parameters: { db: { pool: { size: 1 } } } });

  expect(refusal(() => di.parameters.get("db.pol"))).toContain('Did you mean "db.pool"?');
});

test("setting a leaf to the value that it has drops nothing that holds its branch", () => {
  const di = open({ log: { level: "info" } }).register("Log", shared("$log"));
  const log = di.create("Log");

  di.parameters.set("log.level", "info");
  expect(di.create("Log")).toBe(log);
  di.parameters.set("log.file", undefined);
  expect(di.create("Log")).not.toBe(log);
});

test("a dotted branch does not undo the names inside it that were written before it", () => {
  const given = {
    "db.pool.size.max": 1,
    "db.pool.size": { min: 2 },
    "db.pool": { idle: 3 },
    "db.ids.1": 5,
    "db.ids": [4],
  };
  const { parameters } = open({});
  parameters.set(given);

  for (const db of [open(given).parameters.get("db"), parameters.get("db")]) {
    expect(db).toEqual({ pool: { idle: 3, size: { min: 2, max: 1 } }, ids: [4, 5] });
  }
  expect(thrown(() => open({ "log.level": "info", "log.level.http": {} })).code).toBe("INVALID");
});

test("data under a symbol is copied too", () => {
  const mark = Symbol();
  const given = { [mark]: { size: 1 } };
  const { parameters } = open({ pool: given });
  given[mark].size = 2;

  expect(parameters.get("pool")[mark]).toEqual({ size: 1 });
});

describe("inside an array", () => {
  test("setting the length shortens it, for whoever uses it", () => {
    const di = open({ list: [1, 2, 3] }).register("A", shared("$list"));
    di.create("A");
    di.parameters.set("list.length", 0);

    expect(di.create("A").args).toEqual([[]]);
    expect(open({ list: [1, 2, 3], "list.length": 2 }).parameters.get("list")).toEqual([1, 2]);
  });

  test("the length is a whole number, and cannot be deleted", () => {
    const { parameters } = open({ db: { ids: [1, 2] } });
    const refusals = [-1, 0.5, "1", 1n].map((bad) => refusal(() => parameters.set("db.ids.length", bad)));

    expect(new Set([...refusals, refusal(() => parameters.delete("db.ids.length"))])).toEqual(
      new Set(['INVALID: The parameter "db.ids" is an array, so its length must be a whole number.']),
    );
    expect(parameters.get("db.ids")).toEqual([1, 2]);
  });

  test("a change does not undo an earlier one", () => {
    const { parameters } = open({ list: [1, 2, 3] });
    parameters.set("list.unit", "cm");
    parameters.delete("list.2");
    parameters.set("list.0", 9);

    expect(parameters.get("list")).toHaveLength(3);
    expect(Object.entries(parameters.get("list"))).toEqual([
      ["0", 9],
      ["1", 2],
      ["unit", "cm"],
    ]);
  });
});

test("an object's length is a parameter like any other", () => {
  expect(open({ box: {}, "box.length": "2 cm" }).parameters.get("box")).toEqual({ length: "2 cm" });
});

test("a name without dots goes before those inside it, whatever it is set to", () => {
  const { parameters } = open({ log: "on" });
  parameters.set({ "log.level": "info", log: undefined });

  expect(parameters.get("log")).toEqual({ level: "info" });
  expect(open({ "log.level": "info", log: undefined }).parameters.get("log")).toEqual({ level: "info" });
});
