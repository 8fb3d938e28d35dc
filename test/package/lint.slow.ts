import { checkout, output } from "../support/packed";

const refused = [
  ["src/registry/a.ts", `export { join } from "node:path";`],
  ["src/registry/a.ts", `export * from "fs";`],
  ["src/registry/a.ts", `import "acorn";`],
  ["src/registry/a.ts", `export { a } from "../plan/plans.js";`],
  ["src/registry/a.ts", `export { a } from "./../scan/list.js";`],
  ["src/registry/a.ts", `export type { A } from "../container.js";`],
  ["src/registry/a.ts", `export { a } from "../types/library.js";`],
  ["src/build/a.ts", `export { a } from "../scan/list.js";`],
  ["src/build/a.ts", `export type { A } from "node:async_hooks";`],
  ["src/build/a.ts", `export type A = import("node:fs").Stats;`],
  ["src/build/a.ts", `export const a = import("node:fs");`],
  ["src/build/a.ts", `export const a = require("node:fs");`],
  ["src/build/a.ts", `export const a = process.env;`],
  ["src/build/a.ts", `export const a = globalThis.process;`],
  ["src/build/a.ts", `export type A = NodeJS.Timeout;`],
  ["src/link/a.ts", `import type { A } from "../plan/plans.js"; export type B = A;`],
  ["src/plan/a.ts", `export { a } from "../build/engine.js";`],
  ["src/build/a.ts", `export { a } from "../hot/recipes.js";`],
  ["src/hot/a.ts", `export { a } from "../request/run.js";`],
  ["src/request/a.ts", `export { a } from "../features/scope.js";`],
  ["src/features/changes/a.ts", `export { a } from "../../container.js";`],
  ["src/container.ts", `export { a } from "./node.js";`],
  ["src/container.ts", `export { a } from "./config/read.js";`],
  ["src/container.ts", `export const a = Buffer.from(__dirname);`],
];

const allowed = [
  ["src/registry/a.ts", `export { a } from "./keys.js";`],
  ["src/registry/a.ts", `export type { A } from "../types/library.js";`],
  ["src/build/a.ts", `export { a } from "../registry/keys.js";`],
  ["src/container.ts", `export { a } from "./plan/plans.js";`],
  ["src/container.ts", `import type { A } from "./types/library.js"; export type B = A;`],
  ["src/features/changes/a.ts", `export { a } from "../../link/change.js";`],
  ["src/scan/a.ts", `export { join } from "node:path"; export const a = process.env;`],
];

const broken = new Map<string, string[]>();

// In a process of its own, because ESLint imports its config as an ES module.
beforeAll(async () => {
  const cases = [...refused, ...allowed];
  const program = `
    const eslint = new (require("eslint").ESLint)();
    Promise.all(JSON.parse(process.argv[1]).map(([filePath, code]) => eslint.lintText(code, { filePath })))
      .then((all) => console.log(JSON.stringify(all.map(([{ messages }]) => messages.map((m) => m.ruleId)))));`;
  const rules = JSON.parse(await output(checkout, ["-e", program, JSON.stringify(cases)]));
  cases.forEach(([file, code], index) => broken.set(file + code, rules[index]));
});

test.each(refused)("%s may not say %s", (file, code) => {
  expect(broken.get(file + code)).toContainEqual(expect.stringMatching(/no-restricted-/));
});

test.each(allowed)("%s may say %s", (file, code) => {
  expect(broken.get(file + code)).toEqual([]);
});
