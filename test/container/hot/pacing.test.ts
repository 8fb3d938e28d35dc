// Many keys that get hot together take turns to have code generated. Closures stand in for it meanwhile.
import { thrown } from "../../support/errors";
import { generated, heat, Probe, routesOf } from "../../support/heat";
import { container, scoped } from "../../support/journal";
import { Holder, needs, shared } from "../../support/wiring";

const PAUSE = 24_000;
const names = (count, prefix) => Array.from({ length: count }, (_, n) => `${prefix}${n}`);
const repeat = (times, action) => {
  for (let count = 0; count < times; count++) action();
};

/** A container that has generated its first 32 functions, so that the next hot key has to wait. */
function busy(components = {}) {
  const di = container(components);
  for (const key of names(32, "Early")) di.register(key, Holder);
  for (const key of names(32, "Early")) heat(() => di.create(key));
  return di;
}

test("32 keys get code at once, and then 8 more after each 24,000 calls of the others", () => {
  const keys = names(52, "Job");
  const di = container(Object.fromEntries(keys.map((key) => [key, Holder])));
  const rounds = (times) =>
    generated(() => repeat(times, () => keys.forEach((key) => di.create(key)))).length;

  expect([rounds(100), rounds(1)]).toEqual([0, 32]);
  expect([rounds(PAUSE / 20 - 1), rounds(1)]).toEqual([0, 8]);
  expect([rounds(PAUSE / 12 - 1), rounds(1)]).toEqual([0, 8]);
  expect([rounds(PAUSE / 4), rounds(PAUSE / 4)]).toEqual([4, 0]);
});

test("a change discards all code, so the count of 32 starts again, with nothing saved up", () => {
  const keys = names(52, "Job");
  const di = busy(Object.fromEntries(keys.map((key) => [key, Holder])));
  repeat(PAUSE + 110, () => di.create("Job0"));
  di.register("Other", Holder);

  expect(generated(() => heat(() => keys.forEach((key) => di.create(key))))).toHaveLength(32);
});

test("keys that need no code, such as singletons, do not use up a turn", () => {
  const di = container({
    Root: Holder,
    ...Object.fromEntries(names(40, "Pool").map((key) => [key, shared()])),
  });
  for (const key of names(40, "Pool")) heat(() => di.create(key));

  expect(generated(() => heat(() => di.create("Root")))).toHaveLength(1);
});

test.each<[string, (di) => unknown]>([
  ["create", (di) => di.create("Root")],
  ["a scope's create", (di) => di.scope({ user: "Ann" }).create("Root")],
])("%s reaches closures while the key waits, and then goes straight to generated code", (_, ask) => {
  const di = busy({ Root: Probe });

  expect(generated(() => heat(() => ask(di)))).toEqual([]);
  expect(routesOf(() => ask(di))).toEqual(["call call call"]);
  repeat(PAUSE, () => ask(di));
  expect(routesOf(() => ask(di))).toEqual(["call generated"]);
});

test.each<[string, (di) => () => unknown]>([
  ["inject", (di) => () => di.inject(["@Root"])],
  ["a lazy reference", (di) => di.create("Later").args[0]],
])("%s gets its turn too", (_, open) => {
  const ask = open(busy({ Root: Probe, Later: needs({ lazy: "@Root" }) }));
  repeat(PAUSE + 110, () => ask());

  expect(routesOf(() => ask())).toEqual([expect.stringMatching(/^(call )+generated$/)]);
});

test("an injected constructor does not wait its turn", () => {
  const Root = busy({ Root: Probe }).inject("Root");
  heat(() => new Root());

  expect(routesOf(() => new Root())).toEqual(["call call generated"]);
});

test("a key that got its code by another way is not kept waiting", () => {
  const di = busy({ Root: Probe });
  const Root = di.inject("Root");
  heat(() => di.create("Root"));
  new Root();
  di.create("Root");

  expect(routesOf(() => di.create("Root"))).toEqual(["call generated"]);
});

test("a key that waits uses the code that its dependency has", () => {
  const di = busy({ Root: needs("@Leaf"), Leaf: Probe });
  const Leaf = di.inject("Leaf");
  heat(() => new Leaf());
  heat(() => di.create("Root"));

  expect(routesOf(() => di.create("Root"))).toEqual(["call call call generated"]);
});

test("a key that waits is built as any other, and nothing below it is generated", () => {
  const di = busy({
    Root: needs("@Pool", "#leaf", "@Unit", "@Unit"),
    Alias: { alias: "Root" },
    Pool: shared(),
    Leaf: { class: Holder, tags: ["leaf"] },
    Unit: scoped(needs("@user", "@Leaf")),
  });
  const ask = () => di.scope({ user: "Ann" }).create("Alias", 7);

  expect(generated(() => heat(ask))).toEqual([]);
  const [pool, leaves, unit, sameUnit, argument] = ask().args;
  expect([leaves, unit, argument]).toEqual([[new Holder()], new Holder("Ann", new Holder()), 7]);
  expect(pool).toBe(di.create("Pool"));
  expect(sameUnit).toBe(unit);
});

test("a chain of 1,000 that waits fits on the stack, and generates nothing", () => {
  const di = busy(
    Object.fromEntries(names(1001, "c").map((key, n) => [key, n > 1 ? needs(`@c${n - 1}`) : Holder])),
  );

  expect(generated(() => heat(() => di.create("c1000")))).toEqual([]);
});

test("a key that waits follows a change, a listener and disposal", async () => {
  const di = busy({ Root: needs("@n"), n: { value: 1 } });
  const Root = di.inject("Root");
  const ask = () => heat(() => [di.create("Root").args, new Root().args]);
  expect(ask()).toEqual([[1], [1]]);

  di.override("n", { value: 2 });
  expect(ask()).toEqual([[2], [2]]);

  const requested = jest.fn();
  di.on("requested", requested);
  ask();
  expect(requested).toHaveBeenCalledTimes(111);

  di.off("requested", requested);
  ask();
  await di.dispose();
  expect(thrown(() => di.create("Root")).code).toBe("DISPOSED");
});
