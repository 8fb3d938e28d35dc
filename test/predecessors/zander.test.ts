import express from "express";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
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
