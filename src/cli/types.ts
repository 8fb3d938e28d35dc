import path from "node:path";
import type { Command } from "commander";
import { examples } from "./messages.js";
import { generate, type GenerateOptions, withOutput } from "./output/generate.js";
import { withTarget } from "./target.js";
import * as say from "./types/messages.js";
import { writeTypes } from "./types/write.js";

async function types(given: string | undefined, options: GenerateOptions): Promise<void> {
  const { out = "library.ts" } = options;
  if (!/\.[cm]?ts$/.test(out)) throw say.wrongExtension();
  await generate("types", given, options, (target) => writeTypes(target, path.resolve(out)));
}

export function addTypes(program: Command): void {
  withOutput(withTarget(program.command("types")))
    .description("write the Library type, and checks that each constructor fits its dependencies")
    .addHelpText(
      "after",
      examples(
        "types src/lib --out src/library.ts",
        "types src/container.ts --out src/library.ts --watch",
        "types src/lib --out src/library.ts --check",
      ),
    )
    .action(types);
}
