// A cradle that is read freely: what it remembers, and what it says when a read goes wrong.
import Container from "../../../src";
import { thrown } from "../../support/errors";
import { Probe, routesOf } from "../../support/heat";
import { library } from "../../support/library";
import { refusal } from "../../support/wiring";

const open = (components, options = {}): any =>
  new Container([], { defaults: { infer: "cradle" }, ...options }).register(components);
const keeper = { factory: (cradle) => ({ cradle }), singleton: true };
const reading = (name: string, wiring = {}) => ({ factory: (cradle) => cradle[name], ...wiring });

test("the container's cradle, and each of its folders, is one object", () => {
  const di = open({ "db/Pool": Probe });
  di.create("db/Pool");

  expect([di.cradle === di.cradle, di.cradle.db === di.cradle.db]).toEqual([true, true]);
});

test.each([
  ["the container's", (di) => di.cradle],
  ["a component's", (di) => di.create("Keeper").cradle],
])("a later read from %s cradle takes a shorter way than the first", (_, cradleOf) => {
  const cradle = cradleOf(open({ Keeper: keeper, Probe: { class: Probe, dependencies: [] } }));
  const [first, , later] = routesOf(() => [cradle.Probe, cradle.Probe, cradle.Probe]);

  expect(later.length).toBeLessThan(first.length);
});

describe("a holder", () => {
  test("lists no names of its own, and none of a folder that has gone", () => {
    const di = open({ Keeper: keeper, "db/Pool": { value: 1 } });
    const { cradle } = di.create("Keeper");
    const { db } = cradle;
    di.remove("db/Pool");

    expect([Reflect.ownKeys(cradle), Reflect.ownKeys(db)]).toEqual([[], []]);
  });

  test("gets each parameter that it reads", () => {
    const { cradle } = open({ Keeper: keeper }, { parameters: { host: "here", port: 80 } }).create("Keeper");

    expect([cradle.host, cradle.port]).toEqual(["here", 80]);
  });

  test.each<[string, (cradle) => unknown, (di) => unknown]>([
    [
      "whether a name is there",
      (cradle) => ["a" in cradle, "mail/Smtp" in cradle],
      (di) => di.remove("mail/Smtp"),
    ],
    [
      "the names in a folder",
      ({ db, mail }) => [db, mail].map(Reflect.ownKeys),
      (di) => di.remove("mail/Smtp"),
    ],
  ])("is built anew when the second of two answers changes: %s", (_, ask, change) => {
    const values = ["db/Pool", "mail/Smtp", "mail/Queue"].map((key) => [key, { value: 1 }]);
    const di = open({ Keeper: keeper, ...Object.fromEntries(values) });
    const before = di.create("Keeper");
    ask(before.cradle);
    change(di);

    expect(di.create("Keeper")).not.toBe(before);
  });

  test("that is asked for names from outside keeps track of only so many", () => {
    const isBuiltAnew = (names: number) => {
      const di = open({ Keeper: keeper, late: { value: 1 } });
      const before = di.create("Keeper");
      for (let at = 0; at < names; at++) Reflect.has(before.cradle, `guess${at}`);
      Reflect.has(before.cradle, "late");
      return di.remove("late").create("Keeper") !== before;
    };

    expect([isBuiltAnew(1003), isBuiltAnew(1004)]).toEqual([true, false]);
  });

  test("that is only invoked may ask what is there", () => {
    const di = open({ n: { value: 1 } });

    expect(di.invoke((cradle) => ["n" in cradle, cradle.n])).toEqual([true, 1]);
  });
});

describe("a singleton that reads something scoped as it is built", () => {
  const scoped = { factory: () => ({}), lifetime: "scoped" };
  const shared = { singleton: true };

  test.each<[string, object, string[]]>([
    ["directly", { App: reading("Unit", shared) }, ["App", "Unit"]],
    [
      "through transients",
      { App: { factory: () => 0, dependencies: ["@Job"], ...shared }, Job: reading("Repo") },
      ["App", "Job", "Repo", "Unit"],
    ],
  ])("%s is a CAPTIVE", (_, components, chain) => {
    const di = open({ Unit: scoped, Repo: { factory: () => 0, dependencies: ["@Unit"] }, ...components });

    expect(refusal(() => di.create("App"))).toBe(
      `CAPTIVE: The singleton "App" would capture the scoped "Unit". Make it scoped, or keep the cradle and read from it at each use.\n  ${chain.join(" → ")}`,
    );
  });

  test("after a wait is a CAPTIVE too, but once it is built it only lacks a scope", async () => {
    const late = { factory: async (cradle) => (await 0, cradle.Unit), ...shared };
    const di = open({ Unit: scoped, Late: late, Keeper: keeper });

    await expect(di.createAsync("Late")).rejects.toMatchObject({ code: "CAPTIVE" });
    expect(thrown(() => di.create("Keeper").cradle.Unit).code).toBe("NO_SCOPE");
  });
});

test("an error of the user's passes through a read as it is, though its code is ASYNC", () => {
  const error = Object.assign(new Error("busy"), { code: "ASYNC", chain: ["Pool"] });
  const di = open({
    App: reading("Pool"),
    Pool() {
      throw error;
    },
  });

  expect([thrown(() => di.create("App")), error.message]).toEqual([error, "busy"]);
});

test("a function that is invoked, and has no key, gets the usual advice on what cannot wait", () => {
  const di = open({ Token: async () => 1, Late: { import: async () => ({ default: () => 1 }) } });
  const messageOf = (name) => thrown(() => di.invoke((cradle) => cradle[name])).message;

  expect(messageOf("Token")).toBe(thrown(() => di.create("Token")).message);
  expect(messageOf("Late")).toMatch(/^"Late" needs import\(\)\. Use createAsync/);
});

test.each<[string, object, string]>([
  ["three readers", { A: reading("B"), B: reading("C"), C: reading("A") }, "A → B → C → A"],
  ["two readers below a third", { A: reading("B"), B: reading("C"), C: reading("B") }, "B → C → B"],
  [
    "a reader between components that name their dependencies",
    {
      A: { factory: () => 0, dependencies: ["@B"] },
      B: reading("C"),
      C: { factory: () => 0, dependencies: ["@A", 1] },
    },
    "B → C → A → B",
  ],
])("the cycle of %s starts with the first that reads", (_, components, chain) => {
  expect(thrown(() => open(components).create("A")).chain.join(" → ")).toBe(chain);
});

test("a reader may read another again and again, and a cycle that they come to make is still found", () => {
  let isCircular = false;
  const di = open({ A: reading("B"), B: (cradle) => (isCircular ? cradle.A : "end") });

  expect([1, 2, 3].map(() => di.create("A"))).toEqual(["end", "end", "end"]);
  isCircular = true;
  expect(thrown(() => di.create("A")).chain).toEqual(["A", "B", "A"]);
});

test.each<[string, (make) => object, string]>([
  ["two readers", () => ({ A: reading("B"), B: reading("A") }), "A → B → A"],
  [
    "a reader and one that only keeps its cradle",
    () => ({ A: { factory: (cradle) => cradle, requires: ["B"] }, B: reading("A") }),
    "A → B → A",
  ],
  [
    "a reader and one that asks the container itself",
    (make) => ({ A: reading("B"), B: (cradle) => [cradle, make("C")], C: reading("B") }),
    "B → C → B",
  ],
])("the cycle of %s is found before anything is built a third time", (_, components, chain) => {
  const calls: unknown[] = [];
  const counted = ([key, given]) => {
    const { factory = given, ...wiring } = given;
    const counting = (cradle) => {
      if (calls.push(key) > 6) throw new Error("Built again and again");
      return factory(cradle);
    };
    return [key, { ...wiring, factory: counting }];
  };
  const di = open(Object.fromEntries(Object.entries(components((key) => di.create(key))).map(counted)));

  expect(thrown(() => di.create("A")).chain?.join(" → ")).toBe(chain);
});

test("a read of what cannot lead to another read takes a shorter way than one of what can", () => {
  const { cradle } = open({
    Keeper: keeper,
    Plain: { class: Probe, dependencies: [] },
    Lazy: { class: Probe, dependencies: [{ lazy: "@Plain" }] },
  }).create("Keeper");
  const [, , plain, lazy] = routesOf(() => [cradle.Plain, cradle.Lazy, cradle.Plain, cradle.Lazy]);

  expect(plain.length).toBeLessThan(lazy.length);
});

test("a singleton's read that fails for another reason is no CAPTIVE, though the running scope has that name", () => {
  const inner = open({ Token: { factory: () => 0, init: "open" } });
  const di = open({ App: reading("auth/Token", { singleton: true }) }).include(inner, { as: "auth" });

  expect(di.scope({ Token: 1 }).run(() => thrown(() => di.create("App")).message)).toContain('"open"');
});

test("the container's cradle cannot wait for a lazy library's import, and says so", async () => {
  const dir = library({ "db.js": "exports.default = class Db {};" });
  const di: any = await Container.load(dir, { lazy: true, import: async (file) => require(file) });

  expect(refusal(() => di.cradle.Db)).toMatch(/^ASYNC: "db.js" needs import\(\)/);
});

describe("after a thousand spellings from outside", () => {
  const KEY = "abcdefghijk";
  const spelling = (bits: number) =>
    [...KEY].map((letter, at) => (bits & (1 << at) ? letter.toUpperCase() : letter)).join("");

  test("the container's cradle still answers a name each time", () => {
    const di = open({ [KEY]: { value: 1 }, port: { value: 80 } });
    for (let bits = 0; bits < 1010; bits++) di.create(spelling(bits));

    expect([di.cradle.port, di.cradle.port]).toEqual([80, 80]);
  });

  test("a holder keeps track of the keys that it reads, but of no more spellings", () => {
    const di = open({ Keeper: keeper, port: { value: 80 }, host: { value: "here" } });
    const before = di.create("Keeper");
    for (let bits = 0; bits < 1010; bits++) Reflect.has(before.cradle, spelling(bits));

    expect([before.cradle.PORT, before.cradle.host]).toEqual([80, "here"]);
    di.override("port", { value: 81 });
    expect([di.create("Keeper") === before, before.cradle.PORT]).toEqual([true, 81]);
    di.override("host", { value: "there" });
    expect(di.create("Keeper")).not.toBe(before);
  });
});
