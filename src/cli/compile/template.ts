/** Joins the files of `runtime/` into the text of one module, which still has the code for every feature. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { indented } from "./layout.js";

/** Each comes after those that it imports. */
const SHARED = [
  "globals",
  "types",
  "records",
  "storage",
  "values",
  "parameters",
  "exports",
  "graph",
  "waiting",
  "disposers",
];
const PER_CONTAINER = [
  "state",
  "scopes",
  "finishing",
  "building",
  "components",
  "imports",
  "preparing",
  "references",
  "requests",
  "disposal",
  "start",
  "face",
];

/** The file's declarations, without its heading and its imports. Only the types that users name stay exported. */
function declarationsOf(file: string): string {
  return readFileSync(path.join(__dirname, `${file}.ts`), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(/^\/\*\*[^]*?\*\/\n/, "")
    .replace(/^import [^]*?;\n|^export (?!interface (Scope|Container) )/gm, "")
    .trimStart();
}

function join(): string {
  const body = PER_CONTAINER.map((name) => declarationsOf(`runtime/container/${name}`)).join("\n");
  return [
    ...SHARED.map((name) => declarationsOf(`runtime/${name}`)),
    // How Node's streams and servers are closed is not stated twice: the real container's file is copied in.
    // Its types are renamed, since users' classes should keep these names.
    declarationsOf("../../build/closing").replace(/\b(Server|Stream|Emitter|Parsers|LogSink)\b/g, "Node$1"),
    declarationsOf("runtime/wire").replace(/^ {2}\/\/.*\n/m, () => indented(body)),
  ].join("\n");
}

let joined: string | undefined;

export function template(): string {
  return (joined ??= join());
}
