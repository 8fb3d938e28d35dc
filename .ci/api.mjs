// Compares the public surface with its report, .ci/api.txt. `--update` rewrites the report.
//
// On TypeScript's own API, because API Extractor cannot read an entry that has `export =`.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import "../scripts/build.mjs";
import { root } from "../scripts/build/entries.mjs";

/** Each file that `exports` names, with the subpath and conditions that lead to it. */
function targets(value, route) {
  if (typeof value === "string") return [{ route: route.join(" "), file: value }];
  return Object.entries(value).flatMap(([name, inner]) => targets(inner, [...route, name]));
}

const { exports, bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const routes = targets(exports, []);
const entries = [...new Set(routes.map(({ file }) => file))].filter((file) => /\.d\.m?ts$/.test(file));
const program = ts.createProgram(
  entries.map((file) => join(root, file)),
  { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: ["node"] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(join(root, "dist"));

// A type that is not exported is still a promise where an export mentions it.
const reached = new Set();

function reach(symbol) {
  for (const declaration of original(symbol).declarations?.filter(isOurs) ?? []) {
    const statement = ts.findAncestor(declaration, ({ parent }) => parent && ts.isSourceFile(parent));
    if (statement) include(statement);
  }
}

function include(statement) {
  if (reached.has(statement)) return;
  reached.add(statement);
  statement.forEachChild(function visit(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reach(symbol);
    node.forEachChild(visit);
  });
}

function exportsOf(file) {
  const source = program.getSourceFile(join(root, file));
  const module = checker.getSymbolAtLocation(source);
  const assigned = module.exports.get(ts.InternalSymbolName.ExportEquals);
  if (assigned) reach(assigned);
  // What an entry adds to the types of other packages.
  source.statements.filter(ts.isModuleDeclaration).forEach(include);
  const names = checker.getExportsOfModule(module).map((symbol) => {
    reach(symbol);
    return `  ${symbol.name}${original(symbol).flags & ts.SymbolFlags.Value ? "" : " (type)"}`;
  });
  return [`${file} ${assigned ? "is its `export =`, with" : "exports"}`, ...names.sort()].join("\n");
}

const sections = [
  "The public surface of wirefold. Rewrite this file with `npm run api:update`.",
  routes.map(({ route, file }) => `${route}: ${file}`).join("\n"),
  `commands: ${Object.keys(bin).join(", ")}`,
  ...entries.map(exportsOf),
  ...[...reached]
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .map((text) => text.replace(/^(export )?(declare )?/, ""))
    .sort(),
];

const [recorded, found] = [join(root, ".ci/api.txt"), join(root, ".ci/cache/api.txt")];
const report = `${sections.join("\n\n")}\n`;

if (process.argv.includes("--update")) writeFileSync(recorded, report);
else if (readFileSync(recorded, "utf8") !== report) {
  mkdirSync(dirname(found), { recursive: true });
  writeFileSync(found, report);
  spawnSync("git", ["--no-pager", "diff", "--no-index", recorded, found], { stdio: "inherit" });
  console.error("The public surface has changed. If that is meant, run `npm run api:update`.");
  process.exitCode = 1;
}
