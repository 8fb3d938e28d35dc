// The package as users get it. Jest builds and packs it once, if a test file that imports this one is to run.
//
//   const dir = project({ "main.js": `console.log(require("wirefold").name)` }, ["tsx"]);
//   const { status, stdout, stderr } = await node(dir, ["main.js"]);
//
// Call `project` inside a test or a hook: the folder is removed after the last test of the file.
import { execFile, execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { library } from "./library";

export const checkout = join(__dirname, "../..");

/** The path of the tarball. The checkout's dist/ was built with it. */
export function tarball(): string {
  const path = process.env.WIREFOLD_TARBALL;
  if (!path) {
    throw new Error("Nothing was packed: this Jest project needs `packing` of test/support/jest.mjs.");
  }
  return path;
}

/**
 * Writes the files into a new folder outside the checkout, and unpacks the tarball there as
 * `node_modules/wirefold`. Its dependencies are linked in beside it, and so are the development dependencies
 * named in `packages`; `"express=express4"` links one under another name. Nothing else can be imported there.
 */
export function project(files: Record<string, string | Uint8Array> = {}, packages: string[] = []): string {
  const dir = library({ "package.json": `{ "name": "scratch", "private": true }`, ...files });
  const home = join(dir, "node_modules/wirefold");
  mkdirSync(home, { recursive: true });
  execFileSync("tar", ["-xzf", tarball(), "--strip-components=1", "-C", home]);

  const { dependencies } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
  for (const entry of new Set([...Object.keys(dependencies), ...packages])) {
    const [name, installedAs = name] = entry.split("=");
    const link = join(dir, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(checkout, "node_modules", installedAs)), link, "junction");
  }
  return dir;
}

export interface Outcome {
  /** `null` if the process was killed, as it is after two minutes. */
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs a command in a folder until it exits, without the variables by which Jest would change what it does. */
export function run(
  command: string,
  cwd: string,
  args: string[],
  env: Record<string, string> = {},
): Promise<Outcome> {
  const clean = { NODE_ENV: undefined, JEST_WORKER_ID: undefined, FORCE_COLOR: undefined };
  const options = { cwd, env: { ...process.env, ...clean, ...env }, timeout: 120_000, maxBuffer: 2 ** 26 };
  return new Promise((resolve) => {
    const child = execFile(command, args, options, (_error, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}

export function node(cwd: string, args: string[], env?: Record<string, string>): Promise<Outcome> {
  return run(process.execPath, cwd, args, env);
}

/** What a Node program prints. It must exit with 0. */
export async function output(cwd: string, args: string[], env?: Record<string, string>): Promise<string> {
  const { status, stdout, stderr } = await node(cwd, args, env);
  if (status !== 0) throw new Error(`node ${args.join(" ")} exited with ${status}\n${stdout}${stderr}`);
  return stdout.trimEnd();
}
