/** Finds the function whose parameters count: for a class, the nearest constructor that it has or inherits. */
import type { Class, Function as FunctionNode } from "acorn";
import { types } from "node:util";
import type { Callable } from "../../registry/values.js";
import { baseOf, isNodeClass } from "./bases.js";
import * as say from "./messages.js";
import { type Parameter, parametersOf, passesArgumentsOn } from "./parameters.js";
import { parseCallable } from "./syntax.js";

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly minified?: boolean;
}

function ownConstructor({ body }: Class): FunctionNode | undefined {
  const methods = body.body.filter((member) => member.type === "MethodDefinition");
  return methods.find(({ kind }) => kind === "constructor")?.value;
}

/**
 * One-letter names in source without spacing. tsx strips the spacing too, but keeps names, which shows in a
 * declared name of some length or in its `__name` helper.
 */
function looksMinified(source: string, declaredName: string, parameters: readonly Parameter[]): boolean {
  const names = parameters.flatMap(({ name }) => name ?? []);
  const head = source.slice(0, source.search(/["'`]|$/));
  return (
    names.length > 0 &&
    names.every((name) => name.length === 1) &&
    declaredName.length < 3 &&
    !/[,){;]\s|\s[={]/.test(head) &&
    !source.includes("__name(")
  );
}

/** Whether the function shows no source: it is built in, bound, or behind a proxy. */
export function isNative(target: Callable): boolean {
  return /^function[^(]*\(\)\s*\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(target));
}

export function signatureOf(target: Callable, inherited = false): Signature {
  if (isNative(target)) {
    // Behind a proxy or `bind` is a class of the user's, whose dependencies must not be dropped in silence.
    if (!inherited || types.isProxy(target) || String(target.name).startsWith("bound ")) throw say.native();
    return { parameters: [] };
  }
  if (isNodeClass(target)) return { parameters: [] };

  const source = Function.prototype.toString.call(target);
  const node = parseCallable(source);
  const own = "params" in node ? node : ownConstructor(node);
  const parameters = own ? parametersOf(own) : [];
  const base = !parameters.length && (!own || passesArgumentsOn(own)) && baseOf(target);
  if (base) return signatureOf(base, true);
  return { parameters, minified: looksMinified(source, node.id?.name ?? "", parameters) };
}
