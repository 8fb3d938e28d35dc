import Container from "../../src";
import { thrown } from "../support/errors";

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
