import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, warm } from "../support/wiring";
import { library } from "../support/library";

/** A container in which each key's value is the key. */
function named(...keys: string[]) {
  return new Container().register(Object.fromEntries(keys.map((key) => [key, { value: key }])));
}

test.each(["db/UserStore", "DB/USERSTORE", "db/user-store", "d_b/user.store", "db\\UserStore"])(
  "%s finds db/UserStore",
  (spelling) => {
    const di = named("db/UserStore", "db/Other");

    expect([warm(() => di.create(spelling)), di.inject(`@${spelling}`)]).toEqual([
      "db/UserStore",
      "db/UserStore",
    ]);
    expect(di.has(spelling)).toBe(true);
  },
);

test("either Unicode form finds the other", () => {
  expect(named("caf\u00e9").create("cafe\u0301")).toBe("caf\u00e9");
  expect(named("cafe\u0301").create("caf\u00e9")).toBe("cafe\u0301");
});

test("an exact key beats all that are merely alike", () => {
  expect(named("pool", "Pool", "POOL").inject(["@pool", "@Pool"])).toEqual(["pool", "Pool"]);
});

test("an exact folder beats a key that is alike, and that beats a folder that is alike", () => {
  expect(named("Db", "db/a").inject(["@db", "@DB", "@DB/"])).toEqual([{ a: "db/a" }, "Db", { a: "db/a" }]);
});

test("a scope value beats a folder, and a key that is alike", () => {
  const di = named("user/a", "Request").register("Handler", needs("@user", "@request"));

  expect(warm(() => di.scope({ user: 1, request: 2 }).create("Handler")).args).toEqual([1, 2]);
  expect(warm(() => di.create("Handler")).args).toEqual([{ a: "user/a" }, "Request"]);
});

test("a file's name finds its component, after the keys that are alike", () => {
  const modules = {
    "db/postgres.js": { default: 1, wiring: { name: "Pool" } },
    "db/pool.js": { default: 2, wiring: { name: "Swimming" } },
  };

  expect(new Container({ modules }).inject(["@db/postgres", "@db/postgres.js", "@db/pool"])).toEqual([
    1, 1, 1,
  ]);
});

test("several matches are an error that lists them, even for an optional reference", () => {
  const di = named("a-b", "A_B").register("User", needs("@ab?"));
  const message = 'AMBIGUOUS: "ab" could be "a-b" or "A_B". Use the exact key.';

  expect(refusal(() => di.create("ab"))).toBe(`${message}\n  ab`);
  expect(refusal(() => di.create("User"))).toBe(`${message}\n  User → ab`);
});

test("so are several files, and several folders", () => {
  const modules = {
    "a-b.js": { default: 1, wiring: { name: "One" } },
    "a_b.js": { default: 2, wiring: { name: "Two" } },
    "user.js": { default: Holder, dependencies: ["ab"] },
  };

  expect(refusal(() => new Container({ modules }).create("User"))).toBe(
    'AMBIGUOUS: "ab" could be "One" or "Two". Use the exact key.\n  User → ab\n  asked for in user.js',
  );
  expect(refusal(() => named("db/a", "DB/b").inject("@Db"))).toBe(
    'AMBIGUOUS: "Db" could be "db/" or "DB/". Use the exact key.\n  Db',
  );
  expect(named("db/a", "DB/b").inject("@DB")).toEqual({ b: "DB/b" });
});

test("a folder is not a prefix", () => {
  expect(named("db/a", "dbx/b").inject(["@db", "@d?"])).toEqual([{ a: "db/a" }, undefined]);
});

test.each(["", "/", "-", ".", "db", "db/", "Pool", "toString", "__proto__", "@db/Pool", Symbol("db/Pool")])(
  "%p is not a component",
  (key) => {
    const di = named("db/Pool");

    expect([di.has(key), thrown(() => di.create(key)).code]).toEqual([false, "NOT_FOUND"]);
  },
);

test("keys are in scan and then registration order", () => {
  const mark = Symbol();
  const di = new Container([{ modules: { "b.js": 1, "Z.js": 1, "a/c.js": 1 } }, { modules: { "a.js": 1 } }]);
  di.register(mark, Holder).register("0", Holder);

  expect(di.keys()).toEqual(["Z", "a/C", "B", "A", mark, "0"]);
});

test("endless spellings of one key all find it", () => {
  const di = named("ab");

  for (let n = 0; n < 1100; n++) {
    expect(di.create(`a${n.toString(2).replace(/0/g, "-").replace(/1/g, "_")}b`)).toBe("ab");
  }
});

describe("a miss", () => {
  const NO_HINT = "Add its file, or register it.";

  test.each([
    ["db/Pol", 'Did you mean "db/Pool"?'],
    ["db/Poool", 'Did you mean "db/Pool"?'],
    ["bd/Polo", 'Did you mean "db/Pool"?'],
    ["db/Paal", 'Did you mean "db/Pool"?'],
    ["db/Po", 'Did you mean "db/Pool"?'],
    ["db/Toll", 'Did you mean "db/Tool"?'],
    ["db/Cool", 'Did you mean "db/Pool"?'],
    ["pool", 'Did you mean "db/Pool"?'],
    ["elsewhere/Pool", 'Did you mean "db/Pool"?'],
    ["order", 'Did you mean "orders"?'],
    ["db", "It is a folder: use inject() or injectAsync()."],
    ["db/Paaa", NO_HINT],
    ["xy", NO_HINT],
  ])("for %s says: %s", (key, hint) => {
    const di = named("db/Pool", "db/Tool", "orders/Pool");

    expect(refusal(() => di.create(key))).toBe(`NOT_FOUND: Nothing is called "${key}". ${hint}\n  ${key}`);
  });

  test("may suggest a scope value", () => {
    const di = new Container([], { scopeValues: ["request"] }).register(Symbol(), Holder);

    expect(thrown(() => di.inject("@reqest")).message).toContain('Did you mean "request"?');
  });

  test("for a symbol says to register it", () => {
    expect(refusal(() => named("Store").create(Symbol("Store")))).toBe(
      "NOT_FOUND: Nothing is called Symbol(Store). Register it.\n  Symbol(Store)",
    );
  });

  test("names a helper file that is called like the key", () => {
    const di = new Container({
      modules: {
        "text-tools.js": { trim() {} },
        "user.js": { default: Holder, dependencies: ["TextTools"] },
      },
      as: "lib",
    });
    const hint = "text-tools.js was skipped: it has no default export, and none named like the file.";

    expect(thrown(() => di.create("lib/TextTools")).message).toContain(`"lib/TextTools". ${hint}`);
    expect(thrown(() => di.create("lib/User")).message).toContain(`"TextTools". ${hint}`);
  });
});

describe("a mounted library", () => {
  const user = (...dependencies) => ({ default: Holder, dependencies });

  test("looks in its own namespace first, unless a reference starts at the root", () => {
    const modules = {
      "port.js": 1,
      "user.js": user("@Port", "@port", "@/Port", "@../Port", "@./Port", "@Host"),
    };
    const di = new Container({ modules, as: "lib" }).register({ Port: { value: 2 }, Host: { value: 3 } });

    expect(di.create("lib/User").args).toEqual([1, 1, 2, 2, 1, 3]);
  });

  test("prefers its own key to a scope value", () => {
    const di = new Container({ modules: { "id.js": 1, "user.js": user("@Id", "@/Id") }, as: "lib" });

    expect(di.scope({ Id: 2 }).create("lib/User").args).toEqual([1, 2]);
  });
});

test("a name of punctuation alone matches only itself", () => {
  const di = new Container().register("_", { value: 1 });

  expect([di.has("_"), di.has("-"), di.has("")]).toEqual([true, false, false]);
});

test("a file is found by its name when its key lies deeper", () => {
  const di = new Container({ modules: { "pool.js": { default: 1 } } }, { naming: () => "db/main/Pool" });

  expect(di.inject("@pool")).toBe(1);
});

test("a miss mentions a skipped file only if it is named like the key", () => {
  const di = new Container({ modules: { "helper.js": { help: 1 } } });

  expect(refusal(() => di.create("Database"))).not.toContain("skipped");
  expect(refusal(() => di.create("Helper"))).toContain("helper.js was skipped");
});

test("a miss names each library that has no components", () => {
  const dirs = [library({}), library({})];

  expect(refusal(() => new Container(dirs).create("A"))).toContain(
    `The library ${dirs[0]} has no components. The library ${dirs[1]} has no components.`,
  );
});

describe("in a lazy library with files that fail", () => {
  const open = () =>
    new Container(library({ "a.js": "throw new Error('a')", "b.js": "throw new Error('b')" }), {
      lazy: true,
    });

  test("a key meets the failure of the file that is named like it", () => {
    const di = open();
    di.check();

    expect(["A", "B"].map((key) => thrown(() => di.create(key)).cause)).toEqual([Error("a"), Error("b")]);
  });

  test("a symbol meets none", () => {
    const di = open();
    di.check();

    expect(di.has(Symbol())).toBe(false);
  });
});

test("a key that a lazy library has found twice is a conflict for whoever asks for it", () => {
  const dir = library({
    "a.js": "module.exports = class Twice {}",
    "b.js": "module.exports = class Twice {}",
  });
  const di = new Container(dir, { lazy: true });
  di.keys();

  expect(thrown(() => di.create("Twice")).code).toBe("CONFLICT");
});

test("a key that one lazy library has loads nothing from the next", () => {
  const dirs = [1, 2].map((n) => library({ "pool.js": `module.exports = ${n}` }));
  const load = jest.fn((file) => jest.requireActual(file));
  const di = new Container(dirs, { lazy: true, onConflict: "keep", import: load });

  expect(di.create("Pool")).toBe(1);
  expect(load).toHaveBeenCalledTimes(1);
});

test("a lazy library names two conflicting files in order, whichever it loaded first", () => {
  const dir = library({
    "a.js": "module.exports = class Pool {}",
    "pool.js": "module.exports = class Pool {}",
  });
  const di = new Container(dir, { lazy: true });
  di.create("Pool");

  expect(di.check()[0].message).toMatch(/in \S+\/a\.js and in \S+\/pool\.js/);
});

test("a file's name is no folder, though its key lies in one", () => {
  const di = new Container({ modules: { "pool.js": { default: 1 } } }, { naming: () => "db/Pool" });

  expect(di.inject("@pool/?")).toBeUndefined();
});

test("a member of a folder keeps its place when it is overridden", () => {
  const di = named("db/a", "db/b");
  di.inject("@db");
  di.override("db/a", { value: 1 });

  expect(Object.keys(di.inject("@db"))).toEqual(["a", "b"]);
});

test("a miss mentions a skipped file that has an export of its name only in its own folder", () => {
  const di = new Container({ modules: { "db/models.js": { User: Holder } } });

  expect(refusal(() => di.create("db/User"))).toContain("db/models.js was skipped");
  expect(refusal(() => di.create("web/User"))).not.toContain("skipped");
});

test("a folder whose name is punctuation alone is found by that name, and by no other", () => {
  const di = named("_/A", "_/b/C", "--/D", "E");

  expect(di.inject(["@_/", "@_", "@--/", "@-/?", "@__?"])).toEqual([
    { A: "_/A", b: { C: "_/b/C" } },
    { A: "_/A", b: { C: "_/b/C" } },
    { D: "--/D" },
    undefined,
    undefined,
  ]);
  di.register("_/F", { value: 1 });
  expect(Object.keys(di.inject("@_/"))).toEqual(["A", "b", "F"]);
});

test("a lazy library finds such a folder too", () => {
  const files = { "_/a.js": "module.exports = 1;", "b.js": "throw new Error('loaded');" };

  expect(new Container(library(files), { lazy: true }).inject("@_/")).toEqual({ A: 1 });
});

test.each(["/a", "./a", "a//b", "a/../b", "a/", "a/..", "a?"])(
  "%s is no key, since no reference could spell it",
  (key) => {
    expect(refusal(() => named(key))).toBe(
      "INVALID: A key must be a symbol, or a path such as db/Pool (got string).",
    );
  },
);

test("punctuation is ignored in any script", () => {
  expect(named("Почта-Клиент").create("почта_клиент")).toBe("Почта-Клиент");
});

test("a folder's members may lie at several depths", () => {
  expect(named("a/B", "a/c/D").inject("@a/")).toEqual({ B: "a/B", c: { D: "a/c/D" } });
});

describe("a lazy library loads nothing", () => {
  const files = { "pool.js": "module.exports = class Pool {};", "other.js": "throw new Error('loaded');" };

  test("for a symbol", () => {
    expect(new Container(library(files), { lazy: true }).has(Symbol("Pool"))).toBe(false);
  });

  test("but the file that is named like a class, also beside a library of modules", () => {
    const dir = library({ ...files, "other.js": `require("./pool.js").otherWasLoaded = true;` });
    const Pool = require(`${dir}/pool.js`);

    expect(new Container([{ modules: {} }, dir], { lazy: true }).create(Pool)).toBeInstanceOf(Pool);
    expect(Pool).not.toHaveProperty("otherWasLoaded");
  });
});

describe("work does not grow with what is beside the point", () => {
  /** The class, and a function that says how often it has been looked at. */
  function watched<T extends object>(target: T): [T, () => number] {
    const get = jest.fn(Reflect.get);
    const getOwnPropertyDescriptor = jest.fn(Reflect.getOwnPropertyDescriptor);
    const count = () => get.mock.calls.length + getOwnPropertyDescriptor.mock.calls.length;
    return [new Proxy(target, { get, getOwnPropertyDescriptor }), count];
  }

  test("a loose look-up does not go through the other components again", () => {
    const [Pool, looks] = watched(class {});
    const di = named("A", "B").register("Pool", { class: Pool });
    di.create("a");
    const before = looks();

    expect([di.create("b"), looks()]).toEqual(["B", before]);
  });

  test("what a decorator wraps is not looked up again for each component", () => {
    const [Pool, looks] = watched(class {});
    const di = named("A", "B")
      .register("Pool", { class: Pool })
      .register("Logged", { ...needs(), decorates: Pool });
    di.create("A");
    const before = looks();

    expect([di.create("B"), looks()]).toEqual(["B", before]);
  });

  test("a new component does not make the others look up their references again", () => {
    const read = jest.fn(() => "pg://");
    const settings = Object.defineProperty(new (class Settings {})(), "url", { get: read });
    const di = new Container([], { parameters: { settings } });
    di.register("A", needs("$settings.url", "#route", "@Cache?")).create("A");
    read.mockClear();
    di.register("B", { value: 1, tags: ["job"] });

    expect(di.create("A").args).toEqual(["pg://", [], undefined]);
    expect(read).not.toHaveBeenCalled();
  });

  test("register reads the call stack only where it may need types", () => {
    const di = new Container();
    const saved = Object.getOwnPropertyDescriptor(Error, "prepareStackTrace");
    const set = jest.fn();
    Object.defineProperty(Error, "prepareStackTrace", { set, configurable: true });
    try {
      di.register("A", { class: Holder });
      expect(set).not.toHaveBeenCalled();
      di.register("B", { class: Holder, infer: "types" });
      expect(set).toHaveBeenCalled();
    } finally {
      if (saved) Object.defineProperty(Error, "prepareStackTrace", saved);
      else Reflect.deleteProperty(Error, "prepareStackTrace");
    }
  });
});
