import { setTimeout as sleep } from "node:timers/promises";
import Fastify from "fastify";
import { rejection } from "../support/errors";
import { container, deferred, journal, scoped } from "../support/journal";

/** A singleton whose `init` does this, at once or after an `await`. */
const opening = (action, when = "at once") => ({
  factory: () => ({}),
  singleton: true,
  async init() {
    if (when === "later") await sleep(1);
    await action();
  },
});

describe.each(["at once", "later"])("an init that awaits, %s,", (when) => {
  test.each(["start", "createAsync"])(
    "start() gets CYCLE under %s, and ready is not emitted",
    async (call) => {
      const { part } = journal();
      const ready = jest.fn();
      const di = container({ Db: opening(() => di.start(), when), App: part("App", "@Db") }).on(
        "ready",
        ready,
      );

      const error = await rejection(di[call]("App"));

      expect([error.code, error.chain.at(-1)]).toEqual(["CYCLE", "Db"]);
      expect(error.message).toContain('start() is awaited by the init of "Db"');
      expect(ready).not.toHaveBeenCalled();
    },
  );

  test("its own dependent gets CYCLE, with the chain", async () => {
    const { part } = journal();
    const di = container({ Db: opening(() => di.createAsync("App"), when), App: part("App", "@Db") });

    const error = await rejection(di.start());

    expect(error.code).toBe("CYCLE");
    expect(error.chain).toEqual(expect.arrayContaining(["App", "Db"]));
  });

  test("a component whose init awaits it in turn gets CYCLE", async () => {
    const di = container({
      A: opening(() => di.createAsync("B"), when),
      B: opening(() => di.injectAsync(["@A"]), "later"),
    });

    expect((await rejection(di.createAsync("A"))).code).toBe("CYCLE");
  });

  test("dispose() gets CYCLE, and the disposal completes", async () => {
    const { part, disposed } = journal();
    const di = container({ Log: part("Log"), Db: opening(() => di.dispose(), when) });
    di.create("Log");

    expect((await rejection(di.createAsync("Db"))).code).toBe("CYCLE");
    await di.dispose();
    expect(disposed()).toEqual(["Log"]);
  });

  test("the disposal of its own scope gets CYCLE", async () => {
    const di = container({
      Log: scoped(journal().part("Log")),
      Unit: {
        ...opening(() => scope.dispose(), when),
        singleton: undefined,
        lifetime: "scoped",
        requires: ["Log"],
      },
    });
    const scope = di.scope();

    expect((await rejection(scope.createAsync("Unit"))).code).toBe("CYCLE");
    await scope.dispose();
  });
});

test("a ready listener that awaits start() gets CYCLE", async () => {
  const di = container({}).on("ready", () => di.start());

  expect((await rejection(di.start())).message).toContain("start() is awaited by a ready listener");
});

test("a ready listener that awaits an init which awaits start() is not said to be that component's", async () => {
  const messages: string[] = [];
  const di = container({ Db: { ...opening(() => di.start()), start: false } }).on("ready", async () => {
    await sleep(100);
    await di.createAsync("Db").catch(({ message }) => messages.push(message));
  });

  await Promise.allSettled([di.createAsync("Db"), di.createAsync("Db")]);

  expect(messages).toEqual([expect.stringContaining("The request is awaited by a ready listener,")]);
});

test("an init may ask for its dependent, or for start(), without awaiting that", async () => {
  const { part } = journal();
  const background: Promise<unknown>[] = [];
  const begin = async () => {
    background.push(
      di.createAsync("App").then(({ name }) => name),
      (async () => await di.start())(),
    );
    await sleep(20);
  };
  const di = container({ Db: opening(begin, "later"), App: part("App", "@Db") });

  await di.start();

  expect(await Promise.all(background)).toEqual(["App", undefined]);
});

describe("dispose(), awaited by what it waits for, completes in order", () => {
  function application(close) {
    const { log, part } = journal();
    const App = {
      factory: () => ({}),
      dependencies: ["@Pool"],
      singleton: true,
      dispose: () => close(di, log),
    };
    const di = container({ Pool: part("Pool"), App });
    di.create("App");
    return { di, log };
  }

  test("a disposer", async () => {
    const { di, log } = application(async (di, log) => {
      await sleep(1);
      await Promise.all([di.dispose()]);
      log.push("dispose App");
    });

    await di.dispose();
    expect(log).toEqual(["new Pool", "dispose App", "dispose Pool"]);
  });

  test("a disposer that hears of the end through a callback", async () => {
    const { di, log } = application(
      (di, log) => new Promise((done) => di.dispose().then(() => done(log.push("dispose App")))),
    );

    await di.dispose();
    expect(log).toEqual(["new Pool", "dispose App", "dispose Pool"]);
  });

  test("a disposing listener", async () => {
    const { di, log } = application(() => {});
    di.on("disposing", () => di.dispose());

    await di.dispose();
    expect(log).toEqual(["new Pool", "dispose Pool"]);
  });

  test.each(["scope", "container"])("a scoped disposer that awaits that of its %s", async (which) => {
    const { part, disposed } = journal();
    const dispose = async () => await (which === "scope" ? scope : di).dispose();
    const di = container({ Unit: scoped(part("Unit")), Job: { ...scoped(part("Job", "@Unit")), dispose } });
    const scope = di.scope();
    scope.create("Job");

    await scope.dispose();
    expect(disposed()).toEqual(["Unit"]);
  });

  test("a disposer that only asks to hear of the end hears of it at the end", async () => {
    const heard = deferred();
    const { di } = application(async (di, log) => {
      di.dispose().then(() => heard.resolve([...log]));
      await sleep(20);
    });

    await di.dispose();
    expect(await heard.promise).toEqual(["new Pool", "dispose Pool"]);
  });

  test.each([
    ["the container", (di) => di.dispose()],
    ["the application", (_, app) => app.close()],
    ["both at once", (di, app) => Promise.all([app.close(), di.dispose()])],
  ])("Fastify with an onClose hook that disposes, closed from %s", async (_, close) => {
    const { part, disposed } = journal();
    const factory = () => Fastify().addHook("onClose", () => di.dispose());
    const di = container({ Pool: part("Pool"), App: { factory, dependencies: ["@Pool"], singleton: true } });
    const app = di.create("App");
    await app.listen({ host: "127.0.0.1", port: 0 });

    await close(di, app);

    expect([disposed(), app.server.listening]).toEqual([["Pool"], false]);
  });
});

describe("Fastify inside an object of the user's, with an onClose hook that disposes", () => {
  function wrapped() {
    const { log, part } = journal();
    const made: { app? } = {};
    const factory = () => {
      const app = (made.app = Fastify().addHook("onClose", async () => void (await di.dispose())));
      return {
        open: () => app.listen({ host: "127.0.0.1", port: 0 }),
        async stop() {
          await app.close();
          log.push("stopped");
        },
      };
    };
    const di = container({
      Pool: part("Pool"),
      Web: { factory, dependencies: ["@Pool"], singleton: true, init: "open", dispose: "stop" },
    });
    return { di, log, made };
  }

  test.concurrent.each([
    ["the container", (di) => di.dispose()],
    ["the application", (_, app) => app.close()],
    ["both at once", (di, app) => Promise.all([app.close(), di.dispose()])],
  ])("is closed in order from %s", async (_, close) => {
    const { di, log, made } = wrapped();
    await di.start();
    const original = made.app.close;

    await close(di, made.app);

    expect([log, made.app.close]).toEqual([["new Pool", "stopped", "dispose Pool"], original]);
  });

  test("is closed in order by a start that fails", async () => {
    const { di, log } = wrapped();
    const refused = new Error("refused");
    di.on("ready", () => Promise.reject(refused));

    expect(await rejection(di.start())).toBe(refused);
    expect(log).toEqual(["new Pool", "stopped", "dispose Pool"]);
  });
});

test("a second dispose() does not cut Fastify's onClose hooks short", async () => {
  const { log, part } = journal();
  const entered = deferred();
  const factory = () =>
    Fastify().addHook("onClose", async () => {
      entered.resolve();
      log.push(await sleep(30, "hook"));
    });
  const di = container({ Pool: part("Pool"), App: { factory, dependencies: ["@Pool"], singleton: true } });
  await di.start();

  void di.dispose();
  await entered.promise;
  await di.dispose();

  expect(log).toEqual(["new Pool", "hook", "dispose Pool"]);
});

test("start() needs no timer, which workerd refuses at the top level of a module", async () => {
  const di = container({ Db: { factory: async () => "open", singleton: true } });
  const refusing = jest.spyOn(globalThis, "setTimeout").mockImplementation(() => {
    throw new Error("Disallowed operation called within global scope");
  });
  try {
    await di.start();
  } finally {
    refusing.mockRestore();
  }

  expect(di.create("Db")).toBe("open");
});

test("a start that times out in the disposer of a failed init reports that failure too", async () => {
  const init = () => Promise.reject(new Error("refused"));
  const di = container({
    Db: { factory: () => ({}), init, dispose: () => new Promise(() => {}), singleton: true },
  });

  const error = await rejection(di.start({ timeout: 10 }));

  expect([error.code, error.stack]).toEqual(["TIMEOUT", expect.stringContaining("Db failed too: refused")]);
});
