import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkout } from "./support/packed";
import { faultsOf } from "./support/pages";

const pages = [...readdirSync(checkout), ...readdirSync(join(checkout, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(join(checkout, path), "utf8") }));

test.concurrent.each(pages)("the examples in $path do what they say", async ({ text }) => {
  expect(await faultsOf(text)).toEqual([]);
});

test("every link leads to a file", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/```[^]*?```|`.*?`/g, "").matchAll(/\]\((?!\w+:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(checkout, dirname(path), target)))
      .map(([, target]) => `${path} → ${target}`),
  );

  expect(broken).toEqual([]);
});

test("a wrong output, a line that never runs and a program that throws are each found", async () => {
  const page = `
    ~~~js
    // lib/two.js
    module.exports = 2;
    ~~~
    ~~~js
    console.log(require("./lib/two.js")); // → 2
    console.log(3); // → 2
    if (false) console.log(2); // → 2
    ~~~
    ~~~ts
    throw new Error(await Promise.resolve<string>("broken"));
    ~~~
    ~~~js fragment
    not a program
    ~~~`;

  expect(await faultsOf(page.replaceAll("~", "`"))).toEqual([
    expect.stringMatching(/^line 11: the program exited with 1[^]*Error: broken/),
    "line 8: expected 2, but got 3",
    "line 9: expected 2, but got nothing like it",
  ]);
});
