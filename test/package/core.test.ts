import { output, project } from "../support/packed";

const ACROSS_AWAIT = `
  const di = new Container().register("Visit", { class: class {}, lifetime: "scoped" });
  di.scope().run(async () => {
    await null;
    di.create("Visit");
  }).then(() => console.log("kept"), (error) => console.log(error.code, error.message));`;

test.concurrent(
  "wirefold/core is one class by import and by require, with the exports of wirefold",
  async () => {
    const dir = project({
      "main.mjs": `
      import assert from "node:assert/strict";
      import { createRequire } from "node:module";
      import * as whole from "wirefold";
      import * as imported from "wirefold/core";
      const required = createRequire(import.meta.url)("wirefold/core");

      assert.deepEqual(Object.keys(imported), Object.keys(whole));
      for (const name in imported) assert.equal(imported[name], required[name]);
      console.log(required === imported.default, required.name, imported.WiringError === whole.WiringError);`,
    });

    expect(await output(dir, ["main.mjs"])).toBe("true Container true");
  },
);

test.concurrent.each([
  ["core", "container.js core.js"],
  ...["express", "fastify", "koa", "fetch", "react"].map((name) => [name, `${name}.js`]),
])("wirefold/%s loads, besides small shared chunks, only %s", async (entry, files) => {
  const main = `
    require("wirefold/${entry}");
    const ours = Object.keys(require.cache).filter((file) => /wirefold.dist.(?!chunks)/.test(file));
    console.log(ours.map((file) => require("node:path").basename(file)).sort().join(" "));`;

  expect(await output(project({ "main.js": main }, ["react"]), ["main.js"])).toBe(files);
});

test.concurrent.each([
  ["process.getBuiltinModule", "", /^kept$/],
  [
    "a global, even one that is set late",
    `delete process.getBuiltinModule;
     new Container().scope().run(() => (globalThis.AsyncLocalStorage = require("node:async_hooks").AsyncLocalStorage));`,
    /^kept$/,
  ],
  ["nothing, as on Node 20.15", "delete process.getBuiltinModule;", /^NO_SCOPE .*first await.*Node 20\.16/],
])(
  "where %s offers AsyncLocalStorage, a scope lasts across await or the error says why not",
  async (_what, prepare, printed) => {
    const main = `const Container = require("wirefold/core"); ${prepare} ${ACROSS_AWAIT}`;

    expect(await output(project({ "main.js": main }), ["main.js"])).toMatch(printed);
  },
);

test.concurrent(
  "a container of wirefold can include one of wirefold/core, which then sees its running scope",
  async () => {
    const main = `
    const plugin = new (require("wirefold/core"))().register({
      Visit: { factory: () => ({}), lifetime: "scoped" },
      visitNow: { factory: (visit) => visit, dependencies: [{ lazy: "@Visit" }], singleton: true },
    });
    const di = new (require("wirefold"))().include(plugin);
    const scope = di.scope();
    scope.run(() => console.log(di.create("visitNow")() === scope.create("Visit")));`;

    expect(await output(project({ "main.js": main }), ["main.js"])).toBe("true");
  },
);

test.concurrent.each(["browser", "worker", "workerd", "edge-light", "react-native"])(
  "under the condition %s, wirefold has no scanner, by import or by require",
  async (condition) => {
    const main = `
      import { createRequire } from "node:module";
      import Imported from "wirefold";
      for (const Container of [Imported, createRequire(import.meta.url)("wirefold").Container]) {
        try { new Container("."); } catch (error) { console.log(error.message.includes("has no folders")); }
      }`;

    expect(await output(project({ "main.mjs": main }), [`--conditions=${condition}`, "main.mjs"])).toBe(
      "true\ntrue",
    );
  },
);
