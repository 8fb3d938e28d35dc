import { join, sep } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";

class a {
  args: unknown[];
  constructor(...args: unknown[]) {
    this.args = args;
  }
}

// Users commit their manifests, so every later release must read this one. Do not bring it up to date.
const MANIFEST = {
  format: 1,
  modules: {
    "db/pool.js": { default: class extends a {}, dependencies: ["node:path"] },
    "routes/home.js": () => Promise.resolve({ Home: class extends a {} }),
    "extra/db/pool.js": { value: class extends a {} },
    "extra/audit.js": { default: class extends a {}, dependencies: ["@db/Pool"] },
    "db/pool.js (2)": {
      value: function (this: any) {
        this.count = 0;
      },
    },
    "Db.definition": { value: "db/Pool" },
    "Limits.definition": { value: { most: 3 } },
  },
  entries: {
    "db/pool.js": { key: "db/Pool", export: "default", wiring: { kind: "class", lifetime: "singleton" } },
    "routes/home.js": {
      key: "routes/HomeRoute",
      export: "Home",
      wiring: {
        kind: "class",
        lifetime: "transient",
        tags: ["route"],
        dependencies: [
          { argument: true },
          { named: "limits" },
          { fields: { gone: { named: "gone", optional: true } } },
        ],
      },
    },
    "extra/db/pool.js": {
      key: "db/Pool",
      as: "extra",
      path: "db/pool.js",
      export: "value",
      wiring: { kind: "class", lifetime: "singleton" },
    },
    "extra/audit.js": {
      key: "Audit",
      as: "extra",
      path: "audit.js",
      export: "default",
      wiring: { kind: "class", lifetime: "transient" },
    },
    "db/pool.js (2)": {
      key: "db/counter",
      path: "db/pool.js",
      export: "value",
      wiring: { kind: "function", lifetime: "transient" },
    },
    "Db.definition": { key: "Db", export: "value", wiring: { kind: "alias", lifetime: "transient" } },
    "Limits.definition": { key: "Limits", export: "value", wiring: { kind: "value", lifetime: "transient" } },
  },
  packages: { "node:path": { join, sep } },
};

test("a manifest of format 1 is read", async () => {
  const di = new Container(MANIFEST);

  expect(di.keys()).toEqual([
    "db/Pool",
    "routes/HomeRoute",
    "extra/db/Pool",
    "extra/Audit",
    "db/counter",
    "Db",
    "Limits",
  ]);
  expect(di.create("Db")).toBe(di.create("db/Pool"));
  expect(di.create("db/Pool").args[0]).toBe(MANIFEST.packages["node:path"]);
  expect(di.create("extra/Audit").args[0]).toBe(di.create("extra/db/Pool"));
  expect(di.create("db/counter")).toEqual({ count: 0 });
  expect((await di.createAsync("routes/HomeRoute", 7)).args).toEqual([7, { most: 3 }, { gone: undefined }]);
});

test("a manifest can be mounted", () => {
  const di = new Container({ ...MANIFEST, as: "shop" });

  expect(di.create("shop/Db")).toBe(di.create("shop/db/Pool"));
  expect(di.create("shop/extra/Audit").args[0]).toBe(di.create("shop/extra/db/Pool"));
});

test("a manifest of a later format is refused", () => {
  expect(thrown(() => new Container({ ...MANIFEST, format: 2 })).message).toContain("wirefold manifest");
});
