import { cpSync } from "node:fs";
import { join } from "node:path";
import { project } from "../support/packed";
import { classFile, wirefold } from "./command";

async function listed(dir: string, call: string) {
  const { status, stdout, stderr } = await wirefold(dir, `${call} --json`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const { components, skipped } = JSON.parse(stdout);
  return { keys: components.map(({ key }: any) => key), skipped };
}

const TYPESCRIPT = {
  "lib/pool.ts": "export default class Pool { constructor(private url?: string) {} }",
  "lib/orders.ts": `import "./pool"; export const dependencies = ["@Pool"]; export default class Orders {}`,
};

test.concurrent("list shows each key, and why a file is not there", async () => {
  const dir = project({
    "lib/db/pool.js": classFile("Pool", { singleton: true }),
    "lib/limits.js": "module.exports = [1, 2];",
    "lib/sums.js": "exports.add = () => {};",
    "lib/wrong.js": `throw new Error("no luck");`,
  });

  expect(await wirefold(dir, "list lib")).toEqual({
    status: 1,
    stdout: `KEY      KIND   LIFETIME   FILE
db/Pool  class  singleton  lib/db/pool.js
Limits   value  transient  lib/limits.js

SKIPPED       REASON
lib/sums.js   it has no default export, and none named like the file
lib/wrong.js  Could not load "wrong.js": no luck
`,
    stderr: "The wiring has 1 problem. Run wirefold check to see it.\n",
  });
});

test.concurrent.each(["module", "commonjs"])(
  "list says which files export only types, in a %s package",
  async (type) => {
    const files = {
      "package.json": JSON.stringify({ type }),
      "lib/barrel.ts": `export type * from "./logger.js";`,
      "lib/compiled.cjs": `Object.defineProperty(exports, "__esModule", { value: true });`,
      "lib/compiled.d.cts": "export type Id = string;",
      "lib/effect.ts": "interface Unseen {} export {};",
      "lib/late.ts": "interface Clock {} export { Clock };",
      "lib/logger.ts": "export interface Logger {}",
      "lib/mailer.ts": "export default interface Mailer {}",
      "lib/mixed.ts": "export type Sum = number; export const add = () => 1;",
      "lib/pool.ts": "export interface Options {} export class Pool {}",
    };
    const dir = project(files, ["tsx"]);

    expect(JSON.parse((await wirefold(dir, "list lib --json")).stdout).skipped).toEqual([
      { file: "lib/barrel.ts", reason: "it exports only types" },
      { file: "lib/compiled.cjs", reason: "it exports only types" },
      { file: "lib/effect.ts", reason: "it has no default export, and none named like the file" },
      { file: "lib/late.ts", reason: "it exports only types" },
      { file: "lib/logger.ts", reason: "it exports only types" },
      { file: "lib/mailer.ts", reason: "it exports only types" },
      { file: "lib/mixed.ts", reason: "it has no default export, and none named like the file" },
    ]);
    expect((await wirefold(dir, "list lib")).stdout).toMatch(/^lib\/logger\.ts +it exports only types$/m);
  },
);

test.concurrent("the default target is the config file, in the environment that is asked for", async () => {
  const dir = project({
    "wirefold.config.yml":
      "{ libraries: lib, environments: { test: { components: { Fake: { value: 1 } } } } }",
    "lib/pool.js": classFile("Pool"),
  });

  expect((await listed(dir, "list --environment test")).keys).toEqual(["Pool", "Fake"]);
});

test.concurrent("two default config files are not chosen between", async () => {
  const dir = project({ "wirefold.config.yml": "{}", "wirefold.config.json": "{}" });

  expect(await wirefold(dir, "list")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("both here"),
  });
});

test.concurrent("a module may export its container by name, and as a promise", async () => {
  const dir = project({
    "lib/pool.mjs": "await 0; export default class Pool {}",
    "di.mjs": `import Container from "wirefold";
      export const port = 80;
      export const di = Container.load("lib", { components: { [Symbol("clock")]: { value: 1 }, [Symbol("clock")]: { value: 2 } } });`,
  });

  expect((await listed(dir, "list di.mjs")).keys).toEqual(["Pool", "Symbol(clock)", "Symbol(clock) 2"]);
});

test.concurrent("a container from another copy of wirefold is explained", async () => {
  const dir = project({ "di.js": `module.exports = new (require("other"))();` });
  cpSync(join(dir, "node_modules/wirefold"), join(dir, "node_modules/other"), { recursive: true });

  expect(await wirefold(dir, "list di.js")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("uses another copy of wirefold"),
  });
});

test.concurrent("the file that opens the container is stopped there, and skipped", async () => {
  const dir = project({
    "lib/pool.js": classFile("Pool"),
    "lib/main.js": `new (require("wirefold"))(__dirname); console.log("ran on");`,
  });

  expect(await listed(dir, "list lib")).toEqual({
    keys: ["Pool"],
    skipped: [{ file: "lib/main.js", reason: "it opens the container" }],
  });
});

test.concurrent.each(["commonjs", "module"])(
  "TypeScript is read through the tsx of a %s project",
  async (type) => {
    const dir = project({ ...TYPESCRIPT, "package.json": JSON.stringify({ type }) }, ["tsx"]);

    expect((await listed(dir, "list lib")).keys).toEqual(["Orders", "Pool"]);
  },
);

test.concurrent("a JavaScript module is left to Node, though TypeScript lies beside it", async () => {
  const dir = project(
    {
      "vite.config.ts": "",
      "lib/pool.mjs": "export default class Pool {}",
      "di.mjs": `import Container from "wirefold"; export default new Container("lib");`,
    },
    ["tsx"],
  );

  expect((await listed(dir, "list di.mjs")).keys).toEqual(["Pool"]);
});

test.concurrent("without tsx, one error says to install it", async () => {
  expect(await wirefold(project(TYPESCRIPT), "check lib")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^INVALID: Node cannot run lib.* npm install --save-dev tsx\n$/),
  });
});
