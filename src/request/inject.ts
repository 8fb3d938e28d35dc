/** Requests by reference: `inject`, and the getters that lazy references give. */
import { type Engine, ownerOf, type ScopeState, singletonOf } from "../build/engine.js";
import { runningScopeFor } from "../build/running.js";
import { neverInlined } from "../hot/inlining.js";
import { lazyTarget } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import type { Plan } from "../plan/plans.js";
import { parseList, parseReference, type Reference } from "../registry/input/references.js";
import { type Fields, isPlain } from "../registry/values.js";
import { begin, request, requestAsync, run, runAsync, viewOf } from "./run.js";
import { along, keep, requestAndKeep, reserve } from "./shortcuts.js";

/** What `inject` takes: one string or symbol, or an array or object of references. */
function parseRequest(references: unknown): Reference {
  const place = { folder: "" };
  return Array.isArray(references) || isPlain(references)
    ? parseList(references as Fields, place, "references")
    : parseReference(references, place, "The reference");
}

function beginInjecting(engine: Engine, references: unknown): Reference {
  engine.ensureOpen();
  const reference = parseRequest(references);
  for (const part of reference.is === "list" ? reference.references : [reference]) {
    if ("key" in part) begin(engine, part.key);
  }
  return reference;
}

const injectAnew = neverInlined(
  (engine: Engine, scope: ScopeState | undefined, references: unknown): unknown => {
    const node = engine.linker.oneOff(beginInjecting(engine, references));
    return requestAndKeep(engine, node, scope, (from) => along(from, references, true));
  },
);

export function inject(engine: Engine, scope: ScopeState | undefined, references: unknown): unknown {
  const plan = along(viewOf(engine, scope).shortcuts, references, false)?.entry?.plan;
  return plan ? run(plan, scope) : injectAnew(engine, scope, references);
}

/**
 * If `inject` has been found to give one built instance for this reference, in any scope, that instance's plan. Until
 * the plan is invalidated, a caller may keep the instance and need not ask again.
 */
export function sharedPlan({ planner: { root } }: Engine, reference: unknown): Plan | undefined {
  const step = along(root.shortcuts, reference, false)?.entry?.plan?.node.steps[0];
  const isShared = step?.is === "instance" && (step.node.kind === "value" || singletonOf(step.node)?.done);
  return isShared ? root.planOf(step.node) : undefined;
}

export async function injectAsync(
  engine: Engine,
  scope: ScopeState | undefined,
  references: unknown,
): Promise<unknown> {
  const view = viewOf(engine, scope);
  const known = along(view.shortcuts, references, false)?.entry?.plan;
  if (known) return runAsync(known, scope);
  const reference = beginInjecting(engine, references);
  const reserved = reserve(view, (from) => along(from, references, true));
  const find = (): Node => engine.linker.oneOff(reference);
  return requestAsync(engine, scope, find, undefined, (plan) => keep(reserved, { plan }));
}

/** What `{ lazy: reference }` gives. It asks in the running scope, or else in the one that built its holder. */
export function getter(holder: Node, reference: Reference, own?: ScopeState): () => unknown {
  const engine = ownerOf(holder);
  return () => {
    const scope = runningScopeFor(engine) ?? own;
    const target = lazyTarget(holder, reference);
    const plan = viewOf(engine, scope).plans.get(target);
    return plan?.resolver ? run(plan, scope) : request(target, scope);
  };
}
