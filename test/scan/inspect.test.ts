import { join } from "node:path";
import Container from "../../src";
import { library } from "../support/library";

const asExport = (line: string) => `exports.default = class A {}; exports.${line}`;
const asStatic = (line: string) => `module.exports = class A { static ${line} }`;
const asInherited = (line: string) => `module.exports = class A extends class { static ${line} } {}`;

describe.each([
  ["an export", asExport],
  ["a static", asStatic],
  ["an inherited static", asInherited],
])("as %s", (_, source) => {
  test.each([
    ["dependancies = []", 'Did you mean "dependencies"?'],
    ["Dependencies = { db: 'Db' }", 'Did you mean "dependencies"?'],
    ["singelton = true", 'Did you mean "singleton"?'],
    ["wireing = { tags: [] }", 'Did you mean "wiring"?'],
    ["lifetime = 'singleton'", "Move it into `wiring`"],
  ])("check points at %s", (line, advice) => {
    const dir = library({ "a.js": source(line) });

    expect(new Container(dir).check()).toMatchObject([
      { code: "INVALID", chain: ["A"], file: join(dir, "a.js"), message: expect.stringContaining(advice) },
    ]);
  });

  test.each([
    "dependents = []",
    "devDependencies = ['jest']",
    "_dependencies = []",
    "singletons = new Map()",
    "isSingleton = true",
    "warning = { text: 'x' }",
    "writing = true",
    "string = { name: 'x' }",
    "lifetime = 3600",
  ])("check accepts %s", (line) => {
    expect(new Container(library({ "a.js": source(line) })).check()).toEqual([]);
  });
});

test("check points at a static dependencies that is a string", () => {
  const [problem] = new Container(
    library({ "a.js": "exports.default = class A { static dependencies = 'Db' }" }),
  ).check();

  expect(problem.message).toContain("Put it in an array");
});

test.each(["singleton() {}", "get singelton() { throw new Error('read') }"])(
  "check leaves static %s alone",
  (line) => {
    expect(new Container(library({ "a.js": asStatic(line) })).check()).toEqual([]);
  },
);

test("check points at wiring that has no effect on a value or an alias, but not at defaults", () => {
  const dir = library({
    "a.js": "exports.default = {}; exports.dependencies = ['B']",
    "b.js": "exports.default = {}; exports.dependencies = []",
  });
  const di = new Container(dir, { defaults: { init: "open" } });
  di.register({ C: { value: {}, dispose: "close" }, D: { alias: "B", init: "open" } });

  expect(di.check().map(({ message }) => message.split(". ")[0])).toEqual([
    'The container does not build this value, so "dependencies" has no effect',
    'The container does not build this value, so "dispose" has no effect',
    'The container does not build this alias, so "init" has no effect',
  ]);
});

test("a definition cannot rename its component", () => {
  const dir = library({ "a.js": "module.exports = class A {}" });

  expect(() => new Container(dir, { components: { A: { name: "B" } } })).toThrow(
    "A definition has its key already. Give `name` in the file or a group, or add an alias.",
  );
  expect(new Container(dir, { components: { A: { name: "A" } } }).keys()).toEqual(["A"]);
});
