import { setImmediate } from "node:timers/promises";
import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, problems, refusal, shared, warm } from "../support/wiring";

const scoped = (...dependencies) => ({ ...needs(...dependencies), lifetime: "scoped" as const });

function container(components, scopeValues = ["request", "user"]): Container {
  return new Container([], { scopeValues }).register(components);
}

/** Scoped components that note their disposal, each with what it was built from. */
function closing(log: string[], name: string, ...dependencies) {
  const factory = (value) => ({ close: async () => log.push(`${name} ${await setImmediate(value)}`) });
  return { factory, dependencies, lifetime: "scoped" as const, dispose: "close" };
}

test("it sees its parent's values, and its own hide them", () => {
  const di = container({});
  const parent = di.scope({ request: 1, user: "guest" });
  const child = parent.scope({ user: "Ada" });

  expect(warm(() => child.inject(["@request", "@user"]))).toEqual([1, "Ada"]);
  expect([parent.create("user"), child.scope().cradle.user, child.container]).toEqual(["guest", "Ada", di]);
  expect(parent.scope({ user: undefined }).create("user")).toBeUndefined();
});

test("it shares what does not depend on its values, whoever asks first", () => {
  const di = container({ Session: scoped("@request"), Cart: scoped("@Session", "@user") });
  warm(() => {
    const parent = di.scope({ request: 1 });
    const [ada, ann] = ["Ada", "Ann"].map((user) => parent.scope({ user }));
    const cart = ada.create("Cart");

    expect(cart.args[0]).toBe(parent.create("Session"));
    expect(ann.create("Cart").args[0]).toBe(cart.args[0]);
    expect([ada.create("Cart") === cart, ann.create("Cart").args[1]]).toEqual([true, "Ann"]);
    expect(thrown(() => parent.create("Cart")).code).toBe("NO_SCOPE");
  });
});

test.each<[string, object, boolean]>([
  ["an instance that needs it", scoped("@Needs"), true],
  ["an optional reference", scoped("@user?"), true],
  ["a constructor", scoped("Needs"), true],
  ["a lazy reference", scoped({ lazy: "@Needs" }), true],
  ["a tag", scoped("#tagged"), true],
  ["a field", scoped({ field: "length", of: "@user" }), true],
  ["a free cradle", { class: Holder, infer: "cradle", lifetime: "scoped" }, true],
  ["a cradle that names it", { factory: ({ user }) => [user], infer: "cradle", lifetime: "scoped" }, true],
  [
    "a cradle that names another",
    { factory: ({ request }) => [request], infer: "cradle", lifetime: "scoped" },
    false,
  ],
  ["a singleton's lazy reference", scoped("@Audit"), false],
  ["a lazy reference to itself", scoped({ lazy: "@Subject" }), false],
])("whether a value is depended on through %s", (_, Subject, rebuilt) => {
  const di = container({
    Subject,
    Needs: { ...needs("@user"), tags: ["tagged"] },
    Audit: shared({ lazy: "@user" }),
  });
  warm(() => {
    const parent = di.scope({ request: 1, user: "guest" });

    expect(parent.scope({ user: "Ada" }).create("Subject") !== parent.create("Subject")).toBe(rebuilt);
    expect(parent.scope().create("Subject")).toBe(parent.create("Subject"));
  });
});

test("what it builds for its parent is built with the parent as the running scope", async () => {
  const di: Container = container({
    Audit: shared({ lazy: "@user" }),
    Early: { factory: (audit) => [audit.args[0]()], dependencies: ["@Audit"], lifetime: "scoped" },
    Late: { factory: async () => setImmediate().then(() => [di.create("user")]), lifetime: "scoped" },
  });
  for (let round = 0; round < 3; round++) {
    const child = di.scope({ user: "guest" }).scope().scope({ user: "Ada" });

    expect(child.run(() => di.create("Early"))).toEqual(["guest"]);
    expect(await child.run(() => di.createAsync("Late"))).toEqual(["guest"]);
  }
});

test("children that ask at once join one asynchronous build", async () => {
  const factory = jest.fn(async () => ({}));
  const di = container({ Connection: { factory, lifetime: "scoped" }, Cart: scoped("@Connection", "@user") });
  const parent = di.scope();
  const [ada, ann] = await Promise.all(
    ["Ada", "Ann"].map((user) => parent.scope({ user }).createAsync("Cart")),
  );

  expect([ada.args[0] === ann.args[0], factory.mock.calls.length]).toEqual([true, 1]);
});

test("di.scope() inside a run stays independent", () => {
  const di = container({});

  expect(di.scope({ user: "Ada" }).run(() => di.scope().inject("@user?"))).toBeUndefined();
});

test("it follows a change to what a component depends on", () => {
  const di = container({ Name: { value: "fixed" }, Greeter: scoped({ lazy: "@Name" }) });
  const parent = di.scope({ user: "guest" });
  const child = parent.scope({ user: "Ada" });
  expect(warm(() => child.create("Greeter"))).toBe(parent.create("Greeter"));

  di.override("Name", { alias: "user" });
  expect([child, parent].map((scope) => warm(() => scope.create("Greeter")).args[0]())).toEqual([
    "Ada",
    "guest",
  ]);
});

describe("disposal", () => {
  function family() {
    const log: string[] = [];
    const di = container({
      Session: closing(log, "Session", "@request"),
      Cart: closing(log, "Cart", "@user"),
    });
    const parent = di.scope({ request: 1 });
    const child = parent.scope().scope({ user: "Ada" });
    child.inject(["@Cart", "@Session"]);
    return { log, di, parent, child };
  }

  test("a child disposes its own instances, and leaves its parent's", async () => {
    const { log, parent, child } = family();
    await child.dispose();
    expect(log).toEqual(["Cart Ada"]);

    parent.create("Session");
    await parent.dispose();
    expect(log).toEqual(["Cart Ada", "Session 1"]);
  });

  test.each(["parent", "di"] as const)("%s disposes the open children first", async (who) => {
    const { log, child, ...others } = family();
    await others[who].dispose();
    await child.dispose();

    expect(log).toEqual(["Cart Ada", "Session 1"]);
    expect(thrown(() => child.create("Cart")).code).toBe("DISPOSED");
  });

  test("a parent waits for a child that is being disposed", async () => {
    const { log, parent, child } = family();
    await Promise.all([child.dispose(), parent.dispose()]);

    expect(log).toEqual(["Cart Ada", "Session 1"]);
  });

  test("a child with nothing to dispose ends with its parent too", async () => {
    const di = container({ Page: scoped("@user"), Later: needs({ lazy: "@Page" }, "Page") });
    const parent = di.scope();
    const child = parent.scope({ user: "Ada" });
    const [get, Page] = warm(() => child.create("Later")).args;
    await parent.dispose();

    for (const action of [() => child.create("Page"), () => child.run(() => 1), get, () => new Page()]) {
      expect(thrown(action).code).toBe("DISPOSED");
    }
  });

  test.each(["parent", "di"] as const)("%s reports a child's failure once, and goes on", async (who) => {
    const { log, ...all } = family();
    const failure = new Error("stuck");
    all.di.register("Bad", { ...scoped("@user"), dispose: () => Promise.reject(failure) });
    all.child.create("Bad");

    await expect(all[who].dispose()).rejects.toMatchObject({ errors: [failure] });
    expect(log).toEqual(["Cart Ada", "Session 1"]);
  });

  test("a parent's time limit holds for its children", async () => {
    const { log, di, parent, child } = family();
    di.register("Stuck", { ...scoped("@user"), dispose: () => new Promise(() => {}) });
    child.create("Stuck");

    await expect(parent.dispose({ timeout: 20 })).rejects.toMatchObject({ code: "TIMEOUT" });
    expect(log).toEqual(["Cart Ada", "Session 1"]);
  });

  test("a child's disposer may await its parent's disposal", async () => {
    const { log, di, parent, child } = family();
    di.register("Ender", { ...scoped("@user"), dispose: async () => await parent.dispose() });
    child.create("Ender");
    await child.dispose();
    await parent.dispose();

    expect(log).toEqual(["Cart Ada", "Session 1"]);
  });
});

describe("bad input", () => {
  test("a child of a disposed scope, or of a disposed container's", async () => {
    const di = container({});
    const [ended, open] = [di.scope(), di.scope()];
    const child = ended.scope();
    await ended.dispose();
    for (const parent of [ended, child]) {
      expect(refusal(() => parent.scope())).toBe("DISPOSED: The scope is disposed. Open a new one.");
    }

    await di.dispose();
    expect(refusal(() => open.scope())).toBe("DISPOSED: The container is disposed. Open a new one.");
  });

  test("more than 100 scopes inside each other", () => {
    let scope = container({ Page: scoped("@request") }).scope({ request: 1 });
    const page = scope.create("Page");
    for (let depth = 2; depth <= 100; depth++) scope = scope.scope({ user: depth });

    expect(refusal(() => scope.scope())).toBe(
      "LIMIT: Scopes are nested more than 100 deep. Open each one from the same parent, and not from the one before.",
    );
    expect(warm(() => scope.create("Page"))).toBe(page);
  });

  test("values that are no object, or are named like a component", () => {
    const parent = container({ Page: scoped() }).scope();

    expect(thrown(() => parent.scope([] as object)).code).toBe("INVALID");
    expect(thrown(() => parent.scope({ Page: 1 })).code).toBe("CONFLICT");
    expect(parent.scope().create("Page")).toBe(parent.create("Page"));
  });
});

describe("an optional reference to something scoped", () => {
  const components = {
    pool: { factory: async () => "open", singleton: true },
    Transaction: scoped("@pool"),
    tx: { alias: "Transaction" },
    me: { alias: "user" },
  };

  test.each(["@Transaction?", "@tx?", "Transaction?", "@me?"])(
    "%s gives undefined where there is no scope",
    async (reference) => {
      const di = container({
        ...components,
        Repository: shared({ lazy: reference }),
        Query: needs(reference),
      });
      expect(warm(() => [di.create("Query").args, di.inject(reference)])).toEqual([[undefined], undefined]);
      const [get] = di.create("Repository").args;
      expect([warm(get), problems(di)]).toEqual([undefined, []]);

      await di.start();
      expect(di.scope({ user: "Ada" }).run(() => warm(get))).toBeDefined();
      expect(di.scope({ user: "Ada" }).run(() => warm(() => di.create("Query").args[0]))).toBeDefined();
    },
  );

  test("is still a captive in a singleton", () => {
    const di = container({ ...components, Repository: shared("@Transaction?") });

    expect(thrown(() => di.create("Repository"))).toMatchObject({
      code: "CAPTIVE",
      chain: ["Repository", "Transaction"],
    });
  });
});
