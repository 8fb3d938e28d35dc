import path from "node:path";
import type { Command } from "commander";
import { type OutputOptions, writeGenerated } from "./generated.js";
import { writeManifest } from "./manifest/write.js";
import * as say from "./messages.js";
import { openTarget, type TargetOptions, withTarget } from "./target.js";
import { warn } from "./terminal.js";

interface ManifestOptions extends TargetOptions, OutputOptions {
  readonly lazy?: boolean;
}

async function manifest(given: string | undefined, options: ManifestOptions): Promise<void> {
  const { out, lazy = false } = options;
  if (out !== undefined && !/\.m?[jt]s$/.test(out)) throw say.manifestExtension();
  const target = await openTarget(given, options);
  const { text, notes } = await writeManifest(target, { file: path.resolve(out ?? "manifest.mjs"), lazy });
  writeGenerated(text, options, say.markOf("manifest"));
  for (const note of notes) warn(`note: ${note}`);
}

export function addManifest(program: Command): void {
  withTarget(program.command("manifest"))
    .description("write a module that gives the library to a bundler")
    .option("--out <file>", "the file to write (default: standard output)")
    .option("--lazy", "import each module on first use, so that the bundler can split them")
    .option("--check", "write nothing, and fail if the file is out of date")
    .addHelpText(
      "after",
      say.examples(
        "manifest src/lib --out src/manifest.js",
        "manifest --lazy --out src/manifest.ts",
        "manifest src/lib --out src/manifest.js --check",
      ),
    )
    .action(manifest);
}
