// What a newcomer gets wrong first, and what they are told.
import { inspect } from "node:util";
import Container from "../../src";
import { library } from "../support/library";

test.each([false, true])("a class that its file is not named like is traced to it, with lazy: %s", (lazy) => {
  const di = new Container(library({ "users/user.js": "exports.UserService = class {}" }), { lazy });

  expect(() => di.create("users/UserService")).toThrow(/user\.js was skipped: it has no default export/);
  expect(() => di.create("UserService")).toThrow('Nothing is called "UserService"');
});

test.each([
  ["request", "It is a scope value: give it to scope()."],
  ["$port", "It is a parameter: use inject() or parameters."],
  ["#route", "It is a tag: use inject() or injectAsync()."],
])("%s is not a key to override", (name, advice) => {
  const di = new Container([], { scopeValues: ["request"], parameters: { port: 80 } });

  expect(() => di.fork({ [name]: { value: 1 } })).toThrow(advice);
});

test("a fake that is given in place of a definition is to be wrapped", () => {
  const di = new Container().register("Pool", class {});

  expect(() => di.fork({ Pool: { query() {} } as never })).toThrow("give { value: object }");
});

test.each([{ config: "wirefold.config.yaml" }, { dir: "lib", lazy: true }])(
  "the options in %j go second",
  (first) => {
    expect(() => new Container(first as never)).toThrow("is an option. Give it in the second argument");
  },
);

test("settings that are not a plain object are to be copied", () => {
  expect(() => new Container([], { parameters: new (class Settings {})() })).toThrow(
    "copy it with { ...it }",
  );
});

test("a name that is missing is said to be inferred", () => {
  const di = new Container().register("slug", { factory: (text) => text, infer: "names" });

  expect(() => di.create("slug")).toThrow(`Nothing is called "text". The name is a parameter's.`);
});

test("a cradle lists its components and folders, and builds them only when they are read", () => {
  const unread = jest.fn();
  const di = new Container().register({
    "routes/home": { value: "/" },
    "routes/about": { value: "/about" },
    "routes/all": {
      infer: "cradle",
      factory: (cradle) => [Object.keys(cradle), Object.values(cradle.routes)],
    },
    "jobs/unread": { factory: unread },
  });

  expect([Object.keys(di.cradle), Object.keys(di.scope().cradle.jobs)]).toEqual([
    ["routes", "jobs"],
    ["unread"],
  ]);
  expect(di.create("routes/all")).toEqual([[], ["/", "/about"]]);
  expect(unread).not.toHaveBeenCalled();
});

test("logging a request that holds a scope prints no parameter", () => {
  const request = { di: new Container([], { parameters: { password: "secret" } }).scope({ user: "Ada" }) };

  expect([inspect(request, { depth: null }), JSON.stringify(request)]).toEqual([
    "{ di: Scope {} }",
    '{"di":{}}',
  ]);
});

test.each(["scoped", "transient"])("singleton = %j does not make a singleton", (value) => {
  const dir = library({ "a.js": `exports.default = class A {}; exports.singleton = "${value}";` });

  expect(() => new Container(dir)).toThrow("a lifetime goes in `lifetime`");
});

test("a fake whose method is named nearly like a wiring field is to be wrapped too", () => {
  const di = new Container().register("Pool", class {});

  expect(() => di.fork({ Pool: { find() {} } as never })).toThrow("give { value: object }");
});

test("a package that lacks its npm: is told so", () => {
  const di = new Container().register("App", { factory: () => 0, dependencies: ["express"] });

  expect(() => di.create("App")).toThrow('write "npm:express" for a package');
});

test.each([
  ["singleton", "or await start() first"],
  ["scoped", "or injectAsync()"],
  ["transient", "or injectAsync()"],
] as const)("start() is suggested only where it would help, as with a %s", (lifetime, advice) => {
  const di = new Container().register("Pool", { factory: async () => 0, lifetime });

  expect(() => di.scope().create("Pool")).toThrow(advice);
});

test.each(["function", "async function"])(
  "a misspelt static of a factory that is a %s is found",
  (keyword) => {
    const dir = library({
      "a.js": `module.exports = ${keyword} (url) {}; module.exports.dependancies = ["$url"];`,
    });

    expect(new Container(dir).check()).toMatchObject([
      { message: expect.stringContaining('"dependancies"') },
    ]);
  },
);

test("a file's dependencies are not taken for the unexported ones of a class beside its component", () => {
  const dir = library({
    "pool.js": `const dependencies = ["$url"];
      class Pool { constructor(url) {} }
      class Row { constructor(id) {} }
      module.exports = { Pool, Row, dependencies };`,
  });

  expect(new Container(dir, { exports: "classes", parameters: { url: "memory:" } }).check()).toEqual([]);
});
