// Files that a scan takes for something that they are not.
import { join } from "node:path";
import Container from "../../src";
import { library } from "../support/library";
import { saying, warningsOf } from "./warnings";

const required = (name: string) => `require(${JSON.stringify(require.resolve(name))})`;
const classFile = (name: string) => `module.exports = class ${name} {};`;

describe("an instance that is a function", () => {
  test.each([
    ["Knex", `${required("knex")}({ client: "pg" })`],
    ["axios", `${required("axios")}.create()`],
    ["an Express router", `${required("express")}.Router()`],
    ["an Express 4 application", `${required("express4")}()`],
    ["a small client that another file made", `require("../client.js")()`],
  ])("%s is to be a value", (_, source) => {
    const dir = library({
      "client.js": "module.exports = () => Object.assign(function query() {}, { close() {} });",
      "lib/db.js": `module.exports = ${source};`,
    });
    const open = (defaults = {}) => new Container(join(dir, "lib"), { defaults });

    expect(warningsOf(open())).toEqual(saying('kind: "value"'));
    expect(warningsOf(open({ kind: "value" }))).toEqual([]);
  });

  test.each([
    "module.exports = function connect() {}; module.exports.close = () => {};",
    "const connect = () => {}; connect.close = () => {}; module.exports = connect;",
    "module.exports = require('node:util').promisify(setImmediate);",
    "module.exports = (function connect() {}).bind(null);",
    "module.exports = async function* rows() {};",
  ])("%s is a factory", (source) => {
    expect(warningsOf(new Container(library({ "db.js": source })))).toEqual([]);
  });

  test("a package's factory is one, and so is a mock", () => {
    const di = new Container().register({ app: { module: require.resolve("express4") }, fake: jest.fn() });

    expect(warningsOf(di)).toEqual([]);
  });
});

describe("a module that is scanned and defined", () => {
  const POOL = "exports.default = class Pool { constructor(url = '') {} };";
  const open = (source: string, define: (file: string) => object) => {
    const dir = library({ "pool.js": source });
    return new Container(dir, { components: define(join(dir, "pool.js")) as never });
  };

  test.each([
    ["dependencies that the scanned one lacks", POOL, { dependencies: ["node:os"] }],
    ["a lifetime that the scanned one lacks", POOL, { lifetime: "singleton" }],
    ["a second instance of a singleton", `${POOL} exports.singleton = true;`, {}],
  ])("is a slip where the definition gives %s", (_, source, wiring) => {
    expect(warningsOf(open(source, (module) => ({ Db: { module, ...wiring } })))).toEqual(
      saying('The scan has this as "Pool"'),
    );
  });

  test("is a slip where the class is registered without the wiring that its file exports", () => {
    const di = open(`${POOL} exports.dependencies = [1];`, (file) => ({ Db: require(file).default }));

    expect(warningsOf(di)).toEqual(saying('The scan has this as "Pool"'));
  });

  test.each([
    ["under its own key", POOL, (module) => ({ Pool: { module, lifetime: "singleton" } })],
    ["as an alias", `${POOL} exports.singleton = true;`, () => ({ Db: { alias: "Pool" } })],
    [
      "with other dependencies",
      `${POOL} exports.singleton = true; exports.dependencies = [1];`,
      (module) => ({ Replica: { module, dependencies: [2] } }),
    ],
    ["with allow", POOL, (module) => ({ Db: { module, lifetime: "singleton", allow: ["duplicate"] } })],
  ])("is meant %s", (_, source, define) => {
    expect(warningsOf(open(source, define))).toEqual([]);
  });
});

describe("a test or a story", () => {
  test.each([
    ["a.e2e-spec.js", "**/*.e2e-spec.*"],
    ["users/a.int-test.js", "**/*.int-test.*"],
    ["a.stories.js", "**/*.stories.*"],
    ["a.cy.js", "**/*.cy.*"],
    ["a_test.js", "**/*_test.*"],
    ["tests/a.js", "**/tests/**"],
    ["users/test/a.js", "**/test/**"],
    ["e2e/a.js", "**/e2e/**"],
  ])("%s is to be ignored as %s, whether or not it holds a component", (path, glob) => {
    for (const source of [classFile("A"), "exports.helper = 1;"]) {
      const dir = library({ [path]: source, "b.js": classFile("B") });

      expect(warningsOf(new Container(dir))).toEqual(saying(`Add "${glob}" to \`ignore\``));
      expect(warningsOf(new Container(dir, { ignore: glob }))).toEqual([]);
      expect(warningsOf(new Container(dir, { defaults: { allow: ["test-file"] } }))).toEqual([]);
    }
  });

  test.each(["blood-test.js", "api-spec.js", "stories/feed.js", "contest/a.js", "testing/a.js", "test.js"])(
    "%s is not one",
    (path) => expect(warningsOf(new Container(library({ [path]: classFile("A") })))).toEqual([]),
  );

  test("a folder of them is one warning", () => {
    const dir = library({ "tests/a.js": classFile("A"), "tests/b.js": classFile("B"), "tests/c.js": "" });

    expect(warningsOf(new Container(dir))).toEqual(saying("as were 2 others"));
  });

  test("a library that lies in a folder of tests, or that includes stories by name, is meant", () => {
    const dir = library({ "tests/lib/a.js": classFile("A"), "ui/b.stories.js": classFile("B") });

    expect(warningsOf(new Container({ dir: join(dir, "tests/lib"), as: "tests" }))).toEqual([]);
    expect(warningsOf(new Container(join(dir, "ui"), { include: "**/*.stories.js" }))).toEqual([]);
  });
});

describe("compiled output whose source is gone", () => {
  const output = (name: string, end = "") =>
    `Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = class ${name} {};\n${end}`;
  const mapped = (name: string, source: string) => ({
    [`dist/${name}.js`]: output(name, `//# sourceMappingURL=${name}.js.map`),
    [`dist/${name}.js.map`]: JSON.stringify({ sources: [source] }),
  });
  const both = { "dist/Kept.js": output("Kept"), "dist/Gone.js": output("Gone") };
  const config = (compilerOptions: object) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });

  test.each([
    ["rootDir", "dist", { ...both, ...config({ outDir: "dist", rootDir: "app" }), "app/Kept.ts": "" }],
    ["outDir alone", "dist", { ...both, ...config({ outDir: "dist" }), "src/Kept.tsx": "" }],
    [
      "source maps that spell names as URLs",
      "dist",
      { ...mapped("Kept", "../%C3%A9/Kept.ts"), ...mapped("Gone", "../%C3%A9/Gone.ts"), "é/Kept.ts": "" },
    ],
    [
      "source maps",
      "dist",
      { ...mapped("Kept", "../a/Kept.ts"), ...mapped("Gone", "../a/Gone.ts"), "a/Kept.ts": "" },
    ],
    [
      "the sources beside it",
      "src",
      { "src/Kept.js": output("Kept"), "src/Kept.ts": "", "src/Gone.js": output("Gone") },
    ],
  ])("is found through %s", (_, folder, files) => {
    const dir = join(library(files), folder);

    expect(new Container(dir).check({ strict: true })).toMatchObject([
      { code: "WARNING", file: join(dir, "Gone.js"), message: expect.stringContaining("has no source") },
    ]);
  });

  test.each([
    ["no sources were shipped", "dist", { ...both, ...config({ outDir: "dist", rootDir: "src" }) }],
    [
      "the source is JavaScript",
      "dist",
      { ...both, ...config({ outDir: "dist" }), "src/Kept.ts": "", "src/Gone.js": "" },
    ],
    [
      "it was written by hand",
      "src",
      { "src/Kept.js": output("Kept"), "src/Kept.ts": "", "src/own.js": classFile("Own") },
    ],
  ])("is not suspected where %s", (_, folder, files) => {
    expect(warningsOf(new Container(join(library(files), folder)))).toEqual([]);
  });

  const inPlace = { "src/Kept.js": output("Kept"), "src/Kept.ts": "" };

  test.each([
    ["another library", ["src", "built"], { ...inPlace, "built/types.js": output("Types") }],
    [
      "a package inside the library",
      ["src"],
      { ...inPlace, "src/built/package.json": "{}", "src/built/a/types.js": output("Types") },
    ],
    [
      "a folder among sources that are not compiled in place",
      ["src"],
      { "src/kept.ts": "export class Kept {}", "src/built/types.js": output("Types") },
    ],
    [
      "another library with source maps",
      ["dist", "built"],
      {
        ...mapped("Kept", "../a/Kept.ts"),
        "a/Kept.ts": "",
        "built/types.js": output("Types", "//# sourceMappingURL=types.js.map"),
        "built/types.js.map": JSON.stringify({ sources: ["../b/types.ts"] }),
      },
    ],
  ])("is not suspected in %s, which was shipped without its sources", (_, folders, files) => {
    const root = library(files);

    expect(warningsOf(new Container(folders.map((folder) => join(root, folder))))).toEqual([]);
  });
});

test("a bound class is a warning, unless it has a kind, and a bound factory is none", () => {
  function make() {}
  const Make = () => ({});
  const Bound = class Pool {}.bind(null);
  const di = new Container().register({
    Bound,
    Told: { class: Bound },
    a: make.bind(null),
    b: Make.bind(null),
  });

  expect(warningsOf(di)).toEqual(
    saying('looks like a bound class, but will be called as a factory. Give it kind: "class"'),
  );
});
