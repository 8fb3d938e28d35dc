import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, node, type Outcome } from "../support/packed";

export const COMMAND = "node_modules/wirefold/dist/cli/main.js";

export function types(dir: string, ...args: string[]): Promise<Outcome> {
  return node(dir, [COMMAND, "types", ...args]);
}

/** The text of one of the files in `programs/`. */
export function program(name: string): string {
  return readFileSync(join(__dirname, "programs", name), "utf8");
}

/** Strict, with the package's own declarations checked, and without the types of Node or of the DOM. */
export function tsconfig(options: object, include: string[]): string {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    lib: ["es2022"],
    types: [],
    skipDefaultLibCheck: true,
    rootDir: ".",
    ...options,
  };
  return JSON.stringify({ compilerOptions, include });
}

/** The compiler's errors, each with all of its lines. */
export async function compile(dir: string, config: string): Promise<string[]> {
  const tsc = join(checkout, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = await node(dir, [tsc, "-p", config, "--pretty", "false"]);
  if (status === null || stderr) throw new Error(`tsc did not finish\n${stderr}`);
  return stdout.split(/\n(?=\S)/).filter(Boolean);
}
