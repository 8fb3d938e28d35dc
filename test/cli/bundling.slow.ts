import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { output, project } from "../support/packed";
import { wirefold } from "./command";

const FILES = {
  "wirefold.config.yaml": `
    libraries: [lib, { dir: plugins, as: extra }, more]
    parameters: { currency: EUR }
    groups:
      routes: { match: "routes/**", suffix: Route, tags: [route], infer: names }
    components:
      Db: { alias: db/Pool }
      Limits: { value: { most: 3 } }
      Shout: { module: shout, export: shout, kind: value }
      Clock: { module: ./fake-clock.mjs }
      orders/Receipt: { dependencies: ["@Db", { value: adjusted }] }`,
  "fake-clock.mjs": `export default class FakeClock { is = "fake clock"; }`,
  "lib/clock.mjs": `export const singleton = true; export default class Clock { is = "real clock"; }`,
  "lib/db/connections.mjs": `export const singleton = true; export default class Pool { is = "the pool"; }`,
  "lib/db/index.mjs": `export { default } from "./connections.mjs";`,
  "lib/orders/receipt.cjs": `exports.Receipt = class { constructor(pool, note) { Object.assign(this, { pool, note }); } };`,
  "lib/orders/till.cjs": `module.exports = class Checkout {
      static dependencies = ["./Receipt", "#route", "npm:shout", "npm:quiet", "npm:absent?", { value: () => "kept" }];
      constructor(Receipt, routes, { shout }, { quiet }, absent, keep) {
        Object.assign(this, { receipt: new Receipt(), routes, said: [shout("a"), quiet("B"), absent, keep()] });
      }
    };`,
  "lib/orders/babel.cjs": `Object.defineProperty(exports, "__esModule", { value: true });
    exports.dependencies = ["@Limits"]; exports.default = function Compiled(limits) { this.limits = limits; };`,
  "lib/orders/counter.cjs": `module.exports = function counter() { this.count = 0; };`,
  "lib/rates.cjs": `module.exports = { wiring: { kind: "value" }, vat: 20 };`,
  "lib/sums.mjs": `export const add = () => {};`,
  "lib/routes/home.mjs": `export default class Home { constructor(Db, { currency, gone = "none" }) { this.got = [Db, currency, gone]; } }`,
  "lib/routes/user.mjs": `export const wiring = { infer: { store: "db/Pool" } };
    export default (id, store, $clock) => ({ id, store, $clock });`,
  "plugins/db/pool.mjs": `export default class Pool { is = "the plugin's pool"; }`,
  "plugins/audit.mjs": `export const wiring = { tags: ["route"], dependencies: ["@db/Pool", "@/db/Pool"] };
    export default class Audit { constructor(...pools) { this.pools = pools; } }`,
  "more/clock.mjs": `export const wiring = { tags: ["route"] }; export default class Alarm { is = "the alarm"; }`,
  "node_modules/shout/index.js": `module.exports = { shout: (text) => text.toUpperCase() };`,
  "node_modules/quiet/package.json": `{ "type": "module", "exports": "./index.js" }`,
  "node_modules/quiet/index.js": `export const quiet = (text) => text.toLowerCase();`,

  "show.mjs": `export async function show(di) {
      const made = [];
      for (const key of di.keys()) made.push([key, await di.createAsync(key, "argument")]);
      const shared = (await di.createAsync("Db")) === (await di.createAsync("db/Pool"));
      const graph = di.graph().components.map(({ file, ...rest }) => rest);
      console.log(JSON.stringify({ made, shared, graph, problems: di.check() }));
    }`,
  "scanned.mjs": `import Container from "wirefold"; import { show } from "./show.mjs";
    show(await Container.load([], { config: "wirefold.config.yaml" }));`,
  ...Object.fromEntries(
    ["eager", "lazy"].map((name) => [
      `${name}.mjs`,
      `import Container from "wirefold"; import { show } from "./show.mjs";
       import manifest, { options } from "./gen/${name}.mjs";
       show(new Container(manifest, options));`,
    ]),
  ),
  "first-use.mjs": `import Container from "wirefold"; import manifest, { options } from "./gen/lazy.mjs";
    const di = await Container.load(manifest, options);
    console.log("opened");
    await di.start();
    console.log("started");
    await di.createAsync("Alarm");
    console.log("created");`,
  "glob.mjs": `import Container from "wirefold";
    const eager = new Container({ modules: import.meta.glob("./globbed/**/*.mjs", { eager: true }), base: "./globbed" });
    const lazy = new Container({ modules: import.meta.glob("./globbed/**/*.mjs"), base: "./globbed" });
    lazy.createAsync("UserList").then((list) => console.log(JSON.stringify([eager.keys(), eager.create("UserList"), list])));`,
  "globbed/db/pool.mjs": `export default class Pool { is = "pool"; }`,
  "globbed/user-list.mjs": `export const dependencies = ["@db/Pool"]; export default class UserList { constructor(pool) { this.pool = pool; } }`,
  "vite.mjs": `import { build } from "vite";
    for (const name of ["eager", "lazy", "glob"]) {
      const output = { entryFileNames: "main.mjs", chunkFileNames: "[hash].mjs" };
      await build({
        logLevel: "error",
        build: { outDir: "vite/" + name, minify: true, modulePreload: false, rollupOptions: { input: name + ".mjs", output } },
      });
    }`,
};

let dir: string;
let scanned: any;

const printed = async (file: string) => JSON.parse(await output(dir, [file]));

beforeAll(async () => {
  dir = project(FILES, ["vite"]);
  const written = await Promise.all([
    wirefold(dir, "manifest --out gen/eager.mjs"),
    wirefold(dir, "manifest --out gen/lazy.mjs --lazy"),
  ]);
  expect(written).toMatchObject([{ status: 0 }, { status: 0 }]);
  for (const name of ["eager", "lazy", "first-use"]) {
    buildSync({
      absWorkingDir: dir,
      entryPoints: { main: `${name}.mjs` },
      outdir: `esbuild/${name}`,
      outExtension: { ".js": ".mjs" },
      bundle: true,
      minify: true,
      splitting: true,
      format: "esm",
      platform: "browser",
      banner: { js: name === "first-use" ? `console.log("fetch", import.meta.url.split("/").pop());` : "" },
    });
  }
  const forNode = { absWorkingDir: dir, entryPoints: ["eager.mjs"], bundle: true, platform: "node" as const };
  buildSync({ ...forNode, outfile: "esbuild/node.cjs" });
  const banner = /--banner:js='(.*)'/.exec(
    readFileSync(`${__dirname}/../../docs/reference/bundling.md`, "utf8"),
  )![1];
  buildSync({ ...forNode, outfile: "esbuild/node.mjs", format: "esm", banner: { js: banner } });
  [scanned] = await Promise.all([printed("scanned.mjs"), output(dir, ["vite.mjs"])]);
});

test("the scanned library is wired as its files and its config say", () => {
  const pool = { is: "the pool" };

  expect(scanned).toMatchObject({ shared: true, problems: [] });
  expect(Object.fromEntries(scanned.made)["orders/Checkout"]).toEqual({
    receipt: { pool, note: "adjusted" },
    routes: [
      { got: [pool, "EUR", "none"] },
      { store: pool, $clock: { is: "fake clock" } },
      { pools: [{ is: "the plugin's pool" }, pool] },
      { is: "the alarm" },
    ],
    said: ["A", "b", null, "kept"],
  });
});

test.concurrent.each([
  "eager.mjs",
  "lazy.mjs",
  "esbuild/eager/main.mjs",
  "esbuild/lazy/main.mjs",
  "esbuild/node.cjs",
  "esbuild/node.mjs",
  "vite/eager/main.mjs",
  "vite/lazy/main.mjs",
])("%s gives the same objects and the same graph as the scan", async (file) => {
  expect(await printed(file)).toEqual(scanned);
});

test.each(["esbuild", "vite"])("%s minifies the names away, and splits only a lazy manifest", (bundler) => {
  const textOf = (file: string) => readFileSync(join(dir, bundler, file), "utf8");
  const holders = (name: string) =>
    readdirSync(join(dir, bundler, name)).filter((file) => textOf(`${name}/${file}`).includes("the alarm"));

  expect(textOf("eager/main.mjs")).not.toMatch(/class (Checkout|Home)/);
  expect(holders("eager")).toEqual(["main.mjs"]);
  expect(holders("lazy")).toEqual([expect.not.stringMatching(/^main/)]);
});

test.concurrent(
  "a lazy manifest fetches singletons at the start, and other chunks on first use",
  async () => {
    const lines = (await output(dir, ["esbuild/first-use/main.mjs"])).replace(/-\w+\.mjs/g, "").split("\n");
    const own = lines.filter((line) => !/^fetch (chunk|main)/.test(line));

    expect([own[0], own.slice(1, 3).sort(), ...own.slice(3)]).toEqual([
      "opened",
      ["fetch connections", "fetch fake-clock"],
      "started",
      "fetch clock",
      "created",
    ]);
  },
);

test.concurrent("import.meta.glob needs no manifest, eager or lazy", async () => {
  const list = { pool: { is: "pool" } };

  expect(await printed("vite/glob/main.mjs")).toEqual([["db/Pool", "UserList"], list, list]);
});
