import Container from "../../src";
import { Holder, needs, shared } from "../support/wiring";
import { library } from "../support/library";

function edges(di, key) {
  const { dependencies } = di.graph().components.find((component) => component.key === key);
  return dependencies.map(({ to, key, lazy }) => `${lazy ? "lazy " : ""}${to} ${String(key)}`);
}

test("it lists the components in order, the files that were skipped, and the problems", () => {
  const di = new Container({
    modules: {
      "pool.js": { default: Holder, singleton: true, dependencies: ["@Port"], wiring: { tags: ["t"] } },
      "port.js": 80,
      "tools.js": {},
    },
  }).register({
    make: { factory: () => 1, lifetime: "scoped" },
    Db: { alias: "Nothing" },
    Chart: { import: async () => ({}) },
  });
  const plain = { lifetime: "transient", tags: [], file: undefined, dependencies: [] };

  expect(di.graph()).toStrictEqual({
    components: [
      {
        key: "Pool",
        kind: "class",
        lifetime: "singleton",
        tags: ["t"],
        file: "pool.js",
        dependencies: [{ to: "instance", key: "Port", lazy: false }],
      },
      { ...plain, key: "Port", kind: "value", file: "port.js" },
      { ...plain, key: "make", kind: "factory", lifetime: "scoped" },
      { ...plain, key: "Db", kind: "alias" },
      { ...plain, key: "Chart", kind: undefined },
    ],
    skipped: [{ file: "tools.js", reason: "it has no default export, and none named like the file" }],
    problems: di.check(),
  });
  expect(di.check()).toHaveLength(1);
});

test.each([
  ["db/a", ["constructor db/a"]],
  ["@DB/A", ["instance db/a"]],
  ["@db", ["instance db/a", "instance db/b"]],
  ["#t", ["instance db/b"]],
  ["$db.url", ["parameter db.url"]],
  ["@user", ["scopeValue user"]],
  ["@alias", ["instance Alias"]],
  ["Alias", ["constructor Alias"]],
  [{ lazy: "db" }, ["lazy constructor db/a", "lazy constructor db/b"]],
  [{ lazy: "$db" }, ["lazy parameter db"]],
  [{ field: "args", of: "@db/a" }, ["instance db/a"]],
  ["@Nothing?", []],
  [{ value: "db/a" }, []],
])("%j shows as %j", (reference, expected) => {
  const di = new Container([], { parameters: { db: { url: "secret" } }, scopeValues: ["user"] }).register({
    "db/a": Holder,
    "db/b": { class: Holder, tags: ["t"] },
    Alias: { alias: "db/a" },
    Root: needs(reference),
  });

  expect(edges(di, "Root")).toEqual(expected);
  expect(JSON.stringify(di.graph())).not.toContain("secret");
});

test("what is required is a dependency, and included components go by their keys here", () => {
  const inner = new Container().register({ Pool: shared(), Store: { class: Holder, requires: ["Pool"] } });

  expect(edges(new Container().include(inner, { as: "db" }), "db/Store")).toEqual(["instance db/Pool"]);
});

test("changing the data changes nothing in the container", () => {
  const di = new Container().register("a", { value: 1, tags: ["t"] });
  di.graph().components[0].tags.pop();

  expect(di.inject("#t")).toEqual([1]);
});

test("skipped files are in order, whichever a lazy library met first", () => {
  const dir = library({ "a/helper.js": "", "b/helper.js": "", "c/helper.js": "" });
  const di = new Container(dir, { lazy: true });
  for (const folder of ["b", "c", "a"]) di.has(`${folder}/Helper`);

  expect(di.graph().skipped.map(({ file }) => file)).toEqual(
    ["a", "b", "c"].map((folder) => `${dir}/${folder}/helper.js`),
  );
});
