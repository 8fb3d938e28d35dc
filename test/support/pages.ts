// Runs the examples of a Markdown page against the packed package.
//
// A block whose first line is a comment holding only a path is written to that path. Every other block of
// code, and each file called `main.*`, is then run. `console.log(x); // → text` must print that text; a `// →`
// anywhere else must show up in the page's output. A fence marked `fragment` is left alone.
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { node, project } from "./packed";

interface Block {
  readonly line: number;
  readonly path: string;
  readonly code: string;
  readonly isProgram: boolean;
}

/** What the `// →` comments at one line of the page say. */
interface Claim {
  readonly line: number;
  readonly isLog: boolean;
  text: string;
}

const { devDependencies } = require("../../package.json");

const FENCE = /^( *)(`{3,})(\w*)(.*)\n([^]*?)^\1\2$/gm;
const PATH_COMMENT = /^(?:\/\/|#) ([\w./@-]+\.\w+)\n/;
const LANGUAGES = { js: "js", javascript: "js", jsx: "jsx", ts: "ts", typescript: "ts", tsx: "tsx" };
const RECORD = "\u0001";
const RECORDER = `globalThis.logAt = (line, ...values) =>
  console.log("${RECORD}" + JSON.stringify([line, require("node:util").format(...values)]));`;

const squeeze = (text: string) => text.replace(/\s+/g, " ").trim();

function extensionOf(language: string, code: string): string {
  if (language.endsWith("x")) return language;
  const isModule =
    code.includes("import.meta") ||
    (language === "js" && /^(import|export)\s/m.test(code)) ||
    (/\bawait\b/.test(code) && !/\brequire\(/.test(code));
  return (isModule ? "m" : "c") + language;
}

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

function blocksOf(page: string, claims: Claim[]): Block[] {
  return [...page.matchAll(FENCE)].flatMap(({ index, 1: indent, 3: fence, 4: marks, 5: body }) => {
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    const [comment = "", path] = PATH_COMMENT.exec(text) ?? [];
    const language = LANGUAGES[fence];
    if (marks.includes("fragment") || !(language || (path && /^(jsonc?|ya?ml)$/.test(fence)))) return [];
    const line = page.slice(0, index).split("\n").length;
    const code = instrument(text.slice(comment.length), line + (path ? 2 : 1), claims);
    const isProgram = !!language && (!path || basename(path).startsWith("main."));
    // A dot file, so that a program which scans its own folder does not load the other programs.
    return { line, code, isProgram, path: path ?? `.example-${line}.${extensionOf(language, text)}` };
  });
}

/** A page that gives a path a second time goes on in a new project, which starts with the files so far. */
function stagesOf(blocks: Block[]): Block[][] {
  const stages: Block[][] = [[]];
  for (const block of blocks) {
    if (stages.at(-1)!.some(({ path }) => path === block.path)) stages.push([]);
    stages.at(-1)!.push(block);
  }
  return stages;
}

/** Everything that is wrong with the examples of a page, each with its line. */
export async function faultsOf(page: string): Promise<string[]> {
  const claims: Claim[] = [];
  const faults: string[] = [];
  const files: Record<string, string> = {};
  const logged = new Map<number, string[]>();
  let printed = "";

  for (const stage of stagesOf(blocksOf(page.replaceAll("\r\n", "\n"), claims))) {
    for (const { path, code } of stage) if (!path.startsWith(".example-")) files[path] = code;
    const programs = stage.filter((block) => block.isProgram);
    if (!programs.length) continue;
    const dir = project({ ...files, ".recorder.cjs": RECORDER }, Object.keys(devDependencies));

    for (const { path, code, line } of programs) {
      writeFileSync(join(dir, path), code);
      const tsx = /(ts|sx)$/.test(path);
      const args = ["--require", "./.recorder.cjs", ...(tsx ? ["--import", "tsx"] : []), path];
      const { status, stdout, stderr } = await node(dir, args);
      if (status !== 0) faults.push(`line ${line}: the program exited with ${status}\n${stderr}`);
      for (const row of stdout.split("\n")) {
        const [at, text] = row.startsWith(RECORD) ? JSON.parse(row.slice(1)) : [0, row];
        logged.set(at, [...(logged.get(at) ?? []), text]);
        printed += `${text}\n`;
      }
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
