import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

describe("definitions", () => {
  test("a class, a function, and class, factory and value", () => {
    const di = new Container();
    const returned = di.register("a", Holder).register({
      b: () => "called",
      c: { class: Holder, dependencies: [1] },
      d: { factory: (n) => n + 1, dependencies: [1] },
      e: { value: Holder },
    });

    expect(returned).toBe(di);
    expect(di.inject(["@a", "@b", "@c", "@d", "@e"])).toStrictEqual([
      new Holder(),
      "called",
      new Holder(1),
      2,
      Holder,
    ]);
  });

  test("its wiring beats the class's statics, field by field", () => {
    class Pool extends Holder {
      static dependencies = [1];
      static singleton = true;
    }
    const di = new Container().register("Pool", { class: Pool, dependencies: [2], lifetime: undefined });

    expect(di.create("Pool").args).toEqual([2]);
    expect(di.create("Pool")).toBe(di.create("Pool"));
  });

  test("one class under two keys is two singletons", () => {
    const di = new Container().register({ a: shared(), b: shared() });

    expect(di.create("a")).not.toBe(di.create("b"));
  });

  test("they may come in any order", () => {
    const di = new Container().register("User", needs("@port"));
    thrown(() => di.create("User"));

    expect(di.register("port", { value: 80 }).create("User").args).toEqual([80]);
  });

  test.each([
    ["db/port", 80],
    ["@db/port", 80],
    ["./port", 80],
    ["$url", "pg://"],
    ["#t", [80]],
    ["Nothing?", undefined],
    [{ field: "args", of: "Holder" }, []],
    [{ value: "text" }, "text"],
    [null, null],
  ])("an alias of %j gives %j", (alias, expected) => {
    const di = new Container([], { parameters: { url: "pg://" } }).register({
      Holder,
      "db/port": { value: 80, tags: ["t"] },
      "db/Alias": { alias },
    });

    expect(warm(() => di.create("db/Alias"))).toEqual(expected);
  });

  test("an alias passes the caller's arguments on, and follows its target's lifetime", () => {
    const mark = Symbol();
    const di = new Container().register({ [mark]: needs(1), Alias: { alias: mark } });

    expect(warm(() => di.create("Alias", 2)).args).toEqual([1, 2]);
    expect(di.create("Alias")).not.toBe(di.create("Alias"));
  });

  test("a module is a file with its own wiring, or one of its exports", () => {
    const dir = library({
      "pool.js": `exports.dependencies = [1]; exports.wiring = { tags: ["t"] };
        exports.Pool = (n) => ["pool", n]; exports.other = (n) => ["other", n]`,
    });
    const di = new Container().register({
      a: { module: `${dir}/pool.js` },
      b: { module: `${dir}/pool.js`, export: "other", dependencies: [2], tags: [] },
    });

    expect(di.inject(["#t", "@b"])).toEqual([[["pool", 1]], ["other", 2]]);
    expect(refusal(() => di.register("c", { module: `${dir}/pool.js`, export: "none" }))).toBe(
      `NOT_FOUND: The module has no export "none". Name one with \`export\`.\n  c\n  asked for in ${dir}/pool.js`,
    );
  });

  test("a package is a value, unless kind says otherwise", () => {
    const di = new Container().register({
      path: { module: "node:path" },
      Events: { module: "node:events" },
      match: { module: "npm:picomatch" },
      join: { module: "node:path", export: "join" },
      joined: { module: "node:path", export: "join", kind: "factory", dependencies: [{ value: "a" }] },
    });

    expect(di.create("join")).toBe(di.create("path").join);
    expect([di.create("Events").name, di.create("match").name]).toEqual(["EventEmitter", "picomatch"]);
    expect(di.create("joined", "b")).toBe("a/b");
    expect(thrown(() => di.register("x", { module: "node:path", export: "none" })).code).toBe("NOT_FOUND");
  });

  test("a module that is not there is refused", () => {
    expect(refusal(() => new Container().register("a", { module: "./not-there.js" }))).toBe(
      'LOAD_FAILED: Could not load "./not-there.js": there is no such module. Install it, or correct its path.\n  a',
    );
  });

  test("import is called once, on first use, and the module's wiring counts", async () => {
    const load = jest.fn(async () => ({ default: Holder, dependencies: [1], singleton: true }));
    const di = new Container().register({ Chart: { import: load }, User: needs("@Chart") });

    expect([di.has("Chart"), di.check(), di.inject("#any"), load.mock.calls]).toEqual([true, [], [], []]);
    expect(refusal(() => di.create("User"))).toBe(
      'ASYNC: "Chart" needs import(). Use createAsync() or injectAsync(), or load the library eagerly with Container.load().\n  User → Chart',
    );
    expect((await di.createAsync("User")).args[0]).toBe(di.create("Chart"));
    expect([di.create("Chart").args, load.mock.calls.length]).toEqual([[1], 1]);
  });

  test("import takes the export that is named, or else the one called like the key", async () => {
    const load = async () => ({ Chart: () => "chart", Map: () => "map" });
    const mark = Symbol("mark");
    const di = new Container().register({
      "ui/Chart": { import: load },
      Atlas: { import: load, export: "Map" },
      Table: { import: load },
      [mark]: { import: load },
    });

    expect(await di.injectAsync(["@ui/Chart", "@Atlas"])).toEqual(["chart", "map"]);
    expect((await rejection(di.createAsync("Table"))).message).toBe(
      'The module has no export "Table". Name one with `export`.\n  Table',
    );
    expect((await rejection(di.createAsync(mark))).message).toMatch(/^The module has no export "default"/);
  });

  test("an import that fails is tried again", async () => {
    const cause = new Error("offline");
    const load = jest.fn().mockRejectedValueOnce(cause).mockResolvedValue({ default: Holder });
    const di = new Container().register({ Chart: { import: load }, User: needs("@Chart") });

    expect(await rejection(di.createAsync("User"))).toMatchObject({
      code: "LOAD_FAILED",
      message: 'Could not load "Chart": offline\n  User → Chart',
      cause,
    });
    expect((await di.createAsync("User")).args).toEqual([new Holder()]);
  });

  test("tags that only the imported module knows are an error", async () => {
    const load = async () => ({ default: Holder, wiring: { tags: ["t"] } });
    const di = new Container().register({ Late: { import: load }, Early: { import: load, tags: ["t"] } });

    expect(await di.injectAsync("#t")).toEqual([new Holder()]);
    expect((await rejection(di.createAsync("Late"))).message).toBe(
      "Tags must be known before the module is imported. Repeat them beside `import`.\n  Late",
    );
  });

  test("wiring fields alone adjust the component with that key", () => {
    const di = new Container({ modules: { "a.js": { default: Holder, dependencies: [1] }, "b.js": 2 } });
    di.register("a", { singleton: true }).register("A", { tags: ["t"] });

    expect(di.inject("#t")[0]).toBe(di.create("A"));
    expect([di.keys(), di.create("A").args]).toEqual([["A", "B"], [1]]);
    expect(thrown(() => di.register("C", { singleton: true })).code).toBe("NOT_FOUND");
  });

  test.each([
    [5, "A definition must be a class, a function, or an object such as { value } (got number)."],
    [new Holder(), "A definition must be a class, a function, or an object such as { value } (got object)."],
    [{ class: Holder, value: 1 }, "Give only one of class, value."],
    [{ class: undefined }, '"class" must be a function (got undefined). Is there a circular import?'],
    [{ class: () => {} }, "A class must be a constructor (got function)."],
    [{ factory: "make" }, 'The wiring field "factory" must be a function (got string).'],
    [{ import: "./a.js" }, 'The wiring field "import" must be a function (got string).'],
    [{ module: 1 }, 'The wiring field "module" must be a string (got number).'],
    [{ value: 1, export: "a" }, '"export" needs "module" or "import".'],
    [{ value: 1, tag: "a" }, 'Unknown wiring field "tag". Did you mean "tags"?'],
    [{ vlaue: 1 }, 'Unknown wiring field "vlaue". Did you mean "value"?'],
    [{ class: Holder, kind: "value" }, "Give only one of class, kind."],
    [{ alias: "" }, 'alias: "" names nothing inside the container. Correct the reference.'],
  ])("%p is refused", (definition, message) => {
    const di = new Container();

    expect(refusal(() => di.register("A", definition))).toBe(`INVALID: ${message}\n  A`);
    expect(refusal(() => new Container([], { components: { A: definition } }))).toBe(
      `INVALID: ${message}\n  A`,
    );
    expect(di.keys()).toEqual([]);
  });
});

describe("keys", () => {
  test.each(["", "/a", "a/", "a//b", ".", "a/../b", "a?"])("%j cannot be one", (key) => {
    const message = "INVALID: A key must be a symbol, or a path such as db/Pool (got string).";

    expect(refusal(() => new Container().register(key, Holder))).toBe(message);
    expect(refusal(() => new Container([], { components: { [key]: Holder } }))).toBe(message);
  });

  test("a function that is no class is neither a key nor a map of definitions", () => {
    const di = new Container();
    const message = "INVALID: A key must be a symbol, or a path such as db/Pool (got function).";

    expect(refusal(() => di.register(() => 1, Holder))).toBe(message);
    expect(refusal(() => di.create(() => 1))).toBe(message);
    expect(refusal(() => di.register(() => 1))).toBe(message);
  });

  test("one that is taken is a conflict, and none of the map is added", () => {
    const di = new Container({ modules: { "a.js": 1 } });

    expect(refusal(() => di.register({ B: Holder, A: Holder }))).toBe(
      'CONFLICT: "A" is declared twice: in a.js and in code. Rename one, or use override() or onConflict.\n  A',
    );
    expect([di.keys(), di.create("A"), di.has("b")]).toEqual([["A"], 1, false]);
  });

  test.each([
    ["keep", 1],
    ["replace", 2],
  ])("with onConflict %s, the value is %i", (onConflict, value) => {
    const di = new Container([], { onConflict }).register({ a: { value: 1 }, User: needs("@a") });
    warm(() => di.create("User"));

    expect(di.register("a", { value: 2 }).create("User").args).toEqual([value]);
  });

  test("a scope value's name is taken", () => {
    const message = 'CONFLICT: "user" is both a scope value and a component. Rename one.\n  user';
    const scopeValues = ["user"];

    expect(refusal(() => new Container([], { scopeValues }).register("user", Holder))).toBe(message);
    expect(refusal(() => new Container([], { scopeValues, components: { user: Holder } }))).toBe(message);
  });
});

describe("register never drops anything", () => {
  const IN_USE =
    'IN_USE: The singleton "Service" is already built without this change. Make it earlier, or use override().\n  Service';

  test.each(["#t", "@db", "db", "@db/New?", "@db/new?", "@Middle", "@/"])(
    "it is refused where a built singleton would have received the new component through %s",
    (reference) => {
      const di = new Container().register({
        "db/Old": Holder,
        Middle: needs("#t"),
        Service: shared(reference),
      });
      const service = di.create("Service");

      expect(refusal(() => di.register("db/New", { value: 1, tags: ["t"] }))).toBe(IN_USE);
      expect([di.has("db/New"), di.inject("#t")]).toEqual([false, []]);
      expect(di.create("Service")).toBe(service);
    },
  );

  test("it is refused where the new key would be a better match, or a second one", () => {
    const di = new Container().register({ Pool: Holder, Service: shared("@pool") });
    di.create("Service");

    expect(refusal(() => di.register("pool", Holder))).toBe(IN_USE);
    expect(refusal(() => di.register("POOL", Holder))).toBe(IN_USE);
  });

  test("it cannot adjust or replace a singleton that is built", () => {
    const di = new Container([], { onConflict: "replace" }).register("Service", shared());
    di.create("Service");

    expect(refusal(() => di.register("Service", { tags: ["t"] }))).toBe(IN_USE);
    expect(refusal(() => di.register("Service", Holder))).toBe(IN_USE);
  });

  test("it is allowed where the singleton would be the same", () => {
    const di = new Container().register({ "db/Pool": Holder, Service: shared("@db/Pool", "@db/", "#t") });
    const service = di.create("Service");
    di.register({ "db/Pool/Hidden": Holder, "DB/pool": Holder, Other: { value: 1, tags: ["u"] } });

    expect(di.create("Service")).toBe(service);
  });

  test("a lazy reference does not stand in its way, and gives the new answer", () => {
    const di = new Container().register("Service", shared({ lazy: "#t" }));
    const service = di.create("Service");
    warm(service.args[0]);
    di.register("a", { value: 1, tags: ["t"] });

    expect(di.create("Service")).toBe(service);
    expect(service.args[0]()).toEqual([1]);
  });

  test("hot transients, and singletons not built yet, receive the new component", () => {
    const di = new Container().register({ Many: needs("#t", "@a?"), One: shared("#t") });
    warm(() => di.create("Many"));
    di.check();
    di.register("a", { value: 1, tags: ["t"] });

    expect([di.create("Many").args, di.create("One").args]).toEqual([[[1], 1], [[1]]]);
  });
});

test("an unknown field beside known ones is refused, and not taken for an adjustment", () => {
  expect(refusal(() => new Container().register("A", { valeu: 1, tags: [] } as any))).toContain(
    'Unknown wiring field "valeu". Did you mean "value"?',
  );
});

test("the relative references of a symbol's component count from the root", () => {
  const key = Symbol();
  const di = new Container().register({ Db: { value: 1 }, [key]: needs("@./Db") });

  expect(di.create(key).args).toEqual([1]);
});

describe("a package as a module", () => {
  function fromPackage(source, more = {}) {
    const dir = library({
      "node_modules/tool/index.js": source,
      "wirefold.json": JSON.stringify({ components: { Tool: { module: "tool", ...more } } }),
    });
    return new Container([], { config: `${dir}/wirefold.json`, lazy: true });
  }

  test.each([
    ["exports.__esModule = true; exports.default = 1", 1],
    ["exports.__esModule = true; exports.other = 1", { __esModule: true, other: 1 }],
    ["exports.default = 1", { default: 1 }],
    ["exports.__esModule = false; exports.default = 1", { __esModule: false, default: 1 }],
    ["module.exports = null", null],
  ])("%s gives %j", (source, value) => {
    expect(fromPackage(source).create("Tool")).toEqual(value);
  });

  test("is loaded by check, since that fetches nothing", () => {
    expect(fromPackage("throw new Error('broken')").check()).toMatchObject([{ code: "LOAD_FAILED" }]);
  });
});

test("a key that a lazy library has not scanned yet is taken all the same", () => {
  const di = new Container(library({ "pool.js": "module.exports = class Pool {}" }), { lazy: true });

  expect(thrown(() => di.register("Pool", Holder)).code).toBe("CONFLICT");
});

test("a refused batch that sets one key twice leaves it as it was", () => {
  const di = new Container().register("Pool", { value: 1, tags: ["old"] });

  expect(
    thrown(() => di.register({ Pool: { tags: ["a"] }, pool: { tags: ["b"] }, Bad: 1 } as any)).code,
  ).toBe("INVALID");
  expect(di.graph().components).toMatchObject([{ key: "Pool", tags: ["old"] }]);
});

test("a package whose name has a dot is a package, and so a value", () => {
  const dir = library({
    "node_modules/tool.js/index.js": "module.exports = () => 'called'",
    "wirefold.json": JSON.stringify({ components: { Tool: { module: "tool.js" } } }),
  });

  expect(new Container([], { config: `${dir}/wirefold.json` }).create("Tool")).toEqual(expect.any(Function));
});

test("a lazy container loads a module on first use, and an eager one at once", () => {
  const module = `${library({ "a.js": "throw new Error('broken')" })}/a.js`;
  const lazy = new Container([], { lazy: true }).register("A", { module });

  expect(thrown(() => lazy.create("A")).code).toBe("LOAD_FAILED");
  expect(thrown(() => new Container().register("A", { module })).code).toBe("LOAD_FAILED");
});

test("a definition's name can only repeat the last part of its key", () => {
  const di = new Container().register("db/Pool", { class: Holder, name: "Pool" });

  expect(refusal(() => di.register("db/Cache", { class: Holder, name: "Store" }))).toBe(
    "INVALID: A definition has its key already. Give `name` in the file or a group, or add an alias.\n  db/Cache",
  );
});

test("an alias may stand for a module", () => {
  expect(new Container().register("path", { alias: "node:path" }).create("path").sep).toBe(
    require("node:path").sep,
  );
});

test("an alias does not read the statics of the class that it names", () => {
  class Panel {
    static wiring = { volts: 230 };
  }

  expect(new Container().register("panel", { alias: Panel }).keys()).toEqual(["panel"]);
});

test("a value requires nothing, whatever the defaults say", () => {
  expect(
    new Container([], { defaults: { requires: ["Missing"] } }).register("port", { value: 80 }).create("port"),
  ).toBe(80);
});

test("a ? may stand inside a key", () => {
  expect(new Container().register("why?/Page", Holder).keys()).toEqual(["why?/Page"]);
});

test("a key that is registered twice in code has no files to name", () => {
  expect(refusal(() => new Container().register("A", Holder).register("A", Holder))).toBe(
    'CONFLICT: "A" is registered twice. Rename one, or use override() or onConflict.\n  A',
  );
});

test.each([
  [[["A"]], "Each entry must be a pair of a key and a definition (got array)."],
  [["ab"], "Each entry must be a pair of a key and a definition (got string)."],
  [new Map(), "Components must be an object of definitions (got object)."],
])("%p is no set of definitions", (definitions, text) => {
  expect(refusal(() => new Container().fork(definitions as never))).toBe(`INVALID: ${text}`);
});

test("a bare class in code keeps the wiring that a config file has for its key", () => {
  const dir = library({ "wirefold.json": '{ "components": { "Pool": { "dependencies": [5] } } }' });
  const di = new Container([], { config: `${dir}/wirefold.json`, components: { Pool: Holder } });

  expect(di.create("Pool")).toStrictEqual(new Holder(5));
});
