// What is kept from one request must not change the answer to the next.
import { rejection, thrown } from "../../support/errors";
import { heat, hotRoutes, Probe } from "../../support/heat";
import { container, idle, scoped } from "../../support/journal";
import { Holder, needs } from "../../support/wiring";

describe("inject", () => {
  test("gives the very object of a { value }, though one like it came before", () => {
    const di = container({});
    const [first, second] = [{}, {}];
    di.inject([{ value: first }]);

    expect(di.inject([{ value: second }])[0]).toBe(second);
  });

  test("keeps objects with the same names apart", () => {
    const di = container({ a: { value: "A" }, b: { value: "B" } });

    expect([di.inject({ it: "@a" }), di.inject({ it: "@b" })]).toEqual([{ it: "A" }, { it: "B" }]);
  });

  test.each([
    [[], undefined],
    [{}, new Map()],
  ])("after %p, still refuses %p", (good, bad) => {
    const di = container({});
    di.inject(good);

    expect(thrown(() => di.inject(bad)).code).toBe("INVALID");
  });

  test("refuses an array that holds itself", () => {
    const list: unknown[] = [];
    list.push(list);

    expect(thrown(() => container({}).inject(list)).code).toBe("INVALID");
  });

  test("names what is wrong in its argument", () => {
    const di = container({});

    expect(thrown(() => di.inject(new Map())).message).toContain("The reference");
    expect(thrown(() => di.inject([new Map()])).message).toContain("references[0]");
  });

  test("counts a relative key from the top", () => {
    expect(container({ a: { value: "A" } }).inject("@./a")).toBe("A");
  });

  test("tells a listener of each key each time, and of nothing else", () => {
    const requested = jest.fn();
    const di = container({ a: { value: "A" } }).on("requested", requested);
    di.inject(["@a", 1]);
    di.inject(["@a", 1]);

    expect(requested.mock.calls).toEqual([[{ key: "a" }], [{ key: "a" }]]);
  });

  test.each([[["@Probe", 0]], [["@Probe", null]], [["@Probe", { lazy: "@Probe" }]], [{ value: "@Probe" }]])(
    "of %j reaches generated code",
    (references) => {
      const di = container({ Probe });

      expect(hotRoutes(() => di.inject(references))).toEqual([expect.stringMatching(/generated$/)]);
    },
  );
});

test.each<[string, (di) => Promise<unknown>]>([
  ["createAsync", (di) => di.createAsync("report")],
  ["injectAsync", (di) => di.injectAsync("@report")],
])("a second %s waits for the singleton that the first has begun", async (_, ask) => {
  const di = container({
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

describe("an injected constructor", () => {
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
