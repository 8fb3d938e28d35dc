import { execFileSync, execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "wirefold-runtimes");

export const RUNTIMES = {
  "Node 20": ["node", "20.20.2"],
  "Node 22": ["node", "22.22.3"],
  "Node 24": ["node", "24.16.0"],
  "Node 26": ["node", "26.10.0"],
  Bun: ["bun", "1.5.0"],
  Deno: ["deno", "2.9.6"],
};

export type Runtime = keyof typeof RUNTIMES;

/** The path of a runtime's command. It is installed once, apart from the package's dependencies. */
export function installed(runtime: Runtime): string {
  const [name, version] = RUNTIMES[runtime];
  // Node's makers publish no binary on npm. The `node` package there is a third party's, and so the second choice.
  if (name === "node" && spawnSync("micromamba", ["--version"]).status === 0) return nodeFromConda(version);
  return fromNpm(name, version, name);
}

export const COMPILERS = { "TypeScript 5": "5.9.3", "TypeScript 6": "6.0.3", "TypeScript 7": "7.1.2" };

export function installedCompiler(compiler: string): string {
  return fromNpm("typescript", COMPILERS[compiler], "tsc");
}

export function installedYarn(): string {
  return fromNpm("@yarnpkg/cli-dist", "4.18.1", "yarn");
}

/** A folder of the cache, which `fill` has filled now or in an earlier run. */
export function cached(name: string, fill: (dir: string) => void): string {
  const dir = join(cache, name);
  const done = join(dir, "installed");
  if (!existsSync(done)) {
    rmSync(dir, { recursive: true, force: true });
    fill(dir);
    writeFileSync(done, "");
  }
  return dir;
}

function nodeFromConda(version: string): string {
  const channel = ["--override-channels", "--channel", "conda-forge"];
  const dir = cached(`conda-node-${version}`, (dir) =>
    execFileSync("micromamba", ["create", "--yes", "--prefix", dir, ...channel, `nodejs==${version}`]),
  );
  return join(dir, "bin/node");
}

function fromNpm(name: string, version: string, command: string): string {
  const dir = cached(`${command}-${version}`, (dir) => {
    mkdirSync(dir, { recursive: true });
    // Each of these packages picks the binary for the system in its install script.
    const manifest = { dependencies: { [name]: version }, allowScripts: { [name]: true } };
    writeFileSync(join(dir, "package.json"), JSON.stringify(manifest));
    execSync("npm install --no-audit --no-fund", { cwd: dir });
  });
  return join(dir, "node_modules/.bin", command);
}
