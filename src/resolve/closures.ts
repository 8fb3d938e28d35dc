/** Resolvers that need no generated code. */
import { isPromise } from "../registry/values.js";
import { assemble } from "./build.js";
import { keep, track } from "./disposal.js";
import type { Node } from "./nodes.js";
import type { Resolver } from "./plans.js";
import { interpreted, type Part, partsOf, type Recipe, resolverOf } from "./resolvers.js";
import type { Scope } from "./scope.js";
import { trace } from "./trace.js";
import { isBuild, notReady } from "./waiting.js";

/** A factory has given a promise to a caller who cannot wait. */
export function refusePromise(promise: Promise<unknown>, node: Node, scope?: Scope): never {
  track(scope, node, promise);
  throw notReady(node);
}

function resolverOfPart(part: Part): Resolver {
  return "plan" in part ? resolverOf(part.plan) : closure(part);
}

function calling(recipe: Recipe): Resolver {
  const {
    by,
    target: Target,
    plan: { node },
  } = recipe;
  const parts = partsOf(recipe);
  const resolvers = parts.map(resolverOfPart);
  // A constant, such as a built singleton, is passed without a call.
  const [a, b, c, d] = resolvers.map((resolver, position) => parts[position].by !== "constant" && resolver);
  const [A, B, C, D] = parts.map((part) => part.by === "constant" && part.value);
  const count = parts.length;
  const isShort = by === "new" && count <= 4;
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
      if (by === "new") return new Target(...values);
      const made = Target(...values);
      return isPromise(made) ? refusePromise(made, node, scope) : made;
    } catch (error) {
      throw trace(error, node);
    }
  };
}

function oncePerScope({ plan, slot }: Recipe, build: Resolver): Resolver {
  const interpret = interpreted(plan);
  return (scope) => {
    const found = scope!.slots[slot!];
    if (found !== undefined) return isBuild(found) ? interpret(scope) : found;
    const instance = (scope!.slots[slot!] = build(scope));
    keep(scope, plan.node, instance);
    return instance;
  };
}

export function closure(part: Part): Resolver {
  switch (part.by) {
    case "constant": {
      const { value } = part;
      return () => value;
    }
    case "scope":
      return (scope) => scope!.values[part.name];
    case "list": {
      const resolvers = part.parts.map(resolverOfPart);
      return (scope) =>
        assemble(
          part.names,
          resolvers.map((resolver) => resolver(scope)),
        );
    }
    case "interpreter":
      return part.resolver;
    default:
      return part.slot === undefined ? calling(part) : oncePerScope(part, calling(part));
  }
}
