/**
 * A loader is the function of an `import` definition, such as `() => import("./pool.js")`. It must not be called just
 * to see what it provides, so its text is followed to the export that it will give.
 */
import { fold, stemOf } from "../../registry/keys.js";
import type { Entity, Names } from "../meaning/names.js";
import { INFERRED } from "../meaning/types.js";
import type { Declaration, Expression, Scope, Signature } from "../syntax/summary.js";

const UNKNOWN = [INFERRED];

/** What tsc, Babel, SWC and esbuild wrap around a `require` that was written as `import()`. */
const INTEROP = /import_?star|interop_?require_?wildcard|toESM/i;

function signatureIn(callback?: Expression): Signature | undefined {
  return callback?.is === "typed" ? (callback.type as { signature?: Signature }).signature : undefined;
}

/** What a function returns, when it is given one of `given`. */
function resultsOf(names: Names, scope: Scope, signature: Signature | undefined, given: Entity[]): Entity[] {
  return signature?.returns ? follow(names, scope, signature.returns, given) : UNKNOWN;
}

/** What an expression may come to, once it has been awaited. `given` is what a parameter stands for. */
function follow(names: Names, scope: Scope, expression: Expression, given: Entity[]): Entity[] {
  const inner = (part: Expression): Entity[] => follow(names, scope, part, given);
  switch (expression.is) {
    case "name":
      // A variable may hold a promise or a module, and is then not the export itself.
      return expression.from ? [names.resolve(scope, expression, "value")] : UNKNOWN;
    case "parameter": {
      // In `({ Pool }) => Pool` the name stands for a field of what is given. With a default it may be anything.
      const { value } = expression;
      if (value.is === "field") return inner({ ...value, of: { ...expression, value: value.of } });
      return value.is === "present" ? UNKNOWN : given;
    }
    case "either":
      return expression.options.flatMap(inner);
    case "field":
      return inner(expression.of).map((owner) => names.member(owner, expression.name));
    case "call": {
      const { callee, args } = expression;
      const then = (promise: Expression): Entity[] =>
        resultsOf(names, scope, signatureIn(args[0]), inner(promise));
      if (callee.is === "field" && callee.name === "then") return then(callee.of);
      if (callee.is !== "name") return UNKNOWN;
      if (callee.path.at(-1) === "then") return then({ ...callee, path: callee.path.slice(0, -1) });
      return INTEROP.test(callee.path.join()) ? inner(args[0]) : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}

/** As for a file that is named like the key: the default export, or else the one of that name. */
function usualExport(names: Names, scope: Scope, key: string): string {
  const exports = names.exportsOf(scope);
  const namesake = exports.find((name) => fold(name) === fold(stemOf(`${key}.js`)));
  return (!exports.includes("default") && namesake) || "default";
}

/** The exports that a loader may give to the definition of `key`. `exported` is that definition's `export`. */
export function loadedBy(names: Names, loader: Declaration, key: string, exported?: string): Entity[] {
  return resultsOf(names, loader.scope, loader.value?.signatures[0], UNKNOWN).map((entity) => {
    if (exported) return names.member(entity, exported);
    return entity.is === "module" ? names.member(entity, usualExport(names, entity.scope, key)) : entity;
  });
}
