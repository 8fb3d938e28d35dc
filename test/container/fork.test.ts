import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";
import { library } from "../support/library";

function parent() {
  return new Container([], { parameters: { url: "real" }, scopeValues: ["user"] }).register({
    "db/Pool": shared("$url"),
    Service: shared("@db/Pool"),
  });
}

test("a fork has the same components and no instances", () => {
  const di = parent();
  const service = warm(() => di.create("Service"));
  const fork = di.fork();

  expect(fork).toBeInstanceOf(Container);
  expect([fork.keys(), fork.create("Service")]).toEqual([di.keys(), service]);
  expect(fork.create("db/Pool")).not.toBe(service.args[0]);
});

test("its overrides leave the parent untouched", () => {
  const di = parent();
  const service = di.create("Service");

  expect(di.fork({ "db/Pool": { value: "fake" } }).create("Service").args).toEqual(["fake"]);
  expect(di.create("Service")).toBe(service);
});

test("later changes to either do not reach the other", () => {
  const di = parent();
  const fork = di.fork().register("InFork", Holder).remove("Service");
  di.register("InParent", Holder).parameters.set("url", "changed");

  expect([di.keys(), fork.keys()]).toEqual([
    ["db/Pool", "Service", "InParent"],
    ["db/Pool", "InFork"],
  ]);
  expect(fork.create("db/Pool").args).toEqual(["real"]);
});

test("it keeps the options and the overrides that stand, but no listeners", () => {
  const di = parent().register("Handler", needs("@user"));
  const listener = jest.fn();
  const handle = di.override("db/Pool", { value: "fake" });
  const fork = di.on("created", listener).fork();
  handle.restore();

  expect([fork.check(), fork.create("Service").args, listener.mock.calls]).toEqual([[], ["fake"], []]);
});

test("it loads nothing a second time", async () => {
  const load = jest.fn(async () => ({ default: Holder }));
  const di = new Container({ modules: { "a.js": load, "helper.js": {} } });
  await di.fork().createAsync("A");

  expect([di.create("A"), di.fork().create("A")]).toEqual([new Holder(), new Holder()]);
  expect(load).toHaveBeenCalledTimes(1);
  expect(di.fork().graph().skipped).toHaveLength(1);
});

test("disposing it leaves the parent open", async () => {
  const di = parent();
  await di.fork().dispose();

  expect(di.create("db/Pool").args).toEqual(["real"]);
});

test("an unknown key is an error, so that a misspelt fake does not go unused", () => {
  expect(refusal(() => parent().fork({ "db/Pol": { value: 1 } }))).toBe(
    'NOT_FOUND: Nothing is called "db/Pol". Did you mean "db/Pool"?\n  db/Pol',
  );
  expect(thrown(() => parent().fork([1])).code).toBe("INVALID");
});

test("a fork of a lazy container knows the problems that its parent has met", () => {
  const dir = library({
    "a.js": "module.exports = class Twice {}",
    "b.js": "module.exports = class Twice {}",
    "c.js": "throw new Error('broken')",
  });
  const di = new Container(dir, { lazy: true });
  di.keys();

  expect(
    di
      .fork()
      .check()
      .map(({ code }) => code),
  ).toEqual(["LOAD_FAILED", "CONFLICT"]);
});

test("a key that is removed after a fork, and added again, changes only that container and its later forks", () => {
  const di = new Container().register({ a: { value: 1 }, b: { value: 2 } }) as Container;
  const first = di.fork();
  di.remove("a").register("c", { value: 3 });
  const second = di.fork();
  di.register("a", { value: 4 }).remove("c");
  const third = second.fork().remove("b");

  expect([di, first, second, third].map((one) => one.keys().map((key) => one.create(key)))).toEqual([
    [2, 4],
    [1, 2],
    [2, 3],
    [3],
  ]);
});
