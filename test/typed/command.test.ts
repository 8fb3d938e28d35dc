import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { wirefold } from "../cli/command";
import { node, output, project } from "../support/packed";

const tsc = "node_modules/typescript/bin/tsc";

const sources = {
  "src/lib/mail/mailer.ts": `export interface Mailer { send(): string }`,
  "src/lib/mail/smtp.ts": `import type { Mailer } from "@/mail/mailer"; export class Smtp implements Mailer { send() { return "smtp"; } }`,
  "src/lib/mail/quiet.ts": `import type { Mailer } from "./mailer"; export default { send: () => "quiet" } satisfies Mailer;`,
  "src/lib/money.ts": `export class Money { static unit = "EUR"; constructor(public cents: number) {} }`,
  "src/lib/base.ts": `export abstract class Base { constructor(hidden: () => void) {} }`,
  "src/lib/receipt.ts": `import type { Smtp } from "./mail/smtp";
    export const singleton = false;
    export class Receipt { constructor(public mailer: Smtp, public total: number) {} }`,
  "src/rows.ts": `export class Row { static table = "rows"; }`,
  "src/lib/checkout.ts": `
    import type { Mailer } from "@/mail/mailer";
    import type { Money } from "./money";
    import type { Receipt } from "./receipt";
    import type { Row } from "../rows";
    interface Cache { get(): void }
    export const wiring = { singleton: false, bind: { label: { value: "shop" } } };
    export class Checkout {
      seen: unknown[];
      constructor(
        mailer: () => Mailer,
        all: Mailer[],
        customer: string,
        Bill: new (total: number) => Receipt,
        Price: typeof Money,
        Rows: typeof Row,
        { cache, retries, label }: { cache?: Cache; retries: number; label: string },
      ) {
        this.seen = [mailer().send(), all.map((one) => one.send()), customer, new Bill(5).total, Price.unit, Rows.table, cache, retries, label];
      }
    }`,
};

const options = {
  defaults: { infer: "types", singleton: true },
  parameters: { retries: 3 },
  components: { Mailer: { alias: "mail/Smtp" } },
};

const scenario = `
  await di.start();
  const refusal = (key) => di.createAsync(key).catch((error) => error.code);
  console.log(JSON.stringify([di.check(), di.create("Checkout", "Ada").seen, await Promise.all(["Checkout", "Money", "Base"].map(refusal))]));`;

const expected = JSON.stringify([
  [],
  ["smtp", ["quiet", "smtp"], "Ada", 5, "EUR", "rows", null, 3, "shop"],
  ["NOT_FOUND", "NOT_FOUND", "INVALID"],
]);

function shop(compilerOptions: object = {}, files: Record<string, string> = {}): string {
  const paths = { "@/*": ["./src/lib/*"] };
  const all = {
    strict: true,
    module: "node16",
    types: [],
    rootDir: "src",
    outDir: "dist",
    paths,
    ...compilerOptions,
  };
  return project(
    {
      ...sources,
      "tsconfig.json": JSON.stringify({ compilerOptions: all, include: ["src"] }),
      "wirefold.config.json": JSON.stringify({ libraries: ["src/lib"], ...options }),
      "compiled.mjs": `import Container from "wirefold"; const di = new Container("dist/lib", ${JSON.stringify(options)}); ${scenario}`,
      ...files,
    },
    ["tsx", "typescript"],
  );
}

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

describe("the compiler's output", () => {
  test.concurrent.each([
    ["source maps", { sourceMap: true }, true],
    ["source maps that hold their sources", { inlineSourceMap: true, inlineSources: true }, false],
    ["declarations and source maps", { declaration: true, sourceMap: true }, true],
  ])("is wired through its %s", async (_what, compilerOptions, keepsSources) => {
    const dir = shop(compilerOptions);
    await output(dir, [tsc, "--noCheck"]);
    if (!keepsSources) rmSync(join(dir, "src"), { recursive: true });

    expect(await output(dir, ["compiled.mjs"])).toBe(expected);
  });

  test.concurrent(
    "is wired through its declarations alone, once a value that `satisfies` is annotated",
    async () => {
      const quiet = `import type { Mailer } from "./mailer"; const quiet: Mailer = { send: () => "quiet" }; export default quiet;`;
      const dir = shop({ declaration: true }, { "src/lib/mail/quiet.ts": quiet });
      await output(dir, [tsc, "--noCheck"]);
      rmSync(join(dir, "src"), { recursive: true });

      expect(await output(dir, ["compiled.mjs"])).toBe(expected);
    },
  );

  test.concurrent("with neither says what to turn on", async () => {
    const dir = shop();
    await output(dir, [tsc, "--noCheck"]);

    expect((await node(dir, ["compiled.mjs"])).stderr).toContain("Turn `declaration` on");
  });
});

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
