import type { Command } from "commander";
import { examples, ONLY_TYPES } from "./messages.js";
import { reasonsFor } from "./reasons.js";
import { mentionProblems, reportOn, shortPath } from "./report.js";
import { openTarget, type TargetOptions, withTarget } from "./target.js";
import { paint, print, printable } from "./terminal.js";
import { exportsOnlyTypes } from "./types-only.js";

function printTable(head: string[], body: string[][]): void {
  const rows = [head, ...body.map((row) => row.map(printable))];
  const widths = head.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const [first, ...rest] = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  print([paint("bold", first), ...rest].join("\n"));
}

async function list(given: string | undefined, options: TargetOptions & { json?: boolean }): Promise<void> {
  const target = await openTarget(given, options);
  const report = await reportOn(target);
  const all = target.registry.all();
  const components = report.components.map(({ dependencies, ...component }, position) => ({
    ...component,
    ...reasonsFor(all[position], target.registry),
  }));
  const failed = target.registry.failed.map(({ path, error }) => ({
    file: error.file ? shortPath(error.file) : path,
    reason: error.message.split("\n")[0],
  }));
  const onlyTypes = new Set(
    target.registry.skipped.filter(exportsOnlyTypes).map(({ file }) => shortPath(file)),
  );
  const skipped = [
    ...report.skipped.map((found) => (onlyTypes.has(found.file) ? { ...found, reason: ONLY_TYPES } : found)),
    ...failed,
  ];

  if (options.json) print(JSON.stringify({ components, skipped }, null, 2));
  else {
    printTable(
      ["KEY", "KIND", "LIFETIME", "FILE"],
      components.map(({ key, kind = "?", passedOver, lifetime, decorates, file = "" }) => [
        key,
        passedOver ?? (decorates ? `${kind}, decorates ${String(decorates)}` : kind),
        lifetime,
        file,
      ]),
    );
    const reasons = components.flatMap(({ key, parameters = [], passedOver }) =>
      passedOver ? [] : parameters.map(({ name, type, gets, why }) => [key, `${name}: ${type}`, gets, why]),
    );
    if (reasons.length) {
      print("");
      printTable(["KEY", "PARAMETER", "GETS", "WHY"], reasons);
    }
    if (skipped.length) {
      print("");
      printTable(
        ["SKIPPED", "REASON"],
        skipped.map(({ file, reason }) => [file, reason]),
      );
    }
  }
  mentionProblems(target, report);
}

export function addList(program: Command): void {
  withTarget(program.command("list"))
    .description("list the keys, what their types ask for, and the files that were skipped")
    .option("--json", "print the list as JSON")
    .addHelpText("after", examples("list lib", "list src/container.ts --json"))
    .action(list);
}
