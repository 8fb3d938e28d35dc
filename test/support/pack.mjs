// Jest's `globalSetup`: builds and packs the package once for the whole run. The tests find it through `tarball()`.
import { execSync } from "node:child_process";
import { mkdtempSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function pack(_globalConfig, { rootDir }) {
  // Not left to `prepack`, which npm skips for whoever has set `ignore-scripts`: dist/ would be stale.
  execSync("node scripts/build.mjs", { cwd: rootDir, stdio: "inherit" });
  const dir = mkdtempSync(join(tmpdir(), "wirefold-pack-"));
  execSync(`npm pack --ignore-scripts --loglevel=error --no-update-notifier "${rootDir}"`, { cwd: dir });
  process.env.WIREFOLD_TARBALL = join(dir, readdirSync(dir)[0]);
}
