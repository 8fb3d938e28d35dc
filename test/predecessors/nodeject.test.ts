import { buildSync } from "esbuild";
import { runInNewContext } from "node:vm";
import Container from "../../src/browser";

class App {
  bus = { topics: [] };
}
class Home {}
class Help {}
class Menu {
  constructor(
    readonly list,
    readonly map,
  ) {}
}

const open = () =>
  new Container([], { defaults: { lifetime: "singleton" } })
    .register("title", { value: "Shop" })
    .register("json", { value: globalThis.JSON })
    .register("app", App)
    .register("bus", { alias: { field: "bus", of: "@app" } })
    .register("pages/home", { class: Home, tags: ["page"] })
    .register("pages/help", { class: Help, tags: ["page", "footer"] })
    .register("menu", { class: Menu, dependencies: ["#page", { tag: "page", byKey: true }] });

test("chained definitions are singletons by default", () => {
  const di = open();

  expect(di.create("app")).toBe(di.create("app"));
});

test("a constant, a global and a field of another service are components", () => {
  const di = open();

  expect(di.create("title")).toBe("Shop");
  expect(di.create("json")).toBe(JSON);
  expect(di.create("bus")).toBe(di.create("app").bus);
});

test("a category is a list or a map, asked for or injected", () => {
  const di = open();
  const [home, help] = [di.create("pages/home"), di.create("pages/help")];

  expect(di.inject("#page")).toStrictEqual([home, help]);
  expect(di.inject("@pages")).toEqual({ home, help });
  expect(di.create("menu")).toStrictEqual(new Menu([home, help], { "pages/home": home, "pages/help": help }));
});

test("one name may be in two categories, as two services or as one", () => {
  const di = open().register("dialogs/help", { value: "another" });

  expect(di.inject(["@pages", "@dialogs"])).toMatchObject([{ help: expect.any(Help) }, { help: "another" }]);
  expect(di.inject("#footer")[0]).toBe(di.inject("#page")[1]);
});

test("it runs with nothing of Node, and without generating code", () => {
  const contents = `
    import Container from "../../src/browser";
    const di = new Container([], { defaults: { lifetime: "singleton" } })
      .register("page", { value: window })
      .register("title", { alias: { field: "title", of: "@page" } })
      .register("heading", { factory: (title) => title.toUpperCase(), dependencies: ["@title"] });
    window.heading = di.create("heading");`;
  const bundle = buildSync({
    stdin: { contents, resolveDir: __dirname },
    bundle: true,
    platform: "browser",
    write: false,
  });
  const window = { title: "Shop" };
  runInNewContext(bundle.outputFiles[0].text, { window }, { contextCodeGeneration: { strings: false } });

  expect(window).toEqual({ title: "Shop", heading: "SHOP" });
});
