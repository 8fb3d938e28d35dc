/** Reduces a hot plan to parts, from which both kinds of resolver are made: closures and generated code. */
import { builtOrThrow } from "../build/build.js";
import { addChain } from "../build/chains.js";
import { ownerOf, type Resolver, singletonOf } from "../build/engine.js";
import { evaluate, instanceOf } from "../build/interpreter.js";
import type { Step } from "../link/nodes.js";
import { optionalScoped } from "../link/scoped.js";
import { dependsOnOwnValues } from "../plan/nesting.js";
import type { Plan } from "../plan/plans.js";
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

/** A part that is a plain `new` or call, with no `init` and nothing to wait for. */
export interface Recipe {
  readonly is: "new" | "call";
  readonly plan: Plan<Resolver>;
  readonly target: Callable;
  /** Where a scope keeps the instance, if it is scoped. */
  readonly slot?: number;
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

export function partOfPlan(plan: Plan<Resolver>): Part {
  const { node, view } = plan;
  const { kind, lifetime, steps } = node;
  if (kind === "value" || singletonOf(node)?.done) return { is: "constant", value: instanceOf(node) };
  if (lifetime === "scoped" && view.ownNames && !dependsOnOwnValues(plan)) {
    return { is: "inherited", of: plan };
  }
  const { wiring, content } = node.component;
  const target = content?.target as Callable;
  const isPlainCall =
    (kind === "class" || kind === "factory") &&
    !wiring.init &&
    // Only the interpreter checks each instance for the method.
    (!isString(wiring.dispose) || (kind === "class" && wiring.dispose in Object(target.prototype))) &&
    node.arity === steps.length &&
    // The caller's arguments are appended, so they cannot fill a gap before a dependency.
    steps.every(({ is }, position) => is !== "argument" || (steps[position + 1]?.is ?? is) === is) &&
    !ownerOf(node).observed;
  // A scoped build that has to wait must carry on, which only the interpreter can do.
  const isPlainScoped = lifetime === "scoped" && !plan.mayWait && !plan.mayReenter;
  if (!isPlainCall || !(lifetime === "transient" || isPlainScoped)) {
    return { is: "interpreter", resolver: interpreted(plan) };
  }
  return {
    is: kind === "class" ? "new" : "call",
    plan,
    target,
    slot: isPlainScoped ? view.slotOf(node) : undefined,
  };
}

function partOfStep(step: Step, plan: Plan<Resolver>): Part {
  const { node, view } = plan;
  if (!view.names && optionalScoped(step)) return { is: "constant", value: undefined };
  switch (step.is) {
    case "value":
      return { is: "constant", value: step.value };
    case "instance": {
      const { kind, lifetime, steps } = step.node;
      const needed = view.planOf(step.node);
      // An alias, or a property of a cradle, only passes its value on.
      const passesOn = kind === "alias" && lifetime === "transient" && steps.length === 1;
      return passesOn ? partOfStep(steps[0], needed) : partOfPlan(needed);
    }
    case "supplied":
      return view.names?.includes(step.name)
        ? { is: "scope", name: step.name }
        : partOfStep(step.steps[0], plan);
    case "list":
      return { is: "list", parts: step.steps.map((inner) => partOfStep(inner, plan)), names: step.names };
    case "constructor":
      if (!view.names || !view.planOf(step.node).usesScope) {
        return { is: "constant", value: ownerOf(node).providers.injectedConstructor(step.node) };
      }
  }
  return { is: "interpreter", resolver: (scope) => evaluate(step, node, scope) };
}

export function partsOf({ plan }: Recipe): Part[] {
  return plan.node.steps.filter(({ is }) => is !== "argument").map((step) => partOfStep(step, plan));
}
