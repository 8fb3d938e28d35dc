/** Reduces a hot plan to parts, from which both kinds of resolver are made: closures and generated code. */
import { builtOrThrow } from "../build/build.js";
import { addChain } from "../build/chains.js";
import { ownerOf, type Resolver, singletonOf } from "../build/engine.js";
import { evaluate, instanceOf } from "../build/interpreter.js";
import { valueIn } from "../build/nesting.js";
import type { Node, Step } from "../link/nodes.js";
import { optionalScoped } from "../link/scoped.js";
import { shortestPath } from "../link/walk.js";
import { dependsOnOwnValues } from "../plan/nesting.js";
import { instancesOf, type Plan } from "../plan/plans.js";
import type { Key } from "../registry/keys.js";
import { type Callable, isString } from "../registry/values.js";

/** How a resolver gets one argument. */
export type Part =
  | { readonly is: "constant"; readonly value: unknown }
  | { readonly is: "scope"; readonly name: string }
  | { readonly is: "list"; readonly parts: readonly Part[]; readonly names?: readonly Key[] }
  | { readonly is: "interpreter"; readonly resolver: Resolver }
  /** A scoped instance that a nested scope shares with its parent. */
  | { readonly is: "inherited"; readonly of: Plan<Resolver> }
  | Recipe;

/** A part that is a plain `new` or call, with nothing to wait for. */
export interface Recipe {
  readonly is: "new" | "call";
  readonly plan: Plan<Resolver>;
  readonly target: Callable;
  /** Where a scope keeps the instance, if it is scoped. */
  readonly slot?: number;
  /** It has an `init` to call, or a `dispose` method that each instance has to be checked for. */
  readonly hasHooks: boolean;
}

/** Assigning under such a name may not make a property: `__proto__` is a setter, and the others may be frozen. */
export function isInherited(name: PropertyKey): boolean {
  return name in Object.prototype;
}

/** An alias, or a property of a cradle, that keeps nothing and requires nothing. */
export function onlyPassesOn({ kind, lifetime, steps }: Node): boolean {
  return kind === "alias" && lifetime === "transient" && steps.length === 1;
}

export function interpreted({ node }: Plan<Resolver>): Resolver {
  return (scope, args) => {
    try {
      return builtOrThrow(instanceOf(node, scope, undefined, { args }));
    } catch (error) {
      throw addChain(error, node);
    }
  };
}

/** Whether every factory and `init` that it would call has been called before, and has never given a promise. */
function hasNeverWaited(root: Plan): boolean {
  const below = (plan: Plan): Plan[] => instancesOf(plan).filter(({ mayWait }) => mayWait);
  return !shortestPath(root, ({ own, node }) => own.mayWait && node.hasWaited !== false, below);
}

export function partOfPlan(plan: Plan<Resolver>): Part {
  const { node, view } = plan;
  const { kind, lifetime, steps } = node;
  if (kind === "value" || singletonOf(node)?.done) return { is: "constant", value: instanceOf(node) };
  // What stands for a reference has no key to show in an error, and takes no arguments.
  if (node.key === undefined) return partOfStep(steps[0], plan);
  if (lifetime === "scoped" && view.ownNames && !dependsOnOwnValues(plan)) {
    return { is: "inherited", of: plan };
  }
  const { wiring, content } = node.component;
  const target = content?.target as Callable;
  const isPlainCall =
    (kind === "class" || kind === "factory") &&
    node.arity === steps.length &&
    // The caller's arguments are appended, so they cannot fill a gap before a dependency.
    steps.every(({ is }, position) => is !== "argument" || (steps[position + 1]?.is ?? is) === is) &&
    !ownerOf(node).observed;
  // A scoped build that has to wait for a dependency must carry on afterwards, which only the interpreter can do.
  const isPlainScoped = lifetime === "scoped" && hasNeverWaited(plan);
  if (!isPlainCall || !(lifetime === "transient" || isPlainScoped)) {
    return { is: "interpreter", resolver: interpreted(plan) };
  }
  return {
    is: kind === "class" ? "new" : "call",
    plan,
    target,
    slot: isPlainScoped ? view.slotOf(node) : undefined,
    hasHooks:
      !!wiring.init ||
      (isString(wiring.dispose) && !(kind === "class" && wiring.dispose in Object(target.prototype))),
  };
}

function partOfStep(step: Step, plan: Plan<Resolver>): Part {
  const { node, view } = plan;
  const engine = ownerOf(node);
  if (!view.names && optionalScoped(step)) return { is: "constant", value: undefined };
  switch (step.is) {
    case "value":
      return { is: "constant", value: step.value };
    case "instance": {
      const needed = view.planOf(step.node);
      return onlyPassesOn(step.node) ? partOfStep(step.node.steps[0], needed) : partOfPlan(needed);
    }
    case "supplied": {
      const { name } = step;
      if (!view.names?.includes(name)) return partOfStep(step.steps[0], plan);
      if (view.ownNames?.includes(name) ?? true) return { is: "scope", name };
      return { is: "interpreter", resolver: (scope) => valueIn(scope!.parent!, name) };
    }
    case "list":
      return { is: "list", parts: step.steps.map((inner) => partOfStep(inner, plan)), names: step.names };
    case "constructor":
      if (!view.names || !view.planOf(step.node).usesScope) {
        return { is: "constant", value: engine.providers.injectedConstructor(step.node) };
      }
  }
  if (step.is === "cradle") {
    return { is: "interpreter", resolver: (scope) => engine.providers.cradle(engine, scope, node) };
  }
  return { is: "interpreter", resolver: (scope) => evaluate(step, node, scope) };
}

export function partsOf({ plan }: Recipe): Part[] {
  return plan.node.steps.filter(({ is }) => is !== "argument").map((step) => partOfStep(step, plan));
}
