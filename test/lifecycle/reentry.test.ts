// Constructors that make requests, or change the container, while a build is under way.
import { failure, settled, unwatched } from "../support/clock";
import { thrown } from "../support/errors";
import { heat } from "../support/heat";
import { container, idle, journal, stateOf, transient } from "../support/journal";

/** A singleton that calls its lazy reference to `key` as it is built. */
const asking = (key: string, wiring = {}) => ({
  factory: (get) => ({ got: get() }),
  dependencies: [{ lazy: `@${key}` }],
  lifetime: "singleton",
  ...wiring,
});

describe("a singleton's constructor may get the constructor of what needs that singleton", () => {
  test.each([
    ["directly", { Page: ["@App"] }],
    ["through two others", { Page: ["@Menu"], Menu: ["@Theme", "@Bar"], Bar: ["@App"], Theme: [] }],
    ["from a cycle of constructors", { Page: ["@Menu"], Menu: ["Bar"], Bar: ["Menu", "@App"] }],
    ["from the start of such a cycle", { Page: ["@Menu"], Menu: ["Bar", "@App"], Bar: ["Menu"] }],
  ])("%s", (_, needs) => {
    const { log, part } = journal();
    const parts = Object.entries(needs).map(([key, dependencies]) => [key, part(key, ...dependencies)]);
    const di = container({
      ...Object.fromEntries(parts),
      App: asking("Router"),
      Router: transient(part("Router", "Page")),
    });

    const [Page] = di.create("App").got.args;

    expect(log.filter((line) => line !== "new Theme")).toEqual(["new Router"]);
    expect(new Page().name).toBe("Page");
  });
});

test("a singleton beside one that has to be put off is built all the same", () => {
  const { log, part } = journal();
  const di = container({
    App: asking("Router"),
    Router: transient(part("Router", "Page", "Theme")),
    Page: part("Page", "@App"),
    Theme: part("Theme"),
  });
  di.create("App");

  expect(log).toEqual(["new Theme", "new Router"]);
});

test("the singletons of a constructor cycle are built from the bottom up", () => {
  const { log, part } = journal();
  const di = container({
    Top: part("Top", "@Middle", "Side"),
    Middle: part("Middle", "@Base"),
    Base: part("Base", "Top"),
    Side: part("Side", "@Base", "Leaf"),
    Leaf: part("Leaf", "Top"),
  });

  di.create("Top");

  expect([log.slice(0, 2).sort(), log.at(-1)]).toEqual([["new Base", "new Leaf"], "new Top"]);
});

describe.each(["singleton", "scoped"])("a %s component", (lifetime) => {
  test("that asks for itself is a CYCLE, at once or after a wait", async () => {
    const di = container({
      Token: async () => "token",
      Now: asking("Now", { lifetime }),
      Later: asking("Later", { lifetime, requires: ["Token"] }),
    });

    expect(thrown(() => di.scope().create("Now")).code).toBe("CYCLE");
    expect((await failure(di.scope().createAsync("Later"))).code).toBe("CYCLE");
  });

  test("goes on being built after create has refused to wait for its transient", async () => {
    const { log, part, slow, finish } = journal();
    const di = container({ Token: transient(slow("Token")), Api: { ...part("Api", "@Token"), lifetime } });
    const scope = di.scope();

    expect(thrown(() => scope.create("Api")).code).toBe("ASYNC");
    const api = scope.createAsync("Api");
    await finish("Token");

    expect(await settled(api)).toBe(scope.create("Api"));
    expect(log).toEqual(["new Token", "ready Token", "new Api"]);
  });
});

test("a cycle through a lazy reference has its own chain, wherever it is entered", async () => {
  const { part } = journal();
  const di = container({ Top: part("Top", "@A"), A: asking("B"), B: part("B", "@A") });

  expect((await failure(di.createAsync("Top"))).chain).toEqual(["A", "B", "A"]);
});

describe("a hot scoped factory that gives a promise for the first time", () => {
  function heated() {
    const next = { make: (): unknown => "ready" };
    const di = container({ Unit: { factory: () => next.make(), lifetime: "scoped" } });
    heat(() => di.scope().create("Unit"));
    return { scope: di.scope(), next };
  }

  test("is joined by createAsync", async () => {
    const { scope, next } = heated();
    next.make = jest.fn(async () => "late");

    expect(thrown(() => scope.create("Unit")).code).toBe("ASYNC");
    expect(await settled(scope.createAsync("Unit"))).toBe("late");
    expect(next.make).toHaveBeenCalledTimes(1);
  });

  test("is tried again if that fails", async () => {
    const { scope, next } = heated();
    next.make = () => Promise.reject(new Error("refused"));
    thrown(() => scope.create("Unit"));
    await idle();
    next.make = () => "ready";

    expect(scope.create("Unit")).toBe("ready");
  });
});

test("a scope keeps the instance that a hot key gave it when the container changes", () => {
  const di = container({ Unit: { factory: () => ({ running: true }), lifetime: "scoped" } });
  const [scope, unit] = heat(() => [di.scope()].flatMap((each) => [each, each.create("Unit")]));
  di.register("Other", { value: 1 });

  expect(scope.create("Unit")).toBe(unit);
});

test("a name that a sibling registers is read from the holder's scope, though another is running", () => {
  const di = container(
    {
      Setup: () =>
        di.register("unit", { factory: (user) => user, dependencies: ["@user"], lifetime: "scoped" }),
      Job: { factory: ({ unit }) => unit, infer: "cradle", lifetime: "scoped" },
      App: { factory: (_, job) => job, dependencies: ["@Setup", "@Job"] },
    },
    { scopeValues: ["user"] },
  );

  expect(di.scope({ user: "Bob" }).run(() => di.scope({ user: "Ann" }).create("App"))).toBe("Ann");
});

test("a singleton whose cradle lacks a name is not built for one who only holds its constructor", () => {
  const di = container({
    Mailer: { factory: ({ smtp }) => smtp, infer: "cradle", singleton: true },
    Job: { factory: (mailer) => mailer, dependencies: ["@Mailer"] },
    App: { factory: (Job) => Job, dependencies: ["Job"] },
  });

  expect(thrown(di.create("App")).code).toBe("NOT_FOUND");
});

test.each([
  [99, undefined],
  [100, "LIMIT"],
])("a stack that runs out at the end of a chain of %i has the code %s", (length, code) => {
  const di = container({
    C1() {
      throw new RangeError("Maximum call stack size exceeded");
    },
  });
  for (let at = 2; at <= length; at++) {
    di.register(`C${at}`, { factory: () => 0, dependencies: [`@C${at - 1}`] });
  }

  expect(thrown(() => di.create(`C${length}`)).code).toBe(code);
});

describe("after a name that a sibling registers, a request still meets what else is wrong", () => {
  test.each([
    ["something scoped, with no scope", "@Unit", "NO_SCOPE", ["App", "Unit"]],
    ["a scope value, with no scope", "@tenant", "NO_SCOPE", ["App", "tenant"]],
    ["a destructured scope value, with no scope", "@Bill", "NO_SCOPE", ["App", "Bill", "tenant"]],
    ["a name that nothing has", "@typo", "NOT_FOUND", ["App", "typo"]],
  ])("%s", (_, reference, code, chain) => {
    const di = container(
      {
        Setup: () => di.register("late", { value: 1 }),
        Job: { factory: ({ late }) => late, infer: "cradle" },
        Bill: { factory: ({ tenant }) => tenant, infer: "cradle" },
        Unit: { factory: () => ({}), lifetime: "scoped" },
        App: { factory: () => ({}), dependencies: ["@Setup", "@Job", reference] },
      },
      { scopeValues: ["tenant"] },
    );

    expect(thrown(() => di.create("App"))).toMatchObject({ code, chain });
  });
});

test("singletons are built from the bottom up, though constructors make them one cycle", () => {
  const { log, part } = journal();
  const di = container({
    Top: part("Top", "Base", "Middle", "Upper"),
    Base: part("Base", "Top"),
    Middle: part("Middle", "@Base"),
    Upper: part("Upper", "@Own", "@Middle"),
    Own: transient(part("Own")),
  });
  di.create("Top");

  expect(log.filter((line) => line !== "new Top")).toEqual([
    "new Base",
    "new Middle",
    "new Own",
    "new Upper",
  ]);
});

test("a singleton that is reached after one that has to be put off is built all the same", () => {
  const { log, part } = journal();
  const di = container({
    App: asking("Router"),
    Router: transient(part("Router", "Page", "Theme")),
    Page: part("Page", "@App"),
    Theme: part("Theme", "@Fonts"),
    Fonts: part("Fonts"),
  });
  di.create("App");

  expect(log).toEqual(["new Fonts", "new Theme", "new Router"]);
});

test("start() leaves out a singleton with start: false, though a transient needs it", async () => {
  const { log, part } = journal();
  await settled(
    container({ Db: { ...part("Db"), start: false }, Job: transient(part("Job", "@Db")) }).start(),
  );

  expect(log).toEqual([]);
});

describe("a name that a sibling registers, and that a check has linked, fails as it would by itself if it", () => {
  test.each([
    ["is scoped", { factory: () => ({}), lifetime: "scoped" }, "NO_SCOPE", '"late" needs a scope'],
    ["needs what is missing", { factory: () => ({}), dependencies: ["@Typo"] }, "NOT_FOUND", '"Typo"'],
    ["has to be imported", { import: async () => ({ default: () => 1 }) }, "ASYNC", '"late"'],
  ])("%s", (_, late, code, words) => {
    const di = container({
      Setup: () => di.register({ late }).check(),
      Job: { factory: ({ late }) => late, infer: "cradle" },
      App: { factory: () => ({}), dependencies: ["@Setup", "@Job"] },
    });

    expect(thrown(() => di.create("App"))).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

test("what a disposer builds is disposed before what it needs", async () => {
  const { part, disposed } = journal();
  const di = container({
    Db: part("Db"),
    Audit: part("Audit", "@Db"),
    App: { ...part("App", { lazy: "@Audit" }, "@Db"), dispose: ({ args: [audit] }) => void audit() },
  });
  di.create("App");

  await settled(di.dispose());
  expect(disposed()).toEqual(["Audit", "Db"]);
});

test("a constructor gets a caller's arguments once, in the gaps and after them, and nothing of `requires`", () => {
  class Report {
    args: unknown[];
    constructor(title, $db, ...rest) {
      this.args = [title, $db, ...rest];
    }
  }
  const di = container({
    db: { value: "db" },
    Schema: () => "schema",
    Report: { class: Report, infer: "$names", requires: ["Schema"] },
  });

  expect(di.create("Report", "May", "draft").args).toEqual(["May", "db", "draft"]);
});

test("a rollback disposes a nested scope's instances before its parent's", async () => {
  const { part, slow, fail, disposed } = journal();
  const di = container(
    {
      Db: part("Db"),
      Mail: { ...slow("Mail"), dispose: false },
      Session: { ...part("Session", "@Db", "@user"), lifetime: "scoped" },
      Job: { ...part("Job", "@Session", "@job"), lifetime: "scoped" },
    },
    { scopeValues: ["user", "job"] },
  );
  const starting = unwatched(di.start());
  di.scope({ user: "Ann" }).scope({ job: 1 }).create("Job");
  await fail("Mail", new Error("refused"));

  await failure(starting);
  expect(disposed()).toEqual(["Job", "Session", "Db"]);
});

test("a second request also waits for the singletons behind an injected constructor", async () => {
  const { part, slow, finish } = journal();
  const di = container({
    Db: slow("Db"),
    Job: transient(part("Job", "@Db")),
    App: transient(part("App", "Job")),
  });
  void di.createAsync("App");
  const second = di.createAsync("App");

  expect(await stateOf(second)).toBe("pending");
  await finish("Db");
  expect(new (await settled(second)).args[0]().name).toBe("Job");
});
