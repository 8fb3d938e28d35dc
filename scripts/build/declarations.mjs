// Writes the declarations of the entries, and of the files that those mention.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isolatedDeclarationSync } from "rolldown/experimental";
import { parseSync, Visitor } from "rolldown/utils";
import { entries, hasWrapper, nameOf, sourceOf } from "./entries.mjs";

async function inferredDeclarationOf(file) {
  const { default: ts } = await import("typescript");
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram([file], {
    ...options,
    noCheck: true,
    stripInternal: true,
    emitDeclarationOnly: true,
  });
  let declaration;
  const { diagnostics } = program.emit(program.getSourceFile(file), (_path, text) => (declaration = text));
  if (!declaration) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return declaration;
}

/**
 * Where a file spells out the types of its exports, its declaration needs no other file, and Rolldown writes it in
 * a millisecond. Otherwise the compiler has to infer them, which takes seconds.
 */
async function declarationOf(file) {
  const source = readFileSync(file, "utf8");
  const { code, errors } = isolatedDeclarationSync(file, source, { stripInternal: true });
  // Rolldown drops these directives, without which a user's compiler may not know `Symbol.dispose`.
  const directives = source.match(/^\/\/\/ <reference .*\n/gm)?.filter((line) => !code.includes(line)) ?? [];
  if (!errors.length) return directives.join("") + code;
  console.warn(`Annotate these, and the build will be quicker:\n${errors.map((e) => e.codeframe).join("")}`);
  return inferredDeclarationOf(file);
}

function relativeImportsIn(declaration) {
  const found = [];
  const note = ({ source }) => source?.value.startsWith(".") && found.push(source.value);
  new Visitor({
    ImportDeclaration: note,
    ExportAllDeclaration: note,
    ExportNamedDeclaration: note,
    TSImportType: note,
  }).visit(parseSync("file.d.ts", declaration).program);
  return found;
}

export async function writeDeclarations() {
  const modules = entries(".d.mts");
  const wanted = new Set([
    ...entries(".d.ts").map((name) => sourceOf(name)),
    ...modules.map((name) => sourceOf(name, hasWrapper(name) ? ".mts" : ".ts")),
  ]);

  // The loop also visits what it adds.
  for (const file of wanted) {
    const declaration = await declarationOf(file);
    const target = `dist/${nameOf(file)}.d.${file.endsWith(".mts") ? "mts" : "ts"}`;
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, declaration);
    for (const source of relativeImportsIn(declaration)) {
      wanted.add(sourceOf(nameOf(resolve(dirname(file), source))));
    }
  }

  for (const name of modules.filter((name) => !hasWrapper(name))) {
    cpSync(`dist/${name}.d.ts`, `dist/${name}.d.mts`);
  }
}
