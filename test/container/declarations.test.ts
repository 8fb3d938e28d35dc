import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder, needs, refusal, warm } from "../support/wiring";

test.each([
  ["exports.default = class A {}; exports.dependencies = 'Db'"],
  ["module.exports = class A {}; module.exports.dependencies = 'Db'"],
])("dependencies that are a string are refused, with the file: %s", (source) => {
  const dir = library({ "a.js": source });

  expect(thrown(() => new Container(dir))).toMatchObject({
    code: "INVALID",
    file: `${dir}/a.js`,
    message: `The wiring field "dependencies" must be an array or an object (got string).\n  in ${dir}/a.js`,
  });
});

test("an undefined dependency is refused, with the file and the position", () => {
  const modules = { "a.js": { default: Holder, dependencies: ["B", undefined] } };

  expect(refusal(() => new Container({ modules }))).toBe(
    'INVALID: dependencies[1] must be a reference, such as "@db/Pool" or { value } (got undefined). Is there a circular import?\n  A\n  in a.js',
  );
});

test.each([
  ["dependancies", [], "dependencies"],
  ["singelton", true, "singleton"],
])("check points at an export or a static called %s", (name, value, meant) => {
  const modules = {
    "a.js": { default: Holder, [name]: value },
    "b.js": { default: Object.assign(class {}, { [name]: value }) },
  };
  const message = expect.stringContaining(`"${name}" is not read as wiring. Did you mean "${meant}"?`);

  expect(new Container({ modules }).check().map(({ code, file, message }) => [code, file, message])).toEqual([
    ["INVALID", "a.js", message],
    ["INVALID", "b.js", message],
  ]);
});

test("a misspelt wiring field is an error", () => {
  const modules = { "a.js": { default: Holder, wiring: { lifetme: "singleton" } } };

  expect(refusal(() => new Container({ modules }))).toBe(
    'INVALID: Unknown wiring field "lifetme". Did you mean "lifetime"?\n  in a.js',
  );
});

test("static dependencies pass to a subclass that declares none", () => {
  class Base extends Holder {
    static dependencies = [1, 2];
  }

  expect(new Container().register("A", class extends Base {}).create("A").args).toEqual([1, 2]);
});

test("an alias of a singleton is the same instance, disposed once", async () => {
  const close = jest.fn();
  const di = new Container().register({
    Pool: { factory: () => ({ close }), singleton: true, dispose: "close" },
    Db: { alias: "Pool" },
    Store: { alias: "Db", singleton: true },
  });

  expect(warm(() => di.create("Db"))).toBe(di.create("Pool"));
  expect(warm(() => di.create("Store"))).toBe(di.create("Pool"));
  await di.dispose();
  expect(close).toHaveBeenCalledTimes(1);
});

test.each([0, "", false, null, undefined, NaN])("%p is handed out, and built once", (falsy) => {
  const [single, scoped] = [jest.fn(() => falsy), jest.fn(() => falsy)];
  const di = new Container(
    { modules: { "file.js": { default: falsy } } },
    { parameters: { falsy } },
  ).register({
    value: { value: falsy },
    single: { factory: single, singleton: true },
    scoped: { factory: scoped, lifetime: "scoped" },
    User: needs("@File", "@value", "$falsy", "@single", "@scoped"),
  });
  const scope = di.scope();

  expect(warm(() => scope.create("User")).args).toStrictEqual([falsy, falsy, falsy, falsy, falsy]);
  expect(warm(() => [di.create("value"), di.create("single"), di.cradle.falsy])).toStrictEqual([
    falsy,
    falsy,
    falsy,
  ]);
  expect([di.has("value"), di.parameters.has("falsy"), di.parameters.get("falsy")]).toEqual([
    true,
    true,
    falsy,
  ]);
  expect([single.mock.calls.length, scoped.mock.calls.length]).toEqual([1, 1]);
});

test("a required argument may stand before a dependency", () => {
  const dependencies = [{ argument: true, required: "id: string" }, 2];
  const di = new Container().register("pair", { factory: (id, size) => [id, size], dependencies } as never);

  expect(di.create("pair", "a")).toEqual(["a", 2]);
  expect(thrown(() => di.create("pair")).message).toContain("Nothing fills `id: string`");
});

test("a bare key from an `infer` function means the instance, at the greatest depth that is allowed", () => {
  let reference: unknown = "One";
  for (let depth = 0; depth <= 100; depth++) reference = { lazy: reference };
  const di = new Container().register({
    One: { factory: () => 1 },
    A: { factory: (given) => given, infer: () => [reference] },
  } as never);

  let found = di.create("A");
  for (let depth = 0; depth <= 100; depth++) found = found();
  expect(found).toBe(1);
});

test("two files that give one class the same wiring are one component, up to a depth of 100", () => {
  class Pool {}
  const file = (depth: number) => {
    let value = {};
    for (let level = 3; level < depth; level++) value = { value };
    return { default: Pool, dependencies: [{ value }] };
  };
  const open = (depth: number) =>
    new Container({ modules: { "pool.js": file(depth), "pool.mjs": file(depth) } });

  expect(open(100).keys()).toEqual(["Pool"]);
  expect(thrown(() => open(101)).code).toBe("CONFLICT");
});

test("a file whose value is null may have wiring, which check reports, and has no classes", () => {
  const modules = { "a.js": { default: null, wiring: { bind: { a: 1 }, dependencies: [] } }, "b.js": null };
  const di = new Container({ modules }, { exports: "classes" });

  expect(di.inject(["@A", "@B"])).toEqual([null, null]);
  expect(di.check().map(({ code, chain }) => [code, chain])).toContainEqual(["INVALID", ["A"]]);
});

test("only a leading underscore is taken for a compiler's", () => {
  const dir = library({
    "a.js": "module.exports = class Old_Pool {};",
    "b.js": "module.exports = class _Cache {};",
  });

  expect(new Container(dir).keys()).toEqual(["Old_Pool", "Cache"]);
});
