// Wiring by type on what each version of TypeScript writes, with the sources gone as in production.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { wirefold } from "../cli/command";
import { checkout, output, project, run } from "../support/packed";
import { COMPILERS, installedCompiler } from "./install";

const sources = {
  "package.json": `{ "type": "module", "imports": { "#lib/*": "./dist/*" } }`,
  "src/store.ts": `export interface Store<T> { get(): T }`,
  "src/index.ts": `export type * from "./store.js";`,
  "src/names.ts": `import type { Store } from "@/index.js"; export class Names implements Store<string> { get() { return "Ada"; } }`,
  "src/ages.ts": `import type { Store } from "#lib/store.js"; export default async (): Promise<Store<number>> => ({ get: () => 36 });`,
  "src/base.ts": `import type { Store as Shelf } from "./store.js";
    export abstract class Base<T> { constructor(protected readonly own: Shelf<T>, protected readonly ages: Shelf<number>) {} }`,
  "src/card.ts": `import { Base } from "./base.js";
    export class Card extends Base<string> { show() { return this.own.get() + ", " + this.ages.get(); } }`,
  "wirefold.config.json": `{ "libraries": ["dist"], "defaults": { "infer": "types" } }`,
};

const WAYS = {
  "`declaration`": { declaration: true },
  "source maps": { sourceMap: true, inlineSources: true },
  "a manifest": { declaration: true },
};

const cells = Object.keys(COMPILERS).flatMap((compiler) => Object.keys(WAYS).map((way) => [compiler, way]));

test("the docs name these compilers and ways", () => {
  const page = readFileSync(join(checkout, "docs/reference/runtimes.md"), "utf8");
  const named = [...Object.values(COMPILERS), ...Object.keys(WAYS)];

  expect(named.filter((name) => !page.includes(name))).toEqual([]);
});

test.concurrent.each(cells)("the output of %s is wired through %s", async (compiler, way) => {
  const opening =
    way === "a manifest"
      ? `import library, { options } from "./manifest.js"; const di = new Container(library, options);`
      : `const di = await Container.load([], { config: "wirefold.config.json" });`;
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    rootDir: "src",
    outDir: "dist",
    paths: { "@/*": ["./src/*"] },
    ...WAYS[way],
  };
  const dir = project({
    ...sources,
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "main.js": `import Container from "wirefold"; ${opening} console.log((await di.createAsync("Card")).show());`,
  });

  expect(await run(installedCompiler(compiler), dir, [])).toMatchObject({ status: 0, stdout: "" });
  rmSync(join(dir, "src"), { recursive: true });
  if (way === "a manifest") {
    expect(await wirefold(dir, "manifest --out manifest.js")).toMatchObject({ status: 0 });
    rmSync(join(dir, "tsconfig.json"));
  }
  expect(await output(dir, ["main.js"])).toBe("Ada, 36");
});
