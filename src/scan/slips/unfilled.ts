/** Finds parameters that would get `undefined`, because no dependency fills them and there is no caller to do it. */
import { existsSync } from "node:fs";
import { type Component, isTyped } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { findParameter } from "../../registry/input/parameters.js";
import type { Reference } from "../../registry/input/references.js";
import type { Subject } from "../../registry/inspection.js";
import { nameTopic } from "../../registry/lookup/topics.js";
import { type Callable, isObject, isPlain } from "../../registry/values.js";
import { baseOf, isNodeClass } from "../inference/bases.js";
import { type Context, isInPackage, moduleFile } from "./context.js";
import * as say from "./messages.js";
import { hasImportedFields, isDocumentedOptional, isTypedOptional, needOf } from "./optional.js";
import { originOf } from "./origins.js";
import { type Outline, outlineOf, type Parameter } from "./outline.js";

const TYPESCRIPT = /\.([cm]?ts|tsx)$/;

/** The constructor that takes the arguments, which a class may inherit. */
interface Receiver extends Outline {
  readonly owner: Callable;
}

function receiverOf(owner: Callable | undefined): Receiver | undefined {
  if (!owner || isNodeClass(owner)) return undefined;
  const outline = outlineOf(owner);
  const passesOn =
    !outline ||
    (outline.parameters.every(({ isRest }) => isRest) &&
      /\bsuper\(\s*\.\.\.|\.apply\(\s*this\b|\b_callSuper\(.*\barguments\)/.test(outline.body));
  return passesOn ? receiverOf(baseOf(owner)) : { ...outline, owner };
}

/** The most parameters that it or a base could require. This costs nothing, and clears nearly every component. */
function mostRequired(target: Callable | undefined): number {
  return target ? target.length || mostRequired(baseOf(target)) : 0;
}

/** A parameter, or a field of a destructured one, that is left empty. */
interface Gap {
  readonly parameter: Parameter;
  readonly position: number;
  readonly field?: string;
}

function gapsIn({ parameters }: Outline, references: readonly Reference[], callerArguments: number): Gap[] {
  let left = callerArguments;
  return parameters.flatMap((parameter, position): Gap[] => {
    const reference = references[position] as Reference | undefined;
    if (!reference || reference.is === "argument") {
      return parameter.isRest || left-- > 0 ? [] : [{ parameter, position }];
    }
    const given = reference.is === "list" && reference.names;
    // The fields of `{ a, b } = {}` are all optional.
    const fields =
      given && !parameter.hasDefault ? parameter.fields.filter(([name]) => !given.includes(name)) : [];
    return fields.map(([field, inner]) => ({ parameter: inner, position, field }));
  });
}

/** A guess for `start()`, which may not look inside a file. */
function looksCompiled(file: string, module: unknown): boolean {
  const traces = [`${file}.map`, declarationsOf(file)];
  return (
    "__esModule" in Object(module) ||
    /[\\/](dist|build|out)[\\/]/.test(file) ||
    traces.some((one) => existsSync(one))
  );
}

function declarationsOf(file: string): string {
  return file.replace(/\.([cm]?)jsx?$|$/, ".d.$1ts");
}

/**
 * The text that has the types of a class or function: its own file, or the declarations or source of compiled output.
 * It is undefined where there may be such a text that is out of reach, and empty for plain JavaScript.
 */
function typesOf(component: Component | undefined, context: Context): string | undefined {
  const file = component && moduleFile(component);
  if (!file) return "";
  if (TYPESCRIPT.test(file)) return context.read(file) || undefined;
  if (!context.inspection.mayRead) return looksCompiled(file, component.content!.module) ? undefined : "";
  const declarations = context.read(declarationsOf(file));
  if (declarations) return declarations;
  const { source = "" } = originOf(file, context) ?? {};
  return TYPESCRIPT.test(source) ? context.read(source) : "";
}

/** One that was registered from code has no file, and is looked for among the exports of what has been required. */
function isFromPackage(target: Callable, home: Component | undefined): boolean {
  const file = home && moduleFile(home);
  if (file) return isInPackage(file);
  const holds = (exports: unknown): boolean =>
    exports === target ||
    (isObject(exports) &&
      Object.values(Object.getOwnPropertyDescriptors(exports)).some(({ value }) => value === target));
  // A CommonJS module whose text came from a loader hook gets a `require` without a cache.
  const cache = (require.cache as NodeJS.Require["cache"] | undefined) ?? {};
  return Object.keys(cache).some((name) => isInPackage(name) && holds(cache[name]?.exports));
}

/** Where a parameter is only passed to the base's constructor, the place that it has there. */
function placeInBase(name: string, { body }: Receiver): number {
  const call = /\b(?:super\(|\.call\(\s*this\s*,)([^()]*)\)/.exec(body);
  return call ? call[1].split(",").findIndex((argument) => argument.trim() === name) : -1;
}

function isRequired(
  { parameter, field }: Gap,
  receiver: Receiver,
  subject: Subject,
  context: Context,
): boolean {
  const { name, hasDefault, isRest } = parameter;
  const { owner } = receiver;
  if (hasDefault || isRest) return false;
  // Destructuring `undefined` throws.
  if (name === undefined) return true;
  const target = subject.component.content!.target as Callable;
  const need = needOf(name, receiver.body, target);
  if (need === "optional") return false;

  const home = owner === target ? subject.component : context.holdersOf(owner).find(moduleFile);
  const documented = Function.prototype.toString.call(owner) + context.read(home && moduleFile(home));
  if (isDocumentedOptional(field ?? name, documented)) return false;
  const types = typesOf(home, context);
  // A class's parameter is declared in a constructor. A field, or a factory's parameter, may be anywhere in the file.
  const isInConstructor = !field && subject.component.kind === "class";
  const declaration = (isInConstructor && types?.match(/\bconstructor\s*\([^]*?\)\s*[{;]/g)?.join()) || types;
  if (declaration && isTypedOptional(field ?? name, declaration)) return false;
  if (need === "required") return true;
  // Where the types are out of sight, in a package or another file, only the code can show that it needs a value.
  if (isFromPackage(owner, home)) return false;
  if (field && types && hasImportedFields(types)) return false;

  const position = placeInBase(name, receiver);
  if (position < 0) return types !== undefined;
  const base = receiverOf(baseOf(owner));
  const inherited = base?.parameters[position];
  return !!inherited && isRequired({ parameter: inherited, position }, base, subject, context);
}

/** An object pattern goes by its fields, and any other pattern by its number. */
function nameOf({ parameter, position, field }: Gap): string | number {
  const fields = parameter.fields.map(([name]) => name);
  return field ?? parameter.name ?? (fields.length ? `{ ${fields.join(", ")} }` : position + 1);
}

/** The manual's way to give a singleton arguments is `start: false`, and a call of `singleton()` that is out of sight. */
export function mayHaveCaller({ component, lifetime, injectedBy }: Subject): boolean {
  return (
    (lifetime === "transient" || (lifetime === "singleton" && component.wiring.start === false)) &&
    !injectedBy()
  );
}

export function unfilledParameters(subject: Subject, context: Context): WiringError[] {
  const { component, lifetime, injectedBy, pinnedArguments } = subject;
  const { dependencies, wiring, content } = component;
  const inferredBy = wiring.dependencies ? undefined : wiring.infer;
  // Wiring by type knows which parameters are optional, and makes a problem of the others itself.
  if (!dependencies || isTyped(component) || component.isPassedOver) return [];
  const target = content!.target as Callable;
  const mayLeaveGap = ({ is }: Reference): boolean =>
    is === "argument" || (is === "list" && inferredBy !== "names");
  if (mostRequired(target) <= dependencies.length && !dependencies.some(mayLeaveGap)) return [];
  if (mayHaveCaller(subject)) return [];

  const receiver = receiverOf(target);
  if (!receiver) return [];
  const gaps = gapsIn(receiver, dependencies, pinnedArguments).filter((gap) =>
    isRequired(gap, receiver, subject, context),
  );
  const holder = lifetime === "transient" ? injectedBy() : undefined;
  return gaps.length ? [say.unfilled(gaps.map(nameOf), lifetime, holder, remedyFor(component))] : [];
}

/** TypeScript that declares nothing was probably written for wiring by type, and checked as a bare folder. */
function remedyFor({ wiring, file }: Subject["component"]): "bind" | "dependencies" | "types" {
  if (wiring.dependencies) return "dependencies";
  if (wiring.infer || wiring.bind) return "bind";
  return /\.[cm]?tsx?$/.test(file ?? "") ? "types" : "dependencies";
}

/** A map in `infer` takes the place of a default of `"names"`, where its author may think that it adds to it. */
export function hiddenInference({ component, pinnedArguments }: Subject, context: Context): WiringError[] {
  const { dependencies, wiring, baseWiring, content } = component;
  const usual = baseWiring.infer;
  const isHidden = (usual === "names" || usual === "types") && isPlain(wiring.infer) && !wiring.dependencies;
  const receiver = isHidden && dependencies && receiverOf(content!.target as Callable);
  if (!receiver) return [];
  // A parameter that nothing is named after is one for the caller, which the map may be there to allow.
  const { registry } = context.inspection;
  const wouldBeFilled = (name: string): boolean =>
    registry.scopeValues.has(name) ||
    !!findParameter(registry.parameters, name) ||
    registry.answering(nameTopic(name)).some((found) => found !== component);
  const names = gapsIn(receiver, dependencies, pinnedArguments)
    .flatMap(({ parameter }) => parameter.name ?? parameter.fields.map(([field]) => field))
    .filter(wouldBeFilled);
  return names.length ? [say.hiddenInference(names, usual)] : [];
}
