/**
 * Works out the result of a function that declares none. The compiler writes it into the declaration file, so a
 * library that ignored it in the source would be wired one way in development and another in production.
 */
import type { Declaration, Expression, Signature } from "../syntax/summary.js";
import { isAbsence } from "./data.js";
import { membersOf } from "./heritage.js";
import { fingerprint } from "./matching.js";
import { type Context, INFERRED, isGlobal, type Type, type Types } from "./types.js";

/** A type that an expression may have. One that is not sure is only a lead, such as the package whose function is called. */
interface Guess {
  readonly type: Type;
  readonly isSure: boolean;
}

const UNKNOWN: Guess = { type: INFERRED, isSure: false };

function unsure({ type }: Guess): Guess {
  return { type, isSure: false };
}

function asInstance({ type }: Guess): Guess {
  return { type: type.is === "typeof" ? type.of : type, isSure: false };
}

function awaited(type: Type): Type {
  return isGlobal(type, "Promise", "PromiseLike", "Awaited") && type.args.length
    ? awaited(type.args[0])
    : type;
}

class Guesser {
  /** The bodies and variables that are being followed, since a function may call itself. */
  readonly #entered = new Set<Expression>();

  constructor(readonly types: Types) {}

  resultOf(signature: Signature, context: Context): Guess[] {
    if (signature.result) return [{ type: awaited(this.types.of(signature.result, context)), isSure: true }];
    return this.follow(signature.returns, context);
  }

  follow(expression: Expression | undefined, context: Context): Guess[] {
    if (!expression) return [UNKNOWN];
    if (this.#entered.has(expression)) return [];
    this.#entered.add(expression);
    const guesses = this.#of(expression, context);
    this.#entered.delete(expression);
    return guesses;
  }

  #of(expression: Expression, context: Context): Guess[] {
    switch (expression.is) {
      case "typed":
        return [{ type: awaited(this.types.of(expression.type, context)), isSure: true }];
      case "either":
        return expression.options.flatMap((option) => this.#of(option, context));
      case "name":
        return this.#named(expression.path, context);
      case "field":
        return this.#of(expression.of, context).flatMap((owner) => this.#field(owner, expression.name));
      case "call":
        return this.#call(expression, context);
      default:
        return [UNKNOWN];
    }
  }

  #call({ callee, args }: Expression & { is: "call" }, context: Context): Guess[] {
    const owners =
      callee.is === "field"
        ? this.#of(callee.of, context)
        : callee.is === "name" && callee.path.length > 1
          ? this.#named(callee.path.slice(0, -1), context)
          : [];
    const callees =
      callee.is === "field"
        ? owners.flatMap((owner) => this.#field(owner, callee.name))
        : this.#of(callee, context);
    const guesses = callees.flatMap((guess) => this.#called(guess));
    if (!guesses.length || guesses.some(({ type }) => type.is !== "unreadable")) return guesses;
    // What cannot be read often gives its own object or an argument: `new Route().get("/")`, `logged(new Route())`.
    const leads = [...owners, ...args.flatMap((arg) => this.#of(arg, context))];
    return [UNKNOWN, ...leads.filter(({ type }) => type.is !== "unreadable").map(asInstance)];
  }

  #named(path: readonly string[], { scope }: Context): Guess[] {
    const { types } = this;
    const entity = types.names.resolve(scope, { path }, "value");
    if (entity.is === "foreign") return [{ type: types.reference(entity, path), isSure: false }];
    if (entity.is !== "declared") {
      const owners = path.length > 1 ? this.#named(path.slice(0, -1), { scope }) : [UNKNOWN];
      return owners.flatMap((owner) => this.#field(owner, path.at(-1)!));
    }
    const { declaration } = entity;
    if (declaration.class) return [{ type: { is: "typeof", of: types.own(declaration) }, isSure: true }];
    const home = { scope: declaration.scope };
    const { types: [annotation] = [], signatures = [], initial } = declaration.value ?? {};
    if (annotation) return [{ type: types.of(annotation, home), isSure: true }];
    const functions = signatures.map((signature) => types.of({ is: "function", signature }, home));
    return functions.length ? functions.map((type) => ({ type, isSure: true })) : this.follow(initial, home);
  }

  #field({ type, isSure }: Guess, name: string): Guess[] {
    const { types } = this;
    const { members, unknown = INFERRED } =
      type.is === "typeof"
        ? {
            members: type.of.declaration?.class?.statics.map((syntax) => ({
              syntax,
              context: types.inside(type.of),
            })),
          }
        : membersOf(types, type);
    const member = members?.find(({ syntax }) => name && syntax.name === name);
    if (!member) return [{ type: unknown, isSure: false }];
    const { syntax, context } = member;
    return [{ type: awaited(types.of(syntax.type, context)), isSure: isSure && !syntax.optional }];
  }

  #called(callee: Guess): Guess[] {
    const type = this.types.unaliased(callee.type);
    if (type.is === "typeof") {
      return [{ ...callee, type: { ...type.of, args: type.of.args.map(() => INFERRED) } }];
    }
    if (type.is !== "function" && type.is !== "constructor") return [unsure(callee)];
    const { signature, context } = type;
    // The compiler infers a generic function's type arguments from the call.
    const inside = this.types.within(
      context,
      signature.typeParameters,
      signature.typeParameters.map(() => INFERRED),
    );
    const results = this.resultOf(signature, inside);
    return callee.isSure ? results : results.map(unsure);
  }
}

/** What a variable without an annotation may hold. It is never sure, since a promise is not told from its result. */
export function leadsOfVariable(types: Types, { value, scope }: Declaration): Type[] {
  return new Guesser(types).follow(value?.initial, { scope }).map(({ type }) => type);
}

export interface Result {
  /** Set where it is declared, or plain from what the function returns. */
  readonly type?: Type;
  /** Otherwise what it may be. A type of a package stands for every type of that package. */
  readonly leads: readonly Type[];
}

/** What a function gives once it has been awaited. */
export function resultOf(types: Types, signature: Signature, context: Context): Result {
  const guesses = new Guesser(types).resultOf(signature, context);
  const all = guesses.map(({ type }) => type);
  const present = all.filter((type) => !isAbsence(type));
  const isOne = present.length === 1 || new Set(present.map((type) => fingerprint(types, type))).size === 1;
  if (!isOne || !guesses.every(({ isSure }) => isSure)) return { leads: present };
  const absent = all.filter(isAbsence);
  return { type: absent.length ? { is: "union", members: [present[0], ...absent] } : present[0], leads: [] };
}
