import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, node, project } from "./support/packed";

const page = readFileSync(join(checkout, "docs/testing.md"), "utf8").replaceAll("\r\n", "\n");
const files = Object.fromEntries(
  [...page.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```/gm)].map((block) => block.slice(1)),
);

test.concurrent.each([
  ["jest", ["node_modules/jest/bin/jest.js", "-i", "--json", "directory.test"]],
  ["vitest", ["node_modules/vitest/vitest.mjs", "run", "--reporter=json", "directory.spec"]],
])("the tests in docs/testing.md pass under %s", async (runner, args) => {
  const dir = project(files, [runner]);
  const { status, stderr } = await node(dir, [...args, "--outputFile=results.json"]);

  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(readFileSync(join(dir, "results.json"), "utf8"))).toMatchObject({
    numPassedTests: 2,
    numTotalTests: 2,
  });
});
