import { constants } from "node:os";
import { inspect } from "node:util";
import type { Command } from "commander";
import { requireComponent } from "../registry/lookup.js";
import { whenLoaded } from "../registry/pending.js";
import { isFunction, isObject } from "../registry/values.js";
import * as say from "./messages.js";
import { openTarget, type Target, type TargetOptions, withTarget } from "./target.js";
import { warn } from "./terminal.js";

interface RunOptions extends TargetOptions {
  readonly exit?: boolean;
}

/** Settles at the first signal. A second one ends the process at once, in case a disposer hangs. */
function signalled(): Promise<void> {
  let heard = false;
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process.on(signal, () => {
        if (heard) process.exit(128 + constants.signals[signal]);
        heard = true;
        resolve();
      });
    }
  });
}

/** Settles when Node has nothing left to do. */
function idle(): Promise<void> {
  // Without a turn of the loop to come, Node would exit before it could be idle a second time.
  return new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
}

/** Rejects with what would otherwise end the process before anything is disposed. */
function crashed(): Promise<never> {
  return new Promise((_, reject) => process.once("uncaughtException", reject));
}

/** Node would exit with 0, in silence, on a promise that nothing can settle. */
function unlessStuck<T>(work: Promise<T>, what: string): Promise<T> {
  return Promise.race([work, idle().then(() => Promise.reject(say.neverFinishes(what)))]);
}

async function program({ container, registry }: Target, key: string, args: string[]): Promise<void> {
  // A misspelt key should not cost a start.
  await whenLoaded(() => requireComponent(registry, key));
  await container.start();
  const instance: unknown = await container.createAsync(key, ...args);
  if (isObject(instance) && isFunction(instance.main)) await instance.main(...args);
}

async function run(given: string, key: string, args: string[], options: RunOptions): Promise<void> {
  const target = await unlessStuck(openTarget(given, { ...options, toRun: true }), "Loading the target");
  const dispose = (): Promise<void> => unlessStuck(target.container.dispose(), "Disposal");
  const work = unlessStuck(program(target, key, args), "The program");
  try {
    await Promise.race([signalled(), crashed(), options.exit ? work : work.then(idle)]);
  } catch (error) {
    await dispose().catch((failure) => warn(inspect(failure)));
    throw error;
  }
  await dispose();
}

export function addRun(program: Command): void {
  withTarget(program.command("run"), "<target>")
    .description("start the container, create a key, await its main(), and dispose at the end")
    .argument("<key>", "the component to create")
    .argument("[args...]", "given to its constructor, after the dependencies, and to its main()")
    .option("--exit", "dispose as soon as main() has finished, whatever is still open")
    .passThroughOptions()
    .addHelpText(
      "after",
      say.examples("run lib app/Server", "run --exit wirefold.config.yaml jobs/Import users.csv --dry-run"),
    )
    .action(run);
}
