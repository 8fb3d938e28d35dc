// Calls that are awaited by the very code that they wait for, on a stopped clock.
import { AsyncLocalStorage } from "node:async_hooks";
import Fastify from "fastify";
import { failure, pass, passSlowly, settled, unwatched, withStoppedClock } from "../support/clock";
import { container, deferred, idle, journal, scoped, stateOf } from "../support/journal";

withStoppedClock();

/** A singleton whose `init` awaits this. */
const opening = (action, wiring = {}) => ({
  factory: () => ({}),
  lifetime: "singleton",
  async init() {
    await action();
  },
  ...wiring,
});

/** A singleton whose disposer is this. */
const closing = (dispose, ...dependencies) => ({
  factory: () => ({}),
  lifetime: "singleton",
  dispose,
  dependencies,
});

const refusal = (call: string, by: string) =>
  `${call} is awaited by ${by}, and has to wait for that itself. Do not await it there.`;

async function refused(promise: Promise<unknown>) {
  void unwatched(promise);
  await passSlowly(200);
  const { code, message, chain } = await failure(promise);
  return [code, message.split("\n")[0], chain];
}

test("a request that cannot be such a call sets no timer", async () => {
  const { slow, finish } = journal();
  const di = container({ Db: slow("Db"), Unit: scoped(slow("Unit", "@Db")), Job: scoped(slow("Job")) });
  await Promise.all([di.createAsync("Db"), finish("Db")]);
  const requests = ["Unit", "Job"].map((key) => di.scope().scope().createAsync(key));
  await idle();

  expect(jest.getTimerCount()).toBe(0);
  await Promise.all([...requests, finish("Unit"), finish("Job")]);
});

test("nor does the disposal of a scope that is building nothing", async () => {
  const { part, finish } = journal();
  const scope = container({ Unit: { ...scoped(part("Unit")), init() {}, dispose: "drain" } }).scope();
  scope.create("Unit");
  const disposal = scope.dispose();

  expect([await stateOf(disposal), jest.getTimerCount()]).toEqual(["pending", 0]);
  await finish("dispose Unit");
  void scope.dispose().then(() => {});
  expect(jest.getTimerCount()).toBe(0);
});

describe("CYCLE is the answer to", () => {
  test.each(["start", "dispose"])("an init that awaits %s()", async (call) => {
    const di = container({ Db: opening(() => di[call]()) });

    expect(await refused(di.createAsync("Db"))).toEqual([
      "CYCLE",
      refusal(`${call}()`, 'the init of "Db"'),
      ["Db"],
    ]);
  });

  test.each(["start", "dispose"])("a factory that awaits %s() after a wait", async (call) => {
    const factory = async () => (await idle(), await di[call]());
    const di = container({ Db: { factory, singleton: true } });

    expect((await refused(di.start()))[1]).toBe(refusal(`${call}()`, 'the factory of "Db"'));
  });

  test("a ready listener that awaits start()", async () => {
    const di = container({}).on("ready", async () => await di.start());

    expect(await refused(di.start())).toEqual(["CYCLE", refusal("start()", "a ready listener"), []]);
  });

  test("an init that awaits its dependent, with each component once in the chain", async () => {
    const { part } = journal();
    const di = container({
      Db: opening(() => idle().then(() => di.createAsync("App"))),
      Users: part("Users", "@Db"),
      App: part("App", "@Users"),
    });

    expect(await refused(di.createAsync("Db"))).toEqual([
      "CYCLE",
      refusal("The request", 'the init of "Db"'),
      ["App", "Users", "Db"],
    ]);
  });

  test("an init that awaits its dependent after an asynchronous factory", async () => {
    const di = container({
      Db: opening(() => di.createAsync("App"), { factory: async () => ({}) }),
      App: journal().part("App", "@Db"),
    });

    expect((await refused(di.createAsync("Db")))[0]).toBe("CYCLE");
  });

  test("two inits that await each other", async () => {
    const later = (key) => opening(async () => (await idle(), await di.createAsync(key)));
    const di = container({ A: later("B"), B: later("A") });

    expect((await refused(di.start()))[0]).toBe("CYCLE");
  });

  test("an init that awaits start() below many functions of its own", async () => {
    const descend = async (depth) => void (await (depth ? descend(depth - 1) : di.start()));
    const di = container({ Db: opening(() => descend(50)) });

    expect((await refused(di.start()))[0]).toBe("CYCLE");
  });

  test.each(["at once", "later"])("a scoped init that awaits its scope's disposal %s", async (when) => {
    const dispose = async () => (when === "later" && (await idle()), await scope.dispose());
    const scope = container({
      Log: scoped(journal().part("Log")),
      Unit: scoped(opening(dispose, { requires: ["Log"] })),
    }).scope();

    expect((await refused(scope.createAsync("Unit")))[1]).toBe(refusal("dispose()", 'the init of "Unit"'));
  });

  test("a scoped init that awaits its dependent in a nested scope", async () => {
    const di = container({
      Unit: scoped(opening(async () => (await idle(), await scope.scope().createAsync("Job")))),
      Job: scoped(journal().part("Job", "@Unit")),
    });
    const scope = di.scope();

    expect((await refused(scope.createAsync("Unit")))[0]).toBe("CYCLE");
  });

  test("a call that is awaited only after a while", async () => {
    const { wait, finish } = journal();
    const di = container({
      Db: opening(async () => {
        await idle();
        const app = di.createAsync("App");
        await wait("Db");
        await app;
      }),
      App: journal().part("App", "@Db"),
    });
    const db = unwatched(di.createAsync("Db"));
    await passSlowly(200);
    await finish("Db");
    await passSlowly(5000);

    expect((await failure(db)).code).toBe("CYCLE");
  });
});

describe("the search for such a call", () => {
  const waitingStart = () => {
    const { slow, finish } = journal();
    const di = container({ Db: slow("Db") });
    return { starting: di.start(), finish: () => finish("Db"), di };
  };

  test("leaves alone an init that awaits something which is merely slow", async () => {
    const { slow, finish } = journal();
    const di = container({ App: opening(() => di.createAsync("Db")), Db: slow("Db") });
    const app = di.createAsync("App");
    await passSlowly(5000);
    await finish("Db");

    expect(await settled(app)).toEqual({});
  });

  test("lets a time limit say that the init waits for the slow one", async () => {
    const Db = { ...journal().slow("Db"), start: false };
    const di = container({ App: opening(() => di.createAsync("Db")), Db });
    const starting = unwatched(di.start({ timeout: 1000 }));
    await passSlowly(1000);

    expect((await failure(starting)).message).toContain('- the init of "Db", awaited by "App"');
  });

  test("sees through a library that rewrites stacks, and puts back what it finds on Error", async () => {
    const { prepareStackTrace, stackTraceLimit } = Error;
    const library = { prepareStackTrace: () => "rewritten", stackTraceLimit: 2 };
    Object.assign(Error, library);
    try {
      const di = container({ Db: opening(() => di.start()) });

      expect((await refused(di.start()))[0]).toBe("CYCLE");
      expect([Error.prepareStackTrace, Error.stackTraceLimit]).toEqual(Object.values(library));
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  });

  test("keeps the process alive only for its first look", async () => {
    const setting = jest.spyOn(globalThis, "setTimeout");
    const { starting, finish } = waitingStart();
    void unwatched(starting);
    await pass(1000);
    await pass(1000);
    const timers = setting.mock.results.map(({ value }) => value.hasRef());
    setting.mockRestore();
    await finish();

    expect(timers).toEqual([true, false, false]);
  });

  test.each([
    ["a bare number, as under jsdom and Deno", () => 1],
    ["missing, as at the top level of a module under workerd", () => JSON.parse("{")],
  ])("copes where a timer is %s", async (_, timer) => {
    const callbacks: (() => void)[] = [];
    const setting = jest.spyOn(globalThis, "setTimeout");
    setting.mockImplementation((callback) => (callbacks.push(callback), timer()));
    const { starting, finish } = waitingStart();
    const waited = unwatched(starting.then(() => "started"));
    await idle();
    callbacks[0]();
    await finish().finally(() => setting.mockRestore());

    expect([await settled(waited), callbacks.length]).toEqual(["started", 2]);
  });

  test("ends after some twenty seconds, and the call still waits", async () => {
    const { starting, finish } = waitingStart();
    const waited = starting.then(() => "started");
    for (let looks = 0; looks < 11; looks++) await pass(10_000);

    expect(jest.getTimerCount()).toBe(0);
    await finish();
    expect(await settled(waited)).toBe("started");
  });

  test("leaves no timer behind, and no mark in later stacks", async () => {
    const { wait, finish } = journal();
    let stack;
    const di = container({
      Db: opening(async () => {
        await wait("Db");
        const { stackTraceLimit } = Error;
        Error.stackTraceLimit = 50;
        stack = new Error().stack;
        Error.stackTraceLimit = stackTraceLimit;
      }),
    });
    const starting = unwatched(di.start({ timeout: 100 }));
    await passSlowly(100);
    await failure(starting);

    expect(jest.getTimerCount()).toBe(0);
    await finish("Db");
    expect(stack).not.toContain("wirefoldTask");
  });

  test("leaves start() a promise that can be spied on, as by a test or a tracer", async () => {
    const { starting, finish, di } = waitingStart();
    await finish();

    expect([starting instanceof Promise, Object.keys(starting)]).toEqual([true, []]);
    for (const promise of [starting, di.dispose()]) {
      for (const name of ["then", "constructor"]) {
        expect([Reflect.set(promise, name, promise[name]), Reflect.deleteProperty(promise, name)]).toEqual([
          true,
          true,
        ]);
      }
    }
  });
});

describe("dispose() lets go on", () => {
  test.each([
    ["a disposer", (close) => [closing(close, "@Pool"), () => {}]],
    ["a disposing listener", (close) => [closing(() => {}, "@Pool"), close]],
  ])("%s that awaits it, at once", async (_, wire) => {
    const { log, part } = journal();
    const [App, listener] = wire(async () => {
      await di.dispose();
      log.push("went on");
    });
    const di = container({ Pool: part("Pool"), App }).on("disposing", listener);
    di.create("App");
    const disposal = di.dispose();
    await passSlowly(500);

    await settled(disposal);
    expect(log).toEqual(["new Pool", "went on", "dispose Pool"]);
  });

  const byCallback = (di) => new Promise<void>((done) => void di.dispose().then(() => done()));

  test("a disposer that waits for it behind a callback, after a second", async () => {
    const { part, disposed } = journal();
    const di = container({ Pool: part("Pool"), App: closing(() => byCallback(di), "@Pool") });
    di.create("App");
    const disposal = di.dispose();

    await pass(999);
    expect(disposed()).toEqual([]);
    await pass(1);
    await settled(disposal);
    expect([disposed(), jest.getTimerCount()]).toEqual([["Pool"], 0]);
  });

  test("such a disposer in the rollback of a failed start", async () => {
    const broken = new Error("broken");
    const di = container({ App: closing(() => byCallback(di)) }).on("ready", () => Promise.reject(broken));
    const starting = unwatched(di.start());
    await pass(1000);

    expect(await failure(starting)).toBe(broken);
    await settled(di.dispose());
  });

  test("nobody from outside, however slow a disposer is", async () => {
    const { wait, finish } = journal();
    const di = container({ App: closing(() => wait("App")) });
    di.create("App");
    void di.dispose();
    await idle();
    const heard = di.dispose().then(() => {});
    await passSlowly(5000);

    expect(await stateOf(heard)).toBe("pending");
    await finish("App");
    await settled(heard);
  });

  test("no disposer that has finished, while a later one is slow", async () => {
    const { wait, finish } = journal();
    const heard = deferred();
    const di = container({
      Pool: closing(() => wait("Pool")),
      App: closing(() => void di.dispose().then(heard.resolve), "@Pool"),
    });
    di.create("App");
    void di.dispose();
    await passSlowly(5000);

    expect(await stateOf(heard.promise)).toBe("pending");
    await finish("Pool");
    await settled(heard.promise);
  });

  test("a disposer that only asks to hear of the end, with the failures and no timer left", async () => {
    let heard;
    const di = container({
      Pool: { ...journal().part("Pool"), dispose: "jam" },
      App: closing(() => void (heard = di.dispose().catch(({ message }) => message)), "@Pool"),
    });
    di.create("App");
    await failure(di.dispose());

    expect([await settled(heard), jest.getTimerCount()]).toEqual(["Disposal failed: Pool is stuck", 0]);
  });

  test.each(["own scope", "parent scope", "container"])(
    "a scoped disposer that awaits its %s",
    async (whose) => {
      const { part, disposed } = journal();
      const dispose = async () =>
        await { "own scope": scope, "parent scope": parent, container: di }[whose].dispose();
      const di = container({ Unit: scoped(part("Unit", "@job")), Job: scoped(closing(dispose, "@Unit")) });
      const parent = di.scope();
      const scope = parent.scope({ job: 1 });
      scope.create("Job");
      const disposal = scope.dispose();
      await passSlowly(500);

      await settled(disposal);
      expect(disposed()).toEqual(["Unit"]);
    },
  );
});

describe("Fastify with an onClose hook that disposes", () => {
  const fields = (app) => ({ app, close: () => app.close() });
  const closure = (app) => ({ close: () => app.close() });

  async function application(wrap, hook = (di) => di.dispose()) {
    const { part, disposed } = journal();
    let app;
    const factory = () => wrap((app = Fastify().addHook("onClose", async () => void (await hook(di)))));
    const di = container({
      Pool: part("Pool"),
      Web: { factory, dependencies: ["@Pool"], singleton: true, dispose: "close" },
    });
    // Only a start hears of an application that no field shows.
    if (wrap === closure) await settled(di.start());
    else di.create("Web");
    await app.ready();
    await idle();
    return { di, app, disposed };
  }

  describe.each([
    ["by itself", (app) => app],
    ["in a field", fields],
    ["in a closure", closure],
  ])("%s", (_, wrap) => {
    test.each([
      ["the container", 10, (di) => di.dispose()],
      ["the application", 0, (_, app) => app.close()],
      ["both ends, the container first", 1500, (di, app) => Promise.all([di.dispose(), app.close()])],
      ["both ends at once", 1500, (di, app) => Promise.all([app.close(), di.dispose()])],
    ])("is closed from %s within %i ms", async (_, time, close) => {
      const { di, app, disposed } = await application(wrap);
      const original = app.close;

      const closed = close(di, app).then(() => {});
      await passSlowly(time);

      await settled(closed);
      expect([disposed(), app.close]).toEqual([["Pool"], original]);
    });
  });

  test("has its slow hook waited for, though dispose() is called again meanwhile", async () => {
    const hook = deferred();
    const { di, disposed } = await application(fields, () => hook.promise);
    void di.dispose();
    await passSlowly(100);
    void di.dispose().then(() => {});
    await passSlowly(900);

    expect(disposed()).toEqual([]);
    hook.resolve();
    await passSlowly(10);
    expect(disposed()).toEqual(["Pool"]);
  });

  test.each([
    ["has not begun to close", () => {}],
    ["still has a request to answer", (app) => ((app.server._connections = 1), void app.close())],
  ])("that %s is closed to the end by its disposer", async (_, prepare) => {
    const [listener, hook] = [deferred(), deferred()];
    const { di, app, disposed } = await application(fields, () => hook.promise);
    prepare(app);
    await idle();
    void di
      .on("disposing", () => listener.promise)
      .dispose()
      .then(() => {});
    await idle();
    listener.resolve();
    await passSlowly(5000);

    expect(disposed()).toEqual([]);
    hook.resolve();
  });

  test("makes a close() from outside wait for the hooks, also during a disposal", async () => {
    const hook = deferred();
    const { di, app } = await application(fields, () => hook.promise);
    di.on("disposing", () => hook.promise);
    void di.dispose();
    await idle();
    const closed = app.close();
    await passSlowly(10);
    void di.dispose().then(() => {});
    await passSlowly(5000);

    expect(await stateOf(closed)).toBe("pending");
    hook.resolve();
  });

  test("keeps a close() that was put on it during the disposal", async () => {
    const close = async () => {};
    const { di, app } = await application(fields, () => {});

    await settled(di.on("disposing", () => void (app.close = close)).dispose());
    expect(app.close).toBe(close);
  });
});

test("the search for Fastify runs no getter, and survives a proxy that cannot be listed", async () => {
  const get = jest.fn();
  const close = jest.fn();
  const di = container(
    {
      Lazy: { factory: () => Object.defineProperty({ close, size: null }, "app", { get }) },
      Sealed: { factory: () => new Proxy({ close }, { ownKeys: () => JSON.parse("{") }) },
    },
    { defaults: { singleton: true, dispose: "close" } },
  );

  await settled(di.start());
  await settled(di.dispose());

  expect([get.mock.calls.length, close.mock.calls.length]).toEqual([0, 2]);
});

test("a disposal leaves alone an application that was made after the start, and is no component", async () => {
  const di = container({});
  await settled(di.start());
  const app = Fastify();
  const closes = [app.close];

  await settled(di.on("disposing", () => closes.push(app.close)).dispose());
  expect(closes[1]).toBe(closes[0]);
});

describe("a disposer that a rollback waits for", () => {
  async function rollingBack(lifetime: string, call: (di) => Promise<void>) {
    const { wait, fail } = journal();
    const outcome = deferred();
    const dispose = async () => {
      await idle();
      outcome.resolve(
        await call(di).then(
          () => "went on",
          ({ code }) => code,
        ),
      );
    };
    const di = container({ Unit: { ...closing(dispose), lifetime } }).on("ready", () => wait("ready"));
    const starting = unwatched(di.start());
    const scope = di.scope();
    scope.create("Unit");
    void scope.dispose();
    await fail("ready", new Error("refused"));
    await passSlowly(900);
    await failure(starting);
    return settled(outcome.promise);
  }

  test.each(["singleton", "scoped"])("gets CYCLE from start(), in a %s component", async (lifetime) => {
    expect(await rollingBack(lifetime, async (di) => await di.start())).toBe("CYCLE");
  });

  test("is let go on by dispose(), without a second's wait", async () => {
    expect(await rollingBack("singleton", async (di) => await di.dispose())).toBe("went on");
  });
});

test("a disposal ends its async context, which would slow every promise on Node 20", async () => {
  const di = container({ Db: journal().part("Db") });
  di.create("Db");
  const disable = jest.spyOn(AsyncLocalStorage.prototype, "disable");
  const calls = await settled(di.dispose())
    .then(() => disable.mock.calls.length)
    .finally(() => disable.mockRestore());

  expect(calls).toBe(1);
});
