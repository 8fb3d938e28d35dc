import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal } from "../support/wiring";

function lifetimes(di) {
  return Object.fromEntries(di.graph().components.map(({ key, lifetime }) => [key, lifetime]));
}

test("with no libraries the container is empty", async () => {
  for (const di of [new Container(), new Container([]), await Container.load()]) {
    expect(di.keys()).toEqual([]);
  }
});

test("an unknown option suggests the nearest, or else lists them", () => {
  expect(refusal(() => new Container([], { paramters: {} }))).toBe(
    'INVALID: Unknown option "paramters". Did you mean "parameters"?',
  );
  expect(refusal(() => new Container([], { toString: 1 }))).toMatch(
    /^INVALID: Unknown option "toString". Use include, ignore, lazy, .*, import\.$/,
  );
});

test("an option that is undefined is not given", () => {
  expect(new Container(undefined, { lazy: undefined, defaults: undefined }).keys()).toEqual([]);
});

test.each([
  ["include", "a string or an array of strings"],
  ["ignore", "a string or an array of strings"],
  ["lazy", "true or false"],
  ["naming", '"export" or "file" or "flat" or a function'],
  ["onConflict", '"fail" or "keep" or "replace" or a function'],
  ["parameters", "an object"],
  ["components", "an object"],
  ["defaults", "an object"],
  ["groups", "an object"],
  ["scopeValues", "an array of strings"],
  ["environment", "a string"],
  ["parsers", "an object"],
  ["compile", "true or false"],
  ["list", "a function"],
  ["import", "a function"],
])("%s must be %s", (option, expected) => {
  expect(refusal(() => new Container([], { [option]: 1 }))).toBe(
    `INVALID: The option "${option}" must be ${expected} (got number).`,
  );
});

test.each([
  [5, 'The library field "dir" must be a path or a file URL (got number).'],
  ["", 'The library field "dir" must be a path or a file URL (got string).'],
  [{ dir: { path: "lib" } }, 'The library field "dir" must be a path or a file URL (got object).'],
  [{ as: "a" }, "A library must be a path or a file URL (got undefined). Is there a circular import?"],
  [{ dri: "lib" }, 'Unknown library field "dri". Did you mean "dir"?'],
  [{ modules: [] }, 'The library field "modules" must be an object (got array).'],
  [{ modules: {}, as: "a/" }, 'The library field "as" must be a namespace such as a/b (got string).'],
  [{ modules: {}, as: Symbol() }, 'The library field "as" must be a namespace such as a/b (got symbol).'],
])("%p is not a library", (library, message) => {
  expect(refusal(() => new Container(library))).toBe(`INVALID: ${message}`);
});

describe("components", () => {
  const modules = {
    "a.js": { default: Holder, dependencies: [1], singleton: true, wiring: { tags: ["t"] } },
    "b.js": 2,
  };

  test("they are registered in order, after the scan", () => {
    const mark = Symbol();
    const di = new Container(
      { modules },
      { components: { D: needs("@C"), C: { value: 3 }, [mark]: Holder } },
    );

    expect([di.keys(), di.create("D").args]).toEqual([["A", "B", "D", "C", mark], [3]]);
  });

  test("one with a scanned key overrides it, keeping its place, lifetime and tags", () => {
    const di = new Container({ modules }, { components: { A: () => ({ fake: true }) } });

    expect([di.keys(), di.inject("#t")]).toEqual([["A", "B"], [{ fake: true }]]);
    expect(di.create("A")).toBe(di.create("A"));
  });

  test("wiring alone adjusts a scanned one, and needs one", () => {
    const di = new Container({ modules }, { components: { a: { dependencies: [5] } } });

    expect([di.create("A").args, lifetimes(di).A]).toEqual([[5], "singleton"]);
    expect(thrown(() => new Container({ modules }, { components: { Z: { tags: [] } } })).code).toBe(
      "NOT_FOUND",
    );
  });
});

describe("defaults", () => {
  test("they are weaker than a file, which is weaker than an entry in components", () => {
    const scoped = { default: Holder, wiring: { lifetime: "scoped" } };
    const di = new Container(
      { modules: { "a.js": { default: Holder }, "b.js": scoped, "c.js": scoped } },
      { defaults: { singleton: true }, components: { C: { lifetime: "transient" } } },
    );

    expect(lifetimes(di)).toEqual({ A: "singleton", B: "scoped", C: "transient" });
  });

  test("they reach what is registered by hand, but neither a value nor an alias", () => {
    const di = new Container([], { defaults: { lifetime: "scoped", dependencies: [1] } }).register({
      a: Holder,
      b: { class: Holder, singleton: false },
      c: { value: 1 },
      d: { alias: "b" },
    });

    expect(lifetimes(di)).toEqual({ a: "scoped", b: "transient", c: "transient", d: "transient" });
    expect(di.inject(["@c", "@d"])).toEqual([1, { args: [1] }]);
  });
});
