// A start or a disposal ends as soon as the user's code has, and leaves no timer or async context behind.
import { AsyncLocalStorage } from "node:async_hooks";
import {
  failure,
  pass,
  passSlowly,
  settled,
  stateBeforeNextTurn,
  unwatched,
  withStoppedClock,
} from "../support/clock";
import { broken, container, deferred, idle, journal, notes, scoped, stateOf } from "../support/journal";

afterEach(() => jest.restoreAllMocks());
withStoppedClock();

const draining = (definition) => ({ ...definition, dispose: "drain" });

/** A singleton, a scope and a scope inside that, each with something to dispose. */
function nested() {
  const story = journal();
  const { part } = story;
  const di = container({
    Db: part("Db"),
    Session: scoped(part("Session", "@Db", "@user")),
    Job: scoped(part("Job", "@Session", "@job")),
  });
  const outer = di.scope({ user: "Ann" });
  const inner = outer.scope({ job: 1 });
  inner.create("Job");
  return { ...story, di, outer, inner };
}

describe("where no disposer waits, a disposal needs no turn of the event loop", () => {
  test("for a container with nothing built", async () => {
    expect(await stateBeforeNextTurn(container({}).dispose())).toBe("fulfilled");
  });

  test.each([
    ["inner", ["Job"]],
    ["outer", ["Job", "Session"]],
    ["di", ["Job", "Session", "Db"]],
  ])("for %s, of a container with two scopes", async (whose, names) => {
    const all = nested();
    const disposal = all[whose].dispose();

    expect(all.disposed()).toEqual([]);
    expect([await stateBeforeNextTurn(disposal), all.disposed()]).toEqual(["fulfilled", names]);
    expect(await stateBeforeNextTurn(all[whose].dispose())).toBe("fulfilled");
  });

  test("for a container whose scopes have come and gone", async () => {
    const { part, disposed } = journal();
    const di = container({ Unit: scoped(part("Unit")) });
    const scopes = [1, 2, 3, 4].map(() => di.scope());
    for (const scope of scopes) scope.create("Unit");
    for (const at of [1, 2]) expect(await stateBeforeNextTurn(scopes[at].dispose())).toBe("fulfilled");

    expect([await stateBeforeNextTurn(di.dispose()), disposed().length]).toEqual(["fulfilled", 4]);
  });

  test("for a disposer that throws", async () => {
    const di = container({ Db: { ...journal().part("Db"), dispose: "jam" } });
    di.create("Db");
    const disposal = unwatched(di.dispose());

    expect(await stateBeforeNextTurn(disposal)).toBe("rejected");
    expect((await failure(disposal)).message).toBe("Disposal failed: Db is stuck");
  });

  test.each(["di", "outer"])(
    "for %s, where a scope's dispose() has been replaced by a stub",
    async (whose) => {
      const all = nested();
      all.inner.dispose = async () => {};

      expect(await stateBeforeNextTurn(all[whose].dispose())).toBe("fulfilled");
      expect(all.disposed()[0]).toBe("Session");
    },
  );
});

test("a disposal sleeps while a build is under way, so its time limit can end it", async () => {
  const di = container({ Db: journal().slow("Db") });
  void unwatched(di.createAsync("Db"));
  const disposal = unwatched(di.dispose({ timeout: 50 }));

  expect(await stateBeforeNextTurn(disposal)).toBe("pending");
  jest.advanceTimersByTime(50);
  expect(await stateBeforeNextTurn(disposal)).toBe("rejected");
});

test("a disposal waits for a build with one timer, however long that takes", async () => {
  const di = container({ Db: journal().slow("Db") });
  void unwatched(di.createAsync("Db"));
  const setTimer = jest.spyOn(globalThis, "setTimeout");
  void di.dispose({ timeout: 50 });
  await stateBeforeNextTurn(deferred().promise);

  expect(setTimer.mock.calls.filter(([, delay]) => delay === 50)).toHaveLength(1);
});

test("a start sleeps while a module is on its way, so its time limit can end it", async () => {
  const di = container({ Db: { import: () => deferred().promise, singleton: true } });
  const starting = unwatched(di.start({ timeout: 50 }));

  expect(await stateBeforeNextTurn(starting)).toBe("pending");
  jest.advanceTimersByTime(50);
  expect(await stateBeforeNextTurn(starting)).toBe("rejected");
});

test("a start that fails its check rejects at once, with no note, though a build is under way", async () => {
  const { part, slow } = journal();
  const di = container({ Db: slow("Db"), App: part("App", "@Typo") });
  void di.createAsync("Db");
  const error = await failure(di.start());

  expect([error.code, notes(error)]).toEqual(["NOT_FOUND", []]);
});

test("a scope that a singleton's disposer makes use of is disposed too", async () => {
  const { part, disposed } = journal();
  const di = container({ Unit: scoped(part("Unit")), Db: { ...part("Db"), dispose: () => void getUnit() } });
  const getUnit = di.scope().inject({ get: { lazy: "@Unit" } }).get;
  di.create("Db");

  expect([await stateBeforeNextTurn(di.dispose()), disposed()]).toEqual(["fulfilled", ["Unit"]]);
});

describe("a scope's disposal sets no timer", () => {
  test("at the first call, while no build is under way", async () => {
    const di = container({ Unit: scoped(draining(journal().part("Unit"))) });
    const scope = di.scope();
    scope.create("Unit");

    expect([await stateOf(scope.dispose()), jest.getTimerCount()]).toEqual(["pending", 0]);
  });

  test("at a call after its end", async () => {
    const { inner } = nested();
    await settled(inner.dispose());
    const setTimer = jest.spyOn(globalThis, "setTimeout");
    await settled(inner.dispose());

    expect(setTimer).not.toHaveBeenCalled();
  });
});

test("who awaits a container's disposal from outside keeps the process alive for no more than a moment", async () => {
  const di = container({ Db: draining(journal().part("Db")) });
  di.create("Db");
  const setTimer = jest.spyOn(globalThis, "setTimeout");

  expect(await stateOf(di.dispose())).toBe("pending");
  expect(setTimer.mock.calls.filter(([, delay]) => delay! > 500)).toEqual([]);
});

describe("a time limit leaves no timer behind", () => {
  test("after an earlier start has been rolled back", async () => {
    const { part, finish } = journal();
    const di = container({ Db: draining(part("Db")), App: broken(new Error("no licence"), "@Db") });
    const starting = unwatched(di.start());
    await finish("dispose Db");
    await failure(starting);

    await settled(di.dispose({ timeout: 5000 }));
    expect(jest.getTimerCount()).toBe(0);
  });

  test("in a scope that was waiting for the one inside it", async () => {
    const { part, finish } = journal();
    const di = container({ Job: scoped(draining(part("Job", "@job"))) });
    const outer = di.scope();
    outer.scope({ job: 1 }).create("Job");
    void outer.dispose();
    await idle();
    const disposal = di.dispose({ timeout: 5000 });
    await finish("dispose Job");

    await settled(disposal);
    expect(jest.getTimerCount()).toBe(0);
  });
});

test("a disposer that finishes just as the time is up is no failure", async () => {
  const closed = deferred();
  const di = container({ Db: { factory: () => ({}), singleton: true, dispose: () => closed.promise } });
  di.create("Db");
  const disposal = di.dispose({ timeout: 50 });
  await idle();
  closed.resolve();
  await closed.promise;
  jest.advanceTimersByTime(50);

  expect(await stateOf(disposal)).toBe("fulfilled");
});

test("a container's time limit holds for a scope whose dispose() does something else first", async () => {
  const di = container({ Unit: scoped(draining(journal().part("Unit"))) });
  const scope = di.scope();
  const dispose = scope.dispose.bind(scope);
  scope.dispose = (options) => idle().then(() => dispose(options));
  scope.create("Unit");
  const disposal = unwatched(di.dispose({ timeout: 50 }));
  await idle();
  await pass(50);

  expect((await failure(disposal)).code).toBe("TIMEOUT");
});

test("a rollback waits for the builds under way before it disposes a scoped instance", async () => {
  const { log, part, slow, finish, fail } = journal();
  const di = container({ Db: part("Db"), Unit: scoped(part("Unit", "@Db")), A: slow("A"), B: slow("B") });
  const starting = unwatched(di.start());
  di.scope().create("Unit");
  await fail("A", new Error("refused"));
  await finish("B");

  await failure(starting);
  expect(log.slice(-5)).toEqual(["dispose A", "ready B", "dispose Unit", "dispose B", "dispose Db"]);
});

test("a rollback's disposer that waits for dispose() behind a callback goes on after a second", async () => {
  const dispose = () => new Promise<void>((resolve) => void di.dispose().then(() => resolve()));
  const di = container({
    Db: { factory: () => ({}), singleton: true, dispose },
    App: broken(new Error("no licence"), "@Db"),
  });
  const starting = unwatched(di.start());
  await passSlowly(900);

  expect(await stateOf(starting)).toBe("pending");
  await passSlowly(200);
  expect((await failure(starting)).message).toBe("no licence");
});

test("a ready listener that awaits dispose() gets CYCLE if a build that awaits start() holds that up", async () => {
  const di = container({ Job: { factory: async () => void (await di.start()), lifetime: "transient" } });
  di.on("ready", async () => {
    void unwatched(di.createAsync("Job"));
    await di.dispose();
  });
  const starting = unwatched(di.start());
  await passSlowly(500);

  expect((await failure(starting)).code).toBe("CYCLE");
});

test("a disposal turns off its async context, which would slow every promise in the process", async () => {
  const disable = jest.spyOn(AsyncLocalStorage.prototype, "disable");

  await settled(nested().di.dispose());
  expect(disable).toHaveBeenCalledTimes(1);
});

test("a scope that is disposed inside its own run() enters no other async context", async () => {
  const { inner } = nested();
  const run = jest.spyOn(AsyncLocalStorage.prototype, "run");

  await settled(inner.run(() => inner.dispose()));
  expect(run).toHaveBeenCalledTimes(1);
});

test("the work of looking for deadlocks grows with the number of waiting requests, and not with its square", async () => {
  async function marksFor(count: number) {
    const { slow, finish } = journal();
    const di = container({ Db: slow("Db"), Job: (gate) => gate.promise });
    void di.createAsync("Db");
    const gates = Array.from({ length: count }, deferred);
    for (const gate of gates) void di.createAsync("Job", gate);
    const mark = jest.spyOn(Object, "defineProperty");
    await passSlowly(250);
    for (const gate of gates) await (gate.resolve(), idle());
    await finish("Db");
    const marks = mark.mock.calls.length;
    mark.mockRestore();
    return marks;
  }

  expect(await marksFor(80)).toBeLessThan(3 * (await marksFor(40)));
});
