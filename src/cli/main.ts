#!/usr/bin/env node
/** The `wirefold` command. */
import { Command, CommanderError } from "commander";
import { addCheck } from "./check.js";
import { addCompile } from "./compile.js";
import { addGraph } from "./graph.js";
import { addList } from "./list.js";
import { addManifest } from "./manifest.js";
import * as say from "./messages.js";
import { addRun } from "./run.js";
import { flush, hasColour, keepStdout, warn, warnOf } from "./terminal.js";
import { addTypes } from "./types.js";

function makeProgram(): Command {
  const { version } = require("../../package.json") as { version: string };
  const program = new Command("wirefold")
    .description("Check, draw, run and bundle a library of components.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("Add --help to see how to call it.")
    .configureOutput({
      getOutHasColors: () => hasColour(process.stdout),
      getErrHasColors: () => hasColour(process.stderr),
    })
    .addHelpText("after", say.HELP);
  addRun(program);
  addCheck(program);
  addList(program);
  addGraph(program);
  addTypes(program);
  addManifest(program);
  addCompile(program);
  return program;
}

/** Prints what is not printed yet, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode ? 2 : 0;
  if (error instanceof say.UsageError) {
    warn(`error: ${error.message}`);
    return 2;
  }
  warnOf(error);
  return 1;
}

async function main(): Promise<void> {
  let finished = false;
  const program = makeProgram().hook("preAction", (_, command) => {
    if (command.name() === "run") return;
    keepStdout();
    // Otherwise a scanned file that calls `process.exit()` would pass for a clean result.
    process.on("exit", () => {
      if (finished) return;
      warn(say.ENDED_EARLY);
      process.exitCode = 1;
    });
  });
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
  finished = true;
  await flush();
  // A scanned file may have left a timer or a socket open.
  process.exit();
}

void main();
