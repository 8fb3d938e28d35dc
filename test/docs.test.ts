import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { checkout } from "./support/packed";
import { faultsOf, read } from "./support/pages";

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(`${checkout}/${folder}`, { recursive: true }) as string[];
  return names
    .flatMap((name) => (pattern.test(name) ? `${folder}/${name.replaceAll("\\", "/")}` : []))
    .sort();
}

const pages = ["README.md", ...filesIn("docs", /\.md$/)];
const chapters = pages.filter((path) => path.startsWith("docs/guide/"));

test.concurrent("a reader who follows the guide sees what it says", async () => {
  expect(await faultsOf(read(...chapters))).toEqual([]);
});

test.concurrent.each(pages.filter((path) => !chapters.includes(path)))(
  "the examples in %s do what they say",
  async (path) => {
    expect(await faultsOf(read(path))).toEqual([]);
  },
);

/** The anchors that GitHub gives the headings of a page. */
function anchorsOf(path: string): string[] {
  const headings = read(path)
    .replace(/```[^]*?```/g, "")
    .matchAll(/^#+ (.*)/gm);
  return [...headings].map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(target: string): boolean {
  const [path, anchor] = target.split("#");
  return existsSync(`${checkout}/${path}`) && (!anchor || anchorsOf(path).includes(anchor));
}

test("every link leads to a file, and to a heading that it has", () => {
  const broken = pages.flatMap((path) => {
    const links = read(path)
      .replace(/```[^]*?```|`.*?`/g, "")
      .matchAll(/\]\((?!\w+:)([^)]+)/g);
    return [...links]
      .filter(([, to]) => !leadsSomewhere(to[0] === "#" ? path + to : posix.join(path, "..", to)))
      .map(([, to]) => `${path} → ${to}`);
  });

  expect(broken).toEqual([]);
});

test("every page that the source names, in a comment or a message, is there", () => {
  const sources = ["src", "scripts", "examples"].flatMap((folder) => filesIn(folder, /\.(m?js|tsx?|json)$/));
  const named = sources.flatMap((path) => read(path).match(/docs\/[\w/-]+\.md(#[\w-]+)?/g) ?? []);

  expect(named).toContain("docs/architecture.md");
  expect(named.filter((target) => !leadsSomewhere(target))).toEqual([]);
});

test("a wrong output, a line that never runs, a program that throws and a wrong command are each found", async () => {
  const page = `
    ~~~js
    // lib/two.js
    export default 2;
    ~~~
    ~~~js
    console.log((await import("./lib/two.js")).default); // → 2
    console.log(3); // → 2
    if (false) console.log(2); // → 2
    ~~~
    ~~~ts
    throw new Error(await Promise.resolve<string>("broken"));
    ~~~
    ~~~js fragment
    not a program
    ~~~
    ~~~console
    $ npx wirefold check lib
    No problems in 2 components.
    ~~~`;

  expect(await faultsOf(page.replaceAll("~", "`"))).toEqual([
    expect.stringMatching(/^line 11: the program exited with 1[^]*Error: broken/),
    expect.stringMatching(/^line 17: npx wirefold check lib printed/),
    "line 8: expected 2, but got 3",
    "line 9: expected 2, but got nothing like it",
  ]);
});
