/** Gives a hot plan its resolver: generated code where the platform allows that, and otherwise the closures here. */
import { ensureArguments } from "../build/arguments.js";
import { Build, isBuild, notReady } from "../build/build.js";
import { addChain } from "../build/chains.js";
import { ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import { assemble, carryOn } from "../build/interpreter.js";
import { complete } from "../build/making.js";
import { outsideNested } from "../build/nesting.js";
import { own } from "../build/ownership.js";
import type { Node } from "../link/nodes.js";
import { optionalScoped } from "../link/scoped.js";
import { stronglyConnected } from "../link/walk.js";
import { instancesOf, type Plan, type View } from "../plan/plans.js";
import { checkedPlan } from "../plan/verdict.js";
import { type Fields, isPromise } from "../registry/values.js";
import { BATCH, FIRST_BATCH, PAUSE } from "./heat.js";
import {
  interpreted,
  isInherited,
  onlyPassesOn,
  type Part,
  partOfPlan,
  partsOf,
  type Recipe,
} from "./recipes.js";

/** Gives the finished instance, for a recipe that has hooks or whose factory has given a promise. */
export function completeNow(node: Node, made: unknown, scope?: ScopeState): unknown {
  const result = complete(node, made, scope);
  if (!isBuild(result)) return result;
  node.hasWaited = true;
  carryOn(node, result, scope);
  throw notReady(node);
}

/** Fills the slot of a scoped factory that has given `undefined`, which would otherwise look empty. */
export function builtUndefined(node: Node): Build {
  return Object.assign(new Build(node), { done: true });
}

/** Fills a scope's slot while a resolver builds its instance, so that asking for it again meanwhile is a `CYCLE`. */
export function placeholderFor(node: Node): Build {
  return Object.assign(new Build(node), { running: true });
}

/** The field of a plan that a resolver is for. An `interim` has no generated code, and serves until there is some. */
type Tier = "resolver" | "interim";

function resolversOf(parts: readonly Part[], tier: Tier): Resolver[] {
  return parts.map((part) => ("plan" in part ? resolverOf(part.plan, tier) : closure(part, tier)));
}

function calling(recipe: Recipe, tier: Tier): Resolver {
  const {
    is,
    hasHooks,
    target: Target,
    plan: { node },
  } = recipe;
  const parts = partsOf(recipe);
  const resolvers = resolversOf(parts, tier);
  // A constant, such as a built singleton, is passed without a call.
  const [a, b, c, d] = resolvers.map((resolver, position) => parts[position].is !== "constant" && resolver);
  const [A, B, C, D] = parts.map((part) => (part as Fields).value);
  const count = parts.length;
  const isShort = is === "new" && !hasHooks && count <= 4;
  return (scope, args) => {
    try {
      if (!args && isShort) {
        // Spelt out, because spreading an array costs more than the rest of the call.
        if (count === 0) return new Target();
        const first = a ? a(scope, args) : A;
        if (count === 1) return new Target(first);
        const second = b ? b(scope, args) : B;
        if (count === 2) return new Target(first, second);
        const third = c ? c(scope, args) : C;
        if (count === 3) return new Target(first, second, third);
        return new Target(first, second, third, d ? d(scope, args) : D);
      }
      const values = resolvers.map((resolver) => resolver(scope));
      if (args) values.push(...args);
      const made: unknown = is === "new" ? new Target(...values) : Target(...values);
      return hasHooks || (is === "call" && isPromise(made)) ? completeNow(node, made, scope) : made;
    } catch (error) {
      throw addChain(error, node);
    }
  };
}

function oncePerScope({ plan, slot }: Recipe, build: Resolver): Resolver {
  const interpret = interpreted(plan);
  const placeholder = placeholderFor(plan.node);
  return (scope) => {
    const { slots } = scope!;
    const found = slots[slot!];
    if (found !== undefined) return isBuild(found) ? interpret(scope) : found;
    let instance: unknown;
    slots[slot!] = placeholder;
    try {
      instance = build(scope);
    } catch (error) {
      // A build that goes on has taken the slot over.
      if (slots[slot!] === placeholder) slots[slot!] = undefined;
      throw error;
    }
    slots[slot!] = instance === undefined ? builtUndefined(plan.node) : instance;
    own(scope, plan.node, instance);
    return instance;
  };
}

/** Asks the parent. Scopes of one view may have parents of several, so what is known of the last one is kept. */
function fromParent(plan: Plan<Resolver>): Resolver {
  const { node } = plan;
  const interpret = interpreted(plan);
  const ownSlot = plan.view.slotOf(node);
  let last: { view: View; slot: number; resolver: Resolver } | undefined;
  return (scope) => {
    if (scope!.slots[ownSlot] !== undefined) return interpret(scope);
    const parent = scope!.parent!;
    const { view } = parent;
    if (last?.view !== view) {
      // A constructor may have changed the container since this request began.
      if (plan.invalidated) return interpret(scope);
      last = { view, slot: view.slotOf(node), resolver: resolverOf(checkedPlan(node, view)) };
    }
    const { slot, resolver } = last;
    const found = parent.slots[slot];
    return found === undefined || isBuild(found) ? outsideNested(parent, () => resolver(parent)) : found;
  };
}

export function closure(part: Part, tier: Tier = "resolver"): Resolver {
  switch (part.is) {
    case "constant": {
      const { value } = part;
      return () => value;
    }
    case "scope":
      return (scope) => scope!.values[part.name];
    case "list": {
      const resolvers = resolversOf(part.parts, tier);
      const { names } = part;
      if (names && !names.some(isInherited)) {
        return (scope) => {
          const fields: Fields = {};
          for (let at = 0; at < names.length; at++) fields[names[at]] = resolvers[at](scope);
          return fields;
        };
      }
      return (scope) => {
        const values = [];
        for (const resolver of resolvers) values.push(resolver(scope));
        return assemble(names, values);
      };
    }
    case "interpreter":
      return part.resolver;
    case "inherited":
      return fromParent(part.of);
    default:
      return part.slot === undefined ? calling(part, tier) : oncePerScope(part, calling(part, tier));
  }
}

/** Generated code serves both tiers, once there is some. */
function existing(plan: Plan<Resolver>, tier: Tier): Resolver | undefined {
  return plan.resolver ?? plan[tier];
}

export function resolverOf(plan: Plan<Resolver>, tier: Tier = "resolver"): Resolver {
  const known = existing(plan, tier);
  if (known) return known;
  // Only the interpreter leaves a name that a cradle lacks until it is read.
  if (plan.missingInView) return interpreted(plan);
  const { node, view } = plan;
  // Making a resolver takes more stack than running it, so a tall plan's are made from the bottom up.
  if (plan.height > 50) {
    const below = (from: Plan<Resolver>): Plan<Resolver>[] =>
      instancesOf(from).filter((next) => !existing(next, tier));
    for (const [next] of stronglyConnected(below(plan), below)) resolverOf(next, tier);
  }
  const [step] = node.steps;
  const forwards = onlyPassesOn(node) && step.is === "instance" && (view.names || !optionalScoped(step));
  if (forwards) return (plan[tier] = resolverOf(view.planOf(step.node), tier));
  const part = partOfPlan(plan);
  const passesOn = "plan" in part && part.plan !== plan;
  const compiled = !passesOn && tier === "resolver" && ownerOf(view.planner).compile?.(plan);
  if (compiled) view.planner.generated++;
  const resolver = compiled || (passesOn ? resolverOf(part.plan, tier) : closure(part, tier));
  const counting: Resolver = (scope, args) => {
    ensureArguments(node, args);
    return resolver(scope, args);
  };
  return (plan[tier] = node.required && node.lifetime === "transient" ? counting : resolver);
}

/**
 * What serves this call of a hot plan. V8 optimises each generated function by itself, and turns away all but a few of
 * those that are due at once. Hundreds that were generated together would stay slower than closures for seconds. So
 * they are generated in batches, and interim resolvers serve in the pauses. A batch goes to the first keys that are
 * asked for after a pause, which tend to be the busiest.
 */
export function resolverForNow(plan: Plan<Resolver>): Resolver {
  const { planner } = plan.view;
  const allowed = FIRST_BATCH + BATCH * Math.floor(planner.interimCalls / PAUSE);
  if (plan.resolver || planner.generated < allowed) return resolverOf(plan);
  planner.interimCalls++;
  return plan.interim ?? resolverOf(plan, "interim");
}
