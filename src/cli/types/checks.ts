/** The part of the generated file that stops compiling when a constructor does not fit its dependencies. */
import type { Component } from "../../registry/components/components.js";
import { exportName, ownWiring } from "../../registry/components/exports.js";
import type { Callable } from "../../registry/values.js";
import { isClass } from "../../registry/input/wiring.js";
import { textOf } from "../../scan/loading/imports.js";
import { stringLiteral } from "../literal.js";
import type { Describer } from "./describe.js";
import { member } from "./imports.js";
import * as say from "./messages.js";

const PARAMETERS =
  "F extends abstract new (...args: infer P) => unknown ? P : F extends (...args: infer P) => unknown ? P : any[]";

/** The generated file declares those that it uses, so that the package need not export them. */
export const HELPERS: Readonly<Record<string, string>> = {
  Fits: "type Fits<Actual extends Wanted, Wanted> = Actual;",
  Takes: `type Takes<F, Last> = number extends Params<F>["length"] ? unknown : Last extends keyof Params<F> ? unknown : { ${stringLiteral(say.TOO_MANY)}: never };`,
  Literal:
    "type Literal<F, At extends number, T> = [Extract<Params<F>[At], T>] extends [never] ? T : Extract<Params<F>[At], T>;",
  Params: `type Params<F> = ${PARAMETERS};`,
};

/** The types of a component's dependencies. `checkOf` needs this done for all, to know whose instances are injected. */
export function argumentsOf(component: Component, describer: Describer): string[] {
  const target = member(describer.ownEntry(component), "target");
  for (const required of component.requires) describer.reference(required, component);
  return describer.referencesOf(component).map((reference, position) => {
    const sort = describer.sortOf(reference, component);
    // Only its sort is written down, so it has to pass for a parameter that takes some values of that sort.
    if (sort) return `Literal<${target}, ${position}, ${sort}>`;
    return describer.reference(reference, component);
  });
}

export function checkOf(component: Component, types: readonly string[], describer: Describer): string[] {
  const { key, kind, lifetime, wiring, content, definedWiring } = component;
  const takesArguments =
    lifetime !== "scoped" &&
    (wiring.start === false || (lifetime === "transient" && !describer.injected.has(component)));
  if (takesArguments && !types.length) return [];
  // Compiling erases these words, so only the text shows them.
  const text = component.file ? textOf(component.file) : "";
  // No type can read the parameters of such a constructor.
  if (/^[^/*\n]*\b(private|protected)\s+constructor\s*\(/m.test(text)) return [];
  // A base class may declare dependencies for its subclasses, as long as nothing builds it.
  const modifier = takesArguments && /\babstract\s+class\b/.test(text) ? "abstract " : "";

  const references = describer.referencesOf(component);
  const parameters = types.map(
    (type, position) =>
      `dependency${position + 1}: ${references[position].is === "argument" && !takesArguments ? "undefined" : type}`,
  );
  const call = `(${[...parameters, ...(takesArguments ? ["...rest: never[]"] : [])].join(", ")}) => unknown`;
  const isEsClass = isClass(content!.target as Callable);
  // The types may call a plain `function` either, whatever it is used as.
  const signature = isEsClass
    ? `${modifier}new ${call}`
    : kind === "factory"
      ? call
      : `(${call}) | (new ${call})`;

  const target = member(describer.ownEntry(component), "target");
  // Defaults and groups may give the same dependencies to components that have no use for them.
  const isOwn = !!(definedWiring?.dependencies ?? ownWiring(content!).dependencies);
  // `length` stops at the first optional parameter, so only the types can tell that there are too few.
  const mayBeShort = isOwn && (content!.target as Callable).length < types.length;
  const wanted = mayBeShort ? `(${signature}) & Takes<${target}, "${types.length - 1}">` : signature;
  const name = stringLiteral(key as string);
  // The compiler's message shows a class by its name, but a function only by its signature.
  return isEsClass && exportName(content!)
    ? [`  ${name}: Fits<${target}, ${wanted}>;`]
    : [`  ${name}: Fits<{ ${name}: ${target} }, { ${name}: ${wanted} }>;`];
}
