// Where two features meet.
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, idle, journal, scoped, stateOf } from "../support/journal";
import { Holder, needs, shared, warm } from "../support/wiring";

describe("a nested scope", () => {
  test("is the running one for its own disposers, whichever of its relatives runs the disposal", async () => {
    const seen: unknown[] = [];
    const di = container(
      { Audit: scoped({ ...needs({ lazy: "@user" }), dispose: ({ args: [user] }) => seen.push(user()) }) },
      { scopeValues: ["user"] },
    );
    const request = di.scope({ user: "guest" });
    const ada = request.scope({ user: "ada" });
    const scopes = [request, ada, ada.scope({ user: "root" })];
    for (const scope of scopes) scope.create("Audit");

    await ada.run(() => request.dispose());

    expect(seen).toEqual(["root", "ada", "guest"]);
  });

  test("leaves an unrelated scope running while it builds for its parent, and while it is disposed", async () => {
    const seen: unknown[] = [];
    const note = () => seen.push(di.currentScope());
    const di = container({ Cache: scoped({ factory: () => (note(), {}), dispose: note }) });
    const [request, other] = [di.scope(), di.scope().scope()];

    other.run(() => request.scope().create("Cache"));
    await other.run(() => request.dispose());

    expect(seen.map((scope) => scope === other)).toEqual([true, true]);
  });

  test("builds its own instance of what has a lazy reference to a module that is not imported yet", () => {
    const di = container({
      Late: { import: async () => ({ default: Holder }) },
      Page: scoped(needs({ lazy: "@Late" })),
    });
    const request = di.scope();

    expect(request.scope({ user: "ada" }).create("Page")).not.toBe(request.create("Page"));
  });
});

describe("an optional reference through an alias", () => {
  const through = (alias: object) =>
    container(
      { Tx: scoped(needs()), Pool: needs(), Current: alias, Repo: needs("@Current?") },
      { scopeValues: ["user"] },
    );

  test.each(["Tx", "user"])("of the scoped %s gives undefined where there is no scope", (alias) => {
    const di = through({ alias });

    expect(warm(() => di.create("Repo")).args).toEqual([undefined]);
  });

  test("that is a singleton is still CAPTIVE", () => {
    expect(thrown(() => through({ alias: "Tx", singleton: true }).create("Repo")).code).toBe("CAPTIVE");
  });
});

describe("a decorator", () => {
  test("of a value is what a reference without @ gives", () => {
    const di = container({
      greeting: { value: "hello" },
      loud: { factory: (text) => text.toUpperCase(), dependencies: ["@greeting"], decorates: "greeting" },
      Page: needs("greeting"),
    });

    expect(warm(() => di.create("Page")).args).toEqual(["HELLO"]);
  });

  test("of an included singleton is a singleton", () => {
    const di = container({}).include(container({ Pool: shared() }));
    di.register("Traced", { ...needs("@Pool"), decorates: "Pool" });

    expect(di.create("Pool")).toBe(di.create("Pool"));
  });

  test("keeps its constructor of what it wraps across a change", () => {
    const di = container(
      {
        Pool: needs("$size"),
        Traced: { ...needs("Pool"), decorates: "Pool" },
      },
      { parameters: { size: 1 } },
    );
    const [Pool] = di.create("Pool").args;
    di.parameters.set("size", 2);

    expect(new Pool().args).toEqual([2]);
  });
});

test("an override that wraps an included component gets the one that its own container has now", () => {
  const inner = container({ Pool: { value: "first" } });
  const di = container({}).include(inner);
  di.override("Pool", needs("@Pool"));
  inner.override("Pool", { value: "second" });

  expect(di.create("Pool").args).toEqual(["second"]);
});

test("an included singleton can be given its arguments by the container that includes it", () => {
  const inner = container({ Pool: shared() });
  const pool = container({}).include(inner).singleton("Pool", "url");

  expect([pool.args, inner.create("Pool")]).toEqual([["url"], pool]);
});

test("a list by key has the new key once one member has taken the place of another", () => {
  const member = { value: 1, tags: ["rule"] };
  const di = container({ a: member, Rules: needs({ tag: "rule", byKey: true }) });
  di.create("Rules");
  di.remove("a").register("b", member);

  expect(di.create("Rules").args).toEqual([{ b: 1 }]);
});

describe("a cradle", () => {
  const reading = (read: (cradle: any) => unknown, more = {}) => ({
    factory: (cradle) => read(cradle),
    infer: "cradle",
    ...more,
  });

  test("has the values of its scope, declared or not", () => {
    const di = container({});

    expect(["user" in di.scope({ user: 1 }).cradle, "user" in di.scope().cradle]).toEqual([true, false]);
  });

  test("that is read again after a change gives the new component", () => {
    const di = container({ size: { value: 1 } });
    warm(() => di.cradle.size);
    di.override("size", { value: 2 });

    expect(warm(() => di.cradle.size)).toBe(2);
  });

  test("may have told a singleton that a key is missing, and the key can still be registered", () => {
    const di = container({
      Page: reading((cradle) => ({ has: () => "cache" in cradle }), { singleton: true }),
    });
    const page = di.create("Page");
    const before = page.has();
    di.register("cache", { value: 1 });

    expect([before, page.has(), di.create("Page")]).toEqual([false, true, page]);
  });

  test("of a singleton reports a missing name as missing, in a scope too", () => {
    const di = container({ Page: reading((cradle) => cradle.nothing, { singleton: true }) });

    expect(thrown(() => di.scope({ user: 1 }).run(() => di.create("Page"))).code).toBe("NOT_FOUND");
  });

  test("of a transient that is built for a singleton is CAPTIVE, from the singleton on", () => {
    const di = container({ Tx: scoped(needs()), Repo: reading((cradle) => cradle.Tx), App: shared("@Repo") });

    expect(thrown(() => di.create("App"))).toMatchObject({ code: "CAPTIVE", chain: ["App", "Repo", "Tx"] });
  });

  test("passes on what a constructor throws, at a later read too", () => {
    const failure = new Error("refused");
    let fails = false;
    const di = container({
      Pool: () => {
        if (fails) throw failure;
      },
      Page: reading((cradle) => () => cradle.Pool),
    });
    const read = di.create("Page");
    warm(read);
    fails = true;

    expect(thrown(read)).toBe(failure);
  });

  test("that is destructured has an ambiguous name as a problem, which fails only its holder", async () => {
    const di = container({
      Pool: needs(),
      POOL: needs(),
      Page: { factory: ({ pool }) => pool, infer: "cradle" },
      Lazy: shared({ lazy: "@Page" }),
    });
    const [page] = di.create("Lazy").args;

    expect(di.check().map(({ code }) => code)).toEqual([thrown(page).code]);
    expect(thrown(page).code).toBe("AMBIGUOUS");
  });
});

describe("invoke tells two functions with one source apart", () => {
  test("by their wiring", () => {
    const di = container({ a: { value: 1 }, b: { value: 2 } });
    const asking = (key) => Object.assign((it) => it, { wiring: { dependencies: [key] } });

    expect(["@a", "@b"].map((key) => warm(() => di.invoke(asking(key))))).toEqual([1, 2]);
  });

  test("by what a function of the user's infers", () => {
    const di = container(
      { a: { value: 1 }, b: { value: 2 } },
      { defaults: { infer: (target) => [target.wants] } },
    );
    const asking = (wants) => Object.assign((it) => it, { wants });

    expect(["@a", "@b"].map((key) => warm(() => di.invoke(asking(key))))).toEqual([1, 2]);
  });
});

test("injectAsync answers a list that begins like one which it has answered before", async () => {
  const di = container({ a: { value: 1 }, b: { value: 2 } });

  expect(await di.injectAsync(["@a", "@b"])).toEqual([1, 2]);
  expect(await di.injectAsync(["@a"])).toEqual([1]);
});

describe("a failed start", () => {
  test("leaves a scoped instance that has only a lazy reference to what it disposes", async () => {
    const { part, slow, fail, disposed } = journal();
    const di = container({ Db: part("Db"), Slow: slow("Slow"), Tx: scoped(part("Tx", { lazy: "@Db" })) });
    const starting = rejection(di.start());
    const scope = di.scope();
    const tx = scope.create("Tx");
    await fail("Slow", new Error("refused"));
    await starting;

    expect([disposed(), scope.create("Tx") === tx]).toEqual([["Slow", "Db"], true]);
  });

  test("waits for a scope that is being disposed, before it disposes what that holds", async () => {
    const { part, slow, fail, finish, disposed } = journal();
    const di = container({
      Db: part("Db"),
      Slow: slow("Slow"),
      Tx: scoped({ ...part("Tx", "@Db"), dispose: "drain" }),
    });
    const starting = rejection(di.start());
    const scope = di.scope();
    scope.create("Tx");
    void scope.dispose();
    await fail("Slow", new Error("refused"));

    expect([await stateOf(starting), disposed().includes("Db")]).toEqual(["pending", false]);

    await finish("dispose Tx");

    expect([await stateOf(starting), disposed().at(-1)]).toEqual(["fulfilled", "Db"]);
  });

  test("notes a second failure though its code is TIMEOUT, and a watcher that throws", async () => {
    const { part, slow, fail } = journal();
    const di = container({ Pool: part("Pool"), A: slow("A"), B: slow("B") });
    di.watch("Pool", () => {
      throw new Error("watcher broke");
    });
    const starting = rejection(di.start());
    await fail("A", new Error("refused"));
    await fail("B", Object.assign(new Error("no answer"), { code: "TIMEOUT" }));

    expect((await starting).stack).toMatch(/and B failed too: no answer\n.*watcher broke/);
  });

  test("drops a singleton that a decorator wraps", async () => {
    const { log, part, slow, fail, finish } = journal();
    const di = container({
      Db: part("Db"),
      Traced: { ...needs("@Db"), decorates: "Db" },
      Slow: slow("Slow"),
    });
    const starting = rejection(di.start());
    await fail("Slow", new Error("refused"));
    await starting;
    void di.start();
    await finish("Slow");

    expect(log.filter((line) => line.endsWith("Db"))).toEqual(["new Db", "dispose Db", "new Db"]);
  });
});

describe("a time limit", () => {
  test("names ten of those that wait, and counts the rest", async () => {
    const waiting = Array.from({ length: 12 }, (_, at) => [`User${at}`, shared("@Db")]);
    const di = container({ Db: journal().slow("Db"), ...Object.fromEntries(waiting) });
    const error = await rejection(di.start({ timeout: 1 }));

    expect([error.chain, error.message.match(/"User\d+"/g)!.length]).toEqual([["Db"], 10]);
    expect(error.message).toContain(" and 2 more");
  });

  test("of more than a timer can hold is no limit", async () => {
    const { slow, finish } = journal();
    const starting = container({ Db: slow("Db") }).start({ timeout: 2 ** 31 });
    await new Promise((resolve) => setTimeout(resolve, 5));
    await finish("Db");

    expect(await stateOf(starting)).toBe("fulfilled");
  });

  test("that is no number is refused by name", async () => {
    expect((await rejection(container({}).start({ timeout: "1" }))).message).toContain(
      'The option "timeout"',
    );
  });
});

describe("disposal", () => {
  test.each([
    ["its own that has none", { Db: { factory: () => resource, singleton: true, dispose: false } }, 0],
    [
      "one that is unrelated",
      { Db: shared(), Other: { factory: () => resource, singleton: true, dispose: false } },
      1,
    ],
  ])(
    "of what a factory returns heeds `dispose: false` only on what it needs: %s",
    async (_, components, times) => {
      resource = { [Symbol.dispose]: jest.fn() };
      const di = container({
        ...components,
        Last: { factory: () => resource, dependencies: ["@Db"], singleton: true },
      });
      await di.start();
      await di.dispose();

      expect(resource[Symbol.dispose]).toHaveBeenCalledTimes(times);
    },
  );
  let resource;

  test("leaves a value alone that a singleton alias holds", async () => {
    const value = { [Symbol.dispose]: jest.fn() };
    const di = container({ Given: { value }, Held: { alias: "Given", singleton: true } });
    await di.start();
    await di.dispose();

    expect(value[Symbol.dispose]).not.toHaveBeenCalled();
  });
});

test("a scoped factory that gives its first promise once it is hot is tried again after that rejects", async () => {
  let make: () => unknown = () => "ready";
  const di = container({ Tx: scoped({ factory: () => make() }) });
  warm(() => di.scope().create("Tx"));
  const scope = di.scope();
  make = () => Promise.reject(new Error("refused"));

  expect(thrown(() => scope.create("Tx")).code).toBe("ASYNC");

  await idle();
  make = () => "again";

  expect(scope.create("Tx")).toBe("again");
});

describe("a stack that runs out", () => {
  const chain = (length: number, error: unknown) => {
    const links = Array.from({ length }, (_, at) => [`Link${at}`, needs(`@Link${at + 1}`)]);
    const last = () => {
      throw error;
    };
    return thrown(() => container({ ...Object.fromEntries(links), [`Link${length}`]: last }).create("Link0"));
  };
  const overflow = () => new RangeError("Maximum call stack size exceeded");

  test.each([overflow(), Object.assign(new Error("too much recursion"), { name: "InternalError" })])(
    "at the end of a long chain is LIMIT: %s",
    (cause) => {
      expect(chain(110, cause)).toMatchObject({
        code: "LIMIT",
        cause,
        message: expect.stringContaining("{ lazy"),
      });
    },
  );

  test.each([
    [3, overflow()],
    [110, new RangeError("Invalid array length")],
    [110, new Error("no recursion allowed")],
  ])("is not assumed at the end of a chain of %i for %s", (length, error) => {
    expect(chain(length, error)).toBe(error);
  });
});

test("a listener hears the name of a class that no component holds, and the request fails as ever", () => {
  const requested = jest.fn();
  const di = new Container().on("requested", requested);

  expect(thrown(() => di.create(Holder)).code).toBe("NOT_FOUND");
  expect(requested.mock.calls).toEqual([[{ key: "Holder" }]]);
});
