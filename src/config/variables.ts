/** `${NAME}` in parameters. It is read after merging, so a parameter that is overridden needs no variable. */
import { type Fields, isPlain, isString } from "../registry/values.js";
import { setField } from "./merge.js";
import * as say from "./messages.js";

/** A string from a file that has `${` in it. Strings given in code are never expanded. */
class Template {
  constructor(
    readonly text: string,
    readonly file: string,
  ) {}
}

const VARIABLE = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-((?:[^$}]|\$(?!\{))*))?\})?/g;

function expand({ text, file }: Template, parameter: string): string {
  return text.replace(VARIABLE, (match, name?: string, fallback?: string) => {
    if (match === "$${") return "${";
    if (!name) throw say.badVariable(parameter, file);
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (fallback !== undefined) return value || fallback;
    if (value === undefined) throw say.unsetVariable(name, parameter, file);
    return value;
  });
}

/** A copy of `tree` with its leaves changed. What is shared stays shared, so aliases are still not expanded. */
function mapLeaves(tree: Fields, change: (leaf: unknown, path: string[]) => unknown): Fields {
  const copies = new Map<unknown, object>();
  const path: string[] = [];
  const visit = (value: unknown): unknown => {
    if (!isPlain(value) && !Array.isArray(value)) return change(value, path);
    if (copies.has(value)) return copies.get(value);
    const copy = Array.isArray(value) ? [...(value as unknown[])] : { ...value };
    copies.set(value, copy);
    for (const name of Object.keys(copy)) {
      path.push(name);
      setField(copy, name, visit((value as Fields)[name]));
      path.pop();
    }
    return copy;
  };
  return visit(tree) as Fields;
}

export function markVariables(parameters: Fields, file: string): Fields {
  return mapLeaves(parameters, (leaf) =>
    isString(leaf) && leaf.includes("${") ? new Template(leaf, file) : leaf,
  );
}

/** Stands between a parameter and the environment. The command has one, which keeps values out of its output. */
export type VariableReader = (parameter: string, read: () => string) => string;

export function expandVariables(parameters: Fields, reader: VariableReader = (_, read) => read()): Fields {
  return mapLeaves(parameters, (leaf, path) =>
    leaf instanceof Template ? reader(path.join("."), () => expand(leaf, path.join("."))) : leaf,
  );
}
