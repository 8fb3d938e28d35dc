// What a reference leads to, where aliases, decorators, inclusions and unloaded modules lie in between.
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { Holder, needs, problems, refusal, shared } from "../support/wiring";

const open = (components, options = {}): Container => new Container([], { ...options, components });
const importing = (exports) => ({ import: async () => exports });
const decorator = (key: string) => ({ ...needs(`@${key}`), decorates: key });
const logger = { factory: (name) => ({ name }), dependencies: [{ consumer: true }] };

describe("the consumer", () => {
  test.each([
    ["itself", { consumer: true }, "App"],
    ["in fields", { fields: { of: { consumer: true } } }, { of: "App" }],
    ["in a list", { list: [1, { consumer: true }] }, [1, "App"]],
  ])("may be bound %s", (_, reference, expected) => {
    const di = open({
      Log: { factory: (given) => given, infer: "names", bind: { given: reference } },
      App: needs("@Log"),
    });

    expect(di.create("App").args).toEqual([expected]);
  });

  test("reaches a module that is imported behind an included alias", async () => {
    const inner = open({
      real: { ...importing({ default: logger.factory }), kind: "factory", dependencies: logger.dependencies },
      log: { alias: "real" },
    });
    const di = open({ App: needs("@log") }).include(inner);

    expect((await di.createAsync("App")).args).toEqual([{ name: "App" }]);
  });

  test("is passed on by an alias whose constructor is asked for, and by the decorator of an included key", () => {
    class Log extends Holder {}
    const di = open({ App: needs("Alias", "@Plain"), Alias: { alias: "Log" } });
    di.register("Log", { class: Log, dependencies: [{ consumer: true }] });
    di.include(open({ Plain: needs() }));
    di.register("Named", { ...needs({ consumer: true }, "@Plain"), decorates: "Plain" });
    const [Injected, named] = di.create("App").args;

    expect([new Injected().args[0], named.args[0]]).toEqual(["App", "App"]);
  });

  test("of a singleton alias is that alias", () => {
    const di = open({ logger, one: { alias: "logger", singleton: true }, App: needs("@one") });

    expect(di.create("App").args).toEqual([{ name: "one" }]);
  });

  test("does not hide a cycle of aliases, or what an alias lacks", () => {
    const di = open({ a: { alias: "b" }, b: { alias: "a" }, c: { alias: "gone" } });
    di.register({ Round: needs("@a"), Lacking: needs("@c") });

    expect(thrown(() => di.create("Round"))).toMatchObject({
      code: "CYCLE",
      chain: ["Round", "a", "b", "a"],
    });
    expect(thrown(() => di.create("Lacking")).chain).toEqual(["Lacking", "c", "gone"]);
  });

  test("is refused to a decorated singleton", () => {
    const di = open({ Log: { ...logger, singleton: true }, Timed: decorator("Log") });

    expect(problems(di)).toEqual([expect.stringContaining("A shared instance has no one consumer")]);
  });
});

describe("a decorator", () => {
  test("can be registered while another is built, and while a third has nothing to wrap", () => {
    const di = open({ A: shared(), B: needs(), OfA: decorator("A"), Lost: decorator("Gone") });
    const a = di.create("A");
    di.register("OfB", decorator("B"));

    expect(di.create("A")).toBe(a);
    expect(di.create("B").args[0]).toBeInstanceOf(Holder);
  });

  test("changes its lifetime with what it decorates, though it takes no instance of that", () => {
    const di = open({ A: shared(), OfA: { ...needs(), decorates: "A" } });
    expect(di.create("A")).toBe(di.create("A"));
    di.override("A", { ...needs(), lifetime: "transient" });

    expect(di.create("A")).not.toBe(di.create("A"));
  });

  test("of a singleton in an included container is a singleton", () => {
    const inner = open({ A: shared(), Alias: { alias: "A" } });
    const di = open({}).include(inner).register("Of", decorator("Alias"));

    expect(di.create("Alias")).toBe(di.create("Alias"));
    expect(di.create("Alias").args).toEqual([inner.create("A")]);
  });

  test("is not in the folder under which its container is included", () => {
    const di = open({}).include(open({ A: needs(), Of: decorator("A") }), { as: "lib" });

    expect(Object.keys(di.inject("@lib"))).toEqual(["A"]);
  });

  test("of a scoped alias is scoped, whatever the alias names", () => {
    const di = open({ A: needs(), Alias: { alias: "A", lifetime: "scoped" }, Of: decorator("Alias") });
    const scope = di.scope();

    expect(scope.create("Alias")).toBe(scope.create("Alias"));
    expect(di.scope().create("Alias")).not.toBe(scope.create("Alias"));
  });

  test("is what the key's constructor builds, and what a value's plain key gives", () => {
    class Timed extends Holder {}
    const di = open({ A: needs(), port: { value: 80 }, App: needs("A", "port") });
    di.register("Timed", { class: Timed, dependencies: ["@A"], decorates: "A" });
    di.register("Next", { factory: (port) => port + 1, dependencies: ["@port"], decorates: "port" });
    const [A, port] = di.create("App").args;

    expect([new A(), port]).toEqual([expect.any(Timed), 81]);
  });

  test("is pinned by singleton() on its key, and what it wraps is not", () => {
    const di = open({ A: needs(), Of: { ...needs({ lazy: "@A" }), decorates: "A" } });
    const [inner] = di.singleton("A").args;

    expect(di.create("A").args[0]).toBe(inner);
    expect(inner()).not.toBe(inner());
  });
});

describe("an optional reference", () => {
  test("that closes a cycle through something scoped does so only in a scope", () => {
    const di = open({ A: { alias: "@C?", lifetime: "scoped" }, C: { alias: "@A?" } });

    expect(di.create("C")).toBeUndefined();
    expect(thrown(() => di.scope().create("C")).code).toBe("CYCLE");
  });

  test("to something scoped gives nothing outside a scope, through aliases but not through a class", () => {
    const di = open(
      {
        Unit: { ...needs(), lifetime: "scoped" },
        toUnit: { alias: "Unit" },
        toUser: { alias: "user" },
        toLate: { alias: "unit" },
        toGone: { alias: "gone" },
        Needy: needs("@Unit"),
      },
      { scopeValues: ["user"] },
    );

    expect(di.inject(["@toUnit?", "@toUser?", "@toLate?"])).toEqual([undefined, undefined, undefined]);
    expect(thrown(() => di.inject("@toGone?")).code).toBe("NOT_FOUND");
    expect(thrown(() => di.inject("@Needy?")).code).toBe("NO_SCOPE");
  });
});

describe("a name that nothing has", () => {
  test("gets the other meanings only where a component asks for it by a plain name", () => {
    const di = open({ A: needs("@gone/far") });

    expect(refusal(() => di.create("A"))).toMatch(/^NOT_FOUND: Nothing is called "gone\/far". Add its file/);
    expect(refusal(() => di.inject("@gone"))).toMatch(/^NOT_FOUND: Nothing is called "gone". Add its file/);
  });

  test("is taken for minified if it is inferred and has one letter", () => {
    const di = open({ A: (q) => q, B: (qq) => qq }, { defaults: { infer: "names", kind: "factory" } });

    expect(refusal(() => di.create("A"))).toMatch(/minif/);
    expect(refusal(() => di.create("B"))).not.toMatch(/minif/);
  });
});

describe("including", () => {
  test("says so when an included container gets a key that the outer one has", () => {
    const inner = open({});
    open({ A: needs() }).include(inner);

    expect(refusal(() => inner.register("A", needs()))).toContain(
      "in this container and in the one that it includes",
    );
  });

  test("leaves no trace when it is refused", () => {
    const [di, inner] = [open({ A: needs() }), open({ A: needs() })];
    expect(thrown(() => di.include(inner)).code).toBe("CONFLICT");
    inner.register("B", needs());

    expect(di.keys()).toEqual(["A"]);
  });
});

describe("create builds nothing before it says ASYNC of", () => {
  class Opening {
    async open() {}
  }

  test.each([
    ["an async factory", { factory: async () => 1 }],
    ["an async method as init", { class: Opening, init: "open" }],
    ["an async function as init", { class: Holder, init: async () => {} }],
  ])("%s", async (_, Late) => {
    const early = jest.fn(() => "early");
    const di = open({ Early: { factory: early }, Late, App: needs("@Early", "@Late") });

    expect(thrown(() => di.create("App"))).toMatchObject({ code: "ASYNC", chain: ["App", "Late"] });
    expect(early).not.toHaveBeenCalled();
    expect((await di.createAsync("App")).args[0]).toBe("early");
  });
});

describe("a destructured cradle", () => {
  const cradles = { defaults: { infer: "cradle" } };
  const ambiguous = { "a-b": { value: 1 }, a_b: { value: 2 } };

  test("behind a singleton's injected constructor reads the scope that is running", () => {
    class Page {
      user;
      constructor({ user }) {
        this.user = user;
      }
    }
    const di = open(
      { Page, Layout: needs("@Page"), Site: shared("Page", "Layout") },
      { ...cradles, scopeValues: ["user"] },
    );
    const [InjectedPage, Layout] = di.create("Site").args;

    expect(di.check()).toEqual([]);
    expect(di.scope({ user: "Ada" }).run(() => [new InjectedPage().user, new Layout().args[0].user])).toEqual(
      ["Ada", "Ada"],
    );
  });

  test("that lacks a name which may yet come does not hide a need of a scope", () => {
    const early = jest.fn(() => 1);
    const Unit = { ...needs(), lifetime: "scoped" };
    const di = open(
      { Early: { factory: early, dependencies: [] }, Late: { factory: ({ later }) => later }, Unit },
      cradles,
    );
    di.register({ One: needs("@Early", "@Late", "@Unit"), Other: needs("@Early", "@Unit", "@Late") });

    expect(["One", "Other"].map((key) => thrown(() => di.create(key)).code)).toEqual([
      "NO_SCOPE",
      "NO_SCOPE",
    ]);
    expect(early).not.toHaveBeenCalled();
  });

  test("with an ambiguous name fails only its holder, but is a problem to check", async () => {
    const di = open(
      { ...ambiguous, Holder: { factory: ({ ab }) => ab }, App: needs({ lazy: "@Holder" }) },
      cradles,
    );

    expect(thrown(di.create("App").args[0]).code).toBe("AMBIGUOUS");
    expect(di.check().map(({ code }) => code)).toEqual(["AMBIGUOUS"]);
  });

  test("with an ambiguous name stops a start that would build it, before anything is built", async () => {
    const early = jest.fn(() => 1);
    const di = open(
      {
        ...ambiguous,
        Early: { factory: early, singleton: true },
        Late: { factory: ({ ab }) => ab, singleton: true },
      },
      cradles,
    );

    expect((await rejection(di.start())).code).toBe("AMBIGUOUS");
    expect(early).not.toHaveBeenCalled();
  });
});

test("classes that hold each other's constructors in a ring of three share what they need of a scope", () => {
  const di = open({
    A: needs("B", "@Unit"),
    B: needs("C"),
    C: needs("A"),
    Unit: { ...needs(), lifetime: "scoped" },
  });
  di.register({ OfA: shared("@A"), OfB: shared("@B") });

  expect(di.check().map(({ code, chain }) => [code, chain[0]])).toEqual([
    ["CAPTIVE", "OfA"],
    ["CAPTIVE", "OfB"],
  ]);
});

test("a cycle of three is one problem, and so is a cycle that two components lead into", () => {
  const di = open({ A: needs("@B"), B: needs("@C"), C: needs("@A"), D: needs("@B"), E: needs("@E", "@C") });

  expect(di.check().map(({ chain }) => chain.join(""))).toEqual(["ABCA", "EE"]);
});

test("a nested scope builds its own of classes that reach its value round a cycle of lazy references", () => {
  const scoped = (...dependencies) => ({ ...needs(...dependencies), lifetime: "scoped" });
  const di = open({ A: scoped({ lazy: "@B" }), B: scoped({ lazy: "@A" }, "@user"), C: scoped("@tenant", 1) });
  const outer = di.scope({ tenant: "t", user: "Ada" });
  const inner = outer.scope({ user: "Bob" });

  expect(["A", "B", "C"].map((key) => inner.create(key) === outer.create(key))).toEqual([false, false, true]);
  expect(inner.create("A").args[0]().args[1]).toBe("Bob");
});

test("a class is a reference, also inside a list and a getter", () => {
  class Pool {}
  const di = open({ Pool, App: needs(Pool, { list: [Pool] }, { lazy: Pool }) });
  const [one, [other], get] = di.create("App").args;

  expect([one, other, get()]).toEqual(Array(3).fill(expect.any(Pool)));
});
