import { EventEmitter } from "node:events";
import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, problems, refusal, shared, warm } from "../support/wiring";

function open(components, options = {}): Container {
  return new Container([], { defaults: { infer: "cradle" }, ...options }).register(components);
}

const edgesOf = (di, key) =>
  di
    .graph()
    .components.find((component) => component.key === key)
    .dependencies.map(({ to, key, lazy }) => `${to} ${key}${lazy ? " lazily" : ""}`);

const warned = jest.spyOn(process, "emitWarning").mockImplementation(() => {});
beforeEach(() => void warned.mockClear());

class Service {
  readonly got: unknown[];
  constructor({ pool, size = 2 }) {
    this.got = [pool, size];
  }
}

test("its fields are components, parameters and scope values, and one with a default may be missing", () => {
  const di = open({ Service, Pool: { value: "pool" } });
  expect(warm(() => di.create("Service").got)).toEqual(["pool", 2]);

  di.parameters.set("size", 5);
  expect(warm(() => di.create("Service").got)).toEqual(["pool", 5]);
  expect(warm(() => di.scope({ size: 7, pool: "own" }).create("Service").got)).toEqual(["own", 7]);
});

test("the caller's arguments follow it", () => {
  const di = open({ n: { value: 1 }, some: ({ n }, more) => [n, more], none: (_ = {}, more) => more });

  expect(warm(() => [di.create("some", 2), di.create("none", 3)])).toEqual([[1, 2], 3]);
});

test("a nested pattern takes from a folder, or from an instance", () => {
  const di = open({
    "db/Pool": { value: "pool" },
    "db/Unused": () => expect("this").toBe("never built"),
    config: { value: { port: 80 } },
    nested: ({ db: { pool, size = 1 }, config: { port } }) => [pool, size, port],
    whole: ({ db }) => [db.Pool, Object.keys(db)],
  });

  expect(warm(() => di.create("nested"))).toEqual(["pool", 1, 80]);
  expect(warm(() => di.create("whole"))).toEqual(["pool", ["Pool", "Unused"]]);
  expect(edgesOf(di, "nested")).toEqual(["instance db/Pool", "instance config"]);
});

test("the graph shows it", () => {
  const di = open(
    { Pool: { value: 1 }, App: ({ pool, port, user, absent = 0 }) => [pool, port, user, absent] },
    { parameters: { port: 80 }, scopeValues: ["user"] },
  );

  expect(edgesOf(di, "App")).toEqual(["instance Pool", "parameter port", "scopeValue user"]);
});

test("what is asynchronous is awaited, by createAsync and by start", async () => {
  const components = {
    pool: { factory: async () => "open", singleton: true },
    size: async () => 9,
    Service: { class: Service, singleton: true },
  };
  expect((await open(components).createAsync("Service")).got).toEqual(["open", 9]);

  const di = open(components);
  await di.start();
  expect(di.create("Service").got).toEqual(["open", 9]);
});

test("modules are imported for it", async () => {
  const di = open({ Service, pool: { import: async () => ({ default: () => "late" }) } });

  expect((await di.createAsync("Service")).got).toEqual(["late", 2]);
});

test("a cradle that is read freely says how to have a module imported", async () => {
  const di = open({ free: (cradle) => cradle.pool, pool: { import: async () => ({ default: () => 1 }) } });

  await expect(di.createAsync("free")).rejects.toMatchObject({
    code: "ASYNC",
    message:
      '"pool" needs import(), and a cradle cannot wait. Destructure the cradle in the parameter of "free" and use createAsync(), or name it in `requires`, or load the library without `lazy`.\n  free → pool',
  });
});

describe("a missing name", () => {
  test("is an error when its holder is built", () => {
    expect(refusal(() => open({ Service, Poll: { value: 1 } }).create("Service"))).toBe(
      'NOT_FOUND: Nothing is called "pool". Did you mean "Poll"?\n  Service → pool',
    );
  });

  test("is a warning to check", () => {
    const found = open({ Service, Poll: { value: 1 } }).check({ strict: true });

    expect(found.map(({ code, message }) => `${code}: ${message}`)).toEqual([
      'WARNING: Nothing is called "pool". Did you mean "Poll"?\n  Service → pool',
    ]);
  });

  test("is no problem to check, to start, or to whoever could build the holder later", async () => {
    const di = open({ Service, Later: shared({ lazy: "@Service" }, "Service") });
    await di.start();
    const [get, Injected] = di.create("Later").args;

    expect(problems(di)).toEqual([]);
    expect(warned.mock.calls).toEqual([[expect.stringContaining("Service → pool"), "WirefoldWarning"]]);
    expect([thrown(get).code, thrown(() => new Injected()).code]).toEqual(["NOT_FOUND", "NOT_FOUND"]);
  });

  test("fails a start that builds the holder", async () => {
    const di = open({ Service, App: shared("@Service") });

    await expect(di.start()).rejects.toMatchObject({ code: "NOT_FOUND", chain: ["App", "Service", "pool"] });
  });
});

test("check finds cycles and captives, which stop a start only if it would build them", async () => {
  const di = open(
    {
      a: ({ b }) => b,
      b: ({ a }) => a,
      audit: { factory: ({ user }) => user, singleton: true, start: false },
      Later: shared({ lazy: "@a" }),
    },
    { scopeValues: ["user"] },
  );
  await di.start();

  expect(di.check().map(({ code, chain }) => [code, ...chain].join(" "))).toEqual([
    "CYCLE a b a",
    "CAPTIVE audit user",
  ]);
  expect(warm(() => thrown(di.create("Later").args[0]).code)).toBe("CYCLE");
  await expect(di.fork().register("App", shared("@a")).start()).rejects.toMatchObject({ code: "CYCLE" });
});

describe("a singleton that reads a scope value while it is built is a captive", () => {
  const free = (cradle) => cradle.user;

  test.each([
    ["destructured", { audit: { factory: ({ user }) => user, singleton: true } }, ["audit", "user"]],
    ["with a default", { audit: { factory: ({ user = 0 }) => user, singleton: true } }, ["audit", "user"]],
    ["freely", { audit: { factory: free, singleton: true } }, ["audit", "user"]],
    ["through a transient", { audit: shared("@free"), free }, ["audit", "free", "user"]],
    [
      "through what is scoped",
      {
        audit: { factory: (cradle) => cradle.tx, singleton: true },
        tx: { factory: free, lifetime: "scoped" },
      },
      ["audit", "tx"],
    ],
  ])("%s", (_, components, chain) => {
    for (const scopeValues of [["user"], []]) {
      const di = open(components, { scopeValues });
      const error = thrown(() => di.scope({ user: "Ada" }).run(() => di.create("audit")));

      expect([error.code, error.chain]).toEqual(["CAPTIVE", chain]);
      expect(error.message).toContain('The singleton "audit"');
    }
  });
});

describe("it stays a cradle", () => {
  test("in that an injected constructor reads it in the running scope", () => {
    class Greeting {
      readonly user;
      constructor({ user, maker }) {
        this.user = maker && user;
      }
    }
    const di = open({ Greeting, maker: shared("Greeting") }, { scopeValues: ["user"] });
    const [Injected] = di.create("maker").args;

    for (const user of ["Ada", "Ann"]) {
      expect(warm(() => di.scope({ user }).run(() => new Injected().user))).toBe(user);
    }
    expect([thrown(() => new Injected()).code, problems(di)]).toEqual(["NO_SCOPE", []]);
  });

  test("in that a singleton may take from it what can do without a scope", () => {
    const di = open(
      { log: needs("@user?"), app: { factory: ({ log }) => log.args, singleton: true } },
      { scopeValues: ["user"] },
    );

    expect([di.scope({ user: "Ada" }).create("app"), problems(di)]).toEqual([[undefined], []]);
  });

  test("in that register and remove are not refused for its sake", () => {
    const di = open({ Pool: { value: "first" }, Service, One: { class: Service, singleton: true } });
    const one = di.create("One");
    warm(() => di.create("Service"));

    di.register({ pool: { value: "exact" }, size: { value: 3 } });
    expect([di.create("One") === one, warm(() => di.create("Service").got)]).toEqual([true, ["exact", 3]]);
    di.remove("pool");
    expect(warm(() => di.create("Service").got)).toEqual(["first", 3]);
  });

  test("in that an override drops the singletons that took from it", () => {
    const di = open({ pool: { value: 1 }, Service: { class: Service, singleton: true } });
    di.create("Service");
    di.override("pool", { value: 2 });

    expect(di.create("Service").got).toEqual([2, 2]);
  });
});

describe("a function is read", () => {
  class Inherits extends Service {}
  class PassesOn extends Service {
    constructor(...args: [any]) {
      super(...args);
    }
  }
  class PassesMore extends Service {
    constructor({ other }) {
      // eslint-disable-next-line prefer-rest-params
      super((arguments as any)[0]);
      this.got.push(other);
    }
  }
  const pool = "pool";

  test.each<[string, unknown, unknown[], string[]]>([
    ["with an inherited constructor", Inherits, [1, 2], ["instance pool"]],
    ["with one that passes its arguments on", PassesOn, [1, 2], ["instance pool"]],
    ["with a quoted or renamed field", ({ pool: x }) => ({ got: [x] }), [1], ["instance pool"]],
    ["freely where it uses `arguments`", PassesMore, [1, 2, 3], []],
    ["freely where a field is computed", ({ [pool]: x }) => ({ got: [x] }), [1], []],
    ["freely where it takes the rest", ({ pool, ...rest }) => ({ got: [pool, rest] }), [1, {}], []],
    ["freely where it is bound", (({ pool }) => ({ got: [pool] })).bind(null), [1], []],
  ])("%s", (_, target, got, edges) => {
    const di = open({ pool: { value: 1 }, size: { value: 2 }, other: { value: 3 }, Subject: target });

    expect(warm(() => di.create("Subject").got)).toEqual(got);
    expect(edgesOf(di, "Subject").slice(0, 1)).toEqual(edges);
  });

  test("as taking nothing where it extends a class of Node's", () => {
    expect(open({ Bus: class extends EventEmitter {} }).create("Bus")).toBeInstanceOf(EventEmitter);
  });

  test("freely where it names a transient twice, which gives two", () => {
    const di = open({ Holder: needs(), two: ({ holder: a, holder: b }) => a !== b && b instanceof Holder });

    expect(warm(() => di.create("two"))).toBe(true);
  });
});

test("bind chooses for a field", () => {
  const di = open({ "db/Main": { value: "main" }, Service: { class: Service, bind: { pool: "@db/Main" } } });

  expect(warm(() => di.create("Service").got)).toEqual(["main", 2]);
});

test("invoke takes it too", () => {
  const di = open({ pool: { value: 1 } });

  expect(warm(() => di.invoke(({ pool, size = 2 }) => [pool, size]))).toEqual([1, 2]);
  expect(thrown(() => di.invoke(({ absent }) => absent)).code).toBe("NOT_FOUND");
});
