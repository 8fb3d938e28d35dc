// start() goes on starting what it always did, and says once what looks wrong.
import fs from "node:fs";
import Container from "../../src";
import { library } from "../support/library";
import { saying } from "./warnings";

let emitted: jest.SpyInstance;
beforeEach(() => (emitted = jest.spyOn(process, "emitWarning").mockImplementation(() => {})));
afterEach(() => jest.restoreAllMocks());

const heard = () => emitted.mock.calls.map(([text]) => text);
const UNFILLED = "exports.singleton = true; exports.default = class A { constructor(db) { this.db = db; } };";

test("all slips make one WirefoldWarning, and the singletons are built all the same", async () => {
  const di = new Container(
    library({
      "a.js": UNFILLED,
      "base.js": "exports.dependencies = [1]; exports.default = class Base { constructor(n) {} };",
      "child.js": "exports.default = class Child extends require('./base.js').default {};",
      "typo.js": "exports.dependancies = [1]; exports.default = class Typo {};",
      "tests/fake.js": "exports.default = class Fake {};",
    }),
  ).register("Pool", { value: { end() {} }, dispose: "end" });
  const created = jest.fn();
  await di.on("created", created).start();

  expect(created).toHaveBeenCalledTimes(1);
  expect(emitted.mock.calls).toEqual([[expect.stringContaining("5 slips"), "WirefoldWarning"]]);
  for (const words of [
    '"db"',
    'constructor of "Base"',
    '"dependancies"',
    "**/tests/**",
    '"dispose" has no effect',
  ]) {
    expect(heard()).toEqual(saying(words));
  }
});

test("a sound container starts in silence", async () => {
  await new Container(library({ "a.js": `${UNFILLED} exports.dependencies = [1];` })).start();

  expect(heard()).toEqual([]);
});

test("a second start, and the start of a fork, do not repeat it", async () => {
  const di = new Container(library({ "a.js": UNFILLED }));
  await di.start();
  await di.start();
  await di.fork().start();

  expect(heard()).toHaveLength(1);
});

test("it comes before the failure that the slip causes", async () => {
  const di = new Container().register("A", { factory: (db) => db.open(), lifetime: "singleton" });

  await expect(di.start()).rejects.toThrow(TypeError);
  expect(heard()).toEqual(saying('"db"'));
});

test("no file is read for it", async () => {
  const dir = library({ "a.js": UNFILLED });
  const di = new Container(dir);
  const read = jest.spyOn(fs, "readFileSync");
  await di.start();

  expect(heard()).toHaveLength(1);
  expect(read.mock.calls.filter(([file]) => String(file).startsWith(dir))).toEqual([]);
});

test("a module that is not started is not imported, but a misspelt reference in its definition is found", async () => {
  const load = jest.fn();
  await new Container().register("Job", { import: load, start: false, dependencies: ["@Typo"] }).start();

  expect(load).not.toHaveBeenCalled();
  expect(heard()).toEqual(saying('Nothing is called "Typo"'));
});

test.each(["@request", { field: "url", of: "@request" }])(
  "a module that is not started may ask for a declared scope value, as %j",
  async (reference) => {
    await new Container([], { scopeValues: ["request"] })
      .register("Basket", { import: jest.fn(), lifetime: "scoped", dependencies: [reference] })
      .start();

    expect(heard()).toEqual([]);
  },
);

test("what is allowed is not mentioned", async () => {
  const di = new Container(library({ "a.js": UNFILLED }), { defaults: { allow: ["unfilled"] } });
  await di.register("Pool", { value: {}, dispose: "end", allow: ["no-effect"] }).start();

  expect(heard()).toEqual([]);
});

test("a value that throws when it is looked at neither stops the start nor hides another slip", async () => {
  const strict = `{ get(known, name) { if (name in known || typeof name === "symbol") return known[name]; throw new Error("unset"); } }`;
  const di = new Container(
    library({ "a.js": UNFILLED, "env.js": `exports.default = new Proxy({}, ${strict});` }),
  );
  await di.start();

  expect(heard()).toEqual(saying('"db"'));
});

test("past twenty slips the rest are counted", async () => {
  const di = new Container([], { defaults: { lifetime: "singleton" } });
  for (let n = 0; n < 25; n++) di.register(`A${n}`, (db) => ({ db }));
  await di.start();

  expect(heard()).toEqual(saying("- and 5 more"));
});

test("compiled output, whose optional parameters have lost their mark, needs only what it reaches into", async () => {
  const dir = library({
    "dist/a.js": UNFILLED,
    "dist/b.js": UNFILLED.replace("A", "B").replace("= db;", "= db; this.all = () => db.all();"),
  });
  await new Container(`${dir}/dist`).start();

  expect(heard()).toEqual([expect.stringMatching(/a slip[^]*b\.js$/)]);
});

test("a definition that is not started has no package loaded for it", async () => {
  const dir = library({ "node_modules/heavy/index.js": "process.emitWarning('loaded');" });
  const Job = { import: jest.fn(), start: false, dependencies: [1], requires: ["npm:heavy", "@Typo"] };
  const Task = { import: jest.fn(), start: false, dependencies: ["@Typo", "node:os"] };
  await new Container(dir).register({ Job, Task }).start();

  expect(heard()).toEqual([]);
});

test("a sound definition that is not started is not mentioned", async () => {
  await new Container().register("Job", { import: jest.fn(), start: false }).start();

  expect(heard()).toEqual([]);
});

test("it mentions a group that matches no file", async () => {
  await new Container(library({}), { groups: { jobs: { match: "jobs/**", singleton: true } } }).start();

  expect(heard()).toEqual(saying("jobs"));
});

test("a slip is heard of beside a module that is left unimported and names a package", async () => {
  const di = new Container().register({
    Late: { import: jest.fn(), dependencies: ["node:os"], lifetime: "transient" },
    Orders: (db) => db,
    App: { factory: () => ({}), dependencies: ["@Orders"] },
  });
  await di.start();

  expect(heard()).toEqual(saying('"db"'));
});

test("a misspelt `requires` is heard of in a module that is left unimported", async () => {
  await new Container().register("Late", { import: jest.fn(), requires: ["Typo"], start: false }).start();

  expect(heard()).toEqual(saying('"Typo"'));
});

test("an import with no wiring beside it is started, since it may be a singleton", async () => {
  const load = jest.fn(async () => ({ default: class Db {} }));
  const entries = { "db.js": { key: "Db" } };
  await new Container({ modules: { "db.js": load }, entries, format: 1 } as never, { lazy: true }).start();

  expect([load.mock.calls.length, heard()]).toEqual([1, []]);
});
