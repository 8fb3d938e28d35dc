// An `import` definition provides the type of what it will import, which its text shows without a call.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf } from "./open";

const defaults = { infer: "types" } as const;
const importJob = `import type { Job } from "../lib/job";`;
const files = {
  "lib/job.ts": "export abstract class Job { run() {} }",
  "lib/user.ts": `${importJob} export class User { constructor(public all: Job[] = [], public one?: Job) {} }`,
  "jobs/backup.ts": `${importJob} export default class Backup implements Job { run() {} }
    export class Extra { run() {} }`,
  "jobs/several.ts": `${importJob} export class Sweep implements Job { run() {} }
    export class Extra implements Job { run() {} }
    export abstract class Half implements Job { run() {} }
    export const make = (): Job => new Sweep();
    export const made: Job = new Sweep();
    export const none = 1;`,
  "jobs/plain.js": "module.exports = class Plain {}",
};

/** A container whose definition `extra` is written in the file `main`, as `definition`. */
function defining(definition: string, { head = "", others = {}, main = "main.ts" } = {}) {
  const text = `${head}; module.exports = (di) => di.register("extra", ${definition});`;
  // Jest cannot run `import()`. The file runs with a stand-in for it, and is then read as it was written.
  const runnable = text.replace(/\bimport\("/g, '(async (it) => require(it))("');
  const root = library({ ...files, ...others, [main]: runnable });
  const register = require(join(root, main));
  writeFileSync(join(root, main), text);
  return register(new Container(join(root, "lib"), { defaults }));
}

const given = async (di) => classOf(Object.values(await di.createAsync("User")));
const warningsOf = (di) => di.check({ strict: true }).map(({ code, chain }) => [code, ...chain]);
const taking = (parameters: string, head = importJob) => ({
  others: { "lib/user.ts": `${head} export class User { constructor(${parameters}) {} }` },
});

test.each([
  [`import: () => import("./jobs/backup")`, "Backup"],
  [`import: () => import("./jobs/several")`, "Extra"],
  [`import: () => import("./jobs/several"), export: "Sweep"`, "Sweep"],
  [`import: () => import("./jobs/several"), export: "make"`, "Sweep"],
  [`import: () => import("./jobs/several"), export: "made"`, "Sweep"],
  [`import: () => import("./jobs/several").then((all) => all.Sweep)`, "Sweep"],
  [`import: () => import("./jobs/several").then((all) => all).then(({ Sweep }) => Sweep)`, "Sweep"],
  [`import: async () => (await import("./jobs/several")).Sweep`, "Sweep"],
  [`import() { return import("./jobs/backup") }`, "Backup"],
  [`import: () => require("./jobs/backup")`, "Backup"],
  [`import: () => Date.now() ? import("./jobs/backup") : import("./jobs/backup")`, "Backup"],
  ["import: load", "Backup"],
])("{ %s } gets into a list and an optional parameter", async (fields, name) => {
  const di = defining(`{ ${fields} }`, { head: `function load() { return import("./jobs/backup") }` });

  expect([warningsOf(di), await given(di)]).toEqual([[], [[name], name]]);
});

test.each(["__importStar", "_interopRequireWildcard", "_interop_require_wildcard", "__toESM"])(
  "so does one that a compiler has turned into %s(require(…))",
  async (helper) => {
    const di = defining(
      `{ import: () => Promise.resolve().then(() => ${helper}(require("./jobs/backup"))) }`,
      {
        head: `const ${helper} = (it) => it`,
        main: "main.js",
      },
    );

    expect(await given(di)).toEqual([["Backup"], "Backup"]);
  },
);

test("so does one in the option `components`, or in a config file", async () => {
  const components = `{ extra: { import: async () => require("./jobs/backup") } }`;
  const root = library({
    ...files,
    "config.js": `module.exports = { components: ${components} };`,
    "main.js": `module.exports = (open) => open({ components: ${components} });`,
  });
  const open = (options) => new Container(join(root, "lib"), { defaults, ...options });
  const config = join(root, "config.js");
  const both = [
    require(join(root, "main.js"))(open),
    open({ config, parsers: { ".js": () => require(config) } }),
  ];

  for (const di of both) expect(await given(di)).toEqual([["Backup"], "Backup"]);
});

test("it is not imported for another type, and provides the same once it has been", async () => {
  const di = defining(`{ import: () => import("./jobs/backup") }`, taking("public all: Date[] = []"));
  expect(di.create("User").all).toEqual([]);
  expect(thrown(() => di.create("extra")).code).toBe("ASYNC");

  const other = defining(`{ import: () => import("./jobs/backup") }`);
  await other.createAsync("extra");
  expect(await given(other)).toEqual([["Backup"], "Backup"]);
});

test.each([`export: "none"`, `export: "Half"`, `export: "make", kind: "value"`, `kind: "value"`])(
  "with %s it gives no instance of the type",
  (fields) => {
    const di = defining(`{ import: () => import("./jobs/several"), ${fields} }`);

    expect([warningsOf(di), di.create("User")]).toEqual([[], { all: [], one: undefined }]);
  },
);

test.each(["({ Extra }) => Extra", "({ Extra: it }: any) => it", "({ Extra = Object }) => Extra"])(
  "the export that `%s` picks is not taken for the default one",
  async (pick) => {
    const di = defining(`{ import: () => import("./jobs/backup").then(${pick}) }`);

    expect(await given(di)).toEqual([[], undefined]);
  },
);

test("a package's class is provided under its export", async () => {
  const di = defining(
    `{ import: () => import("node:events"), export: "EventEmitter", dependencies: [] }`,
    taking("public it?: EventEmitter", `import type { EventEmitter } from "node:events";`),
  );

  expect([warningsOf(di), await given(di)]).toEqual([[], ["EventEmitter"]]);
});

test("a list of classes gets an imported class, and no imported factory", async () => {
  const classes = async (name: string) => {
    const definition = `{ import: () => import("./jobs/several"), export: "${name}" }`;
    const { all } = await defining(definition, taking("public all: (typeof Job)[] = []")).createAsync("User");
    return all.map((one) => one.name);
  };

  expect([await classes("Sweep"), await classes("make")]).toEqual([["Sweep"], []]);
});

test("one that chooses between two files only may provide their types", () => {
  const di = defining(`{ import: () => Date.now() ? import("./jobs/backup") : import("./jobs/several") }`);

  expect(thrown(() => di.create("User")).message).toContain('"extra" may provide it');
});

test("one whose file cannot be read may be of any type", () => {
  const others = { "jobs/broken.ts": "export class {{" };

  expect(warningsOf(defining(`{ import: () => import("./jobs/broken") }`, { others }))).toEqual([
    ["LOAD_FAILED", "User"],
  ]);
});

describe("one that cannot be followed", () => {
  const computed = `{ import: () => import("./jobs/" + "backup") }`;

  test.each([
    `() => import("./jobs/" + "backup")`,
    `() => require("./jobs/" + "backup")`,
    `() => require()`,
    `() => import("./jobs/plain")`,
    `() => import("./jobs/gone")`,
    `() => import("./jobs/backup").then(wrap)`,
    `() => import("./jobs/backup").then()`,
    `() => import("./jobs/backup").then((it) => it).finally(() => import("./jobs/backup"))`,
    `() => wrap(import("./jobs/backup"))`,
    `() => Date.now() ? import("./jobs/several").then((all) => all.none) : wrap(1)`,
    `wrap(() => import("./jobs/backup"))`,
    "class {}",
    "() => wrap",
  ])("is a warning: %s", (loader) => {
    const di = defining(`{ import: ${loader} }`, { head: "const wrap = (it) => it" });

    expect(warningsOf(di)).toEqual([["WARNING", "extra"]]);
  });

  test("names a component that might miss it, and the ways out", () => {
    expect(defining(computed).check({ strict: true })[0].message).toContain(
      'Its `import` cannot be followed to a type, so a list or an optional parameter, as in "User", would go without it. Write () => import("./file.js") under its key, or register it under its class. If it is meant, add allow: ["unfilled"] to the wiring.',
    );
  });

  test.each([
    ["all: Mine[]", 1],
    ["name: string, one?: Job", 1],
    ["{ mine, one }: { mine: Mine; one?: Job }", 1],
    ["mine: Mine, name?: string", 0],
  ])("beside `%s` gives %d warnings", (parameters, count) => {
    const { others } = taking(parameters, `${importJob} import type { Mine } from "./mine";`);
    const di = defining(computed, { others: { ...others, "lib/mine.ts": "export class Mine {}" } });

    expect(warningsOf(di)).toHaveLength(count);
  });

  test("is none where it is allowed, stands for a class, or meets no types of its own container", () => {
    const allowed = defining(computed.replace("{", `{ allow: ["unfilled"],`));
    const named = defining("{ value: 1 }).register(Job, " + computed, {
      head: `import { Job } from "./lib/job"`,
    });
    const apart = new Container([], { components: { apart: { import: jest.fn() } } }).include(allowed, {
      as: "in",
    });

    expect([allowed, named, apart].map(warningsOf)).toEqual([[], [], []]);
  });
});

test("an imported function of the type is called as a factory, and an imported enum provides nothing", () => {
  const others = {
    "jobs/odd.ts": `${importJob} export const run: Job = () => 1;
      export enum Size { Small }`,
  };
  const importing = (name: string) =>
    defining(`{ import: () => import("./jobs/odd"), export: "${name}" }`, { others });

  expect(thrown(() => importing("run").create("User")).message).toContain("is called as a factory");
  expect(importing("Size").create("User").all).toEqual([]);
});
