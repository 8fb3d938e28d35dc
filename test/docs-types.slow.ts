// test/docs.test.ts runs the manual's TypeScript through tsx, which checks no types.
import { node, project } from "./support/packed";
import { filesOf, read } from "./support/pages";

const { devDependencies } = require("../package.json");

/** The pages that stand alone. test/stacks checks the guide, and Next.js its own recipe. */
const PAGES = [
  "README.md",
  ...["servers", "react", "testing", "databases", "configuration"].map((name) => `docs/recipes/${name}.md`),
  ...["composing", "config"].map((name) => `docs/reference/${name}.md`),
];

const compilerOptions = {
  ...{ strict: true, noEmit: true, skipLibCheck: true, types: ["node", "jest"] },
  ...{ target: "esnext", module: "nodenext", jsx: "react" },
};

test("the TypeScript of the README, the recipes and the reference passes the compiler's strict checks", async () => {
  const files = Object.fromEntries(
    PAGES.flatMap((page) =>
      Object.entries(filesOf(read(page))).map(([path, code]) => [`${page.replace(".md", "")}/${path}`, code]),
    ),
  );
  const config = { compilerOptions, files: Object.keys(files).filter((path) => /\.tsx?$/.test(path)) };
  const dir = project(
    { ...files, "package.json": `{ "type": "module" }`, "tsconfig.json": JSON.stringify(config) },
    Object.keys(devDependencies),
  );

  expect(await node(dir, ["node_modules/typescript/bin/tsc"])).toMatchObject({ stdout: "", status: 0 });
});
