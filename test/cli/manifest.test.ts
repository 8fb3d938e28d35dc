import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, project } from "../support/packed";
import { classFile, wirefold } from "./command";

const read = (dir: string, file: string) => readFileSync(join(dir, file), "utf8");

test.concurrent(
  "a manifest is the same in any folder, and --check knows when it is out of date",
  async () => {
    const files = { "lib/db/pool.js": classFile("Pool", { singleton: true }) };
    const [here, there] = [project(files), project(files)];
    const check = "manifest lib --out gen/manifest.mjs --check";

    expect(await wirefold(here, check)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("does not exist"),
    });
    expect(existsSync(join(here, "gen"))).toBe(false);

    await wirefold(there, "manifest lib --out gen/manifest.mjs");
    const text = read(there, "gen/manifest.mjs");
    expect(text).toBe(`// Written by \`wirefold manifest\`. Do not edit it: run that command again.
/* eslint-disable */
import module1 from "../lib/db/pool.js";

export const options = {};

export default {
  format: 1,
  modules: {
    "db/pool.js": { value: module1 },
  },
  entries: {
    "db/pool.js": { key: "db/Pool", export: "value", wiring: { kind: "class", lifetime: "singleton" } },
  },
};
`);

    writeFileSync(join(there, "gen/manifest.mjs"), text.replaceAll("\n", "\r\n"));
    expect((await wirefold(there, check)).status).toBe(0);

    writeFileSync(join(there, "lib/cache.js"), classFile("Cache"));
    expect(await wirefold(there, check)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("out of date"),
    });
  },
);

test.concurrent("a manifest that lies in its library is no part of it, even once it is broken", async () => {
  const dir = project({
    "lib/pool.js": classFile("Pool"),
    "lib/manifest.mjs": `// Written by \`wirefold manifest\`.\nimport "./gone.js";`,
  });

  expect((await wirefold(dir, "manifest lib --out lib/manifest.mjs")).status).toBe(0);
  expect((await wirefold(dir, "manifest lib --out lib/manifest.mjs --check")).status).toBe(0);
});

test.concurrent(
  "a config file's data is carried over, and what reads the environment is named instead",
  async () => {
    const odd = '"`${x}</script>\n\u2028*/.x';
    const dir = project({
      "wirefold.config.json": `{
      "libraries": "lib",
      "scopeValues": ["request"],
      "parameters": { "db": { "size": 5, "url": "\${DB_URL}" }, "hosts": ["a", "\${UNSET_HOST}"], "__proto__": 1 },
      "components": { ${JSON.stringify(odd)}: { "value": { "__proto__": ${JSON.stringify(odd)} } } }
    }`,
      "lib/pool.js": classFile("Pool"),
      "main.mjs": `import Container from "wirefold";
      import manifest, { options } from "./manifest.mjs";
      const di = new Container(manifest, options);
      console.log(JSON.stringify([options, di.keys(), di.create(di.keys()[1])]));`,
    });
    const { status, stderr } = await wirefold(dir, "manifest --out manifest.mjs", { DB_URL: "s3cret" });

    expect(status).toBe(0);
    expect(read(dir, "manifest.mjs")).not.toMatch(/s3cret|<\/script/);
    for (const text of [stderr, read(dir, "manifest.mjs")]) {
      expect(text).toContain(`the parameters "db.url", "hosts"`);
      expect(text).toContain("new Container(manifest, options)");
    }
    expect(JSON.parse(await output(dir, ["main.mjs"]))).toEqual([
      { parameters: { db: { size: 5 }, ["__proto__"]: 1 }, scopeValues: ["request"] },
      ["Pool", odd],
      { ["__proto__"]: odd },
    ]);
  },
);

test.concurrent("what a module defines in code is named, and no value of it is written", async () => {
  const dir = project({
    "lib/pool.js": `module.exports = class Pool { static dependencies = [{ value: process.env.SECRET }]; };`,
    "di.js": `module.exports = new (require("wirefold"))("lib", { parameters: { key: process.env.SECRET } })
      .register({ Token: { value: process.env.SECRET }, Clock: class {}, Db: { alias: "Pool" } });`,
  });
  const { stdout, stderr } = await wirefold(dir, "manifest di.js --lazy", { SECRET: "s3cret" });

  expect(stdout).not.toContain("s3cret");
  expect(stdout.match(/key: "\w+"/g)).toEqual(['key: "Pool"', 'key: "Db"']);
  expect(stderr).toMatch(/defined in code: "Token", "Clock"\..*\n.*the parameters "key"/);
});

test.concurrent("a manifest in TypeScript compiles, and opens a container", async () => {
  const dir = project(
    {
      "wirefold.config.json": `{ "libraries": { "dir": "lib", "as": "db" }, "scopeValues": ["request"], "onConflict": "keep" }`,
      "lib/pool.ts": "export default class Pool { size: number = 5; }",
      "main.ts": `import Container from "wirefold"; import manifest, { options } from "./manifest.js";
      console.log(new Container(manifest, options).create<{ size: number }>("db/Pool").size);`,
    },
    ["tsx", "typescript", "@types/node"],
  );
  await wirefold(dir, "manifest --out manifest.ts");
  await output(
    dir,
    "node_modules/typescript/bin/tsc main.ts --strict --skipLibCheck --module node16 --types node --lib es2022".split(
      " ",
    ),
  );

  expect(await output(dir, ["main.js"])).toBe("5");
});

test.concurrent.each([
  ["a file that fails", { "lib/pool.js": "class {" }, /LOAD_FAILED[^]*lib.pool\.js/],
  ["a conflict", { "lib/a.js": classFile("Pool"), "lib/b.js": classFile("Pool") }, /CONFLICT/],
  ["a path that bundlers misread", { "lib/c#/pool.js": classFile("Pool") }, /Bundlers cannot import/],
  [
    "a package that is missing",
    { "lib/pool.js": classFile("Pool", { dependencies: ["npm:gone"] }) },
    /"gone"/,
  ],
  [
    "an inferred symbol",
    {
      "lib/pool.js": `module.exports = class Pool { static wiring = { infer: { clock: Symbol() } }; constructor(clock) {} };`,
    },
    /cannot hold this "infer"[^]*lib.pool\.js/,
  ],
])("no manifest is written for %s", async (_, files, words) => {
  const dir = project(files);

  expect(await wirefold(dir, "manifest lib --out manifest.mjs")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(words),
  });
  expect(existsSync(join(dir, "manifest.mjs"))).toBe(false);
});

test.concurrent("an object that is injected whole is not handed over without its variable", async () => {
  const dir = project({
    "wirefold.config.json": `{ "libraries": "lib", "parameters": { "db": { "size": 5, "url": "\${DB_URL:-x}" } } }`,
    "lib/pool.js": classFile("Pool", { dependencies: ["$db"] }),
    "main.mjs": `import Container from "wirefold";
      import manifest, { options } from "./manifest.mjs";
      console.log(new Container(manifest, options).check().map(({ chain }) => chain).join());`,
  });

  expect((await wirefold(dir, "manifest --out manifest.mjs")).stderr).toContain('the parameters "db".');
  expect(await output(dir, ["main.mjs"])).toBe("Pool,$db");
});

test.concurrent.each([
  ["manifest", "main.mjs"],
  ["types", "mine.ts"],
])("%s replaces its own file, and no other", async (command, file) => {
  const dir = project({ "lib/pool.js": classFile("Pool"), [file]: "// Mine\n" });
  const refused = await wirefold(dir, `${command} lib --out ${file}`);

  expect([refused.status, read(dir, file)]).toEqual([2, "// Mine\n"]);
  expect(refused.stderr).toContain("was not written by this command");

  writeFileSync(join(dir, file), `// A licence\n// Written by \`wirefold ${command}\`. Old\n`);
  expect((await wirefold(dir, `${command} lib --out ${file}`)).status).toBe(0);
  expect(read(dir, file)).toContain("Pool");
});

test.concurrent("a component that opts out of the default inference does so in the bundle too", async () => {
  const dir = project({
    "wirefold.config.yaml": `
      libraries: lib
      defaults: { infer: names }
      parameters: { currency: EUR }
      groups: { models: { match: "*", infer: false } }`,
    "lib/price.js": classFile("Price", {}, "constructor(currency) { this.currency = currency; }"),
    "main.mjs": `import Container from "wirefold";
      import manifest, { options } from "./manifest.mjs";
      console.log(new Container(manifest, options).create("Price", "USD").currency);`,
  });
  await wirefold(dir, "manifest --out manifest.mjs");

  expect(await output(dir, ["main.mjs"])).toBe("USD");
});

test.concurrent("a call of singleton() is named as left out", async () => {
  const dir = project({
    "lib/client.js": "module.exports = class Client {};",
    "di.js": `module.exports = new (require("wirefold"))("lib"); module.exports.singleton("Client", "url");`,
  });

  expect((await wirefold(dir, "manifest di.js")).stderr).toContain('the calls of singleton() for "Client"');
});

test.concurrent("a value in a file's own bind is read where the manifest runs, and not copied", async () => {
  const dir = project({
    "lib/api.js": `exports.wiring = { bind: { token: { value: process.env.TOKEN }, pin: Number(process.env.PIN) } };
      exports.default = class Api { constructor(token, pin) { this.seen = [token, pin]; } };`,
    "main.mjs": `import Container from "wirefold";
      Object.assign(process.env, { TOKEN: "live", PIN: "2" });
      const { default: manifest } = await import("./manifest.mjs");
      console.log((await new Container(manifest).createAsync("Api")).seen.join());`,
  });

  for (const flags of ["", " --lazy"]) {
    await wirefold(dir, `manifest lib --out manifest.mjs${flags}`, { TOKEN: "s3cret", PIN: "40404" });

    expect(read(dir, "manifest.mjs")).not.toMatch(/s3cret|40404/);
    expect(await output(dir, ["main.mjs"])).toBe("live,2");
  }
});
