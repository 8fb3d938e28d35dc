// The container of graph.mjs as `wirefold compile` writes it. With `waits`, Pool has an asynchronous `init`, so the
// module holds the code for waiting too.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { classes, components } from "./graph.mjs";

const command = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

async function compiled(waits) {
  const dir = mkdtempSync(join(tmpdir(), "wirefold-bench-"));
  const graph = JSON.stringify(new URL("graph.mjs", import.meta.url));
  const names = components.map(({ key }) => key);
  const definitionOf = ({ key, needs, lifetime }) => ({
    module: "./classes.mjs",
    export: key,
    lifetime,
    dependencies: needs.map((need) => `@${need}`),
    init: waits && key === "Pool" ? "connect" : undefined,
  });
  const config = {
    libraries: "lib",
    scopeValues: ["request"],
    components: Object.fromEntries(components.map((one) => [one.key, definitionOf(one)])),
  };
  mkdirSync(join(dir, "lib"));
  writeFileSync(join(dir, "wirefold.config.json"), JSON.stringify(config));
  writeFileSync(
    join(dir, "classes.mjs"),
    `import { classes } from ${graph};
    export const { ${names} } = classes;
    Pool.prototype.connect = async () => {};`,
  );
  execFileSync(process.execPath, [command, "compile", "--out", "wiring.mjs"], { cwd: dir });
  const di = (await import(pathToFileURL(join(dir, "wiring.mjs")))).default();
  rmSync(dir, { recursive: true });
  await di.start();
  if (!(di.create("Pool") instanceof classes.Pool)) throw new Error("The module has other classes.");
  return { get: (key) => di.create(key), request: (request) => di.scope({ request }).create("Handler") };
}

export const compiledModules = {
  compiled: () => compiled(false),
  "compiled, asynchronous": () => compiled(true),
};
