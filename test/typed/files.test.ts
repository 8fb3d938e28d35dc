// Which file an import leads to, and how often the file system is asked.
import fs from "node:fs";
import { basename, join } from "node:path";
import Container from "../../src/index";
import { library } from "../support/library";
import { classOf } from "./open";
import { openUnrun, outcomeOf, taking } from "./stand-ins";

const json = JSON.stringify;
const defaults = { infer: "types" } as const;
const declared = "export default class Pool { query(): void }";
const importing = (from: string) => taking("it?: Pool", `import Pool from "${from}";`);

afterEach(() => jest.restoreAllMocks());

describe("the file system", () => {
  const names = ["a", "b", "c", "d"];
  const port = "export interface Port { open(): void }";
  const files = {
    "tsconfig.json": "{}",
    "package.json": json({ dependencies: { acme: "1" } }),
    "types/port.ts": port,
    "lib/settings.json": "{}",
    ...Object.fromEntries(
      names.map((name, position) => [
        `lib/${name}.ts`,
        `import type { Port } from "../types/${position % 2 ? "./" : ""}port"; import type { Client } from "acme";
        export default class { constructor(port?: Port, client?: Client) {} }`,
      ]),
    ),
  };

  /** The names of the files and folders that `check` hands to a function, once the library has been loaded. */
  function askedOf(owner: any, method: string) {
    const load = () => ({ __esModule: true, default: class {} });
    const di = new Container(join(library(files), "lib"), { defaults, import: load });
    const spy = jest.spyOn(owner, method);
    expect(di.check()).toEqual([]);
    return spy.mock.calls.map(([file]) => String(file)).filter((file) => file.includes("wirefold-"));
  }
  const repeats = (all: string[]) => all.filter((one, position) => all.indexOf(one) !== position);

  test("is asked for the real path of each folder, and not of each file", () => {
    expect(askedOf(fs.realpathSync, "native").map((file) => basename(file))).toEqual(["lib", "types"]);
  });

  test.each(["readdirSync", "statSync"])("is not asked one thing twice by %s", (method) => {
    expect(repeats(askedOf(fs, method))).toEqual([]);
  });

  test("is asked for each manifest once", () => {
    expect(repeats(askedOf(fs, "readFileSync").filter((file) => file.endsWith(".json")))).toEqual([]);
  });

  test("is not searched for a package again by each file of a folder", () => {
    const searches = askedOf(fs, "existsSync").filter((file) => file.endsWith(join("lib/node_modules/acme")));

    expect(searches.length).toBeLessThan(names.length);
  });

  test("is not asked for the types of JSON", () => {
    expect(askedOf(fs, "readFileSync").join()).not.toContain("settings");
  });
});

test("a file that is a link is the module that it leads to", () => {
  const root = library({
    "lib/pool.ts": "export class Pool { query() {} }",
    "lib/user.ts": `import type { Pool } from "../other/linked"; export class User { constructor(public it: Pool) {} }`,
    "other/notes.txt": "",
  });
  fs.symlinkSync(join(root, "lib/pool.ts"), join(root, "other/linked.ts"));

  expect(classOf(new Container(join(root, "lib"), { defaults }).create("User").it)).toBe("Pool");
});

test("a class in JavaScript is found in a library that is reached through a link", () => {
  const root = library({
    "real/pool.js": "exports.Pool = class Pool { static dependencies = [] };",
    "lib/user.ts": `import type { Pool } from "../real/pool"; export class User { constructor(public it?: Pool) {} }`,
  });
  fs.symlinkSync(join(root, "real"), join(root, "lib/db"), "junction");

  expect(classOf(new Container(join(root, "lib"), { defaults }).create("User").it)).toBe("Pool");
});

test.each<[string, string, Record<string, string>]>([
  ["JSX without types", "./heir", { "heir.jsx": "" }],
  ["JSX with a declaration file", "./heir", { "heir.jsx": "", "heir.d.ts": declared }],
  ["a module whose name ends in `.d`", "./heir.d.js", { "heir.d.js": "" }],
  ["a declaration file, as it is named", "./heir.d.mts", { "heir.mjs": "", "heir.d.mts": declared }],
  [
    "`paths`, though it has `../` inside",
    "@/db/../heir",
    { "heir.ts": declared, "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./*"] } } }) },
  ],
])("an import leads to %s", (_, from, files) => {
  expect(outcomeOf(openUnrun({ ...files, ...importing(from) }))).toBe("given");
});

test("`a.mts` and `a.m.ts` are two modules", () => {
  const files = { "heir.m.ts": declared, "heir.mts": declared, ...importing("./heir.mjs") };

  expect(outcomeOf(openUnrun(files, { ignore: ["heir.mts"] }))).toBe("nothing");
});

test("a TypeScript file is read itself, whatever lies beside it", () => {
  const { "user.ts": text } = importing("./heir");
  const files = { "heir.ts": declared, "user.tsx": text, ...taking("") };

  expect(outcomeOf(openUnrun(files, { ignore: ["user.ts"] }))).toBe("given");
});

test.each(["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"])(
  "a package in `%s` need not be installed",
  (field) => {
    const files = { "package.json": json({ [field]: { acme: "1" } }), ...importing("acme") };

    expect(outcomeOf(openUnrun(files))).toBe("nothing");
  },
);

test.each<[string, Record<string, string>]>([
  ["no package.json", {}],
  ["a package.json without `imports`", { "package.json": "{}" }],
])("`#pool` cannot be resolved with %s", (_, files) => {
  expect(outcomeOf(openUnrun({ ...files, ...importing("#pool") }))).toContain(
    'the import "#pool" cannot be resolved',
  );
});

test("a workspace without an entry is its index, and not a file of the folder's name", () => {
  const root = library({
    "db/package.json": "{}",
    "db/index.ts": "export default class Pool { query() {} }",
    "db.ts": "export default class Other { run() {} }",
    "user.ts": `import type Pool from "db"; export class User { constructor(public it: Pool) {} }`,
    "node_modules/notes.txt": "",
  });
  fs.symlinkSync(join(root, "db"), join(root, "node_modules/db"), "junction");

  expect(classOf(new Container(root, { defaults, ignore: ["db.ts"] }).create("User").it)).toBe("Pool");
});

test.each(["js", "cjs"])(
  "`typeof` a class outside the library loads its .%s file, and not its declarations",
  (format) => {
    const root = library({
      [`a.d.ts.old/row.${format}`]: "exports.Row = class Row {};",
      [`a.d.ts.old/row.d.${format.replace("js", "ts")}`]: "export declare class Row {}",
      "lib/user.ts": `import type { Row } from "../a.d.ts.old/row.${format}";
      export class User { constructor(public it: typeof Row) {} }`,
    });

    expect(new Container(join(root, "lib"), { defaults }).create("User").it.name).toBe("Row");
  },
);

test.each([
  ["ports.d.mts", "./ports.mjs", "nothing"],
  ["ports.d.ts.old/index.ts", "./ports.d.ts.old", expect.stringContaining('"Port" is not exported')],
])("only a declaration file exports all of a namespace: %s", (file, from, expected) => {
  const files = {
    [file]: "export namespace net { interface Port { open(): void } }",
    ...taking("it?: net.Port", `import { net } from "${from}";`),
  };

  expect(outcomeOf(openUnrun(files))).toEqual(expected);
});

test("a default export may be a type in a namespace", () => {
  const files = {
    "port.ts": "namespace net { export interface Port { open(): void } } export default net.Port;",
    "heir.ts": `import Port from "./port"; export default class Socket implements Port {}`,
    ...taking("it?: Port", `import Port from "./port";`),
  };

  expect(outcomeOf(openUnrun(files))).toBe("given");
});
