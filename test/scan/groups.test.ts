import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const files = {
  "services/mail.js": "module.exports = class Mail {}",
  "services/old/fax.js": "module.exports = class Fax {}",
  "services/sms.js": "exports.singleton = false; exports.default = class Sms {}",
  "user.js": "module.exports = class User {}",
};
const open = (options) => new Container(library(files), options);
const singletons = (di: Container) => di.keys().filter((key) => di.create(key) === di.create(key));

test("a group wires the files that it matches, less those that it ignores and those that say otherwise", () => {
  const di = open({ groups: { services: { match: "services/**", ignore: "**/old", singleton: true } } });

  expect(singletons(di)).toEqual(["services/Mail"]);
});

test("a group beats the defaults, and a later group an earlier one", () => {
  const di = open({
    defaults: { lifetime: "singleton" },
    groups: {
      services: { match: "services", lifetime: "transient", tags: ["service"] },
      old: { match: ["services/old/*"], lifetime: "singleton" },
    },
  });

  expect(singletons(di)).toEqual(["services/old/Fax", "User"]);
  expect(di.inject("#service")).toHaveLength(3);
});

test("a prefix and a suffix change the name, and a glob counts from the library and not its mount", () => {
  const groups = { services: { match: "services/m*", prefix: "App", suffix: "Service" } };

  expect(new Container({ dir: library(files), as: "x" }, { groups }).keys()[0]).toBe(
    "x/services/AppMailService",
  );
});

test("a group inherits wiring, in any order of declaration, and no files or prefix", () => {
  const di = open({
    groups: {
      users: { match: "user.js", extends: ["tagged", "mail"], tags: ["own"] },
      mail: { match: "**/mail.js", prefix: "E", extends: "shared" },
      tagged: { tags: ["inherited"] },
      shared: { singleton: true },
    },
  });

  expect(singletons(di)).toEqual(["services/EMail", "User"]);
  expect(di.inject(["#own", "#inherited"])).toEqual([[di.create("User")], []]);
});

test("groups reach a library of modules too", () => {
  const modules = { "./db/pool.js": { default: class {} } };

  expect(new Container({ modules }, { groups: { db: { match: "db/*", suffix: "2" } } }).keys()).toEqual([
    "db/Pool2",
  ]);
});

test.each([
  [{ a: { match: "*", prefx: "A" } }, "INVALID", /Did you mean "prefix"\?\n {2}groups\.a/],
  [{ a: { match: "*", lifetime: "forever" } }, "INVALID", /"lifetime" must be/],
  [{ a: { match: "*", prefix: "a/" } }, "INVALID", /without \//],
  [{ a: { match: 1 } }, "INVALID", /"match" must be/],
  [{ a: "services/**" }, "INVALID", /The group "a" must be an object/],
  [{ a: { singleton: true } }, "INVALID", /applies to no file/],
  [{ base: {}, a: { match: "*", extends: "bse" } }, "INVALID", /Did you mean "base"/],
  [{ a: { match: "*", extends: "constructor" } }, "INVALID", /does not exist/],
  [{ a: { extends: "b" }, b: { extends: "c" }, c: { extends: "b" } }, "CYCLE", /\n {2}b → c → b/],
])("the groups %j are refused", (groups, code, message) => {
  expect(thrown(() => open({ groups }))).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("a group can say that a plain module.exports object is a value", () => {
  const dir = library({ "settings/mail.js": "module.exports = { port: 25 }" });
  const di = new Container(dir, { groups: { settings: { match: "settings", kind: "value" } } });

  expect(di.create("settings/Mail")).toEqual({ port: 25 });
});

test("a group's name is for a file's usual component, and the file's own name beats it", () => {
  const modules = {
    "a/pool.js": { default: class {}, Client: class {} },
    "b/pool.js": { default: class {}, wiring: { name: "Own" } },
  };
  const groups = { pools: { match: "*/pool.js", name: "Main", suffix: "Db" } };

  expect(new Container({ modules }, { groups, exports: "classes" }).keys()).toEqual([
    "a/Main",
    "a/ClientDb",
    "b/Own",
  ]);
});
