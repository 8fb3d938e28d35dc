/**
 * Turns a hot plan into one function of plain `new` calls, which V8 inlines as it would hand-written code.
 * The source is made of numbered names alone: classes, values and keys all arrive as constants. It is kept short,
 * since V8 optimises a function of up to 80 bytes of bytecode after a quarter of the calls that a longer one needs.
 */
import { Build } from "../build/build.js";
import { addChain } from "../build/chains.js";
import { ASYNC_DISPOSE, DISPOSE } from "../build/disposers.js";
import type { Resolver } from "../build/engine.js";
import { own } from "../build/ownership.js";
import type { Node } from "../link/nodes.js";
import type { Plan } from "../plan/plans.js";
import { isPromise } from "../registry/values.js";
import { interpreted, isInherited, type Part, partOfPlan, partsOf, type Recipe } from "./recipes.js";
import { builtUndefined, closure, completeNow, placeholderFor, resolverOf } from "./resolvers.js";

/** How many instances one function builds by itself. The rest it leaves to their own resolvers. */
const INLINED = 16;
const LONGEST_LIST = 64;

let functions = 0;
/** Set once the runtime has refused `new Function`. */
let forbidden = false;

/** Most keys are never given arguments. Code for those is left out until some come, unless `withArguments` is set. */
function generate(root: Part, rootNode: Node, withArguments: boolean): Resolver {
  const names = new Map<unknown, string>();
  const constants: unknown[] = [];
  const lines: string[] = [];
  // The generated variable `at` is an index into this, and says whose constructor has thrown.
  const nodes: Node[] = [rootNode];
  const takesArguments = "plan" in root && root.slot === undefined;
  let variables = 0;

  const constant = (value: unknown): string => {
    // A map would take -0 for 0.
    if (!names.has(value) || value === 0) names.set(value, `c${constants.push(value) - 1}`);
    return names.get(value)!;
  };

  const define = (expression: string): string => {
    lines.push(`let v${variables} = ${expression};`);
    return `v${variables++}`;
  };

  function call(recipe: Recipe): string {
    const { is, plan, target, hasHooks } = recipe;
    const position = recipe === root ? 0 : nodes.push(plan.node) - 1;
    const values = partsOf(recipe).map(emit);
    const withExtra = (...extra: string[]): string =>
      `${is === "new" ? "new " : ""}${constant(target)}(${[...values, ...extra].join(", ")})`;
    if (position) lines.push(`at = ${position};`);
    const made = define(
      recipe === root && takesArguments && withArguments
        ? `args === undefined ? ${withExtra()} : args.length === 1 ? ${withExtra("args[0]")} : ${withExtra("...args")}`
        : withExtra(),
    );
    const completing = (): string =>
      `${made} = ${constant(completeNow)}(${constant(plan.node)}, ${made}, scope);`;
    if (hasHooks) lines.push(completing());
    else if (is === "call") lines.push(`if (${constant(isPromise)}(${made})) ${completing()}`);
    if (position) lines.push("at = 0;");
    return made;
  }

  function oncePerScope(recipe: Recipe): string {
    const { plan, slot } = recipe;
    const found = define(`scope.slots[${slot}]`);
    lines.push(`if (${found} === undefined) {`);
    const [place, placeholder] = [`scope.slots[${slot}]`, constant(placeholderFor(plan.node))];
    lines.push(`${place} = ${placeholder};`, "try {");
    // After an error the slot is emptied, unless a build that goes on has taken it over.
    lines.push(
      `${found} = ${call(recipe)};`,
      `} catch (error) { if (${place} === ${placeholder}) ${place} = undefined; throw error; }`,
    );
    const orUndefined =
      recipe.is === "call" ? `${found} === undefined ? ${constant(builtUndefined(plan.node))} : ` : "";
    lines.push(`${place} = ${orUndefined}${found};`);
    // Most instances have no disposer, and this finds that out without a call. A proxy may throw at the question.
    const mayDispose = define("true");
    if (plan.node.component.wiring.dispose === undefined) {
      const test = `${found}[${constant(ASYNC_DISPOSE)}] || ${found}[${constant(DISPOSE)}]`;
      lines.push(`try { ${mayDispose} = ${test}; } catch {}`);
    }
    lines.push(
      `if (${mayDispose}) ${constant(own)}(scope, ${constant(plan.node)}, ${found});`,
      `} else if (${found} instanceof ${constant(Build)}) ${found} = ${constant(interpreted(plan))}(scope);`,
    );
    return found;
  }

  function emit(part: Part): string {
    const delegate = (resolver: Resolver): string => define(`${constant(resolver)}(scope)`);
    switch (part.is) {
      case "constant":
        return constant(part.value);
      case "scope":
        return define(`scope.values[${constant(part.name)}]`);
      case "interpreter":
      case "inherited":
        return delegate(closure(part));
      case "list": {
        const { names: fields } = part;
        if (part.parts.length > LONGEST_LIST || fields?.some(isInherited)) return delegate(closure(part));
        const values = part.parts.map(emit);
        if (!fields) return define(`[${values.join(", ")}]`);
        // V8 optimises these assignments, but not the computed names of a literal.
        const made = define("{}");
        lines.push(...values.map((value, position) => `${made}[${constant(fields[position])}] = ${value};`));
        return made;
      }
      default:
        if (nodes.length > INLINED) return delegate(resolverOf(part.plan));
        return part.slot === undefined ? call(part) : oncePerScope(part);
    }
  }

  const result = emit(root);
  let full: Resolver | undefined;
  const late: Resolver = (scope, args) =>
    (full ??= generateIfAllowed(root, rootNode, true) ?? closure(root))(scope, args);
  const guard =
    takesArguments && !withArguments ? `if (args !== undefined) return ${constant(late)}(scope, args);` : "";
  const fail = constant((error: unknown, at: number) => addChain(addChain(error, nodes[at]), nodes[0]));
  // As parameters, the constants need no check that they have been initialised.
  // The number keeps two alike functions apart: V8 would share what it learns about one source between them.
  const source = `"use strict";
    return ((${constants.map((_, position) => `c${position}`).join(", ")}) => function resolver${functions++}(scope, args) {
      ${guard}
      let at = 0;
      try {
        ${lines.join("\n")}
        return ${result};
      } catch (error) {
        throw ${fail}(error, at);
      }
    })(...constants);`;
  return (new Function("constants", source) as (constants: unknown[]) => Resolver)(constants);
}

/** A runtime may refuse at any time: workerd can allow `new Function` as it starts, and never in a request. */
function generateIfAllowed(root: Part, rootNode: Node, withArguments: boolean): Resolver | undefined {
  try {
    return forbidden ? undefined : generate(root, rootNode, withArguments);
  } catch (error) {
    if ((error as Error).name !== "EvalError") throw error;
    forbidden = true;
    return undefined;
  }
}

export function compile(plan: Plan<Resolver>): Resolver | undefined {
  const part = partOfPlan(plan);
  const needsCode = "plan" in part || part.is === "list";
  return needsCode ? generateIfAllowed(part, plan.node, plan.hadArguments) : undefined;
}
