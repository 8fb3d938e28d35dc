/** Starting and disposing a whole container. */
import { original } from "../registry/components/components.js";
import * as say from "../registry/errors/messages.js";
import { whenLoaded } from "../registry/pending.js";
import { type Callable, ignore, isPromise } from "../registry/values.js";
import { noteDisposalFailure, release } from "./disposal.js";
import type { Engine } from "./engine.js";
import { type Node, nodeOf } from "./nodes.js";
import { planOf } from "./plans.js";
import { wholeView } from "./report.js";
import { buildSingletons } from "./requests.js";
import { survey } from "./survey.js";
import { ensureSound } from "./verify.js";
import { type Build, lastSerial } from "./waiting.js";
import { tellWatchers } from "./watch.js";

/** One function for each listener, which calls it and waits for it. */
function listenersOf({ events }: Engine, event: string): (() => Promise<void>)[] {
  return events.rawListeners(event).map((listener) => async () => {
    const result = (listener as Callable).call(events);
    if (isPromise(result)) await result;
  });
}

/**
 * Checks the whole graph, calls `onSound`, and begins to build every singleton. Throws `Pending` while modules are
 * on their way.
 */
function launch(engine: Engine, onSound: () => void): Promise<unknown> {
  engine.ensureOpen();
  const { registry } = engine;
  const components = registry.all();
  if (registry.problem) throw registry.problem;
  // A module that is imported on first use stays where it is, if it is known not to be started.
  const nodes = components
    .filter((component) => {
      const { deferred, wiring, definedWiring } = original(component);
      return (
        !deferred ||
        (wiring.start !== false && (deferred.wiringUnknown || (definedWiring?.lifetime ?? "singleton") === "singleton"))
      );
    })
    .map((component) => nodeOf(engine, component));
  const view = wholeView(engine);
  const found = survey(nodes, view, "start");
  // Loading may have shown that a file holds no component.
  if (nodes.some(({ component }) => component.helper)) return launch(engine, onSound);
  ensureSound(found, true);
  onSound();

  const singletons = nodes.filter(
    (node) => node.lifetime === "singleton" && node.component.wiring.start !== false,
  );
  const gates = new Map<Node, unknown[]>();
  buildSingletons(
    singletons.map((node) => planOf(node, view)),
    gates,
  );
  return Promise.all(
    singletons.flatMap((node) => gates.get(node) ?? []).map((build) => (build as Build).promise!),
  );
}

function underWayInGuests({ guests }: Engine): Promise<unknown>[] {
  return guests.flatMap(({ guest }) => [...guest.holdings.underWay, ...underWayInGuests(guest)]);
}

/** Disposes the singletons built after the serial `since`, and gives their nodes. */
async function undo(engine: Engine, since: number, errors: unknown[]): Promise<Node[]> {
  let dropped: Node[] = [];
  const forget = (): void => {
    dropped = [...engine.nodes.values()].filter(({ build }) => build && build.serial > since);
    for (const node of dropped) node.build = undefined;
    engine.forgetPlans();
  };
  await release(engine.holdings, errors, forget, since);
  // An included container keeps what was built for it, but nothing should still be opening when `start` rejects.
  await Promise.allSettled(underWayInGuests(engine));
  return dropped;
}

async function startUp(engine: Engine): Promise<void> {
  let since: number | undefined;
  try {
    await whenLoaded(() => launch(engine, () => (since = lastSerial())));
    // The container is still open while `disposing` is heard, but `ready` must not follow that.
    for (const listener of engine.started ? [] : listenersOf(engine, "ready")) {
      if (!engine.disposal) await listener();
    }
    if (engine.disposal) throw say.disposed("container");
    engine.started = true;
    engine.starting = undefined;
  } catch (cause) {
    const errors: unknown[] = [];
    const dropped =
      since === undefined || engine.disposal ? [] : await (engine.undoing = undo(engine, since, errors));
    // Before the watchers hear, since one may start again.
    engine.starting = undefined;
    tellWatchers(dropped, errors);
    for (const error of errors) noteDisposalFailure(cause, error);
    throw cause;
  }
}

export function start(engine: Engine): Promise<void> {
  return (engine.starting ??= startUp(engine));
}

async function shutDown(engine: Engine): Promise<void> {
  const { holdings, openScopes } = engine;
  const errors: unknown[] = [];
  const close = (): void => {
    engine.closing = true;
    engine.forgetPlans();
  };
  // Listeners may still use the container. With none, it closes before `dispose()` returns.
  if (!engine.events.rawListeners("disposing").length) close();
  // So that a listener or disposer that calls `dispose()` finds this call to join.
  await Promise.resolve();
  for (const listener of listenersOf(engine, "disposing")) {
    await listener().catch((error) => errors.push(error));
  }
  close();
  await engine.undoing?.catch(ignore);
  do {
    const closing = [...openScopes].map((scope) =>
      scope
        .dispose()
        .catch((error: AggregateError) => errors.push(...(error.errors as unknown[])))
        .then(() => openScopes.delete(scope)),
    );
    await Promise.all(closing);
    await release(holdings, errors, () => {
      engine.closed = !openScopes.size;
      engine.forgetPlans();
    });
  } while (!engine.closed);
  for (const inclusion of engine.guests) inclusion.guest.hosts.delete(inclusion);
  if (errors.length) throw say.disposalFailed(errors);
}

export function dispose(engine: Engine): Promise<void> {
  return (engine.disposal ??= shutDown(engine));
}
