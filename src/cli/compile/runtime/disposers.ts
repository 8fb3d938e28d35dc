/** Finds an instance's disposer, and whose task it is to call it. */
import { close } from "../../../build/closing.js";
import { uses } from "./first-half.js";
import { usedBy, walk } from "./graph.js";
import type { Build, Node, Owner, Wiring } from "./records.js";
import { answersAnything, awaitable, isFunction, peek } from "./values.js";

export const asyncDispose: any = (Symbol as any).asyncDispose ?? Symbol.for("Symbol.asyncDispose");
export const syncDispose: any = (Symbol as any).dispose ?? Symbol.for("Symbol.dispose");

/** The `dispose` of the class or factory whose instance the node holds. An alias holds only what a transient made. */
function disposeField(node: Node): Wiring["dispose"] {
  return node.alias
    ? node.needs.flat()[0].kind === "transient" && disposeField(node.needs.flat()[0])
    : node.dispose;
}

export function disposerOf(node: Node, instance: any): any {
  if (uses.dispose || uses.aliases) {
    const named = uses.aliases ? disposeField(node) : node.dispose;
    if (uses.hooks) {
      if (isFunction(named)) return named;
    }
    if (named !== undefined) return named && instance?.[named as string];
  }
  if (uses.proxies) {
    const isTrue = (name: symbol) => !answersAnything(instance, name) || name in instance;
    return [asyncDispose, syncDispose].map((name) => isTrue(name) && peek(instance, name)).find(Boolean);
  } else return instance[asyncDispose] ?? instance[syncDispose];
}

/** Calls the instance's disposer, and gives what there is to await. */
export function callDisposer(node: Node, instance: any): any {
  const disposer = disposerOf(node, instance);
  const named = uses.aliases ? disposeField(node) : node.dispose;
  const call = () =>
    awaitable(uses.hooks && disposer === named ? disposer(instance) : disposer.call(instance), instance);
  if (uses.streams) return isFunction(disposer) && close(instance, call, named ? undefined : asyncDispose);
  else
    return (
      isFunction(disposer) &&
      awaitable(uses.hooks && disposer === named ? disposer(instance) : disposer.call(instance), instance)
    );
}

/** A factory may return what another component built. That stays with its first owner, and is disposed once. */
export const firstBuilds = new WeakMap<object, Build>();

/** A pool may lend an object again before its disposer has finished. It is then the borrower's. */
export function firstBuild(node: Node, owner: Owner, instance: any): Build | undefined {
  const first = firstBuilds.get(instance);
  if (!first?.released) return first;
  const isNear = first.owner === owner || !first.owner.parent;
  return isNear && first.node !== node && walk([node], usedBy).includes(first.node) ? first : undefined;
}

/** It is not, if the node has another disposer, as `rollback` is beside `release`. */
export function isAnothers(node: Node, owner: Owner, instance: any): unknown {
  const first = firstBuild(node, owner, instance);
  const named = uses.aliases ? disposeField(node) : node.dispose;
  return first && (!named || disposerOf(node, instance) === disposerOf(first.node, instance));
}
