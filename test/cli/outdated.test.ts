import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { node, project } from "../support/packed";
import { BIN, classFile, wirefold } from "./command";

const MAIN = `
  import Container from "wirefold/core";
  import manifest, { options } from "./manifest.mjs";
  const di = new Container(manifest, options);
  for (const key of di.keys()) await di.createAsync(key);
  console.log(di.keys().join());`;

test.concurrent.each(["", " --lazy"])(
  "a manifest%s warns of each file whose wiring was edited since, and of no other",
  async (flag) => {
    const dir = project({
      "wirefold.config.json": JSON.stringify({
        libraries: "lib",
        components: { Adjusted: { lifetime: "transient", dependencies: [] } },
      }),
      "lib/adjusted.js": classFile("Adjusted", { singleton: true, dependencies: ["@Pool"] }),
      "lib/pool.js": classFile("Pool"),
      "lib/route.js": classFile("Route", { tags: ["route"] }),
      "lib/shop.js": classFile("Shop", { infer: "names" }, "constructor(pool) {}"),
      "main.mjs": MAIN,
    });
    await wirefold(dir, `manifest --out manifest.mjs${flag}`);
    expect(await node(dir, ["main.mjs"])).toMatchObject({ status: 0, stderr: "" });

    writeFileSync(join(dir, "lib/pool.js"), classFile("Pool", { singleton: true }));
    writeFileSync(join(dir, "lib/route.js"), classFile("Route", { tags: [] }));
    writeFileSync(
      join(dir, "lib/shop.js"),
      classFile("Shop", { infer: "names" }, "constructor(pool, route) {}"),
    );
    const { status, stderr } = await node(dir, ["main.mjs"]);

    expect(status).toBe(0);
    expect(stderr.trimEnd().split("\n")).toEqual([
      expect.stringMatching(/out of date: pool.js .* lifetime\. Run wirefold manifest again/),
      expect.stringMatching(/out of date: route.js .* tags\./),
      expect.stringMatching(/out of date: shop.js .* parameters\./),
    ]);
  },
);

test.concurrent(
  "--watch follows the library, and while it cannot, the old manifest says so when it runs",
  async () => {
    const dir = project({ "lib/pool.js": classFile("Pool"), "main.mjs": MAIN });
    const child = spawn(
      process.execPath,
      [BIN, ..."manifest lib --out manifest.mjs --lazy --watch".split(" ")],
      { cwd: dir },
    );
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
    const written = () => readFileSync(join(dir, "manifest.mjs"), "utf8");
    const until = async (holds: () => boolean) => {
      for (let tries = 0; !holds(); tries++) {
        if (tries > 3000) throw new Error(`It never came to ${holds}\n${printed}`);
        await setTimeout(20);
      }
    };

    try {
      await until(() => printed.includes("Watching"));
      writeFileSync(join(dir, "lib/mailer.js"), "class {");
      await until(() => written().includes("out of date"));
      expect(printed).toContain("LOAD_FAILED");
      expect(await node(dir, ["main.mjs"])).toEqual({
        status: 0,
        stdout: "Pool\n",
        stderr: expect.stringContaining("manifest.mjs is out of date"),
      });

      writeFileSync(join(dir, "lib/mailer.js"), classFile("Mailer"));
      await until(() => written().includes(`import("./lib/mailer.js")`));
      expect(await node(dir, ["main.mjs"])).toEqual({ status: 0, stdout: "Mailer,Pool\n", stderr: "" });
    } finally {
      child.kill();
    }
  },
);

test.concurrent.each([
  ["an alias", `.register("Db", { alias: process.env.FAKE ? "Fake" : "Pool" })`, `the definitions of "Db"`],
  ["a lifetime", `.register("Pool", { singleton: !process.env.FAKE })`, `the definitions of "Pool"`],
  ["a library", `; process.env.FAKE`, "its libraries and options"],
])("%s that a module may have chosen by the environment is noted as frozen", async (_what, code, named) => {
  const dir = project({
    "lib/pool.js": classFile("Pool"),
    "di.js": `module.exports = new (require("wirefold"))("lib")${code};`,
  });
  const { stdout, stderr } = await wirefold(dir, "manifest di.js");

  for (const text of [stdout, stderr]) {
    expect(text).toContain(`Frozen as di.js chose them in this run: ${named}.`);
  }
});
