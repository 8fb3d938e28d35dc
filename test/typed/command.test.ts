import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { wirefold } from "../cli/command";
import { node, output, project } from "../support/packed";
import { expected, scenario, shop, tsc } from "./shop";

test.concurrent(
  "check passes, and list says what each parameter gets and why, and marks what is passed over",
  async () => {
    const dir = shop();
    const [check, list] = await Promise.all([wirefold(dir, "check"), wirefold(dir, "list")]);
    const rows = list.stdout.split("\n").map((line) => line.split(/ {2,}/));

    expect(check).toMatchObject({ status: 0 });
    expect(rows).toEqual(
      expect.arrayContaining([
        ["Base", "abstract", "singleton", "src/lib/base.ts"],
        ["Money", "data", "singleton", "src/lib/money.ts"],
        ["Checkout", "mailer: () => Mailer", "() => @Mailer", "a definition stands for the type"],
        ["Checkout", "all: Mailer[]", "[@mail/Quiet, @mail/Smtp]", "they provide the type"],
        ["Checkout", "customer: string", "argument", "nothing else fills it"],
        ["Checkout", "retries: number", "$retries", "a parameter has its name"],
        ["Receipt", "mailer: Smtp", "@mail/Smtp", "it is of that very class"],
      ]),
    );
  },
);

test.concurrent("graph draws what the types ask for", async () => {
  const { stdout } = await wirefold(shop(), "graph --format json");
  const { components } = JSON.parse(stdout);

  expect(components.find(({ key }) => key === "Checkout").dependencies.map(({ key }) => key)).toEqual([
    "Mailer",
    "mail/Quiet",
    "mail/Smtp",
    "Receipt",
    "retries",
  ]);
});

test.concurrent("the generated types know what is left to the caller", async () => {
  const dir = shop(
    {
      noEmit: true,
      skipLibCheck: true,
      types: ["node"],
      typeRoots: [join(__dirname, "../../node_modules/@types")],
    },
    {
      "src/main.ts": `
        import Container from "wirefold";
        import type { Library } from "./library";
        const di = new Container<Library>("src/lib");
        di.create("Checkout", "Ada").seen;
        // @ts-expect-error
        di.create("Checkout");
        // @ts-expect-error
        di.create("Checkout", 1);`,
    },
  );

  expect(await wirefold(dir, "types --out src/library.ts")).toMatchObject({ status: 0, stderr: "" });
  expect(await node(dir, [tsc])).toMatchObject({ status: 0, stdout: "" });
});

test.concurrent.each(["", " --lazy"])(
  "manifest%s bakes the result in, for a minified browser bundle",
  async (flag) => {
    const main = `import Container from "wirefold"; import library, { options } from "./manifest.js";
    const di = new Container(library, options); await di.createAsync("Checkout", "first"); ${scenario}`;
    const dir = shop({}, { "src/main.js": main });

    expect(await wirefold(dir, `manifest --out src/manifest.js${flag}`)).toMatchObject({ status: 0 });
    buildSync({
      absWorkingDir: dir,
      entryPoints: ["src/main.js"],
      outfile: "bundle.mjs",
      bundle: true,
      minify: true,
      format: "esm",
    });
    expect(readFileSync(join(dir, "src/manifest.js"), "utf8")).not.toContain(dir);
    rmSync(join(dir, "src"), { recursive: true });
    expect(await output(dir, ["bundle.mjs"])).toBe(expected);
  },
);

test.concurrent(
  "a program that does not use types loads neither the parser nor the reader of tsconfig.json",
  async () => {
    const dir = project({
      "lib/a.js": "module.exports = class A {}",
      "main.js": `const di = new (require("wirefold"))("lib"); di.create("A"); di.check();
      console.log(Object.keys(require.cache).filter((file) => /babel|get-tsconfig|typed/.test(file.replace(process.cwd(), ""))));`,
    });

    expect(await output(dir, ["main.js"])).toBe("[]");
  },
);

test.concurrent("compile bakes the result in too", async () => {
  const main = `import open from "./wiring.mjs"; const di = open(); await di.start();
    console.log(JSON.stringify(di.create("Checkout", "Ada").seen));`;
  const dir = shop({}, { "src/main.mjs": main });

  expect(await wirefold(dir, "compile --out src/wiring.mjs")).toMatchObject({ status: 0 });
  buildSync({
    absWorkingDir: dir,
    entryPoints: ["src/main.mjs"],
    outfile: "bundle.mjs",
    bundle: true,
    format: "esm",
  });
  expect(JSON.parse(await output(dir, ["bundle.mjs"]))).toEqual(JSON.parse(expected)[1]);
});
