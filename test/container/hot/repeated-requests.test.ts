// What is kept from one request must not change the answer to the next.
import { rejection, thrown } from "../../support/errors";
import { generated, heat, hotRoutes, Probe, routesOf } from "../../support/heat";
import { container, deferred, idle, scoped } from "../../support/journal";
import { Holder, needs } from "../../support/wiring";

/** A container's very first request leaves no shortcut, so this one has had it. */
function used(components) {
  const di = container(components);
  di.inject("$absent?");
  return di;
}

describe("inject", () => {
  test("reads nothing outside the bounds of a list", () => {
    const di = used({ a: { value: "A" } });
    const list = new Proxy(["@a", "@a"], {
      get(target, name) {
        if (typeof name === "string" && !(name in target)) throw new Error(`read ${name}`);
        return target[name];
      },
    });

    expect([di.inject(list), di.inject(list)]).toEqual([
      ["A", "A"],
      ["A", "A"],
    ]);
  });

  test("gives the very object of a { value }, though one like it came before", () => {
    const di = used({});
    const [first, second] = [{}, {}];
    di.inject([{ value: first }]);

    expect(di.inject([{ value: second }])[0]).toBe(second);
  });

  test("keeps objects with the same names apart", () => {
    const di = used({ a: { value: "A" }, b: { value: "B" } });

    expect([di.inject({ it: "@a" }), di.inject({ it: "@b" })]).toEqual([{ it: "A" }, { it: "B" }]);
  });

  test.each([
    [[], undefined],
    [{}, new Map()],
  ])("after %p, still refuses %p", (good, bad) => {
    const di = used({});
    di.inject(good);

    expect(thrown(() => di.inject(bad)).code).toBe("INVALID");
  });

  test("refuses an array that holds itself", () => {
    const list: unknown[] = [];
    list.push(list);

    expect(thrown(() => used({}).inject(list)).code).toBe("INVALID");
  });

  test.each(["inject", "injectAsync"])("keeps its code, however many references %s refuses", async (call) => {
    const di = used({ Holder });
    heat(() => di.inject(["@Holder"]));
    const refuse = async (n) => di[call]([n, 1, 2, 3, 4, 5, ""]);
    await Promise.allSettled(Array.from({ length: 200 }, (_, n) => refuse(n)));
    di.inject(["$another?"]);

    expect(generated(() => heat(() => di.inject(["@Holder"])))).toEqual([]);
  });

  test.each([
    [8, 1],
    [9, 0],
  ])("for a reference that is %i deep, generates %i functions", (depth, count) => {
    const di = used({ Holder });
    const deep = Array.from({ length: depth }).reduce((lazy) => ({ lazy }), 1);

    expect(generated(() => heat(() => di.inject([deep])))).toHaveLength(count);
  });

  test("names what is wrong in its argument", () => {
    const di = used({});

    expect(thrown(() => di.inject(new Map())).message).toContain("The reference");
    expect(thrown(() => di.inject([new Map()])).message).toContain("references[0]");
  });

  test("counts a relative key from the top", () => {
    expect(used({ a: { value: "A" } }).inject("@./a")).toBe("A");
  });

  test("tells a listener of each key each time, and of nothing else", () => {
    const requested = jest.fn();
    const di = used({ a: { value: "A" } }).on("requested", requested);
    di.inject(["@a", 1]);
    di.inject(["@a", 1]);

    expect(requested.mock.calls).toEqual([[{ key: "a" }], [{ key: "a" }]]);
  });

  test.each([[["@Probe", 0]], [["@Probe", null]], [["@Probe", { lazy: "@Probe" }]], [{ value: "@Probe" }]])(
    "of %j reaches generated code",
    (references) => {
      const di = used({ Probe });

      expect(hotRoutes(() => di.inject(references))).toEqual([expect.stringMatching(/generated$/)]);
    },
  );
});

test.each<[string, (di) => Promise<unknown>]>([
  ["createAsync", (di) => di.createAsync("report")],
  ["injectAsync", (di) => di.injectAsync("@report")],
])("a second %s waits for the singleton that the first has begun", async (_, ask) => {
  const di = used({
    pool: { factory: async () => "open", singleton: true },
    Query: needs("@pool"),
    report: { factory: (Query) => new Query().args, dependencies: ["Query"] },
  });

  expect(await Promise.all([ask(di), ask(di)])).toEqual([["open"], ["open"]]);
});

test("each createAsync passes its arguments on, and rejects with the chain of an error", async () => {
  const di = container({ parse: (text) => JSON.parse(text) });

  expect([await di.createAsync("parse", "1"), await di.createAsync("parse", "2")]).toEqual([1, 2]);
  expect((await rejection(di.createAsync("parse", "{"))).stack).toMatch(/while building parse$/);
});

test("createAsync refuses a thenable, also once it is hot", async () => {
  const then = jest.fn((resolve) => resolve("something else"));
  const di = container({
    Query: class {
      then = then;
    },
  });
  await rejection(di.createAsync("Query"));
  heat(() => di.create("Query"));
  await rejection(di.createAsync("Query"));

  expect(then).not.toHaveBeenCalled();
});

test.each([undefined, null, 0, "text"])("each createAsync gives %p, if that is the value", async (value) => {
  const di = container({ it: { value } });

  expect([await di.createAsync("it"), await di.createAsync("it")]).toEqual([value, value]);
});

test.each([
  ["has a then", { then: (resolve) => resolve("something else") }],
  [
    "throws at the name then",
    new Proxy({}, { get: (_, name) => (name === "then" ? JSON.parse("{") : undefined) }),
  ],
])("each createAsync refuses, in the same words, a value that %s", async (_, value) => {
  const di = container({ it: () => value });
  const [first, second] = [await rejection(di.createAsync("it")), await rejection(di.createAsync("it"))];

  expect(first.message).toMatch(/\bthen\b/);
  expect([second.code, second.message]).toEqual([first.code, first.message]);
});

test("createAsync joins a scoped build at any moment after the singleton that it waits for is there", async () => {
  for (let ticks = 0; ticks < 20; ticks++) {
    const { promise, resolve } = deferred();
    const di = container({ pool: { factory: () => promise, singleton: true }, Unit: scoped(needs("@pool")) });
    const scope = di.scope();
    const first = scope.createAsync("Unit");
    resolve("open");
    for (let tick = 0; tick < ticks; tick++) await null;
    const units = await Promise.all([first, scope.createAsync("Unit"), scope.createAsync("Unit")]);

    expect(new Set(units).size).toBe(1);
  }
});

test("a request emits nothing while nobody listens", () => {
  const di = container({ Holder });
  const emit = jest.spyOn(di, "emit");
  di.create("Holder");

  expect(emit).not.toHaveBeenCalled();
});

test("create does not begin an async transient, which it could never hand out", () => {
  const begun = jest.fn();
  const di = container({ Root: needs("@job"), job: async () => begun() });

  expect(heat(() => thrown(() => di.create("Root"))).code).toBe("ASYNC");
  expect(begun).not.toHaveBeenCalled();
});

test("a running scope's value wins over an inexact spelling that is hot", () => {
  const di = container({ User: Holder });
  heat(() => di.create("user"));

  expect(di.scope({ user: "Ann" }).run(() => di.create("user"))).toBe("Ann");
});

describe.each([true, false])("with compile: %s", (compile) => {
  test("what a hot class requires is built, and not passed to it", () => {
    const setUp = jest.fn();
    const di = container({ Root: { ...needs(1), requires: ["setUp"] }, setUp: () => setUp() }, { compile });

    expect(heat(() => di.create("Root")).args).toEqual([1]);
    expect(setUp).toHaveBeenCalledTimes(111);
  });

  test("a hot alias builds what it requires, and keeps its own lifetime", () => {
    const setUp = jest.fn();
    const di = container(
      {
        Root: needs("@Ready", "@Mine", "@Mine"),
        Ready: { alias: "Holder", requires: ["setUp"] },
        Mine: scoped({ alias: "Holder" }),
        setUp: () => setUp(),
        Holder,
      },
      { compile },
    );
    const [, mine, again] = heat(() => di.scope().create("Root")).args;

    expect(again).toBe(mine);
    expect(setUp).toHaveBeenCalledTimes(111);
  });

  test("a hot scoped build that has to wait for a dependency carries on by itself", async () => {
    const built = jest.fn();
    const di = container(
      {
        user: scoped({ factory: () => Promise.resolve("Ann") }),
        Page: scoped({
          class: class {
            constructor(user) {
              built(user);
            }
          },
          dependencies: ["@user"],
        }),
      },
      { compile },
    );

    expect(heat(() => thrown(() => di.scope().create("Page"))).code).toBe("ASYNC");
    await idle();
    expect(built.mock.calls).toEqual(Array(111).fill(["Ann"]));
  });

  test("a promise that a factory gave once, when it was hot, is reckoned with after a change", async () => {
    let isLate = false;
    const built = jest.fn();
    const di = container(
      {
        user: scoped({ factory: () => (isLate ? Promise.resolve("Ann") : "Bob") }),
        page: scoped({ factory: (user) => built(user), dependencies: ["@user"] }),
      },
      { compile },
    );
    const ask = () => di.scope().create("page");
    const askLate = () => {
      isLate = false;
      heat(ask);
      isLate = true;
      return thrown(ask).code;
    };
    askLate();
    di.register("Other", Holder);

    expect(askLate()).toBe("ASYNC");
    await idle();
    expect(built).toHaveBeenLastCalledWith("Ann");
  });

  test("a nested scope keeps its own instance, though its like have come to share their parents'", () => {
    const di = container(
      { Unit: scoped(needs({ lazy: "@Name" })), name: { alias: "user" } },
      { compile, scopeValues: ["user"] },
    );
    const nested = () => di.scope().scope({ user: "Ann" });
    const early = nested();
    const unit = early.create("Unit");
    di.register("Name", { value: "nobody" });
    heat(() => nested().create("Unit"));

    expect(early.create("Unit")).toBe(unit);
  });

  test.each([[[]], [[1]]])("nothing is read from the instance of a hot class that is given %j", (args) => {
    const get = jest.fn();
    class Watched {
      constructor() {
        return new Proxy(this, { get });
      }
      close() {}
    }
    get.mockReturnValue(() => {});
    const di = container({ Watched: { class: Watched, dispose: "close" } }, { compile });
    heat(() => di.create("Watched", ...args));
    get.mockClear();
    di.create("Watched", ...args);

    expect(get.mock.calls.map(([, name]) => name)).toEqual([]);
  });

  test("in a nested scope, a hot transient gets its arguments", () => {
    const di = container({ Holder }, { compile });

    expect(heat(() => di.scope().scope({ user: "Ann" }).create("Holder", 1)).args).toEqual([1]);
  });
});

test("what a nested scope shares with its parent is built by generated code", () => {
  const di = container({ Unit: scoped({ class: Probe }) });

  expect(hotRoutes(() => di.scope().scope({ user: "Ann" }).create("Unit"))).toEqual([
    expect.stringMatching(/generated$/),
  ]);
});

test("after a change in the middle of a request, no code is generated for what a parent holds", () => {
  let change = () => {};
  const di = container({
    Root: needs("@changer", "@Unit"),
    changer: () => change(),
    Unit: scoped({ class: Probe }),
  });
  // The two nested scopes have the same names, and their parents differ.
  heat(() => di.scope().scope({ user: "Ann" }).create("Root"));
  const scope = di.scope({ user: "Bob" }).scope({ user: "Ann" });
  change = () => di.register("Other", Holder);

  expect(routesOf(() => scope.create("Root"))).toEqual([expect.stringMatching(/call$/)]);
});

describe("an injected constructor", () => {
  test("builds a subclass, also once it is hot", () => {
    const Injected = container({ Root: needs(1) }).inject("Root");
    class Special extends Injected {}

    expect(new Special()).toBeInstanceOf(Special);
    heat(() => new Injected());
    expect(new Special()).toBeInstanceOf(Special);
  });

  test("that belongs to a scope reads its cradle there, whichever scope is running", () => {
    const di = container({ greet: { factory: ({ user }) => `Hello, ${user}`, infer: "cradle" } });
    const greet = di.scope({ user: "Ann" }).inject("greet");

    expect(di.scope({ user: "Bob" }).run(() => greet())).toBe("Hello, Ann");
  });

  test("builds nothing for a cradle that needs a scope, where there is none", () => {
    const job = jest.fn();
    const di = container({
      report: { factory: ({ job, unit }) => [job, unit], infer: "cradle" },
      job: () => job(),
      unit: scoped({ class: Holder }),
    });
    const report = di.inject("report");

    expect(thrown(() => report()).chain).toEqual(["report", "unit"]);
    expect(job).not.toHaveBeenCalled();
  });

  test("builds a decorator that is registered later", () => {
    const di = container({ Inner: needs(1) });
    const Injected = di.inject("Inner");
    di.register("Outer", { ...needs("@Inner"), decorates: "Inner" });

    expect(new Injected()).toEqual(new Holder(new Holder(1)));
  });

  test("that reads a cradle follows the running scope, also once it is hot", () => {
    class Greeter {
      user;
      constructor({ user }) {
        this.user = user;
      }
    }
    const di = container({ Greeter: { class: Greeter, infer: "cradle" }, User: { value: "nobody" } });
    const Injected = di.inject("Greeter");

    expect(heat(() => new Injected()).user).toBe("nobody");
    expect(di.scope({ user: "Ann" }).run(() => new Injected()).user).toBe("Ann");
  });

  test("from before an override builds the decorators too", () => {
    const di = container({
      n: { value: 1 },
      Inner: needs("@n"),
      Outer: { ...needs("@Inner"), decorates: "Inner" },
    });
    const Injected = di.inject("Inner");
    di.override("n", { value: 2 });

    expect(new Injected()).toEqual(new Holder(new Holder(2)));
  });

  test("leaves the stack of what is no error alone", () => {
    class Trace {
      stack = "Trace\n    at home";
    }

    expect(new (container({ Trace }).inject("Trace"))().stack).toBe("Trace\n    at home");
  });

  test("replaces all the frames of an error, even if its message has changed since", () => {
    class Refused extends Error {
      constructor() {
        super();
        this.stack = "Refused\n    at first\n    at second";
        this.message = "a message that the stack does not have";
      }
    }
    const Injected = container({ Refused }).inject("Refused");
    const refuse = () => new Injected();
    const { stack } = refuse();

    expect(stack).toMatch(/^Refused\n +at refuse /);
    expect(stack).not.toMatch(/at (first|second)/);
  });

  test.each([
    ["captureStackTrace", undefined],
    ["stackTraceLimit", 0],
  ])("builds an error where Error.%s is %p", (name, value) => {
    class Refused extends Error {}
    const Injected = container({ Refused }).inject("Refused");
    const before = Error[name];
    let error;
    Error[name] = value;
    try {
      error = new Injected("no");
    } finally {
      Error[name] = before;
    }

    expect(error.stack).toMatch(/^Error: no/);
  });
});
