import type { Command } from "commander";
import { configNotRead, examples, verdict } from "./messages.js";
import { reportOn } from "./report.js";
import { defaultTargets, openTarget, type TargetOptions, withTarget } from "./target.js";
import { paint, print, printableLines, warn } from "./terminal.js";

async function check(given: string | undefined, options: TargetOptions & { json?: boolean }): Promise<void> {
  const target = await openTarget(given, options);
  const { components, problems } = await reportOn(target);
  if (problems.length) process.exitCode = 1;
  const [config] = defaultTargets();
  if (config && target.kind === "library") warn(configNotRead(config));
  if (options.json) return print(JSON.stringify({ components: components.length, problems }, null, 2));

  for (const { code, message } of problems) print(`${paint("red", code)}: ${printableLines(message)}\n`);
  print(paint(problems.length ? "red" : "green", verdict(problems.length, components.length)));
}

export function addCheck(program: Command): void {
  withTarget(program.command("check"))
    .description("report every problem at once, without building anything")
    .option("--json", "print the problems as JSON")
    .addHelpText("after", examples("check lib", "check --environment production --json"))
    .action(check);
}
