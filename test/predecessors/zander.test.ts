import express from "express";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import Container from "../../src";
import { library } from "../support/library";

const project = () =>
  library({
    // The file that is read first needs beans from the one that is read last.
    "beans/1-web.json": JSON.stringify({
      libraries: "../modules",
      naming: "file",
      defaults: { lifetime: "singleton" },
      components: { routes: { dependencies: ["@store", "@stamp"], tags: ["routes"] } },
    }),
    "beans/more/2-data.json": JSON.stringify({
      components: {
        store: { init: "connect" },
        stamp: { module: "../../vendor/stamp.js", dependencies: ["$mark"] },
      },
    }),
    "settings.pairs": "mark !",
    "vendor/stamp.js": "module.exports = function Stamp(mark) { this.mark = mark }",
    "modules/store/index.js": `
      function Store() {}
      Store.prototype.connect = function () {
        var self = this;
        return new Promise(setImmediate).then(function () { self.title = "Emma" });
      };
      module.exports = Store;`,
    "modules/routes/index.js": `
      function Routes(store, stamp) { this.text = store.title + stamp.mark }
      Routes.prototype.mount = function (app) {
        var text = this.text;
        app.get("/book", function (request, response) { response.send(text) });
      };
      module.exports = Routes;`,
  });

const pairs = (text: string) => ({ parameters: Object.fromEntries([text.split(" ")]) });

test("beans are a folder's index.js or name their path, in JSON files of any order and a custom format", () => {
  const dir = project();
  const beans = [`${dir}/beans/more/2-data.json`, `${dir}/beans/1-web.json`];
  const di = new Container([], { config: [`${dir}/settings.pairs`, ...beans], parsers: { pairs } });

  expect(di.keys()).toEqual(["routes", "store", "stamp"]);
  expect(di.create("stamp")).toEqual({ mark: "!" });
});

test("beans found by a glob are all awaited, and then serve Express routes", async () => {
  const dir = project();
  const di = new Container([], { config: [`${dir}/beans/**/*.json`, `${dir}/*.pairs`], parsers: { pairs } });
  await di.start();

  const app = express();
  for (const routes of di.inject("#routes")) routes.mount(app);
  const server = app.listen(0, "127.0.0.1");
  try {
    await once(server, "listening");
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/book`);

    expect(await response.text()).toBe("Emma!");
  } finally {
    server.close().closeAllConnections();
  }
});

describe("zander's own module.json, read by the recipe's parser", () => {
  function open(beans: object) {
    const dir = library({
      "log.json": "[]",
      "modules/module.json": JSON.stringify(beans),
      "modules/user/index.js": "module.exports = function (greeting) { this.greeting = greeting }",
      "modules/greeting/index.js":
        "module.exports = function () { require('../../log.json').push('greeting') }",
      "modules/greeting/formal.js": "module.exports = function () { this.formal = true }",
      "modules/router.js": "module.exports = function router() { throw new Error('This is no bean') }",
    });
    const bean = ([id, { path = id, construct = [] }]: [string, any]) => [
      id,
      { module: join(dir, "modules", path), dependencies: construct.map((id) => `@${id}`) },
    ];
    const di = new Container([], {
      config: `${dir}/modules/**/module.json`,
      parsers: {
        json: (text) => ({ components: Object.fromEntries(Object.entries(JSON.parse(text)).map(bean)) }),
      },
      defaults: { kind: "class", lifetime: "singleton" },
    });
    return { di, log: jest.requireActual(`${dir}/log.json`) };
  }

  test("only the listed beans are built, and a renamed one once", async () => {
    const { di, log } = open({ user: { construct: ["greetingBean"] }, greetingBean: { path: "greeting" } });
    await di.start();

    expect([di.keys(), log]).toEqual([["user", "greetingBean"], ["greeting"]]);
    expect(di.create("user").greeting).toBe(di.create("greetingBean"));
  });

  test("a folder holds several beans", async () => {
    const { di } = open({ greeting: { construct: [] }, formal: { construct: [], path: "greeting/formal" } });
    await di.start();

    expect(di.inject(["@greeting", "@formal"])).toEqual([{}, { formal: true }]);
  });
});
