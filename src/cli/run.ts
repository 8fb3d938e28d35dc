import { constants } from "node:os";
import type { Command } from "commander";
import { engineOf } from "../container.js";
import { adoptIfTransient, isDisposing } from "../features/command.js";
import { WiringError } from "../registry/errors/errors.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { whenLoaded } from "../registry/pending.js";
import { isFunction, isObject } from "../registry/values.js";
import * as say from "./messages.js";
import { openTarget, type Target, type TargetOptions, withTarget } from "./target.js";
import { warnOf } from "./terminal.js";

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

/** Node would exit with 0, in silence, on a promise that nothing can settle. */
function unlessStuck<T>(work: Promise<T>, what: string): Promise<T> {
  return Promise.race([work, idle().then(() => Promise.reject(say.neverFinishes(what)))]);
}

async function program({ container, registry }: Target, key: string, args: string[]): Promise<void> {
  // A misspelt key should not cost a start.
  const component = await whenLoaded(() => requireComponent(registry, key));
  await container.start();
  const instance: unknown = await container.createAsync(key, ...args);
  adoptIfTransient(engineOf(container), component, instance);
  if (isObject(instance) && isFunction(instance.main)) await instance.main(...args);
}

/** Every failure is printed, up to the end of the disposal, and none cuts that short. */
async function run(given: string, key: string, args: string[], options: RunOptions): Promise<void> {
  const target = await unlessStuck(openTarget(given, { ...options, toRun: true }), "Loading the target");
  const engine = engineOf(target.container);
  let failed = false;
  const fail = (error: unknown): void => {
    failed = true;
    warnOf(error);
  };
  const crashed = new Promise<void>((resolve) =>
    process.on("uncaughtException", (error) => resolve(fail(error))),
  );
  const work = program(target, key, args).catch((error: unknown) => {
    // This is how a program hears that it has been interrupted.
    if (!(isDisposing(engine) && error instanceof WiringError && error.code === "DISPOSED")) fail(error);
  });
  const ended = unlessStuck(work, "The program").then(() => (failed || options.exit ? undefined : idle()));

  await Promise.race([signalled(), crashed, ended]).catch(fail);
  await unlessStuck(target.container.dispose(), "Disposal").catch(fail);
  // A rejection that nobody handles comes to light only on the next turn.
  await new Promise(setImmediate);
  if (failed) process.exitCode = 1;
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
