import Container from "../../src";
import { thrown } from "../support/errors";

function open(): Container {
  return new Container([], { parameters: { db: { host: "local", port: 5432 }, theme: "light" } }).register({
    url: { factory: (db) => ({ text: `${db.host}:${db.port}` }), dependencies: ["$db"], singleton: true },
    style: { factory: (theme) => ({ theme }), dependencies: ["$theme"], singleton: true },
    first: { value: "Ada" },
    last: { value: "Byron" },
    name: {
      factory: (first, last) => `${first} ${last}`,
      dependencies: ["@first", "@last"],
      singleton: true,
    },
  });
}

describe("parameters.set with an object", () => {
  test("sets each name, and a watcher hears once, when all are set", () => {
    const di = open();
    const seen: string[] = [];
    di.watch("url", () => seen.push(di.create("url").text));

    di.parameters.set({ "db.host": "remote", "db.port": 6000 });

    expect(seen).toEqual(["remote:6000"]);
    expect(di.parameters.get("theme")).toBe("light");
  });

  test("replaces a branch whole, and lays dotted names over it, as the option does", () => {
    const di = open();
    const given = { "db.user": "ada", db: { host: "remote" } };
    di.parameters.set(given);

    expect(di.parameters.get("db")).toEqual({ host: "remote", user: "ada" });
    expect(di.parameters.get("db")).toEqual(new Container([], { parameters: given }).parameters.get("db"));
    expect(Object.isFrozen(di.parameters.get("db"))).toBe(true);
    expect(given.db).toEqual({ host: "remote" });
  });

  test("keeps the singletons whose parameters stay the same", () => {
    const di = open();
    const [url, style] = di.inject(["@url", "@style"]);
    di.parameters.set({ "db.host": "local", theme: "dark" });

    expect(di.create("url")).toBe(url);
    expect(di.create("style")).not.toBe(style);
  });

  test("takes __proto__ as a name like any other", () => {
    const di = open();
    di.parameters.set(JSON.parse('{ "__proto__": { "a": 1 }, "__proto__.b": 2 }'));

    expect(di.parameters.get("__proto__")).toEqual({ a: 1, b: 2 });
    expect({}).not.toHaveProperty("b");
  });

  test.each([
    [{ theme: "dark", "db..port": 1 }, "dotted name"],
    [{ theme: "dark", "db.port.number": 1 }, "db.port"],
    [new Map([["theme", "dark"]]), "dotted name"],
    [["theme", "dark"], "dotted name"],
  ])("refuses %p, and sets nothing", (given, text) => {
    const di = open();

    expect(thrown(() => di.parameters.set(given)).message).toContain(text);
    expect(di.parameters.get("theme")).toBe("light");
  });

  test("is refused by a frozen container", () => {
    expect(thrown(() => open().freeze().parameters.set({ theme: "dark" })).code).toBe("FROZEN");
  });
});

describe("override with several keys", () => {
  const both = { first: { value: "Grace" }, last: { value: "Hopper" } };

  test("replaces and restores them in one change each", () => {
    const di = open();
    const seen: string[] = [];
    di.watch("name", () => seen.push(di.create("name")));

    di.override(both).restore();

    expect(seen).toEqual(["Grace Hopper", "Ada Byron"]);
  });

  test("takes pairs, whose keys may be classes", () => {
    class Clock {}
    const di = open().register("Clock", Clock);
    di.override([
      [Clock, { value: "stopped" }],
      ["first", { value: "Lord" }],
    ]);

    expect(di.inject(["@Clock", "@name"])).toEqual(["stopped", "Lord Byron"]);
  });

  test("is restored in any order with other overrides, and only once", () => {
    const di = open();
    const handle = di.override(both);
    const later = di.override("last", { value: "Kelly" });

    handle.restore();
    handle.restore();
    expect(di.create("name")).toBe("Ada Kelly");

    later.restore();
    expect(di.create("name")).toBe("Ada Byron");
  });

  test("restores the rest when one key has been removed meanwhile", () => {
    const di = open();
    const handle = di.override({ style: { value: "plain" }, first: { value: "Lord" } });
    di.remove("style");
    handle.restore();

    expect([di.has("style"), di.create("name")]).toEqual([false, "Ada Byron"]);
  });

  test.each([
    ["an unknown key", { middle: { value: "B." } }, "NOT_FOUND"],
    ["a bad definition", { last: { vaule: "Hopper" } }, "INVALID"],
  ])("with %s, it replaces none", (_, rest, code) => {
    const di = open();
    const listener = jest.fn();
    di.on("replaced", listener);

    expect(thrown(() => di.override({ first: both.first, ...rest } as never)).code).toBe(code);
    expect([di.create("name"), listener.mock.calls]).toEqual(["Ada Byron", []]);

    di.override("first", { value: "Lord" }).restore();
    expect(di.create("name")).toBe("Ada Byron");
  });
});
