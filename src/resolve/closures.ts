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
  const resolvers = partsOf(recipe).map(resolverOfPart);
  const [a, b, c, d] = resolvers;
  const count = by === "new" ? resolvers.length : -1;
  return (scope, args) => {
    try {
      if (!args) {
        // Spelt out, because spreading an array costs more than the rest of the call.
        if (count === 0) return new Target();
        if (count === 1) return new Target(a(scope));
        if (count === 2) return new Target(a(scope), b(scope));
        if (count === 3) return new Target(a(scope), b(scope), c(scope));
        if (count === 4) return new Target(a(scope), b(scope), c(scope), d(scope));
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
