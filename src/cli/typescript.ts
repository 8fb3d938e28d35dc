/** Reads TypeScript and JSX through the project's own tsx. */
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import glob from "fast-glob";
import type { WiringError } from "../registry/errors/errors.js";
import { isBunOrDeno } from "../scan/loading/runtime.js";
import { FIX } from "../scan/messages.js";
import { configWithMetadata, hasDecorators, keepMetadata } from "./decorator-metadata.js";
import * as say from "./messages.js";

export const NEEDS_COMPILER = /\.([cm]?ts|[jt]sx)$/;

let hasTsx = ".ts" in Object(require.extensions);
/** The tsconfig.json that asks for decorator metadata, where nothing can emit it. */
let lostMetadata: string | undefined;

export function holdsTypeScript(dir: string): boolean {
  const options = { cwd: dir, ignore: ["**/node_modules/**", "**/*.d.?(c|m)ts"], suppressErrors: true };
  // Linked folders may loop, so they are not entered.
  return glob.sync("**/*.{ts,cts,mts,tsx,jsx}", { ...options, followSymbolicLinks: false }).length > 0;
}

function tsxFrom(dir: string): string | undefined {
  try {
    return createRequire(path.join(dir, "package.json")).resolve("tsx");
  } catch {
    return undefined;
  }
}

/**
 * Registers the tsx that `dir` or the working directory can import, if there is one. It comes before Node's own
 * type stripping, which refuses parameter properties, enums and decorators.
 */
export async function registerTsx(dir: string): Promise<void> {
  const tsx = hasTsx ? undefined : (tsxFrom(dir) ?? tsxFrom(process.cwd()));
  if (!tsx) return;
  // What `node --import tsx` does.
  await import(pathToFileURL(tsx).href);
  hasTsx = true;
  // Bun and Deno compile TypeScript themselves, and honour the setting.
  const config = isBunOrDeno() ? undefined : configWithMetadata(dir);
  if (config && !keepMetadata(config)) lostMetadata = config;
}

/** One error that says what to install, in place of one error for each file. */
export function ensureCompiled(failures: readonly WiringError[]): void {
  const failure = failures.find(({ message }) => message.includes(FIX.compile));
  if (failure && !hasTsx && !tsxFrom(process.cwd())) throw say.needsTsx(failure.file!);
  const decorated = lostMetadata && failures.find(({ file }) => file && hasDecorators(file));
  if (decorated) throw say.needsMetadata(lostMetadata!, decorated);
}
