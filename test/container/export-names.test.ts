import { transformSync } from "esbuild";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder, needs } from "../support/wiring";

/** A folder whose files stand for these modules. A module that is an error fails to load. */
function scan(modules: Record<string, unknown>, options = {}) {
  const dir = library(Object.fromEntries(Object.keys(modules).map((path) => [path, ""])));
  const load = (file: string) => {
    const module = modules[file.slice(dir.length + 1)];
    if (module instanceof Error) throw module;
    return module;
  };
  return new Container(dir, { import: load, ...options });
}

const called = (value: string) => Object.defineProperty(class {}, "name", { value });

test("an export's own name is its key, and one that a compiler made up is not", () => {
  const own = ["Pool", "defaults", "Mydefault", "_ab", "class_a", "x_class"];
  const madeUp = [
    "",
    "default",
    "default_1",
    "_default",
    "a_default",
    "_a",
    "_class2",
    "class_12",
    "bound a",
  ];
  const modules = Object.fromEntries(
    [...own, ...madeUp].map((name, n) => [`${n + 10}/a-b.js`, { default: called(name) }]),
  );

  expect(
    scan(modules)
      .keys()
      .map((key) => String(key).slice(3)),
  ).toEqual([...own, ...madeUp.map(() => "AB")]);
});

test("a named export goes by the name that it is exported under, and a static name does not count", () => {
  class Declared {}
  const di = scan({
    "a.js": { default: Object.defineProperty(Declared, "name", { value: "static", writable: true }) },
    "pool.js": { pool: called("Inner") },
    "value.js": { default: { name: "Named" } },
  });

  expect(di.keys()).toEqual(["Declared", "pool", "Value"]);
});

test.each(["@db/Pool", "@db/Pool?", "@db/Renamed?", "@db", "#t"])(
  "in a lazy library, %s meets the failure of a file that may hold it",
  (reference) => {
    const cause = new Error("no");
    const modules = { "db/pool.js": cause, "db/row.js": { default: Holder }, "web/page.js": { default: 1 } };
    const di = scan(modules, { lazy: true }).register("User", needs(reference));

    expect(thrown(() => di.create("User"))).toMatchObject({ code: "LOAD_FAILED", cause });
    expect(di.check().map(({ code }) => code)).toEqual(["LOAD_FAILED"]);
    expect(di.inject(["@web", "@web/No?"])).toEqual([{ Page: 1 }, undefined]);
  },
);

test.each([
  ["var _class = class {}; module.exports = _class", "UserCard"],
  ["var class_12 = class {}; module.exports = class_12", "UserCard"],
  ["module.exports = class Sub_class_1 {}", "Sub_class_1"],
  ["module.exports = class class_1a {}", "class_1a"],
  ["module.exports = class   Spaced { static name = 'x' }", "Spaced"],
  ["module.exports = class { static name = 'class Inner' }", "UserCard"],
])("user-card.js with %s has the key %s", (source, key) => {
  expect(new Container(library({ "user-card.js": source })).keys()).toEqual([key]);
});

test("the underscore that esbuild puts before a class's name is not part of the key", () => {
  const source = "export default class Pool { static MAX = 5; size = Pool.MAX }";
  const { code } = transformSync(source, { target: "es2020", format: "cjs" });
  const di = new Container(library({ "db.js": code, "_raw.js": "exports._Raw = class {}" }));

  expect(code).toContain("class _Pool");
  expect(di.keys()).toEqual(["_Raw", "Pool"]);
});
