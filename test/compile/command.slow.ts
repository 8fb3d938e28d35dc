import { spawn } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { BIN, classFile, wirefold } from "../cli/command";
import { checkout, node, output, project } from "../support/packed";
import { twenty } from "./twenty";

const read = (dir: string, file: string) => readFileSync(join(dir, file), "utf8");

const CONFIG = `
libraries: lib
parameters:
  db: { url: "\${DB_URL}", size: 2 }
environments:
  production:
    parameters:
      db: { size: 20 }
`;

const FILES = {
  "wirefold.config.yaml": CONFIG,
  "lib/pool.js": classFile(
    "Pool",
    { dependencies: ["$db.url", "$db.size", "node:path"] },
    "constructor(url, size, path) { Object.assign(this, { url, size, sep: path.posix.sep }); }",
  ),
  "lib/job.mjs": `console.log("job imported"); export default class Job {}`,
  "main.mjs": `
    import open from "./wiring.mjs";
    console.log(JSON.stringify(await open({ parameters: { db: { url: "given" } } }).createAsync("Pool")));`,
};

test("the module runs with wirefold gone, keeps secrets out, and is the same in another folder", async () => {
  const [dir, other] = [project(FILES), project(FILES)];
  const call = "compile --environment production --out wiring.mjs";
  const [{ stderr }] = await Promise.all([wirefold(dir, call, { DB_URL: "s3cret" }), wirefold(other, call)]);
  rmSync(join(dir, "node_modules"), { recursive: true });

  expect(stderr).toContain(`give them to open() as parameters: "db.url".`);
  expect(read(dir, "wiring.mjs")).toBe(read(other, "wiring.mjs"));
  expect(await output(dir, ["main.mjs"])).toBe(`job imported\n{"url":"given","size":20,"sep":"/"}`);
});

test("a value that a module's code has put into wiring is copied, and the command says so", async () => {
  const dir = project({
    "lib/api.js": classFile("Api"),
    "container.mjs": `import Container from "wirefold";
      export default new Container("lib", { components: { Api: { dependencies: [{ value: process.env.REGION }] } } });`,
  });

  expect((await wirefold(dir, "compile container.mjs --out wiring.mjs", { REGION: "eu" })).stderr).toContain(
    `Copied as container.mjs had them in this run: the values in the wiring of "Api".`,
  );
});

test("--lazy imports only what is asked for, and a failed import is LOAD_FAILED", async () => {
  const dir = project({
    ...FILES,
    "job.mjs": `import open from "./wiring.mjs"; await open({ parameters: { "db.url": "" } }).createAsync("Job").catch((error) => console.log(error.code, error.cause.code));`,
  });
  await wirefold(dir, "compile --lazy --out wiring.mjs");

  expect(await output(dir, ["main.mjs"])).toBe(`{"url":"given","size":2,"sep":"/"}`);
  rmSync(join(dir, "lib/job.mjs"));
  expect(await output(dir, ["job.mjs"])).toBe("LOAD_FAILED ERR_MODULE_NOT_FOUND");
});

test("--check fails once the wiring has changed, and a problem writes nothing", async () => {
  const dir = project(FILES);
  const status = async (flags: string) =>
    (await wirefold(dir, `compile --from Pool --out lib/wiring.mjs${flags}`)).status;
  await status("");
  const written = read(dir, "lib/wiring.mjs");

  expect(written).not.toContain("job.mjs");
  expect(await status(" --check")).toBe(0);
  writeFileSync(join(dir, "lib/pool.js"), classFile("Pool", { singleton: true }));
  expect(await status(" --check")).toBe(1);
  writeFileSync(join(dir, "lib/pool.js"), classFile("Pool", { dependencies: ["@Typo"] }));
  expect(await status("")).toBe(1);
  expect(read(dir, "lib/wiring.mjs")).toBe(written);
});

test("--watch follows new files and edits, and outlives a broken file", async () => {
  const dir = project({
    "lib/pool.js": classFile("Pool"),
    "main.mjs": `import open from "./wiring.mjs";
      const di = open();
      console.log(di.keys().join(), di.create("Pool") === di.create("Pool"));`,
  });
  const child = spawn(process.execPath, [BIN, ..."compile lib --out wiring.mjs --watch".split(" ")], {
    cwd: dir,
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const until = async (holds: () => boolean) => {
    for (let tries = 0; !holds(); tries++) {
      if (tries > 3000) throw new Error(`It never came to ${holds}\n${printed}`);
      await setTimeout(20);
    }
  };

  try {
    await until(() => printed.includes("Watching"));
    writeFileSync(join(dir, "lib/mailer.js"), "class {");
    await until(() => read(dir, "wiring.mjs").includes("out of date"));
    expect(printed).toContain("LOAD_FAILED");
    expect(await node(dir, ["main.mjs"])).toEqual({
      status: 0,
      stdout: "Pool false\n",
      stderr: expect.stringContaining("wiring.mjs is out of date"),
    });

    writeFileSync(join(dir, "lib/pool.js"), classFile("Pool", { singleton: true }));
    writeFileSync(join(dir, "lib/mailer.js"), classFile("Mailer"));
    await until(() => /mailer\.js[^]*singleton\("Pool"/.test(read(dir, "wiring.mjs")));
    expect(await node(dir, ["main.mjs"])).toEqual({ status: 0, stdout: "Mailer,Pool true\n", stderr: "" });
  } finally {
    child.kill();
  }
});

// These limits are what the rules now take, and keep the module from growing unnoticed.
test.each([
  ["are synchronous", false, 2_000],
  ["have asynchronous start, disposal, a scope and a lazy reference", true, 4_510],
])(
  "over 20 classes wired by hand, minified and gzipped, it adds little where they %s",
  async (_, full, most) => {
    const dir = project(twenty(full));
    await wirefold(dir, "compile lib --out wiring.mjs");
    const [compiled, byHand] = ["compiled.mjs", "by-hand.mjs"].map((entry) => {
      const { outputFiles } = buildSync({
        entryPoints: [join(dir, entry)],
        bundle: true,
        minify: true,
        format: "esm",
        write: false,
      });
      return gzipSync(outputFiles[0].contents, { level: 9 }).length;
    });

    expect(await output(dir, ["compiled.mjs"])).toBe("App");
    expect(compiled - byHand).toBeLessThanOrEqual(most);
  },
);

// Users commit their compiled modules, so this one has to go on running. Do not write it again.
test("a module that the first release wrote still runs, and serves an integration", async () => {
  const dir = project();
  cpSync(join(checkout, "fixtures/compiled"), dir, { recursive: true });

  expect(await node(dir, ["main.mjs"])).toMatchObject({
    stderr: "",
    stdout: "open memory://\ncommit /orders\nGET /orders from memory://\nclose\n",
  });
});

test.each(["service/container.ts", "react/wirefold.config.json"])(
  "the module compiled from examples/%s is up to date",
  async (target) => {
    project();
    const call = ["compile", basename(target), "--out", "wiring.ts", "--check"];

    expect(
      await output(join(checkout, "examples", dirname(target)), [
        join(checkout, "dist/cli/main.js"),
        ...call,
      ]),
    ).toContain("up to date");
  },
);
