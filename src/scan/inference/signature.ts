/** Finds the function whose parameters count: for a class, the nearest constructor that it has or inherits. */
import type { Class, Function as FunctionNode } from "acorn";
import { types } from "node:util";
import { type Callable, type Fields, isFunction, isObject } from "../../registry/values.js";
import * as say from "./messages.js";
import { type Parameter, parametersOf, passesArgumentsOn } from "./parameters.js";
import { parseCallable } from "./syntax.js";

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly minified?: boolean;
}

/** Node's base classes that are written in JavaScript. Their `options` is no dependency of a subclass. */
const NODE_CLASSES: Readonly<Record<string, readonly string[]>> = {
  "node:events": ["EventEmitter", "EventEmitterAsyncResource"],
  "node:stream": ["Stream", "Readable", "Writable", "Duplex", "Transform", "PassThrough"],
  "node:async_hooks": ["AsyncLocalStorage", "AsyncResource"],
  "node:net": ["Server", "Socket"],
  "node:http": ["Server", "Agent"],
  "node:https": ["Server", "Agent"],
  "node:console": ["Console"],
  "node:worker_threads": ["Worker"],
};

function isNodeClass(target: Callable): boolean {
  const { name } = target;
  // Unlike the globals that a program adds, the standard ones are not enumerable.
  const isGlobal = Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false;
  if (isGlobal && (globalThis as Fields)[name] === target) return true;
  return Object.entries(NODE_CLASSES).some(
    ([module, names]) => names.includes(name) && (require(module) as Fields)[name] === target,
  );
}

function baseOf(target: Callable): Callable | undefined {
  const parent: unknown = Object.getPrototypeOf(target);
  if (isFunction(parent) && parent.prototype) return parent;
  // `util.inherits` and `Object.create` link only the prototypes.
  const inherited: unknown = isObject(target.prototype) && Object.getPrototypeOf(target.prototype);
  const base: unknown = isObject(inherited) && inherited.constructor;
  return isFunction(base) && base.prototype === inherited ? base : undefined;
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

export function signatureOf(target: Callable, inherited = false): Signature {
  const source = Function.prototype.toString.call(target);
  if (/^function[^(]*\(\)\s*\{\s*\[native code\]\s*\}$/.test(source)) {
    // Behind a proxy or `bind` is a class of the user's, whose dependencies must not be dropped in silence.
    if (!inherited || types.isProxy(target) || String(target.name).startsWith("bound ")) throw say.native();
    return { parameters: [] };
  }
  if (isNodeClass(target)) return { parameters: [] };

  const node = parseCallable(source);
  const own = "params" in node ? node : ownConstructor(node);
  const parameters = own ? parametersOf(own) : [];
  const base = !parameters.length && (!own || passesArgumentsOn(own)) && baseOf(target);
  if (base) return signatureOf(base, true);
  return { parameters, minified: looksMinified(source, node.id?.name ?? "", parameters) };
}
