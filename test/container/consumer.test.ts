import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const logger = { factory: (name) => ({ name }), dependencies: [{ consumer: true as const }], tags: ["log"] };
const using = (reference, use = (given) => given) => ({
  factory: (given) => use(given),
  dependencies: [reference],
});
const open = (components = {}, options = {}): Container =>
  new Container([], { ...options, components: { logger, ...components } });

test("a transient gets the key of the component that it is built for", () => {
  const di = open({ "a/Orders": using("@logger"), "b/Users": { ...using("@logger"), singleton: true } });
  const names = () => ["a/Orders", "b/Users", "logger"].map((key) => di.create(key).name);

  expect([names(), names()]).toEqual(Array(2).fill(["a/Orders", "b/Users", undefined]));
  expect(di.inject("@logger").name).toBeUndefined();
  expect(di.check()).toEqual([]);
});

test.each([
  ["an alias", using("@second")],
  ["a tag", using("#log", ([one]) => one)],
  ["an alias of a tag", using("@all", ([one]) => one)],
  ["a lazy reference", using({ lazy: "@second" }, (get) => get())],
  ["a constructor", using("logger", (make) => make())],
  ["the constructor of an alias", using("second", (make) => make())],
  ["a cradle", { factory: (cradle) => cradle.logger, infer: "cradle" }],
  ["an inferred name", { factory: (logger) => logger, infer: "names" }],
])("through %s", (_, definition) => {
  const di = open({
    first: { alias: "logger" },
    second: { alias: "first" },
    all: { alias: "#log" },
    one: definition,
    two: definition,
  });

  expect(["one", "two", "one"].map((key) => di.create(key).name)).toEqual(["one", "two", "one"]);
});

test("it is the nearest one", () => {
  expect(open({ near: using("@logger"), far: using("@near") }).create("far").name).toBe("near");
});

test("a decorator or an override of the logger is not its consumer", () => {
  const di = open({ loud: { ...using("@logger"), decorates: "logger" }, user: using("@logger") });

  expect(di.create("user").name).toBe("user");
  expect(di.fork({ logger: using("@logger") }).create("user").name).toBe("user");
});

test("it can be bound by name, in the defaults too, which pass over what has no such parameter", () => {
  const defaults = { infer: "names", bind: { name: { consumer: true } } };
  const shared = { factory: (logger) => logger, singleton: true };
  const di = open({ logger: (name) => ({ name }), shared }, { defaults });

  expect(di.create("shared").name).toBe("shared");
  expect(di.check()).toEqual([]);
});

test("users follow a change to the logger, which cannot be removed from under them", () => {
  const di = open({ logger: () => ({ name: "plain" }), log: { alias: "logger" }, user: using("@log") });
  expect(di.create("user").name).toBe("plain");
  di.override("logger", logger);

  expect(di.create("user").name).toBe("user");
  expect(thrown(() => di.remove("log")).code).toBe("IN_USE");
  expect(di.graph().components.at(-1)!.dependencies).toEqual([{ to: "instance", key: "log", lazy: false }]);
});

test.each(["singleton", "scoped"])("on a %s component it is INVALID", (lifetime) => {
  const di = open({ logger: { ...logger, lifetime } });

  expect(di.check()).toMatchObject([{ code: "INVALID", chain: ["logger"] }]);
  expect(thrown(() => di.scope().create("logger")).message).toMatch(/Make it transient/);
});

test("and so is singleton()", () => {
  expect(thrown(() => open().singleton("logger")).code).toBe("INVALID");
});

test("a module that is imported on first use has to have it repeated beside import", async () => {
  const module = async () => ({ default: logger.factory, dependencies: logger.dependencies });
  const withLogger = (wiring) => open({ logger: { import: module, ...wiring }, user: using("@logger") });

  await expect(withLogger({}).createAsync("user")).rejects.toMatchObject({ code: "INVALID" });
  expect(await withLogger({ dependencies: logger.dependencies }).createAsync("user")).toEqual({
    name: "user",
  });
});

test("as the whole of dependencies, it is still an object with a field of that name", () => {
  const di = open({ plain: { factory: (needs) => needs, dependencies: { consumer: true } } });

  expect(di.create("plain")).toEqual({ consumer: true });
});

test.each([
  ["an infer function", { infer: () => [{ consumer: true }] }],
  ["an infer object", { infer: { name: { consumer: true } } }],
  ["a lazy reference in bind", { bind: { name: { lazy: { consumer: true } } } }],
])("it may come from %s", (_, wiring) => {
  const factory = (name) => (typeof name === "function" ? name() : name);

  expect(open({ logger: { factory, ...wiring }, user: using("@logger") }).create("user")).toBe("user");
});

describe("from a module that is imported on first use", () => {
  const bind = { name: { consumer: true as const } };

  test.each(["@logger", "@alias"])("with `bind` among the defaults, through %s", async (reference) => {
    const logger = { import: async () => ({ default: (name) => name }) };
    const di = open({ logger, alias: { alias: "logger" }, user: using(reference) }, { defaults: { bind } });

    expect(await di.createAsync("user")).toBe("user");
  });

  test("whose wiring is unknown until then, through an alias", async () => {
    const modules = { "log.js": async () => ({ default: (name) => name, wiring: { bind } }) };
    const di = new Container({ modules }).register({ alias: { alias: "Log" }, user: using("@alias") });

    expect(await di.createAsync("user")).toBe("user");
  });

  test("a singleton that has no such parameter stays one instance", async () => {
    const pool = { import: async () => ({ default: class Pool {}, singleton: true }) };
    const di = open({ pool, a: using("@pool"), b: using("@pool") }, { defaults: { bind } });
    const [a, b] = await di.injectAsync(["@a", "@b"]);

    expect(a).toBe(b);
  });
});

test("a module that binds it when it is imported is refused, with its key", async () => {
  const module = { default: (owner) => owner, wiring: { bind: { owner: { consumer: true } } } };
  const di = new Container().register("logger", { import: async () => module });

  await expect(di.createAsync("logger")).rejects.toMatchObject({
    message:
      "{ consumer: true } must be known before the module is imported. Repeat its wiring beside `import`.\n  logger",
  });
});

test("it counts as one field among others", () => {
  const di = new Container().register({
    logger: { factory: (fields) => fields, dependencies: { level: 1, owner: { consumer: true } } },
    Orders: { factory: (logger) => logger, dependencies: ["@logger"] },
  });

  expect(di.create("Orders")).toEqual({ level: 1, owner: "Orders" });
});

describe("it is passed on", () => {
  const bound = { infer: "names", bind: { name: { consumer: true as const } } };
  const imported = (factory) => ({ ...bound, import: async () => ({ default: factory }) });

  test.each([
    ["a list", { list: [1, "@absent?", "@logger"] }, (given) => given[2]],
    ["a getter", { lazy: "@logger" }, (get) => get()],
    ["a folder", "logs/", (given) => given.one],
  ])("by an alias of %s", (_, alias, pick) => {
    const di = open({ "logs/one": logger, all: { alias }, user: using("@all", pick) });

    expect(di.create("user")).toEqual({ name: "user" });
  });

  test("by an alias, an override and an inclusion in a container that has no decorator", () => {
    const di = open({ "in/direct": logger }).include(open(), { as: "lib" });
    di.override("logger", using("@logger"));
    di.register("user", using({ list: ["@logger", "@lib/logger"] }));

    expect(di.create("user")).toEqual([{ name: "user" }, { name: "user" }]);
  });

  test("to a decorator whose key's constructor is asked for", () => {
    const di = open({ plain: () => 1, named: { ...logger, decorates: "plain" }, user: using("plain") });

    expect(di.create("user")()).toEqual({ name: "user" });
  });

  test.each([
    ["in an alias's list", { log: { alias: { list: ["@late"] } }, late: imported((name) => name) }, ["user"]],
    ["as a decorator", { log: () => 1, late: { ...imported((name) => name), decorates: "log" } }, "user"],
    ["with an infer object", { log: { ...imported((name) => name), bind: {}, infer: bound.bind } }, "user"],
  ])("to a module that is imported on first use %s", async (_, components, expected) => {
    expect(await open({ ...components, user: using("@log") }).createAsync("user")).toEqual(expected);
  });

  test("to such a module under an override that wraps it", async () => {
    const di = open({ log: imported((name) => name), user: using("@log") });
    di.override("log", { factory: (_, name) => name, dependencies: [1, "@log"], singleton: false, tags: [] });

    expect(await di.createAsync("user")).toBe("user");
  });

  test.each([
    ["another spelling", ["@Log"], (name) => name],
    ["a field", { log: "@log" }, ({ log }) => log],
  ])("to such a module under an override that asks for it by %s", async (_, dependencies, factory) => {
    const di = open({ log: imported((name) => name), user: using("@log") });
    di.override("log", { factory, dependencies, singleton: false, tags: [] });

    expect(await di.createAsync("user")).toBe("user");
  });

  test("to such a module beside an alias's getter, and behind it", async () => {
    const both = { alias: { list: ["@late", { lazy: "@later" }] } };
    const di = open({ late: imported((name) => name), later: imported((name) => name), both });
    const [late, get] = await di.register("user", using("@both")).createAsync("user");
    await di.createAsync("later");

    expect([late, get()]).toEqual(["user", "user"]);
  });

  test("to such a module in an included container", async () => {
    const di = new Container().include(open({ logger: imported((name) => name) }));

    expect(await di.register("user", using("@logger")).createAsync("user")).toBe("user");
  });

  test("through an alias whose target a lazy scan has yet to import", async () => {
    const dir = library({ "far/log.js": "" });
    const module = { default: (name) => name, dependencies: logger.dependencies };
    const components = { alias: { alias: "far/log" }, user: using("@alias") };
    const di = new Container(dir, { lazy: true, naming: "file", import: async () => module, components });

    expect(await di.createAsync("user")).toBe("user");
  });

  test("without waiting for a module behind an alias's getter, or for one that is overridden", () => {
    const di = open({
      late: imported((name) => name),
      faked: imported((name) => name),
      get: { alias: { list: [1, { lazy: "@late" }] } },
      user: using({ list: ["@get", "@faked"] }),
    });
    di.override("faked", {
      factory: () => "fake",
      dependencies: ["@logger", "faked"],
      singleton: false,
      tags: [],
    });

    expect(di.create("user")).toEqual([[1, expect.any(Function)], "fake"]);
  });
});

test("a module that cannot ask for it is imported in its turn", () => {
  const late = (wiring) => ({ import: () => new Promise(() => {}), ...wiring });
  const di = open({
    first: late({}),
    middle: using("@first"),
    bound: late({ infer: "names", bind: { size: { lazy: "@first" } } }),
    declared: late({ dependencies: [], infer: () => [] }),
    user: using({ list: ["@middle", "@bound", "@declared"] }),
  });

  expect(thrown(() => di.create("user"))).toMatchObject({
    code: "ASYNC",
    chain: ["user", "middle", "first"],
  });
});

test("a singleton alias of a logger is one instance for all", () => {
  const di = open({ one: { alias: "logger", singleton: true }, a: using("@one"), b: using("@one") });

  expect(di.create("a")).toBe(di.create("b"));
});

test("a singleton keeps its logger through a change that concerns neither", () => {
  const di = open(
    { log: { alias: "logger" }, user: { ...using({ list: ["@logger", "log", "$size"] }), singleton: true } },
    { parameters: { size: 1 } },
  );
  const user = di.create("user");
  di.parameters.set("other", 2);

  expect(di.create("user")).toBe(user);
});

test("a fault in what might have asked for it is reported where it lies", () => {
  const infer = () => {
    throw new Error("No wiring");
  };
  const di = open({
    "a-b": { value: 1 },
    a_b: { value: 2 },
    unclear: { alias: "AB" },
    broken: { factory: () => 1, infer },
    one: using("@unclear"),
    two: using("@broken"),
  });

  expect(["one", "two"].map((key) => thrown(() => di.create(key)))).toMatchObject([
    { code: "AMBIGUOUS", chain: ["one", "unclear", "AB"] },
    { code: "LOAD_FAILED", chain: ["two", "broken"] },
  ]);
});

describe("in front of a module that is not imported yet, and turns out not to ask", () => {
  const defaults = { infer: "names", bind: { name: { consumer: true } } } as const;
  const open = (components) => new Container([], { defaults, components });
  const pool = { import: async () => ({ default: () => ({}), singleton: true }) };
  const alias = { alias: "pool" };

  test.each([
    ["an alias", { front: alias }, "front"],
    ["a decorator", { front: { ...using("@pool", (it) => ({ it })), decorates: "pool" } }, "front"],
    ["a decorated key", { front: { ...using("@pool", (it) => ({ it })), decorates: "pool" } }, "pool"],
  ])("%s gives all its consumers the one singleton", async (_, components, key) => {
    const di = open({ ...components, pool, a: using(`@${key}`), b: using(`@${key}`) });

    const [a, b] = await Promise.all([di.createAsync("a"), di.createAsync("b")]);

    expect(b).toBe(a);
    expect(di.create(key)).toBe(a);
  });

  test("an alias that is a singleton stays one", async () => {
    const late = { import: async () => ({ default: () => ({}) }) };
    const di = open({
      pool: late,
      front: { ...alias, singleton: true },
      a: using("@front"),
      b: using("@front"),
    });

    const [a, b] = await Promise.all([di.createAsync("a"), di.createAsync("b")]);

    expect(b).toBe(a);
  });

  test("a singleton that was built through an alias survives a change that it does not feel", async () => {
    const user = { factory: () => ({}), dependencies: ["@front", "$db.url?"], singleton: true };
    const di = open({ pool, front: alias, user });
    const built = await di.createAsync("user");

    di.parameters.set("db.size", 1);

    expect(di.create("user")).toBe(built);
  });
});
