import { execSync } from "node:child_process";
import { library } from "../support/library";
import { comparing, programs, twoBuilds } from "../support/loading";
import { project, run, tarball } from "../support/packed";
import { installed, installedYarn } from "./install";

const quiet = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const command = "node_modules/wirefold/dist/cli/main.js";

describe.each(["Node 22", "Node 24", "Bun", "Deno"] as const)("%s", (runtime) => {
  test.each(programs)("$name", async ({ files, main, prints }) => {
    const flags = runtime === "Deno" ? ["run", "--allow-all"] : [];

    const { stdout, stderr } = await run(installed(runtime), project(files), [...flags, main], quiet);

    expect({ stdout: stdout.trimEnd(), stderr }).toMatchObject({ stdout: prints });
  });
});

test("on Bun, npm: finds the modules that Bun has built in", async () => {
  const dir = project({
    "lib/a.mjs": `
      import { Database } from "bun:sqlite";
      import { WebSocketServer } from "ws";
      import { file } from "bun";
      import { join } from "path";
      export const dependencies = ["npm:bun:sqlite", "npm:ws", "npm:bun", "npm:path"];
      export default (sqlite, ws, bun, path) =>
        [sqlite.Database === Database, ws.WebSocketServer === WebSocketServer, bun.file === file, path.join === join];`,
    "main.mjs": `import Container from "wirefold"; console.log(new Container("lib").create("A").join());`,
  });

  expect(await run(installed("Bun"), dir, ["main.mjs"], quiet)).toMatchObject({
    stdout: "true,true,true,true\n",
  });
});

test.each(["Node 22", "Node 24"] as const)(
  "under --permission on %s, an absent npm:x? is undefined",
  async (runtime) => {
    const dir = project({
      "lib/a.cjs": `exports.dependencies = ["npm:absent?"]; exports.default = (absent) => typeof absent;`,
      "lib/b.mjs": `export const dependencies = ["npm:absent?"]; export default (absent) => typeof absent;`,
      "main.cjs": `console.log(new (require("wirefold"))("lib", { lazy: true }).inject(["@A", "@B"]).join());`,
    });
    // The scratch project links the dependencies in from the checkout.
    const allowed = [dir, require.resolve("resolve.exports").replace(/dist.*/, "")].map(
      (path) => `--allow-fs-read=${path}`,
    );

    expect(await run(installed(runtime), dir, ["--permission", ...allowed, "main.cjs"])).toMatchObject({
      stdout: "undefined,undefined\n",
      stderr: "",
    });
  },
);

test.each(["Node 22", "Node 24"] as const)(
  "on %s without tsx, check gives a syntax error in TypeScript with its line, and the other problems",
  async (runtime) => {
    const dir = project({
      "package.json": `{ "type": "module" }`,
      "lib/a/pool.ts": "export default class Pool {\n  size: number = ;\n}",
      "lib/a/twice.ts": "export const a = 1;\nconst a: number = 2;",
      "lib/b/mail.ts": `export const dependencies = ["@b/Typo"]; export default class Mail {}`,
    });

    const { stdout } = await run(installed(runtime), dir, [command, "check", "lib"]);

    expect(stdout).toMatch(/pool\.ts:2[^]*twice\.ts[^]*Typo/);
    expect(stdout).not.toContain("tsx");
  },
);

test("under Yarn's Plug'n'Play, npm: gives an .mjs file the build that it imports", async () => {
  const packed = Object.entries(twoBuilds).map(([path, text]) => [
    path.replace("node_modules", "vendor"),
    text,
  ]);
  const dir = library({
    ...Object.fromEntries(packed),
    "package.json": JSON.stringify({
      dependencies: { dual: "file:./vendor/dual", wirefold: `file:${tarball()}` },
    }),
    "yarn.lock": "",
    "lib/a.mjs": comparing("dual"),
    "lib/b.cjs": `exports.dependencies = ["npm:dual", "npm:absent?"]; exports.default = (dual, absent) => dual === require("dual") && !absent;`,
    "main.mjs": `
      import Container from "wirefold";
      console.log((await (await Container.load("lib")).injectAsync(["@A", "@B"])).join());`,
  });
  const registry = execSync("npm config get registry", { encoding: "utf8" }).trim();
  const env = {
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_ENABLE_HARDENED_MODE: "0",
    YARN_GLOBAL_FOLDER: `${dir}/.global`,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  };
  const yarn = (...args: string[]) => run(installedYarn(), dir, args, env);

  expect(await yarn("install")).toMatchObject({ status: 0 });
  expect(await yarn("node", "main.mjs")).toMatchObject({ stdout: "true,true\n" });
});
