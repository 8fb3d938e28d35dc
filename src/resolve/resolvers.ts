/** Reduces a hot plan to what both kinds of resolver are made from, and chooses the kind. */
import type { Key } from "../registry/keys.js";
import type { Callable } from "../registry/values.js";
import { evaluate, instanceOf } from "./build.js";
import { closure } from "./closures.js";
import { injectedConstructor } from "./injected.js";
import type { Step } from "./nodes.js";
import { type Plan, planOf, type Resolver } from "./plans.js";
import { trace } from "./trace.js";
import { now } from "./waiting.js";
import { groupsInOrder } from "./walk.js";

/** How a resolver gets one argument. */
export type Part =
  | { readonly by: "constant"; readonly value: unknown }
  | { readonly by: "scope"; readonly name: string }
  | { readonly by: "list"; readonly parts: readonly Part[]; readonly names?: readonly Key[] }
  | { readonly by: "interpreter"; readonly resolver: Resolver }
  | Recipe;

/** A plain `new` or call. */
export interface Recipe {
  readonly by: "new" | "call";
  readonly plan: Plan;
  readonly target: Callable;
  /** Where a scope keeps the instance, if it is scoped. */
  readonly slot?: number;
}

/** Gives `undefined` where code generation is forbidden. */
export type Compiler = (recipe: Recipe) => Resolver | undefined;

export function interpreted({ node }: Plan): Resolver {
  return (scope, args) => {
    try {
      return now(instanceOf(node, scope, undefined, { args }));
    } catch (error) {
      throw trace(error, node);
    }
  };
}

function partOfPlan(plan: Plan): Part {
  const { node, view } = plan;
  const { kind, lifetime, steps, build } = node;
  if (kind === "value" || build?.done) return { by: "constant", value: instanceOf(node) };
  const { wiring, content } = node.component;
  const target = content?.target as Callable;
  const isPlainCall =
    (kind === "class" || kind === "factory") &&
    !wiring.init &&
    // Only the interpreter checks each instance for the method.
    (!wiring.dispose || (kind === "class" && wiring.dispose in Object(target.prototype))) &&
    node.arity === steps.length &&
    steps.every((step) => step.is !== "argument") &&
    !node.engine.observed;
  // A scoped build that has to wait must carry on, and a cycle must be noticed. Only the interpreter does either.
  const isPlainScoped = lifetime === "scoped" && !plan.mayWait && !plan.callsBack;
  if (!isPlainCall || !(lifetime === "transient" || isPlainScoped)) {
    return { by: "interpreter", resolver: interpreted(plan) };
  }
  return {
    by: kind === "class" ? "new" : "call",
    plan,
    target,
    slot: isPlainScoped ? view.slotOf(node) : undefined,
  };
}

function partOfStep(step: Step, plan: Plan): Part {
  const { node, view } = plan;
  switch (step.is) {
    case "value":
      return { by: "constant", value: step.value };
    case "instance":
      return partOfPlan(planOf(step.node, view));
    case "supplied":
      return view.names?.includes(step.name)
        ? { by: "scope", name: step.name }
        : partOfStep(step.steps[0], plan);
    case "list":
      return { by: "list", parts: step.steps.map((inner) => partOfStep(inner, plan)), names: step.names };
    case "constructor":
      if (!view.names || !planOf(step.node, view).usesScope) {
        return { by: "constant", value: injectedConstructor(step.node) };
      }
  }
  return { by: "interpreter", resolver: (scope) => evaluate(step, node, scope) };
}

export function partsOf({ plan }: Recipe): Part[] {
  return plan.node.steps.map((step) => partOfStep(step, plan));
}

export function resolverOf(plan: Plan): Resolver {
  if (plan.resolver) return plan.resolver;
  const { node, view } = plan;
  // Making a resolver takes more stack than running it, so a tall plan's are made from the bottom up.
  if (plan.height > 50) {
    const below = ({ instances }: Plan): Plan[] =>
      instances.map((next) => planOf(next, view)).filter(({ resolver }) => !resolver);
    for (const [next] of groupsInOrder(below(plan), below)) resolverOf(next);
  }
  const [step] = node.steps;
  const forwards =
    node.kind === "alias" &&
    node.lifetime === "transient" &&
    node.steps.length === 1 &&
    step.is === "instance";
  if (forwards) return (plan.resolver = resolverOf(planOf(step.node, view)));
  const part = partOfPlan(plan);
  return (plan.resolver = ("plan" in part && view.engine.compile?.(part)) || closure(part));
}
