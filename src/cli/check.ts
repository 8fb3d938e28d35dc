import type { Command } from "commander";
import { WiringError } from "../registry/errors/errors.js";
import * as say from "./messages.js";
import { asProblem, type Verdict, verdictOn } from "./report.js";
import { defaultTargets, openTarget, rootsOf, type TargetOptions, withTarget } from "./target.js";
import { paint, print, printableLines, warn } from "./terminal.js";

interface CheckOptions extends TargetOptions {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly from?: readonly string[];
}

/** A result with nothing more to say stays as earlier releases printed it, for scripts that compare it whole. */
function toJson({ components, problems, warnings, unchecked }: Verdict, strict?: boolean): string {
  const more = strict || warnings.length || unchecked.length ? { warnings, unchecked: unchecked.length } : {};
  const keys = unchecked.length ? { uncheckedKeys: unchecked } : {};
  return JSON.stringify({ components, problems, ...more, ...keys }, null, 2);
}

function printText({ components, problems, warnings, unchecked }: Verdict, fails: boolean): void {
  for (const { code, message } of [...problems, ...warnings]) {
    print(`${paint(code === "WARNING" ? "yellow" : "red", code)}: ${printableLines(message)}\n`);
  }
  const colour = fails ? "red" : warnings.length ? "yellow" : "green";
  print(paint(colour, say.verdict(problems.length, warnings.length, components)));
  if (unchecked.length) print(printableLines(say.unchecked(unchecked)));
}

/** A script that reads the JSON gets it even where the check stops early, as at a config file that cannot be read. */
function failAsJson(error: unknown, { json, strict }: CheckOptions): void {
  if (!json || !(error instanceof WiringError)) throw error;
  process.exitCode = 1;
  print(toJson({ components: 0, problems: [asProblem(error, String)], warnings: [], unchecked: [] }, strict));
}

async function check(given: string | undefined, options: CheckOptions): Promise<void> {
  const target = await openTarget(given, options);
  const verdict = await verdictOn(
    target,
    options.from?.flatMap((key) => rootsOf(target, key)),
  );
  const fails = verdict.problems.length > 0 || (!!options.strict && verdict.warnings.length > 0);
  if (fails) process.exitCode = 1;
  const [config] = defaultTargets();
  if (config && target.kind === "library") warn(say.configNotRead(config));
  if (options.json) print(toJson(verdict, options.strict));
  else printText(verdict, fails);
}

export function addCheck(program: Command): void {
  withTarget(program.command("check"))
    .description("report every problem at once, without building anything")
    .option("--strict", "fail on warnings too")
    .option(
      "--from <key>",
      "only this component or folder, and what it needs (may repeat)",
      (key, keys: string[] = []) => [...keys, key],
    )
    .option("--json", "print the problems and warnings as JSON")
    .addHelpText(
      "after",
      say.examples("check lib", "check --strict --from http/Server", "check --environment production --json"),
    )
    .action((given: string | undefined, options: CheckOptions) =>
      check(given, options).catch((error: unknown) => failAsJson(error, options)),
    );
}
