/** `start()`: checks the whole graph, builds every singleton, and rolls back if that fails. */
import { type Build, lastSerial } from "../../build/build.js";
import { annotate } from "../../build/chains.js";
import { keysAlong, waitedForApart, waitUnlessDeadlocked } from "../../build/deadlock.js";
import { noteDisposalFailure } from "../../build/disposal.js";
import type { Engine } from "../../build/engine.js";
import { Operation, timeoutIn } from "../../build/operation.js";
import { buildSingletons } from "../../build/singletons.js";
import { making, Task, type Waiter } from "../../build/tasks.js";
import { isPassedOver } from "../../link/link.js";
import type { Node } from "../../link/nodes.js";
import { innermostOf, ownNodeOf } from "../../link/wrapping.js";
import { checkGraph } from "../../plan/check.js";
import { throwIfUnsound } from "../../plan/verdict.js";
import { type Component, original } from "../../registry/components/components.js";
import { showChain, WiringError } from "../../registry/errors/errors.js";
import { deadlock } from "../../registry/errors/lifecycle.js";
import * as say from "../../registry/errors/messages.js";
import { Pending } from "../../registry/pending.js";
import { warnOfSlips } from "../check.js";
import { tellWatchers } from "../watch.js";
import { collectApps } from "./fastify.js";
import { disposablesIn, rollBack } from "./rollback.js";
import { lifecycleOf, listenersOf } from "./state.js";

/** One start, as it goes on. */
interface Attempt {
  readonly engine: Engine;
  /** Its limit is for the whole start, so it has one wait, for whatever is in `waitsFor` at the time. */
  readonly waitsFor: Waiter[];
  /** The last serial of a `Build` from before. It is set once the check has passed, and building begins. */
  since?: number;
  /** The error of each build that has failed, with the component that it first came from. */
  readonly failures: Map<unknown, Waiter>;
}

/** A module that is imported on first use stays where it is, if its definition shows that it is not to be started. */
function takesPart(component: Component): boolean {
  const { deferred, wiring, definedWiring } = original(component);
  if (!deferred || wiring.decorates) return true;
  const mayBeSingleton = deferred.wiringUnknown || (definedWiring?.lifetime ?? "singleton") === "singleton";
  return wiring.start !== false && mayBeSingleton;
}

/** Checks the whole graph, and begins to build every singleton. Throws `Pending` while modules are on their way. */
function launch(attempt: Attempt): Build[] {
  const { engine, failures } = attempt;
  const { registry, linker, planner } = engine;
  engine.ensureOpen();
  const components = registry.all();
  if (registry.problem) throw registry.problem;
  const nodes = components
    .filter(takesPart)
    .map((component) => ownNodeOf(linker, component))
    .filter((node) => !isPassedOver(node));
  const view = planner.wholeView();
  const findings = checkGraph(nodes, view, "start");
  // Loading may have shown that a file holds no component.
  if (nodes.some(({ component }) => component.helper)) return launch(attempt);
  throwIfUnsound(findings, true);
  warnOfSlips(engine, findings.warnings);
  attempt.since = lastSerial();

  const singletons = nodes.filter(
    (node) =>
      node.lifetime === "singleton" &&
      [node.component, innermostOf(node.linker, node.component)].every(
        ({ wiring }) => wiring.start !== false,
      ),
  );
  const waitsByNode = new Map<Node, unknown[]>();
  try {
    buildSingletons(
      singletons.map((node) => view.planOf(node)),
      waitsByNode,
    );
  } finally {
    // A dependent hears only of the first of its dependencies to fail, so each build is listened to.
    for (const work of disposablesIn(linker).flatMap(({ underWay }) => [...underWay])) {
      work.promise!.catch((error: unknown) => failures.has(error) || failures.set(error, work));
    }
  }
  return singletons.flatMap((node) => waitsByNode.get(node) ?? []) as Build[];
}

async function buildAll(attempt: Attempt): Promise<void> {
  const { engine, waitsFor } = attempt;
  const state = lifecycleOf(engine);
  const waitFor = (works: readonly (Build | Task)[]): Promise<unknown> => {
    waitsFor.length = 0;
    for (const work of works) waitsFor.push(work);
    return Promise.all(works.map(({ promise }) => promise!));
  };
  const launchOnceLoaded = async (): Promise<unknown> => {
    try {
      return await waitFor(launch(attempt));
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      const { chain, file } = error.error;
      await waitFor([new Task("import", { key: chain.at(-1), file }, error.promise)]);
      return launchOnceLoaded();
    }
  };
  // It is called from a constructor or an `init` that has not returned, whose build cannot be joined until it has.
  if (making.depth) await Promise.resolve();
  await launchOnceLoaded();
  // The container is still open while `disposing` is heard, but `ready` must not follow that.
  for (const listener of state.started ? [] : listenersOf(engine, "ready")) {
    const task = !state.disposal && listener();
    if (task) await waitFor([task]);
  }
}

/** Rolls back, and gives the error to reject with, which has notes of all else that went wrong. */
async function fail(
  { engine, since, failures }: Attempt,
  operation: Operation,
  thrown: unknown,
): Promise<unknown> {
  const state = lifecycleOf(engine);
  const cause = operation.timedOut ? operation.errors[0] : thrown;
  const [dropped, errors] =
    since === undefined || state.disposal ? [[], []] : await rollBack(engine, since, operation);
  // Before the watchers hear, since one may start again.
  state.starting = undefined;
  tellWatchers(dropped, errors);
  const isTimeout = (error: unknown): boolean => error instanceof WiringError && error.code === "TIMEOUT";
  for (const [error, work] of failures) {
    if (error === cause || isTimeout(error)) continue;
    annotate(cause, `\n    and ${showChain(keysAlong([work]))} failed too: ${say.reason(error)}`);
  }
  for (const error of errors) {
    if (isTimeout(error)) annotate(cause, `\n    and then: ${say.reason(error)}`);
    else noteDisposalFailure(cause, error);
  }
  return cause;
}

async function startUp(engine: Engine, operation: Operation): Promise<void> {
  const state = lifecycleOf(engine);
  const attempt: Attempt = { engine, waitsFor: [], failures: new Map() };
  const stopCollecting = collectApps(state.apps);
  try {
    await operation.wait(attempt.waitsFor, buildAll(attempt));
    if (state.disposal) throw say.disposed("container");
    state.started = true;
    state.starting = undefined;
  } catch (thrown) {
    throw await fail(attempt, operation, thrown);
  } finally {
    stopCollecting();
  }
}

export function start(engine: Engine, options?: unknown): Promise<void> {
  const state = lifecycleOf(engine);
  if (state.starting) return state.starting.promise;
  let operation: Operation;
  try {
    operation = new Operation("The start", engine.platform.onIdle, timeoutIn(options));
  } catch (error) {
    return Promise.reject(error as Error);
  }
  let begin!: (work: Promise<void>) => void;
  const promise = waitedForApart(new Promise<void>((resolve) => (begin = resolve)), (plain) =>
    waitUnlessDeadlocked(operation, plain, ({ phase, context }, path) => {
      throw deadlock("start()", phase, keysAlong(path), context?.file);
    }),
  );
  // Building begins at once, so an `init` that calls `start()` must find this one to join.
  state.starting = { operation, promise };
  begin(startUp(engine, operation));
  return promise;
}
