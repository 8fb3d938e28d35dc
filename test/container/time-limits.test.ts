import { rejection } from "../support/errors";
import { container, idle, journal, scoped, stateOf, transient } from "../support/journal";

beforeEach(() => jest.useFakeTimers({ doNotFake: ["setImmediate", "nextTick"] }));
afterEach(() => jest.useRealTimers());

async function pass(milliseconds: number) {
  await idle();
  jest.advanceTimersByTime(milliseconds);
  await idle();
}

describe("start({ timeout })", () => {
  test("names each component that has not finished, and who waits for it", async () => {
    const { part, slow, wait } = journal();
    const di = container({
      Db: slow("Db"),
      Token: () => wait("Token"),
      Users: part("Users", "@Db"),
      App: part("App", "@Users", "@Token"),
    });

    const starting = rejection(di.start({ timeout: 500 }));
    await pass(499);
    expect(await stateOf(starting)).toBe("pending");
    await pass(1);

    const error = await starting;
    expect(error.code).toBe("TIMEOUT");
    expect(error.message.split("\n").sort()).toEqual([
      '  - the factory of "Token", awaited by "App"',
      expect.stringMatching(/^ {2}- the init of "Db", awaited by ("Users", "App"|"App", "Users")$/),
      "The start gave up after 500 ms. Raise the timeout, or mend what has not finished:",
    ]);
  });

  test("rolls back at once, builds no dependent, and disposes a late arrival when it comes", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Log: part("Log"), Db: slow("Db", "@Log"), App: part("App", "@Db") });

    const starting = rejection(di.start({ timeout: 10 }));
    await pass(10);
    await starting;
    expect(log).toEqual(["new Log", "new Db", "dispose Log"]);

    await finish("Db");
    await di.dispose();
    expect(log.slice(3)).toEqual(["ready Db", "dispose Db"]);
  });

  test("a factory's late result is disposed without its init", async () => {
    const { wait, finish } = journal();
    const late = { open: jest.fn(), close: jest.fn() };
    const di = container({
      Db: { factory: () => wait("Db"), init: "open", dispose: "close", singleton: true },
    });

    const starting = rejection(di.start({ timeout: 10 }));
    await pass(10);
    await starting;
    await finish("Db", late);

    expect([late.open.mock.calls.length, late.close.mock.calls.length]).toEqual([0, 1]);
  });

  test("later calls neither join nor await a build that was given up", async () => {
    let attempts = 0;
    const di = container({
      Db: { factory: () => (attempts++ ? Promise.resolve("db") : new Promise(() => {})), singleton: true },
    });
    const starting = rejection(di.start({ timeout: 10 }));
    await pass(10);
    await starting;

    await di.start();
    expect(di.create("Db")).toBe("db");
    expect(await stateOf(di.dispose())).toBe("fulfilled");
  });

  test("the limit is for the whole start, with its imports and ready listeners", async () => {
    const { slow, finish, wait } = journal();
    const di = container({ Db: slow("Db") }).on("ready", () => wait("ready"));
    const importing = container({ Db: { import: () => wait("import"), singleton: true } });

    const errors = [di, importing].map((each) => rejection(each.start({ timeout: 100 })));
    await pass(60);
    await finish("Db");
    await pass(40);

    expect((await errors[0]).message).toContain("- a ready listener");
    expect((await errors[1]).message).toContain('- the import of "Db"');
  });

  test("a joining call keeps the first limit", async () => {
    const di = container({ Db: journal().slow("Db") });
    const starts = [di.start({ timeout: 100 }), di.start({ timeout: 1 })].map(rejection);

    await pass(99);
    expect(await stateOf(starts[1])).toBe("pending");
    await pass(1);
    expect(await starts[1]).toBe(await starts[0]);
  });

  test("in a rollback it limits each wait, and the first error stays the one that is thrown", async () => {
    const { part, slow, fail, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Queue: { ...part("Queue", "@Log"), dispose: "drain" },
      Cache: slow("Cache"),
      Db: slow("Db"),
    });
    const refused = new Error("refused");

    const starting = rejection(di.start({ timeout: 100 }));
    await fail("Db", refused);
    await pass(100);
    await pass(100);

    expect(await starting).toBe(refused);
    expect(refused.stack).toMatch(/the init of "Cache"[^]*the disposer of "Queue"/);
    expect(disposed()).toEqual(["Db", "Queue", "Log"]);
  });

  test("no timer is left once it has succeeded", async () => {
    const { slow, finish } = journal();
    const starting = container({ Db: slow("Db") }).start({ timeout: 100 });
    await Promise.all([starting, finish("Db")]);

    expect(jest.getTimerCount()).toBe(0);
  });
});

describe("dispose({ timeout })", () => {
  test("limits each wait, goes on with the rest, and rejects with all that was stuck", async () => {
    const { part, slow, wait, disposed } = journal();
    const di = container({
      Log: part("Log"),
      Db: { ...part("Db", "@Log"), dispose: "drain" },
      Job: transient(slow("Job")),
      Unit: { ...scoped(part("Unit", "@Db")), dispose: "drain" },
    });
    di.on("disposing", () => wait("listener"));
    di.scope().create("Unit");
    const job = rejection(di.createAsync("Job"));

    const disposing = rejection(di.dispose({ timeout: 100 }));
    for (let waits = 0; waits < 4; waits++) {
      expect(await stateOf(disposing)).toBe("pending");
      await pass(100);
    }

    const error = await disposing;
    expect([error.constructor.name, error.code, (await job).code]).toEqual([
      "AggregateError",
      "TIMEOUT",
      "TIMEOUT",
    ]);
    expect(error.errors.map(({ message }) => message.split("- ")[1])).toEqual([
      "a disposing listener",
      'the disposer of "Unit"',
      'the init of "Job"',
      'the disposer of "Db"',
    ]);
    expect(disposed()).toEqual(["Unit", "Db", "Log"]);
  });

  test("a scope takes a limit too, and gets the container's if it had none", async () => {
    const di = container({ Unit: { ...scoped(journal().part("Unit")), dispose: "drain" } });
    const [limited, unlimited] = [di.scope(), di.scope()];
    for (const scope of [limited, unlimited]) scope.create("Unit");

    const errors = [limited.dispose({ timeout: 10 }), unlimited.dispose()].map(rejection);
    await pass(10);
    expect((await errors[0]).code).toBe("TIMEOUT");
    expect(await stateOf(errors[1])).toBe("pending");

    const disposing = rejection(di.dispose({ timeout: 10 }));
    await pass(10);
    expect([(await errors[1]).code, (await disposing).code]).toEqual(["TIMEOUT", "TIMEOUT"]);
  });

  test("a disposer that merely fails gives no code", async () => {
    const di = container({ Db: { ...journal().part("Db"), dispose: "jam" } });
    di.create("Db");

    expect(await rejection(di.dispose({ timeout: 10 }))).not.toHaveProperty("code");
  });
});

test.each(["SIGTERM", 0, null, new Error("crashed"), {}, { timeout: Infinity }])(
  "the argument %p sets no limit",
  async (given) => {
    const { slow, finish } = journal();
    const di = container({ Db: { ...slow("Db"), dispose: "drain" } });

    const starting = di.start(given);
    await pass(60_000);
    await Promise.all([starting, finish("Db")]);
    const disposing = di.dispose(given);
    await pass(60_000);
    await finish("dispose Db");

    await expect(disposing).resolves.toBeUndefined();
  },
);

test.each(["5000", -1, NaN])("the timeout %p is refused, and changes nothing", async (timeout) => {
  const { log, part } = journal();
  const di = container({ Db: part("Db") });
  const scope = di.scope();

  const errors = await Promise.all(
    [di.start({ timeout }), di.dispose({ timeout }), scope.dispose({ timeout })].map(rejection),
  );

  expect(errors.map(({ code }) => code)).toEqual(["INVALID", "INVALID", "INVALID"]);
  expect(log).toEqual([]);
  expect(scope.create("Db").name).toBe("Db");
});
