import path from "node:path";
import type { Command } from "commander";
import { wrongExtension } from "./compile/messages.js";
import { examples } from "./messages.js";
import { generate, type GenerateOptions, withOutput } from "./output/generate.js";
import { withTarget } from "./target.js";

interface CompileOptions extends GenerateOptions {
  readonly lazy?: boolean;
  readonly from?: readonly string[];
}

async function compile(given: string | undefined, options: CompileOptions): Promise<void> {
  const { out = "wiring.mjs", lazy = false, from } = options;
  if (!/\.m?[jt]s$/.test(out)) throw wrongExtension();
  await generate("compile", given, options, (target) => {
    const { writeModule } = require("./compile/write.js") as typeof import("./compile/write.js");
    return writeModule(target, { file: path.resolve(out), lazy, from });
  });
}

export function addCompile(program: Command): void {
  withOutput(withTarget(program.command("compile")))
    .description("write the wiring as plain code, which imports nothing of wirefold")
    .option("--lazy", "import each module on first use, so that the bundler can split them")
    .option(
      "--from <key>",
      "keep only what this key reaches (may repeat)",
      (key: string, earlier: string[] = []) => [...earlier, key],
    )
    .addHelpText(
      "after",
      examples(
        "compile src/lib --out src/wiring.ts",
        "compile --from http/Server --out src/wiring.ts --watch",
        "compile --environment production --out src/wiring.js --check",
      ),
    )
    .action(compile);
}
