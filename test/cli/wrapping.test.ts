import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, project } from "../support/packed";
import { compile, tsconfig } from "../types/tools";
import { wirefold } from "./command";

const files = {
  "package.json": '{ "type": "module" }',
  "lib/logger.js": `export class Logger {
    static dependencies = [{ consumer: true }];
    /** @param {string | undefined} name */
    constructor(name) { this.name = name; }
  }`,
  "lib/mail/mailers.js": `import { Logger } from "../logger.js";
    export const wiring = { singleton: true, dependencies: [Logger] };
    export default class Smtp {
      /** @param {Logger} logger */
      constructor(logger) { this.text = "smtp, logged as " + logger.name; }
    }
    export class Retry {
      static wiring = { decorates: Smtp, dependencies: [Smtp] };
      tries = 3;
      /** @param {Smtp} inner */
      constructor(inner) { this.text = "retry " + inner.text; }
    }
    export class Letter {}`,
  "lib/checkout.js": `import Smtp from "./mail/mailers.js";
    export class Checkout {
      static dependencies = [Smtp];
      /** @param {{ text: string }} mailer */
      constructor(mailer) { this.mailer = mailer; }
    }`,
  "app.yaml": "libraries: lib\nexports: classes",
};

test.concurrent.each([[[]], [["--lazy"]]])(
  "a manifest keeps classes as references, several classes in a file, decorators and consumers: %j",
  async (flags) => {
    const dir = project({
      ...files,
      "main.js": `import Container from "wirefold/core";
        import manifest, { options } from "./manifest.js";
        import { Checkout } from "./lib/checkout.js";
        const di = new Container(manifest, options);
        const [one, other] = [await di.createAsync(Checkout), await di.createAsync(Checkout)];
        const letters = [await di.createAsync("mail/Letter"), await di.createAsync("mail/Letter")];
        console.log(one.mailer.text, one.mailer === other.mailer, letters[0] === letters[1], di.check());`,
    });

    expect(await wirefold(dir, ["manifest", "app.yaml", "--out", "manifest.js", ...flags])).toMatchObject({
      status: 0,
    });
    expect(await output(dir, ["main.js"])).toBe("retry smtp, logged as mail/Smtp true false []");
  },
);

test.concurrent("check passes, and list shows what a decorator wraps", async () => {
  const dir = project(files);
  const { components } = JSON.parse((await wirefold(dir, "list app.yaml --json")).stdout);

  expect(await wirefold(dir, "check app.yaml --strict")).toMatchObject({ status: 0 });
  expect(components.find(({ key }) => key === "mail/Retry")).toMatchObject({
    decorates: "mail/Smtp",
    lifetime: "singleton",
  });
  expect((await wirefold(dir, "list app.yaml")).stdout).toMatch(/mail\/Retry .*decorates mail\/Smtp/);
});

test.concurrent("check reports a decorator that the config file's lazy scan would miss", async () => {
  const dir = project({ ...files, "app.yaml": `${files["app.yaml"]}\nlazy: true` });
  const { status, stdout, stderr } = await wirefold(dir, "check app.yaml");

  expect(status).toBe(1);
  expect(stdout + stderr).toContain("a decorator must be known before its file is");
});

test.concurrent(
  "in the generated types a decorated key is its decorator, and both constructors are checked",
  async () => {
    const dir = project({
      ...files,
      "main.ts": `import Container from "wirefold";
      import type { Library } from "./library.js";
      export const tries: number = new Container<Library>().create("mail/Smtp").tries;`,
      "tsconfig.json": tsconfig({ module: "node16", allowJs: true, noEmit: true }, ["main.ts"]),
    });
    await wirefold(dir, "types app.yaml --out library.ts");

    expect(await compile(dir, "tsconfig.json")).toEqual([]);
    expect(readFileSync(join(dir, "library.ts"), "utf8").match(/"mail\/\w+"(?=: Fits)/g)).toEqual([
      '"mail/Smtp"',
      '"mail/Retry"',
    ]);
  },
);
