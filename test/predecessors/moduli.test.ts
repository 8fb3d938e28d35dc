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
