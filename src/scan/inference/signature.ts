/** Finds the function whose parameters count: for a class, the nearest constructor that it has or inherits. */
import type { Class, Function as FunctionNode } from "acorn";
import { types } from "node:util";
import type { Callable } from "../../registry/values.js";
import { baseOf, isNodeClass } from "./bases.js";
import * as say from "./messages.js";
import { type Parameter, parametersOf, passedToBase, passesArgumentsOn } from "./parameters.js";
import { parseCallable } from "./syntax.js";

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly minified?: boolean;
  /** It names no parameter but reads `...args` or `arguments`, as a wrapper does. */
  readonly hidesParameters?: boolean;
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

/** The parameters of a class's base, or none where they cannot be read: the class itself has named enough to be built. */
function baseParameters(target: Callable): readonly Parameter[] {
  const base = baseOf(target);
  try {
    const signature = base && signatureOf(base, true);
    return signature && !signature.minified ? signature.parameters : [];
  } catch {
    return [];
  }
}

/** Adds what only the base names, as `db` in `constructor({ clock }) { super(...arguments) }`. */
function withInherited(
  own: readonly Parameter[],
  constructor: FunctionNode,
  target: Callable,
): readonly Parameter[] {
  const passed = baseOf(target) ? passedToBase(constructor) : [];
  if (passed !== "all" && !passed.some((position) => position >= 0)) return own;
  const inherit = (parameter: Parameter): Parameter => ({ ...parameter, inherited: true });
  const parameters = [...own];
  baseParameters(target).forEach((parameter, at) => {
    const position = passed === "all" ? at : passed[at];
    const fields = parameters[position]?.fields;
    if (fields) {
      const others = parameter.fields?.filter(
        ({ name }) => name && !fields.some((field) => field.name === name),
      );
      parameters[position] = { ...parameters[position], fields: [...fields, ...(others ?? []).map(inherit)] };
    } else if (position === parameters.length && parameter.name) parameters.push(inherit(parameter));
  });
  return parameters;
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
  if (base && base !== Object) return signatureOf(base, true);
  const minified = looksMinified(source, node.id?.name ?? "", parameters);
  return {
    parameters: own && parameters.length ? withInherited(parameters, own, target) : parameters,
    minified,
    hidesParameters: !!own && !parameters.length && passesArgumentsOn(own),
  };
}
