// Runs in Stryker's sandbox. Compiles each file by itself, as ts-jest does: a bundler would rename the classes and
// parameters whose names the container reads.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { FOLDERS } from "./suites.mjs";

const compilerOptions = {
  target: "es2022",
  module: "commonjs",
  esModuleInterop: true,
  inlineSourceMap: true,
};

for (const dir of ["src", ...[...FOLDERS.default, "support"].map((folder) => `test/${folder}`)]) {
  for (const name of readdirSync(dir, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name))) {
    const file = join(dir, name);
    const { outputText } = ts.transpileModule(readFileSync(file, "utf8"), {
      compilerOptions,
      fileName: file,
    });
    writeFileSync(file.replace(/ts$/, "js"), outputText);
  }
}
