// Installs the development dependencies, unless they are there already. Uses nothing but Node.
// With --build it is content with what building and running the package need, which is a small part of them.
import { execSync } from "node:child_process";
import { cpSync, existsSync, lstatSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const BUILD_TOOLS = ["rolldown", "typescript"];
const FLAGS = "--include=dev --ignore-scripts --no-audit --no-fund";

const read = (file) => JSON.parse(readFileSync(file, "utf8"));
const isForBuild = process.argv.includes("--build");
const { dependencies, devDependencies } = read("package.json");
const forBuild = {
  ...dependencies,
  ...Object.fromEntries(BUILD_TOOLS.map((name) => [name, devDependencies[name]])),
};

function isCurrent() {
  // A link is shared with another checkout, and `npm ci` would empty it.
  if (lstatSync("node_modules", { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  if (!existsSync("node_modules/.package-lock.json")) return false;
  const installed = read("node_modules/.package-lock.json").packages;
  const locked = read("package-lock.json").packages;
  const wanted = isForBuild
    ? Object.keys(forBuild).map((name) => `node_modules/${name}`)
    : Object.keys(locked);
  return wanted.every(
    (path) => !path || locked[path].optional || installed[path]?.version === locked[path].version,
  );
}

/** npm cannot install a part of a package's dependencies. So it gets a package that has only that part, and our lock file. */
function installForBuild() {
  const cwd = ".ci/cache/build-tools";
  rmSync(cwd, { recursive: true, force: true });
  cpSync("package-lock.json", `${cwd}/package-lock.json`);
  writeFileSync(`${cwd}/package.json`, JSON.stringify({ dependencies: forBuild }));
  execSync(`npm install ${FLAGS}`, { cwd, stdio: "inherit" });
  renameSync(`${cwd}/node_modules`, "node_modules");
}

if (isForBuild && !existsSync("node_modules")) installForBuild();
else if (!isCurrent()) execSync(`npm ci ${FLAGS}`, { stdio: "inherit" });
