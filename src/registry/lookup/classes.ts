/** Finds the component that a class stands for. It goes by identity: a name only suggests what to load first. */
import { type Component, loadComponent, original } from "../components/components.js";
import { classOf, firstOf, nameOfClass } from "../components/classes.js";
import { ambiguousClass } from "../errors/keys.js";
import { fold, lastPart } from "../keys.js";
import { forAll } from "../pending.js";
import { type Callable, isFunction } from "../values.js";
import type { Registry } from "./registry.js";
import { UNLOADED } from "./topics.js";

/**
 * The ways in which a component may answer to a class, strongest first. What a key held at first counts before what
 * has replaced that, so that an override takes no class away from another key.
 */
function claims(wanted: Callable): ((component: Component) => boolean)[] {
  const first = (component: Component): unknown => classOf(firstOf(component));
  const extendsIt = (held: unknown, { decorates }: Component): boolean =>
    !decorates &&
    isFunction(held) &&
    Object.prototype.isPrototypeOf.call(wanted.prototype, held.prototype as object);
  return [
    (one) => one.standsFor === wanted && first(one) !== wanted,
    (one) => first(one) === wanted,
    (one) => classOf(one) === wanted,
    (one) => extendsIt(one.standsFor, one) || extendsIt(first(one), one),
    (one) => extendsIt(classOf(one), one),
  ];
}

/** The modules that are not imported yet, and may hold a class for this key. */
function unloadedOf(component: Component): Component[] {
  return [...new Set([component, firstOf(component)].map(original))].filter(
    ({ deferred, kind }) => deferred && kind === "class",
  );
}

/** The component, or else an array of those whose modules have to be loaded before there is an answer. */
export function searchClass(registry: Registry, wanted: Callable): Component | Component[] | undefined {
  const name = nameOfClass(wanted);
  const candidates = (): Component[] => [
    ...new Set([wanted, UNLOADED].flatMap((topic) => registry.answering(topic))),
  ];
  const rules = claims(wanted);
  const strongest = (count: number): Component | undefined => {
    const all = candidates();
    const isBuilt = (one: Component): boolean => !!one.definition || !registry.isUnbuilt(one);
    for (const claim of rules.slice(0, count)) {
      const matches = all.filter((one) => claim(one) && isBuilt(one));
      if (matches.length > 1) {
        throw ambiguousClass(
          name,
          matches.map(({ key }) => key),
        );
      }
      if (matches.length) return matches[0];
    }
    return undefined;
  };
  const unloaded = (components: Component[]): Component[] | undefined => {
    const due = components.flatMap(unloadedOf);
    return due.length ? due : undefined;
  };
  const likely = (): Component | Component[] | undefined => {
    registry.demandNamed(name);
    return (
      unloaded(candidates().filter(({ key }) => fold(lastPart(String(key))) === fold(name))) ?? strongest(2)
    );
  };
  const any = (): Component | Component[] | undefined => {
    registry.demand("/");
    const found = unloaded(candidates()) ?? strongest(2);
    // A file whose wiring is wrong gave no component, and may be the one that was meant.
    if (!found && registry.failed.length) throw registry.failed[0].error;
    // An abstract class that was scanned means its implementation. With none, it is left to say why it is not built.
    return found ?? strongest(Infinity) ?? candidates().find(rules[1]);
  };
  return strongest(1) ?? likely() ?? any();
}

/** Throws `Pending` while a module that may hold the class is on its way. */
export function lookUpClass(registry: Registry, wanted: Callable): Component | undefined {
  const found = searchClass(registry, wanted);
  if (!Array.isArray(found)) return found;
  forAll(found, loadComponent);
  return lookUpClass(registry, wanted);
}
