// Types in compiled files, workspaces and packages.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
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
    ["its map, and not a string that looks like one", `${inline(whole)}\n"//# sourceMappingURL=a.map";`, {}],
    ["the last of two maps", `//# sourceMappingURL=a.map\n//# sourceMappingURL=b.map\n${inline(whole)}`, {}],
    ["the map, and not an edited source", inline(whole), { "src/user.ts": "export class User {}" }],
    ["the source that its map names", inline({ sources: ["../src/user.ts"] }), { "src/user.ts": source }],
    ["a source whose name is escaped", inline({ sources: ["../src/%C3%A9.ts"] }), { "src/é.ts": source }],
    [
      "the source under its map's sourceRoot",
      inline({ sourceRoot: "../src", sources: ["user.ts"], sourcesContent: [null] }),
      { "src/user.ts": source },
    ],
  ])("is read from %s", (_, comment, files) => {
    expect(classOf(withMap(comment, files).create("User").it)).toBe("Pool");
  });

  test("is read from the source that its map names by a URL", () => {
    const sources = [pathToFileURL(join(library({ "user.ts": source }), "user.ts")).href];

    expect(classOf(withMap(inline({ sources })).create("User").it)).toBe("Pool");
  });

  test("names its source where that cannot be parsed", () => {
    const di = withMap(inline({ ...whole, sourcesContent: ["export class {{"] }));

    expect(thrown(() => di.create("User")).file).toMatch(/src.user\.ts$/);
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
  [
    "exports, whose types are not built",
    { exports: { types: "./no.d.ts", default: "./src/pool.js" } },
    "@acme/db",
  ],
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

describe("where several files could be meant", () => {
  /** The class of what `user.ts` in `folder` gets, when it imports `Pool` from there. */
  const got = (files, folder = "src") => classOf(openAt(files, folder).create("User").it);
  const paths = { "@/*": ["./src/*"] };
  const decoy = "export declare class Pool { decoy: true }";

  test("each format is a module of its own, and every extension is found", () => {
    const kinds = {
      "a.ts": "a.js",
      "a.mts": "a.mjs",
      "a.d.cts": "a.cjs",
      "b.tsx": "b",
      "chart.js/c.d.ts": "chart.js/c.d.ts",
      "chart.js/c.mts": "chart.js/c.mjs",
    };
    const typeFrom = (from: string) => `import("../types/${from}").Part`;
    const names = Object.values(kinds);
    const files = Object.fromEntries([
      ...Object.keys(kinds).map((file) => [`types/${file}`, "export interface Part { run(): void }"]),
      ...names.map((from, at) => [
        `lib/part${at}.ts`,
        `export default (): ${typeFrom(from)} => ${at} as any`,
      ]),
      [
        "lib/all.ts",
        `export default (${names.map((from, at) => `p${at}: ${typeFrom(from)}`)}) => [${names.map((_, at) => `p${at}`)}]`,
      ],
    ]);

    expect(openAt(files, "lib").create("All")).toEqual([0, 1, 2, 3, 4, 5]);
  });

  test.each([
    ["pool.cjs", {}],
    ["pool.cjs", { "src/pool.d.cts": "export default class Pool {}" }],
    ["pool.ts.js", { "src/pool.ts.d.ts": "export default class Pool {}" }],
  ])("JavaScript is found by its name, %s, with %j beside it", (file, declarations) => {
    const files = {
      [`src/${file}`]: "module.exports = class Pool {};",
      "src/user.ts": userOf(`./${file}`).replace("{ Pool }", "Pool"),
      ...declarations,
    };

    expect(got(files)).toBe("Pool");
  });

  test("a file that is reached through a link is the one that imports lead to", () => {
    const root = library({ "shared/pool.ts": pool["db/pool.ts"], "src/user.ts": userOf("../shared/pool") });
    symlinkSync(join(root, "shared"), join(root, "src/db"), "junction");

    expect(classOf(new Container(join(root, "src"), { defaults }).create("User").it)).toBe("Pool");
  });

  test("a map puts the compiled root above the folders that it shares with the source", () => {
    const map = { sources: ["../../src/app/user.ts"], sourcesContent: [userOf("@/db/pool")] };
    const files = {
      ...compiledPool,
      "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "src/db/pool.ts": pool["db/pool.ts"],
      "dist/app/user.js": compiledUser,
      "dist/app/user.js.map": json(map),
    };

    expect(classOf(openAt(files, "dist").create("app/User").it)).toBe("Pool");
  });

  test("without rootDir, a compiled file's import keeps as much of its path as it can", () => {
    const files = {
      "tsconfig.json": json({ compilerOptions: { outDir: "dist", paths } }),
      "dist/src/db/pool.js": compiledPool["dist/db/pool.js"],
      "dist/src/db/pool.d.ts": compiledPool["dist/db/pool.d.ts"],
      "dist/db/pool.d.ts": decoy,
      "dist/pool.d.ts": decoy,
      "dist/src/user.js": compiledUser,
      "dist/src/user.d.ts": declaredUserOf("@/db/pool"),
    };

    expect(got(files, "dist/src")).toBe("Pool");
  });

  test("without rootDir, a source's import is looked for from the project's folder down, and not above it", () => {
    const files = {
      "db/pool.d.ts": decoy,
      "app/package.json": json({ imports: { "#app/*": "./dist/*.js" } }),
      "app/tsconfig.json": json({ compilerOptions: { outDir: "dist" } }),
      "app/src/db/pool.ts": pool["db/pool.ts"],
      "app/src/deep/db/pool.d.ts": decoy,
      "app/src/deep/user.ts": userOf("#app/db/pool"),
    };

    expect(classOf(openAt(files, "app/src").create("deep/User").it)).toBe("Pool");
  });

  test("a source's import that leads to a source is not moved", () => {
    const files = {
      "tsconfig.json": json({ compilerOptions: { outDir: "out/js", rootDir: "src/app/deep", paths } }),
      "src/src/db/pool.d.ts": decoy,
      "src/db/pool.ts": pool["db/pool.ts"],
      "src/user.ts": userOf("@/db/pool"),
    };

    expect(got(files)).toBe("Pool");
  });

  test.each([
    [
      "the main config",
      {
        "tsconfig.json": { compilerOptions: { outDir: "dist", paths } },
        "tsconfig.a.json": { compilerOptions: { outDir: "dist" } },
      },
    ],
    [
      "a config that it refers to, beside a folder and a file that is gone",
      {
        "tsconfig.json": { references: [{ path: "./src" }, { path: "./gone.json" }, { path: "./app.json" }] },
        "app.json": { compilerOptions: { outDir: "dist", paths } },
      },
    ],
    [
      "a config beside it, and no file that only looks like one",
      {
        "tsconfig.json": {},
        "old.tsconfig.a.json": { extends: "./gone.json" },
        "tsconfig.a.json.bak": { extends: "./gone.json" },
        "tsconfig.build.json": { compilerOptions: { outDir: "dist", paths } },
      },
    ],
  ])("compiled files go by the config that wrote them: %s", (_, configs) => {
    const files = {
      ...Object.fromEntries(Object.entries(configs).map(([file, config]) => [file, json(config)])),
      ...compiledPool,
      "src/db/pool.ts": pool["db/pool.ts"],
      "dist/user.js": compiledUser,
      "dist/user.d.ts": declaredUserOf("@/db/pool"),
    };

    expect(got(files, "dist")).toBe("Pool");
  });

  test.each(["#gone", "@/..", "tools/a:b", "@acme/bun"])(
    "an import of %s leads nowhere, and is refused",
    (from) => {
      const files = {
        "package.json": json({ imports: { "#db": "./db.js" } }),
        "index.ts": pool["db/pool.ts"],
        "src/user.ts": userOf(from),
      };

      expect(thrown(() => got(files)).message).toContain(`the import "${from}" cannot be resolved`);
    },
  );

  test("an installed package is not read, and is not taken for the project's own exports", () => {
    const files = {
      "package.json": json({ name: "shop", exports: "./src/db/pool.ts" }),
      "node_modules/acme/package.json": json({ name: "acme" }),
      "node_modules/acme/index.d.ts": "export class {{",
      "src/db/pool.ts": pool["db/pool.ts"],
      "src/user.ts": userOf("acme").replace("it:", "it?:"),
    };

    expect(got(files)).toBeUndefined();
  });

  test.each(["", "/lib"])("but one that holds a library is: node_modules/acme%s", (folder) => {
    const root = library({
      "node_modules/acme/package.json": json({ name: "acme", types: `.${folder}/pool.d.ts` }),
      [`node_modules/acme${folder}/pool.js`]: compiledPool["dist/db/pool.js"],
      [`node_modules/acme${folder}/pool.d.ts`]: compiledPool["dist/db/pool.d.ts"],
      "src/user.ts": userOf("acme"),
    });
    const di = new Container([join(root, "src"), join(root, `node_modules/acme${folder}`)], { defaults });

    expect(classOf(di.create("User").it)).toBe("Pool");
  });
});

test("`imports` follow the customConditions of tsconfig.json, also past types that are not built", () => {
  const files = {
    "package.json": json({ imports: { "#pool": { types: "./no.d.ts", source: "./src/db/pool.ts" } } }),
    "tsconfig.json": json({ compilerOptions: { customConditions: ["source"] } }),
    "src/db/pool.ts": pool["db/pool.ts"],
    "src/user.ts": userOf("#pool"),
  };

  expect(classOf(openAt(files, "src").create("User").it)).toBe("Pool");
});

test("a package that `paths` leads into node_modules is still that package", () => {
  const files = {
    "tsconfig.json": json({ compilerOptions: { paths: { acme: ["./node_modules/acme/types"] } } }),
    "node_modules/acme/types.d.ts": "export class {{",
    "src/user.ts": userOf("acme").replace("it:", "it?:"),
  };

  expect(openAt(files, "src").create("User").it).toBeUndefined();
});

test.each([
  ["{ pool, size = 2 } = { size: 3 }", "?: { pool?: Pool; size?: number }", "Nothing fills `pool: Pool`"],
  ["{ pool = 1, size = 2 } = {}", "?: { pool?: Pool; size?: number }", undefined],
  ["{ pool, size }", ": { pool?: Pool; size?: number }", undefined],
])(
  "a field that a declaration calls optional is so, unless a default may hold it: %s",
  (running, declared, refusal) => {
    const di = open(
      {
        "pool.d.ts": "export interface Pool { query(): void }",
        "user.js": `exports.User = class User { constructor(${running}) {} }`,
        "user.d.ts": `import type { Pool } from "./pool"; export declare class User { constructor({ pool, size }${declared}); }`,
      },
      { parameters: { size: 1 } },
    );

    expect(di.check().map(({ message }) => message)).toEqual(
      refusal ? [expect.stringContaining(refusal)] : [],
    );
  },
);

test.each(["{ pool, cache }", "{ pool = 1, cache = 1 } = {}"])(
  "an optional field of a declaration may be absent, where the code that runs has `%s`",
  (running) => {
    const di = open({
      "pool.js": compiledPool["dist/db/pool.js"],
      "pool.d.ts": compiledPool["dist/db/pool.d.ts"],
      "user.js": `exports.User = class User { constructor(${running}) { this.pool = pool } }`,
      "user.d.ts": `import type { Pool } from "./pool"; interface Cache { get(): void }
        export declare class User { constructor({ pool, cache }: { pool: Pool; cache?: Cache }); }`,
    });

    expect(classOf(di.create("User").pool)).toBe("Pool");
  },
);

test("a declaration is enough where the code that runs hides its parameters", () => {
  const di = open({
    "pool.js": compiledPool["dist/db/pool.js"],
    "pool.d.ts": compiledPool["dist/db/pool.d.ts"],
    "make.js": `exports.make = (({ pool }) => pool).bind(null);`,
    "make.d.ts": `import type { Pool } from "./pool"; export declare function make({ pool }: { pool: Pool }): unknown;`,
  });

  expect(classOf(di.create("Make"))).toBe("Pool");
});

test("a factory provides its own result, though that is a class of the language", () => {
  const di = open({
    "table.ts": "export const table = (): Map<string, number> => new Map();",
    ...user("public it: Map<string, number>"),
  });

  expect(classOf(di.create("User").it)).toBe("Map");
});
