import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const open = (files: Record<string, string>, options = {}) =>
  new Container(library(files), { exports: "classes", ...options });

const models =
  "export class User {}\nexport class Order {}\nexport const limit = 3;\nexport function Helper() {}";

test("every class that a file exports is a component, whatever the file is called", () => {
  expect(open({ "db/models.ts": models }).keys()).toEqual(["db/Order", "db/User"]);
  expect(open({ "db/models.ts": models }, { exports: undefined }).keys()).toEqual([]);
});

test.each([
  ["a.js", "class A {}\nclass B {}\nmodule.exports = { A, B };"],
  ["a.js", "exports.A = class {};\nexports.B = class {};"],
  ["a.js", "module.exports = class A {};\nmodule.exports.B = class B {};"],
  ["a.js", "module.exports = { A: class {}, B: class {} };"],
  ["a.ts", "export default class A {}\nexport { A };\nexport const B = class {};"],
  ["a.ts", "export class A {}\nclass Hidden {}\nexport { Hidden as B };"],
  ["a.ts", "export class A {}\nexport class B<T> { b?: T }\nexport { B as Again };"],
  ["a.tsx", "export class A {}\nexport class B { view(): unknown { return null; } }"],
])("a class counts once, beside the usual component: %s %j", (file, text) => {
  expect(open({ [file]: text }).keys()).toEqual(["A", "B"]);
});

test.each([
  ["all.ts", 'export * from "./db/models";'],
  ["all.ts", 'export { User, Order as Sale } from "./db/models";'],
  ["all.ts", 'import { User } from "./db/models";\nexport { User }; // class User {}'],
  ["all.ts", 'class User {}\nexport const one = new User();\nexport { User } from "./db/models";'],
  ["all.js", 'const { User } = require("./db/models");\nmodule.exports = { User, about: "class User" };'],
  ["all.ts", 'export { EventEmitter, EventEmitterAsyncResource } from "node:events"; // no class of ours'],
])("a re-export does not count: %s %j", (file, text) => {
  expect(open({ "db/models.ts": models, [file]: text }).keys()).toEqual(["db/Order", "db/User"]);
});

test("a subclass that is called like the base which its file passes on is the only one", () => {
  const di = open({
    "db/models.ts": models,
    "mine.js":
      'const Base = require("./db/models").User;\nclass User extends Base {}\nmodule.exports = { Base, User };',
  });

  expect(di.keys()).toEqual(["db/Order", "db/User", "User"]);
});

test("exported wiring is the usual component's, and the others have their statics", () => {
  const di = open({
    "pool.ts": `export const singleton = true;
      export class Pool {}
      export class Client { static dependencies = ["@Pool"]; constructor(readonly pool) {} }`,
  });

  expect(di.create("Client")).not.toBe(di.create("Client"));
  expect(di.create("Client").pool).toBe(di.create("pool.ts"));
  expect(di.check()).toEqual([]);
});

test("with no usual component, exported wiring is that of the only class, and refused among several", () => {
  const di = open({ "things.ts": "export const singleton = true;\nexport class Pool {}" });

  expect(di.create("Pool")).toBe(di.create("Pool"));
  expect(thrown(() => open({ "things.ts": `export const singleton = true;\n${models}` }))).toMatchObject({
    code: "INVALID",
    message: expect.stringContaining('"singleton" could be meant for Order or User'),
  });
});

test("two files that declare one name are a CONFLICT", () => {
  expect(thrown(() => open({ "a.ts": models, "b.ts": models })).code).toBe("CONFLICT");
});

test.each([
  ["export", ["db/Order", "db/User"]],
  ["file", ["db/Order", "db/User"]],
  ["flat", ["order", "user"]],
])("under naming %p they go by their own names, and the lazy scan finds them", (naming, keys) => {
  const files = { "db/index.ts": models };

  expect(open(files, { naming }).keys()).toEqual(keys);
  expect(open(files, { naming, lazy: true }).create(keys[1]).constructor.name).toBe("User");
});

test("a config file takes the option", () => {
  const dir = library({
    "lib/models.ts": models,
    "app.yaml": "libraries: lib\nexports: classes\nnaming: flat",
  });

  expect(new Container([], { config: `${dir}/app.yaml` }).keys()).toEqual(["order", "user"]);
});

test("among loaded modules a class belongs to one, and not to the barrel file", () => {
  class User {}
  class Order {}
  class Pool {}
  const modules = {
    "index.js": { User, Order, Pool },
    "db/models.js": { User, Order },
    "db/pool.js": { Pool },
  };

  expect(new Container({ modules }, { exports: "classes" }).keys()).toEqual([
    "db/Order",
    "db/User",
    "db/Pool",
  ]);
});

test("modules that are still to be imported are refused", () => {
  const modules = { "models.js": async () => ({}) };

  expect(thrown(() => new Container({ modules }, { exports: "classes" })).message).toMatch(/use a manifest/);
});

test("a file's usual component comes first, and then its other classes by key", () => {
  class Audit {
    static wiring = { name: "Trail" };
  }
  const modules = { "zone.js": { default: class {}, Audit, Bill: class {} } };

  expect(new Container({ modules }, { exports: "classes" }).keys()).toEqual(["Zone", "Bill", "Trail"]);
});

describe("among loaded modules", () => {
  class User {}
  class Order {}
  class Pool {}
  const among = (modules: object, options = {}) =>
    new Container({ modules } as any, { exports: "classes", ...options });

  test.each([
    [
      "a function or a value is no class",
      { "a.js": { User, helper() {}, Old: function Old() {}, limit: 3 } },
      ["User"],
    ],
    ["a static called default is no export", { "a.js": Object.assign(class {}, { default: User }) }, ["A"]],
    ["nor is what a module gives to require", { "a.js": { default: User, "module.exports": Order } }, ["A"]],
    ["a class with several names has its own", { "a.js": { Member: User, User, Visitor: User } }, ["User"]],
    ["or else the first", { "a.js": { Visitor: User, Member: User } }, ["Member"]],
    [
      "a usual component stays with its file",
      { "all.js": { Pool }, "db/pool.js": { default: Pool, User } },
      ["db/Pool", "db/User"],
    ],
    [
      "the file with the fewest classes has them",
      { "all.js": { User, Order }, "db/a.js": { User }, "db/b.js": { Order } },
      ["db/User", "db/Order"],
    ],
    [
      "of two with as many, an index does not",
      { "index.mjs": { User }, "shop/a.js": { User } },
      ["shop/User"],
    ],
    ["in whatever folder", { "app/index.js": { User }, "shop/a.js": { User } }, ["shop/User"]],
    [
      "though it does with fewer",
      { "all.js": { User, Order }, "db/index.js": { User } },
      ["Order", "db/User"],
    ],
    ["and index.old.js is no index", { "app/index.old.js": { User }, "shop/a.js": { User } }, ["app/User"]],
  ])("%s", (_, modules, keys) => {
    expect(among(modules).keys()).toEqual(keys);
  });

  test("one with no class is still listed as skipped", () => {
    expect(among({ "tools.js": { trim() {} } }).graph().skipped).toMatchObject([{ file: "tools.js" }]);
  });

  test("a file's name means its only class before those of a file with several", () => {
    expect(among({ "db.js": { Pool }, "db.ts": { User, Order } }).create("db")).toBeInstanceOf(Pool);
  });

  test("wiring that could be meant for several classes is one problem", () => {
    expect(among({ "a.js": { User, Order, singleton: true } }, { lazy: true }).check()).toHaveLength(1);
  });

  test("a class whose wiring is wrong fails its whole file", () => {
    const Broken = Object.assign(class {}, { wiring: { lifetime: "long" } });

    expect(among({ "a.js": { Broken, User } }, { lazy: true }).keys()).toEqual([]);
  });

  test("a manifest's entry is taken as it stands", () => {
    const manifest = { modules: { "a.js": { default: Pool, User } }, entries: { "a.js": { key: "Pool" } } };

    expect(new Container(manifest as any, { exports: "classes" }).keys()).toEqual(["Pool"]);
  });
});

test("the usual component does not count again under another name", () => {
  expect(open({ "a.ts": "export default class Pool {}\nexport { Pool as Db };" }).keys()).toEqual(["Pool"]);
});

test("the usual component does not count again where its key is not its export's name", () => {
  expect(open({ "pool.ts": "export class Pool {}" }, { naming: "file" }).keys()).toEqual(["pool"]);
});
