import { scopePerRequest } from "../../src/integrations/express";
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, journal, scoped, transient } from "../support/journal";
import { library } from "../support/library";
import { Holder, needs, problems, shared } from "../support/wiring";

describe.each([[["user"]], [[]]])("with scopeValues: %j", (scopeValues) => {
  const open = (components = {}) => container(components, { scopeValues });

  test.each(["ada", 0, "", false, null, undefined])(
    "the value %p is referred to like a component",
    async (user) => {
      const { part } = journal();
      const scope = open({ Page: transient(part("Page", "@user", "user", "@user?")) }).scope({ user });

      for (let n = 0; n < 2; n++) {
        expect(scope.create("Page").args).toEqual([user, user, user]);
        expect([scope.create("user"), await scope.createAsync("user"), scope.cradle.user]).toEqual([
          user,
          user,
          user,
        ]);
      }
    },
  );

  test("an optional one is undefined where there is none, however hot the key", () => {
    const { part } = journal();
    const di = open({ Page: transient(part("Page", "@user?")) });

    for (let n = 0; n < 3; n++) {
      const scope = di.scope({ user: n });
      const pages = [
        di.create("Page"),
        scope.create("Page"),
        di.scope().create("Page"),
        scope.run(() => di.create("Page")),
      ];
      expect(pages.map(({ args }) => args[0])).toEqual([undefined, n, undefined, n]);
    }
  });

  test("a singleton that would capture one is an error", () => {
    const { log, part } = journal();
    const di = open({ Page: transient(part("Page", "@user")), App: part("App", "@Page") });

    expect(thrown(() => di.scope({ user: 1 }).create("App"))).toMatchObject({
      code: "CAPTIVE",
      chain: ["App", "Page", "user"],
    });
    expect(log).toEqual([]);
  });

  test("a singleton reaches the running scope's value through a lazy reference", () => {
    const { part } = journal();
    const di = open({ App: part("App", { lazy: "@user" }) });
    const [user] = di.create("App").args;

    expect([1, 2, 3].map((n) => di.scope({ user: n }).run(user))).toEqual([1, 2, 3]);
    expect(thrown(user).code).toBe(scopeValues.length ? "NO_SCOPE" : "NOT_FOUND");
  });

  test("a value comes before a folder of the same name", () => {
    const di = open({ "user/Name": { value: "folder" } });

    expect(di.scope({ user: "value" }).inject(["@user", "@user/"])).toEqual(["value", { Name: "folder" }]);
  });
});

describe("a declared value", () => {
  const { part } = journal();
  const open = () => container({ Page: transient(part("Page", "@User")) }, { scopeValues: ["User"] });

  test("is known to check and start", async () => {
    expect(open().check()).toEqual([]);
    await expect(open().start()).resolves.toBeUndefined();
  });

  test("is missed outside a scope, and in a scope that lacks it", () => {
    const di = open();

    for (const from of [di, di.scope({ other: 1 })]) {
      expect(thrown(() => from.create("Page"))).toMatchObject({
        code: "NO_SCOPE",
        message:
          '"User" needs a scope that has it. Ask di.scope(values), or call inside scope.run().\n  Page → User',
      });
      expect(thrown(() => from.create("User"))).toMatchObject({ code: "NO_SCOPE", chain: ["User"] });
    }
  });

  test("may have a capital initial behind a lazy reference", () => {
    const di = open().register("App", part("App", { lazy: "@User" }));

    expect(di.scope({ User: "ada" }).run(di.create("App").args[0])).toBe("ada");
  });

  test("makes a singleton captive even outside a scope, and even where it is optional", () => {
    const di = open().register("App", part("App", "@User?"));

    expect(thrown(() => di.create("App"))).toMatchObject({ code: "CAPTIVE", chain: ["App", "User"] });
    expect(di.check().map(({ code }) => code)).toEqual(["CAPTIVE"]);
  });

  test("cannot be a component's key", () => {
    expect(thrown(() => open().register("User", { value: 1 })).code).toBe("CONFLICT");
    expect(thrown(() => container({ user: { value: 1 } }, { scopeValues: ["user"] })).code).toBe("CONFLICT");
  });
});

describe("a value that is not declared", () => {
  test.each(["@user", { lazy: "@user" }])("is unknown to check and start: %j", async (reference) => {
    const { part } = journal();
    const di = container({ Page: scoped(part("Page", reference)) });
    const message =
      'Nothing is called "user". Add it; or name it in scopeValues if scopes supply it; or write "npm:user" for a package. To pass the text itself, write { value: "user" }.\n  Page → user';
    di.scope({ user: 1 }).create("Page");

    expect(di.check().map((problem) => problem.message)).toEqual([message]);
    expect((await rejection(di.start())).message).toBe(message);
  });

  test("is missed by start behind a singleton that is already built", async () => {
    const { part } = journal();
    const di = container({ App: part("App", { lazy: "@user" }) });
    di.create("App");

    expect(await rejection(di.start())).toMatchObject({ code: "NOT_FOUND", chain: ["App", "user"] });
  });

  test("is taken for a misspelt class behind a lazy reference, if it has a capital initial", () => {
    const { part } = journal();
    const di = container({
      Mailer: part("Mailer"),
      Typo: part("Typo", { lazy: "@Maler" }),
      Fine: part("Fine", { lazy: "@currentUser" }),
    });

    expect(thrown(() => di.create("Typo")).message).toBe(
      'Nothing is called "Maler". Did you mean "Mailer"?\n  Typo → Maler',
    );
    expect(di.create("Fine").name).toBe("Fine");
  });

  test("is missed before anything is built, in a scope that lacks it", () => {
    const { log, part } = journal();
    const di = container({ Db: part("Db"), Page: scoped(part("Page", "@Db", "@user")) });

    expect(thrown(() => di.scope({ id: 1 }).create("Page"))).toMatchObject({
      code: "NOT_FOUND",
      chain: ["Page", "user"],
    });
    expect(log).toEqual([]);
  });
});

describe("opening a scope", () => {
  test("a value with a component's key is a conflict, also where the component came later", () => {
    const di = container({});
    di.scope({ user: 1 });
    di.register("user", { value: 2 });

    for (let n = 0; n < 2; n++) {
      expect(thrown(() => di.scope({ user: 1 }))).toMatchObject({
        code: "CONFLICT",
        message: '"user" is both a scope value and a component. Rename one.\n  user',
      });
    }
  });

  test.each([
    [null, "null"],
    [[], "array"],
    ["user", "string"],
  ])("%p is not an object of values", (values, type) => {
    expect(thrown(() => container({}).scope(values)).message).toBe(
      `A scope's values must be an object (got ${type}).`,
    );
  });

  test.each(["", "a/b"])("%p cannot name a value", (name) => {
    expect(thrown(() => container({}).scope({ [name]: 1 })).message).toBe(
      "A scope value's name must be a name without / (got string).",
    );
  });

  test("its values are read once", () => {
    const values = { user: "ada" };
    const scope = container({}).scope(values);
    values.user = "bob";

    expect(scope.create("user")).toBe("ada");
  });

  test("scopes with other names, or the same in another order, each get their own", () => {
    const di = container({ Pair: { factory: (a, b) => [a, b], dependencies: ["@a?", "@b?"] } });
    const all: { a?: number; b?: number }[] = [
      { a: 1, b: 2 },
      { a: 3 },
      { a: 4, b: 5 },
      { b: 6, a: 7 },
      { b: 8 },
      { a: 9 },
      {},
    ];

    for (const values of all) expect(di.scope(values).create("Pair")).toEqual([values.a, values.b]);
  });

  test("names from Object.prototype are not values", () => {
    expect(container({}).scope({}).inject(["@toString?", "@constructor?"])).toEqual([undefined, undefined]);
  });

  test("an open scope keeps its instances while hundreds with other names come and go", () => {
    const { part } = journal();
    const di = container({ Tx: scoped(part("Tx", "@user?")) });
    const scope = di.scope({ user: "ada" });
    const tx = scope.create("Tx");

    for (let n = 0; n < 210; n++) expect(di.scope({ [`name${n}`]: n }).create(`name${n}`)).toBe(n);

    expect(scope.create("Tx")).toBe(tx);
  });
});

test("a symbol is refused as a value's name, and can be an alias of one", () => {
  const USER = Symbol("user");
  const di = container({ [USER]: { alias: "user" } }, { scopeValues: ["user"] });

  expect(() => di.scope({ [USER]: "Ada" })).toThrow(
    "A scope value needs a name. Give it one, and register Symbol(user) as an alias of that.",
  );
  expect(di.scope({ user: "Ada" }).create(USER)).toBe("Ada");
  for (const one of [di, di.fork()]) {
    one.scope({ user: "Ada" });
    expect(() => one.scope({ user: "Ada", [USER]: "Bob" })).toThrow("A scope value needs a name.");
  }
});

test("a file that a lazy library finds later conflicts with a declared value", () => {
  const di = new Container(library({ "user.js": "module.exports = function user() {}" }), {
    lazy: true,
    scopeValues: ["user"],
  });

  expect(problems(di)).toEqual([
    'CONFLICT: "user" is both a scope value and a component. Rename one.\n  user',
  ]);
});

describe("that an integration declares", () => {
  test("are known to check, even in a frozen container, and may be declared twice", () => {
    const di = container({ Page: needs("@request", "@response") }, { scopeValues: ["request"] }).freeze();
    expect(di.check()).toHaveLength(1);
    scopePerRequest(di);
    scopePerRequest(di);

    expect(di.check()).toEqual([]);
    expect(thrown(() => di.create("Page")).code).toBe("NO_SCOPE");
  });

  test("are refused together if one is the key of a component", () => {
    const di = container({ Page: needs("@request"), response: { value: 1 } });

    expect(thrown(() => scopePerRequest(di))).toMatchObject({ code: "CONFLICT", chain: ["response"] });
    expect(di.register("request", { value: 2 }).create("Page").args).toEqual([2]);
  });

  test("are refused where a built singleton would have asked for one", () => {
    const di = container({ Log: shared("@request?") });
    di.create("Log");

    expect(thrown(() => scopePerRequest(di)).code).toBe("IN_USE");
  });
});

test("a scope with fewer values than the one before it lacks the others", () => {
  const di = container({ Page: needs("@a", "@b") });
  di.scope({ a: 1, b: 2 }).create("Page");

  expect(thrown(() => di.scope({ a: 1 }).create("Page")).code).toBe("NOT_FOUND");
});

test("a value conflicts with a component that a lazy library has not scanned yet", () => {
  const di = new Container(library({ "user.js": "module.exports = function user() {}" }), { lazy: true });

  expect(thrown(() => di.scope({ user: 1 })).code).toBe("CONFLICT");
});

test("a constructor is bound to the scope if anything that it needs would use one", () => {
  const di = container({
    Page: needs("@parts/Plain", "@parts/Personal"),
    "parts/Plain": Holder,
    "parts/Personal": needs("@user?"),
  });
  const Page = di.scope({ user: "Ann" }).inject("Page");

  expect(Page().args[1].args).toEqual(["Ann"]);
});

test("a scope's values may be the fields of a class's instance", () => {
  class Context {
    user = "Ann";
  }

  expect(container({}).scope(new Context()).create("user")).toBe("Ann");
});
