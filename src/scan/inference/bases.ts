/** Finds what a class extends, without a parser. */
import { type Callable, type Fields, isFunction, isObject } from "../../registry/values.js";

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

export function isNodeClass(target: Callable): boolean {
  const { name } = target;
  // Unlike the globals that a program adds, the standard ones are not enumerable.
  const isGlobal = Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false;
  if (isGlobal && (globalThis as Fields)[name] === target) return true;
  return Object.entries(NODE_CLASSES).some(
    ([module, names]) => names.includes(name) && (require(module) as Fields)[name] === target,
  );
}

export function baseOf(target: Callable): Callable | undefined {
  const parent: unknown = Object.getPrototypeOf(target);
  if (isFunction(parent) && parent.prototype) return parent;
  // `util.inherits` and `Object.create` link only the prototypes.
  const inherited: unknown = isObject(target.prototype) && Object.getPrototypeOf(target.prototype);
  const base: unknown = isObject(inherited) && inherited.constructor;
  return isFunction(base) && base.prototype === inherited ? base : undefined;
}
