/** Finds a client such as Knex's or axios's, or an Express router: an instance that is a function, and so passes for a factory. So does a bound class. */
import { isConstructor } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Subject } from "../../registry/inspection.js";
import { type Callable, isFunction, isObject } from "../../registry/values.js";
import { isDeclaredIn } from "../declared.js";
import { type Context, isInPackage, moduleFile } from "./context.js";
import * as say from "./messages.js";

/**
 * A factory may carry a few helpers: `express` has six. The instances of ky have nine methods, those
 * of axios 16, and those of Knex over a hundred.
 */
const MOST_HELPERS = 7;

/** By descriptor, so that no getter of the user's runs. A name with a capital is a class, as `express.Router` is. */
function ownMethods(target: Callable): number {
  return Object.keys(target).filter(
    (name) => !/^[A-Z]/.test(name) && isFunction(Object.getOwnPropertyDescriptor(target, name)!.value),
  ).length;
}

/** Methods and getters, as a router and Chalk have them. It stops short of `Function.prototype`, which has `apply`. */
function inheritedMembers(heir: object): number {
  const holder: unknown = Object.getPrototypeOf(heir);
  if (!isObject(holder) || Object.hasOwn(holder, "apply") || !Object.getPrototypeOf(holder)) return 0;
  const members = Object.entries(Object.getOwnPropertyDescriptors(holder)).filter(
    ([name, member]) => name !== "constructor" && ("get" in member || isFunction(member.value)),
  );
  return members.length + inheritedMembers(holder);
}

export function instanceAsFactory({ component }: Subject, context: Context): WiringError[] {
  const { kind, wiring, content } = component;
  if (kind === "class" || wiring.kind) return [];
  const target = content!.target as Callable;
  if (/^bound [A-Z]/.test(String(target.name)) && isConstructor(target)) return [say.boundClass()];
  if (wiring.dependencies) return [];
  const methods = ownMethods(target) + inheritedMembers(target);
  // The mocks of Jest, Vitest and Sinon have dozens, and do stand in for factories.
  if (!methods || "_isMockFunction" in target || "isSinonProxy" in target) return [];
  const file = moduleFile(component);
  // A package's entry file mostly passes on what another of its files declares.
  const text = file && !isInPackage(file) ? context.read(file) : "";
  const isInstance = methods > MOST_HELPERS || (!!text && !isDeclaredIn(text, target));
  return isInstance ? [say.instanceAsFactory()] : [];
}
