import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

class Fake extends Holder {}

test("it replaces a component, also for hot keys, until it is restored", () => {
  const di = new Container().register({ port: { value: 1 }, User: needs("@port") });
  const ports = () => warm(() => [di.create("port"), di.create("User").args[0]]);
  ports();

  const handle = di.override("PORT", { value: 2 });
  expect([di.keys(), ports()]).toEqual([
    ["port", "User"],
    [2, 2],
  ]);
  handle.restore();
  expect(ports()).toEqual([1, 1]);
});

test("the handle works with using", () => {
  const di = new Container().register("port", { value: 1 });
  {
    using handle = di.override("port", { value: 2 });
    expect([di.create("port"), typeof handle.restore]).toEqual([2, "function"]);
  }

  expect(di.create("port")).toBe(1);
});

test.each([Fake, { class: Fake }, { alias: "Fake" }])(
  "%p keeps the lifetime and tags, and not the dependencies",
  (fake) => {
    const di = new Container().register({ Pool: { ...shared(1), tags: ["t"] }, Fake });
    di.override("Pool", fake);

    expect(di.create("Pool")).toStrictEqual(new Fake());
    expect(di.inject("#t")[0]).toBe(di.create("Pool"));
  },
);

test("it may give its own lifetime and tags, also as statics", () => {
  class Own {
    static singleton = false;
    static wiring = { tags: ["u"] };
  }
  for (const fake of [Own, { class: Fake, lifetime: "transient", tags: ["u"] }]) {
    const di = new Container().register("Pool", { ...shared(), tags: ["t"] });
    di.override("Pool", fake);

    expect(di.inject(["#t", "#u"]).map(({ length }) => length)).toEqual([0, 1]);
    expect(di.create("Pool")).not.toBe(di.create("Pool"));
  }
});

test("it keeps the lifetime of a module that was not loaded yet", () => {
  const dir = library({ "pool.js": "exports.singleton = true; exports.default = class Pool {}" });
  const di = new Container([], { lazy: true }).register("Pool", { module: `${dir}/pool.js` });
  di.override("Pool", Fake);

  expect(di.create("Pool")).toBe(di.create("Pool"));
});

test("its references count from where the old component's did", () => {
  const di = new Container({ modules: { "db/pool.js": 0, "db/port.js": 1, "host.js": 2 }, as: "lib" });
  di.override("lib/db/Pool", needs("./Port", "Host"));

  expect(di.create("lib/db/pool.js").args).toEqual([1, 2]);
});

test("wiring alone adjusts the component", () => {
  const di = new Container().register("Pool", needs(1));
  const handle = di.override("Pool", { dependencies: [2] });

  expect(di.create("Pool")).toStrictEqual(new Holder(2));
  handle.restore();
  expect(di.create("Pool").args).toEqual([1]);
});

test.each([
  "@db/Pool",
  "db/Pool",
  "@db",
  "#t",
  "@db/Pool?",
  "@Middle",
  "@Alias",
  "Alias",
  { lazy: "@db/Pool" },
])("a singleton that depended on the old one through %j is built again, and no other", (reference) => {
  const di = new Container().register({
    "db/Pool": { ...shared("@Below"), tags: ["t"] },
    Below: shared(),
    Middle: needs("@db/Pool"),
    Alias: { alias: "db/Pool" },
    Service: shared(reference),
  });
  const [service, below] = di.inject(["@Service", "@Below"]);
  di.override("db/Pool", Fake);

  expect(di.create("Service")).not.toBe(service);
  expect(di.create("Below")).toBe(below);
});

test("a singleton that read the old one from its cradle is built again", () => {
  const di = new Container().register({
    port: { value: 1 },
    Service: { factory: ({ port }) => ({ port }), infer: "cradle", singleton: true },
  });
  di.create("Service");
  di.override("port", { value: 2 });

  expect(di.create("Service")).toEqual({ port: 2 });
});

test("a singleton that kept what a lazy reference gave is built again, even after a register", () => {
  const di = new Container().register({
    a: { value: 1, tags: ["t"] },
    Service: { factory: (all) => all(), dependencies: [{ lazy: "#t" }], singleton: true },
  });
  di.create("Service");
  di.register("b", { value: 2, tags: ["t"] }).override("a", { value: 3 });

  expect(di.create("Service")).toEqual([3, 2]);
});

test("those dropped are disposed with the container, and not before", async () => {
  const closed: number[] = [];
  const di = new Container().register({
    port: { value: 1 },
    Pool: {
      factory: (port) => ({ close: () => closed.push(port) }),
      dependencies: ["@port"],
      singleton: true,
      dispose: "close",
    },
  });
  di.create("Pool");
  di.override("port", { value: 2 });
  di.create("Pool");

  expect(closed).toEqual([]);
  await di.dispose();
  expect(closed.sort()).toEqual([1, 2]);
});

test("overrides can be restored in any order, and more than once", () => {
  const di = new Container().register("n", { value: 0 });
  const [first, second, third] = [1, 2, 3].map((value) => di.override("n", { value }));
  const after = (handle) => [handle.restore(), di.create("n")][1];

  expect([second, third, third, first].map(after)).toEqual([3, 1, 1, 0]);
  di.override("n", { value: 4 });
  expect(after(first)).toBe(4);
});

test("a second restore drops nothing", () => {
  const di = new Container().register("Pool", shared());
  di.override("Pool", Fake);
  const handle = di.override("Pool", Fake);
  handle.restore();
  const pool = di.create("Pool");
  handle.restore();

  expect(di.create("Pool")).toBe(pool);
});

test("restore does not undo a later remove or register", () => {
  const di = new Container([], { onConflict: "replace" }).register({ a: { value: 0 }, b: { value: 0 } });
  const handles = ["a", "b"].map((key) => di.override(key, { value: 1 }));
  di.remove("a").register("b", { value: 2 });
  for (const handle of handles) handle.restore();

  expect(di.inject("@/")).toEqual({ b: 2 });
});

test("restore after disposal does nothing", async () => {
  const di = new Container().register("n", { value: 0 });
  const handle = di.override("n", { value: 1 });
  await di.dispose();

  expect(handle.restore()).toBeUndefined();
});

test("an unknown key or a wrong definition is refused, and changes nothing", () => {
  const di = new Container().register("Pool", shared());
  const pool = di.create("Pool");

  expect(thrown(() => di.override("Pol", Fake)).code).toBe("NOT_FOUND");
  expect(thrown(() => di.override("Pool", { class: Fake, dependencies: [""] })).code).toBe("INVALID");
  expect(di.create("Pool")).toBe(pool);
  expect(di.keys()).toEqual(["Pool"]);
});

test("a registration that onConflict: keep ignores leaves restore working", () => {
  const di = new Container([], { onConflict: "keep" }).register("n", { value: 1 });
  const handle = di.override("n", { value: 2 });
  di.register("n", { value: 3 });
  handle.restore();

  expect(di.create("n")).toBe(1);
});

test("a scoped class may replace one that singleton() has built", () => {
  class PerScope {
    static wiring = { lifetime: "scoped" };
  }
  const di = new Container().register("A", Holder);
  di.singleton("A");
  di.override("A", PerScope);

  expect(di.scope().create("A")).not.toBe(di.scope().create("A"));
});

test("restore does not go back behind an adjustment that was made between two overrides", () => {
  const di = new Container().register("Pool", needs(1));
  di.override("Pool", needs(2)).restore();
  di.register("pool", { dependencies: [3] });
  di.override("Pool", needs(4)).restore();

  expect(di.create("Pool").args).toEqual([3]);
});

describe("what is not imported yet", () => {
  const pool = async () => ({ default: class Pool {}, wiring: { lifetime: "singleton", tags: ["db"] } });
  const globbed = (options = {}): Container => new Container({ modules: { "./pool.js": pool } }, options);
  const imported = (wiring = {}): Container => new Container().register("Pool", { import: pool, ...wiring });

  function stacked() {
    const di = imported();
    di.override("Pool", { value: 1 });
    di.override("Pool", Holder);
  }

  test.each<[string, () => unknown]>([
    ["lifetime and tags. Give `lifetime` and `tags`", () => globbed().fork({ Pool: Holder })],
    ["lifetime and tags. Give `lifetime` and `tags`", () => globbed({ components: { Pool: Holder } })],
    ["tags. Give `tags`", () => globbed().fork({ Pool: { value: 1 } })],
    ["lifetime. Give `lifetime`", () => imported().override("Pool", Holder)],
    ["lifetime. Give `lifetime`", () => stacked()],
    [
      "lifetime and tags. Give `lifetime` and `tags`",
      () => globbed({ defaults: { singleton: true, tags: ["a"] } }).fork({ Pool: Holder }),
    ],
  ])("cannot pass on its %s", (advice, replace) => {
    expect(thrown(replace)).toMatchObject({
      code: "ASYNC",
      message: `"Pool" is not imported yet, so its replacement cannot keep its ${advice} in the replacement.\n  Pool`,
    });
  });

  test("is replaced without an import where nothing is left unknown", () => {
    const forks = [
      globbed().fork({ Pool: { value: 1, tags: [] } }),
      imported().fork({ Pool: { value: 1 } }),
      imported().fork({ Pool: { alias: { value: 1 } } }),
      imported().fork({ Pool: { factory: () => 1, singleton: true } }),
      imported({ singleton: true }).fork({ Pool: () => 1 }),
      imported().fork({ Pool: Object.assign(() => 1, { singleton: true }) }),
    ];

    expect(forks.map((di) => di.create("Pool"))).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test("can be adjusted", async () => {
    const di = globbed().fork({ Pool: { start: false } });

    expect(await di.injectAsync("#db")).toEqual([await di.createAsync("Pool")]);
  });
});

test.each([{}, new Proxy({}, { get: () => () => {} })])(
  "an empty fake or a bare mock does not go unused",
  (fake) => {
    const di = new Container().register("Pool", Holder);
    const dir = library({ "pool.js": "module.exports = class Pool {}" });

    for (const replace of [
      () => di.fork({ Pool: fake }),
      () => new Container(dir, { components: { Pool: fake } }),
    ]) {
      expect(thrown(replace).message).toBe(
        "The definition is empty. To supply an object or a mock as it is, give { value: object }.\n  Pool",
      );
    }
  },
);

test("wiring that is registered during an override stays on what is restored", () => {
  const di: Container = new Container();
  const handle = di.register("Mailer", () => "real").override("Mailer", () => "fake");
  di.register("Mailer", { tags: ["mail"] });
  expect(di.inject("#mail")).toEqual(["fake"]);

  handle.restore();

  expect(di.inject("#mail")).toEqual(["real"]);
});

test("an alias cannot keep the lifetime of a module that is not imported yet", () => {
  const di = new Container().register({ Pool: { import: async () => ({ default: Holder }) }, Fake });

  expect(thrown(() => di.override("Pool", { alias: "Fake" })).code).toBe("ASYNC");
});

test("the statics of a class in a definition beat the lifetime that it would keep", () => {
  class Counted {
    static singleton = false;
  }
  const di = new Container().register("Pool", shared());
  di.override("Pool", { class: Counted });

  expect(di.create("Pool")).not.toBe(di.create("Pool"));
});

test.each(["value", "alias"])(
  "the statics of a class that is given as %s are not the replacement's tags",
  (source) => {
    class Tagged {
      static wiring = { tags: ["store"], singleton: true };
    }
    const di = new Container({ modules: { "pool.js": async () => ({ default: Holder }) } }).register({
      Tagged,
    });

    expect(refusal(() => di.override("Pool", { [source]: Tagged } as any))).toMatch(
      /^ASYNC: .* cannot keep its .*tags/,
    );
  },
);

test("over a module that is not imported, a second class keeps the lifetime that the first one states", () => {
  class Fake {
    static singleton = true;
  }
  const di = new Container().register("Db", { import: async () => ({ default: class Db {} }) });
  di.override("Db", Fake);
  di.override("Db", class Other {});

  expect(di.create("Db")).toBe(di.create("Db"));
});
