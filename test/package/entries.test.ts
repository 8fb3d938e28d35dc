import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { checkout, output, project, tarball } from "../support/packed";
import { consumers } from "./consumers";

test.concurrent(
  "it runs from CommonJS, ES modules and TypeScript, with types that check in full",
  async () => {
    const dir = project(consumers, ["@types/node"]);

    expect(await output(dir, [require.resolve("typescript/bin/tsc")])).toBe("");
    for (const main of Object.keys(consumers).filter((path) => /\.[cm][jt]s$/.test(path))) {
      expect(await output(dir, [main.replace(/(.*)ts$/, "out/$1js")])).toBe("Hello, Ada");
    }
  },
);

test.concurrent("there is one Container, and one of every other export, however it is imported", async () => {
  const dir = project({
    "main.mjs": `
      import assert from "node:assert/strict";
      import { createRequire } from "node:module";
      import * as imported from "wirefold";
      import { Container as lexed } from "./node_modules/wirefold/dist/index.js";
      const required = createRequire(import.meta.url)("wirefold");

      assert.deepEqual(Object.keys(imported), Object.keys(required).sort());
      for (const name in imported) assert.equal(imported[name], required[name]);
      console.log(new Set([required, required.default, required.Container, lexed]).size, required.name);`,
  });

  expect(await output(dir, ["main.mjs"])).toBe("1 Container");
});

test.concurrent(
  "the CommonJS entries keep their first lines and their mark, and export nothing extra",
  async () => {
    const names = ["express", "fastify", "fetch", "koa", "react"];
    const dir = project(
      {
        "main.js": `
        for (const name of ${JSON.stringify(names)}) {
          console.log(Object.getOwnPropertyNames(require("wirefold/" + name)).sort().join());
        }`,
      },
      ["react"],
    );
    const textOf = (file: string) => readFileSync(join(dir, "node_modules/wirefold/dist", file), "utf8");

    expect((await output(dir, ["main.js"])).split("\n")).toEqual([
      ...Array(4).fill("__esModule,scopePerRequest"),
      "ContainerProvider,__esModule,useInject",
    ]);
    expect(textOf("cli/main.js")).toMatch(/^#!\/usr\/bin\/env node\n"use strict";/);
    expect(textOf("integrations/react.js")).toMatch(/^"use strict";\n"use client";/);
  },
);

test.concurrent("requiring it loads none of its dependencies", async () => {
  const dir = project({
    "main.js": `
      require("wirefold");
      console.log(Object.keys(require.cache).filter((file) => !file.startsWith(__dirname)));`,
  });

  expect(await output(dir, ["main.js"])).toBe("[]");
});

test.concurrent("the browser condition gives one module that imports nothing", async () => {
  const dir = project({
    "main.mjs": `
      import Container from "wirefold";
      console.log(import.meta.resolve("wirefold").split("/").at(-1));
      console.log(new Container().register("answer", { value: 42 }).create("answer"));`,
  });

  expect(await output(dir, ["--conditions=browser", "main.mjs"])).toBe("browser.mjs\n42");
  expect(readFileSync(join(dir, "node_modules/wirefold/dist/browser.mjs"), "utf8")).not.toMatch(
    /^import |\brequire\(/m,
  );
});

test("the browser entry is as large as the README says", () => {
  const { outputFiles } = buildSync({
    entryPoints: [join(project({}), "node_modules/wirefold/dist/browser.mjs")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const kilobytes = Math.round(gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000);

  expect(/is (\d+) kB minified/.exec(readFileSync(`${__dirname}/../../README.md`, "utf8"))?.[1]).toBe(
    `${kilobytes}`,
  );
});

test("the tarball holds every file that package.json names, and outside dist only what npm adds", () => {
  const listed = execFileSync("tar", ["-tzf", tarball()], { encoding: "utf8" });
  const files = listed
    .trim()
    .replace(/^package\//gm, "")
    .split("\n");
  const named = readFileSync(join(checkout, "package.json"), "utf8").match(/(?<="(\.\/)?)dist\/[^"]+/g)!;

  expect(files).toEqual(expect.arrayContaining([...named, "LICENSE"]));
  expect(files.filter((file) => !/^(dist\/.*|LICENSE|README\.md|package\.json)$/.test(file))).toEqual([]);
});

test("the lock file names no registry, so that it installs from any", () => {
  expect(readFileSync(join(checkout, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
