/** One read from a component's cradle. No plan foresees it, so what a check would have found is found here. */
import { ownerOf, type Resolver, type ScopeState, singletonOf } from "../../build/engine.js";
import { hiddenScope } from "../../build/running.js";
import { allSteps, isProperty, keysOf, pathBetween } from "../../link/edges.js";
import type { Node } from "../../link/nodes.js";
import { shortestPath } from "../../link/walk.js";
import type { Plan } from "../../plan/plans.js";
import { rechain, WiringError } from "../../registry/errors/errors.js";
import * as say from "../../registry/errors/messages.js";
import type { Key } from "../../registry/keys.js";
import { Pending } from "../../registry/pending.js";
import { prepare, run, viewOf } from "../../request/run.js";
import { cannotImport, captive } from "./messages.js";

/** Only the innermost read gives its advice. */
const reworded = new WeakSet<WiringError>();

/** Runs `attempt`, which may meet a module that has to be imported first. */
export function withoutWaiting<T>(holder: Node | undefined, name: Key, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof Pending)) throw error;
    const key = holder?.context.key;
    if (!key) throw error.error;
    const advice = cannotImport(name, key);
    reworded.add(advice);
    throw advice;
  }
}

/** The way to `holder` from the singleton that is being built, if it is one or is built for one. */
function fromSingleton(holder: Node): Node[] | undefined {
  if (singletonOf(holder)?.done === false) return [holder];
  return shortestPath(
    holder,
    (node) => singletonOf(node)?.running,
    ({ dependents }) => dependents,
  )?.reverse();
}

/** A singleton is built outside any scope, so it is no use to tell its author to open one. */
function asCaptive(error: WiringError, holder: Node): WiringError | undefined {
  const { code, chain } = error;
  const isUndeclared = code === "NOT_FOUND" && hiddenScope()?.view.names!.includes(chain.at(-1) as string);
  const path = (code === "NO_SCOPE" || isUndeclared) && fromSingleton(holder);
  return path ? captive([...keysOf(path), ...chain], holder.context.file) : undefined;
}

/** The usual advice on scopes, and on what is asynchronous, cannot help the holder of a cradle. */
function advised(error: unknown, holder: Node, scope?: ScopeState): unknown {
  const { key } = holder.context;
  if (!key || !(error instanceof WiringError) || !error.chain.length || reworded.has(error)) return error;
  if (error.code !== "ASYNC") return (!scope && asCaptive(error, holder)) || error;
  reworded.add(error);
  rechain(error, error.chain, say.cradleCannotWait(key, error.chain));
  return error;
}

/** The reads that are under way, each as its holder and what it leads to. No plan can show a cycle among them. */
const reading: [holder: Node, target: Node][] = [];

function hasCradle({ steps }: Node): boolean {
  return allSteps(steps).some((step) => step.is === "cradle" || ("node" in step && isProperty(step.node)));
}

/** The cycle that the reads from `start` on have made. It begins with the first component in it that read a cradle. */
function cycleFrom(start: number): WiringError {
  const reads = reading.slice(start);
  const stretches = reads.map(([, target], position) => {
    const [next] = reads[(position + 1) % reads.length];
    // With no path, what was read has asked the container itself for the next reader.
    return pathBetween(target, next) ?? [...target.needs, next];
  });
  const last = stretches.pop()!;
  const first = last.findIndex(hasCradle);
  const around = keysOf([...last.slice(first), ...stretches.flat(), ...last.slice(0, first)]);
  return say.cycle([...around, ...around.slice(0, 1)]);
}

/** Runs `build`, which may read from cradles in its turn. */
function guarded(holder: Node, target: Node, scope: ScopeState | undefined, build: () => unknown): unknown {
  const start = reading.findIndex(([, other]) => other === target);
  if (start >= 0) throw cycleFrom(start);
  reading.push([holder, target]);
  try {
    return build();
  } catch (error) {
    throw advised(error, holder, scope);
  } finally {
    reading.pop();
  }
}

/** What `holder` gets for the property `name`, which leads to `target`. */
export function read(
  holder: Node,
  name: Key,
  target: Node,
  scope: ScopeState | undefined,
  onPlanned: (plan: Plan<Resolver>) => void,
): unknown {
  return guarded(holder, target, scope, () => {
    const plan = withoutWaiting(holder, name, () => prepare(target, viewOf(ownerOf(target), scope)));
    onPlanned(plan);
    return run(plan, scope);
  });
}

/** The same, once the plan is known. */
export function readAgain(holder: Node, plan: Plan<Resolver>, scope: ScopeState | undefined): unknown {
  if (plan.mayReenter) return guarded(holder, plan.node, scope, () => run(plan, scope));
  try {
    return run(plan, scope);
  } catch (error) {
    throw advised(error, holder, scope);
  }
}
