// What a reference leads to, where aliases, decorators, inclusions and unloaded modules lie in between.
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { library } from "../support/library";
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

describe("a change reaches", () => {
  const ambiguous = { "a-b": { value: 1 }, a_b: { value: 2 } };

  test("a property with a default that comes to be a folder", () => {
    const di = open({ App: { factory: ({ mail = "none" }) => mail, infer: "cradle" } });
    expect(di.create("App")).toBe("none");
    di.register("mail/smtp", { value: "smtp" });

    expect(di.create("App").smtp).toBe("smtp");
  });

  test("a reference that fails for another reason than before", () => {
    const di = open({ App: needs("@AB") });
    expect(thrown(() => di.create("App")).code).toBe("NOT_FOUND");
    di.register(ambiguous);

    expect(thrown(() => di.create("App")).code).toBe("AMBIGUOUS");
  });

  test("a namespace that has the same member under another name", () => {
    const inner = open({ port: { value: 80 } });
    const di = open({ App: needs("@lib") }).include(inner, { as: "Lib/old" });
    expect(di.create("App").args).toEqual([{ old: { port: 80 } }]);
    di.include(inner, { as: "lib/new" });

    expect(di.create("App").args).toEqual([{ new: { port: 80 } }]);
  });

  test("one who asked about a tag, after another who did has gone", () => {
    const di = open({ Gone: needs("#plugin"), App: needs("#plugin") });
    di.inject(["@Gone", "@App"]);
    di.remove("Gone");
    di.register("first", { value: 1, tags: ["plugin"] });

    expect(di.create("App").args).toEqual([[1]]);
  });

  test.each(["", "shop"])("a singleton that has seen a key in its cradle, in the library %j", (as) => {
    const App = { default: (cradle) => "Cache" in cradle, wiring: { infer: "cradle", singleton: true } };
    const modules = { "app.js": App, "cache.js": { default: class Cache {} } };
    const di = new Container({ modules, ...(as && { as }) });
    const [app, cache] = di.keys();
    expect(di.create(app)).toBe(true);
    di.remove(cache);

    expect(di.create(app)).toBe(false);
  });

  test("the watcher of a module that is not loaded, when another such takes its place", () => {
    const later = () => ({ modules: { "pool.js": async () => ({ default: Holder }) } });
    const di = new Container(later(), { onConflict: "replace" });
    const listener = jest.fn();
    di.watch("Pool", listener);
    di.include(new Container(later()));

    expect(listener.mock.calls).toEqual([["Pool"]]);
  });

  test("no container whose inclusion a built singleton has refused", () => {
    const [di, inner] = [open({ App: shared("#plugin") }), open({ A: { value: 1, tags: ["plugin"] } })];
    di.create("App");
    expect(thrown(() => di.include(inner)).code).toBe("IN_USE");
    inner.register("B", needs()).include(di);

    expect([di.keys(), inner.keys()]).toEqual([["App"], ["A", "B", "App"]]);
  });
});

describe("an override that wraps", () => {
  test("gets the built singleton of a decorated key", () => {
    const di = open({ A: shared(), Of: decorator("A") });
    const [a] = di.create("A").args;
    di.override("A", needs("@A"));

    expect(di.create("A").args[0].args[0]).toBe(a);
  });

  test("gets the instance that a singleton alias has", () => {
    const di = open({ A: needs(), One: { alias: "A", singleton: true } });
    const one = di.create("One");
    di.override("One", needs("@One"));

    expect(di.create("One").args[0]).toBe(one);
  });

  test("comes inside the decorator of a key that singleton() has pinned", () => {
    const wrapper = (name) => ({ factory: (inner) => `${name}(${inner})`, dependencies: ["@A"] });
    const di = open({ A: () => "a", Of: { ...wrapper("of"), decorates: "A" } });
    di.singleton("A");
    const { restore } = di.override("A", wrapper("spy"));
    expect(di.create("A")).toBe("of(spy(a))");
    restore();

    expect(di.create("A")).toBe("of(a)");
  });

  test("does not get what it replaced by an inferred name, even under another override", () => {
    const di = open({ a: () => 1 });
    di.override("a", { factory: (a) => a, infer: "names" });
    di.override("a", needs("@a"));

    expect(thrown(() => di.create("a")).code).toBe("CYCLE");
  });
});

describe("a decorated key", () => {
  class Timed extends Holder {}
  const timed = (key: string) => ({ class: Timed, dependencies: [`@${key}`], decorates: key });

  test("has its decorator's constructor, though its own library has a component of that name", () => {
    const modules = { "a.js": { default: class A {} }, "timed.js": { default: class Timed {} } };
    const di = new Container({ modules, as: "shop" }).register("Timed", timed("shop/A"));
    const A = di.inject("shop/A");

    expect([A.prototype, new A()]).toEqual([Timed.prototype, expect.any(A)]);
    expect(new A()).toBeInstanceOf(Timed);
  });

  test("shows its own dependencies in the graph of a container that includes it", () => {
    const di = open({}).include(open({ A: needs("@B"), B: needs(), Timed: timed("A") }));

    expect(di.graph().components[0]).toMatchObject({ key: "A", kind: "class", dependencies: [{ key: "B" }] });
  });

  test("that is an alias is the one to report that its target is ambiguous", () => {
    const di = open({ "a-b": { value: 1 }, a_b: { value: 2 }, A: { alias: "AB", singleton: true } });
    di.register("Timed", timed("A"));

    expect(di.check().map(({ chain }) => chain)).toEqual([["A", "AB"]]);
  });

  test("waits for the modules that may hold the class which its decorator names", async () => {
    class Store {}
    const di = open({
      disk: class Disk extends Store {},
      other: importing({ default: class Other {} }),
      Timed: { class: Timed, decorates: Store },
    });

    expect(await di.createAsync("disk")).toBeInstanceOf(Timed);
  });

  test("has getters that go on working when its decorator turns out to be refused", () => {
    const dir = library({
      "a.js":
        "exports.dependencies = [{ lazy: 7 }]; exports.default = class A { constructor(get) { this.get = get } }",
      "far/of.js": 'exports.wiring = { decorates: "A" }; exports.default = class Of {}',
    });
    const di = new Container(dir, { lazy: true });
    const { get } = di.create("A");
    di.keys();

    expect([thrown(() => di.create("A")).code, get()]).toEqual(["INVALID", 7]);
  });
});

test("an alias of a singleton is not one itself", () => {
  const { components } = open({ A: shared(), Alias: { alias: "A" } }).graph();

  expect(components.map(({ lifetime }) => lifetime)).toEqual(["singleton", "transient"]);
});

test("what is only required is not passed, and the caller's arguments come right after the dependencies", () => {
  const di = open({ A: needs(), App: { ...needs(1), requires: ["A"] } });

  expect(di.create("App", 2).args).toEqual([1, 2]);
});

test("an inherited name that nothing has leaves even the first parameter to the caller", () => {
  const di = open({ App: needs({ named: "size", orArgument: true }, 2) });

  expect(di.create("App", 1).args).toEqual([1]);
});

test("an injected transient lacks only the arguments that it requires", () => {
  const di = open({ A: needs({ argument: true }, { argument: true, required: "name" }), App: needs("@A") });

  expect(di.check().map(({ chain }) => chain)).toEqual([["App", "A"]]);
});

describe("the class of a component", () => {
  test.each(["@gone", "@db"])("is NOT_FOUND for %s", (classOf) => {
    const di = open({ "db/Pool": needs(), App: needs({ classOf }) });

    expect(thrown(() => di.create("App")).code).toBe("NOT_FOUND");
  });

  test("is still the class under overrides that are none, and is a factory's function", () => {
    const make = () => 1;
    const di = new Container({ modules: { "make.js": { default: make } } }, { naming: "file" });
    di.register({ A: needs(), App: needs({ classOf: "@A" }, { classOf: "@make" }) });
    di.override("A", { value: 1 });
    di.override("A", () => 2);

    expect(di.create("App").args).toEqual([Holder, make]);
  });
});

describe("a request", () => {
  const broken = { "bad.js": { default: Holder, wiring: { lifetime: "never" } } };

  test("fails with CONFLICT for a key that two files of a lazy container claim", () => {
    const libraries = [class A {}, class A {}].map((A) => ({ modules: { "a.js": { default: A } } }));

    expect(thrown(() => new Container(libraries, { lazy: true }).create("A")).code).toBe("CONFLICT");
  });

  test("builds nothing if a broken file might have had its tag", () => {
    const early = jest.fn(() => 1);
    const components = { Early: { factory: early }, App: needs("@Early", "#plugin") };
    const di = new Container({ modules: broken }, { lazy: true, components });

    expect([thrown(() => di.create("App")).code, early.mock.calls]).toEqual(["INVALID", []]);
  });

  test("tries again what failed to give its wiring", () => {
    const answers = [undefined, [1]];
    const di = open({ App: { class: Holder, infer: () => [...answers.shift()!] } });

    expect(thrown(() => di.create("App")).code).toBe("LOAD_FAILED");
    expect(di.create("App").args).toEqual([1]);
  });

  test("shows the shortest way to what is missing", () => {
    const di = open({ A: needs("@B", "@C"), B: needs("@C"), C: needs("@gone") });

    expect(thrown(() => di.create("A")).chain).toEqual(["A", "C", "gone"]);
  });

  test("stops at a built singleton, and check looks behind it", () => {
    const di = open({ "a-b": { value: 1 }, One: shared({ lazy: "@AB" }) });
    const one = di.create("One");
    di.register("a_b", { value: 2 });

    expect(di.create("One")).toBe(one);
    expect(di.check().map(({ code }) => code)).toEqual(["AMBIGUOUS"]);
  });

  test("does not wait for a value that is an async function, or for a module behind a getter", () => {
    const value = async () => {};
    const di = open({ job: { value }, Late: importing({ default: Holder }) });

    expect(di.register("App", needs("@job", { lazy: "@Late" })).create("App").args[0]).toBe(value);
    expect(di.create("job")).toBe(value);
  });

  test("does not wait for a scoped instance that has been built, though it took waiting", async () => {
    const scope = open({ late: async () => 1, Unit: { ...needs("@late"), lifetime: "scoped" } }).scope();
    const unit = await scope.createAsync("Unit");

    expect(scope.create("Unit")).toBe(unit);
  });

  test("calls the init method of a class that it has to import", async () => {
    const opened = jest.fn();
    class Pool {
      open = opened;
    }
    await open({ Pool: { ...importing({ default: Pool }), init: "open" } }).createAsync("Pool");

    expect(opened).toHaveBeenCalledTimes(1);
  });

  test("begins every import that it can know of at once", () => {
    const remote = () => ({ import: jest.fn(() => new Promise(() => {})) });
    const [First, Second] = [remote(), remote()];
    const Local = { import: () => ({ default: Holder, dependencies: ["@Second"] }) };
    const di = open({ First, Second, Local, App: needs("@First", "@Local") });

    expect(thrown(() => di.create("App")).code).toBe("ASYNC");
    expect([First, Second].map((one) => one.import.mock.calls.length)).toEqual([1, 1]);
  });

  test("through a getter of a disposed scope fails only for what needs that scope", async () => {
    const di = open({
      Plain: needs(),
      Unit: { ...needs(), lifetime: "scoped" },
      Mixed: needs("@Plain", "@Unit"),
    });
    const scope = di.scope();
    const [plain, mixed] = scope.inject([{ lazy: "@Plain" }, { lazy: "@Mixed" }]);
    await scope.dispose();

    expect([plain(), thrown(mixed).code]).toEqual([new Holder(), "DISPOSED"]);
  });
});

describe("check", () => {
  test("imports nothing to find a class", () => {
    class Pool {}
    const load = jest.fn(async () => ({ default: Pool }));

    expect(open({ Pool: { import: load }, App: needs(Pool) }).check()).toEqual([]);
    expect(load).not.toHaveBeenCalled();
  });

  test("passes over what a manifest has marked as data", () => {
    const entries = { "row.js": { key: "Row", wiring: { dependencies: ["@gone"] }, passedOver: true } };

    expect(new Container({ modules: { "row.js": { default: Holder } }, entries } as any).check()).toEqual([]);
  });

  test("reports a chain that is too long at its first instance over the limit, and not at a getter for that", () => {
    const links = Array.from({ length: 1000 }, (_, n) => [`i${n + 1}`, needs(`@i${n}`)]);
    const getters = needs({ lazy: "@i999" }, { lazy: "@i1000" });
    const di = open({ i0: needs(), ...Object.fromEntries(links), getters });

    expect(di.check().map(({ code, chain }) => [code, chain[0]])).toEqual([["LIMIT", "i1000"]]);
  });
});

describe("a cradle", () => {
  const cradles = { defaults: { infer: "cradle" } };

  test("adds nothing to the length of a chain", () => {
    const links = Array.from({ length: 501 }, (_, n) => [`i${n + 1}`, needs({ cradle: `i${n}` })]);

    expect(open({ i0: needs(), ...Object.fromEntries(links) }).check()).toEqual([]);
  });

  test("with an ambiguous name that has a capital fails only its holder", () => {
    const components = { "a-b": { value: 1 }, a_b: { value: 2 }, Late: ({ AB }) => AB };
    const [get] = open(components, cradles).inject([{ lazy: "@Late" }]);

    expect(thrown(get).code).toBe("AMBIGUOUS");
  });

  test("with a cycle behind a getter does not hide a fault that stops the request", () => {
    const di = open(
      { A: ({ B }) => B, B: ({ A }) => A, App: needs({ lazy: "@A" }, { lazy: "@Gone" }) },
      cradles,
    );

    expect(thrown(() => di.create("App")).code).toBe("NOT_FOUND");
  });

  test("of a singleton makes a captive of a scope value that a transient requires", () => {
    const di = open(
      { Page: needs("@user"), Site: { factory: ({ Page }) => Page, singleton: true } },
      { ...cradles, scopeValues: ["user"] },
    );

    expect(di.check()).toMatchObject([{ code: "CAPTIVE", chain: ["Site", "Page", "user"] }]);
  });

  test("that names only keys leaves its holder one constructor for all scopes", () => {
    const di = open({ pool: { value: 1 }, Page: ({ pool }) => pool }, cradles);

    expect(di.scope().inject("Page")).toBe(di.scope().inject("Page"));
  });

  test("whose read comes round to itself through an injected constructor is a CYCLE", () => {
    const di = open(
      {
        Reader: (cradle) => cradle.Top,
        Top: needs("@Plain", "@Maker"),
        Plain: needs(),
        Maker: { factory: (make) => make(), dependencies: ["Reader"] },
      },
      cradles,
    );

    expect([1, 2].map(() => thrown(() => di.create("Reader")).code)).toEqual(["CYCLE", "CYCLE"]);
  });
});

test("a nested scope builds its own of what reaches its value through a name that is not spelt exactly", () => {
  const scoped = (...dependencies) => ({ ...needs(...dependencies), lifetime: "scoped" });
  const outer = open({ Page: scoped("@session"), Session: scoped("@user") }).scope({ user: "Ada" });

  expect(outer.scope({ user: "Bob" }).create("Page").args[0].args).toEqual(["Bob"]);
});

test.each([{}, { Of: decorator("A") }])(
  "an override of a pinned key is one instance too, beside %j",
  (others) => {
    const di = open({ A: needs(), ...others });
    di.singleton("A");
    di.override("A", needs(1));

    expect(di.create("A")).toBe(di.create("A"));
  },
);

test("a value is no singleton, whatever the defaults say", () => {
  const { components } = open({ port: { value: 80 } }, { defaults: { lifetime: "singleton" } }).graph();

  expect(components).toMatchObject([{ kind: "value", lifetime: "transient" }]);
});

describe("a cycle of destructured cradles behind a getter", () => {
  const [A, B] = [needs({ cradle: "B" }), needs({ cradle: "A" })];

  test("is not the cycle that stops a request", () => {
    const di = open({ A, B, Ring: needs("@Ring"), App: needs({ lazy: "@A" }, { lazy: "@Ring" }) });

    expect(thrown(() => di.create("App"))).toMatchObject({ code: "CYCLE", chain: ["App", "Ring", "Ring"] });
  });

  test("is a problem to check, even among classes that a manifest has marked as data", () => {
    const entry = (key, { dependencies }) => ({ key, wiring: { dependencies }, passedOver: true });
    const modules = { "a.js": { default: class {} }, "b.js": { default: class {} } };
    const di = new Container({ modules, entries: { "a.js": entry("A", A), "b.js": entry("B", B) } } as any);

    expect(di.register("App", needs({ lazy: "@A" })).check()).toMatchObject([{ code: "CYCLE" }]);
  });
});
