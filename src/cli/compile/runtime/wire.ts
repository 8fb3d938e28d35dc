/**
 * This folder is the second half of every compiled module. Nothing imports it: `template.ts` joins its files as text,
 * and `specialise.ts` decides each `uses.…` for the library in hand and drops what is then unused. It states the rules
 * of `src/build` a second time, and test/compile/agreement.test.ts holds the two together.
 *
 * The files in `container/` become the body of `wire`, so each container has its own copy of their variables. All
 * top-level names end up in one module, and so must differ.
 *
 * Users' compilers check it under their own settings, so it names nothing of Node or of a browser. Every byte that
 * survives minifying is shipped.
 */
import { field, prebuilt } from "./container/building.js";
import { scoped, singleton, supplied, transient, value } from "./container/components.js";
import { container } from "./container/face.js";
import { constructorOf, extensible, group, lazy, optional, scopeValue } from "./container/references.js";

/** Makes one container, and the functions that declare its components. */
export function wire({ overrides = {} }: { overrides?: any }) {
  // The files in `container/` go here.

  return {
    singleton,
    scoped,
    transient,
    value,
    supplied,
    scopeValue,
    optional,
    group,
    lazy,
    constructorOf,
    extensible,
    field,
    prebuilt,
    container,
  };
}
