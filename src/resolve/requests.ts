/** A request is planned and checked, then the singletons that it reaches are built, and then the rest. */
import type { Key } from "../registry/keys.js";
import { requireComponent } from "../registry/lookup/lookup.js";
import * as say from "../registry/errors/messages.js";
import { orFail, whenLoaded } from "../registry/pending.js";
import { parseList, parseReference, type Reference } from "../registry/input/references.js";
import { type Callable, type Fields, isFunction, isPlain } from "../registry/values.js";
import { instanceOf } from "./build.js";
import type { Engine } from "./engine.js";
import { HOT } from "./heat.js";
import { type Node, nodeOf, passingNode } from "./nodes.js";
import { type Plan, planOf, type View } from "./plans.js";
import { resolverOf } from "./resolvers.js";
import type { Scope } from "./scope.js";
import { trace } from "./trace.js";
import { checkedPlan } from "./verify.js";
import { after, isBuild, notReady, now } from "./waiting.js";
import { groupsInOrder } from "./walk.js";

/**
 * Builds every singleton that the plans reach, dependencies first. Given `gates`, it starts them all without
 * waiting, and notes there what each node's constructor has to wait for.
 */
export function buildSingletons(roots: Plan[], gates?: Map<Node, unknown[]>): void {
  const unready = (plans: Plan[]): Plan[] => plans.filter(({ ready }) => !ready);
  const needsOf = ({ node, needs, view }: Plan): Plan[] =>
    node.build?.running ? [] : unready(needs.map((next) => planOf(next, view)));
  // A singleton's own code is asking. What leads back to it is left to be built when it is really needed.
  const putOff = new Set<Plan>();

  for (const group of groupsInOrder(unready(roots), needsOf)) {
    const below = group.flatMap(needsOf);
    if (group[0].node.build?.running || below.some((plan) => putOff.has(plan))) {
      for (const plan of group) putOff.add(plan);
      continue;
    }
    // Members of a cycle wait only for builds that have already begun, so none can wait for itself.
    const waits = below.flatMap(({ node }) => gates?.get(node) ?? []);
    for (const { node } of group) gates?.set(node, waits);
    for (const { node } of group.reverse().sort((a, b) => a.height - b.height)) {
      const result = node.lifetime === "singleton" && instanceOf(node, undefined, gates);
      if (isBuild(result)) waits.push(gates ? result : now(result));
    }
    if (waits.length) waits.push(after(group[0].node, waits.splice(0), () => 0));
    else for (const plan of group) plan.ready = true;
  }
}

function ensureUsable(plan: Plan, scope?: Scope): void {
  if (plan.scoped && scope?.closed) throw say.disposed("scope");
}

/** Builds a plan's instance at once, by its resolver if it is hot. The plan may have outlived a change. */
export function run(given: Plan, scope?: Scope, args?: unknown[], newTarget?: Callable): unknown {
  ensureUsable(given, scope);
  if (given.resolver && !newTarget) return given.resolver(scope, args);
  let plan = given;
  if (plan.ended || !plan.checked || plan.lack) {
    const { node, view } = plan;
    const current = () =>
      node.retired ? nodeOf(node.engine, requireComponent(node.engine.registry, node.key)) : node;
    plan = orFail(() => checkedPlan(current(), view));
  }
  const { node } = plan;
  try {
    if (plan.willWait) throw notReady(plan.willWait);
    const isHot = plan.calls++ >= HOT && plan.checked && !newTarget && !node.passing;
    return isHot
      ? resolverOf(plan)(scope, args)
      : now(instanceOf(node, scope, undefined, { args, newTarget }));
  } catch (error) {
    throw trace(error, node);
  }
}

function viewOf(engine: Engine, scope?: Scope): View {
  return scope?.view ?? engine.root;
}

/** The node's plan, with its singletons built. */
function prepare(node: Node, view: View): Plan {
  const plan = checkedPlan(node, view);
  try {
    if (!plan.ready && !plan.willWait) buildSingletons([plan]);
    return plan;
  } catch (error) {
    throw trace(error, node);
  }
}

export function request(node: Node, scope?: Scope): unknown {
  return run(
    orFail(() => prepare(node, viewOf(node.engine, scope))),
    scope,
  );
}

/** Throws `Pending` while a lazy library imports what the look-up needs. */
function nodeFor(engine: Engine, key: Key, view: View): Node {
  const { registry } = engine;
  const isScopeValue = view.names?.includes(key as string) || registry.scopeValues.has(key as string);
  return isScopeValue
    ? passingNode(engine, { is: "instance", key })
    : nodeOf(engine, requireComponent(registry, key));
}

function remember(key: Key, plan: Plan): void {
  const { view, resolver } = plan;
  const { engine } = view;
  if (!plan.ready || plan.ended || !plan.checked || plan.node.passing) return;
  // Keys may come from outside, and one component has any number of inexact spellings.
  if (view.requests.size > 1000 + 2 * engine.registry.size && !view.requests.has(key)) return;
  view.requests.set(key, plan);
  if (!resolver || engine.observed) return;
  if (view.names) view.hot[key] = resolver;
  // The container's own table is read without looking for a running scope.
  if (!plan.usesScope && engine.registry.peek(key)) engine.root.hot[key] = resolver;
}

function begin(engine: Engine, key: Key): void {
  engine.ensureOpen();
  if (engine.observed) engine.announce("requested", { key });
}

export function create(engine: Engine, scope: Scope | undefined, key: Key, args: unknown[]): unknown {
  begin(engine, key);
  const view = viewOf(engine, scope);
  const known = view.requests.get(key);
  const plan = known ?? orFail(() => prepare(nodeFor(engine, key, view), view));
  const instance = run(plan, scope, args.length ? args : undefined);
  if (!known || (plan.resolver && (scope || !plan.usesScope))) remember(key, plan);
  return instance;
}

function deliverable(value: unknown): unknown {
  if (isFunction((value as Fields | undefined)?.then)) throw say.thenable();
  return value;
}

async function requestAsync(
  engine: Engine,
  scope: Scope | undefined,
  find: (view: View) => Node,
  args?: unknown[],
  key?: Key,
): Promise<unknown> {
  const view = viewOf(engine, scope);
  const [result] = await whenLoaded(() => {
    engine.ensureOpen();
    const node = find(view);
    const plan = checkedPlan(node, view, true);
    ensureUsable(plan, scope);
    try {
      const gates = new Map<Node, unknown[]>();
      buildSingletons([plan], gates);
      if (key) remember(key, plan);
      const parts = [instanceOf(node, scope, gates, { args }), ...(gates.get(node) ?? [])];
      return [after(node, parts, ([instance]) => instance)];
    } catch (error) {
      throw trace(error, node);
    }
  });
  if (isBuild(result)) await result.promise;
  return deliverable(isBuild(result) ? result.value : result);
}

export function createAsync(
  engine: Engine,
  scope: Scope | undefined,
  key: Key,
  args: unknown[],
): Promise<unknown> {
  try {
    begin(engine, key);
    const plan = viewOf(engine, scope).requests.get(key);
    // A scoped build that waited for a singleton goes on for a few ticks after that is built.
    return plan && !plan.mayWait && !scope?.holdings?.underWay.size
      ? Promise.resolve(deliverable(run(plan, scope, args.length ? args : undefined)))
      : requestAsync(engine, scope, (view) => nodeFor(engine, key, view), args, key);
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

/** What `inject` takes: one string or symbol, or an array or object of references. */
function parseRequest(references: unknown): Reference {
  const place = { folder: "" };
  return Array.isArray(references) || isPlain(references)
    ? parseList(references as Fields, place, "references")
    : parseReference(references, place, "The reference");
}

function injecting(engine: Engine, references: unknown): Reference {
  engine.ensureOpen();
  const reference = parseRequest(references);
  for (const part of reference.is === "list" ? reference.references : [reference]) {
    if ("key" in part) begin(engine, part.key);
  }
  return reference;
}

export function inject(engine: Engine, scope: Scope | undefined, references: unknown): unknown {
  return request(passingNode(engine, injecting(engine, references)), scope);
}

export async function injectAsync(
  engine: Engine,
  scope: Scope | undefined,
  references: unknown,
): Promise<unknown> {
  const reference = injecting(engine, references);
  return requestAsync(engine, scope, () => passingNode(engine, reference));
}
