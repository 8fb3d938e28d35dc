// Runs the examples of a Markdown page against the packed package, in the order in which a reader would.
//
// - A block whose first line is a comment holding only a path is written to that path. If ": add to the options"
//   follows the path, the block goes before the closing `});` of that file. With ": add to the imports" it goes on top.
// - Every other block of code is run, and so is a file called `main.*` that has a `// →`. `console.log(x); // → text`
//   must print that text; a `// →` anywhere else must show up in the page's output.
// - In a `console` block, each `$ npx …` is run, and must print the lines below it.
// - A fence marked `fragment` is left alone.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkout, node, project } from "./packed";

interface Code {
  readonly kind: "file" | "program";
  readonly line: number;
  readonly path: string;
  readonly code: string;
}

interface Command {
  readonly kind: "command";
  readonly line: number;
  readonly call: string;
  readonly shown: string[];
}

type Block = Code | Command;

/** What the `// →` comments at one line of the page say. */
interface Claim {
  readonly line: number;
  readonly isLog: boolean;
  text: string;
}

const { devDependencies } = require("../../package.json");

const FENCE = /^( *)(`{3,})(\w*)(.*)\n([^]*?)^\1\2$/gm;
const PATH_COMMENT = /^(?:\/\/|#) ([\w./@-]+\.\w+)(?:: add to the (options|imports))?\n/;
const COMMANDS = {
  jest: "jest/bin/jest.js",
  tsc: "typescript/bin/tsc",
  tsx: "tsx/dist/cli.mjs",
  vitest: "vitest/vitest.mjs",
  wirefold: "wirefold/dist/cli/main.js",
};
const LANGUAGES = { js: "js", javascript: "js", jsx: "jsx", ts: "ts", typescript: "ts", tsx: "tsx" };
const RECORD = "\u0001";
const RECORDER = `globalThis.logAt = (line, ...values) =>
  console.log("${RECORD}" + JSON.stringify([line, require("node:util").format(...values)]));`;
const RECORDING = { NODE_OPTIONS: "--require ./.recorder.cjs" };

const squeeze = (text: string) => text.replace(/\s+/g, " ").trim();

/** Collects the claims in `code`, and makes each `console.log` that has one say which line it is. */
function instrument(code: string, firstLine: number, claims: Claim[]): string {
  let open: Claim | undefined;
  const lines = code.split("\n").map((source, index) => {
    const [, before, text] = /^(.*?)\/\/ → ?(.*)$/.exec(source) ?? [];
    if (text === undefined) open = undefined;
    else if (open && !before.trim()) open.text += ` ${text}`;
    else {
      claims.push((open = { line: firstLine + index, isLog: before.includes("console.log("), text }));
      return source.replace("console.log(", `globalThis.logAt(${open.line}, `);
    }
    return source;
  });
  return lines.join("\n");
}

function commandsOf(text: string, line: number): Command[] {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => part.split("\n"))
    .map(([call, ...shown]) => ({ kind: "command", line, call, shown: shown.filter(Boolean) }));
}

function added(lines: string, place: string, file: string): string {
  return place === "imports" ? lines + file : file.replace(/\}\);\n$/, (end) => lines + end);
}

function blocksOf(page: string, claims: Claim[]): Block[] {
  const latest = new Map<string, string>();
  const fences = [...page.replaceAll("\r\n", "\n").matchAll(FENCE)];
  return fences.flatMap(({ input, index, 1: indent, 3: fence, 4: marks, 5: body }): Block[] => {
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const line = input.slice(0, index).split("\n").length;
    const [comment = "", path, adds] = PATH_COMMENT.exec(text) ?? [];
    const language = LANGUAGES[fence];
    if (marks.includes("fragment")) return [];
    if (fence === "console") return commandsOf(text, line);
    if (!language && !(path && /^(jsonc?|ya?ml|capnp)$/.test(fence))) return [];

    const own = instrument(text.slice(comment.length), line + (path ? 2 : 1), claims);
    const code = adds ? added(own, adds, latest.get(path)!) : own;
    latest.set(path, code);
    const runs = !path || (basename(path).startsWith("main.") && text.includes("// →"));
    const kind = language && runs ? "program" : "file";
    // A dot file, so that a program which scans its own folder does not load the other programs.
    return [{ kind, line, code, path: path ?? `.example-${line}.${language}` }];
  });
}

/** The files that a reader has at the end of the page, by path. */
export function filesOf(page: string): Record<string, string> {
  const blocks = blocksOf(page.replaceAll("// →", "//"), []);
  return Object.fromEntries(blocks.flatMap((block) => ("path" in block ? [[block.path, block.code]] : [])));
}

/** The text of these pages of the checkout, one after the other. */
export function read(...paths: string[]): string {
  return paths.map((path) => readFileSync(join(checkout, path), "utf8")).join("\n");
}

function runProgram(dir: string, { path }: Code) {
  return node(dir, [...(/(ts|sx)$/.test(path) ? ["--import", "tsx"] : []), path], RECORDING);
}

/** Runs a line such as `NODE_ENV=test npx wirefold check`. */
function runCommand(dir: string, { call }: Command) {
  const [variables, rest] = call.split("npx ");
  const [name, ...args] = rest.split(" ");
  const env = Object.fromEntries(variables.split(" ").flatMap((pair) => (pair ? [pair.split("=")] : [])));
  return node(dir, [join("node_modules", COMMANDS[name]), ...args], { ...RECORDING, NO_COLOR: "1", ...env });
}

/** Everything that is wrong with the examples of a page, each with its line. */
export async function faultsOf(page: string): Promise<string[]> {
  const claims: Claim[] = [];
  const blocks = blocksOf(page, claims);
  if (blocks.every(({ kind }) => kind === "file") && !claims.length) return [];
  const start = { "package.json": `{ "type": "module" }`, ".recorder.cjs": RECORDER };
  const dir = project(start, Object.keys(devDependencies));
  const faults: string[] = [];
  const logged = new Map<number, string[]>();
  let printed = "";

  for (const block of blocks) {
    if (block.kind === "command") {
      const { status, stdout, stderr } = await runCommand(dir, block);
      const missing = block.shown.some((row) => !squeeze(stdout + stderr).includes(squeeze(row)));
      // A command may fail only where the page shows the code of an error.
      const failed = status !== 0 && !/^[A-Z_]+: /.test(block.shown[0] ?? "");
      if (missing || failed) faults.push(`line ${block.line}: ${block.call} printed\n${stdout}${stderr}`);
      continue;
    }
    mkdirSync(dirname(join(dir, block.path)), { recursive: true });
    writeFileSync(join(dir, block.path), block.code);
    if (block.kind === "file") continue;
    const { status, stdout, stderr } = await runProgram(dir, block);
    if (status !== 0) faults.push(`line ${block.line}: the program exited with ${status}\n${stderr}`);
    for (const row of stdout.split("\n")) {
      const [at, text] = row.startsWith(RECORD) ? JSON.parse(row.slice(1)) : [0, row];
      logged.set(at, [...(logged.get(at) ?? []), text]);
      printed += `${text}\n`;
    }
  }

  for (const { line, isLog, text } of claims) {
    const texts = logged.get(line) ?? [];
    const holds = isLog
      ? [...texts, texts.join(" ")].some((one) => squeeze(one) === squeeze(text))
      : squeeze(printed).includes(squeeze(text));
    if (!holds) {
      faults.push(`line ${line}: expected ${text}, but got ${texts.join("\n") || "nothing like it"}`);
    }
  }
  return faults;
}
