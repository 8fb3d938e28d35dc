import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, journal, scoped, stateOf, transient } from "../support/journal";

class Holder {
  args;
  constructor(...args) {
    this.args = args;
  }
}

/** A function that imports a module, as `() => import("…")` does. */
const importing = (exports = {}) => jest.fn(async () => ({ default: class extends Holder {}, ...exports }));

describe("an import definition", () => {
  test("is imported once, on first use, and its module's wiring applies", async () => {
    const load = importing({ dependencies: [1], singleton: true });
    const di = container({ Db: { import: load } });
    expect([di.has("Db"), di.check(), load.mock.calls]).toEqual([true, [], []]);

    const [a, b] = await Promise.all([di.createAsync("Db"), di.createAsync("Db")]);

    expect(a.args).toEqual([1]);
    expect(b).toBe(a);
    expect(di.create("Db")).toBe(a);
    expect(di.fork().create("Db")).not.toBe(a);
    expect(load).toHaveBeenCalledTimes(1);
  });

  test("create says what to use, and builds nothing", async () => {
    const { log, part } = journal();
    const di = container({ Log: part("Log"), Db: { import: importing() }, App: part("App", "@Log", "@Db") });

    expect(thrown(() => di.create("App"))).toMatchObject({
      code: "ASYNC",
      message:
        '"Db" needs import(). Use createAsync() or injectAsync(), or load the library eagerly with Container.load().\n  App → Db',
    });
    expect(log).toEqual([]);
    expect((await di.createAsync("App")).args[1]).toBeInstanceOf(Holder);
  });

  test("a function that gives the module at once needs no waiting", () => {
    const di = container({ Db: { import: () => ({ default: Holder, dependencies: [1] }) } });

    expect(di.create("Db", 2).args).toEqual([1, 2]);
  });

  test("CommonJS with a default export and wiring is not taken for a value", async () => {
    const commonJs = { default: Holder, dependencies: [1] };
    const locales = { default: "en" };
    const di = container({
      Db: { import: async () => ({ default: commonJs }) },
      Locales: { import: async () => ({ default: locales }) },
    });

    expect((await di.createAsync("Db")).args).toEqual([1]);
    expect(await di.createAsync("Locales")).toBe(locales);
  });

  test("modules are fetched side by side, and then those that they ask for", async () => {
    const { part, wait, finish } = journal();
    const di = container({
      A: { import: () => wait("A") },
      B: { import: () => wait("B") },
      C: { import: () => wait("C") },
      App: part("App", "@A", "B"),
    });

    const app = di.createAsync("App");
    await finish("B", { default: Holder, dependencies: ["@C"] });
    await finish("A", { default: () => "a" });
    await finish("C", { default: () => "c" });

    const [a, B] = (await app).args;
    expect([a, new B().args]).toEqual(["a", ["c"]]);
  });

  test("a failed import has the chain and the cause, and is tried again", async () => {
    const { part } = journal();
    const cause = new Error("offline");
    const di = container({
      Db: { import: importing().mockRejectedValueOnce(cause) },
      App: part("App", "@Db"),
    });

    const error = await rejection(di.createAsync("App"));

    expect(error).toMatchObject({ code: "LOAD_FAILED", message: 'Could not load "Db": offline\n  App → Db' });
    expect(error.cause).toBe(cause);
    expect((await di.createAsync("App")).args[0]).toBeInstanceOf(Holder);
  });

  test("export picks a named export, and a missing one is an error", async () => {
    const load = importing({ port: () => 80 });
    const di = container({ Port: { import: load, export: "port" }, Host: { import: load, export: "host" } });

    expect(await di.createAsync("Port")).toBe(80);
    expect((await rejection(di.createAsync("Host"))).message).toBe(
      'The module has no export "host". Name one with `export`.\n  Host',
    );
  });

  test("createAsync imports what lies behind a lazy reference, so that calling it works", async () => {
    const { part } = journal();
    const di = container({ Mail: { import: importing() }, App: part("App", { lazy: "@Mail" }) });

    expect((await di.createAsync("App")).args[0]()).toBeInstanceOf(Holder);
  });

  test("create does not wait for what lies behind a lazy reference", async () => {
    const { part, wait, finish } = journal();
    const di = container({
      Mail: { import: () => wait("Mail") },
      App: transient(part("App", { lazy: "@Mail" })),
    });

    const [mail] = di.create("App").args;
    expect(thrown(mail)).toMatchObject({ code: "ASYNC", chain: ["Mail"] });
    const app = di.createAsync("App");
    expect(await stateOf(app)).toBe("pending");
    await finish("Mail", { default: Holder });

    expect(mail()).toBeInstanceOf(Holder);
  });

  test("start imports only what may be a singleton to start", async () => {
    const { log } = journal();
    const load =
      (name, exports = {}) =>
      async () => {
        log.push(`import ${name}`);
        return { default: () => log.push(`new ${name}`), ...exports };
      };
    const di = container({
      Said: { import: load("Said"), singleton: true },
      Unsaid: { import: load("Unsaid", { singleton: true }) },
      Plain: { import: load("Plain") },
      Later: { import: load("Later"), singleton: true, start: false },
      Job: transient({ import: load("Job") }),
    });

    await di.start();

    expect(log).toEqual(["import Said", "import Unsaid", "import Plain", "new Said", "new Unsaid"]);
  });

  test("a captive that shows only in the module is found", async () => {
    const { part } = journal();
    const di = container({
      Tx: { import: importing({ wiring: { lifetime: "scoped" } }) },
      App: part("App", "@Tx"),
    });

    expect(await rejection(di.scope().createAsync("App"))).toMatchObject({
      code: "CAPTIVE",
      chain: ["App", "Tx"],
    });
  });

  test.each(["container", "scope"])(
    "nothing is built if the %s is disposed during the import",
    async (what) => {
      const { wait, finish } = journal();
      const factory = jest.fn();
      const di = container({ Tx: scoped({ import: () => wait("Tx") }) });
      const scope = di.scope();

      const request = rejection(scope.createAsync("Tx"));
      await (what === "scope" ? scope : di).dispose();
      await finish("Tx", { default: () => factory() });

      expect((await request).message).toBe(`The ${what} is disposed. Open a new one.`);
      expect(factory).not.toHaveBeenCalled();
    },
  );
});

describe("a library of functions that import", () => {
  const glob = () => ({
    "./app.js": importing({ dependencies: ["@db/Pool"] }),
    "./db/pool.js": importing({ singleton: true, wiring: { tags: ["store"] } }),
    "./mail.js": importing(),
    "./db/util.js": jest.fn(async () => ({ a: 1, b: 2 })),
  });
  const fetched = (modules) => Object.keys(modules).filter((path) => modules[path].mock.calls.length);

  test("only the modules that a request needs are imported", async () => {
    const modules = glob();
    const di: any = new Container({ modules });
    expect(fetched(modules)).toEqual([]);

    expect((await di.createAsync("App")).args[0]).toBe(di.create("db/Pool"));
    expect(fetched(modules)).toEqual(["./app.js", "./db/pool.js"]);
  });

  test("a namespace leaves out a module that turns out to be a helper", async () => {
    const di: any = new Container({ modules: glob() });

    expect(Object.keys(await di.injectAsync("@db"))).toEqual(["Pool"]);
    expect((await rejection(di.createAsync("db/Util"))).code).toBe("NOT_FOUND");
  });

  test("a tag finds modules that are not imported yet", async () => {
    const di: any = new Container({ modules: glob() });

    expect(await di.injectAsync("#store")).toEqual([di.create("db/Pool")]);
  });

  test("after start or Container.load, create works for every key", async () => {
    const started = new Container({ modules: glob() });
    await started.start();

    for (const di of [started, await Container.load({ modules: glob() })]) {
      expect(di.create("Mail")).toBeInstanceOf(Holder);
    }
  });

  test("start imports a module whose lifetime only the defaults give, since it may say otherwise", async () => {
    const { log, part } = journal();
    const modules = { "./db.js": async () => ({ default: part("Db").class, singleton: true }) };

    await new Container({ modules }, { defaults: { lifetime: "transient" } }).start();

    expect(log).toEqual(["new Db"]);
  });

  test("start rejects with the file of a module that fails", async () => {
    const di = new Container({ modules: { "./db.js": () => Promise.reject(new Error("offline")) } });

    expect(await rejection(di.start())).toMatchObject({
      code: "LOAD_FAILED",
      file: "./db.js",
      chain: ["Db"],
    });
  });
});

test("a tag that only the module declares is refused, even beside one that was repeated", async () => {
  const load = async () => ({ default: Holder, wiring: { tags: ["early", "late"] } });
  const di = container({ Page: { import: load } }, { defaults: { tags: ["early"] } });

  expect((await rejection(di.createAsync("Page"))).message).toContain("Tags must be known before");
});

test("inference waits until the module is there", async () => {
  const infer = jest.fn(() => [1]);
  const di = container({ Page: { import: async () => ({ default: Holder }), infer } });

  expect(di.check()).toEqual([]);
  expect(di.graph().components[0].dependencies).toEqual([]);
  await di.createAsync("Page");
  expect(infer.mock.calls).toEqual([[Holder]]);
});

test("the defaults can say that an imported module is one value", async () => {
  const di = container({ Mail: { import: async () => ({ port: 25 }) } }, { defaults: { kind: "value" } });

  expect(await di.createAsync("Mail")).toEqual({ port: 25 });
});

test("the function that imports is not called again once it has given a promise", async () => {
  const load = jest.fn().mockRejectedValue(new Error("again")).mockResolvedValueOnce({ default: Holder });

  expect(await container({ Db: { import: load } }).createAsync("Db")).toBeInstanceOf(Holder);
});

test("one that throws at once is LOAD_FAILED, with its error as the cause", () => {
  const cause = new Error("offline");
  const load = () => {
    throw cause;
  };

  expect(thrown(() => container({ Db: { import: load } }).create("Db"))).toMatchObject({
    code: "LOAD_FAILED",
    cause,
  });
});

test("under lazy, Container.load imports nothing", async () => {
  const load = importing();
  await Container.load({ modules: { "db.js": load } }, { lazy: true });

  expect(load).not.toHaveBeenCalled();
});

test("a module that create has asked for in vain is there once it has arrived", async () => {
  const { wait, finish } = journal();
  const di = container({ Db: { import: () => wait("Db") } });
  expect(thrown(() => di.create("Db")).code).toBe("ASYNC");
  await finish("Db", { default: Holder });

  expect(di.create("Db")).toBeInstanceOf(Holder);
});

test("Container.load fails with a module that fails, and does not try it again", async () => {
  const load = jest.fn(() => ({ default: Holder })).mockImplementationOnce(() => JSON.parse("{"));

  expect((await rejection(Container.load({ modules: { "db.js": load } }))).code).toBe("LOAD_FAILED");
});

describe("once an import that `create` began has arrived", () => {
  const turn = () => new Promise(setImmediate);

  test("`create` works", async () => {
    const di = new Container().register("A", { import: importing() });

    expect(thrown(() => di.create("A")).code).toBe("ASYNC");
    await turn();
    expect(di.create("A")).toBeInstanceOf(Holder);
  });

  test("its class is a key", async () => {
    class Pool {}
    const di = new Container().register("Pool", { import: async () => ({ default: Pool }) });

    expect(thrown(() => di.create(Pool)).code).toBe("ASYNC");
    await turn();
    expect(di.create(Pool)).toBeInstanceOf(Pool);
  });

  test("a decorator that names its class wraps it", async () => {
    class Pool {}
    const di = new Container().register({
      Pool: { import: async () => ({ default: Pool }) },
      Logged: { class: Holder, decorates: Pool, dependencies: ["@Pool"] },
    });

    expect(thrown(() => di.create("Pool")).code).toBe("ASYNC");
    await turn();
    expect(di.create("Pool").args).toEqual([expect.any(Pool)]);
  });

  test("it can be replaced, though others were looked up before it came", async () => {
    const di = new Container().register({ A: { import: importing() }, B: { value: 1 } });
    di.create("b");
    await di.createAsync("A");
    di.override("A", { value: 2 });

    expect(di.create("a")).toBe(2);
  });
});

test("start() does not look for the packages of a module that it leaves unimported", async () => {
  const load = importing();
  const di = new Container().register("Report", {
    import: load,
    singleton: true,
    start: false,
    dependencies: { pdf: "npm:not-installed" },
  });
  const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => {});
  await di.start();
  const { calls } = warn.mock;
  warn.mockRestore();

  expect([load.mock.calls, calls]).toEqual([[], []]);
});
