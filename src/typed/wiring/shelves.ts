/**
 * A shelf is a place in an index of components by type. Its label is also a topic: whoever has looked at a shelf is
 * linked again when a component comes onto it or leaves it.
 */
import { ANY_ARGUMENT, fingerprint, type Matcher } from "../meaning/matching.js";
import type { Named, Types } from "../meaning/types.js";
import type { Offer, Slot } from "./profiles.js";
import { singleTypesOf } from "./wants.js";

/** Every component is on this one, for an answer that any change may affect. */
export const EVERYTHING = "_t";

/** The components that are of a class, hold it, or are named by it. */
export function classShelf({ id }: Named): string {
  return `_tc${id}`;
}

/** The definitions whose key ends in this name. */
export function definitionShelf(name: string): string {
  return `_td${name}`;
}

/** The components that ask for a type of this name. */
export function askerShelf(name: string): string {
  return `_ta${name}`;
}

/** The files that declare something of this name. A compiler may call the class `_Base`, `Base2` or `default_1`. */
export function declarationShelf(name: string): string {
  return `_tf${String(name).replace(/[_\d]/g, "")}`;
}

/** The components that may provide a type of this name. */
export function doubtShelf({ name }: Named): string {
  return `_tu${name}`;
}

/** The components that offer a type of this name in a way that may be, or be meant as, the type that is asked for. */
export function nearShelf({ foreign, name }: Named): string {
  return `_tn${foreign?.from}#${name}`;
}

/** The factories and values that declare no type, and may give this type. Which of a package's types they give is not known. */
export function inferredShelf({ foreign, id }: Named): string {
  return `_ti${foreign?.from ?? id}`;
}

/** The values without a named type that have a member of this name. */
export function memberShelf(name: string): string {
  return `_tm${name}`;
}

/** With a thousand providers of `Store<…>`, each look-up must see only those with its own first argument. */
export function offerShelves(
  matcher: Matcher,
  { type, as, members, isFactory, isInferred }: Offer,
): string[] {
  if (isInferred) return [inferredShelf(type)];
  if (isFactory) return [nearShelf(type)];
  if (as === "doubt") return members?.map(memberShelf) ?? [doubtShelf(type)];
  const provider =
    as === "exact" || as === "provider"
      ? [
          `_tp${type.id}`,
          `_tp${type.id}<${matcher.firstArgument(type)}`,
          ...(type.foreign ? [nearShelf(type)] : []),
        ]
      : [];
  return as === "provider" ? provider : [...provider, classShelf(type)];
}

export function providerShelves(matcher: Matcher, type: Named): string[] {
  const first = matcher.firstArgument(type);
  return first === ANY_ARGUMENT
    ? [`_tp${type.id}`]
    : [first, ANY_ARGUMENT].map((one) => `_tp${type.id}<${one}`);
}

/** The names by which a definition can stand for a type: that of an alias as it was written, and its own. */
export function namesOf({ aliases = [], name }: Named): string[] {
  return [...aliases, name];
}

/** A type that a component asks for, and that a definition called `name` would stand for. */
export interface Request {
  readonly name: string;
  readonly type: Named;
  readonly fingerprint: string;
  readonly slot: Slot;
}

export function requestsOf(types: Types, slots: readonly Slot[]): Request[] {
  return slots
    .flatMap((slot) => slot.fields ?? slot)
    .flatMap((slot) =>
      singleTypesOf(slot.wish).flatMap((type) =>
        namesOf(type).map((name) => ({ name, type, slot, fingerprint: fingerprint(types, type) })),
      ),
    );
}
