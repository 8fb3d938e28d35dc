import type { Command } from "commander";
import { count, examples } from "./messages.js";
import { reportOn } from "./report.js";
import { openTarget, type TargetOptions, withTarget } from "./target.js";
import { paint, print, printableLines } from "./terminal.js";

async function check(given: string | undefined, options: TargetOptions & { json?: boolean }): Promise<void> {
  const { components, problems } = await reportOn(await openTarget(given, options));
  if (problems.length) process.exitCode = 1;
  if (options.json) return print(JSON.stringify({ components: components.length, problems }, null, 2));

  for (const { code, message } of problems) print(`${paint("red", code)}: ${printableLines(message)}\n`);
  const size = count(components.length, "component");
  print(
    problems.length
      ? paint("red", `${count(problems.length, "problem")} in ${size}.`)
      : paint("green", `No problems in ${size}.`),
  );
}

export function addCheck(program: Command): void {
  withTarget(program.command("check"))
    .description("report every problem at once, without building anything")
    .option("--json", "print the problems as JSON")
    .addHelpText("after", examples("check lib", "check --environment production --json"))
    .action(check);
}
