// Every way of asking reaches generated code once it is repeated, and none does at first.
import { heat, hotRoutes, Probe, routesOf } from "../../support/heat";
import { container, scoped } from "../../support/journal";
import { needs } from "../../support/wiring";

const COMPILED = expect.stringMatching(/generated$/);

test("create goes straight to generated code for a class as the key", () => {
  const di = container({ Root: Probe });

  expect(hotRoutes(() => di.create(Probe))).toEqual(["call generated"]);
});

test.each<[string, (di: any) => unknown]>([
  ["injectAsync", (di) => di.injectAsync(["@Probe"])],
  ["inject of an object", (di) => di.inject({ probe: "@Probe" })],
  [
    "invoke with declared dependencies",
    (di) => di.invoke(Object.assign((it) => it, { dependencies: ["@Probe"] })),
  ],
  ["invoke with inferred ones", (di) => di.invoke(({ Probe }) => Probe)],
  ["a nested scope", (di) => di.scope({ user: 1 }).scope({ user: 2 }).create("Unit")],
])("%s generates code only once it is hot", async (_, ask) => {
  const di = container(
    { Probe: { class: Probe, dependencies: [] }, Unit: scoped({ class: Probe, dependencies: ["@user"] }) },
    { defaults: { infer: "cradle" } },
  );
  const first = routesOf(() => ask(di));
  heat(() => ask(di));

  expect([first, routesOf(() => ask(di))]).toEqual([[expect.not.stringContaining("generated")], [COMPILED]]);
});

test("a class whose last parameter is left to the caller is compiled, and gets the argument", () => {
  const di = container({
    Pool: needs(),
    Root: { class: Probe, dependencies: ["@Pool", { argument: true }] },
  });

  expect(hotRoutes(() => di.create("Root", "mine"))).toEqual([COMPILED]);
  expect(di.create("Root", "mine").args).toEqual([{ args: [] }, "mine"]);
});

test("a scoped factory that has never given a promise is compiled", () => {
  const di = container({ Unit: scoped({ factory: (it) => it, dependencies: ["@Probe"] }), Probe });

  expect(hotRoutes(() => di.scope().create("Unit"))).toEqual(["call generated"]);
});
