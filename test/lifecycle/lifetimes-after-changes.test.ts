// What a change keeps, of lifetimes, pins and inclusions.
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder } from "../support/wiring";

const open = (components = {}): any => new Container().register(components);
const isShared = (di, key: string) => di.create(key) === di.create(key);

describe("a class that overrides a stand-in for a module", () => {
  const imported = () =>
    open({ Db: { import: async () => ({ default: Holder }), singleton: true, tags: [] } });

  test.each([
    ["a value", { value: 1 }],
    ["an alias", { alias: { value: 1 } }],
  ])("has the lifetime that the module turns out to have, over %s", async (_, standIn) => {
    const di = open({ Db: { import: async () => ({ default: Holder, singleton: true }) } });
    const fork = di.fork();
    fork.override("Db", { ...standIn, tags: [] });
    await di.createAsync("Db");
    fork.override("Db", Holder);

    expect(isShared(fork, "Db")).toBe(true);
  });

  test.each([
    ["an alias", { alias: { value: 1 } }],
    ["a class", { class: Holder }],
  ])("has the lifetime that %s in between has given", (_, between) => {
    const di = imported();
    di.override("Db", { ...between, lifetime: "transient" });
    di.override("Db", Holder);

    expect(isShared(di, "Db")).toBe(false);
  });

  test("does not begin the import", () => {
    const load = jest.fn(async () => ({ default: Holder }));
    open({ Db: { import: load, singleton: true, tags: [] } }).override("Db", Holder);

    expect(load).not.toHaveBeenCalled();
  });
});

test("wiring that is refused during an override does not come back with restore()", () => {
  const di = open({ n: { value: 1 } });
  const { restore } = di.override("n", { value: 2 });
  thrown(() => di.register({ n: { tags: ["a"] }, "": Holder }));
  restore();

  expect([di.create("n"), di.graph().components[0].tags]).toEqual([1, []]);
});

test("a fork hears of changes in what its parent includes", () => {
  const inner = open({ n: { value: 1 } });
  const fork = open().include(inner).fork();
  inner.register("m", { value: 2 });

  expect(fork.create("m")).toBe(2);
});

test("two containers that are included may not claim one key", () => {
  const di = open().include(open({ n: { value: 1 } }));

  expect(thrown(() => di.include(open({ n: { value: 2 } }))).code).toBe("CONFLICT");
});

describe("a class as the key of a definition", () => {
  const scanned = (options = {}) => {
    const dir = library({ "mailer.js": "exports.default = class Mailer {};" });
    return { di: new Container(dir, options) as any, Mailer: require(`${dir}/mailer.js`).default };
  };

  test.each([{}, { lazy: true }])(
    "does not replace another class that was scanned under its name, with %p",
    (options) => {
      class Mailer {}

      expect(thrown(() => scanned(options).di.register(Mailer, { value: 1 })).code).toBe("CONFLICT");
    },
  );

  test.each([{}, { lazy: true }])(
    "replaces itself as it was scanned, but not by itself, with %p",
    (options) => {
      const [first, second] = [scanned(options), scanned(options)];

      expect(first.di.register(first.Mailer, { value: 1 }).create("Mailer")).toBe(1);
      expect(thrown(() => second.di.register(second.Mailer)).code).toBe("CONFLICT");
    },
  );
});

describe("singleton()", () => {
  test("pins a singleton alias, and not the singleton behind it", () => {
    const di = open({ Pool: { class: Holder, singleton: true }, Db: { alias: "Pool", singleton: true } });
    const pool = di.create("Pool");

    expect(di.singleton("Db")).toBe(pool);
  });

  test("names an included transient, however it was spelt", () => {
    const di = open().include(open({ Pool: Holder }));

    expect(thrown(() => di.singleton("pool")).message).toMatch(/^"Pool" is a transient of an included/);
  });

  test("names the component that depends on its consumer", () => {
    const di = open({ Log: { class: Holder, dependencies: [{ consumer: true }] } });

    expect(thrown(() => di.singleton("Log")).chain).toEqual(["Log"]);
  });
});
