/** The functions that declare what is injected and is no component. */
import { uses } from "../first-half.js";
import { usesScope } from "../graph.js";
import type { Node, Owner, Wiring } from "../records.js";
import { hasOwn } from "../values.js";
import { define } from "./components.js";
import { request, verify } from "./preparing.js";
import { running } from "./scopes.js";
import { isOverridden, root, swapSubclass } from "./state.js";

export function scopeValue(name: any, optional?: boolean): (scope: Owner) => any {
  // A request is refused beforehand where one that is not optional is missing.
  const read = ({ values }: Owner) => (!optional || hasOwn(values, name) ? values[name] : undefined);
  return define("scopeValue", name, { optional } as Wiring, read);
}

/** An optional reference to something scoped gives nothing where there is no scope. `keys` lead to it. */
export function optional<T>(part: (scope: Owner) => T, ...keys: string[]): (scope: Owner) => T | undefined {
  if (keys.some(isOverridden)) return part;
  return define("optional", "", { needs: [part] }, (scope) => (scope === root ? undefined : part(scope)));
}

/** References that are no component, as one part. An override of `key` stands for them. */
export function group<T>(key: string, wiring: Wiring, make: (scope: Owner) => T): (scope: Owner) => T {
  return define("transient", key, wiring, make);
}

/** A lazy reference asks in the running scope, or else in the one that built its holder. */
export function lazy<T>(find: () => unknown): (scope: Owner) => () => T {
  let found: unknown;
  // Finding a group defines it, which must happen once.
  const target = (uses.groups ? () => (found ??= find()) : find) as () => Node;
  return Object.assign((scope: Owner) => () => request(target(), running() ?? scope, []), { target });
}

/** The component's constructor, with its dependencies bound. A value gives itself. */
export function constructorOf<E extends { injected: unknown }>(
  target: () => unknown,
  original?: () => any,
): (scope: Owner) => E["injected"] {
  const bind = (node: Node, scope: Owner): unknown => {
    function Injected(...args: unknown[]): unknown {
      verify(node, scope, true);
      if (uses.extensible) {
        if (new.target && new.target !== Injected && node.kind === "transient" && !node.factory) {
          swapSubclass(new.target);
          try {
            return node(scope, ...args);
          } finally {
            swapSubclass();
          }
        }
      }
      return node(scope, ...args);
    }
    if (!original) return Injected;
    // Sharing the prototype makes `instanceof` and `extends` work, and the class is the source of statics.
    const { name, prototype } = original();
    if (prototype) Injected.prototype = prototype;
    return Object.setPrototypeOf(Object.defineProperty(Injected, "name", { value: name }), original());
  };
  let unbound: unknown;

  const make = (scope: Owner): unknown => {
    const node = target() as Node;
    if (node.kind === "value") return node.make(scope);
    return scope !== root && usesScope(node) ? bind(node, scope) : (unbound ??= bind(node, root));
  };
  return define("constructor", "", { target } as Wiring, make);
}

/** The class, or what builds it for the subclass that extends its injected constructor. */
export function extensible<C extends Function>(target: C): C {
  const newTarget = swapSubclass();
  if (!newTarget) return target;
  return function (...args: unknown[]) {
    return Reflect.construct(target, args, newTarget);
  } as any;
}
