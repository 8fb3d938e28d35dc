import { join } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

/** What docs/migrating.md advises. */
function recipe(settings: object, modules: Record<string, string>): any {
  const app = { ...settings };
  const di = new Container([], {
    lazy: true,
    defaults: { kind: "class", lifetime: "singleton", dependencies: [{ value: app }, { value: app }] },
    components: Object.fromEntries(Object.entries(modules).map(([key, module]) => [key, { module }])),
  });
  for (const key of di.keys()) Object.defineProperty(app, key, { get: () => di.create(key) });
  return app;
}

const MiniDi = jest.requireActual("minidi");
const real: typeof recipe = (settings, modules) => new MiniDi(settings, modules);

function open(wire: typeof recipe) {
  const dir = library({
    "log.json": "[]",
    "shop.js": `
      require("./log.json").push("load shop");
      module.exports = class Shop { constructor(config, components) { Object.assign(this, { config, components }) } }`,
    "stock.js": `
      require("./log.json").push("load stock");
      module.exports = function () { require("./log.json").push("build stock") }`,
    "server.js":
      "module.exports = class { constructor({ port = 80, currency }) { this.got = [port, currency] } }",
    "hen.js": "module.exports = class { constructor({ egg }) {} }",
    "egg.js": "module.exports = class { constructor({ hen }) {} }",
  });
  const settings = { currency: "EUR", "page.size": 20, limits: { items: 3 } };
  const files = ["shop", "stock", "server", "hen", "egg"].map((name) => [name, join(dir, name)]);
  const app = wire(settings, { ...Object.fromEntries(files), bus: "events" });
  return { app, settings, log: jest.requireActual(join(dir, "log.json")) };
}

describe.each([
  ["minidi", real],
  ["the recipe", recipe],
])("%s", (_, wire) => {
  test("both arguments of a constructor have the settings and the components", () => {
    const { app } = open(wire);
    const { config, components } = app.shop;

    expect([config.currency, components.currency]).toEqual(["EUR", "EUR"]);
    expect(config.stock).toBe(app.stock);
    expect(components.stock).toBe(app.stock);
  });

  test("a setting that is absent is undefined, so that a default applies", () => {
    const { app } = open(wire);

    expect(app.server.got).toEqual([80, "EUR"]);
    expect(app.shop.config.verbose).toBeUndefined();
  });

  test("the settings can be listed and copied, which builds nothing", () => {
    const { app, settings, log } = open(wire);

    expect({ ...app.shop.config }).toEqual(settings);
    expect(log).toEqual(["load shop"]);
  });

  test("the settings can be changed, and an object among them is the caller's own", () => {
    const { app, settings } = open(wire);
    app.shop.config.port = 8080;
    app.shop.config.limits.items = 4;

    expect([app.server.got[0], settings.limits.items]).toEqual([8080, 4]);
  });

  test("a file is loaded and built once, when its component is first read, and never for a setting", () => {
    const { app, log } = open(wire);
    expect([app.currency, log]).toEqual(["EUR", []]);

    const { components } = app.shop;
    expect(log).toEqual(["load shop"]);

    expect(components.stock).toBe(components.stock);
    expect(log).toEqual(["load shop", "load stock", "build stock"]);
  });

  test("a package is constructed like a file", () => {
    expect(open(wire).app.bus).toBeInstanceOf(jest.requireActual("events"));
  });
});

test("a cycle, which overflows minidi's stack, is reported", () => {
  expect(thrown(() => open(recipe).app.hen).code).toBe("CYCLE");
});

describe("a folder whose constructors take the cradle", () => {
  function openFolder() {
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
    const { cradle } = openFolder();

    expect([cradle.shop.app.currency, cradle.currency]).toEqual(["EUR", "EUR"]);
    expect(cradle.shop.app.stock).toBe(cradle.stock);
  });

  test("each is loaded and built once, when it is first read", () => {
    const { cradle, log } = openFolder();
    expect(log).toEqual([]);

    const { app } = cradle.shop;
    expect(log).toEqual(["load shop"]);

    expect(app.stock).toBe(app.stock);
    expect(log).toEqual(["load shop", "load stock", "build stock"]);
  });

  test("npm packages and plain values are components", () => {
    const { app } = openFolder().cradle.shop;

    expect(app.vendor.glob).toBe(jest.requireActual("picomatch"));
    expect(app.vendor.limits).toEqual({ items: 3 });
  });
});
