import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { library } from "../support/library";

const BOOM = "throw new Error('this file must not be loaded')";
const cls = (name: string) => `module.exports = class ${name} {}`;

describe.each([
  ["eager", false],
  ["lazy", true],
])("the %s scan", (_, lazy) => {
  const open = (libraries, options = {}) => new Container(libraries, { lazy, ...options });

  test.each([
    "app (copy)/[v2]",
    "{a,b}/!x/*",
    ".hidden/lib",
    "node_modules/lib",
    "__tests__/a.test.d",
    "50% é #1",
  ])("finds a library under %s", (root) => {
    const dir = join(library({ [`${root}/db/pool.js`]: cls("Pool") }), root);

    expect(open(dir).keys()).toEqual(["db/Pool"]);
    expect(open(pathToFileURL(dir)).keys()).toEqual(["db/Pool"]);
  });

  test("takes a relative path, a trailing slash and a file URL as a string", () => {
    const dir = library({ "a.js": cls("A") });

    for (const given of [relative(process.cwd(), dir), `${dir}/`, pathToFileURL(dir).href]) {
      expect(open(given).keys()).toEqual(["A"]);
    }
  });

  test("names the absolute path of a library that does not exist, or is a file", () => {
    const file = join(library({ "a.js": cls("A") }), "a.js");

    expect(thrown(() => open("no/such")).message).toContain(
      `${join(process.cwd(), "no/such")} does not exist`,
    );
    expect(thrown(() => open(file)).message).toContain(`${file} is a file`);
    expect(thrown(() => open(new URL("data:text/plain,lib")))).toMatchObject({ code: "INVALID" });
  });

  test("notes on the first miss that a library is empty", () => {
    const dir = library({ "README.md": "" });

    expect(thrown(() => open(dir).create("A")).message).toContain(`${dir} has no components`);
  });

  test("does not call a library empty that has components elsewhere", () => {
    const di = open(library({ "db/pool.js": cls("Pool") }));

    expect(thrown(() => di.create("Pol")).message).not.toContain("no components");
  });

  test("leaves out declarations, maps, tests, mocks, packages and dot files", () => {
    const others = [
      "a.d.ts",
      "a.d.mts",
      "a.js.map",
      "a.test.js",
      "a.spec.tsx",
      "README.md",
      ".a.js.swp",
      ".b.js",
    ];
    const folders = ["__tests__/a.js", "x/__mocks__/a.js", "x/node_modules/a.js", ".git/a.js", "data.json"];
    const dir = library({
      "a.js": cls("A"),
      ...Object.fromEntries([...others, ...folders].map((f) => [f, BOOM])),
    });

    expect(open(dir).keys()).toEqual(["A"]);
    expect(open(dir).check()).toEqual([]);
  });

  test("orders files by code unit, across folders", () => {
    const dir = library({ "b.js": cls("B"), "a/z.js": cls("Z"), "a-b.js": cls("AB"), "C.js": cls("C") });

    expect(open(dir).keys()).toEqual(["C", "AB", "a/Z", "B"]);
  });

  test.each(["user.service.js", "user-service.js", "UserService.js", "unrelated.cjs"])(
    "finds UserService in %s",
    (name) => {
      expect(open(library({ [`app/${name}`]: cls("UserService") })).has("app/UserService")).toBe(true);
    },
  );

  test.each([
    ["a byte-order mark", "\uFEFFmodule.exports = class A {}"],
    ["CRLF", "// a\r\nmodule.exports =\r\n class A {}\r\n"],
    ["a shebang", "#!/usr/bin/env node\nmodule.exports = class A {}"],
  ])("reads a file with %s", (_, text) => {
    expect(open(library({ "a.js": text })).keys()).toEqual(["A"]);
  });

  test.each(["NFC", "NFD"])("gives names with spaces and accents in %s the composed key", (form) => {
    const dir = library({ ["mon café/crème brûlée.js".normalize(form)]: "exports.default = 1" });

    expect(open(dir).create("mon café/CrèmeBrûlée".normalize("NFD"))).toBe(1);
    expect(open(dir).keys()).toEqual(["mon café/CrèmeBrûlée".normalize("NFC")]);
  });

  test.each(["2024", "v1.2", "constructor", "__proto__", "lib.js"])(
    "treats the folder %s as any other",
    (name) => {
      const di = open(library({ [`${name}/x.js`]: cls("toString") }));

      expect(di.create<object>(`${name}/toString`).constructor.name).toBe("toString");
      expect(Object.keys(di.inject<object>("/"))).toEqual([name]);
      expect({}.toString()).toBe("[object Object]");
    },
  );

  test("keeps the declared name of a class with a static name, and the file's for a wrapped one", () => {
    const dir = library({
      "a.js": "module.exports = class Mailer { static name = 'mail' }",
      "audit-log.js": "const logged = (Base) => class extends Base {}; module.exports = logged(class Log {})",
    });

    expect(open(dir).keys()).toEqual(["Mailer", "AuditLog"]);
  });

  test("keeps singletons with one name in two folders apart", () => {
    const db = "exports.singleton = true; exports.default = class Db {}";
    const di = open(library({ "a/db.js": db, "b/db.js": db }));

    expect(di.create("a/Db")).not.toBe(di.create("b/Db"));
    expect(di.create("a/Db")).toBe(di.create("a/Db"));
  });

  test("explains that a helper was skipped", () => {
    const error = thrown(() => open(library({ "util/dates.js": "exports.today = 1" })).create("util/Dates"));

    expect(error.message).toMatch(/dates\.js was skipped: it has no default export/);
  });

  test("loads one of a source file and its compiled form", () => {
    const dir = library({ "a.js": cls("A"), "a.ts": BOOM, "b.ts": "export default class B {}" });

    expect(open(dir).keys()).toEqual(["A", "B"]);
    expect(open(dir).create("A")).toBeInstanceOf(require(join(dir, "a")));
  });

  describe("with links", () => {
    function linked(files, links: Record<string, string>) {
      const dir = library(files);
      for (const [link, target] of Object.entries(links)) symlinkSync(target, join(dir, link));
      return dir;
    }

    test("follows a linked root, folder and file", () => {
      const dir = linked(
        { "lib/a.js": cls("A"), "shared/deep/b.js": cls("B"), "c.js": cls("C") },
        { root: "lib", "lib/shared": "../shared", "lib/c.js": "../c.js", "lib/again.js": "a.js" },
      );

      expect(open(join(dir, "root")).keys()).toEqual(["A", "C", "shared/deep/B"]);
    });

    test("ends at a link to a folder that holds it, and at folders that link to each other", () => {
      const dir = linked(
        { "lib/a/a.js": cls("A"), "lib/b/b.js": cls("B"), "outside.js": BOOM },
        { "lib/a/up": "..", "lib/out": "..", "lib/a/b": "../b", "lib/b/a": "../a" },
      );
      const di = open(join(dir, "lib"));

      expect(di.keys()).toEqual(["a/A", "a/b/B", "b/a/A", "b/B"]);
      expect(thrown(() => di.create("a/up")).message).toContain("a link back to a folder that holds it");
    });

    test("explains a broken link", () => {
      const di = open(linked({ "a.js": cls("A") }, { "gone.js": "nowhere.js", "self.js": "self.js" }));

      expect(thrown(() => di.create("Gone")).message).toContain("a link that leads nowhere");
      expect(di.keys()).toEqual(["A"]);
    });
  });

  describe("with barrel files", () => {
    const bare = "exports.default = class Pool {}";
    const wired = `${bare}; exports.singleton = true`;
    const from = (file: string) => `exports.default = require("./${file}").default;`;

    test.each([
      ["the named file, behind an index", { "pool.js": wired, "index.js": from("pool") }],
      ["an index", { "pool.js": bare, "index.js": `${from("pool")} exports.singleton = true` }],
      ["the file behind the named one", { "pool.js": from("mid"), "mid.js": from("z.js"), "z.js": wired }],
      ["both", { "pool.js": wired, "index.js": "module.exports = require('./pool')" }],
    ])("takes the wiring from %s", (_, files) => {
      const di = open({ dir: library(files), as: "db" });

      expect(di.create("db/Pool")).toBe(di.create("db/Pool"));
      expect(di.keys()).toEqual(["db/Pool"]);
    });

    test("takes the group of the file that an index re-exports", () => {
      const dir = library({ "index.js": from("z.service"), "z.service.js": bare });
      const di = open(dir, { groups: { services: { match: "*.service.js", singleton: true } } });

      expect(di.create("Pool")).toBe(di.create("z.service"));
    });

    test("names both files where their wiring differs", () => {
      const dir = library({ "pool.js": wired, "index.js": `${from("pool")} exports.singleton = false` });
      const error = thrown(() => {
        throw open(dir).check()[0];
      });

      expect(error.code).toBe("CONFLICT");
      expect(error.message).toMatch(/index\.js and in .*pool\.js/);
    });
  });

  test.each([
    ["keep", "first"],
    ["replace", "second"],
  ])("settles a conflict with onConflict: %s by order alone", (onConflict, expected) => {
    const holding = (text: string) => `module.exports = class Pool { from = "${text}" }`;
    const inOne = library({
      "a.js": holding("first"),
      "pool.js": holding("between"),
      "z.js": holding("second"),
    });
    const inTwo = [library({ "pool.js": holding("first") }), library({ "x.js": holding("second") })];

    expect(open(inOne, { onConflict }).create("Pool")).toEqual({ from: expected });
    expect(open(inTwo, { onConflict }).create("Pool")).toEqual({ from: expected });
  });

  describe("with a file that fails", () => {
    test.each([
      ["a syntax error", "module.exports = class {{", /Correct /],
      ["UTF-16", Buffer.from(`\uFEFF${cls("Pool")}`, "utf16le"), /Save it as UTF-8/],
      ["Latin-1", Buffer.from(cls("Café"), "latin1"), /Save it as UTF-8/],
      ["a missing import", "require('./nowhere')", /nowhere[^]*Install what the file imports/],
      ["an error of its own", "throw new Error('no licence key')", /no licence key[^]*`ignore`/],
      ["a thrown string", "throw 'no'", /: no\n/],
    ])("reports %s with the file, the cause and the fix", (_, text, message) => {
      const dir = library({ "db/other-name.js": text });
      const error = thrown(() => open(dir).create("db/Pool"));

      expect(error).toMatchObject({ code: "LOAD_FAILED", file: join(dir, "db/other-name.js") });
      expect(error.cause).toBeDefined();
      expect(error.message).toMatch(message);
    });

    test.each([
      ['"Db"', /"dependencies" must be an array/],
      ['["Db", undefined]', /dependencies\[1\].*circular import/],
    ])("refuses dependencies = %s", (value, message) => {
      const dir = library({ "a.js": `exports.default = class A {}; exports.dependencies = ${value}` });
      const error = thrown(() => open(dir).create("A"));

      expect(error).toMatchObject({ code: "INVALID", file: join(dir, "a.js") });
      expect(error.message).toMatch(message);
    });
  });

  describe("with globs", () => {
    const files = {
      "a.js": cls("A"),
      "db/pool.js": cls("Pool"),
      "db/README.md": BOOM,
      "db/limits.json": "[1]",
      "db/old/b.js": cls("B"),
      "db/b.test.js": BOOM,
    };

    test.each([
      [{ include: "db/**" }, ["db/old/B", "db/Pool"]],
      [{ include: "db" }, ["db/old/B", "db/Pool"]],
      [{ include: "./db/*" }, ["db/Pool"]],
      [{ include: ["**/*.js", "!db/old"] }, ["A", "db/Pool"]],
      [{ include: "!db" }, ["A"]],
      [{ include: "db/*.{js,json}" }, ["db/Limits", "db/Pool"]],
      [{ ignore: "db/" }, ["A"]],
      [{ ignore: "**/old" }, ["A", "db/Pool"]],
      [{ ignore: "db/*" }, ["A", "db/old/B"]],
      [{ ignore: "db/*/**" }, ["A", "db/Pool"]],
      [{ ignore: ["db/**", "!db/old/b.js"] }, ["A", "db/old/B"]],
    ])("%j gives %j, as an option and on a library", (globs, keys) => {
      const dir = library(files);

      expect(open(dir, globs).keys()).toEqual(keys);
      expect(open({ dir, ...globs }).keys()).toEqual(keys);
    });

    test("a library's include replaces the option, and its ignore adds to it", () => {
      const dir = library(files);

      expect(open({ dir, include: "db/*" }, { include: "a.js" }).keys()).toEqual(["db/Pool"]);
      expect(open({ dir, ignore: "db/old" }, { ignore: "a.js" }).keys()).toEqual(["db/Pool"]);
    });

    test.each(["/srv/lib/**", "../lib/*", "C:\\lib"])("%s is refused", (ignore) => {
      expect(thrown(() => open(library(files), { ignore })).message).toContain(
        "not below the library's root",
      );
    });
  });

  describe("with list and import", () => {
    test("scans what list gives, in sorted order and less what is left out", () => {
      const dir = library({ "a.js": cls("A"), "db/b.js": cls("B"), "c.js": BOOM });
      const list = (root: string) => [join(root, "db/b.js"), "./a.js", "a.js", "a.test.js"];

      expect(open(dir, { list }).keys()).toEqual(["A", "db/B"]);
    });

    test("needs no disk", () => {
      const di = open("/virtual", { list: () => ["db/url.js"], import: (file) => ({ default: file }) });

      expect(di.create("db/Url")).toBe(join("/virtual", "db/url.js"));
    });

    test.each([
      [() => "a.js", "INVALID"],
      [() => [1], "INVALID"],
      [() => ["../a.js"], "INVALID"],
      [() => JSON.parse("{"), "LOAD_FAILED"],
    ])("refuses %s", (list, code) => {
      expect(thrown(() => open(library({}), { list }).keys()).code).toBe(code);
    });

    test("waits for both under Container.load, and imports in order", async () => {
      const order: string[] = [];
      const di = await Container.load("/virtual", {
        lazy,
        list: async () => ["b.js", "a.js"],
        async import(file) {
          if (file.endsWith("a.js")) await new Promise(setImmediate);
          return { default: order.push(file) };
        },
      });

      expect(await di.injectAsync("@/")).toEqual({ A: 1, B: 2 });
    });

    test("reports an import that rejects", async () => {
      const cause = new Error("offline");
      const loading = Container.load(library({ "a.js": "" }), { lazy, import: () => Promise.reject(cause) });

      expect(await rejection(loading.then((di) => di.createAsync("A")))).toMatchObject({
        code: "LOAD_FAILED",
        cause,
      });
    });
  });
});

test.each(["list", "import"])(
  "new Container says to use Container.load where %s returns a promise",
  (option) => {
    const error = thrown(() => new Container(library({ "a.js": "" }), { [option]: async () => [] }));

    expect(error.code).toBe("ASYNC");
    expect(error.message).toContain("Use await Container.load()");
  },
);

describe("a member called default", () => {
  const asValue = "wiring: { kind: 'value' }";

  test.each([
    [`module.exports = { default: "en", all: ["en"], ${asValue} }`, { default: "en", all: ["en"] }],
    ["module.exports = new (class { default = 'en'; all = [] })()", { default: "en", all: [] }],
    ["module.exports = class A { colour = 'red'; static default() { return {} } }", { colour: "red" }],
  ])("does not stand for the whole of %s", (text, expected) => {
    expect(new Container(library({ "a.js": text })).create("A")).toMatchObject(expected);
  });

  test.each([
    [`module.exports = { default: 7, ${asValue} }`, 7],
    [`module.exports = { default: Math.max, other: 1, ${asValue} }`, expect.any(Function)],
    [`module.exports = { __esModule: true, default: 7, other: 1, ${asValue} }`, 7],
    ["module.exports = { default: 7, other: 1 }", 7],
  ])("is the default export of %s", (text, expected) => {
    const di = new Container(library({ "a.js": text }), { naming: "file" });

    expect(di.create("a")).toEqual(expected);
  });
});

test("defaults can make a plain module.exports a value", () => {
  const dir = library({ "limits.js": "module.exports = { most: 3 }" });

  expect(new Container(dir, { defaults: { kind: "value" } }).create("Limits")).toEqual({ most: 3 });
});

test.each([
  { save: "Garder" },
  { default: "en", all: ["en", "fr"] },
  { data: "a field named like the file" },
  { dependencies: { acorn: "8" }, singleton: "scoped" },
  null,
])("the JSON file %j is one whole value, scanned or named", (data) => {
  const dir = library({ "data.json": JSON.stringify(data) });
  const di = new Container(dir, {
    include: "*.json",
    components: { Named: { module: join(dir, "data.json") } },
  });
  const bundled = new Container({ modules: { "./data.json": { __esModule: true, default: data } } });

  expect([di.create("Data"), di.create("Named"), bundled.create("Data")]).toEqual([data, data, data]);
  expect(di.check()).toEqual([]);
});
