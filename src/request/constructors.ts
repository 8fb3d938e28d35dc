/** Injected constructors: what a reference without `@` gives. */
import { ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import { runningScopeFor } from "../build/running.js";
import type { Node } from "../link/nodes.js";
import type { Plan } from "../plan/plans.js";
import type { Callable } from "../registry/values.js";
import { run } from "./run.js";

function resolveWith(resolver: Resolver, scope: ScopeState | undefined, ...args: unknown[]): unknown {
  return resolver(scope, args.length ? args : undefined);
}

function bind(plan: Plan<Resolver>, scope?: ScopeState): unknown {
  const target = plan.node.component.content!.target;
  // V8 takes a field that is written once for a constant, and can then inline the resolver into the caller's `new`.
  const hot: { resolver?: Resolver } = {};
  const runWith = (subclass: unknown, ...args: unknown[]): unknown => {
    const newTarget = subclass === Injected ? undefined : (subclass as Callable | undefined);
    // A cradle that belongs to no scope reads in the one that is running.
    const followsScope = !scope && plan.readsCradle && plan.usesScope;
    const running = followsScope && runningScopeFor(ownerOf(plan.node));
    if (running) return run(running.view.planOf(plan.node), running, args, newTarget);
    if (plan.resolver && !hot.resolver && !followsScope) hot.resolver = plan.resolver;
    return run(plan, scope, args, newTarget);
  };
  function Injected(...args: unknown[]): unknown {
    const subclass = new.target as unknown;
    const { resolver } = hot;
    // Passing `args` on only by spreading lets V8 do without the array.
    return resolver && !plan.invalidated && !scope?.closed && (subclass === Injected || !subclass)
      ? resolveWith(resolver, scope, ...args)
      : runWith(subclass, ...args);
  }
  if (plan.node.kind === "alias") return Injected;
  // Sharing the prototype makes `instanceof` and `extends` work, and the class is the source of statics.
  const { name, prototype } = target as { name: string; prototype?: object };
  if (prototype) Object.assign(Injected, { prototype });
  return Object.setPrototypeOf(Object.defineProperty(Injected, "name", { value: name }), target as Callable);
}

/** The node's constructor, with its dependencies bound. A value gives itself. */
export function injectedConstructor(node: Node, scope?: ScopeState): unknown {
  if (node.kind === "value") return node.component.content!.target;
  const inScope = scope && scope.view.planOf(node);
  if (inScope && (inScope.usesScope || !inScope.checked)) return bind(inScope, scope);
  const plan = ownerOf(node).planner.root.planOf(node);
  return (plan.injected ??= bind(plan));
}
