import { join } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

class Pool {
  constructor(readonly url = "") {}
}
class Orders {
  static dependencies = [Pool];
  constructor(
    readonly pool: Pool,
    readonly customer?: string,
  ) {}
}
abstract class Clock {}
class SystemClock extends Clock {}
class FakeClock extends Clock {}

const shop = () => new Container().register({ "db/Pool": { class: Pool, singleton: true }, Orders });

describe("a class stands for the key that holds it", () => {
  test("in requests, of the container and of a scope", async () => {
    const di = shop();
    const pool = di.create("db/Pool");

    for (const from of [di, di.scope()]) {
      expect(from.create(Pool)).toBe(pool);
      expect(await from.createAsync(Pool)).toBe(pool);
      expect(from.create(Orders, "Ada")).toEqual(new Orders(pool, "Ada"));
      expect(from.inject(Pool)).toBe(pool);
      expect(await from.injectAsync({ pool: Pool })).toEqual({ pool });
    }
    expect([di.has(Pool), di.has(Clock)]).toEqual([true, false]);
  });

  test("in every kind of reference, where it means the instance", () => {
    const di = shop().register({
      db: { alias: Pool },
      all: {
        factory: (...all) => all,
        dependencies: [{ lazy: Pool }, { field: "url", of: Pool }],
        requires: [Orders],
      },
      bound: { factory: (db) => db, bind: { db: Pool } },
    });
    const [pool, [getPool, url]] = [di.create(Pool), di.create("all")];

    expect([di.create("db"), getPool(), di.create("bound")].map((one) => one === pool)).toEqual([
      true,
      true,
      true,
    ]);
    expect(url).toBe("");
    expect(di.check()).toEqual([]);
    expect(di.graph().components[1].dependencies).toEqual([{ to: "instance", key: "db/Pool", lazy: false }]);
  });

  test("in singleton, watch and remove", () => {
    const di = shop();
    const heard = jest.fn();
    const orders = di.singleton(Orders, "Ada");
    di.watch(Orders, heard);

    expect(di.create(Orders)).toBe(orders);
    expect(thrown(() => di.remove(Pool)).code).toBe("IN_USE");
    di.override(Pool, { value: {} });
    expect(heard.mock.calls).toEqual([[Orders]]);
    expect(di.remove(Orders).keys()).toEqual(["db/Pool"]);
  });

  test("through an include, and listeners hear of the key", () => {
    const di = new Container().include(shop(), { as: "shop" });
    const keys: unknown[] = [];
    di.on("requested", ({ key }) => keys.push(key));

    expect(di.create(Pool)).toBe(di.create("shop/db/Pool"));
    expect(keys).toEqual(["shop/db/Pool", "shop/db/Pool"]);
  });

  test("however often it is asked for, and across a change", () => {
    const di = shop();
    const many = () => new Set(Array.from({ length: 300 }, () => di.create(Orders).pool));

    expect(many()).toEqual(new Set([di.create(Pool)]));
    di.override(Pool, { value: { url: "fake" } });
    expect(many()).toEqual(new Set([{ url: "fake" }]));
  });
});

describe("it goes by identity", () => {
  test("a namesake is not found, and the error points at the key of that name", () => {
    const Other = (() => class Pool {})();

    expect(thrown(() => shop().create(Other))).toMatchObject({
      code: "NOT_FOUND",
      message: expect.stringMatching(/class Pool\. "db\/Pool" holds something else/),
    });
  });

  test("a class that is handed out as a value is not held", () => {
    expect(new Container().register("model", { value: Pool }).has(Pool)).toBe(false);
  });

  test("a class under several keys is AMBIGUOUS, until it names one", () => {
    const di = shop().register("replica", Pool);

    expect(thrown(() => di.create(Pool)).message).toMatch(/could be "db\/Pool" or "replica"/);
    expect(di.check()).toMatchObject([{ code: "AMBIGUOUS", chain: ["Orders", "Pool"] }]);
    di.register(Pool, { alias: "db/Pool" });
    expect(di.create(Orders).pool).toBe(di.create("db/Pool"));
  });

  test("it still means its key after overrides, forks and definitions", () => {
    const di = shop();
    const first = di.override("db/Pool", { value: 1 });
    di.override(Pool, () => 2);
    first.restore();

    expect(di.create(Orders).pool).toBe(2);
    expect(di.fork([[Pool, { value: 3 } as never]]).create(Orders).pool).toBe(3);
    expect(
      new Container({ modules: { "pool.js": Pool } }, { components: { Pool: { value: 4 } } }).create(Pool),
    ).toBe(4);
  });

  test("an override takes no class away from another key", () => {
    const di = new Container().register({ SystemClock, FakeClock: { class: FakeClock, singleton: true } });
    di.override(SystemClock, FakeClock);

    expect(di.create(FakeClock)).toBe(di.create("FakeClock"));
  });
});

describe("a class that nothing holds", () => {
  const user = { factory: (clock) => clock, dependencies: [Clock] };

  test("means the one component that extends it, at any depth", () => {
    class AtomicClock extends SystemClock {}
    const di = new Container().register({ AtomicClock, user });

    expect(di.create("user")).toBeInstanceOf(AtomicClock);
    di.override(Clock, { value: 7 } as never);
    expect(di.create(Clock)).toBe(7);
  });

  test("follows what is registered later", () => {
    const di = new Container().register({ user });

    expect(thrown(() => di.create("user"))).toMatchObject({ code: "NOT_FOUND", chain: ["user", "Clock"] });
    expect(di.register(SystemClock).create("user")).toBeInstanceOf(SystemClock);
    expect(thrown(() => di.register(FakeClock).create("user")).code).toBe("AMBIGUOUS");
    expect(di.register(Clock, { alias: FakeClock }).create("user")).toBeInstanceOf(FakeClock);
  });
});

describe("register", () => {
  test("a class alone is registered under its name, with wiring if that is given", () => {
    const di = new Container().register(Orders).register(Pool, { singleton: true });

    expect(di.keys()).toEqual(["Orders", "Pool"]);
    expect(di.create(Orders).pool).toBe(di.create("Pool"));
    expect(thrown(() => di.register(Pool)).code).toBe("CONFLICT");
  });

  test("wiring alone adjusts the component that holds the class", () => {
    const di = shop().register(Pool, { tags: ["db"] });

    expect(di.keys()).toEqual(["db/Pool", "Orders"]);
    expect(di.inject("#db")).toEqual([new Pool()]);
  });

  test("a class names any definition, and goes on doing so under an override", () => {
    const di = new Container().register(Clock, SystemClock).register(Date, () => new Date(0));

    expect(di.keys()).toEqual(["Clock", "Date"]);
    expect(di.create(Date).getTime()).toBe(0);
    di.override(Clock, FakeClock);
    expect(di.create(Clock)).toBeInstanceOf(FakeClock);
  });

  test.each(["clock.js", "time/clock.js"])(
    "it comes before the abstract class that was scanned in %s",
    (file) => {
      const di = new Container({ modules: { [file]: Clock } }).register(Clock, SystemClock);

      expect(di.create(Clock)).toBeInstanceOf(SystemClock);
    },
  );

  test.each([
    [(di) => di.register((() => class {})()), /has no name/],
    [(di) => di.register(Clock, undefined), /circular import/],
    [(di) => di.register(() => 1), /A key must be/],
    [(di) => di.create(() => 1), /A key must be/],
    [(di) => di.fork([Pool, { value: 1 }]), /a pair of a key and a definition/],
  ])("bad input is refused and changes nothing: %s", (call, message) => {
    const di = shop();

    expect(thrown(() => call(di))).toMatchObject({
      code: "INVALID",
      message: expect.stringMatching(message),
    });
    expect(di.keys()).toEqual(["db/Pool", "Orders"]);
  });
});

describe("invoke builds a class that is not registered", () => {
  test("with what it declares or is given, anew each time", () => {
    const di = new Container([], { defaults: { singleton: true } }).register(Pool);

    expect(di.invoke(Orders).pool).toBe(di.create(Pool));
    expect(di.invoke(Orders)).not.toBe(di.invoke(Orders));
    expect(di.invoke(Orders, [Pool, { value: "Ada" }]).customer).toBe("Ada");
    expect(di.keys()).toEqual(["Pool"]);
  });

  test("in a scope, with inference and init", () => {
    class Job {
      static wiring = { infer: "names", init: "open" };
      isOpen = false;
      constructor(readonly user) {}
      open() {
        this.isOpen = true;
      }
    }
    const scope = new Container().scope({ user: "Ada" });

    expect(scope.invoke(Job)).toEqual({ user: "Ada", isOpen: true });
    expect(scope.invoke((user) => user, ["@user"])).toBe("Ada");
    void scope.dispose();
    expect(thrown(() => scope.invoke(Job)).code).toBe("DISPOSED");
  });

  test("and refuses one whose parameters nothing fills", () => {
    class Job {
      constructor(readonly user) {}
    }

    expect(thrown(() => new Container().invoke(Job)).message).toMatch(/Give invoke\(\) its dependencies/);
  });
});

describe("where files load on demand", () => {
  const files = {
    "db/pool.js": "module.exports = class Pool {};",
    "db/other.js": "module.exports = class Replica extends require('../base.js').Base {};",
    "base.js": "exports.Other = exports.Base = class Base {}; exports.default = 1;",
    "orders.js": "module.exports = class Orders { static dependencies = [require('./db/pool.js')]; };",
  };

  test("a lazy scan loads the file that is named like the class", () => {
    const dir = library({ ...files, "db/broken.js": "throw new Error('loaded')" });
    const loaded: string[] = [];
    const di = new Container(dir, { lazy: true, import: (file) => (loaded.push(file), require(file)) });
    const wanted = require(join(dir, "orders.js"));

    expect(di.create(wanted)).toBeInstanceOf(wanted);
    expect(loaded).toEqual([join(dir, "orders.js"), join(dir, "db/pool.js")]);
  });

  test("and everything, where none is", () => {
    const dir = library(files);

    expect(
      new Container(dir, { lazy: true }).create(require(join(dir, "base.js")).Base).constructor.name,
    ).toBe("Replica");
  });

  test("of modules that are still to be imported, the one of its name comes first", async () => {
    const other = jest.fn(async () => ({ default: SystemClock }));
    const modules = { "db/pool.js": async () => ({ default: Pool }), "other.js": other };
    const di = new Container({ modules }).register(Orders);

    expect(di.check()).toEqual([]);
    expect((await di.createAsync(Orders)).pool).toBeInstanceOf(Pool);
    expect(other).not.toHaveBeenCalled();
    expect(thrown(() => di.create(Clock)).code).toBe("ASYNC");
    expect(await di.createAsync(Clock)).toBeInstanceOf(SystemClock);
  });
});

test("a class is registered under the name in its declaration, whatever its static name says", () => {
  const Table = new Function("return class Table { static name = 'tables' }")();

  expect(new Container().register(Table).keys()).toEqual(["Table"]);
});

test.each([
  ["class Pool {}", "Pool. Add its file, or call register(Pool).\n  Pool"],
  ["class class_1 {}", "class_1. Add its file, or call register(class_1).\n  class_1"],
  ["class { static name() {} }", "that was given. Add its file, or"],
])("the error for %s, which nothing holds, names it as well as it can", (source, text) => {
  expect(() => new Container().create(new Function(`return ${source}`)())).toThrow(
    `No component holds the class ${text}`,
  );
});

test("a constructor function whose prototype was replaced is a key too", () => {
  function Legacy() {}
  Legacy.prototype = { query() {} };

  expect(new Container().register("old", Legacy).create(Legacy as any)).toBeInstanceOf(Legacy);
});

test("Object, which every class extends, stands for none of them", () => {
  expect(new Container().register(Pool).has(Object)).toBe(false);
});

test("register(Class) alone does not choose among the keys that hold the class", () => {
  expect(thrown(() => new Container().register(Pool).register("replica", Pool).create(Pool)).code).toBe(
    "AMBIGUOUS",
  );
});

test("the class of an override, and its base, mean that key where nothing else holds them", () => {
  const di = new Container().register("time", { value: 0 });
  di.override("time", FakeClock);

  expect([di.create(FakeClock), di.create(Clock)]).toStrictEqual([new FakeClock(), new FakeClock()]);
});

test.each([{ tags: ["db"] }, { decorates: "Other" }, { dependencies: [{ consumer: true }] }])(
  "a module that is imported in search of a class, and brings %j too late, is named",
  async (wiring) => {
    const di = new Container().register("db", { import: async () => ({ default: Pool, wiring }) });

    await expect(di.createAsync(Pool)).rejects.toMatchObject({ code: "INVALID", chain: ["db"] });
  },
);

test("a module that is declared to hold no class is not imported in search of one", () => {
  const di = new Container().register({
    Pool,
    pool: { import: async () => ({ default: () => 1 }), kind: "factory" },
  });

  expect([di.has(Pool), di.has(Clock)]).toEqual([true, false]);
});

test("a subclass does not stand in for a class whose module is still to be imported", async () => {
  const di = new Container({ modules: { "time.js": async () => ({ default: SystemClock }) } });
  di.register("atomic", class extends SystemClock {});

  expect((await di.createAsync(SystemClock)).constructor).toBe(SystemClock);
});

test("a class means its key though that was overridden before its module was imported", async () => {
  const di = new Container({ modules: { "pool.js": async () => ({ default: Pool }) } });
  di.override("Pool", { value: "fake", tags: [] });

  expect(await di.createAsync(Pool)).toBe("fake");
});
