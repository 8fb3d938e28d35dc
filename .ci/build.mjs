// Builds dist/: one CommonJS build with its ES wrapper and declarations, and the browser's single module.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "./join.mjs";
import { filesAt, root, whenStale } from "./stamp.mjs";

process.chdir(root);
const require = createRequire(import.meta.url);
const inputs = ["src", "tsconfig.json", "package.json", "package-lock.json", ".ci/build.mjs", ".ci/join.mjs"];

await whenStale("build", { inputs, outputs: ["dist"] }, async () => {
  rmSync("dist", { recursive: true, force: true });

  // Checking types is the job of `npm run typecheck`, and would double the wait.
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--noCheck"], { stdio: "inherit" });

  await join();

  for (const file of filesAt("src").filter((path) => /\.(json|html|css|js)$/.test(path))) {
    cpSync(file, file.replace("src", "dist"));
  }

  // For this platform esbuild refuses any import of a Node module.
  require("esbuild").buildSync({
    entryPoints: ["src/browser.ts"],
    outfile: "dist/browser.mjs",
    bundle: true,
    platform: "browser",
    format: "esm",
    target: "es2022",
  });
  cpSync("dist/browser.d.ts", "dist/browser.d.mts");

  // For bundlers alone. Node has only the CommonJS build, so a program never gets two React contexts.
  require("esbuild").buildSync({
    entryPoints: ["src/integrations/react.ts"],
    outfile: "dist/integrations/react.mjs",
    bundle: true,
    external: ["react", "wirefold"],
    format: "esm",
    target: "es2022",
  });

  const { bin = {} } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const file of Object.values(bin)) chmodSync(file, 0o755);
});
