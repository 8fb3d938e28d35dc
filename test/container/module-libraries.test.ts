import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { Holder, refusal } from "../support/wiring";

function keysOf(modules, library = {}, options = {}) {
  return new Container({ modules, ...library }, options).keys();
}

describe("keys", () => {
  test("they come from the file names, since minifiers rename classes", () => {
    const paths = [
      "./db/user-store.ts",
      "db/user.service.js",
      "db\\x_y z.tsx",
      "/cafe\u0301.js",
      "2024/v1.mjs",
    ];
    const modules = Object.fromEntries(paths.map((path) => [path, { default: class t {} }]));

    expect(keysOf(modules)).toEqual(["2024/V1", "Caf\u00e9", "db/UserStore", "db/UserService", "db/XYZ"]);
  });

  test("naming may be by file, or a function", () => {
    const modules = { "user/index.js": 1, "user/a-b.js": 1, "index.js": 1 };

    expect(keysOf(modules, {}, { naming: "file" })).toEqual(["index", "user/a-b", "user"]);
    expect(keysOf({ "a/b.js": 1 }, {}, { naming: (path, name) => `${path}/${name}` })).toEqual(["a/b.js/B"]);
    expect(refusal(() => keysOf({ "a.js": 1 }, {}, { naming: () => "" }))).toBe(
      "INVALID: The key of a file must be a path such as db/Pool (got string).\n  in a.js",
    );
  });

  test.each(["./lib", "lib/", "./lib/"])("base %s is cut off, and as is put on", (base) => {
    expect(keysOf({ "./lib/db/pool.js": 1 }, { base, as: "app" })).toEqual(["app/db/Pool"]);
  });

  test.each([
    ["../lib/a.js", ""],
    ["library/a.js", "lib"],
    ["src/a.js", "lib"],
  ])("%s is not below the base %j", (path, base) => {
    expect(refusal(() => keysOf({ [path]: 1 }, { base }))).toBe(
      `INVALID: "${path}" is not below the library's root. Give that as \`base\`.`,
    );
  });

  test("tests, mocks, declarations, packages and dot files are left out, judged below the base", () => {
    const out =
      "a.test.js a.spec.tsx b/__tests__/a.js __mocks__/a.js node_modules/a.js .a.js b/.c/a.js a.d.ts a.d.mts";
    const paths = [...out.split(" "), "latest.js", "a.test.b/c.js", "my__mocks__/d.ts"];
    const modules = Object.fromEntries(paths.map((path) => [`../.lib/${path}`, 1]));

    expect(keysOf(modules, { base: "../.lib" })).toEqual(["a.test.b/C", "Latest", "my__mocks__/D"]);
  });
});

describe("the component of a module", () => {
  test.each([
    ["the default export", { default: 1, UserStore: 2 }],
    ["the export named like the file", { other: 2, userStore: 1 }],
    ["of several such, the one in PascalCase", { userStore: 2, UserStore: 1 }],
    ["the module itself", 1],
    ["the default export of imported CommonJS", { default: { __esModule: true, default: 1 } }],
  ])("is %s", (_, module) => {
    expect(new Container({ modules: { "user-store.js": module } }).create("UserStore")).toBe(1);
  });

  test("a plain object is named exports, unless its wiring says that it is a value", () => {
    const value = { a: 1, settings: 2, wiring: { kind: "value" } };
    const di = new Container({
      modules: { "settings.js": value, "tools.js": { a: 1 }, "wiring.js": { wiring: {} } },
    });

    expect(di.inject("@/")).toEqual({ Settings: value });
  });

  test("a getter that throws fails the file", () => {
    const cause = new Error("no");
    const module = {
      get default() {
        throw cause;
      },
    };

    expect(thrown(() => keysOf({ "a.js": module }))).toMatchObject({
      code: "LOAD_FAILED",
      file: "a.js",
      cause,
    });
  });
});

describe("two files with one key", () => {
  const modules = { "a-b.js": 1, "a_b.js": 2 };

  test("are a conflict that names both", () => {
    expect(refusal(() => keysOf(modules))).toBe(
      'CONFLICT: "AB" is declared twice: in a-b.js and in a_b.js. Rename one, or use override() or onConflict.\n  AB\n  in a_b.js',
    );
  });

  test.each([
    ["keep", 1, "a_b.js"],
    ["replace", 2, "a-b.js"],
  ])("onConflict %s gives %i, and says that %s was skipped", (onConflict, value, file) => {
    const di = new Container({ modules }, { onConflict });

    expect([di.create("AB"), di.graph().skipped]).toEqual([value, [{ file, reason: '"AB" is taken' }]]);
  });

  test("are one component if they hold one export, with the wiring of whichever declares it", () => {
    const bare = { default: Holder };
    const wired = (n) => ({ default: Holder, dependencies: [{ value: { n } }] });
    const open = (first, second) => new Container({ modules: { "a-b.js": first, "a_b.js": second } });

    for (const di of [open(bare, wired(1)), open(wired(1), bare), open(wired(1), wired(1))]) {
      expect(di.create("AB").args).toEqual([{ n: 1 }]);
    }
    expect(thrown(() => open(wired(1), wired(2))).code).toBe("CONFLICT");
  });
});

describe("functions that import", () => {
  function open(open = (library) => new Container(library)): any {
    const loaded: string[] = [];
    const modules = {
      "db/pool.js": { default: Holder, singleton: true, wiring: { tags: ["t"] } },
      "db/tools.js": { trim() {} },
      "page.js": { default: Holder, dependencies: ["@db/Pool"] },
      "unused.js": { default: Holder },
    };
    const importers = Object.entries(modules).map(([path, module]) => [
      path,
      async () => (loaded.push(path), module),
    ]);
    return { loaded, di: open({ modules: Object.fromEntries(importers) }) };
  }

  test("only what a request needs is imported", async () => {
    const { di, loaded } = open();

    expect([di.has("Page"), di.check(), loaded]).toEqual([true, [], []]);
    expect((await di.createAsync("Page")).args[0]).toBe(di.create("db/Pool"));
    expect(loaded).toEqual(["page.js", "db/pool.js"]);
  });

  test("create says what to call", () => {
    expect(refusal(() => open().di.create("Page"))).toBe(
      'ASYNC: "page.js" needs import(). Use createAsync() or injectAsync(), or load the library eagerly with Container.load().\n  Page',
    );
  });

  test("a tag imports them all, and a namespace leaves out what turns out to be a helper", async () => {
    expect(await open().di.injectAsync("#t")).toEqual([new Holder()]);
    expect(await open().di.injectAsync(["@db", "@db/Tools?"])).toEqual([{ Pool: new Holder() }, undefined]);
  });

  test("a helper that is asked for is explained, and is no key from then on", async () => {
    const { di } = open();

    expect((await rejection(di.createAsync("db/Tools"))).message).toContain("db/tools.js was skipped");
    expect(di.keys()).toEqual(["db/Pool", "Page", "Unused"]);
    expect(di.graph().skipped.map(({ file }) => file)).toEqual(["db/tools.js"]);
  });

  test("Container.load imports them all, so that create works", async () => {
    const di = await open((library) => Container.load(library)).di;

    expect([di.keys(), di.create("Page").args]).toEqual([["db/Pool", "Page", "Unused"], [new Holder()]]);
  });

  test("a function that gives the module at once needs no waiting", () => {
    expect(new Container({ modules: { "a.js": () => ({ default: 1 }) } }).create("A")).toBe(1);
  });
});

describe("a manifest", () => {
  test("its entries supply keys, exports and wiring, and its packages the modules", () => {
    const di = new Container({
      format: 1,
      as: "lib",
      modules: { "a.test.js": { x: Holder, dependencies: [0] } },
      entries: {
        "a.test.js": {
          key: "db/Pool",
          export: "x",
          wiring: { dependencies: ["npm:pg", "node:fs"] },
          overrides: ["dependencies"],
        },
      },
      packages: { pg: "pg", "node:fs": "fs" },
    });

    expect([di.keys(), di.create("lib/db/Pool").args]).toEqual([["lib/db/Pool"], ["pg", "fs"]]);
  });

  test("a tag imports only its members", async () => {
    const other = jest.fn();
    const di = new Container({
      modules: { "a.js": async () => ({ default: 1 }), "b.js": other },
      entries: { "a.js": { key: "A", wiring: { tags: ["t"] } }, "b.js": { key: "B" } },
    });

    expect([await di.injectAsync("#t"), other.mock.calls]).toEqual([[1], []]);
  });

  test("one of another format is refused", () => {
    expect(refusal(() => keysOf({}, { format: 2 }))).toBe(
      "INVALID: This manifest has an unknown format. Run `wirefold manifest` again.",
    );
  });
});

test("a compiled ES module that says it is a value gives the export named like the file", () => {
  const exports = { limits: 1, wiring: { kind: "value" } };
  const di = new Container({
    modules: {
      "a/limits.js": { __esModule: true, ...exports },
      "b/other.js": { __esModule: true, ...exports },
    },
  });

  expect(di.create("a/Limits")).toBe(1);
  expect(di.create("b/Other")).toMatchObject(exports);
});

test("only a file called index takes its folder's name", () => {
  const modules = { "a/index.js": { default: 1 }, "b/index/page.js": { default: 2 } };

  expect(new Container({ modules }, { naming: "file" }).keys()).toEqual(["a", "b/index/page"]);
});

test("a run of separators in a file's name is one break between words", () => {
  expect(new Container({ modules: { "user--card_.v2.js": { default: 1 } } }).keys()).toEqual(["UserCardV2"]);
});

test("a base of . is the root", () => {
  expect(new Container({ modules: { "./a.js": { default: 1 } }, base: "." }).keys()).toEqual(["A"]);
});

test("a manifest's entry may be mounted", () => {
  const manifest = { modules: { "a.js": { default: 1 } }, entries: { "a.js": { key: "A", as: "shop" } } };

  expect(new Container(manifest as any).keys()).toEqual(["shop/A"]);
});

test.each([
  ["differ in one field", { tags: ["a"], start: true }, { tags: ["b"], start: true }],
  ["give an array and an object", { dependencies: [{ value: [] }] }, { dependencies: [{ value: {} }] }],
  [
    "differ under a symbol",
    { dependencies: { [Symbol.for("a")]: 1 } },
    { dependencies: { [Symbol.for("a")]: 2 } },
  ],
  ["hold cycles", { dependencies: [{ value: cycle() }] }, { dependencies: [{ value: cycle() }] }],
])("two declarations of one export that %s are a conflict", (_, one, other) => {
  const modules = { "a.js": { default: Holder, wiring: one }, "a.ts": { default: Holder, wiring: other } };

  expect(thrown(() => new Container({ modules })).code).toBe("CONFLICT");
});

function cycle() {
  const loop = {};
  return Object.assign(loop, { loop });
}

test("a module and one that is imported on first use cannot have one key", () => {
  const modules = { "a.js": { default: Holder }, "a.ts": async () => ({ default: Holder }) };

  expect(thrown(() => new Container({ modules })).code).toBe("CONFLICT");
});

test("a native ES module that says it is a value gives the export named like the file", () => {
  const module = { [Symbol.toStringTag]: "Module", limits: 1, wiring: { kind: "value" } };

  expect(new Container({ modules: { "limits.js": module } }).create("Limits")).toBe(1);
});

test.each([null, 0, "text"])("a module that is %j is that value", (value) => {
  expect(new Container({ modules: { "a.js": value } } as any).create("A")).toBe(value);
});

test("the fields of a module that is an instance are not wiring", () => {
  class Project {
    dependencies = 5;
  }

  expect(new Container({ modules: { "a.js": new Project() } } as any).create("A")).toEqual(new Project());
});

test("no export that a module lacks is read, since a mock would throw", () => {
  const strict = new Proxy(
    { default: Holder },
    {
      get(exports, name) {
        if (typeof name === "string" && !(name in exports)) throw new Error(`No ${name} export`);
        return exports[name];
      },
    },
  );

  expect(new Container({ modules: { "a.js": strict } }).create("A")).toBeInstanceOf(Holder);
});

test("only a file's own name marks it as a test or a declaration", () => {
  const paths = ["a.test.data/x.js", "b.d.ts/x.js", "c.d.css.ts", "d.d.mts", "e.spec.js"];
  const modules = Object.fromEntries(paths.map((path) => [path, { default: 1 }]));

  expect(new Container({ modules }).keys()).toEqual(["a.test.data/X", "b.d.ts/X"]);
});

test("Container.load imports a lazy module that components overrides, so as to keep its lifetime", async () => {
  const modules = { "pool.js": async () => ({ default: class {}, singleton: true }) };
  const di = await Container.load({ modules }, { components: { Pool: Holder } });

  expect(di.create("Pool")).toBe(di.create("Pool"));
});

test("a name that is found only when the file is imported has to be the one in its key", async () => {
  const named = (name: string) => async () => ({ default: Holder, wiring: { name } });
  const di = new Container({ modules: { "./pool.js": named("Main"), "./cache.js": named("Cache") } });

  expect((await rejection(di.createAsync("Pool"))).message).toMatch(
    /^The key is needed before the file is imported. Call the file "Main", or use a manifest./,
  );
  expect(await di.createAsync("Cache")).toBeInstanceOf(Holder);
});

test.each([{ defaults: { kind: "value" } }, { groups: { settings: { match: "settings", kind: "value" } } }])(
  "under %j a module of named exports is a value, whether it comes loaded or not",
  async (options) => {
    const modules = { "settings/db.js": { port: 5432 }, "settings/mail.js": async () => ({ port: 25 }) };

    expect(await new Container({ modules }, options).injectAsync("@settings")).toEqual({
      Db: { port: 5432 },
      Mail: { port: 25 },
    });
  },
);

test("only what follows the last dot of a file's own name is its extension", () => {
  const modules = { "v1.2/readme": 1, Makefile: 1, "etc.": 1, "a.b.js": 1 };

  expect(keysOf(modules, {}, { naming: "file" })).toEqual(["Makefile", "a.b", "etc.", "v1.2/readme"]);
});

test("a module that is imported on first use conflicts with a later one that is loaded", () => {
  const modules = { "a.js": async () => ({ default: Holder }), "a.ts": { default: Holder } };

  expect(thrown(() => new Container({ modules })).code).toBe("CONFLICT");
});
