import { constants } from "node:os";
import { type Command, InvalidArgumentError } from "commander";
import type { Engine } from "../build/engine.js";
import { engineOf } from "../container.js";
import { adoptIfTransient, isDisposing, waitingFor } from "../features/command.js";
import { WiringError } from "../registry/errors/errors.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import { whenLoaded } from "../registry/pending.js";
import { isFunction, isObject } from "../registry/values.js";
import * as say from "./messages.js";
import { openTarget, type Target, type TargetOptions, withTarget } from "./target.js";
import { warn, warnOf } from "./terminal.js";

interface RunOptions extends TargetOptions {
  readonly exit?: boolean;
  readonly timeout?: number;
}

/** Under `npx`, one Ctrl-C may arrive twice: from the terminal, and passed on by npm. A person is slower than this. */
const SAME_KEYPRESS_MS = 300;

/** How long a start or a disposal may take before the command says what it is waiting for. */
const PATIENCE_MS = 5000;

/** Settles at the first signal. A second one ends the process at once, in case a disposer hangs. */
function signalled(): Promise<void> {
  let first: { signal: string; at: number } | undefined;
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process.on(signal, () => {
        first ??= { signal, at: performance.now() };
        const isRepeat = signal === first.signal && performance.now() - first.at < SAME_KEYPRESS_MS;
        if (!isRepeat) process.exit(128 + constants.signals[signal]);
        resolve();
      });
    }
  });
}

/** Where nothing limits `work`, a person who is waiting for it at least learns why. */
function explained(work: Promise<void>, engine: Engine, { timeout }: RunOptions): Promise<void> {
  if (timeout !== undefined) return work;
  const timer = setTimeout(() => {
    const stuck = waitingFor(engine);
    if (stuck) {
      warn(
        `Still waiting for:${stuck}\nGive --timeout to set a limit. A second signal ends the process at once.`,
      );
    }
  }, PATIENCE_MS).unref();
  return work.finally(() => clearTimeout(timer));
}

function milliseconds(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a number of milliseconds, such as 10000.");
  return Number(text);
}

/** Settles when Node has nothing left to do. */
function idle(): Promise<void> {
  // Without a turn of the loop to come, Node would exit before it could be idle a second time.
  return new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
}

/** Node would exit with 0, in silence, on a promise that nothing can settle. `start` and `dispose` see to theirs. */
function unlessStuck<T>(work: Promise<T>, what: string): Promise<T> {
  return Promise.race([work, idle().then(() => Promise.reject(say.neverFinishes(what)))]);
}

async function program(
  { container, registry }: Target,
  key: string,
  args: string[],
  options: RunOptions,
): Promise<void> {
  // A misspelt key should not cost a start.
  await unlessStuck(
    whenLoaded(() => requireComponent(registry, key)),
    "The program",
  );
  await explained(container.start({ timeout: options.timeout }), engineOf(container), options);
  const instance: unknown = await unlessStuck(container.createAsync(key, ...args), "The program");
  adoptIfTransient(engineOf(container), key, instance);
  if (isObject(instance) && isFunction(instance.main)) {
    await unlessStuck(Promise.resolve(instance.main(...args)), "The program");
  }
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
  const work = program(target, key, args, options).catch((error: unknown) => {
    // This is how a program hears that it has been interrupted.
    if (!(isDisposing(engine) && error instanceof WiringError && error.code === "DISPOSED")) fail(error);
  });
  const ended = work.then(() => (failed || options.exit ? undefined : idle()));

  await Promise.race([signalled(), crashed, ended]).catch(fail);
  await explained(target.container.dispose({ timeout: options.timeout }), engine, options).catch(
    // Each by itself, so that a timeout is not buried in a stack of ours.
    (error: AggregateError & { code?: string }) =>
      (error.code === "TIMEOUT" ? error.errors : [error]).forEach(fail),
  );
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
    .option("--timeout <ms>", "give up on the start, or on a disposer, after this long", milliseconds)
    .passThroughOptions()
    .addHelpText(
      "after",
      say.examples("run lib app/Server", "run --exit wirefold.config.yaml jobs/Import users.csv --dry-run"),
    )
    .action(run);
}
