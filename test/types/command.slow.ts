import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { project } from "../support/packed";
import { COMMAND, types } from "./tools";

const files = {
  "lib/db/pool.js": `module.exports = class Pool { constructor() { throw new Error("built"); } };`,
  "lib/report.js": `exports.dependencies = ["@db/Pool", "$password", { value: "hunter2" }];
    exports.default = class Report {};
    setInterval(() => {}, 1000);`,
};

test("--out writes what is otherwise printed, the same in any folder, and --check tells when it is stale", async () => {
  const [dir, elsewhere] = [project(files), project(files)];
  const check = () => types(dir, "lib", "--out", "library.ts", "--check");
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining("does not exist") });

  await types(dir, "lib", "--out", "library.ts");
  const written = readFileSync(join(dir, "library.ts"), "utf8");
  expect(written).toContain(`"db/Pool": Entry<"transient", typeof import("./lib/db/pool.js")>;`);
  expect(written).not.toContain("hunter2");
  expect(await types(elsewhere, "lib")).toEqual({ status: 0, stdout: written, stderr: "" });
  expect(await check()).toMatchObject({ status: 0 });

  writeFileSync(join(dir, "lib/new.js"), "module.exports = class New {};");
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining("out of date") });
  expect(readFileSync(join(dir, "library.ts"), "utf8")).toBe(written);
});

test("a module's options are typed, and what it registers is left to the types of register", async () => {
  const dir = project({
    ...files,
    "container.js": `const Container = require("wirefold");
      module.exports = new Container({ dir: __dirname + "/lib", as: "shop" }, { components: { port: { value: 80 } } })
        .register("clock", () => new Date());`,
  });

  const { stdout } = await types(dir, "container.js");

  expect(stdout.match(/(?<=^ {2}").*(?=": Entry)/gm)).toEqual(["shop/db/Pool", "shop/Report", "port"]);
  expect(stdout).toContain(`dependency1: Library["shop/db/Pool"]["instance"]`);
});

test("a missing key, and checks that a declaration file would hide, each get a note", async () => {
  const dir = project({ "lib/a.js": `exports.dependencies = ["@Typo"]; exports.default = class A {};` });

  const { status, stderr } = await types(dir, "lib", "--out", "library.d.ts");

  expect(status).toBe(0);
  expect(stderr).toMatch(/"A" are not in the target[^]*skipLibCheck/);
});

test("a file that fails to load is an error, and nothing is written", async () => {
  const dir = project({ ...files, "lib/broken.js": "class {" });

  const outcome = await types(dir, "lib", "--out", "library.ts");

  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("broken.js") });
  expect(existsSync(join(dir, "library.ts"))).toBe(false);
});

test.each([
  [["--out", "library.js"], "End --out in .ts"],
  [["--watch"], "Name that file with --out"],
  [["--watch", "--check", "--out", "library.ts"], "cannot be used with"],
  [["--out", "lib/a.ts"], "is a file of the target itself"],
])("types lib %j is a wrong call", async (args, advice) => {
  const dir = project({ "lib/a.ts": "export default class A {}" }, ["tsx"]);

  expect(await types(dir, "lib", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
  expect(readFileSync(join(dir, "lib/a.ts"), "utf8")).toBe("export default class A {}");
});

test("--watch follows new folders, edits and removals, and outlives a broken file", async () => {
  const dir = project(files);
  const child = spawn(process.execPath, [COMMAND, "types", "lib", "--out", "library.ts", "--watch"], {
    cwd: dir,
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const written = () => readFileSync(join(dir, "library.ts"), "utf8");
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  };
  const until = async (holds: () => boolean) => {
    for (let tries = 0; !holds(); tries++) {
      if (tries > 1000) throw new Error(`It never came to ${holds}\n${printed}`);
      await new Promise((done) => setTimeout(done, 20));
    }
  };

  try {
    await until(() => printed.includes("Watching"));
    write("lib/mail/sender.js", "module.exports = class Sender {};");
    await until(() => written().includes(`"mail/Sender"`));
    write("lib/mail/sender.js", "class {");
    await until(() => printed.includes("LOAD_FAILED"));
    expect(written()).toContain(`"mail/Sender"`);
    write("lib/mail/sender.js", "module.exports = class Mailer {};");
    await until(() => written().includes(`"mail/Mailer"`));
    rmSync(join(dir, "lib"), { recursive: true });
    write("lib/only.js", "module.exports = class Only {};");
    await until(() => written().includes(`"Only"`));
    expect(written()).not.toContain("Mailer");
  } finally {
    child.kill();
  }
});
