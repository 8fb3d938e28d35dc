// Libraries whose files write down when they run, and a program that loads one in two ways.
import { project, run } from "./packed";

/** A file `name.js` that notes that it ran, and exports a class. `head` comes before the note. */
const es = (name: string, head = "", tail = ""): Record<string, string> => ({
  [`lib/${name}.js`]: `${head}\nran("${name}");\nexport default class ${name.toUpperCase()} {}\n${tail}`,
});
const cjs = (name: string, tail = ""): Record<string, string> => ({
  [`lib/${name}.cjs`]: `ran("${name}"); module.exports = class ${name.toUpperCase()} {}; ${tail}`,
});
const failure = (text: string): object => ({ outcome: expect.stringContaining(text) });

interface Library {
  readonly files: Record<string, string>[];
  /** Runs in the program before the scan. */
  readonly before?: string;
  readonly gives: object;
}

export const LIBRARIES: Record<string, Library> = {
  "ES modules and CommonJS that import each other": {
    files: [
      es("b"),
      cjs("c"),
      es("d", `import "./f.js"; import C from "./c.cjs";`),
      es("e", `import B from "./b.js";`),
      es("f"),
    ],
    gives: { order: "a b c f d e", outcome: "A B C D E F", areSameCopies: true },
  },
  "top-level await, and files that import such a file": {
    files: [
      es("b", "await new Promise((resolve) => setTimeout(resolve, 20));"),
      es("c"),
      es("d", `import B from "./b.js";`),
      es("e", `import D from "./d.js";`, `await 0; ran("e, later");`),
      es("f"),
    ],
    gives: { order: "a b c d e e, later f", areSameCopies: true },
  },
  "a file that puts work off": {
    files: [es("b", "", `process.nextTick(ran, "tick"); Promise.resolve("promise").then(ran);`), es("c")],
    gives: { outcome: "A B C" },
  },
  "a cycle": {
    files: [
      es("b", `import C from "./c.js";`),
      es("c", `import B from "./b.js";`),
      es("d", `import B from "./b.js";`),
    ],
    gives: { order: "a c b d", outcome: "A B C D", areSameCopies: true },
  },
  "a file that throws, and one that imports it": {
    files: [es("b", "", `throw new Error("No database");`), es("c", `import "./b.js";`), es("d")],
    gives: { order: "a b d", ...failure("No database") },
  },
  "a file that throws after it has waited": {
    files: [es("b", "", `await 0; throw new Error("No database");`), es("c")],
    gives: { order: "a b c", ...failure("No database") },
  },
  "a syntax error": { files: [es("b", "let let;"), es("c")], gives: { order: "a c", ...failure("b.js:1") } },
  "an import of a missing file": {
    files: [es("b", `import "./gone.js";`), es("c")],
    gives: failure("gone.js"),
  },
  "an import of a missing export": {
    files: [
      es("b"),
      cjs("c"),
      es("d", `import { gone } from "./b.js";`),
      es("e", `import { gone } from "./c.cjs";`),
    ],
    gives: { order: "a b c", ...failure("gone") },
  },
  "an import that stands in a comment, and one that stands last": {
    files: [es("b", `/*\nimport { gone } from "./a.js";\n*/`), es("c", "", `import { gone } from "./a.js";`)],
    gives: { order: "a b", ...failure("gone") },
  },
  "require in an ES module": { files: [es("b", `require("node:os");`)], gives: failure("ES module scope") },
  "a file that imports another without waiting": {
    files: [es("b", "", `import("./c.js");`), es("c"), es("d", `import C from "./c.js";`)],
    gives: { order: "a b c d", areSameCopies: true },
  },
  "files under a loader hook that the program registers": {
    files: [
      es("b"),
      es("c"),
      {
        "hook.js": `export async function load(url, context, next) {
          const loaded = await next(url, context);
          return url.endsWith("/c.js") ? { ...loaded, source: 'ran("hook");' + loaded.source } : loaded;
        }`,
      },
    ],
    before: `(await import("node:module")).register("./hook.js", import.meta.url);`,
    gives: { order: "a b hook c" },
  },
  "files while the timers are faked": {
    files: [es("b"), es("c")],
    before: "globalThis.setImmediate = () => {};",
    gives: { order: "a b c" },
  },
};

const main = (before = ""): string => `
  import { readdirSync } from "node:fs";
  import Container from "wirefold";
  const order = [];
  globalThis.ran = (name) => order.push(name);
  ${before}
  const options = process.argv[2] === "imported" ? { import: (file) => import(file) } : {};
  const describe = (error) => [error.code, error.message, error.file, error.cause?.message].join(" ");
  const load = () => Container.load("lib", options).then((di) => [di, di.keys().join(" ")], (error) => [undefined, describe(error)]);
  const [di, outcome] = await load();
  const [, again] = await load();
  const later = await Promise.all(readdirSync("lib").map((file) => import("./lib/" + file).then((module) => module.default, describe)));
  const areSameCopies = !!di && later.every((Class) => di.create(Class.name) instanceof Class);
  console.log(JSON.stringify({ order: order.join(" "), outcome, again, later: later.map(String), areSameCopies }));`;

/** What a program sees of the library: by the scan's own way of loading, and by plain `import()`. */
export function compareLoads(node: string, name: string): Promise<object[]> {
  const { files, before } = LIBRARIES[name];
  const program = { "package.json": `{ "type": "module" }`, "main.js": main(before) };
  const dir = project(Object.assign(program, es("a"), ...files));
  return Promise.all(
    ["scanned", "imported"].map(async (how) => {
      const { status, stdout, stderr } = await run(node, dir, ["main.js", how]);
      if (status !== 0) throw new Error(`The program that ${how} ended with ${status}\n${stderr}`);
      return JSON.parse(stdout);
    }),
  );
}
