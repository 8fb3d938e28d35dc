import { join } from "node:path";
import Container from "../../src";
import { library } from "../support/library";

function open() {
  const dir = library({
    "log.json": "[]",
    "shop.js": `
      require("./log.json").push("load shop");
      module.exports = class Shop { constructor(app) { this.app = app } }`,
    "stock.js": `
      require("./log.json").push("load stock");
      module.exports = class Stock { constructor() { require("./log.json").push("build stock") } }`,
  });
  const di = new Container(dir, {
    lazy: true,
    naming: "file",
    defaults: { infer: "cradle", lifetime: "singleton" },
    parameters: { currency: "EUR" },
    components: { "vendor/glob": { module: "picomatch" }, "vendor/limits": { value: { items: 3 } } },
  });
  return { cradle: di.cradle, log: jest.requireActual(join(dir, "log.json")) };
}

test("components and settings are properties of the constructor's argument, and of the container's cradle", () => {
  const { cradle } = open();

  expect([cradle.shop.app.currency, cradle.currency]).toEqual(["EUR", "EUR"]);
  expect(cradle.shop.app.stock).toBe(cradle.stock);
});

test("each is loaded and built once, when it is first read", () => {
  const { cradle, log } = open();
  expect(log).toEqual([]);

  const { app } = cradle.shop;
  expect(log).toEqual(["load shop"]);

  expect(app.stock).toBe(app.stock);
  expect(log).toEqual(["load shop", "load stock", "build stock"]);
});

test("npm packages and plain values are components", () => {
  const { app } = open().cradle.shop;

  expect(app.vendor.glob).toBe(jest.requireActual("picomatch"));
  expect(app.vendor.limits).toEqual({ items: 3 });
});
