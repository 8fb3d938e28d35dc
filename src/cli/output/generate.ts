/** What `types`, `manifest` and `compile` have in common: `--out`, `--check` and `--watch`. */
import { type Command, Option } from "commander";
import { markOf } from "../messages.js";
import { openTarget, type Target, type TargetOptions } from "../target.js";
import { warn } from "../terminal.js";
import { markOutdated, type OutputOptions, writeGenerated } from "./file.js";
import { watchNeedsOut } from "./messages.js";
import { tellWatcher, watchTarget } from "./watch.js";

export interface GenerateOptions extends TargetOptions, OutputOptions {
  readonly watch?: boolean;
  /** Set on the process that `--watch` starts for each change. */
  readonly watched?: boolean;
}

export interface Generated {
  /** It ends in a line break, and holds `markOf` the command. */
  readonly text: string;
  /** What the file cannot hold, and what to do about it. */
  readonly notes: readonly string[];
}

export function withOutput(command: Command): Command {
  return command
    .option("--out <file>", "the file to write (default: standard output)")
    .addOption(new Option("--watch", "write it again whenever the library changes").conflicts("check"))
    .option("--check", "write nothing, and fail if the file is out of date")
    .addOption(new Option("--watched").hideHelp());
}

/** Opens the target, and writes or checks what `write` makes of it: once, or under `--watch` at each change. */
export async function generate(
  command: "types" | "manifest" | "compile",
  given: string | undefined,
  options: GenerateOptions,
  write: (target: Target) => Generated | Promise<Generated>,
): Promise<void> {
  const { out, watch, watched } = options;
  if (watch && !watched) {
    if (out === undefined) throw watchNeedsOut();
    // Types are never run, and the last good ones keep an editor useful while a file is half written.
    return watchTarget(given, out, () => command !== "types" && markOutdated(out, command));
  }
  const target = await openTarget(given, options);
  if (watched) await tellWatcher(target);
  const { text, notes } = await write(target);
  writeGenerated(text, options, markOf(command));
  for (const note of notes) warn(`note: ${note}`);
}
