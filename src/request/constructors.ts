/** Injected constructors: what a reference without `@` gives. */
import { ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import { runningScopeFor } from "../build/running.js";
import { resolverOf } from "../hot/resolvers.js";
import type { Node } from "../link/nodes.js";
import type { Plan } from "../plan/plans.js";
import { type Callable, isFunction, isString } from "../registry/values.js";
import { run } from "./run.js";

function resolveWith(resolver: Resolver, scope: ScopeState | undefined, ...args: unknown[]): unknown {
  return resolver(scope, args.length ? args : undefined);
}

/** Goes by name, since Jest and every `vm` context have an `Error` of their own. */
function isErrorClass(target: unknown): boolean {
  return isFunction(target) && (target.name === "Error" || isErrorClass(Object.getPrototypeOf(target)));
}

const FRAMES = /(\n +at .*)+/;

/** Makes an error's stack start where `new` was called, and not in the container. What else it says stays. */
function restack(error: unknown, constructor: object): void {
  const { stack, message } = error as Partial<Error>;
  const here: { stack?: unknown } = {};
  Error.captureStackTrace?.(here, constructor as Callable);
  const frames = FRAMES.exec(String(here.stack))?.[0];
  if (!isString(stack) || !frames) return;
  // The message may hold the frames of another error.
  const end = message && stack.includes(message) ? stack.indexOf(message) + message.length : 0;
  Reflect.set(error as object, "stack", stack.slice(0, end) + stack.slice(end).replace(FRAMES, () => frames));
}

function bind(plan: Plan<Resolver>, scope?: ScopeState): unknown {
  const target = plan.node.component.content!.target;
  const isError = isErrorClass(target);
  // V8 takes a field that is written once for a constant, and can then inline the resolver into the caller's `new`.
  const hot: { resolver?: Resolver } = {};
  const runWith = (subclass: unknown, ...args: unknown[]): unknown => {
    const newTarget = subclass === Injected ? undefined : (subclass as Callable | undefined);
    // A cradle that belongs to no scope reads in the one that is running.
    const followsScope = !scope && plan.readsCradle && plan.usesScope;
    const running = followsScope && runningScopeFor(ownerOf(plan.node));
    // It does not wait its turn for code: a caller that V8 optimised meanwhile would never inline the resolver.
    if (plan.interim) resolverOf(plan);
    if (plan.resolver && !followsScope && !isError) hot.resolver ??= plan.resolver;
    const instance = run(running ? running.view.planOf(plan.node) : plan, running || scope, args, newTarget);
    if (isError) restack(instance, newTarget ?? Injected);
    return instance;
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
