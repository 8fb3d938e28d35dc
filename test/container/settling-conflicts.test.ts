import { basename } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const files = {
  "cache-a.js": "module.exports = class Cache { from = 'a' }",
  "cache-b.js": "module.exports = class Cache { from = 'b' }",
  "db.js": "module.exports = class Db { from = 'plain' }",
  "db.live.js": "module.exports = class Db { from = 'live' }",
  "db.old.js": "module.exports = class Db { from = 'old' }",
};

const preferLive = ({ later }) => (later?.endsWith(".live.js") ? "replace" : "keep");

describe.each([false, true])("with lazy: %p", (lazy) => {
  test("a function for onConflict settles each key by itself", () => {
    const di = new Container(library(files), { lazy, onConflict: preferLive });

    expect([di.create("Db").from, di.create("Cache").from]).toEqual(["live", "a"]);
    expect(
      di
        .graph()
        .skipped.map(({ file }) => basename(file))
        .sort(),
    ).toEqual(["cache-b.js", "db.js", "db.old.js"]);
  });

  test("it chooses between libraries", () => {
    const libraries = [library({ "db.js": files["db.js"] }), library({ "db.live.js": files["db.live.js"] })];

    expect(new Container(libraries, { lazy, onConflict: preferLive }).create("Db").from).toBe("live");
  });

  test('its "fail" is a CONFLICT', () => {
    const onConflict = ({ key }) => (key === "Db" ? "fail" : "keep");
    const error = thrown(() => new Container(library(files), { lazy, onConflict }).create("Db"));

    expect([error.code, error.chain]).toEqual(["CONFLICT", ["Db"]]);
  });
});

test("it is told the key and both files, and is not asked where there is no conflict", () => {
  const dir = library({ "db.js": files["db.js"], "db.live.js": files["db.live.js"] });
  const onConflict = jest.fn(() => "replace" as const);
  const di: Container = new Container(dir, { onConflict });
  di.register({ Db: { value: "by hand" }, Mail: { value: "mail" } });

  expect(onConflict.mock.calls).toEqual([
    [{ key: "Db", earlier: `${dir}/db.js`, later: `${dir}/db.live.js` }],
    [{ key: "Db", earlier: `${dir}/db.live.js`, later: undefined }],
  ]);
  expect(di.create("Db")).toBe("by hand");
});

test("it settles what an included container brings", () => {
  const onConflict = ({ key }) => (key === "main" ? "keep" : "replace");
  const inner = new Container().register({ main: { value: "inner" }, log: { value: "inner" } });
  const outer = new Container([], { onConflict }).register({
    main: { value: "outer" },
    log: { value: "outer" },
  });

  expect(outer.include(inner).inject(["@main", "@log"])).toEqual(["outer", "inner"]);
});

test.each([
  ["nothing", () => undefined, /result of onConflict must be "fail" or "keep" or "replace"/],
  ["a promise", async () => "keep", /result of onConflict must be/],
  ["an error of its own", () => JSON.parse("{"), /JSON/],
])("a function that gives %s changes nothing", (_, onConflict, text) => {
  const di: Container = new Container([], {
    onConflict: onConflict as never,
    components: { a: { value: 1 } },
  });

  expect(() => di.register({ b: { value: 2 }, a: { value: 3 } })).toThrow(text);
  expect([di.keys(), di.create("a")]).toEqual([["a"], 1]);
  expect(() => new Container(library(files), { onConflict: onConflict as never })).toThrow(text);
});
