/** The options that a library cannot hold. A manifest exports them beside it. */
import { type Fields, isPlain } from "../../registry/values.js";
import * as say from "../messages.js";
import type { Target } from "../target.js";
import { isWritable } from "../literal.js";

/** The tree without the parameters that read the environment. An array that holds one is left out whole. */
function without(tree: Fields, variables: readonly string[], prefix: string, left: string[]): Fields {
  const entries = Object.entries(tree).flatMap(([part, value]) => {
    const name = prefix + part;
    const holdsOne = variables.some((variable) => variable.startsWith(`${name}.`));
    if (holdsOne && isPlain(value)) return [[part, without(value, variables, `${name}.`, left)]];
    if (!holdsOne && !variables.includes(name) && isWritable(value)) return [[part, value]];
    left.push(name);
    return [];
  });
  return Object.fromEntries(entries) as Fields;
}

export function bakeOptions({ kind, registry, variables }: Target, notes: string[]): Fields {
  const { compile, defaults, onConflict } = registry.settings;
  const left: string[] = [];
  // There is no telling which parameters a module has taken from the environment.
  if (kind === "module") left.push(...Object.keys(registry.parameters));
  const parameters = kind === "module" ? {} : without(registry.parameters, [...variables.keys()], "", left);
  if (left.length) notes.push(kind === "module" ? say.parametersInCode(left) : say.parametersLeftOut(left));
  if (!isWritable(defaults)) notes.push(say.DEFAULTS_LEFT_OUT);

  const options = {
    parameters,
    scopeValues: [...registry.scopeValues],
    defaults: isWritable(defaults) ? defaults : undefined,
    onConflict,
    compile,
  };
  const isSet = (value: unknown): boolean =>
    typeof value === "object" ? Object.keys(value!).length > 0 : value !== undefined;
  return Object.fromEntries(Object.entries(options).filter(([, value]) => isSet(value)));
}
