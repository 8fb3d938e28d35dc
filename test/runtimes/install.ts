import { execSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "wirefold-runtimes");

export const RUNTIMES = {
  "Node 20": ["node", "20.20.2"],
  "Node 22": ["node", "22.23.3"],
  "Node 24": ["node", "24.21.0"],
  "Node 26": ["node", "26.10.0"],
  Bun: ["bun", "1.5.0"],
  Deno: ["deno", "2.9.6"],
};

export type Runtime = keyof typeof RUNTIMES;

/** The path of a runtime's command. It is installed from npm once, apart from the package's dependencies. */
export function installed(runtime: Runtime): string {
  const [name, version] = RUNTIMES[runtime];
  return install(name, version, name);
}

export const COMPILERS = { "TypeScript 5": "5.9.3", "TypeScript 6": "6.0.3", "TypeScript 7": "7.1.2" };

export function installedCompiler(compiler: string): string {
  return install("typescript", COMPILERS[compiler], "tsc");
}

export function installedYarn(): string {
  return install("@yarnpkg/cli-dist", "4.18.1", "yarn");
}

function install(name: string, version: string, command: string): string {
  const dir = join(cache, `${command}-${version}`);
  const done = join(dir, "installed");
  if (!existsSync(done)) {
    mkdirSync(dir, { recursive: true });
    // Each of these packages picks the binary for the system in its install script.
    const manifest = { dependencies: { [name]: version }, allowScripts: { [name]: true } };
    writeFileSync(join(dir, "package.json"), JSON.stringify(manifest));
    execSync("npm install --no-audit --no-fund", { cwd: dir });
    writeFileSync(done, "");
  }
  return join(dir, "node_modules/.bin", command);
}
