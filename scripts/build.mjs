// Builds dist/ from src/. docs/architecture.md describes the result.
import { chmodSync, cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./build/bundle.mjs";
import { writeDeclarations } from "./build/declarations.mjs";
import { commands, root } from "./build/entries.mjs";

process.chdir(root);
rmSync("dist", { recursive: true, force: true });

await bundle();
await writeDeclarations();

// What is read as text and not imported, such as the schema, the graph's page and a compiled module's runtime.
for (const file of readdirSync("src", { recursive: true })) {
  if (/\.(json|html|css|js)$|(compile.runtime.+|build.closing)\.ts$/.test(file)) {
    cpSync(join("src", file), join("dist", file));
  }
}

for (const file of commands) chmodSync(file, 0o755);
