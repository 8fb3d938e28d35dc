/**
 * Works out the result of a function that declares none. The compiler writes it into the declaration file, so a
 * library that ignored it in the source would be wired one way in development and another in production.
 */
import type { Declaration, Expression, Link, Member, Signature, Unreadable } from "../syntax/summary.js";
import { isAbsence, REWORKINGS } from "./data.js";
import { callsOf, classesOf, lineageOf, membersOf, type Members, mixinsOf, type Placed } from "./heritage.js";
import { fingerprint } from "./matching.js";
import {
  type Context,
  type Guess,
  INFERRED,
  instanceOf,
  isGlobal,
  type Named,
  type Type,
  type Types,
  UNDEFINED,
} from "./types.js";

/** The part of a signature that says what the function gives. */
type Outcome = Pick<Signature, "result" | "returns">;

const UNKNOWN: Guess = lead(INFERRED);

/** The fields and methods of a list or a map that give one of its items. `""` is a computed field. */
const PICKS = /^(\d*|at|find|findLast|pop|shift|reduce|get)$/;

/** The built-in types that give their first argument, or a part of it if that is a union. */
const NARROWINGS = ["NonNullable", "Required", "Exclude", "Extract", "NoInfer"];

/** How many computed types may lie inside each other, as two do in `NonNullable<ReturnType<typeof make>>`. */
const NESTING = 4;

function sure(type: Type): Guess {
  return { type, isSure: true };
}

function lead(type: Type): Guess {
  return { type, isSure: false };
}

function unsure({ type }: Guess): Guess {
  return lead(type);
}

function promised(type: Type): Type {
  return isGlobal(type, "Promise", "PromiseLike", "Awaited") ? promised(type.args[0] ?? INFERRED) : type;
}

function distinct(types: Types, all: readonly Type[]): Type[] {
  return [...new Map(all.map((type) => [fingerprint(types, type), type])).values()];
}

/** Each call in `query.where(a).where(b)` would otherwise multiply the guesses by its number of overloads. */
function withoutRepeats(types: Types, guesses: Guess[]): Guess[] {
  if (guesses.length < 2) return guesses;
  const found = new Map<Type | string, Guess>();
  for (const guess of guesses) {
    const { type } = guess;
    // A fingerprint does not show what the body of a function or the field of an object literal gives.
    const key = ["named", "union", "intersection"].includes(type.is) ? fingerprint(types, type) : type;
    if (found.get(key)?.isSure !== false) found.set(key, guess);
  }
  return [...found.values()];
}

function unionOf(members: readonly Type[]): Type {
  return members.length === 1 ? members[0] : { is: "union", members };
}

/** The members of a union. Any other type is its own one member. */
function alternativesOf(types: Types, type: Type): readonly Type[] {
  const plain = types.unaliased(type);
  return plain.is === "union" ? plain.members : [type];
}

/** `Pool` for `Promise<Pool>`, and for `Pool | Promise<Pool>`. */
function awaited(types: Types, type: Type): Type {
  const members = alternativesOf(types, type);
  return members.some((one) => promised(one) !== one)
    ? unionOf(distinct(types, members.map(promised)))
    : type;
}

/** The types of what a list, a map or a record holds, if its field of this name gives one of those. */
function itemsOf(type: Type, name: string): readonly Type[] {
  if (isGlobal(type, "Record")) return type.args.slice(1);
  if (!PICKS.test(name)) return [];
  if (type.is === "list") return [type.item];
  if (type.is === "tuple") return type.members;
  return isGlobal(type) ? type.args.slice(-1) : [];
}

function sampleOf(type: Type): Expression | undefined {
  return (type as Unreadable).sample;
}

/** Whether the name is that of a value and of no type, as `Mixed` is after `const Mixed = Stamped(Base)`. */
function isVariable(types: Types, name: Link, { scope }: Context): boolean {
  const entity = types.names.resolve(scope, name, "value");
  return entity.is === "declared" && !entity.declaration.type;
}

class Guesser {
  /** The expressions that are being followed, since a function may call itself. */
  readonly #entered = new Set<Expression>();

  constructor(readonly types: Types) {}

  resultOf(signature: Outcome, context: Context): Guess[] {
    if (signature.result) return this.#typed(this.types.of(signature.result, context));
    return signature.returns ? this.follow(signature.returns, context) : [UNKNOWN];
  }

  follow(expression: Expression, context: Context): Guess[] {
    if (this.#entered.has(expression)) return [];
    this.#entered.add(expression);
    const guesses = this.#of(expression, context);
    this.#entered.delete(expression);
    return withoutRepeats(this.types, guesses);
  }

  /** What a type may also be, where only a compiler can work out a part of it, such as `ReturnType<typeof make>`. */
  computed(type: Type, wrappers = NARROWINGS, depth = 0): Type[] {
    if (depth > NESTING) return [];
    return alternativesOf(this.types, type)
      .flatMap((one) => lineageOf(this.types, one))
      .flatMap((part) => this.#comesTo(this.types.unaliased(part), wrappers))
      .flatMap((guess) => [guess.type, ...this.computed(guess.type, wrappers, depth + 1)]);
  }

  #comesTo(type: Type, wrappers: readonly string[]): Guess[] {
    if (type.is === "variable") {
      const { constraint } = type.parameter;
      return constraint ? [lead(this.types.of(constraint, type.context))] : [];
    }
    if (type.is !== "named") return this.#typed(type).filter((guess) => guess.type !== type);
    if (type.declaration?.class) return mixinsOf(this.types, type).filter(({ isSure }) => !isSure);
    const [first = INFERRED] = type.args;
    if (isGlobal(type, "ReturnType", "InstanceType")) {
      return this.#each(this.#typed(first), false, (callee) => this.#called(callee));
    }
    if (isGlobal(type, "Parameters")) {
      const calls = this.#typed(first).flatMap((callee) => callsOf(this.types, callee.type));
      return calls.map(({ signature, context }) =>
        lead({ is: "tuple", members: signature.parameters.map((one) => this.types.of(one.type, context)) }),
      );
    }
    return isGlobal(type, ...wrappers) ? alternativesOf(this.types, first).map(lead) : [];
  }

  #of(expression: Expression, context: Context): Guess[] {
    const { types } = this;
    const follow = (inner: Expression): Guess[] => this.follow(inner, context);
    switch (expression.is) {
      case "typed": {
        const { callee, type } = expression;
        return callee && isVariable(types, callee, context)
          ? this.#each(follow(callee), false, (one) => this.#called(one))
          : this.#typed(types.of(type, context));
      }
      case "parameter":
        return follow(expression.value);
      case "either":
        return expression.options.flatMap(follow);
      case "evolving":
        return [UNKNOWN, ...(expression.assigned ?? []).flatMap(follow)];
      case "present":
        return follow(expression.value).flatMap((guess) => this.#present(guess));
      case "satisfies": {
        // A declaration file has the type of the value, and nothing of what that satisfies.
        const guesses = follow(expression.value);
        const isNamed = guesses.every(({ type, isSure }) => isSure && type.is === "named");
        return isNamed ? guesses : [...guesses, lead(types.of(expression.type, context))];
      }
      case "list":
        return [
          UNKNOWN,
          ...expression.items.flatMap(follow).map(({ type: item }) => lead({ is: "list", item })),
        ];
      case "class": {
        // A declaration file cannot name such a class, and has only its members.
        const named = expression.interfaces
          .map((one) => types.of(one, context))
          .filter((one) => one.is === "named");
        return [...named.map((of) => lead({ is: "typeof", of })), ...follow(expression.base).map(unsure)];
      }
      case "this":
        return [lead(context.self ?? INFERRED)];
      case "name":
        return this.#named(expression, context);
      case "field":
        return this.#fields(follow(expression.of), expression);
      case "call":
        return this.#call(expression, context);
      case "other":
        return [UNKNOWN];
    }
  }

  #typed(type: Type): Guess[] {
    const variable = type.is === "typeof" ? type.of.declaration : undefined;
    if (variable?.value) return this.follow(variable.value.initial, { scope: variable.scope });
    const result = awaited(this.types, type);
    const members = result.is === "union" ? result.members : [result];
    if (!members.some(sampleOf)) return [sure(result)];
    return members.flatMap((one) => {
      const sample = sampleOf(one);
      return sample ? this.follow(sample, this.types.contexts.get(one)!) : [sure(one)];
    });
  }

  #present(guess: Guess): Guess[] {
    const all = alternativesOf(this.types, guess.type);
    const present = all.filter((type) => !isAbsence(type));
    if (present.length === all.length) return [guess];
    return present.length ? [{ ...guess, type: unionOf(present) }] : [];
  }

  #call({ callee, args, isChained }: Expression & { is: "call" }, context: Context): Guess[] {
    const owners =
      callee.is === "field"
        ? this.follow(callee.of, context)
        : callee.is === "name"
          ? this.#ownersOf(callee, context)
          : [];
    const callees = callee.is === "field" ? this.#fields(owners, callee) : this.follow(callee, context);
    const guesses = this.#each(callees, isChained, (type) => this.#called(type));
    const given = (some: readonly Expression[]): Type[] =>
      some.flatMap((arg) => this.follow(arg, context)).map(({ type }) => type);
    const resultsOf = (type: Type): Type[] => this.#called(type).map((guess) => guess.type);

    const results = guesses.filter(({ type }) => !isAbsence(type));
    if (results.length && results.every(({ type }) => type.is === "unreadable")) {
      // What cannot be read often gives its own object or an argument: `new Route().get("/")`, `logged(new Route())`.
      const leads = [
        ...owners.map(({ type }) => type),
        ...given(args).flatMap((one) => [one, ...resultsOf(one)]),
      ];
      return [...guesses.map(unsure), ...leads.map((type) => lead(type.is === "typeof" ? type.of : type))];
    }
    if (!callees.some(({ type }) => type.foreign)) return guesses;
    // A package's function may give back what is made for it: `traced(new Route())`, `retry(() => connect())`. The
    // components, settings and classes that it is handed are as a rule only used.
    const made = given(args.filter(({ is }) => is === "typed"));
    const leads = made.flatMap((one) => [one, ...resultsOf(one)]);
    return [...guesses, ...leads.filter((type) => type.declaration).map(lead)];
  }

  /** What `a.b` may be, for the name `a.b.c`. */
  #ownersOf(name: Expression & { is: "name" }, context: Context): Guess[] {
    return name.path.length > 1 ? this.#named({ ...name, path: name.path.slice(0, -1) }, context) : [UNKNOWN];
  }

  #named(name: Expression & { is: "name" }, context: Context): Guess[] {
    const { types } = this;
    const entity = types.names.resolve(context.scope, name, "value");
    if (entity.is === "foreign") return [lead(types.reference(entity, name.path))];
    if (entity.is !== "declared") {
      return this.#fields(this.#ownersOf(name, context), { name: name.path.at(-1)! });
    }
    return this.#typed({ is: "typeof", of: types.own(entity.declaration) });
  }

  /** Takes a step from each type that these may have. Only in a chain with `?.` can that be from nothing. */
  #each(from: readonly Guess[], isChained: boolean | undefined, step: (type: Type) => Guess[]): Guess[] {
    const fromNothing = isChained ? [sure(UNDEFINED)] : [];
    return from.flatMap(({ type, isSure }) =>
      alternativesOf(this.types, type)
        .flatMap((one) => (isAbsence(one) ? fromNothing : step(one)))
        .map((guess) => (isSure ? guess : unsure(guess))),
    );
  }

  #fields(owners: readonly Guess[], { name, isChained }: { name: string; isChained?: boolean }): Guess[] {
    return this.#each(owners, isChained, (owner) => this.#field(owner, name));
  }

  #field(owner: Type, name: string): Guess[] {
    const named = this.#membersOf(owner).members.filter(({ syntax }) => name && syntax.name === name);
    // The nearest declaration hides those that are inherited, but has a member for each overload.
    const nearest = named.filter(({ context }) => context === named[0].context);
    if (nearest.length) return nearest.flatMap((member) => this.#member(owner, member));
    return [owner, ...this.computed(owner, REWORKINGS)].flatMap((one) => {
      const { members, unknown = INFERRED } = this.#membersOf(one);
      // A computed field may be any of them, and any field may come from an index signature.
      const possible = members.filter(({ syntax }) => !name || !syntax.name || syntax.name === name);
      return [
        ...[unknown, ...itemsOf(unknown, name)].map(lead),
        ...possible.flatMap((member) => this.#member(one, member)).map(unsure),
      ];
    });
  }

  #membersOf(owner: Type): Members {
    if (owner.is !== "typeof") return membersOf(this.types, owner);
    const placed = (type: Named): Placed<Member>[] => {
      const context = this.types.inside(type);
      return type.declaration!.class!.statics.map((syntax) => ({ syntax, context }));
    };
    return { members: owner.of.declaration?.class ? classesOf(this.types, owner.of).flatMap(placed) : [] };
  }

  #member(self: Type, { syntax, context }: Placed<Member>): Guess[] {
    const inside = { ...context, self };
    const guesses = syntax.value
      ? this.follow(syntax.value, inside)
      : this.#typed(this.types.of(syntax.type, inside));
    return syntax.optional ? guesses.map(unsure) : guesses;
  }

  #called(callee: Type): Guess[] {
    const type = this.types.unaliased(callee);
    if (type.is === "typeof") return [sure(instanceOf(type.of))];
    const calls = callsOf(this.types, type);
    if (!calls.length) return [lead(callee)];
    return calls.flatMap((call) => this.resultOf(call.signature, this.types.inCall(call)));
  }
}

/** What a variable may hold beside the types that it declares. It is never sure, since a promise is not told from its result. */
export function leadsOfVariable(types: Types, { value, scope }: Declaration): Type[] {
  if (!value) return [];
  const guesser = new Guesser(types);
  const { callee } = value.initial as Expression & { is: "typed" };
  return value.types.length && !(callee && isVariable(types, callee, { scope }))
    ? value.types.flatMap((syntax) => guesser.computed(types.of(syntax, { scope })))
    : guesser.follow(value.initial, { scope }).map(({ type }) => type);
}

export interface Result {
  /** Set where it is declared, or plain from what the function returns. */
  readonly type?: Type;
  /** What else it may be. A type of a package stands for every type of that package. */
  readonly leads: readonly Type[];
}

/** What a class may provide by way of a mixin that cannot be read, or of a type such as `Required<Route>`. */
export function leadsOfClass(types: Types, declaration: Declaration): Type[] {
  return new Guesser(types).computed(types.own(declaration));
}

/** What calling a variable gives, by its annotation or its value: `const open: typeof connect`, `const open = Pool.open`. */
export function resultOfVariable(types: Types, { value, scope }: Declaration): Result {
  const returns: Expression | undefined = value && { is: "call", callee: value.initial, args: [] };
  const { type, leads } = resultOf(types, [{ syntax: { returns }, context: { scope } }]);
  // That a function has a package's type, as a plugin or a handler has, says nothing of its result.
  return { type, leads: leads.filter(({ foreign }) => !foreign) };
}

/** What a function gives once it has been awaited. It has several signatures if it is overloaded. */
export function resultOf(types: Types, signatures: readonly Placed<Outcome>[]): Result {
  const guesser = new Guesser(types);
  const guesses = signatures.flatMap(({ syntax, context }) => guesser.resultOf(syntax, context));
  const all = guesses.map(({ type }) => type);
  const present = distinct(
    types,
    all.filter((type) => !isAbsence(type)),
  );
  const leads = present.flatMap((type) => guesser.computed(type));
  if (present.length !== 1 || !guesses.every(({ isSure }) => isSure)) {
    return { leads: [...present, ...leads] };
  }
  return { type: unionOf([...present, ...all.filter(isAbsence)]), leads };
}
