/** What a declaration says of the component that is made from it: what it takes, and what it gives. */
import { isAbsence } from "../meaning/data.js";
import { constructionOf, isBuiltIn, lineageOf, mixinsOf, type Placed } from "../meaning/heritage.js";
import { leadsOfVariable, type Result, resultOf } from "../meaning/results.js";
import { DEEPEST, isGlobal, type Named, type Type, type Types } from "../meaning/types.js";
import type { Declaration, Signature } from "../syntax/summary.js";

/** The parameters that a component takes, or why they are not known. */
export type Intake =
  | { readonly is: "read"; readonly signature?: Placed<Signature> }
  | { readonly is: "overloaded" | "inherited" | "computed"; readonly declaration: Declaration };

/** Follows `const a = b` to what `b` is. */
export function settled(types: Types, declaration: Declaration): Declaration {
  let found = declaration;
  for (let depth = 0; found.value?.sameAs && !found.value.types.length && depth < DEEPEST; depth++) {
    const next = types.names.resolve(found.scope, { path: found.value.sameAs }, "value");
    if (next.is !== "declared") break;
    found = next.declaration;
  }
  return found;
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
  const annotated = annotationsOf(types, declaration)
    .map((type) => types.unaliased(type))
    .flatMap((type) => (type.is === "function" ? [[{ syntax: type.signature, context: type.context }]] : []));
  return [...(own?.length ? [own] : []), ...annotated];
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
  const signatures = signaturesOf(types, declaration).flatMap((choice) =>
    choice.length === 1 ? choice : [],
  );
  const signature = signatures.find(({ syntax }) => syntax.result) ?? signatures[0];
  return signature ? resultOf(types, signature.syntax, signature.context) : { leads: [] };
}

/** A type that a component provides. */
export interface Provided {
  readonly type: Named;
  /** From a factory that may give nothing, `(): Cache | undefined`. It serves only where that is allowed for. */
  readonly mayLack?: boolean;
}

/** The type, and what it extends or implements. So many classes extend a built-in one that those do not count. */
export function providedBy(types: Types, given: Type): Provided[] {
  const plain = types.unaliased(given);
  const present = plain.is === "union" ? plain.members.filter((member) => !isAbsence(member)) : [];
  const [own, ...above] = lineageOf(types, given);
  const isClassOfRuntime = (type: Named): boolean =>
    isBuiltIn(type) && (!isGlobal(type) || type.name in globalThis);
  return [
    ...[own, ...above]
      .filter((type) => type.is === "named")
      .filter((type) => type === own || !isClassOfRuntime(type))
      .map((type) => ({ type })),
    ...(present.length === 1 && types.unaliased(present[0]).is !== "union"
      ? providedBy(types, present[0]).map(({ type }) => ({ type, mayLack: true }))
      : []),
  ];
}

/** The types that a declaration gives when it is built, or when it is handed over as a value. */
export function outputOf(types: Types, declaration: Declaration, isValue: boolean): Type[] {
  if (declaration.class) return isValue ? [] : [types.own(declaration)];
  return isValue ? annotationsOf(types, declaration) : [factoryResult(types, declaration).type ?? []].flat();
}

function leadsOf(types: Types, declaration: Declaration, isValue: boolean): readonly Type[] {
  if (declaration.class) {
    return mixinsOf(types, types.own(declaration)).flatMap(({ type, isSure }) => (isSure ? [] : type));
  }
  // What is written inside a definition in code never gets into a declaration file.
  if (declaration.scope.parent) return [];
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
