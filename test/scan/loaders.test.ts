import { buildSync } from "esbuild";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { comparing, programs, twoBuilds } from "../support/loading";
import { node, output, project } from "../support/packed";

const command = "node_modules/wirefold/dist/cli/main.js";

test.concurrent.each(programs)("$name", async ({ files, main, prints }) => {
  expect(await output(project(files), [main])).toBe(prints);
});

test.concurrent("under wirefold run, npm: gives an .mjs file the build that it imports", async () => {
  const dir = project({
    ...twoBuilds,
    "lib/same.mjs": comparing("dual"),
    "lib/app.mjs": `export const dependencies = ["@Same"]; export default (same) => console.log(same);`,
  });

  expect(await output(dir, [command, "run", "lib", "App"])).toBe("true");
});

test.concurrent("under tsx, npm: gives the build that the compiled file requires", async () => {
  const dir = project(
    {
      ...twoBuilds,
      "lib/a.ts": comparing("dual"),
      "lib/b.mjs": comparing("dual"),
      "main.cjs": `console.log(new (require("wirefold"))("lib").inject(["@A", "@B"]).join())`,
      "main.mjs": `
        import Container from "wirefold";
        console.log((await (await Container.load("lib")).injectAsync(["@A", "@B"])).join());`,
    },
    ["tsx"],
  );

  for (const main of ["main.cjs", "main.mjs"]) {
    expect(await output(dir, ["--import", "tsx", main])).toBe("true,true");
  }
});

test.concurrent(
  "under --preserve-symlinks, a linked class or package is the program's own copy",
  async () => {
    const dir = project({
      "shared/pool.js": `exports.dependencies = ["npm:linked"]; exports.default = class Pool { constructor(x) { this.x = x } }`,
      "elsewhere/index.js": "module.exports = {}",
      "main.js": `
      const pool = new (require("wirefold"))("lib", { lazy: true }).create("Pool");
      console.log(pool instanceof require("./lib/pool").default, pool.x === require("linked"));`,
    });
    symlinkSync(join(dir, "shared"), join(dir, "lib"), "junction");
    symlinkSync(join(dir, "elsewhere"), join(dir, "node_modules/linked"), "junction");

    expect(await output(dir, ["--preserve-symlinks", "main.js"])).toBe("true true");
  },
);

describe("files that fail through one import are one problem, with the file and the line", () => {
  const requiring = (name: string) => `require("../../settings.js"); module.exports = class ${name} {}`;
  const importing = (name: string) =>
    `import url from "../../settings.js"; url.length; export default class ${name} {}`;

  test.concurrent.each([
    ["CommonJS that throws", "js", requiring, `\nthrow new Error("no URL");`],
    ["CommonJS that calls what throws", "js", requiring, `\nJSON.parse("{");`],
    ["CommonJS with a syntax error", "js", requiring, `\nconst = 1;`],
    ["CommonJS that throws under an ES module", "mjs", importing, `\nthrow new Error("no URL");`],
    ["an ES module that throws", "mjs", importing, `export default "";\nthrow new Error("no URL");`],
    ["an ES module with a syntax error", "mjs", importing, `export default "";\nconst = 1;`],
  ])("%s", async (_name, extension, importer, settings) => {
    const dir = project({
      "settings.js": settings,
      "lib/web/page.cjs": `exports.dependencies = ["@db/Pool", "@mail"]; exports.default = class Page {}`,
      [`lib/db/connection.${extension}`]: importer("Pool"),
      [`lib/mail/smtp.${extension}`]: importer("Mailer"),
    });

    const { status, stdout } = await node(dir, [command, "check", "lib", "--json"]);

    expect([status, JSON.parse(stdout).problems]).toMatchObject([
      1,
      [{ code: "LOAD_FAILED", file: "settings.js", message: expect.stringContaining("settings.js:2") }],
    ]);
  });
});

test.concurrent("a package that is missing for a file which two others require is one problem", async () => {
  const dir = project({
    "settings.js": `require("absent")`,
    "lib/a.js": `require("../settings.js")`,
    "lib/b.js": `require("../settings.js")`,
  });

  const { stdout } = await node(dir, [command, "check", "lib", "--json"]);

  expect(JSON.parse(stdout).problems).toMatchObject([{ code: "LOAD_FAILED", file: "settings.js" }]);
});

test.concurrent("a folder scan inside a bundle points to compile and manifest", async () => {
  const dir = project({
    "lib/a.js": `require("left-in-the-bundle"); module.exports = class A {}`,
    "main.js": `
      for (const lib of [__dirname + "/lib", "lib"]) {
        try { new (require("wirefold"))(lib); } catch (error) { console.log(error.code, error.message.replace(/\\n/g, "")); }
      }`,
  });
  const [entry, outfile] = [join(dir, "main.js"), join(dir, "out/main.js")];
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: "node", logLevel: "silent" });

  expect((await output(dir, [outfile])).split("\n")).toEqual([
    expect.stringMatching(/^NOT_FOUND .*exist\. A bundle cannot scan.*wirefold compile.*wirefold manifest/),
    expect.stringMatching(/^LOAD_FAILED .*A bundle cannot scan/),
  ]);
});

test.concurrent("a program whose own import fails through the scan does not end in silence", async () => {
  const dir = project({
    "di.mjs": `import Container from "wirefold"; export default await Container.load("lib");`,
    "lib/users.mjs": `import "../di.mjs"; export default class Users {}`,
    "main.cjs": `import("./lib/users.mjs")`,
  });

  expect(await node(dir, ["main.cjs"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("LOAD_FAILED"),
  });
});

test.concurrent("a name that is inferred is not also reported as missing where its file failed", async () => {
  const dir = project({
    "wirefold.config.yaml": "{ libraries: lib, defaults: { infer: names } }",
    "lib/db/connection.js": `throw new Error("no URL"); module.exports = class Pool {}`,
    "lib/page.js": `module.exports = class Page { constructor(pool, typo) {} }`,
  });

  const { problems } = JSON.parse((await node(dir, [command, "check", "--json"])).stdout);

  expect(problems).toMatchObject([{ code: "LOAD_FAILED" }, { message: expect.stringContaining('"typo"') }]);
});

test.concurrent("a helper whose callback throws for one file is not taken for broken", async () => {
  const dir = project({
    "env.cjs": `exports.need = (...names) => names.forEach((name) => {\n throw new Error(name + " is unset") });`,
    "lib/a.mjs": `import { need } from "../env.cjs";\nneed("URL");\nexport default class A {}`,
    "lib/b.mjs": `import { need } from "../env.cjs";\nneed();\nexport default class B {}`,
  });

  expect(JSON.parse((await node(dir, [command, "check", "lib", "--json"])).stdout)).toMatchObject({
    components: 1,
    problems: [{ file: "lib/a.mjs", message: expect.stringContaining("env.cjs:2") }],
  });
});

test.concurrent("under tsx, a module that is not found is blamed on the file that imports it", async () => {
  const dir = project({ "lib/a.ts": `import "./absent"; export default class A {}` }, ["tsx"]);

  const { stdout } = await node(dir, [command, "check", "lib", "--json"]);

  expect(JSON.parse(stdout).problems).toMatchObject([{ code: "LOAD_FAILED", file: "lib/a.ts" }]);
});
