import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";
import { library } from "../support/library";

test("a removed key is gone, even if it was hot, and can be registered again", () => {
  const di = new Container().register("db/Pool", shared());
  const pool = warm(() => di.create("db/Pool"));

  expect(di.remove("db/pool")).toBe(di);
  expect([di.has("db/Pool"), di.keys(), di.inject("@db?")]).toEqual([false, [], undefined]);
  expect(thrown(() => di.create("db/Pool")).code).toBe("NOT_FOUND");
  expect(di.register("db/Pool", shared()).create("db/Pool")).not.toBe(pool);
});

test.each([
  needs("@db/Pool"),
  needs("db/pool"),
  needs("@db"),
  needs({ lazy: "@db/Pool" }),
  needs({ field: "args", of: "@db/Pool" }),
  { alias: "db/Pool" },
  { class: Holder, requires: ["db/Pool"] },
  { factory: (pool) => pool, infer: "names" },
])("it is refused while %j depends on it, built or not", (user) => {
  const di = new Container().register({ "db/Pool": Holder, User: user });

  expect(refusal(() => di.remove("db/Pool"))).toBe(
    'IN_USE: "User" depends on "db/Pool". Remove that first, or use override().\n  User → db/Pool',
  );
  expect(di.has("db/Pool")).toBe(true);
  expect(di.remove("User").remove("db/Pool").keys()).toEqual([]);
});

test("the refusal names the file of what depends on it", () => {
  const di = new Container({ modules: { "a.js": { default: Holder, dependencies: ["B"] }, "b.js": 1 } });

  expect(thrown(() => di.remove("B"))).toMatchObject({ code: "IN_USE", file: "a.js", chain: ["A", "B"] });
});

test("an alias is needed by whoever asks for its constructor", () => {
  const di = new Container().register({ Pool: Holder, Db: { alias: "Pool" }, User: needs("Db") });

  expect(thrown(() => di.remove("Db")).chain).toEqual(["User", "Db"]);
});

test("tags, optional references and a namespace with other members do without it", () => {
  const di = new Container().register({
    "db/a": { value: 1, tags: ["t"] },
    "db/b": { value: 2 },
    Service: shared("#t", "@db/a?", "@db"),
  });
  di.create("Service");

  expect(di.remove("db/a").create("Service").args).toEqual([[], undefined, { b: 2 }]);
});

test("neither a component's reference to itself, a watcher nor an earlier request holds it", () => {
  const di = new Container().register("Tree", needs("Tree", { lazy: "@Tree" }));
  di.watch("Tree", () => {});
  di.inject(["@Tree", { lazy: "@Tree" }]);

  expect(di.remove("Tree").keys()).toEqual([]);
});

test("a dependency that an override has let go of can be removed", () => {
  const di = new Container().register({ Pool: Holder, User: needs("@Pool", { lazy: "@Pool" }) });
  di.create("User");
  di.override("User", Holder);

  expect(di.remove("Pool").keys()).toEqual(["User"]);
});

test("a removed singleton is still disposed with the container", async () => {
  const close = jest.fn();
  const di = new Container().register("Pool", {
    factory: () => ({ close }),
    singleton: true,
    dispose: "close",
  });
  di.create("Pool");
  await di.remove("Pool").dispose();

  expect(close).toHaveBeenCalledTimes(1);
});

test("an unknown key is an error", () => {
  expect(thrown(() => new Container().remove("Pool")).code).toBe("NOT_FOUND");
});

test("a file that a lazy library scans later does not take a key back from a change by hand", () => {
  const dir = library({
    "pool.js": "module.exports = class Pool {}",
    "z.js": "module.exports = class Pool {}",
  });
  const di = new Container(dir, { lazy: true });
  di.override("Pool", { value: 1 });

  expect([di.keys(), di.create("Pool")]).toEqual([["Pool"], 1]);
  expect(di.remove("Pool").keys()).toEqual([]);
});

test("an optional reference does not stand in the way, even beside one that is required", () => {
  const di = new Container().register({ User: needs("@Cache?", "@Db"), Cache: Holder, Db: { value: 1 } });

  expect(di.remove("Cache").create("User").args).toEqual([undefined, 1]);
});
