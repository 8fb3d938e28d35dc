import { basename } from "node:path";
import { format } from "node:util";
import Container from "../../src";
import { library } from "../support/library";

const db = "module.exports = class Db { constructor(url = 'local') { this.url = url } }";

test("$name parameters mix with the caller's, and a map names the module for others", () => {
  const di = new Container(
    library({
      "db.js": db,
      "report.js": `
        module.exports = function Report(title, $db, year, source) { this.got = [title, $db.url, year, source.url] };
        module.exports.wiring = { infer: { source: "@Db" } };`,
    }),
    { defaults: { infer: "$names" } },
  );

  expect(di.create("Report", "Sales", 1999).got).toEqual(["Sales", "local", 1999, "local"]);
});

test("groups have a folder, an ignore list, a prefix, a suffix, renames, defaults and inheritance", () => {
  const di = new Container(
    library({
      "services/mail.js": "module.exports = class Mail {}",
      "services/draft.js": "module.exports = class Draft {}",
      "services/old.js": "exports.wiring = { name: 'Post' }; exports.default = class Old {}",
    }),
    {
      groups: {
        shared: { lifetime: "singleton" },
        services: {
          match: "services/**",
          ignore: "**/draft.js",
          prefix: "My",
          suffix: "Service",
          extends: "shared",
        },
      },
    },
  );

  expect(di.keys()).toEqual(["services/Draft", "services/MyMailService", "services/Post"]);
  expect(di.create("services/MyMailService")).toBe(di.create("services/MyMailService"));
  expect(di.create("services/Draft")).not.toBe(di.create("services/Draft"));
});

test("a module is an object, a function or a class", () => {
  const di = new Container(
    library({
      "rates.js": "module.exports = { wiring: { kind: 'value' }, vat: 20 }",
      "double.js": "exports.wiring = { kind: 'value' }; exports.default = (n) => n * 2",
      "greeting.js": "module.exports = function greeting(name) { return `Hello, ${name}` }",
      "db.js": db,
    }),
  );

  expect([
    di.create("Rates").vat,
    di.create("Double")(2),
    di.create("greeting", "Ada"),
    di.create("Db"),
  ]).toEqual([20, 4, "Hello, Ada", { url: "local" }]);
});

test("a hook runs after construction, and a cycle is tolerated through lazy", () => {
  const di = new Container(
    library({
      "hen.js": `
        exports.wiring = { singleton: true, init: "wake", infer: { egg: { lazy: "@Egg" } } };
        exports.default = class Hen { constructor(egg) { this.egg = egg } wake() { this.awake = true } }`,
      "egg.js": "module.exports = class Egg { constructor($hen) { this.hen = $hen } }",
    }),
    { defaults: { infer: "$names" } },
  );
  const hen = di.create("Hen");

  expect(hen.awake).toBe(true);
  expect(hen.egg().hen).toBe(hen);
});

test("config is inline, in JSON or in an object", () => {
  const components = { Db: { dependencies: [{ value: "remote" }] } };
  const dir = library({ "lib/db.js": db, "app.json": JSON.stringify({ libraries: "lib", components }) });
  const inline = library({ "db.js": `${db}; module.exports.dependencies = [{ value: "remote" }]` });
  const containers = [
    new Container(inline),
    new Container([], { config: `${dir}/app.json` }),
    new Container(`${dir}/lib`, { components }),
  ];

  expect(containers.map((di) => di.create("Db").url)).toEqual(["remote", "remote", "remote"]);
});

test("npm and Node modules are injected", () => {
  const dir = library({
    "node_modules/shout/index.js": "module.exports = (text) => text.toUpperCase()",
    "sign.js": `
      exports.wiring = { infer: { shout: "npm:shout", util: "node:util" } };
      exports.default = function sign(shout, util, text) { return [shout(text), util.format] }`,
  });

  expect(new Container(dir).create("sign", "open")).toEqual(["OPEN", format]);
});

test("a singleton is built with arguments, and a stub takes its place", () => {
  const di = new Container(library({ "db.js": db, "url.js": "exports.url = ($db) => $db.url" }), {
    defaults: { infer: "$names" },
  });

  di.singleton("Db", "remote");
  expect(di.create("url")).toBe("remote");

  di.override("Db", { value: { url: "stub" } });
  expect(di.create("url")).toBe("stub");
});

describe("an application that is wired by moduli and by the recipe", () => {
  const files = {
    "db.js": "module.exports = { open(url, $util) { this.url = $util.format('pg://%s', url) } }",
    "service/auth.js":
      "module.exports = function (secret, $db, clock) { this.got = [secret, $db.url, clock] }",
    "service/clock.js": "module.exports = function () { return 'noon' }",
    "entity/User.js": "module.exports = function (name) { this.name = name }",
    "entity/old/Dummy.js": "module.exports = function () { this.dummy = true }",
    "entity/Settings.js": `
      module.exports = function () {};
      module.exports["@moduli"] = { initiate: "singleton" };
      module.exports.wiring = { lifetime: "singleton" };`,
    "entity/Draft.js": "throw new Error('This file is ignored')",
  };

  async function real(dir: string) {
    let moduli;
    jest.isolateModules(() => (moduli = jest.requireActual("moduli")));
    await moduli.initInjector(dir, {
      groups: {
        services: { data: { type: "class" } },
        entities: {
          dir: "/entity",
          ignore: ["/Draft.js"],
          alias: { Dummy: "Fake" },
          postfix: "Entity",
          data: { type: "class", initiate: "multiple" },
        },
      },
      modules: {
        db: { module: "/db", postConstructor: "open" },
        clock: { module: "/service/clock", type: "function" },
        authService: { module: "/service/auth", extends: ["services"], injections: { clock: "clock" } },
        util: { src: "node" },
      },
    });
    return {
      get: (name, ...args) => moduli.get(name, args),
      init: (name, ...args) => moduli.init(name, args),
    };
  }

  async function recipe(dir: string) {
    const db = jest.requireActual(`${dir}/db.js`);
    const di = new Container(dir, {
      naming: (path) => basename(path, ".js"),
      ignore: "entity/Draft.js",
      defaults: { kind: "value", lifetime: "singleton", infer: "$names" },
      groups: {
        services: { kind: "class" },
        entities: { match: "entity", suffix: "Entity", kind: "class", lifetime: "transient" },
        dummy: { match: "**/Dummy.js", name: "FakeEntity" },
        clock: { match: "service/clock.js", kind: "factory" },
        auth: {
          match: "service/auth.js",
          name: "authService",
          extends: "services",
          bind: { clock: "@clock" },
        },
      },
      components: {
        db: { factory: (url, $util) => (db.open(url, $util), db) },
        util: { module: "node:util" },
      },
    });
    return { get: di.create.bind(di), init: di.singleton.bind(di) };
  }

  describe.each([
    ["moduli", real],
    ["the recipe", recipe],
  ])("%s", (_, wire) => {
    test("a module is an object by default, and its hook gets arguments and injections", async () => {
      const dir = library(files);
      const { get, init } = await wire(dir);
      init("db", "remote");

      expect(get("db")).toBe(jest.requireActual(`${dir}/db.js`));
      expect(get("db").url).toBe("pg://remote");
    });

    test("one module is renamed, and extends a group", async () => {
      const { get, init } = await wire(library(files));
      init("db", "remote");
      init("authService", "hush");

      expect(get("authService").got).toEqual(["hush", "pg://remote", "noon"]);
      expect(get("FakeEntity").dummy).toBe(true);
    });

    test("inline wiring beats the config, and an ignored file is not loaded", async () => {
      const { get } = await wire(library(files));

      expect([get("UserEntity", "Ada").name, get("UserEntity", "Bob").name]).toEqual(["Ada", "Bob"]);
      expect(get("SettingsEntity")).toBe(get("SettingsEntity"));
    });
  });
});
