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
    "warning = { name: 'Low disk' }",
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

const problemsOf = (files, options = {}) =>
  new Container(library(files), options).check().map(({ message }) => message);

test("check points at exports that module.exports throws away", () => {
  const problems = problemsOf({
    "a.js": "exports.dependencies = ['B'];\nmodule.exports.singleton = true;\nmodule.exports = class A {}",
    "b.js": "module.exports = class B {};\nmodule.exports.singleton = true;\n// exports.dependencies = []",
  });

  expect(problems).toEqual([
    expect.stringMatching(
      /^exports.dependencies is lost .* Set module.exports.dependencies after that.\n {2}A/,
    ),
    expect.stringMatching(/^exports.singleton is lost/),
  ]);
});

test("check points at a subclass that inherits a constructor without its dependencies", () => {
  const subclass = (name, base, body = "") =>
    `exports.default = class ${name} extends require("./${base}").default { ${body} };`;
  const problems = problemsOf({
    "base.js": "exports.dependencies = [1]; exports.default = class Base { constructor(n) {} }",
    "child.js": subclass("Child", "base"),
    "grandchild.js": subclass("Grandchild", "child"),
    "own.js": subclass("Own", "base", "constructor() { super(2) }"),
    "said.js": subclass("Said", "base") + "exports.dependencies = []",
  });

  expect(problems).toEqual([
    expect.stringMatching(/^It inherits the constructor of "Base".*\n {2}Child/),
    expect.stringMatching(/^It inherits the constructor of "Base".*\n {2}Grandchild/),
  ]);
});

test("check points at a skipped file that has wiring, but not at a barrel or at shared wiring", () => {
  const problems = problemsOf(
    {
      "home.js": "exports.wiring = { tags: ['route'] }; exports.HomeRoute = class {}",
      "pool.js": "exports.singleton = true; exports.Pool = class {}",
      "index.js": "module.exports = { ...require('./pool'), helper() {} }",
      "shared.js": "exports.dependencies = ['@Pool']",
      "tools.js": "exports.singleton = function () {}",
    },
    { components: { Pool: { value: "fake" } } },
  );

  expect(problems).toEqual([expect.stringMatching(/"wiring" but no component.*"HomeRoute".*\n.*home\.js$/)]);
});

test.each([false, true])("check points at a group that matches no file, with lazy: %s", (lazy) => {
  const groups = {
    base: { singleton: true },
    db: { match: "db/**", extends: "base" },
    lost: { match: "lib/db/**" },
  };

  expect(problemsOf({ "db/pool.js": "module.exports = class Pool {}" }, { groups, lazy })).toEqual([
    `The group "lost" matches no file. Its globs count from the library's root, as in "db/**".`,
  ]);
});

describe.each([
  ["an export", (line: string) => `exports.default = class A { open() {} }; exports.${line}`],
  ["a static", (line: string) => `module.exports = class A { open() {} static ${line} }`],
])("a wiring field as %s", (_, source) => {
  const problems = (line: string) =>
    new Container(library({ "a.js": source(line) }))
      .register("Router", { factory: () => 0, dependencies: [{ lazy: "#route" }] })
      .check()
      .map(({ message }) => message.split("\n")[0]);

  test.each(["init = 'open'", "dispose = 'open'", "tags = ['route']"])("%s is to be moved", (line) => {
    expect(problems(line)).toEqual([
      `"${line.split(" ")[0]}" is not read as wiring on its own. Move it into \`wiring\`.`,
    ]);
  });

  test.each(["init = 'fast'", "dispose = () => {}", "tags = ['news']", "tags = 'route'", "scoped = 'css'"])(
    "%s is the user's own",
    (line) => expect(problems(line)).toEqual([]),
  );
});

test.each([
  ["const dependencies = ['@B'];\nexports.default = class A { constructor(b) {} }", ["`export`"]],
  ["exports.default = class A {\n  dependencies = ['@B'];\n  constructor(b) {}\n}", ["`static`"]],
  ["const dependencies = ['react'];\nexports.default = class A { constructor(name) {} }", []],
  ["const dependencies = ['$url'];\nexports.default = class A { constructor(url) {} }", ["`export`"]],
  ["const dependencies = ['left-pad'];\nexports.default = class A {}", []],
  ["const dependencies = ['@B'];\nmodule.exports = { dependencies, A: class { constructor(b) {} } }", []],
])("check tells which keyword the dependencies lack in %j", (text, keywords) => {
  const di = new Container(library({ "a.js": text, "b.js": "module.exports = class B {}" }));

  expect(di.check().map(({ message }) => /Put (.*) before it/.exec(message)?.[1])).toEqual(keywords);
});

test.each([
  ["connect() {}", ['The class has no init method "conect". Did you mean "connect"?']],
  ["connect() {} conect = () => {};", []],
  ["constructor() { Object.assign(this, mixin); }", []],
])("check reads the init method's name against %j", (body, expected) => {
  const di = new Container(
    library({ "a.js": `module.exports = class A { static wiring = { init: "conect" }; ${body} }` }),
  );

  expect(di.check().map(({ message }) => message.split("\n")[0])).toEqual(expected);
});

test("scoped = true is to be a lifetime, unless it is a static", () => {
  const dir = library({ "a.js": asExport("scoped = true"), "b/a.js": asStatic("scoped = true") });

  expect(new Container(dir).check()).toMatchObject([
    { chain: ["A"], message: expect.stringContaining('Put lifetime: "scoped"') },
  ]);
});

test.each(["{ A }", "{ default: A }"])(
  "check points at wiring that module.exports = %s throws away",
  (object) => {
    const problems = (source: string) => new Container(library({ "a.js": `class A {}\n${source}` })).check();

    expect(problems(`exports.singleton = true;\nmodule.exports = ${object};`)).toMatchObject([
      { message: expect.stringContaining("exports.singleton is lost") },
    ]);
    expect(problems(`module.exports = ${object};\nmodule.exports.singleton = true;`)).toEqual([]);
  },
);

test("check points at a barrel file in another folder that leaves a class's wiring behind", () => {
  const problems = (index: string, options = {}) =>
    new Container(
      library({ "db/pool.js": asExport("singleton = true"), "index.js": index }),
      options,
    ).check();
  const barrel = 'exports.default = require("./db/pool.js").default';

  expect(problems(barrel)).toMatchObject([
    { chain: ["A"], message: expect.stringContaining('It is "db/A" again, without the wiring') },
  ]);
  expect(problems(`${barrel}; exports.singleton = false`)).toEqual([]);
  expect(problems(barrel, { defaults: { singleton: true } })).toEqual([]);
});

test.each([
  ["a state", "static init = 'idle'; idle() {}", 0],
  ["a state that is named like a hook", "static init = 'stopped'; stopped() {}", 0],
  ["a field that the class reads", "static init = 'start'; start() {} run() { this[A.init](); }", 0],
  ["a hook", "static init = 'connect'; connect() {}", 1],
  ["an asynchronous method", "static init = 'fill'; async fill() {}", 1],
  ["a disposer", "static dispose = 'close'; close() {}", 1],
])("a static init or dispose that names %s, as in %s, makes %i problems", (_, body, problems) => {
  expect(new Container(library({ "a.js": `module.exports = class A { ${body} }` })).check()).toHaveLength(
    problems,
  );
});
