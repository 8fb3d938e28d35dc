import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, project, run } from "../support/packed";
import { installed } from "./install";
import { cases, columns, libraryFiles } from "./libraries";
import { type Row, rows } from "./rows";

type Result = (typeof cases)[number] & { error?: { name: string; message: string } };

/** The words of the table, each with what an error has to say to earn it. */
const ADVICE: [word: string, says: RegExp][] = [
  ["`import` option", /import: \(/],
  ["`external`", /server\.deps\.external/],
  ["compile", /\btsx\b/],
  ["Jest's ES mode", /--experimental-vm-modules/],
  ["`load`", /Container\.load/],
];

function wordFor({ error, opening, lazy, importsFirst }: Result): string {
  if (!error) return "yes";
  const advice = ADVICE.find(([word, says]) => says.test(error.message) && word !== `\`${opening}\``);
  if (advice && error.name === "WiringError") return advice[0];
  return `UNEXPLAINED ${JSON.stringify({ opening, lazy, importsFirst })} ${error.name}: ${error.message}`;
}

function cellOf(results: Result[]): string {
  const words = (opening: string) =>
    [...new Set(results.filter((result) => result.opening === opening).map(wordFor))].join(" or ");
  const [sync, async] = [words("new"), words("load")];
  if (sync === "`load`") return async === "yes" ? sync : async;
  return sync === async ? sync : `\`new\`: ${sync}; \`load\`: ${async}`;
}

async function cellsOf({ runtime, args, files, packages }: Row): Promise<string[]> {
  const scenario = readFileSync(join(__dirname, "scenario.cjs"));
  const dir = project(
    { ...libraryFiles, ...files, "scenario.cjs": scenario, "cases.json": JSON.stringify(cases) },
    packages,
  );

  const outcome = await run(installed(runtime), dir, args, { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" });
  if (outcome.status !== 0) {
    throw new Error(`Exited with ${outcome.status}\n${outcome.stdout}${outcome.stderr}`);
  }

  const results: Result[] = JSON.parse(readFileSync(join(dir, "results.json"), "utf8"));
  return columns.map((column) => cellOf(results.filter(({ library }) => library === column)));
}

const page = readFileSync(join(checkout, "docs/reference/runtimes.md"), "utf8");
const [header, , ...table] = /^\| runs on[^]*?\n\n/m
  .exec(page)![0]
  .trim()
  .split("\n")
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );

/** A line of the table may stand for several runtimes, and for either way of getting wirefold. */
const documented = table.flatMap(([names, through, ...cells]) =>
  names.split(", ").flatMap((name) =>
    (through === "either" ? ["require", "import"] : [through.replaceAll("`", "")]).map((entry) => ({
      title: `${name}, through ${entry}`,
      // The last two columns hold for wiring by type as well.
      cells: [...cells, ...cells.slice(-2)],
    })),
  ),
);

const titleOf = ({ name, entry }: Row) => `${name}, through ${entry}`;

test("the table in the docs has these rows and columns", () => {
  expect([...header.slice(2), "wired by type", 'by type, `"type": "module"`']).toEqual(columns);
  expect(documented.map(({ title }) => title).sort()).toEqual(rows.map(titleOf).sort());
});

test.concurrent.each(rows)("$name, through $entry, does what the table says", async (row) => {
  const cells = await cellsOf(row);

  expect(cells.filter((cell) => cell.includes("UNEXPLAINED"))).toEqual([]);
  expect(cells).toEqual(documented.find(({ title }) => title === titleOf(row))?.cells);
});
