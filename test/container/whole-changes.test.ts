// Where a change, a failed request or a listener that throws meets something that was handed out before.
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, journal } from "../support/journal";
import { Holder } from "../support/wiring";

const fail = () => {
  throw new Error("listener");
};

test("an injected constructor follows changes and disposal, after a request for its class has failed", async () => {
  const { part } = journal();
  const di = container({
    Pool: part("Pool"),
    Receipt: { class: Holder, dependencies: ["@Pool"] },
    Till: part("Till", "Receipt"),
  });
  await di.start();
  const [Receipt] = di.create("Till").args;
  expect(thrown(() => di.inject(["@Receipt", "@Typo"])).code).toBe("NOT_FOUND");
  new Receipt();

  di.override("Pool", { value: "fake" });
  expect(new Receipt().args).toEqual(["fake"]);
  await di.remove("Till").remove("Receipt").dispose();
  expect(thrown(() => new Receipt()).code).toBe("DISPOSED");
});

test("a disposed container has no say in the changes of one that it included", async () => {
  const inner = container({ Router: { class: Holder, dependencies: ["#route"] } });
  const outer = container({ App: journal().part("App", "@Router") }).include(inner);
  const addRoute = () => inner.register("home", { value: "/", tags: ["route"] });
  outer.create("App");
  expect(thrown(addRoute).code).toBe("IN_USE");

  await outer.dispose();

  expect(addRoute().create("Router").args).toEqual([["/"]]);
});

test("a module whose wiring throws when it is read fails to load, with that cause", async () => {
  const cause = new Error("too early");
  class Late {
    static get dependencies() {
      throw cause;
    }
  }
  const di = container({ Late: { import: async () => ({ default: Late }) } });

  expect(await rejection(di.createAsync("Late"))).toMatchObject({ code: "LOAD_FAILED", cause });
});

describe("a listener that throws", () => {
  test("leaves an include whole", () => {
    const inner = container({ name: { value: "old" } });
    const outer = container({}).once("registered", fail);
    expect(() => outer.include(inner)).toThrow("listener");
    outer.create("name");

    inner.override("name", { value: "new" });

    expect(outer.create("name")).toBe("new");
  });

  test("leaves a registration over an override standing", () => {
    const di = container({ name: { value: "first" } }, { onConflict: "replace" });
    const handle = di.override("name", { value: "fake" });
    expect(() => di.once("replaced", fail).register("name", { value: "second" })).toThrow("listener");

    handle.restore();

    expect(di.create("name")).toBe("second");
  });

  test.each([
    ["singleton", () => ({})],
    ["scoped", () => ({})],
    ["singleton", async () => ({})],
    ["scoped", async () => ({})],
  ])("on created costs no second instance of a %s", async (lifetime, make) => {
    const factory = jest.fn(make);
    const scope = container({ Pool: { factory, lifetime } }).once("created", fail).scope();

    expect((await rejection(scope.createAsync("Pool"))).message).toBe("listener");
    await scope.createAsync("Pool");

    expect(factory).toHaveBeenCalledTimes(1);
  });
});

describe("a watch on an included key whose module is not imported yet", () => {
  function watched() {
    const modules = { "./form.js": async () => ({ default: class Form {}, dependencies: ["$size"] }) };
    const inner = new Container({ modules }, { parameters: { size: 1 } });
    const heard = jest.fn();
    new Container().include(inner).watch("Form", heard);
    return { inner, heard };
  }

  test("hears that it is replaced", () => {
    const { inner, heard } = watched();
    inner.override("Form", { value: 1, tags: [] });

    expect(heard.mock.calls).toEqual([["Form"]]);
  });

  test.each(["itself", "a fork"])("hears of a change below it, once %s has imported it", async (who) => {
    const { inner, heard } = watched();
    await (who === "itself" ? inner : inner.fork()).createAsync("Form");
    inner.parameters.set("size", 2);

    expect(heard.mock.calls).toEqual([["Form"]]);
  });
});

test.each([false, true])(
  "a symbol among a scope's values is treated the same every time (symbol keys: %s)",
  (hasSymbols) => {
    const tag = Symbol("tag");
    const di = container(hasSymbols ? { [tag]: { value: 0 } } : {});
    const attempt = () =>
      hasSymbols
        ? thrown(() => di.scope({ id: 1, [tag]: 2 })).code
        : di.scope({ id: 1, [tag]: 2 }).create("id");

    const first = attempt();
    di.scope({ id: 1 });

    expect([first, attempt()]).toEqual(hasSymbols ? ["INVALID", "INVALID"] : [1, 1]);
  },
);

test("a hot scoped class that asks its scope for itself gets CYCLE, and can be built afterwards", () => {
  let asks = false;
  class Unit {
    constructor() {
      if (asks) scope.create("Unit");
    }
  }
  const di = container({ Unit: { class: Unit, lifetime: "scoped" } });
  for (let count = 0; count < 110; count++) di.scope().create("Unit");

  const scope = di.scope();
  asks = true;
  expect(thrown(() => scope.create("Unit")).code).toBe("CYCLE");
  asks = false;
  expect(scope.create("Unit")).toBeInstanceOf(Unit);
});

test("a chain of 1,000 scoped instances through nested fields is built or refused with LIMIT, each time", () => {
  const nested = (key, depth) => (depth ? { field: "self", of: nested(key, depth - 1) } : key);
  class Link {
    self = this;
  }
  const links = Array.from({ length: 1000 }, (_, n) => [
    `c${n}`,
    { class: Link, lifetime: "scoped", dependencies: n ? [nested(`@c${n - 1}`, 12)] : [] },
  ]);
  const scope = container(Object.fromEntries(links)).scope();

  expect([1, 2].map(() => thrown(() => scope.create("c999")).code)).toEqual(["LIMIT", "LIMIT"]);
  for (const [key] of links) expect(scope.create(key)).toBeInstanceOf(Link);
});

test("wiring that is registered during an override, under another spelling, stays after it", () => {
  const di = container({ Mailer: { value: "real" } });
  const handle = di.override("Mailer", { value: "fake" });
  di.register("mailer", { tags: ["sender"] });

  handle.restore();

  expect(di.inject("#sender")).toEqual(["real"]);
});

describe("what replaces a value that stands for an unimported module", () => {
  function forked() {
    const modules = { "./pool.js": async () => ({ default: class Pool {}, singleton: true }) };
    const di = new Container({ modules });
    return { di, fork: di.fork({ Pool: { value: "fake", tags: [] } }) };
  }

  test("has to give a lifetime", () => {
    const { fork } = forked();

    expect(thrown(() => fork.fork({ Pool: Holder })).message).toContain("cannot keep its lifetime");
  });

  test("keeps the module's, once that is known", async () => {
    const { di, fork } = forked();
    await di.createAsync("Pool");
    const second = fork.fork({ Pool: Holder });

    expect(second.create("Pool")).toBe(second.create("Pool"));
  });
});
