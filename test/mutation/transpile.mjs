// Runs in Stryker's sandbox. Compiles each file by itself, as ts-jest does: a bundler would rename the classes and
// parameters whose names the container reads.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const compilerOptions = { target: "es2022", module: "commonjs", esModuleInterop: true };

for (const dir of ["src", "test/container", "test/predecessors", "test/scan", "test/support"]) {
  for (const name of readdirSync(dir, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name))) {
    const file = join(dir, name);
    const { outputText } = ts.transpileModule(readFileSync(file, "utf8"), { compilerOptions });
    writeFileSync(file.replace(/ts$/, "js"), outputText);
  }
}
