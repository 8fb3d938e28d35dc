// What Jest's own module loader would hide: these run the packed package in child processes.
import { buildSync } from "esbuild";
import { checkout, node, output, project } from "../support/packed";

const esm = { "package.json": `{ "type": "module" }` };
const report = `(error) => console.log(error.code, error.message)`;

/** What the command scans with, which the package does not export. Like a global command, it is a second copy. */
function commandScanner(): string {
  const contents = `
    export { opening } from "./src/registry/open.js";
    export { whenLoaded } from "./src/registry/pending.js";
    export { nodeHost } from "./src/node-host.js";
    export { Container } from "./src/node.js";`;
  const stdin = { contents, resolveDir: checkout };
  return buildSync({ stdin, bundle: true, platform: "node", packages: "external", write: false })
    .outputFiles[0].text;
}

describe("the entry file in the library", () => {
  test.concurrent("runs once in CommonJS, and counts only for a class that it exported before", async () => {
    const dir = project({
      "lib/a.js": "module.exports = class A {}",
      "lib/main.js": `
        exports.default = class App {};
        for (const di of require("./open").all) console.log(di.keys(), di.create("App") instanceof exports.default);`,
      "lib/open.js": `
        const Container = require("wirefold");
        exports.default = undefined;
        exports.default = exports.all = [false, true].map((lazy) => new Container(__dirname, { lazy }));`,
    });

    expect(await output(dir, ["lib/main.js"])).toBe("[ 'A', 'App' ] true\n[ 'A', 'App' ] true");
  });

  test.concurrent("runs once as an ES module, and so does the one that imports it", async () => {
    const dir = project({
      ...esm,
      "lib/a.js": "export default class A {}",
      "lib/main.js": `import di from "./open.js"; await di.createAsync("Open").catch(${report});`,
      "lib/open.js": `
        import Container from "wirefold";
        const lib = new URL(".", import.meta.url);
        console.log(new Container(lib).keys(), (await Container.load(lib)).keys());
        export default await Container.load(lib, { lazy: true });`,
    });

    expect(await output(dir, ["lib/main"])).toMatch(
      /^\[ 'A' \] \[ 'A' \]\nNOT_FOUND .*lib.open\.js was skipped: it opens the container/,
    );
  });

  test.concurrent(
    "imported by a scanned file, is an error even while a timer keeps the program alive",
    async () => {
      const dir = project({
        ...esm,
        "lib/a.js": `import "../shared.js"; export default class A {}`,
        "shared.js": `import "./main.js";`,
        "main.js": `
        import Container from "wirefold";
        const timer = setInterval(() => {}, 100);
        await Container.load("lib").catch(${report});
        clearInterval(timer);`,
      });

      expect(await output(dir, ["main.js"])).toMatch(/^LOAD_FAILED .*"a\.js".*\n {2}It imports main\.js/);
    },
  );

  test.concurrent("may be imported by a slow file if it has no top-level await", async () => {
    const dir = project({
      ...esm,
      "lib/a.js": `import { port } from "../main.js"; export default await new Promise((done) => setTimeout(done, 2100, port));`,
      "main.js": `
        import Container from "wirefold";
        export const port = 80;
        (async () => console.log((await Container.load("lib")).create("A")))();`,
    });

    expect(await output(dir, ["main.js"])).toBe("80");
  });

  test.concurrent("is stopped by the command's scan, however it opens its container", async () => {
    const required = `const Container = require("wirefold"); const ran = () => console.log("ran");`;
    const imported = `import Container from "wirefold"; const ran = () => console.log("ran");`;
    const dir = project({
      "lib/a.cjs": `${required} new Container(__dirname); ran();`,
      "lib/b.mjs": `${imported} await Container.load("lib"); ran();`,
      "lib/c.mjs": `${imported} (async () => { await Container.load("lib"); ran(); })().catch(() => process.exit(1));`,
      "lib/d.cjs": `${required} (async () => { new Container("lib"); ran(); })();`,
      "lib/e.mjs": `import "./b.mjs"; export default class E {}`,
      "lib/f.mjs": `import "../open.mjs"; export default class F {}`,
      "lib/pool.cjs": "module.exports = class Pool {}",
      "open.mjs": `${imported} new Container("lib"); ran();`,
      "scanner.cjs": commandScanner(),
      "main.mjs": `
        import Container from "wirefold";
        import { nodeHost, opening, whenLoaded } from "./scanner.cjs";
        const registry = await whenLoaded(opening("lib", {}, nodeHost({ asynchronous: true, tolerant: true }), true));
        for (const { path, reason } of registry.skipped) console.log(path, reason);
        console.log(registry.failed, registry.all().map(({ key }) => key), new Container().keys());`,
    });

    expect((await output(dir, ["main.mjs"])).split("\n")).toEqual([
      ...["a.cjs", "b.mjs", "c.mjs", "d.cjs"].map((file) => `${file} it opens the container`),
      "e.mjs it imports lib/b.mjs, which opens a container",
      "f.mjs it imports open.mjs, which opens a container",
      "[] [ 'Pool' ] []",
    ]);
  });
});

test.concurrent("imported files run in order, and plain CommonJS gives what require would", async () => {
  const dir = project({
    "lib/a.mjs": `await new Promise((done) => setTimeout(done, 20)); console.log("a"); export default { a: 1 };`,
    "lib/b.js": `console.log("b"); module.exports = { today() {} };`,
    "lib/pool.js": `class Pool {} module.exports = Object.assign({ Pool }, { singleton: true });`,
    "lib/user.js": `exports.default = class User {};`,
    "main.mjs": `
      import Container from "wirefold";
      const di = await Container.load("lib");
      console.log(di.keys(), di.inject(["@A", "@User"]), di.create("Pool") === di.create("Pool"));`,
  });

  expect(await output(dir, ["main.mjs"])).toBe("a\nb\n[ 'A', 'Pool', 'User' ] [ { a: 1 }, User {} ] true");
});

test.concurrent("a top-level await that never settles is an error, in each file that has one", async () => {
  const dir = project({
    "lib/a.mjs": "await new Promise(() => {})",
    "lib/b.mjs": "import './a.mjs'",
    "main.mjs": `import Container from "wirefold"; await Container.load("lib").catch(${report});`,
  });

  expect(await output(dir, ["main.mjs"])).toMatch(/^LOAD_FAILED .*"a\.mjs": its import never finishes/);
});

test.concurrent("a lazy container imports a file that needs it, once for concurrent requests", async () => {
  const dir = project({
    "lib/clock.mjs": `console.log(await "loaded"); export default class Clock {}`,
    "main.js": `
      const di = new (require("wirefold"))("lib", { lazy: true });
      try { di.create("Clock") } catch (error) { console.log(error.code) }
      Promise.all([di.createAsync("Clock"), di.createAsync("clock")]).then((all) => console.log(all, di.create("Clock")));`,
  });

  expect(await output(dir, ["main.js"])).toBe("ASYNC\nloaded\n[ Clock {}, Clock {} ] Clock {}");
});

test.concurrent.each([[[]], [["--no-experimental-require-module"]]])(
  "a package gives the build that the declaring file would get, with the flags %j",
  async (flags) => {
    const references = `["npm:dual", "npm:modern/part"]`;
    const dir = project({
      "node_modules/dual/package.json": `{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }`,
      "node_modules/dual/a.mjs": "export default 'imported'",
      "node_modules/dual/a.cjs": "module.exports = 'required'",
      "node_modules/modern/package.json": `{ "type": "module", "exports": { "./*": { "import": "./src/*.js" } } }`,
      "node_modules/modern/src/part.js": "export default 'modern'",
      "lib/a.cjs": `exports.dependencies = ${references}; exports.default = (...got) => got;`,
      "lib/b.mjs": `export const dependencies = ${references}; export default (...got) => got;`,
      "main.mjs": `
        import Container from "wirefold";
        console.log((await (await Container.load("lib")).injectAsync(["@A", "@B"])).flat().map((got) => got.default ?? got).join());`,
    });

    expect(await output(dir, [...flags, "main.mjs"])).toBe("required,modern,imported,modern");
  },
);

test.concurrent("a syntax error names its line", async () => {
  const dir = project({
    "lib/a.js": "require('../broken')",
    "broken.js": "\n\nlet let;",
    "main.js": `require("wirefold").load("lib").catch(${report});`,
  });

  expect(await output(dir, ["main.js"])).toContain("Correct broken.js:3");
});

test.concurrent.each([
  ["{}", "false"],
  [`{ ignore: "b.js" }`, "true"],
])("an eager scan with the options %s loads a glob library: %s", async (options, loads) => {
  const dir = project({
    "lib/deep/a.js": "module.exports = class A {}",
    "main.js": `
      const keys = new (require("wirefold"))("lib", ${options}).keys();
      console.log(...keys, Object.keys(require.cache).some((file) => /fast-glob|picomatch/.test(file)));`,
  });

  expect(await output(dir, ["main.js"])).toBe(`deep/A ${loads}`);
});

test.concurrent(
  "NODE_DEBUG prints what is scanned and skipped, and a lazy start loads no glob library",
  async () => {
    const dir = project({
      "lib/a.js": "module.exports = class A {}",
      "lib/a.ts": "",
      "lib/helper.js": "",
      "main.js": `
      new (require("wirefold"))("lib", { lazy: true }).keys();
      console.log(Object.keys(require.cache).filter((file) => /fast-glob|picomatch/.test(file)));`,
    });
    const { stdout, stderr } = await node(dir, ["main.js"], { NODE_DEBUG: "wirefold" });

    expect(stdout).toBe("[]\n");
    expect(stderr.replace(/^WIREFOLD \d+: /gm, "").split("\n")).toEqual([
      "skipped lib/a.ts: a.js, beside it, is loaded in its place",
      "scanned lib/a.js as A",
      "skipped lib/helper.js: it has no default export, and none named like the file",
      "",
    ]);
  },
);

test.concurrent(
  "under tsx, of a source file and its compiled form, the scan loads what the program gets",
  async () => {
    const files = (type: string, opening: string) => ({
      [`${type}/package.json`]: JSON.stringify({ type }),
      [`${type}/lib/a.ts`]: "export default class A {}",
      [`${type}/lib/a.js`]: "export default class A {}",
      [`${type}/main.ts`]: `
      import Container from "wirefold";
      import A from "./lib/a.js";
      console.log((${opening}("${type}/lib")).create("A") instanceof A);`,
    });
    const dir = project(
      { ...files("commonjs", "new Container"), ...files("module", "await Container.load") },
      ["tsx"],
    );

    expect(await output(dir, ["--import", "tsx", "commonjs/main.ts"])).toBe("true");
    expect(await output(dir, ["--import", "tsx", "module/main.ts"])).toBe("true");
  },
);

test.concurrent(
  "Vitest is told to pass the import option, with which CommonJS keeps its meaning",
  async () => {
    const dir = project(
      {
        "lib/pool.js": "class Pool {} module.exports = { Pool };",
        "lib/helper.js": "exports.today = 1;",
        "lib/limits.js": "export default { size: 1 };",
        "main.test.mjs": `
        import { expect, test } from "vitest";
        import Container from "wirefold";
        test("refused", () => expect(() => new Container("lib")).toThrow("import: (file) => import(file)"));
        test("given", async () => {
          const di = await Container.load("lib", { import: (file) => import(file) });
          expect(di.keys()).toEqual(["Limits", "Pool"]);
          expect([di.create("Limits"), di.create("Pool").constructor.name]).toEqual([{ size: 1 }, "Pool"]);
        });`,
      },
      ["vitest"],
    );

    expect(await output(dir, ["node_modules/vitest/vitest.mjs", "run"], { NO_COLOR: "1" })).toMatch(
      /2 passed \(2\)/,
    );
  },
);

describe("a package with several builds gives the copy that the declaring file imports", () => {
  const names = ["development", "node-addons", "module-sync", "default"];
  const program = () =>
    project({
      ...esm,
      "node_modules/paint/package.json": JSON.stringify({
        exports: Object.fromEntries(names.map((name) => [name, `./${name}.mjs`])),
      }),
      ...Object.fromEntries(
        names.map((name) => [`node_modules/paint/${name}.mjs`, `export default "${name}"`]),
      ),
      "lib/a.js": `
        import own from "paint";
        export const dependencies = ["npm:paint"];
        export default (paint) => own + " " + paint.default;`,
      "main.js": `
        import Container from "wirefold";
        console.log(await (await Container.load("lib")).createAsync("A"));`,
    });

  test.concurrent.each([
    [[], "", "node-addons"],
    [["--conditions=development"], "", "development"],
    [["-C", "development"], "", "development"],
    [[], '--conditions "development"', "development"],
    [["--no-addons", "--no-experimental-require-module"], "", "default"],
  ])("with the flags %j and the NODE_OPTIONS %j", async (flags, NODE_OPTIONS, build) => {
    expect(await output(program(), [...flags, "main.js"], { NODE_OPTIONS })).toBe(`${build} ${build}`);
  });
});

test.concurrent('only the top-level "type" of a package.json makes its files ES modules', async () => {
  const dir = project({
    "package.json": `{ "publishConfig": { "type": "module" } }`,
    "lib/a.js": "exports.__esModule = true; exports.default = class A {}",
    "main.mjs": `import Container from "wirefold"; console.log(new Container("lib").keys());`,
  });

  expect(await output(dir, ["main.mjs"])).toBe("[ 'A' ]");
});
