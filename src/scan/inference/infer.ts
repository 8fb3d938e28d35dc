/** Turns the names of a function's parameters into entries of `dependencies`. */
import type { Callable, Fields } from "../../registry/values.js";
import * as say from "./messages.js";
import type { Parameter } from "./parameters.js";
import { signatureOf } from "./signature.js";

const ARGUMENT = { argument: true };

function byName({ name, optional }: Parameter): unknown {
  return { named: name!.replace(/^\$(?=.)/, ""), optional };
}

export function inferDependencies(target: Callable, how: "names" | "$names" | Fields): readonly unknown[] {
  const { parameters, minified } = signatureOf(target);
  const map = typeof how === "string" ? {} : how;
  const names = parameters
    .flatMap((parameter) => parameter.fields ?? parameter)
    .flatMap(({ name }) => name ?? []);
  const stray = Object.keys(map).find((name) => !names.includes(name));
  if (stray !== undefined) throw minified ? say.minified() : say.noSuchParameter(stray, names);

  const isMapped = ({ name }: Parameter): boolean => name !== undefined && Object.hasOwn(map, name);
  const isInjected = (parameter: Parameter): boolean =>
    how === "names" ||
    isMapped(parameter) ||
    (parameter.fields?.some(isInjected) ?? !!parameter.name?.startsWith("$"));

  const referenceFor = (parameter: Parameter, position: number): unknown => {
    if (parameter.name === undefined) throw say.nameless(position);
    if (!isInjected(parameter)) throw say.partlyInjected(position, parameter.name);
    return isMapped(parameter) ? map[parameter.name] : byName(parameter);
  };

  const entries = parameters.map((parameter, position) => {
    const { fields, optional } = parameter;
    // A mangled name that must be found fails loudly when it is looked up. These would be left empty in silence.
    if (minified && !fields && !isMapped(parameter) && (optional || !isInjected(parameter))) {
      throw say.minified();
    }
    if (!isInjected(parameter)) return ARGUMENT;
    if (!fields) return referenceFor(parameter, position);
    return { fields: Object.fromEntries(fields.map((field) => [field.name, referenceFor(field, position)])) };
  });
  // The caller's arguments follow the dependencies anyway.
  return entries.slice(0, entries.findLastIndex((entry) => entry !== ARGUMENT) + 1);
}
