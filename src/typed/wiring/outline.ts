/** What a declaration says of the component that is made from it: what it takes, and what it gives. */
import { isAbsence } from "../meaning/data.js";
import { callsOf, constructionOf, isBuiltIn, lineageOf, type Placed } from "../meaning/heritage.js";
import { fingerprint } from "../meaning/matching.js";
import { heldBy } from "../meaning/mixins.js";
import {
  leadsOfClass,
  leadsOfVariable,
  type Result,
  resultOf,
  resultOfVariable,
} from "../meaning/results.js";
import { isGlobal, type Named, type Type, type Types } from "../meaning/types.js";
import type { Declaration, Signature } from "../syntax/summary.js";
import { alternatives } from "./wants.js";

/** The parameters that a component takes, or why they are not known. */
export type Intake =
  | { readonly is: "read"; readonly signature?: Placed<Signature> }
  | { readonly is: "overloaded" | "inherited" | "computed"; readonly declaration: Declaration };

/** Follows `const a = b` to what `b` is, unless `a` is given another value later. */
export function settled(types: Types, declaration: Declaration): Declaration {
  const chain = new Set([declaration]);
  for (const { value, scope, assigned } of chain) {
    if (!value?.sameAs || value.types.length || assigned?.[1]) break;
    const next = types.names.resolve(scope, { path: value.sameAs }, "value");
    if (next.is === "declared") chain.add(next.declaration);
  }
  return [...chain].at(-1)!;
}

function annotationsOf(types: Types, { value, scope }: Declaration): Type[] {
  return value?.types.map((syntax) => types.of(syntax, { scope })) ?? [];
}

/** A function's own signatures, and then that of its variable: `const open: Opener = (pool) => …`. */
function signaturesOf(types: Types, declaration: Declaration): Placed<Signature>[][] {
  const { value, scope } = declaration;
  const own = value?.signatures.map((syntax) => ({
    syntax,
    context: types.within({ scope }, syntax.typeParameters),
  }));
  const annotated = annotationsOf(types, declaration).map((type) =>
    callsOf(types, type)
      .filter(({ is }) => is === "function")
      .map(({ signature, context }) => ({ syntax: signature, context })),
  );
  return [own, ...annotated].filter((choice): choice is Placed<Signature>[] => !!choice?.length);
}

export function intakeOf(types: Types, declaration: Declaration): Intake {
  if (declaration.class) {
    const construction = constructionOf(types, types.own(declaration));
    if (construction.is === "hidden") return { is: "inherited", declaration };
    const { owner, signatures } = construction;
    if (signatures.length > 1) return { is: "overloaded", declaration: owner.declaration! };
    return {
      is: "read",
      signature: signatures[0] && { syntax: signatures[0], context: types.inside(owner) },
    };
  }
  const choices = signaturesOf(types, declaration);
  const isAnnotated = ([{ syntax }]: Placed<Signature>[]): boolean =>
    syntax.parameters.every(({ text }) => text !== "any");
  const signatures = choices.find(isAnnotated) ?? choices[0];
  if (!signatures) return { is: "computed", declaration };
  return signatures.length > 1 ? { is: "overloaded", declaration } : { is: "read", signature: signatures[0] };
}

/** What a factory gives once it has been awaited. */
function factoryResult(types: Types, declaration: Declaration): Result {
  const choices = signaturesOf(types, declaration);
  const signatures = choices.find(([{ syntax }]) => syntax.result) ?? choices[0];
  const own = signatures && resultOf(types, signatures);
  // Only an annotation can say more of a function than its own signature and body.
  if (own && (own.type || !declaration.value!.types.length)) return own;
  const { type, leads } = resultOfVariable(types, declaration);
  // What is no function may be a class that a mixin has made.
  return { type, leads: [...leads, ...(own?.leads ?? heldBy(types, declaration).map((one) => one.type))] };
}

/** A type that a component provides. */
export interface Provided {
  readonly type: Named;
  /** From a factory that may give nothing, `(): Cache | undefined`. It serves only where that is allowed for. */
  readonly mayLack?: boolean;
}

/** The type, and what it extends or implements. So many classes extend a built-in one that those do not count. */
function ancestryOf(types: Types, given: Type): Named[] {
  const isClassOfRuntime = (type: Named): boolean =>
    isBuiltIn(type) && (!isGlobal(type) || type.name in globalThis);
  return lineageOf(types, given)
    .filter((type) => type.is === "named")
    .filter((type) => type === given || !isClassOfRuntime(type));
}

/** A union provides what all of its members do: `Page | Feed` is a `Route` if both are. */
export function providedBy(types: Types, given: Type): Provided[] {
  const own = ancestryOf(types, given).map((type) => ({ type }));
  const members = alternatives(types, given);
  if (members[0] === given) return own;
  const [first = [], ...others] = members
    .filter((one) => !isAbsence(one))
    .map((one) => ancestryOf(types, one));
  const isShared = (type: Named): boolean =>
    others.every((all) => all.some((one) => fingerprint(types, one) === fingerprint(types, type)));
  return [...own, ...first.filter(isShared).map((type) => ({ type, mayLack: members.some(isAbsence) }))];
}

/** The types that a declaration gives when it is built, or when it is handed over as a value. */
export function outputOf(types: Types, declaration: Declaration, isValue: boolean): Type[] {
  if (declaration.class) return isValue ? [] : [types.own(declaration)];
  return isValue ? annotationsOf(types, declaration) : [factoryResult(types, declaration).type ?? []].flat();
}

function leadsOf(types: Types, declaration: Declaration, isValue: boolean): readonly Type[] {
  if (declaration.class) return leadsOfClass(types, declaration);
  // What the compiler infers inside a definition in code never gets into a declaration file.
  const isDeclared = declaration.value?.types.length || declaration.value?.signatures[0]?.result;
  if (declaration.scope.parent && !isDeclared) return [];
  return isValue ? leadsOfVariable(types, declaration) : factoryResult(types, declaration).leads;
}

/** What a component may provide, where only a compiler could be sure of it. */
export function suspectsOf(types: Types, declaration: Declaration, isValue: boolean): Named[] {
  return leadsOf(types, declaration, isValue)
    .flatMap((lead) => providedBy(types, lead))
    .flatMap(({ type }) => (isGlobal(type) ? [] : type));
}

export type Unbuilt = "is abstract" | "has a private or protected constructor" | "extends Error";

/** Why a class is never built, as far as its syntax shows. */
export function unbuiltBecause(types: Types, declaration: Declaration): Unbuilt | undefined {
  if (!declaration.class) return undefined;
  if (declaration.class.isAbstract) return "is abstract";
  const construction = constructionOf(types, types.own(declaration));
  return construction.is === "read" && construction.isClosed
    ? "has a private or protected constructor"
    : undefined;
}
