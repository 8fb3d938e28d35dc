// Types in compiled files, workspaces and packages.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importPool, open, pool, user } from "./open";

const defaults = { infer: "types" } as const;
const json = JSON.stringify;
const compiledUser = `exports.User = class User { constructor(it) { this.it = it } };`;
const compiledPool = {
  "dist/db/pool.js": `exports.Pool = class Pool {};`,
  "dist/db/pool.d.ts": `export declare class Pool { query(): void }`,
};
const userOf = (from: string) => `import type { Pool } from "${from}";
  export class User { constructor(public it: Pool) {} }`;
const declaredUserOf = (from: string) => `import type { Pool } from "${from}";
  export declare class User { constructor(it: Pool) }`;
const openAt = (files, folder: string, options = {}) =>
  new Container(join(library(files), folder), { defaults, ...options });

describe("compiled JavaScript", () => {
  const source = userOf("./db/pool");
  const whole = { sources: ["../src/user.ts"], sourcesContent: [source] };
  const withMap = (comment: string, files = {}) =>
    openAt({ ...compiledPool, "dist/user.js": `${compiledUser}\n${comment}`, ...files }, "dist");
  const inline = (map) =>
    `//# sourceMappingURL=data:application/json;base64,${Buffer.from(json(map)).toString("base64")}`;

  test.each<[string, string, Record<string, string>]>([
    ["an inline map", inline(whole), {}],
    ["a map beside it", "", { "dist/user.js.map": json(whole) }],
    ["a map elsewhere", "//# sourceMappingURL=../maps/u.map", { "maps/u.map": json(whole) }],
    ["the last of two maps", `//# sourceMappingURL=a.map\n//# sourceMappingURL=b.map\n${inline(whole)}`, {}],
    ["the map, and not an edited source", inline(whole), { "src/user.ts": "export class User {}" }],
    ["the source that its map names", inline({ sources: ["../src/user.ts"] }), { "src/user.ts": source }],
    [
      "the source under its map's sourceRoot",
      inline({ sourceRoot: "../src", sources: ["user.ts"], sourcesContent: [null] }),
      { "src/user.ts": source },
    ],
  ])("is read from %s", (_, comment, files) => {
    expect(classOf(withMap(comment, files).create("User").it)).toBe("Pool");
  });

  test.each([
    ["a bundle's", { sources: ["../src/user.ts", "../src/b.ts"], sourcesContent: [source, ""] }],
    ["one of JavaScript", { ...whole, sources: ["../src/user.js"] }],
    ["one whose source was not shipped", { sources: ["../src/user.ts"] }],
  ])("has no types if its map is %s", (_, map) => {
    expect(thrown(() => withMap(inline(map)).create("User")).message).toContain("Turn `declaration` on");
  });

  test.each([
    ["with rootDir", { rootDir: "src" }],
    ["without rootDir", {}],
  ])("follows `paths` from the sources to outDir, %s", (_, more) => {
    const files = {
      ...compiledPool,
      "tsconfig.json": json({ compilerOptions: { outDir: "dist", paths: { "@/*": ["./src/*"] }, ...more } }),
      "src/db/pool.ts": pool["db/pool.ts"],
      "dist/user.js": compiledUser,
      "dist/user.d.ts": declaredUserOf("@/db/pool"),
    };

    expect(classOf(openAt(files, "dist").create("User").it)).toBe("Pool");
  });

  test("follows `paths` by where its map puts the source, if tsconfig.json has no outDir", () => {
    const map = { sources: ["../../src/app/user.ts"], sourcesContent: [userOf("@/db/pool")] };
    const files = {
      ...compiledPool,
      "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "dist/app/user.js": `${compiledUser}\n${inline(map)}`,
    };

    expect(classOf(openAt(files, "dist").create("app/User").it)).toBe("Pool");
  });

  describe("with a value whose declaration has lost its `satisfies`", () => {
    const withValue = (members: string, more = {}) =>
      openAt(
        {
          "dist/route.d.ts": `export interface Route { path: string; get(): void; name?: string }`,
          "dist/home.js": `exports.__esModule = true; exports.default = { path: "/" };${more["src/home.ts"] ? `\n${inline({ sources: ["../src/home.ts"] })}` : ""}`,
          "dist/home.d.ts": `declare const home: { ${members} }; export default home;`,
          "dist/user.js": compiledUser,
          "dist/user.d.ts": `import type { Route } from "./route"; export declare class User { constructor(it?: Route[]) }`,
          ...more,
        },
        "dist",
      );

    test("says to annotate it, if it has the members of the type", () => {
      const { code, message } = thrown(() => withValue("path: string; get(): void").create("User"));

      expect(code).toBe("INVALID");
      expect(message).toMatch(/^Declarations lose `satisfies`: the value "home" has .* Annotate that value/i);
    });

    test("passes it over, if it lacks one", () => {
      expect(withValue("path: string").create("User").it).toBeUndefined();
    });

    test("finds it in the source, if a map names that", () => {
      const home = `import type { Route } from "./route"; export default { path: "/", get() {} } satisfies Route;`;
      const di = withValue("path: string; get(): void", { "src/home.ts": home });

      expect(di.create("User").it).toEqual([{ path: "/" }]);
    });
  });
});

test.each([
  ["with rootDir", { rootDir: "src" }],
  ["without rootDir", {}],
])("a source follows `imports` that lead to outDir back to the sources, %s", (_, more) => {
  const files = {
    ...compiledPool,
    "package.json": json({ imports: { "#app/*": "./dist/*.js" } }),
    "tsconfig.json": json({ compilerOptions: { outDir: "dist", ...more } }),
    "src/db/pool.ts": pool["db/pool.ts"],
    "src/user.ts": userOf("#app/db/pool"),
  };

  expect(classOf(openAt(files, "src").create("User").it)).toBe("Pool");
});

test.each([
  ["types", { types: "src/pool.ts" }, "@acme/db"],
  ["typings", { typings: "src/pool.ts" }, "@acme/db"],
  ["main", { main: "src/pool.js" }, "@acme/db"],
  ["exports", { exports: { "./pool": { types: "./src/pool.ts" } } }, "@acme/db/pool"],
  ["exports for require", { exports: { require: "./src/pool.js" } }, "@acme/db"],
  ["exports for import", { exports: { import: "./src/pool.js" } }, "@acme/db"],
  ["index file", {}, "@acme/db"],
  ["files", {}, "@acme/db/src/pool"],
])("a type from a workspace is followed through its %s", (how, manifest, from) => {
  const root = library({
    "packages/db/package.json": json({ name: "@acme/db", ...manifest }),
    "packages/db/src/pool.ts": pool["db/pool.ts"],
    ...(how === "index file" && { "packages/db/index.ts": `export * from "./src/pool";` }),
    "app/user.ts": userOf(from),
  });
  mkdirSync(join(root, "node_modules/@acme"), { recursive: true });
  symlinkSync(join(root, "packages/db"), join(root, "node_modules/@acme/db"), "junction");
  const di = new Container([join(root, "app"), join(root, "packages/db/src")], { defaults });

  expect(classOf(di.create("User").it)).toBe("Pool");
});

test("a package may import itself by name", () => {
  const files = {
    "package.json": json({ name: "shop", exports: { "./*": "./src/*.ts" } }),
    "src/db/pool.ts": pool["db/pool.ts"],
    "src/user.ts": userOf("shop/db/pool"),
  };

  expect(classOf(openAt(files, "src").create("User").it)).toBe("Pool");
});

describe("a type from outside the project", () => {
  const files = (provided: string, wanted: string, manifest = {}) => ({
    "package.json": json(manifest),
    "lib/made.ts": `import type { Client } from "${provided}"; export function made(): Client { return "made" as any }`,
    "lib/user.ts": `import type { Client } from "${wanted}"; export class User { constructor(public it?: Client) {} }`,
  });

  test.each([
    ["http", "node:http", {}],
    ["npm:acme@8", "acme", { dependencies: { acme: "8" } }],
    ["npm:@acme/db@8.1/pool", "@acme/db/pool", { devDependencies: { "@acme/db": "8" } }],
    ["npm:acme", "acme", { peerDependencies: { acme: "8" } }],
    ["#db", "acme", { imports: { "#db": "acme" }, optionalDependencies: { acme: "8" } }],
    ["@acme/db", "@acme/db", { devDependencies: { "@types/acme__db": "8" } }],
    ["jsr:@acme/db", "jsr:@acme/db", {}],
    ["bun", "bun", {}],
  ])("is the same from %s and from %s, and differs from another's", (provided, wanted, manifest) => {
    const got = (from) => openAt(files(from, wanted, manifest), "lib").create("User").it;

    expect([got(provided), got("node:net")]).toEqual(["made", undefined]);
  });

  test("cannot be followed if its package is neither installed nor listed", () => {
    const di = openAt(files("node:net", "bunny", { dependencies: { acme: "8" } }), "lib");

    expect(thrown(() => di.create("User")).message).toContain('the import "bunny" cannot be resolved');
  });
});

describe("`typeof` gives a class that is no component", () => {
  const got = (head: string, type: string, files = {}) =>
    openAt(
      { "lib/user.ts": `${head} export class User { constructor(public it: typeof ${type}) {} }`, ...files },
      "lib",
    ).create("User").it;

  test("from Node", () => {
    expect(got(`import type { Socket } from "node:net";`, "Socket").name).toBe("Socket");
  });

  test("from JavaScript without types", () => {
    const files = { "models/order.js": "exports.Order = class Order {};" };

    expect(got(`import type { Order } from "../models/order.js";`, "Order", files).name).toBe("Order");
  });

  test("that is the whole of a module", () => {
    const files = {
      "models/order.js": "module.exports = class Order {};",
      "models/order.d.ts": "declare class Order {} export = Order;",
    };

    expect(got(`import type Order = require("../models/order");`, "Order", files).name).toBe("Order");
  });
});

test("a tsconfig.json that cannot be read is named", () => {
  const di = open({ "tsconfig.json": `{ "extends": "./gone.json" }`, "user.ts": userOf("@/pool") });
  const { code, message, file } = thrown(() => di.create("User"));

  expect([code, file]).toEqual(["LOAD_FAILED", expect.stringMatching(/tsconfig\.json$/)]);
  expect(message).toMatch(/^Imports cannot be followed, .*gone\.json.* ship any config that it extends/s);
});

test("a module whose declarations cannot be parsed is named, and keeps a list from being short in silence", () => {
  const di = open({
    ...pool,
    ...user("public all: Pool[]", importPool),
    "other.js": "exports.Other = class Other {};",
    "other.d.ts": "export declare class {{",
  });
  const { code, message, file } = thrown(() => di.create("User"));

  expect([code, file]).toEqual(["LOAD_FAILED", expect.stringMatching(/other\.d\.ts$/)]);
  expect(message).toContain("The types of this file cannot be read: ");

  di.remove("Other");

  expect(classOf(di.create("User").all)).toEqual(["Pool"]);
});
