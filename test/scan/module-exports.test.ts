// Which export of a module is its component, as compilers and Node's `import()` lay modules out.
import Container from "../../src";
import { library } from "../support/library";
import { Holder, refusal } from "../support/wiring";

/** What `import()` gives. */
const imported = (exports: object) => ({ [Symbol.toStringTag]: "Module", ...exports });
const given = (module: unknown, file = "part.js") =>
  new Container({ modules: { [file]: module } } as any).create("Part");
const make = () => "made";

describe("CommonJS that has been imported", () => {
  test.each([
    ["a class that stands alone", imported({ default: { default: Holder } }), new Holder()],
    ["a class beside `singleton`", { default: { default: Holder, singleton: true } }, new Holder()],
    [
      "a function, where Node has marked the module",
      imported({ default: { default: make }, "module.exports": {} }),
      "made",
    ],
  ])("gives its own default: %s", (_, module, instance) => {
    expect(given(module)).toStrictEqual(instance);
  });

  test.each([
    ["a function that stands alone", imported({ default: { default: make } })],
    ["a class among others", imported({ default: { default: Holder, compact: Holder } })],
    ["a class, in what is no ES module", { default: { default: Holder } }],
    ["no function", imported({ default: { default: "en" }, "module.exports": {} })],
  ])("is not assumed for a table whose default is %s", (_, module: any) => {
    expect(given(module)).toBe(module.default);
  });
});

test("an ES module that has only what it gives to require is that, under its declared name", () => {
  const dir = library({ "db.js": "" });
  const di = new Container(dir, { import: () => imported({ "module.exports": class Pool {} }) });

  expect(di.keys()).toEqual(["Pool"]);
});

test("a class that is marked as a compiled ES module, and has no default, is the component itself", () => {
  const Marked = Object.assign(class {}, { __esModule: true });

  expect(given(Marked)).toBeInstanceOf(Marked);
});

test("the statics of a class that is the module are its exports, and are read as such", () => {
  const di = new Container({ modules: { "part.js": Object.assign(class {}, { singleton: 1 }) } });

  expect(di.create("Part")).toBe(di.create("Part"));
  expect(refusal(() => given(Object.assign(class {}, { wiring: "scoped" })))).toBe(
    "INVALID: The wiring fields must be an object (got string).\n  in part.js",
  );
});

test("a JSON file is one value, whatever its fields are called", () => {
  const data = { default: "en", part: 1, dependencies: 5 };

  expect(given(data, "part.json")).toBe(data);
});

test.each([
  ["module.exports = class __Pool {}", "Pool"],
  ["module.exports = class _Db_Pool {}", "Db_Pool"],
  ["module.exports = class Db_Pool {}", "Db_Pool"],
])("%s has the key %s", (source, key) => {
  expect(new Container(library({ "part.js": source })).keys()).toEqual([key]);
});

test.each([
  ["A", true],
  ["Ärger", true],
  ["ärger", false],
])("a function called %s is built with new: %p", (name, isClass) => {
  function part() {
    return { isNew: !!new.target };
  }

  expect(given({ default: Object.defineProperty(part, "name", { value: name }) })).toEqual({
    isNew: isClass,
  });
});
