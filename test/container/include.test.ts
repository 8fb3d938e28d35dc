import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

function database() {
  return new Container([], { parameters: { url: "inner" } }).register({
    Pool: { ...shared("$url"), tags: ["t"] },
    Store: needs("@Pool"),
  });
}

test("an including container sees the other's keys, and gets the same singletons", () => {
  const inner = database();
  const di = new Container().register("User", needs("@Pool", "#t"));

  expect(di.include(inner)).toBe(di);
  expect([di.keys(), inner.keys()]).toEqual([
    ["User", "Pool", "Store"],
    ["Pool", "Store"],
  ]);
  for (const pool of warm(() => di.create("User")).args.flat()) expect(pool).toBe(inner.create("Pool"));
});

test("as mounts them under a namespace, and leaves symbols as they are", () => {
  const mark = Symbol();
  const inner = new Container({ modules: { "pg.js": { default: 1, wiring: { name: "Pool" } } } });
  const di = new Container().include(inner.register(mark, { value: 2 }), { as: "a/db" });

  expect(di.keys()).toEqual(["a/db/Pool", mark]);
  expect(di.inject(["@a", mark, "@a/db/pg", "@pg?"])).toEqual([{ db: { Pool: 1 } }, 2, 1, undefined]);
});

test("they stay wired in their own container", () => {
  const di = new Container([], { parameters: { url: "outer" } }).register("Pool", { value: "outer" });
  di.include(database().register("Needy", needs("@Outside")), { as: "db" }).register("Outside", Holder);

  expect(di.create("db/Store").args[0].args).toEqual(["inner"]);
  expect(thrown(() => di.create("db/Needy")).code).toBe("NOT_FOUND");
});

test("changes to the other show, through any number of includes", () => {
  const inner = database();
  const di = new Container().include(new Container().include(inner, { as: "db" }));
  di.register("Service", shared("@db/Store", "@db/New?"));
  const url = () => warm(() => di.create("Service")).args[0].args[0].args[0];
  url();

  inner.parameters.set("url", "changed");
  expect(url()).toBe("changed");
  inner.override("Pool", needs(5));
  expect(url()).toBe(5);
  expect(thrown(() => inner.register("New", Holder)).code).toBe("IN_USE");
  expect(thrown(() => inner.remove("Store")).chain).toEqual(["Service", "Store"]);
  di.remove("Service");
  inner.register("New", Holder).remove("Store");
  expect(di.keys()).toEqual(["db/Pool", "db/New"]);
});

test("overriding an included key only hides it in the including container", () => {
  const inner = database();
  const di = new Container().include(inner, { as: "db" }).register("Service", shared("@db/Pool"));
  const [pool] = di.create("Service").args;
  const handle = di.override("db/Pool", { value: "fake" });

  expect([di.create("Service").args, di.inject("#t")]).toEqual([["fake"], ["fake"]]);
  expect(di.create("db/Store").args[0]).toBe(pool);
  handle.restore();
  expect(di.create("Service").args[0]).toBe(pool);
});

test("restore brings back what the other has by then", () => {
  const inner = new Container().register({ a: { value: 1 }, b: { value: 1 } });
  const di = new Container().include(inner, { as: "n" });
  const handles = ["n/a", "n/b"].map((key) => di.override(key, { value: 0 }));
  inner.remove("b").override("a", { value: 2 });

  expect(di.inject("@n")).toEqual({ a: 0, b: 0 });
  for (const handle of handles) handle.restore();
  expect(di.inject("@n")).toEqual({ a: 2 });
});

test("removing an included key only hides it", () => {
  const inner = database();
  const di = new Container().include(inner).remove("Store");

  expect([di.keys(), inner.keys()]).toEqual([["Pool"], ["Pool", "Store"]]);
});

test("wiring alone cannot adjust an included component", () => {
  expect(refusal(() => new Container().include(database()).override("Pool", { tags: [] }))).toBe(
    "INVALID: Wiring alone cannot adjust an included component. Adjust it in its own container.\n  Pool",
  );
});

test("a key that both have is a conflict, and nothing is included", () => {
  const inner = database();
  const di = new Container().register("Store", Holder);

  expect(thrown(() => di.include(inner))).toMatchObject({ code: "CONFLICT", chain: ["Store"] });
  inner.register("New", Holder);
  expect(di.keys()).toEqual(["Store"]);
});

test("the other cannot later take a key that the including container has", () => {
  const inner = database();
  new Container().include(inner).register("Mine", Holder);

  expect(thrown(() => inner.register("Mine", Holder)).code).toBe("CONFLICT");
  expect(inner.has("Mine")).toBe(false);
});

test("one container reached by two ways is included once, and can still change", () => {
  const inner = database();
  const di = new Container().include(new Container().include(inner)).include(new Container().include(inner));

  expect(di.keys()).toEqual(["Pool", "Store"]);
  inner.register("New", { value: 1 }).override("Store", { value: 2 });
  expect(di.inject(["@New", "@Store"])).toEqual([1, 2]);
  inner.remove("New");
  expect(di.keys()).toEqual(["Pool", "Store"]);
});

test("containers cannot include each other", () => {
  const [a, b, c] = [new Container(), new Container(), new Container()];
  a.include(b.include(c));

  for (const di of [a, b, c]) {
    expect(refusal(() => di.include(a))).toBe(
      "CYCLE: Containers cannot include each other. Include both in a third.",
    );
  }
});

test("a fork keeps sharing the other's singletons, and follows its changes", () => {
  const inner = database();
  const fork = new Container().include(inner).fork();

  expect(fork.create("Pool")).toBe(inner.create("Pool"));
  inner.register("New", Holder);
  expect(fork.has("New")).toBe(true);
});

test("the other's singletons are its own to dispose", async () => {
  const close = jest.fn();
  const inner = new Container().register("Pool", {
    factory: () => ({ close }),
    singleton: true,
    dispose: "close",
  });
  const di = new Container().include(inner).register("Mine", Holder);
  di.create("Pool");
  await di.dispose();

  expect(close).not.toHaveBeenCalled();
  await inner.register("Mine", Holder).dispose();
  expect(close).toHaveBeenCalledTimes(1);
});

test("a disposed container gives nothing, and cannot be included", async () => {
  const inner = database();
  const di = new Container().include(inner);
  warm(() => di.create("Pool"));
  await inner.dispose();

  expect(thrown(() => di.create("Pool")).code).toBe("DISPOSED");
  expect(thrown(() => new Container().include(inner)).code).toBe("DISPOSED");
});

test("it takes a container, and as", () => {
  expect(refusal(() => new Container().include({}))).toBe(
    "INVALID: A container must be a wirefold Container (got object).",
  );
  expect(refusal(() => new Container().include(database(), { at: "db" }))).toBe(
    'INVALID: Unknown option "at". Did you mean "as"?',
  );
});

test("a hot transient follows a change in the other", () => {
  const inner = new Container([], { parameters: { n: 1 } }).register("Count", needs("$n"));
  const di = new Container().include(inner).register("User", needs("@Count"));
  const counts = () => warm(() => [di.create("Count"), di.create("User").args[0]]).map(({ args }) => args[0]);
  counts();

  inner.parameters.set("n", 2);
  expect(counts()).toEqual([2, 2]);
  inner.override("Count", needs(3));
  expect(counts()).toEqual([3, 3]);
  inner.register("Loop", needs("@Count")).override("Count", needs("@Loop"));
  expect(thrown(() => di.create("User")).code).toBe("CYCLE");
});

test("an included key is taken, for a component that is not the same one", () => {
  const di = new Container().include(database());

  expect(thrown(() => di.register("Pool", Holder)).code).toBe("CONFLICT");
  expect(thrown(() => di.include(database())).code).toBe("CONFLICT");
});

test("including is refused where a built singleton would have received one of the components", () => {
  const di = new Container().register("User", shared("@Pool?"));
  di.create("User");

  expect(thrown(() => di.include(database())).code).toBe("IN_USE");
});

test("restore brings a key back from the container that it came from", () => {
  const [first, second] = [1, 2].map((value) => new Container().register("n", { value }));
  const di = new Container().include(first, { as: "first" }).include(second, { as: "second" });
  di.override("second/n", { value: 0 }).restore();
  second.override("n", { value: 3 });

  expect(di.inject(["@first/n", "@second/n"])).toEqual([1, 3]);
});

test("of the overrides of a key that the other has removed, only one that is whole can stand alone", () => {
  const inner = new Container().register({ a: { value: 1 }, b: { value: 1 } });
  const di = new Container().include(inner);
  const handles = ["a", "b"].map((key) => di.override(key, { value: 2 }));
  di.override("a", { value: 3 });
  di.override("b", { tags: ["t"] });
  inner.remove("a").remove("b");
  for (const handle of handles) handle.restore();

  expect([di.keys(), di.create("a")]).toEqual([["a"], 3]);
});

describe("a container and its fork", () => {
  const base = new Container().register({ Pool: shared(), Repo: needs("@Pool") });

  test("are told apart in the graph", () => {
    const { components } = new Container()
      .include(base, { as: "a" })
      .include(base.fork(), { as: "b" })
      .graph();

    expect(components.flatMap(({ dependencies }) => dependencies.map(({ key }) => key))).toEqual([
      "a/Pool",
      "b/Pool",
    ]);
  });

  test("conflict under one namespace", () => {
    expect(thrown(() => new Container().include(base).include(base.fork())).code).toBe("CONFLICT");
  });
});

test("an included transient cannot be made a singleton from outside, which would change its other users", () => {
  const app = new Container().include(new Container().register("Link", Holder), { as: "db" });

  expect(refusal(() => app.fork().singleton("db/Link", "test"))).toBe(
    'INVALID: "db/Link" is a transient of an included container. Call singleton() on that container.',
  );
  expect(app.create("db/Link", "real").args).toEqual(["real"]);
});

test("a start that fails waits for the included singletons that it began, at any depth", async () => {
  const log: string[] = [];
  const open = () => new Promise((resolve) => setTimeout(() => resolve(log.push("opened")), 5));
  const inner = new Container().register("Pool", { factory: open, singleton: true });
  const app = new Container()
    .include(new Container().include(inner))
    .register("Bad", { factory: () => Promise.reject(new Error("no")), singleton: true });

  await app.start().catch(() => log.push("rejected"));

  expect(log).toEqual(["opened", "rejected"]);
});
