import path from "node:path";
import type { Command } from "commander";
import { writeManifest } from "./manifest/write.js";
import * as say from "./messages.js";
import { generate, type GenerateOptions, withOutput } from "./output/generate.js";
import { withTarget } from "./target.js";

interface ManifestOptions extends GenerateOptions {
  readonly lazy?: boolean;
}

async function manifest(given: string | undefined, options: ManifestOptions): Promise<void> {
  const { out = "manifest.mjs", lazy = false } = options;
  if (!/\.m?[jt]s$/.test(out)) throw say.manifestExtension();
  await generate("manifest", given, options, (target) =>
    writeManifest(target, { file: path.resolve(out), lazy }),
  );
}

export function addManifest(program: Command): void {
  withOutput(withTarget(program.command("manifest")))
    .description("write a module that gives the library to a bundler")
    .option("--lazy", "import each module on first use, so that the bundler can split them")
    .addHelpText(
      "after",
      say.examples(
        "manifest src/lib --out src/manifest.js",
        "manifest --lazy --out src/manifest.ts --watch",
        "manifest src/lib --out src/manifest.js --check",
      ),
    )
    .action(manifest);
}
