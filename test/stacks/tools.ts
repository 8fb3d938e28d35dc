// Installs the tools of test/stacks/package.json, and makes projects that can import them and the packed package.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../runtimes/install";
import { project } from "../support/packed";

/**
 * No tool may talk to anything but loopback. workerd is run without Wrangler and Miniflare, which do the looking up
 * there, and Next.js needs its config as well: see next.stack.ts.
 */
export const QUIET = {
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
  BUN_ENABLE_CRASH_REPORTING: "0",
  npm_config_update_notifier: "false",
};

/** The folder that the tools are installed in, once for each lock file. */
export function tools(): string {
  const lock = readFileSync(join(__dirname, "package-lock.json"));
  return cached(`stacks-${createHash("sha256").update(lock).digest("hex").slice(0, 12)}`, (dir) => {
    for (const file of ["package.json", "package-lock.json"]) cpSync(join(__dirname, file), join(dir, file));
    execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: dir, env: { ...process.env, ...QUIET } });
  });
}

const made: string[] = [];

afterAll(() => {
  for (const dir of made) rmSync(dir, { recursive: true, force: true });
});

/** As `project`, but below the tools and not linked to them, since Turbopack follows no link out of its root. */
export function stack(files: Record<string, string>, packages: string[] = []): string {
  const dir = mkdtempSync(join(tools(), "project-"));
  made.push(dir);
  const source = project({ "package.json": `{ "private": true, "type": "module" }`, ...files }, [
    "tsx",
    ...packages,
  ]);
  cpSync(source, dir, { recursive: true, verbatimSymlinks: true });
  return dir;
}
