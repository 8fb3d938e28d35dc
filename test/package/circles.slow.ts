import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { library } from "../support/library";
import { checkout, run } from "../support/packed";

const read = (file: string) => readFileSync(join(checkout, file), "utf8");

/** Runs the project's own script and rules on these files. */
function lintCircles(files: Record<string, string>) {
  const dir = library({
    "package.json": read("package.json"),
    ".dependency-cruiser.json": read(".dependency-cruiser.json"),
    ...files,
  });
  const PATH = join(checkout, "node_modules/.bin") + delimiter + process.env.PATH;
  return run("npm", dir, ["run", "--silent", "lint:circles"], { PATH });
}

const usesB = `import { b } from "./b.js"; export const a = b; export type A = number;`;

test("`npm run lint` looks for circles", () => {
  expect(JSON.parse(read("package.json")).scripts.lint).toContain("npm run lint:circles");
});

test("files that import in one direction pass", async () => {
  const outcome = await lintCircles({ "src/a.ts": usesB, "src/b.ts": "export const b = 1;" });

  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining("2 modules, 1 dependencies") });
});

test("a circle is refused, whether a value, a type or a `require` closes it", async () => {
  const waysBack = {
    value: `import { a } from "./a.js"; export const b = () => a;`,
    type: `import type { A } from "./a.js"; export const b: A = 1;`,
    "inline-type": `export const b: import("./a.js").A = 1;`,
    "re-export": `export type { A } from "./a.js"; export const b = 1;`,
    required: `export const b = () => require("./a.js");`,
  };
  const files = Object.entries(waysBack).flatMap(([folder, code]) => [
    [`src/${folder}/a.ts`, usesB],
    [`src/${folder}/b.ts`, code],
  ]);

  const { status, stdout } = await lintCircles(Object.fromEntries(files));

  expect(status).not.toBe(0);
  for (const folder of Object.keys(waysBack)) expect(stdout).toContain(`no-circular: src/${folder}/a.ts`);
});
