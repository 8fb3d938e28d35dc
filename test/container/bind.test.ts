import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const stores = {
  "disk/Store": { value: "disk" },
  "memory/Store": { value: "memory" },
  log: { value: "LOG" },
};
const open = (subject, options = {}, libraries: string[] = []) =>
  new Container(libraries, { ...options, components: { ...stores, subject } });
const bind = { store: "@disk/Store" };

test.each([
  ["names", (log, store) => [log, store]],
  ["$names", ($log, store) => [$log, store]],
  ["$names", ($log, $store) => [$log, $store]],
  [{ log: "log", store: "memory/Store" }, (log, store) => [log, store]],
  ["names", ({ log, store }) => [log, store]],
  [() => ["log", "memory/Store"], (log, store) => [log, store]],
  [() => ["log"], (log, store) => [log, store]],
  [() => ({ log: "log" }), ({ log, store }) => [log, store]],
  [() => ({ log: "log", store: "memory/Store" }), (needs) => [needs.log, needs.store]],
  [() => [{ value: { log: "LOG" } }], ({ log, store }) => [log, store]],
])("bind settles one parameter and leaves the rest to infer: %p, %s", (infer, factory) => {
  const di = open({ factory, infer, bind });

  expect(di.create("subject")).toEqual(["LOG", "disk"]);
  expect(di.check()).toEqual([]);
});

test("without infer, the caller fills what is not bound", () => {
  expect(open({ factory: (id, store, size) => [id, store, size], bind }).create("subject", 1, 2)).toEqual([
    1,
    "disk",
    2,
  ]);
});

test("a bare key is a constructor, as in dependencies", () => {
  class Receipt {}
  const di = open({ factory: (made) => made, infer: "names", bind: { made: "Receipt" } }).register({
    Receipt,
  });

  expect(new (di.create("subject") as typeof Receipt)()).toBeInstanceOf(Receipt);
});

test("{ argument: true } leaves a parameter to the caller, though a component has its name", () => {
  const factory = (log, store) => [log, store];
  const di = open({ factory, infer: "names", bind: { ...bind, log: { argument: true } } });

  expect(di.create("subject", "mine")).toEqual(["mine", "disk"]);
});

test("the caller cannot fill one field of an injected parameter", () => {
  const di = open({ factory: ({ log, id }) => [log, id], infer: "names", bind: { id: { argument: true } } });

  expect(thrown(() => di.create("subject")).message).toMatch(/cannot fill its field "id"/);
});

test.each(["names", "$names", false, () => []])(
  "an unknown name in a component's own bind is INVALID: %p",
  (infer) => {
    const di = open({ factory: (store) => store, infer, bind: { stoer: "@disk/Store" } });

    expect(di.check()).toMatchObject([
      { code: "INVALID", message: expect.stringMatching(/"bind" names "stoer".*Did you mean "store"/) },
    ]);
  },
);

test("a wrong reference is refused at once, by its name", () => {
  expect(thrown(() => open({ factory: (store) => store, bind: { store: undefined } })).message).toMatch(
    /bind\.store must be a reference/,
  );
});

test("defaults, groups, statics, exports and definitions merge name by name, and the strongest wins", () => {
  const from = (layer: string, ...names: string[]) =>
    Object.fromEntries(names.map((name) => [name, { value: layer }]));
  const dir = library({
    "subject.js": `
      exports.wiring = { bind: ${JSON.stringify(from("exports", "ee", "ff"))} };
      exports.default = class Subject {
        static wiring = { bind: ${JSON.stringify(from("statics", "dd", "ee"))} };
        constructor(aa, bb, cc, dd, ee, ff) { this.got = [aa, bb, cc, dd, ee, ff]; }
      };`,
  });
  const di = new Container(dir, {
    defaults: { infer: "names", bind: from("defaults", "aa", "bb", "elsewhere") },
    groups: {
      base: { bind: from("base", "bb", "cc", "nowhere") },
      all: { match: "*", extends: "base", bind: from("group", "cc", "dd") },
    },
    components: { Subject: { bind: from("definition", "ff") } },
  });

  expect(di.create("Subject").got).toEqual(["defaults", "base", "group", "statics", "exports", "definition"]);
  expect(
    di
      .fork()
      .register("Subject", { bind: from("later", "aa") })
      .create("Subject").got,
  ).toEqual(["later", "base", "group", "statics", "exports", "definition"]);
});

test("a base class's bind applies to a subclass where the name occurs", () => {
  class Base {
    static wiring = { bind };
  }
  class Child extends Base {
    constructor(readonly log) {
      super();
    }
  }

  expect(open({ class: Child, infer: "names" }).create("subject").log).toBe("LOG");
});

test("a bind in defaults passes over a function that shows no names", () => {
  expect(open({ class: Map }, { defaults: { bind } }).create("subject")).toEqual(new Map());
});

test("declared dependencies win", () => {
  const di = open({ factory: (store) => store, dependencies: ["@memory/Store"] }, { defaults: { bind } });

  expect(di.create("subject")).toBe("memory");
});

test("a config file binds, and the graph shows it", () => {
  const dir = library({
    "lib/orders.js": "module.exports = class Orders { constructor(log, store) { this.got = [log, store]; } }",
    "app.yaml":
      'libraries: lib\ndefaults: { infer: names }\ncomponents: { Orders: { bind: { store: "@disk/Store" } } }',
  });
  const di = new Container([], { config: `${dir}/app.yaml`, components: stores });
  const { dependencies } = di.graph().components.find(({ key }) => key === "Orders")!;

  expect(di.create("Orders").got).toEqual(["LOG", "disk"]);
  expect(dependencies.map(({ key }) => key)).toEqual(["log", "disk/Store"]);
});

test("a name in a class's own static bind that no parameter has is refused", () => {
  class Report {
    static wiring = { bind: { stroe: 1 } };
    constructor(readonly store) {}
  }

  expect(() => new Container().register({ Report }).create("Report")).toThrow(/stroe/);
});
