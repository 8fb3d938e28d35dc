// `npm run test:mutation [-- Stryker's options]`. docs/architecture.md explains the method.
import { execFileSync, execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const TARGET = 95;
const HERE = "test/mutation";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: HERE, stdio: "inherit" });
const stryker = `${HERE}/node_modules/@stryker-mutator/core/bin/stryker.js`;
execFileSync(process.execPath, [stryker, "run", `${HERE}/stryker.config.mjs`, ...process.argv.slice(2)], {
  stdio: "inherit",
});

// Stryker's own score counts a timeout as a kill, and leaves out a mutant that crashes the runner. This does neither.
const { files } = JSON.parse(readFileSync("coverage/mutation.json", "utf8"));
const mutants = Object.values(files).flatMap((file) => file.mutants);
const counts = { Killed: 0 };
for (const { status, statusReason } of mutants) {
  const outcome = status === "Timeout" ? `Timeout: ${statusReason ?? "Stryker's clock"}` : status;
  counts[outcome] = (counts[outcome] ?? 0) + 1;
}
const score = (100 * counts.Killed) / mutants.length;
console.table(counts);
console.log(
  `A failing test killed ${score.toFixed(1)}% of ${mutants.length} mutants. The target is ${TARGET}%.`,
);
if (score < TARGET) process.exitCode = 1;
