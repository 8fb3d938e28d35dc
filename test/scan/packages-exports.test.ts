// Files whose export was made by a package, with the real packages.
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import express from "express";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const from = (name: string) => `require(${JSON.stringify(require.resolve(name))})`;
const router = (text: string, name = "express") => `
  const router = ${from(name)}.Router();
  router.get("/", (request, response) => response.send("${text}"));
  module.exports = router;`;
const asValues = { defaults: { kind: "value" } } as const;

test.each(["express", "express4"])(
  "routers of %s in one folder are named after their files",
  async (name) => {
    const dir = library({ "routes/users.js": router("Ada", name), "routes/orders.js": router("tea", name) });
    const app = express();
    for (const [path, routes] of Object.entries(new Container(dir, asValues).inject("@routes"))) {
      app.use(`/${path}`, routes as express.Router);
    }
    const server = app.listen(0, "127.0.0.1");
    await once(server, "listening");
    const get = async (path: string) =>
      (await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${path}`)).text();

    const answers = await Promise.all(["Users", "Orders"].map(get)).finally(() => server.close());

    expect(answers).toEqual(["Ada", "tea"]);
    expect(new Container(dir).keys()).toEqual(["routes/Orders", "routes/Users"]);
  },
);

test.each([{}, { lazy: true }, { onConflict: "keep" }] as const)(
  "an index that repeats a router is skipped: %j",
  (options) => {
    const dir = library({
      "routes/index.js": `module.exports = require("./users.js")`,
      "routes/orders.js": router("tea"),
      "routes/users.js": router("Ada"),
    });
    const di = new Container(dir, { ...asValues, ...options });

    expect(di.create("routes/Users")).toBe(require(`${dir}/routes/users.js`));
    expect(di.keys()).toEqual(["routes/Orders", "routes/Users"]);
  },
);

test("so are routers in the form that TypeScript compiles them to", () => {
  const compiled = `
    Object.defineProperty(exports, "__esModule", { value: true });
    const express_1 = ${from("express")};
    const router = (0, express_1.Router)();
    router.guard = async (request) => request;
    router.get("/", (request, response) => response.end());
    exports.default = router;`;

  expect(new Container(library({ "users.js": compiled, "orders.js": compiled })).keys()).toEqual([
    "Orders",
    "Users",
  ]);
});

test("a router that is alone keeps its own name, and is found by its file's too", () => {
  const di = new Container(library({ "routes/users.js": router("Ada") }), asValues);

  expect(di.keys()).toEqual(["routes/router"]);
  expect(di.create("routes/Users")).toBe(di.create("routes/router"));
});

describe("routers of several libraries, in folders of one name", () => {
  const libraries = (...names: string[]) =>
    names.map((name) => library({ [`routes/${name}.js`]: router(name) }));

  test.each([false, true])("are named after their files, with lazy: %s", (lazy) => {
    const dirs = libraries("users", "orders", "carts");
    const di = new Container(dirs, { ...asValues, lazy });

    expect(di.create("routes/Orders")).toBe(require(`${dirs[1]}/routes/orders.js`));
    expect(di.keys()).toEqual(["routes/Users", "routes/Orders", "routes/Carts"]);
    expect(di.check()).toEqual([]);
  });

  test("leave the name to a file that declares it", () => {
    const own = library({ "routes/main.js": "module.exports = function router() {}" });

    expect(new Container([...libraries("users"), own]).keys()).toEqual(["routes/Users", "routes/router"]);
    expect(new Container([own, ...libraries("users")]).keys()).toEqual(["routes/router", "routes/Users"]);
  });

  test("are a CONFLICT if their files have one name too", () => {
    expect(() => new Container(libraries("users", "users"))).toThrow(/"routes\/Users"/);
  });

  test("still replace each other under onConflict", () => {
    expect(new Container(libraries("users", "orders"), { onConflict: "replace" }).keys()).toEqual([
      "routes/router",
    ]);
  });
});

test("a file that declares the name keeps it", () => {
  const dir = library({ "main.js": "module.exports = function router() {}", "users.js": router("Ada") });

  expect(new Container(dir).keys()).toEqual(["router", "Users"]);
});

test.each([
  "module.exports = class Pool {}",
  "const open = (url) => ({ url }); module.exports = open",
  "function open() {} module.exports = open",
])("two files that each declare one name are still a conflict: %s", (text) => {
  expect(thrown(() => new Container(library({ "a.js": text, "b.js": text }))).code).toBe("CONFLICT");
});

test("the instances of Knex and of axios are named after their files, and are values where that is said", () => {
  const knex = `module.exports = ${from("knex")}({ client: "pg" })`;
  const axios = (name: string) => `module.exports = ${from("axios")}.create({ baseURL: "/${name}" })`;
  const dir = library({
    "db.js": knex,
    "replica.js": knex,
    "mail.js": axios("mail"),
    "pay.js": axios("pay"),
  });

  const di = new Container(dir, asValues);

  expect(di.keys()).toEqual(["Db", "Mail", "Pay", "Replica"]);
  expect(String(di.create("Db")("users").select("id"))).toBe('select "id" from "users"');
  expect(di.create("Pay").defaults.baseURL).toBe("/pay");
});
