/** The options that a library cannot hold. A manifest exports them beside it. */
import { type Fields, isPlain } from "../../registry/values.js";
import * as say from "../messages.js";
import type { Target } from "../target.js";
import { isWritable } from "../literal.js";

/**
 * The parameters less those that read the environment, whose names go into `left`. An array that holds one is left
 * out whole, and so is an object that is injected whole: part of it would pass for all of it.
 */
export function plainParameters({ container, registry, variables }: Target, left: string[]): Fields {
  const edges = container.graph().components.flatMap(({ dependencies }) => dependencies);
  const injected = new Set(edges.filter(({ to }) => to === "parameter").map(({ key }) => key));
  const visit = (tree: Fields, prefix: string): Fields => {
    const entries = Object.entries(tree).flatMap(([part, value]) => {
      const name = prefix + part;
      const holdsOne = [...variables.keys()].some((variable) => variable.startsWith(`${name}.`));
      if (holdsOne && isPlain(value) && !injected.has(name)) return [[part, visit(value, `${name}.`)]];
      if (!holdsOne && !variables.has(name) && isWritable(value)) return [[part, value]];
      left.push(name);
      return [];
    });
    return Object.fromEntries(entries) as Fields;
  };
  return visit(registry.parameters, "");
}

export function bakeOptions(target: Target, notes: string[]): Fields {
  const { kind, registry } = target;
  const { compile, defaults, onConflict } = registry.settings;
  const left: string[] = [];
  // There is no telling which parameters a module has taken from the environment.
  if (kind === "module") left.push(...Object.keys(registry.parameters));
  const parameters = kind === "module" ? {} : plainParameters(target, left);
  if (left.length) notes.push(kind === "module" ? say.parametersInCode(left) : say.parametersLeftOut(left));
  if (!isWritable(defaults)) notes.push(say.DEFAULTS_LEFT_OUT);

  const options = {
    parameters,
    scopeValues: [...registry.scopeValues],
    defaults: isWritable(defaults) ? defaults : undefined,
    // A function has settled the manifest's own keys already.
    onConflict: isWritable(onConflict) ? onConflict : undefined,
    compile,
  };
  const isSet = (value: unknown): boolean =>
    typeof value === "object" ? Object.keys(value!).length > 0 : value !== undefined;
  return Object.fromEntries(Object.entries(options).filter(([, value]) => isSet(value)));
}
