import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, node, project } from "../support/packed";
import { BIN, classFile, wirefold } from "./command";

let dir: string;
beforeAll(() => {
  dir = project({
    "lib/pool.js": classFile("Pool"),
    "notes.txt": "",
    "empty.js": "exports.answer = 42;",
    "terminal.js": "process.stdout.isTTY = true;",
  });
});

test("the package names the command, and --version is the package's", async () => {
  const { bin, version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

  expect(`node_modules/wirefold/${bin.wirefold}`).toBe(BIN);
  expect(readFileSync(join(dir, BIN), "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(await wirefold(dir, "--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test.concurrent.each(["--help", "run --help", "graph --help"])("%s has examples", async (call) => {
  expect(await wirefold(dir, call)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: wirefold[^]*Examples:\n {2}wirefold /),
  });
});

test.concurrent.each([
  ["chek lib", "Did you mean check?"],
  ["run lib", "missing required argument 'key'"],
  ["graph lib --format png", "Allowed choices are tree, mermaid, dot, json, html"],
  ["check", "There is no wirefold.config.json, wirefold.config.yaml, wirefold.config.yml here"],
  ["check lob", "lob does not exist"],
  ["check notes.txt", "notes.txt is not a folder, JSON, YAML or a module"],
  ["check empty.js", "empty.js exports no container"],
  ["check lib --environment test", "--environment picks from a config file"],
  ["manifest lib --check", "Name that file with --out"],
  ["manifest lib --out manifest.cjs", "A manifest is an ES module"],
  ["graph lib --out lib", "Could not write lib"],
])("the wrong call `wirefold %s` exits with 2 and says why", async (call, words) => {
  expect(await wirefold(dir, call)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});

test("there is colour only on a terminal, and never under NO_COLOR", async () => {
  const onTerminal = (NO_COLOR: string) =>
    node(dir, ["-r", "./terminal.js", BIN, "check", "lib"], { NO_COLOR, TERM: "xterm" });
  const outcomes = await Promise.all([
    onTerminal(""),
    onTerminal("1"),
    wirefold(dir, "check lib", { FORCE_COLOR: "1" }),
  ]);

  expect(outcomes.map(({ stdout }) => stdout)).toEqual([
    "\x1b[32mNo problems in 1 component.\x1b[39m\n",
    "No problems in 1 component.\n",
    "No problems in 1 component.\n",
  ]);
});
