import path from "node:path";
import { type Command, Option } from "commander";
import { type OutputOptions, writeGenerated } from "./generated.js";
import { examples, markOf } from "./messages.js";
import { openTarget, type TargetOptions, withTarget } from "./target.js";
import { warn } from "./terminal.js";
import * as say from "./types/messages.js";
import { tellWatcher, watchTarget } from "./types/watch.js";
import { writeTypes } from "./types/write.js";

interface TypesOptions extends TargetOptions, OutputOptions {
  readonly watch?: boolean;
  /** Set on the process that `--watch` starts for each change. */
  readonly watched?: boolean;
}

async function types(given: string | undefined, options: TypesOptions): Promise<void> {
  const { out } = options;
  if (out !== undefined && !/\.[cm]?ts$/.test(out)) throw say.wrongExtension();
  if (options.watch) return watchTarget(given, options);

  const target = await openTarget(given, options);
  if (options.watched) await tellWatcher(target);
  const { text, notes } = writeTypes(target, path.resolve(out ?? "library.ts"));
  writeGenerated(text, options, markOf("types"));
  for (const note of notes) warn(`note: ${note}`);
}

export function addTypes(program: Command): void {
  withTarget(program.command("types"))
    .description("write the Library type, and checks that each constructor fits its dependencies")
    .option("--out <file>", "the file to write (default: standard output)")
    .addOption(new Option("--watch", "write it again whenever the library changes").conflicts("check"))
    .option("--check", "write nothing, and fail if the file is out of date")
    .addOption(new Option("--watched").hideHelp())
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
