import { project } from "../support/packed";
import { classFile, wirefold } from "./command";

const BROKEN = {
  "lib/missing.js": classFile("Missing", { dependencies: ["@Egs"] }),
  "lib/unclear.js": classFile("Unclear", { dependencies: ["@twin"] }),
  "lib/twin-a.js": classFile("Twin"),
  "lib/twin-b.js": classFile("TWIN"),
  "lib/one.js": classFile("Taken"),
  "lib/other.js": classFile("Taken"),
  "lib/egg.js": classFile("Egg", { dependencies: ["@Hen"] }),
  "lib/hen.js": classFile("Hen", { dependencies: ["@Egg"] }),
  "lib/cache.js": classFile("Cache", { singleton: true, dependencies: ["@Session"] }),
  "lib/session.js": classFile("Session", { lifetime: "scoped" }),
  "lib/port.js": classFile("Port", { dependencies: ["$http.port"] }),
  "lib/slip.js": `exports.default = class Slip {}; exports.dependancies = ["Egg"];`,
  "lib/parts/syntax.js": "class {",
  "lib/parts/throws.js": `throw new Error("no luck");`,
  "di.js": `module.exports = new (require("wirefold"))(__dirname + "/lib");`,
};

const summary = (stdout: string) =>
  JSON.parse(stdout)
    .problems.map(({ code, file }: any) => `${code} ${file}`)
    .sort();

test.concurrent.each(["lib", "di.js"])("check %s reports every problem in one run", async (target) => {
  const { status, stdout } = await wirefold(project(BROKEN), `check ${target} --json`);

  expect(status).toBe(1);
  expect(summary(stdout)).toEqual([
    "AMBIGUOUS lib/unclear.js",
    "CAPTIVE lib/cache.js",
    "CONFLICT lib/other.js",
    expect.stringMatching(/^CYCLE lib\/(egg|hen)\.js$/),
    "INVALID lib/slip.js",
    "LOAD_FAILED lib/parts/syntax.js",
    "LOAD_FAILED lib/parts/throws.js",
    "NOT_FOUND lib/missing.js",
    "NOT_FOUND lib/port.js",
  ]);
});

test.concurrent("a problem is printed with its chain and its file", async () => {
  const dir = project({
    "lib/db/pool.js": classFile("Pool"),
    "lib/orders.js": classFile("Orders", { dependencies: ["@db/Pol"] }),
  });

  expect(await wirefold(dir, "check lib")).toEqual({
    status: 1,
    stderr: "",
    stdout: `NOT_FOUND: Nothing is called "db/Pol". Did you mean "db/Pool"?
  Orders → db/Pol
  asked for in lib/orders.js

1 problem in 2 components.
`,
  });
});

test.concurrent(
  "check builds nothing, exits past an open timer, and keeps logs out of its JSON",
  async () => {
    const dir = project({
      "lib/pool.js": `setInterval(() => {}, 1000); console.log("loaded");
      ${classFile("Pool", { singleton: true }, `constructor() { console.log("built"); }`)}`,
    });
    const { status, stdout, stderr } = await wirefold(dir, "check lib --json");

    expect([status, JSON.parse(stdout), stderr]).toEqual([0, { components: 1, problems: [] }, "loaded\n"]);
  },
);

test.concurrent("a file that ends the process does not pass for a clean result", async () => {
  expect(await wirefold(project({ "lib/script.js": "process.exit(0);" }), "check lib")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a file calls process.exit()"),
  });
});

test.concurrent(
  "unset variables, and modules that fail only when imported, are problems like the others",
  async () => {
    const dir = project({
      "wirefold.config.yaml": `
      libraries: lib
      lazy: true
      parameters: { url: "\${UNSET_URL}", key: "\${UNSET_KEY}" }
      components: { Late: { module: ./late.mjs } }`,
      "late.mjs": `await 0; throw new Error("too late");`,
      "lib/pool.js": classFile("Pool", { dependencies: ["$url", "npm:slow", "@Gone"] }),
      "node_modules/slow/package.json": `{ "type": "module" }`,
      "node_modules/slow/index.js": `await 0; throw new Error("too slow");`,
    });
    const { problems } = JSON.parse((await wirefold(dir, "check --json")).stdout);

    expect(problems.map(({ message }: any) => message)).toEqual(
      ["UNSET_URL", "UNSET_KEY", "too late", "Gone", "too slow"].map((words) =>
        expect.stringContaining(words),
      ),
    );
  },
);

test.concurrent("a target with no components does not pass", async () => {
  const dir = project({
    "wirefold.config.yaml": "{ libraries: lib, include: lib/** }",
    "lib/pool.js": classFile("Pool"),
  });

  expect(await wirefold(dir, "check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("The target has no components"),
  });
});

test.concurrent("checking a folder says that the config file beside it was not read", async () => {
  const dir = project({
    "wirefold.config.yaml": "{ libraries: lib, parameters: { url: here } }",
    "lib/pool.js": classFile("Pool", { dependencies: ["$url"] }),
  });

  expect(await Promise.all([wirefold(dir, "check lib"), wirefold(dir, "check")])).toMatchObject([
    { status: 1, stderr: expect.stringContaining("wirefold.config.yaml was not read") },
    { status: 0, stderr: "" },
  ]);
});

test.concurrent("a file of the wrong module system is told apart from one with a syntax error", async () => {
  const dir = project({
    "lib/a/package.json": `{ "type": "commonjs" }`,
    "lib/a/pool.js": "export default class Pool {}",
    "lib/b/package.json": `{ "type": "module" }`,
    "lib/b/pool.js": "module.exports = class Pool {}",
  });

  const { stdout } = await wirefold(dir, "check lib");

  expect(stdout).toMatch(/Set "type": "module" in package.json.*\n.*a.pool\.js/);
  expect(stdout).toMatch(/Name it \.cjs.*\n.*b.pool\.js/);
});

test.concurrent(
  "a faulty definition is one problem among the others, and stops what writes or runs",
  async () => {
    const dir = project({
      "lib/a.js": classFile("A", { dependencies: ["@gone", "@Typo"] }),
      "lib/b.js": classFile("B"),
      "wirefold.config.json": JSON.stringify({
        libraries: ["lib"],
        components: { gone: { module: "./gone.js" }, lost: { module: "./lost.js" } },
      }),
    });
    const { status, stdout } = await wirefold(dir, "check --json");

    expect(status).toBe(1);
    expect(JSON.parse(stdout).problems.map(({ code, chain }) => [code, chain])).toEqual([
      ["LOAD_FAILED", ["gone"]],
      ["LOAD_FAILED", ["lost"]],
      ["NOT_FOUND", ["A", "Typo"]],
    ]);
    expect((await wirefold(dir, "check --from B")).status).toBe(1);
    for (const call of ["run wirefold.config.json B", "manifest", "compile --from B", "types"]) {
      expect(await wirefold(dir, call)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("there is no such module"),
      });
    }
  },
);

test.concurrent("--json prints JSON for a target that cannot be opened", async () => {
  const { status, stdout } = await wirefold(
    project({ "wirefold.config.json": `{ "lazzy": 1 }` }),
    "check --json",
  );

  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    components: 0,
    problems: [{ code: "INVALID", file: "wirefold.config.json" }],
  });
});
