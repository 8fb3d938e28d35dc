import { EventEmitter } from "node:events";
import { join } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

/** A module in the shape that Babel gives it: the class is a plain function in `exports.default`. */
const compiled = (name: string, parameters = "", exported = {}) => `
  "use strict";
  Object.defineProperty(exports, "__esModule", { value: true });
  Object.assign(exports, ${JSON.stringify(exported)});
  var ${name} = function ${name}(${parameters}) {
    if (!(this instanceof ${name})) throw new TypeError("Cannot call a class as a function");
    Object.assign(this, { ${parameters} });
  };
  exports.default = ${name};`;

test("a scanned class is created by its folder and its own name, with the caller's arguments", () => {
  const dir = library({ "shop/unrelated.js": compiled("Basket", "owner, size") });
  const basket = new Container(dir).create("shop/Basket", "Ada", 3);

  expect(basket).toEqual({ owner: "Ada", size: 3 });
  expect(basket).toBeInstanceOf(jest.requireActual(join(dir, "shop/unrelated.js")).default);
});

test("an injected constructor has its own dependencies bound, and its arguments follow them", () => {
  const di = new Container(
    library({
      "a.js": compiled("Till", "Receipt, cashier", { dependencies: ["paper/Receipt"] }),
      "paper/b.js": compiled("Receipt", "Line, total", { dependencies: ["paper/Line"] }),
      "paper/c.js": compiled("Line", "text"),
    }),
  );
  const till = di.create("Till", "Ada");
  const receipt = new till.Receipt(12);

  expect([till.cashier, receipt.total, new receipt.Line("tea").text]).toEqual(["Ada", 12, "tea"]);
});

test("the entry file may lie in the scanned folder, and runs once", () => {
  const dir = library({
    "main.js": `
      const Container = require(${JSON.stringify(require.resolve("../../src"))});
      require("./runs.json").push("main");
      exports.app = new Container(__dirname).create("App", "ready");`,
    "runs.json": "[]",
    "app.js": compiled("App", "state"),
  });

  expect(jest.requireActual(join(dir, "main.js")).app).toEqual({ state: "ready" });
  expect(jest.requireActual(join(dir, "runs.json"))).toEqual(["main"]);
});

test("a capitalised function gives the object that it returns", () => {
  const di = new Container(
    library({ "a.js": "exports.default = function Money(cents) { return { cents } }" }),
  );

  expect(di.create("Money", 5)).toEqual({ cents: 5 });
});

test("a folder dependency lists exactly its components and sub-folders, each of which can be built", () => {
  const di = new Container(
    library({
      "menu.js": compiled("Menu", "dishes", { dependencies: ["dishes"] }),
      "dishes/1.js": compiled("Soup", "size"),
      "dishes/2.js": compiled("Stew", "size"),
      "dishes/helper.js": "exports.salt = 1",
      "dishes/sweet/3.js": compiled("Tart", "size"),
    }),
  );
  const { dishes } = di.create("Menu");

  expect(Object.keys(dishes)).toEqual(["Soup", "Stew", "sweet"]);
  expect(["Soup", "Stew"].map((name) => new dishes[name](name.length))).toEqual([{ size: 4 }, { size: 4 }]);
  expect(new dishes.sweet.Tart(1)).toEqual({ size: 1 });
});

test("an exported singleton is one instance, however it is reached", () => {
  const di = new Container(
    library({
      "store/db.js": compiled("Db", "", { singleton: true }),
      "user.js": compiled("User", "Db, store", { dependencies: ["store/Db", "store"] }),
    }),
  );
  const { Db, store } = di.create("User");

  expect(new Db()).toBe(di.create("store/Db"));
  expect(new store.Db()).toBe(di.create("store/Db"));
});

test("a singleton is built when it is first injected, though nobody calls its constructor", () => {
  const dir = library({
    "clock.js":
      "exports.singleton = true; exports.built = 0; exports.default = function Clock() { exports.built++ }",
    "user.js": compiled("User", "Clock", { dependencies: ["Clock"] }),
  });
  const di = new Container(dir);
  const clock = jest.requireActual(join(dir, "clock.js"));

  expect(clock.built).toBe(0);
  di.create("User");
  di.create("User");
  expect(clock.built).toBe(1);
});

test("a hand-made singleton reaches later injections, also of keys that were created before", () => {
  const di = new Container(
    library({ "db.js": compiled("Db", "url"), "user.js": compiled("User", "Db", { dependencies: ["Db"] }) }),
  );
  expect(new (di.create("User").Db)("own")).toEqual({ url: "own" });

  const db = di.singleton("Db", "shared");

  expect(db).toEqual({ url: "shared" });
  expect(new (di.create("User").Db)("ignored")).toBe(db);
  expect(di.create("Db")).toBe(db);
});

test("an error from a constructor arrives as itself", () => {
  const di = new Container(library({ "a.js": "exports.default = function Broken(error) { throw error }" }));
  const error = new RangeError("no");

  expect(thrown(() => di.create("Broken", error))).toBe(error);
  expect(error.message).toBe("no");
});

test("the container is an EventEmitter that carries the program's own events", () => {
  const di = new Container(library({ "a.js": compiled("A") }));
  const listener = jest.fn();
  di.once("sale", listener);
  di.emit("sale", 1, 2);
  di.emit("sale", 3);

  expect(di).toBeInstanceOf(EventEmitter);
  expect(listener.mock.calls).toEqual([[1, 2]]);
});

describe("faults that are not kept", () => {
  test("singletons of one name that are reached through folders stay apart", () => {
    const di = new Container(
      library({
        "a/db.js": compiled("Db", "", { singleton: true }),
        "b/db.js": compiled("Db", "", { singleton: true }),
        "both.js": compiled("Both", "a, b", { dependencies: ["a", "b"] }),
      }),
    );
    const { a, b } = di.create("Both");

    expect(new a.Db()).not.toBe(new b.Db());
  });

  test("constructors may ask for each other", () => {
    const di = new Container(
      library({
        "hen.js": compiled("Hen", "Egg", { dependencies: ["Egg"] }),
        "egg.js": compiled("Egg", "Hen", { dependencies: ["Hen"] }),
      }),
    );
    const egg = new (di.create("Hen").Egg)();

    expect(new egg.Hen().constructor.name).toBe("Hen");
  });
});

describe("each remaining difference has a one-line fix", () => {
  test("two classes with one name in a folder", () => {
    const dir = library({ "a.js": compiled("Db", "first"), "b.js": compiled("Db", "second") });

    expect(thrown(() => new Container(dir)).code).toBe("CONFLICT");
    expect(new Container(dir, { onConflict: "replace" }).create("Db", 1)).toEqual({ second: 1 });
  });

  test("which files are scanned", () => {
    const dir = library({ "a.js": compiled("A"), "b.jsx": compiled("B"), "c.test.js": compiled("C") });

    expect(new Container(dir).keys()).toEqual(["A", "B"]);
    expect(new Container(dir, { include: "**/*.js" }).keys()).toEqual(["A"]);
    expect(new Container(dir, { components: { C: { module: join(dir, "c.test.js") } } }).create("C")).toEqual(
      {},
    );
  });

  test("a static dependencies that means something else", () => {
    const source = `${compiled("Task", "name")} Task.dependencies = ["lint"];`;

    expect(thrown(() => new Container(library({ "a.js": source })).create("Task")).code).toBe("NOT_FOUND");
    expect(
      new Container(library({ "a.js": `${source} exports.dependencies = [];` })).create("Task", "t"),
    ).toEqual({
      name: "t",
    });
  });

  test("a key that starts with @, $ or #", () => {
    const di = new Container(
      library({
        "$/a.js": compiled("Price", "cents"),
        "b.js": compiled("Till", "Price", { dependencies: ["/$/Price"] }),
      }),
    );

    expect(new (di.create("Till").Price)(5)).toEqual({ cents: 5 });
  });

  test("an event that is named like one of the container's", () => {
    const di = new Container(library({ "a.js": compiled("A") }));
    const [clashing, renamed] = [jest.fn(), jest.fn()];
    di.on("created", clashing).on("app:created", renamed);
    di.create("A");

    expect([clashing.mock.calls.length, renamed.mock.calls.length]).toEqual([1, 0]);
  });
});
