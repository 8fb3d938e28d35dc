// Builds and packs the package, if anything has changed, and prints the tarball's path.
import { execSync } from "node:child_process";
import { renameSync } from "node:fs";
import { join } from "node:path";
import "./build.mjs";
import { cache, root, whenStale } from "./stamp.mjs";

const tarball = ".ci/cache/wirefold.tgz";
const inputs = ["dist", "package.json", "README.md", "LICENSE"];

await whenStale("pack", { inputs, outputs: [tarball] }, () => {
  const printed = execSync("npm pack --silent --pack-destination .ci/cache", { cwd: root, encoding: "utf8" });
  renameSync(join(cache, printed.trim().split("\n").at(-1)), join(root, tarball));
});

console.log(join(root, tarball));
