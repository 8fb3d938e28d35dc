/** `start()`: checks the whole graph, builds every singleton, and rolls back if that fails. */
import { type Build, lastSerial } from "../../build/build.js";
import { disposeAll, noteDisposalFailure } from "../../build/disposal.js";
import { type Engine, ownerOf } from "../../build/engine.js";
import { buildSingletons } from "../../build/singletons.js";
import type { Linker, Node } from "../../link/nodes.js";
import { checkGraph } from "../../plan/check.js";
import { throwIfUnsound } from "../../plan/verdict.js";
import { type Component, original } from "../../registry/components/components.js";
import * as say from "../../registry/errors/messages.js";
import { whenLoaded } from "../../registry/pending.js";
import { tellWatchers } from "../watch.js";
import { lifecycleOf, listenersOf } from "./state.js";

/** A module that is imported on first use stays where it is, if its definition shows that it is not to be started. */
function takesPart(component: Component): boolean {
  const { deferred, wiring, definedWiring } = original(component);
  if (!deferred) return true;
  const mayBeSingleton = deferred.wiringUnknown || (definedWiring?.lifetime ?? "singleton") === "singleton";
  return wiring.start !== false && mayBeSingleton;
}

/**
 * Checks the whole graph, calls `onSound`, and begins to build every singleton. Throws `Pending` while modules are
 * on their way.
 */
function launch(engine: Engine, onSound: () => void): Promise<unknown> {
  engine.ensureOpen();
  const { registry, linker, planner } = engine;
  const components = registry.all();
  if (registry.problem) throw registry.problem;
  const nodes = components.filter(takesPart).map((component) => linker.nodeOf(component));
  const view = planner.wholeView();
  const findings = checkGraph(nodes, view, "start");
  // Loading may have shown that a file holds no component.
  if (nodes.some(({ component }) => component.helper)) return launch(engine, onSound);
  throwIfUnsound(findings, true);
  onSound();

  const singletons = nodes.filter(
    (node) => node.lifetime === "singleton" && node.component.wiring.start !== false,
  );
  const waitsByNode = new Map<Node, unknown[]>();
  buildSingletons(
    singletons.map((node) => view.planOf(node)),
    waitsByNode,
  );
  return Promise.all(
    singletons.flatMap((node) => waitsByNode.get(node) ?? []).map((build) => (build as Build).promise!),
  );
}

function underWayInIncluded({ includes }: Linker): Promise<unknown>[] {
  return includes.flatMap(({ inner }) => [
    ...ownerOf({ linker: inner }).disposables.underWay,
    ...underWayInIncluded(inner),
  ]);
}

/** Disposes the singletons built after the serial `since`, and gives their nodes. */
async function rollBack(engine: Engine, since: number, errors: unknown[]): Promise<Node[]> {
  let dropped: Node[] = [];
  await disposeAll(engine.disposables, errors, () => (dropped = engine.dropSingletons(since)), since);
  // An included container keeps what was built for it, but nothing should still be opening when `start` rejects.
  await Promise.allSettled(underWayInIncluded(engine.linker));
  return dropped;
}

async function startUp(engine: Engine): Promise<void> {
  const state = lifecycleOf(engine);
  let since: number | undefined;
  try {
    await whenLoaded(() => launch(engine, () => (since = lastSerial())));
    // The container is still open while `disposing` is heard, but `ready` must not follow that.
    for (const listener of state.started ? [] : listenersOf(engine, "ready")) {
      if (!state.disposal) await listener();
    }
    if (state.disposal) throw say.disposed("container");
    state.started = true;
    state.starting = undefined;
  } catch (cause) {
    const errors: unknown[] = [];
    const dropped =
      since === undefined || state.disposal ? [] : await (state.rollback = rollBack(engine, since, errors));
    // Before the watchers hear, since one may start again.
    state.starting = undefined;
    tellWatchers(dropped, errors);
    for (const error of errors) noteDisposalFailure(cause, error);
    throw cause;
  }
}

export function start(engine: Engine): Promise<void> {
  return (lifecycleOf(engine).starting ??= startUp(engine));
}
