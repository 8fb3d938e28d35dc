import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkout, node, project } from "../support/packed";
import { classFile, wirefold } from "./command";

const UNFILLED = classFile("Cache", { lifetime: "singleton" }, "constructor(db) { this.db = db; }");

test.concurrent("warnings are printed, and fail only a strict check", async () => {
  const dir = project({ "lib/cache.js": UNFILLED });
  const stdout = expect.stringMatching(
    /^WARNING: Nothing fills [^]*\nNo problems and 1 warning in 1 component\.\n$/,
  );

  expect(await wirefold(dir, "check lib")).toMatchObject({ status: 0, stdout });
  expect(await wirefold(dir, "check lib --strict")).toMatchObject({ status: 1, stdout });
  expect(JSON.parse((await wirefold(dir, "check lib --json")).stdout)).toEqual({
    components: 1,
    problems: [],
    warnings: [{ code: "WARNING", message: expect.any(String), chain: ["Cache"], file: "lib/cache.js" }],
    unchecked: 0,
  });
});

test.concurrent("components that read a cradle freely are named, and fail no check", async () => {
  const dir = project({
    "lib/a.js": classFile("A", { infer: "cradle" }, "constructor(cradle) { this.cradle = cradle; }"),
    "lib/b.js": classFile("B", { infer: "cradle" }, "constructor({ A }) {}"),
    "lib/c.js": classFile("C", { infer: "cradle" }, "constructor({ parts }) {}"),
    "lib/parts/d.js": classFile("D"),
  });

  expect(await wirefold(dir, "check lib --strict")).toMatchObject({
    status: 0,
    stdout:
      "No problems in 4 components.\n2 components could not be checked, since they read a cradle freely: " +
      '"A", "C". Destructure the cradle down to each component, or declare `dependencies`.\n',
  });
  expect(JSON.parse((await wirefold(dir, "check lib --json")).stdout)).toMatchObject({
    unchecked: 2,
    uncheckedKeys: ["A", "C"],
  });
  expect((await wirefold(dir, "check lib --from C")).stdout).toContain('it reads a cradle freely: "C".');
});

test.concurrent("of a decorator and what it wraps, the one that reads a cradle freely is named", async () => {
  const FREE = "constructor(cradle) { this.cradle = cradle; }";
  const dir = project({
    "lib/mailer.js": classFile("Mailer", { infer: "cradle" }, FREE),
    "lib/retry.js": classFile("Retry", { decorates: "Mailer", dependencies: ["@Mailer"] }),
    "lib/store.js": classFile("Store"),
    "lib/trace.js": classFile("Trace", { decorates: "Store", infer: "cradle" }, FREE),
  });

  const { uncheckedKeys } = JSON.parse((await wirefold(dir, "check lib --json")).stdout);

  expect(uncheckedKeys).toEqual(["Mailer", "Trace"]);
});

test.concurrent.each([
  "fixtures/commonjs",
  "fixtures/babel",
  "fixtures/esm",
  "fixtures/typescript",
  "examples/shop/lib",
])("%s gives no warning", async (folder) => {
  const parameters = { db: { url: "" }, invoice: { days: 30 }, shop: { currency: "EUR" }, stock: {} };
  const dir = project({ "wirefold.config.json": JSON.stringify({ libraries: "lib", parameters }) }, ["tsx"]);
  cpSync(join(checkout, folder), join(dir, "lib"), { recursive: true });

  expect(await wirefold(dir, "check --strict")).toMatchObject({ status: 0, stderr: "" });
});

describe("--from", () => {
  const files = {
    "lib/web/server.js": classFile("Server", { dependencies: ["@Pool", { lazy: "@Cache" }] }),
    "lib/pool.js": classFile("Pool"),
    "lib/cache.js": UNFILLED,
    "lib/job.js": classFile("Job", { dependencies: ["@Typo", "$url"] }),
    "wirefold.config.yaml": "{ libraries: lib, parameters: { url: '${UNSET_URL}' } }",
  };

  test.concurrent.each([
    ["Pool", 1, [], 0],
    ["web/Server", 3, [], 1],
    ["web", 3, [], 1],
    ["Job", 1, ["Typo", "UNSET_URL"], 0],
    ["Pool --from Cache", 2, [], 1],
  ])("%s checks %i components, and finds %j", async (from, components, problems, warnings) => {
    const { status, stdout } = await wirefold(project(files), `check --json --from ${from}`);
    const result = JSON.parse(stdout);

    expect([status, result.components, result.warnings?.length ?? 0]).toEqual([
      Math.sign(problems.length),
      components,
      warnings,
    ]);
    expect(result.problems).toHaveLength(problems.length);
    for (const words of problems) expect(JSON.stringify(result.problems)).toContain(words);
  });

  test.concurrent("a file that fails counts only where it is needed", async () => {
    const dir = project({
      ...files,
      "lib/report.js": classFile("Report", { dependencies: ["@Broken"] }),
      "lib/broken.js": "throw new Error('no disk');",
    });

    expect(await wirefold(dir, "check --from Pool")).toMatchObject({ status: 0 });
    expect(await wirefold(dir, "check --from Report")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^LOAD_FAILED: .*no disk[^]*\n1 problem in/),
    });
  });

  test.concurrent("an unknown key is refused", async () => {
    expect(await wirefold(project(files), "check --from Pol")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Did you mean "Pool"?'),
    });
  });
});

describe("a file that imports the container's module, and is loaded before it", () => {
  const REPORT =
    "console.log(di.inject('#route').length, di.check({ strict: true }).map((one) => one.code + ' ' + one.file).join())";
  const commonJs = {
    "di.js": `module.exports = new (require("wirefold"))(__dirname + "/lib");`,
    "lib/home.js": classFile("Home", { tags: ["route"] }),
    "lib/users.js": `require("../di.js"); ${classFile("Users", { tags: ["route"] })}`,
    "main.js": `require("./lib/users.js"); const di = require("./di.js"); ${REPORT}; di.start();`,
  };
  const route = (name: string) => `export default class ${name} { static wiring = { tags: ["route"] }; }`;
  const esModules = (opening: string) => ({
    "di.mjs": `import Container from "wirefold"; export default ${opening};`,
    "lib/home.mjs": route("Home"),
    "lib/users.mjs": `import "../di.mjs"; ${route("Users")}`,
    "main.mjs": `import "./lib/users.mjs"; import di from "./di.mjs"; await di.start(); ${REPORT}`,
  });

  const hoisted = {
    ...commonJs,
    // As tsc compiles `export default function users() {}`.
    "lib/users.js": `exports.default = users; require("../di.js"); exports.wiring = { tags: ["route"] }; function users() {}`,
  };

  test.concurrent.each([
    ["a CommonJS class", commonJs, /^1 WARNING .*users[^]*WirefoldWarning[^]*missing from "#route"/],
    ["a compiled function", hoisted, /^1 WARNING .*users[^]*WirefoldWarning[^]*missed "tags"/],
    [
      "an ES module",
      esModules(`await Container.load(new URL("lib", import.meta.url))`),
      /It imports di\.mjs/,
    ],
    [
      "a lazy ES module",
      esModules(`new Container(new URL("lib", import.meta.url), { lazy: true })`),
      /^2 \n$/,
    ],
  ])("is never missing from its tag in silence: %s", async (_, files, expected) => {
    const { stdout, stderr } = await node(project(files), ["main.js" in files ? "main.js" : "main.mjs"]);

    expect(stdout + stderr).toMatch(expected);
  });

  test.concurrent("is a warning to the command", async () => {
    const { stdout } = await wirefold(project(commonJs), "check lib");

    expect(stdout).toMatch(/^WARNING: A file is missing from "#route".*\n {2}in lib\/users\.js/);
  });

  test.concurrent("is not the program's entry file, which holds no component", async () => {
    const dir = project({
      ...commonJs,
      "lib/users.js": classFile("Users", { tags: ["route"] }),
      "lib/main.js": `const di = require("../di.js"); ${REPORT}; di.start();`,
    });

    expect(await node(dir, ["lib/main.js"])).toMatchObject({ stdout: "2 \n", stderr: "" });
    expect(await wirefold(dir, "check lib --strict")).toMatchObject({ status: 0 });
  });
});
