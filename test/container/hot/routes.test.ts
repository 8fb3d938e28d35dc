// What stands on the stack between a caller and a constructor, once a key is hot.
import { heat, hotRoutes, Probe, probe, routesOf } from "../../support/heat";
import { container, scoped } from "../../support/journal";
import { Holder, needs, shared } from "../../support/wiring";

/** The container's method, and then the resolver. */
const DIRECT = "call generated";
const COMPILED = expect.stringMatching(/^(call )+generated$/);

test.each([
  ["a class", { Root: Probe }],
  ["a factory", { Root: probe }],
  ["an alias", { Root: { alias: "Probe" } }],
  ["an instance", { Root: needs("@Probe") }],
  ["an object of references", { Root: { class: Holder, dependencies: { a: "@Probe" } } }],
  ["a tag", { Root: needs("#t"), Tagged: { class: Probe, tags: ["t"] } }],
  ["a namespace", { Root: needs("@db/"), "db/deep/Pool": Probe }],
  ["an instance that is spelt inexactly", { Root: needs("@db/pool"), "db/Pool": Probe }],
  ["a class with a disposer", { Root: { class: Probe, dispose: "close" } }],
  ["a class with a singleton", { Root: { class: Probe, dependencies: ["@Pool"] }, Pool: shared() }],
])("create goes straight to generated code for %s", (_, components) => {
  const di = container({ Probe, ...components });

  expect(hotRoutes(() => di.create("Root"))).toEqual([DIRECT]);
});

test("so it does for a symbol, and after an asynchronous start", async () => {
  const key = Symbol();
  const di = container({
    [key]: { class: Probe, dependencies: ["@Pool"] },
    Pool: { factory: async () => 1, singleton: true },
  });
  await di.start();

  expect(hotRoutes(() => di.create(key))).toEqual([DIRECT]);
});

test.each([
  ["a transient", { Root: Probe }],
  ["a scoped class", { Root: scoped({ class: Probe }) }],
  ["a scoped class with a disposer", { Root: scoped({ class: Probe, dispose: "close" }) }],
  ["a scoped class that takes a value", { Root: scoped({ class: Probe, dependencies: ["@user"] }) }],
  ["a scoped dependency", { Root: needs("@Unit"), Unit: scoped({ class: Probe }) }],
  [
    "a scoped class whose singleton is made by a factory, and has a lazy reference",
    {
      Root: scoped({ class: Probe, dependencies: ["@Pool"] }),
      Pool: { factory: () => 1, dependencies: [{ lazy: 1 }], singleton: true },
    },
  ],
])("a scope's create goes straight to generated code for %s", (_, components) => {
  const di = container(components);

  expect(hotRoutes(() => di.scope({ user: "Ann" }).create("Root"))).toEqual([DIRECT]);
});

test("a key that got hot in scopes, and makes no use of them, is hot outside too", () => {
  const di = container({ Root: Probe });
  heat(() => di.scope().create("Root"));

  expect(routesOf(() => di.create("Root"))).toEqual([DIRECT]);
});

test.each<[string, (di) => unknown]>([
  ["create with arguments", (di) => di.create("Root", 1)],
  ["create with an inexact key", (di) => di.create("root")],
  ["createAsync", (di) => di.createAsync("Root")],
  ["the cradle", (di) => di.cradle.Root],
  ["create in a running scope", (di) => di.scope({ user: 1 }).run(() => di.create("Personal"))],
])("%s reaches generated code too", (_, ask) => {
  const di = container({ Root: Probe, Personal: { class: Probe, dependencies: ["@user"] } });

  expect(hotRoutes(() => ask(di))).toEqual([COMPILED]);
});

test("createAsync does so for a class whose singleton was asynchronous", async () => {
  const di = container({
    Root: { class: Probe, dependencies: ["@Pool"] },
    Pool: { factory: async () => 1, singleton: true },
  });
  await di.createAsync("Root");

  expect(hotRoutes(() => di.createAsync("Root"))).toEqual([COMPILED]);
});

test("an injected constructor is two calls from generated code, with or without new", () => {
  const Root = container({ Root: Probe }).inject("Root");

  expect(hotRoutes(() => [new Root(), Root(1)])).toEqual(["call call generated", "call call generated"]);
});

test("a lazy reference that is called again and again reaches generated code", () => {
  const di = container({ Root: needs({ lazy: "@Probe" }), Probe });
  const [get] = di.create("Root").args;

  expect(hotRoutes(() => get())).toEqual([COMPILED]);
});

test("endless inexact spellings do not keep a key that was known before from getting hot", () => {
  const di = container({ Root: Probe, Other: Holder });
  di.create("Root");
  for (let n = 0; n < 1100; n++) di.create(`Other${n.toString(2).replaceAll("0", "-").replaceAll("1", "_")}`);

  expect(hotRoutes(() => di.create("Root"))).toEqual([DIRECT]);
});

test.each([1, 2, 3, 4])("closures take one call for each level, with %i dependencies", (count) => {
  const di = container({ Root: needs(...Array(count).fill("@Probe")), Probe }, { compile: false });

  expect(hotRoutes(() => di.create("Root"))).toEqual(Array(count).fill("call call call"));
});

test("a key whose singleton has a lazy reference need not look for a running scope", () => {
  const di = container({ Root: { class: Probe, dependencies: ["@Pool"] }, Pool: shared({ lazy: 1 }) });

  expect(hotRoutes(() => di.create("Root"))).toEqual([DIRECT]);
});

test("createAsync reaches generated code in three calls, and in a scope in one more", async () => {
  const di = container({ Root: Probe });
  const scope = di.scope();
  const route = async (from) => {
    await from.createAsync("Root");
    return hotRoutes(() => from.createAsync("Root"));
  };

  expect([await route(di), await route(scope)]).toEqual([
    ["call call call generated"],
    ["call call call call generated"],
  ]);
});

test("a key that got its code through an alias uses it from its first request", () => {
  const di = container({ Root: Probe, Alias: { alias: "Root" } });
  heat(() => di.create("Alias"));

  expect(routesOf(() => di.create("Root"))).toEqual([COMPILED]);
});

test("the members of a list that is too long to spell out are built by generated code", () => {
  const di = container({ Root: needs({ list: Array(65).fill("@Probe") }), Probe });

  expect(new Set(hotRoutes(() => di.create("Root")))).toEqual(new Set(["call generated call generated"]));
});

test("a scoped instance with no disposer is asked for one by the generated code itself", () => {
  class Unit {}
  Object.defineProperty(Unit.prototype, Symbol.dispose ?? Symbol.for("Symbol.dispose"), { get: probe });
  const di = container({ Unit: scoped({ class: Unit }) });

  expect(hotRoutes(() => di.scope().create("Unit"))).toEqual([DIRECT]);
});

test.each([
  [1020, DIRECT],
  [1021, "call call call call generated"],
])("with 10 components, a scope's key that comes after %i spellings takes the route: %s", (count, route) => {
  const di = container({ Root: Probe, Other: Holder });
  for (let n = 0; n < 8; n++) di.register(`Spare${n}`, Holder);
  const scope = di.scope();
  for (let n = 0; n < count; n++) {
    scope.create(`Other${n.toString(2).replaceAll("0", "-").replaceAll("1", "_")}`);
  }

  expect(hotRoutes(() => scope.create("Root"))).toEqual([route]);
});

test("the first createAsync finds the code that create has made, also for a key that could use a scope", () => {
  const di = container({ Root: { class: Probe, dependencies: [{ lazy: 1 }] } });
  heat(() => di.create("Root"));

  expect(routesOf(() => di.createAsync("Root"))).toEqual([COMPILED]);
});
