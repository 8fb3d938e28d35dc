import { node, output, project } from "../support/packed";

const report = `(error) => console.log(error.code, error.message)`;
const esmPool = `export default class Pool {}`;

describe("which loader is used", () => {
  const files = {
    "lib/pool.cjs": `module.exports = class Pool { static value = module.parent ? "required" : "imported"; };`,
    "waits/clock.mjs": `const ticks = await Promise.resolve(3); export default class Clock { ticks = ticks; }`,
    "esm/pool.mjs": esmPool,
  };

  test.concurrent(
    "a scan requires its files, and so does Container.load when wirefold was required",
    async () => {
      const dir = project({
        ...files,
        "more/pool.cjs": files["lib/pool.cjs"],
        "main.cjs": `
        const Container = require("wirefold");
        console.log(new Container("lib").inject("Pool").value);
        Container.load("more").then((di) => console.log(di.inject("Pool").value));`,
      });

      expect(await output(dir, ["main.cjs"])).toBe("required\nrequired");
    },
  );

  test.concurrent("Container.load imports its files when wirefold was imported", async () => {
    const dir = project({
      ...files,
      "main.mjs": `
        import Container from "wirefold";
        console.log((await Container.load("lib")).inject("Pool").value);`,
    });

    expect(await output(dir, ["main.mjs"])).toBe("imported");
  });

  test.concurrent.each([[[]], [["--no-experimental-require-module"]]])(
    "Container.load imports what require cannot load, with the flags %j",
    async (flags) => {
      const dir = project({
        ...files,
        "main.cjs": `
          require("wirefold").load(["waits", "esm"])
            .then((di) => console.log(di.create("Clock").ticks, di.create("Pool")));`,
      });

      expect(await output(dir, [...flags, "main.cjs"])).toBe("3 Pool {}");
    },
  );

  test.concurrent("compiled CommonJS that is imported gives its default export and its wiring", async () => {
    const dir = project({
      "lib/pool.cjs": `
        Object.defineProperty(exports, "__esModule", { value: true });
        Object.assign(exports, { singleton: true, default: class Pool {} });`,
      "main.mjs": `
        import Container from "wirefold";
        const di = await Container.load("lib");
        console.log(di.create("Pool"), di.create("Pool") === di.create("Pool"));`,
    });

    expect(await output(dir, ["main.mjs"])).toBe("Pool {} true");
  });
});

describe("a file that cannot be loaded", () => {
  test.concurrent("top-level await in a synchronous scan names the file and Container.load", async () => {
    const dir = project({
      "lib/clock.mjs": `await 0; export default class Clock {}`,
      "main.cjs": `(async () => new (require("wirefold"))("lib"))().catch(${report});`,
    });

    expect(await output(dir, ["main.cjs"])).toMatch(/^LOAD_FAILED (?=[^]*clock\.mjs)(?=[^]*Container\.load)/);
  });

  test.concurrent.each([`new Container("lib")`, `Container.load("lib")`])(
    "TypeScript that Node cannot read, in %s, says to compile it or to use tsx",
    async (opening) => {
      const dir = project({
        "lib/pool.ts": `export default class Pool { constructor(private url: string) {} }`,
        "main.mjs": `import Container from "wirefold"; (async () => ${opening})().catch(${report});`,
      });

      expect(await output(dir, ["main.mjs"])).toMatch(
        /^LOAD_FAILED (?=[^]*pool\.ts)(?=[^]*compile)(?=[^]*tsx)/i,
      );
    },
  );
});

describe("a scanned file that imports the entry file", () => {
  test.concurrent.each([`new Container("lib")`, `await Container.load("lib")`])(
    "under %s it is an error that names both files",
    async (opening) => {
      const dir = project({
        "lib/pool.mjs": `import { port } from "../main.mjs"; export default class Pool { port = port; }`,
        "main.mjs": `import Container from "wirefold"; export const port = 80; ${opening};`,
      });

      const { status, stderr } = await node(dir, ["main.mjs"]);

      expect(status).not.toBe(0);
      expect(/WiringError[^]*?\n +at /.exec(stderr)?.[0] ?? stderr).toMatch(
        /(?=[^]*pool\.mjs)(?=[^]*main\.mjs)/,
      );
    },
  );

  test.concurrent("in CommonJS it works", async () => {
    const dir = project({
      "lib/pool.cjs": `const main = require("../main.cjs"); module.exports = class Pool { port = main.port; };`,
      "main.cjs": `exports.port = 80; console.log(new (require("wirefold"))("lib").create("Pool"));`,
    });

    expect(await output(dir, ["main.cjs"])).toBe("Pool { port: 80 }");
  });
});

describe("under other tools", () => {
  test.concurrent(
    "tsx: a synchronous scan of ES modules refuses to make a second copy of a class",
    async () => {
      const dir = project(
        {
          "package.json": `{ "type": "module" }`,
          "lib/pool.ts": esmPool,
          "main.ts": `
          import Container from "wirefold";
          import Pool from "./lib/pool.ts";
          await (async () => console.log(new Container("lib").create("Pool") instanceof Pool))().catch(${report});
          console.log((await Container.load("lib")).create("Pool") instanceof Pool);`,
        },
        ["tsx"],
      );

      expect(await output(dir, ["--import", "tsx", "main.ts"])).toMatch(
        /^LOAD_FAILED [^]*Container\.load[^]*\ntrue$/,
      );
    },
  );

  test.concurrent(
    "ts-node: its hook loads a scan, and in ES module mode the error names Container.load",
    async () => {
      const dir = project(
        {
          "tsconfig.json": `{ "compilerOptions": { "module": "node16", "target": "es2022", "rootDir": "." }, "ts-node": { "transpileOnly": true } }`,
          "lib/pool.ts": `export default class Pool { constructor(public url: string) {} }`,
          "esm/package.json": `{ "type": "module" }`,
          "esm/pool.ts": esmPool,
          "main.cjs": `
          const Container = require("wirefold");
          console.log(new Container("lib").create("Pool", "memory:"));
          (async () => new Container("esm"))().catch(${report});`,
        },
        ["ts-node", "typescript"],
      );

      expect(await output(dir, ["--require", "ts-node/register", "main.cjs"])).toMatch(
        /^Pool { url: 'memory:' }\nLOAD_FAILED (?=[^]*pool\.ts)(?=[^]*Container\.load)/,
      );
    },
  );

  test.concurrent(
    "Jest: jest.mock applies, and in ES module mode the error names Container.load",
    async () => {
      const dir = project(
        {
          "jest.config.json": `{ "transform": {}, "testRegex": "test.[cm]js$" }`,
          "lib/pool.cjs": `module.exports = class Pool {};`,
          "esm/pool.mjs": esmPool,
          "mock.test.cjs": `
          jest.mock("./lib/pool.cjs", () => class Pool { fake = true; });
          test("mock", () => expect(new (require("wirefold"))("lib").create("Pool").fake).toBe(true));`,
          "esm.test.mjs": `
          import Container from "wirefold";
          import Pool from "./esm/pool.mjs";
          test("new", () => expect(() => new Container("esm")).toThrow(/(?=[^]*pool.mjs)(?=[^]*Container.load)/));
          test("load", async () => expect((await Container.load("esm")).create("Pool")).toBeInstanceOf(Pool));`,
        },
        ["jest"],
      );

      const { stderr } = await node(dir, [
        "--experimental-vm-modules",
        "node_modules/jest/bin/jest.js",
        "-i",
        "--no-cache",
      ]);

      expect(stderr).toMatch(/Tests: +3 passed, 3 total/);
    },
  );

  test.concurrent(
    "Vitest: the import option and import.meta.glob each give one copy, and vi.mock applies",
    async () => {
      const dir = project(
        {
          "lib/pool.mjs": esmPool,
          "lib/mailer.mjs": `export default class Mailer {}`,
          "main.test.mjs": `
          import { expect, test, vi } from "vitest";
          import Container from "wirefold";
          import Pool from "./lib/pool.mjs";
          vi.mock("./lib/mailer.mjs", () => ({ default: class Mailer { fake = true; } }));

          test.each([
            () => Container.load("lib", { import: (file) => import(file) }),
            () => new Container({ modules: import.meta.glob("./lib/**/*.mjs", { eager: true }), base: "./lib" }),
          ])("one copy", async (open) => {
            const di = await open();
            expect(di.create("Pool")).toBeInstanceOf(Pool);
            expect(di.create("Mailer").fake).toBe(true);
          });`,
        },
        ["vitest"],
      );

      expect(await output(dir, ["node_modules/vitest/vitest.mjs", "run"], { NO_COLOR: "1" })).toMatch(
        /Tests +2 passed \(2\)/,
      );
    },
  );
});
