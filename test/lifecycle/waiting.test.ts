// What a start, a rollback and a disposal wait for, and what they say when they give up.
import { failure, pass, settled, unwatched, withStoppedClock } from "../support/clock";
import {
  broken,
  container,
  deferred,
  idle,
  journal,
  notes,
  scoped,
  stateOf,
  transient,
} from "../support/journal";

withStoppedClock();

const draining = (definition) => ({ ...definition, dispose: "drain" });
const gaveUp = (what: string, time: number, ...stuck: string[]) =>
  [`${what} gave up after ${time} ms. Raise the timeout, or mend what has not finished:`, ...stuck].join(
    "\n  - ",
  );

test("components open in order and close in reverse, and nothing is left waiting", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({
    Db: draining(slow("Db")),
    Cache: slow("Cache"),
    App: part("App", "@Db", "@Cache"),
    Unit: scoped(part("Unit", "@App")),
  });
  const starting = di.start();
  await finish("Db");
  expect(log).toEqual(["new Db", "new Cache", "ready Db"]);
  await finish("Cache");
  await settled(starting);
  di.scope().scope().create("Unit");

  const disposal = di.dispose();
  await finish("dispose Db");

  await settled(disposal);
  expect(log.slice(3)).toEqual([
    ...["ready Cache", "new App", "new Unit"],
    ...["dispose Unit", "dispose App", "dispose Cache", "dispose Db"],
  ]);
  expect(jest.getTimerCount()).toBe(0);
});

test("a transient waits for all of its dependencies, whichever is ready first", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({
    A: transient(slow("A")),
    B: transient(slow("B")),
    App: transient(part("App", "@A", "@B")),
  });
  const app = di.createAsync("App");
  await finish("A");
  expect(log).not.toContain("new App");
  await finish("B");

  expect((await settled(app)).args.map(({ name }) => name)).toEqual(["A", "B"]);
});

test.each([
  ["The start", (di) => di.start(), 'the init of "Slow"'],
  ["Disposal", (di) => (di.create("Db"), di.dispose()), 'the disposer of "Db"'],
])("%s ends when the process runs out of work, and stops listening for that", async (name, call, stuck) => {
  const { part, slow } = journal();
  const others = process.listeners("beforeExit");
  const ours = () => process.listeners("beforeExit").filter((listener) => !others.includes(listener));
  const di = container({ Slow: slow("Slow"), Db: { ...draining(part("Db")), start: false } });
  const waiting = unwatched(call(di));
  await idle();
  for (const listener of ours()) listener(0);
  await idle();
  await idle();

  expect((await failure(waiting)).message).toContain(
    `${name} waits for a promise that nothing is left to settle. Settle it in:\n  - ${stuck}`,
  );
  expect(ours()).toEqual([]);
});

describe("a start's time limit", () => {
  test.each([
    ["an init", ({ slow }) => ({ Db: slow("Db") }), 'the init of "Db"'],
    [
      "an init that follows an asynchronous factory",
      ({ wait }) => ({ Db: { factory: async () => ({}), init: () => wait("Db"), singleton: true } }),
      'the init of "Db"',
    ],
    [
      "an init that follows its dependency's",
      ({ slow, part }) => ({ Log: { ...part("Log"), init: async () => {} }, Db: slow("Db", "@Log") }),
      'the init of "Db"',
    ],
    [
      "a factory, and who waits for it at any depth",
      ({ wait, part }) => ({
        Token: () => wait("Token"),
        Api: transient(part("Api", "@Token")),
        App: part("App", "@Api"),
      }),
      'the factory of "Token", awaited by "Api", "App"',
    ],
    [
      "the disposer of an instance whose init has failed",
      ({ part }) => ({ Db: { ...draining(part("Db")), init: () => Promise.reject(new Error("refused")) } }),
      'the disposer of "Db"',
    ],
    [
      "an import",
      ({ wait }) => ({ Db: { import: () => wait("Db"), singleton: true } }),
      'the import of "Db"',
    ],
  ])("names %s", async (_, components, stuck) => {
    const starting = unwatched(container(components(journal())).start({ timeout: 50 }));
    await pass(50);
    const error = await failure(starting);

    expect([error.code, error.message]).toEqual(["TIMEOUT", gaveUp("The start", 50, stuck)]);
    expect(error.stack).not.toMatch(/failed too: The start|while building/);
  });

  test.each([
    [0, "rejected"],
    [2 ** 31 - 1, "rejected"],
    [2 ** 31, "pending"],
  ])("of %i ms leaves it %s after that time", async (timeout, state) => {
    const { slow, finish } = journal();
    const starting = unwatched(container({ Db: slow("Db") }).start({ timeout }));
    await pass(timeout);

    expect(await stateOf(starting)).toBe(state);
    await finish("Db");
  });

  test.each(["finish", "fail"])("has an instance disposed once whose init goes on to %s", async (end) => {
    const story = journal();
    const di = container({ Db: draining(story.slow("Db")) });
    const starting = unwatched(di.start({ timeout: 10 }));
    await pass(10);
    await failure(starting);
    expect(story.disposed()).toEqual([]);

    await story[end]("Db", new Error("late"));
    const disposal = di.dispose();

    expect([story.disposed(), await stateOf(disposal)]).toEqual([["Db"], "pending"]);
    await story.finish("dispose Db");
    await settled(disposal);
  });

  test("has nothing disposed for a factory that fails late", async () => {
    const { wait, fail } = journal();
    const dispose = jest.fn();
    const di = container({ Db: { factory: () => wait("Db"), dispose, singleton: true } });
    const starting = unwatched(di.start({ timeout: 10 }));
    await pass(10);
    await failure(starting);
    await fail("Db", new Error("late"));

    expect(dispose).not.toHaveBeenCalled();
  });
});

describe("a rollback", () => {
  const refusing = (di) => di.on("ready", () => Promise.reject(new Error("refused")));

  test("notes each wait that it gave up, and each disposer that failed", async () => {
    const { part } = journal();
    const di = container({ Log: { ...part("Log"), dispose: "jam" }, Db: draining(part("Db", "@Log")) });
    const starting = unwatched(refusing(di).start({ timeout: 10 }));
    await pass(10);

    expect((await failure(starting)).stack.match(/and then.*/g)).toEqual([
      `and then: ${gaveUp("The rollback", 10)}`,
      "and then a disposer failed: Log is stuck",
    ]);
  });

  test("notes no build as failing too that failed with the first error", async () => {
    const { slow, part, fail } = journal();
    const di = container({ Db: slow("Db"), Cache: slow("Cache"), App: part("App", "@Db", "@Cache") });
    const starting = unwatched(di.start());
    await fail("Db", new Error("refused"));
    await fail("Cache", new Error("full"));

    expect((await failure(starting)).stack.match(/and .* failed too.*/g)).toEqual([
      "and Cache failed too: full",
    ]);
  });

  test("notes a second failure that is an error of ours", async () => {
    const { slow, wait, fail, finish } = journal();
    const di = container({
      Db: slow("Db"),
      Cache: { factory: () => wait("Cache"), init: "open", singleton: true },
    });
    const starting = unwatched(di.start());
    await fail("Db", new Error("refused"));
    await finish("Cache", {});

    expect((await failure(starting)).stack).toMatch(/and Cache failed too: .*"open"/);
  });

  test("leaves the singletons to a disposal that began first, which reports their failures", async () => {
    const { part, slow, finish } = journal();
    const di = container({ Log: { ...part("Log"), dispose: "jam" }, Db: slow("Db") });
    const { promise, resolve } = deferred();
    const starting = unwatched(di.on("disposing", () => promise).start());
    const disposal = unwatched(di.dispose());
    await finish("Db");

    expect((await failure(starting)).code).toBe("DISPOSED");
    resolve();
    expect((await failure(disposal)).message).toBe("Disposal failed: Log is stuck");
  });

  test("waits for what an included container is still opening, and leaves it open", async () => {
    const { slow, finish, disposed } = journal();
    const inner = container({}).include(container({ Db: slow("Db") }));
    const di = container({})
      .include(inner)
      .register("Bad", broken(new Error("broken"), "Db"));
    const starting = unwatched(di.start());

    expect(await stateOf(starting)).toBe("pending");
    await finish("Db");
    await failure(starting);
    expect(disposed()).toEqual([]);
  });

  test("disposes the scoped instances that hold a singleton, a nested scope's first, and no others", async () => {
    const { part, disposed, wait, fail } = journal();
    const di = container(
      {
        Db: part("Db"),
        Repo: transient(part("Repo", "@Db")),
        Unit: scoped(part("Unit", "@Repo")),
        Job: scoped(part("Job", "@Unit", "@job")),
        Patient: scoped(part("Patient", { lazy: "@Db" })),
        Apart: scoped(part("Apart")),
      },
      { scopeValues: ["job"] },
    ).on("ready", () => wait("ready"));
    const starting = unwatched(di.start());
    const scope = di.scope().scope({ job: 1 });
    const before = scope.inject(["@Job", "@Patient", "@Apart"]);
    before[1].args[0]();
    await fail("ready", new Error("refused"));
    await failure(starting);

    expect(disposed()).toEqual(["Job", "Unit", "Db"]);
    expect(scope.inject(["@Job", "@Patient", "@Apart"]).map((now, at) => now === before[at])).toEqual([
      false,
      true,
      true,
    ]);
  });

  test.each([
    ["finishes", (story) => story.finish("dispose Unit")],
    ["fails", (story) => story.fail("dispose Unit", new Error("jammed"))],
    ["meets the start's limit", () => pass(100)],
  ])("waits until a scope that is being disposed %s", async (_, end) => {
    const story = journal();
    const { part, disposed, wait, fail } = story;
    const di = container({ Db: part("Db"), Unit: draining(scoped(part("Unit", "@Db"))) });
    const starting = unwatched(di.on("ready", () => wait("ready")).start({ timeout: 100 }));
    const scope = di.scope();
    scope.create("Unit");
    void unwatched(scope.dispose());
    await fail("ready", new Error("refused"));
    expect(disposed()).toEqual(["Unit"]);

    await end(story);

    expect([(await failure(starting)).message, disposed()]).toEqual(["refused", ["Unit", "Db"]]);
  });

  test("with no limit takes that of a dispose(), which waits for it", async () => {
    const { part, disposed } = journal();
    const di = container({ Early: part("Early"), Log: part("Log"), Db: draining(part("Db", "@Log")) });
    di.create("Early");
    const starting = unwatched(refusing(di).start());
    await idle();
    const disposal = di.dispose({ timeout: 10 });
    await pass(9);
    expect(disposed()).toEqual(["Db"]);
    await pass(1);

    await Promise.all([settled(disposal), failure(starting)]);
    expect(disposed()).toEqual(["Db", "Log", "Early"]);
  });

  test("lets a watcher start again, and notes what one throws", async () => {
    const di = container({ Db: journal().part("Db") }).once("ready", () => JSON.parse("{"));
    let again;
    di.watch("Db", () => {
      again = di.start();
      throw new Error("deaf");
    });

    expect(notes(await failure(di.start()))).toEqual([expect.stringContaining("deaf")]);
    await settled(again);
  });
});

describe("a disposal's time limit", () => {
  test("leaves a scope the limit that it has, and reports once for each wait", async () => {
    const di = container({ Unit: draining(scoped(journal().part("Unit"))) });
    const scope = di.scope();
    scope.create("Unit");
    void unwatched(scope.dispose({ timeout: 100 }));
    const disposal = unwatched(di.dispose({ timeout: 10 }));
    await pass(99);
    expect(await stateOf(disposal)).toBe("pending");
    await pass(1);

    const { code, errors } = await failure(disposal);
    expect([code, errors.map(({ message }) => message)]).toEqual([
      "TIMEOUT",
      [gaveUp("Disposal", 100, 'the disposer of "Unit"')],
    ]);
  });

  test("reaches a nested scope whose parent's disposal began with none, and leaves no timer", async () => {
    const { part, disposed } = journal();
    const di = container({ Unit: scoped(part("Unit")), Job: draining(scoped(part("Job", "@Unit", "@job"))) });
    const parent = di.scope();
    parent.scope({ job: 1 }).create("Job");
    void unwatched(parent.dispose());
    await idle();
    const disposal = unwatched(di.dispose({ timeout: 10 }));
    await pass(10);

    expect([(await failure(disposal)).code, disposed()]).toEqual(["TIMEOUT", ["Job", "Unit"]]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test("takes no notice of a disposer that ends after it was given up", async () => {
    const { part, finish, fail } = journal();
    const di = container({ Log: draining(part("Log")), Db: draining(part("Db", "@Log")) });
    di.create("Db");
    const disposal = unwatched(di.dispose({ timeout: 10 }));
    await pass(10);
    await fail("dispose Db", new Error("late"));
    await finish("dispose Log");

    expect((await failure(disposal)).errors.map(({ code }) => code)).toEqual(["TIMEOUT"]);
  });

  test("leaves a nested scope the limit that it has", async () => {
    const { part, finish } = journal();
    const di = container({ Job: draining(scoped(part("Job", "@job"))) });
    const parent = di.scope();
    const scope = parent.scope({ job: 1 });
    scope.create("Job");
    void unwatched(scope.dispose({ timeout: 100 }));
    void unwatched(parent.dispose());
    await idle();
    const disposal = di.dispose({ timeout: 10 });
    await pass(50);
    await finish("dispose Job");

    await expect(settled(disposal)).resolves.toBeUndefined();
  });

  test("gives up on a disposing listener, and reports what another throws", async () => {
    const deaf = new Error("deaf");
    const di = container({})
      .on("disposing", () => new Promise(() => {}))
      .on("disposing", () => Promise.reject(deaf))
      .on("disposing", () => {
        throw deaf;
      });
    const disposal = unwatched(di.dispose({ timeout: 10 }));
    await pass(10);

    expect((await failure(disposal)).errors.map(({ message }) => message)).toEqual([
      gaveUp("Disposal", 10, "a disposing listener"),
      "deaf",
      "deaf",
    ]);
  });
});

test("a start leaves out a singleton with start: false that only a transient needs", async () => {
  const { log, part } = journal();
  await settled(
    container({ Db: { ...part("Db"), start: false }, Job: transient(part("Job", "@Db")) }).start(),
  );

  expect(log).toEqual([]);
});
