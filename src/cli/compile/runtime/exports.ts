/** Makes use of what a module exports, whichever way it is written. */
import type { ParametersOf } from "./types.js";

/** Calls a `function` with a fresh `this`, which is the instance if it returns nothing. */
export function withThis<F extends Function>(target: F): (...args: ParametersOf<F>) => any {
  return (...args) => {
    const self = Object.create(target.prototype);
    const result = target.apply(self, args);
    return result === undefined ? self : result;
  };
}

/** Bundlers and Node differ in where they put the exports of a CommonJS module. */
export type Compiled<Module> = Module extends { default: infer Inner extends { default: unknown } }
  ? Inner
  : Module;
export type CommonJs<Module> = Module extends { default: infer Inner } ? Inner : Module;

export function compiled<Module>(module: Module): Compiled<Module> {
  return (module as any).default?.__esModule ? (module as any).default : (module as any);
}

export function commonJs<Module>(module: Module): CommonJs<Module> {
  return (module as any).default ?? module;
}
