/** What a class is by way of its mixins: the `implements` of the class that `Stamped` returns, in `extends Stamped(Store)`. */
import { typed } from "../syntax/annotations.js";
import type { Declaration, Expression, Member, Scope } from "../syntax/summary.js";
import { type Context, type Guess, instanceOf, type Named, type Type, type Types } from "./types.js";

/** An expression, with what the parameters of the functions around it have been given. */
interface Closure {
  readonly expression: Expression;
  readonly context: Context;
  readonly given?: ReadonlyMap<string, Closure>;
}

/** The arguments of the calls that wait for an expression's value, the nearest first: `[[a], [b]]` at `f` in `f(a)(b)`. */
type Calls = readonly (readonly Closure[])[];

function ownMembersOf({ class: held, value }: Declaration): readonly Member[] {
  const initial = value?.initial;
  return initial?.is === "typed" && initial.type.is === "object"
    ? initial.type.members
    : (held?.statics ?? []);
}

class Walk {
  readonly found: Guess[] = [];
  /** What may or may not be applied is followed once, since the ways to it multiply with each function between. */
  readonly #suspected = new Set<Expression>();
  /** The expressions and types that are being followed, since a mixin may apply itself. */
  readonly #entered = new Set<object>();

  constructor(readonly types: Types) {}

  expression(closure: Closure, calls: Calls, isSure: boolean): void {
    if (!isSure) {
      if (this.#suspected.has(closure.expression)) return;
      this.#suspected.add(closure.expression);
    }
    this.#enter(closure.expression, () => this.#expression(closure, calls, isSure));
    this.assigned(closure.expression.assigned, closure, calls, isSure);
  }

  /** A variable that is given several values may hold any of them. */
  assigned(
    all: readonly Expression[] | undefined,
    at: Omit<Closure, "expression">,
    calls: Calls,
    isSure: boolean,
  ): void {
    if (!all) return;
    this.#enter(all, () => {
      for (const expression of all) this.expression({ ...at, expression }, calls, isSure && all.length === 1);
    });
  }

  #enter(part: object, follow: () => void): void {
    if (this.#entered.has(part)) return;
    this.#entered.add(part);
    follow();
    this.#entered.delete(part);
  }

  #expression(closure: Closure, calls: Calls, isSure: boolean): void {
    const { expression, context, given } = closure;
    const inner = (part: Expression): Closure => ({ ...closure, expression: part });
    switch (expression.is) {
      case "class":
        for (const one of expression.interfaces) {
          this.found.push({ type: this.types.of(one, context), isSure });
        }
        return this.expression(inner(expression.base), [], isSure);
      case "call": {
        const args = expression.args.map(inner);
        this.expression(inner(expression.callee), [args, ...calls], isSure);
        return this.#mayApply(args);
      }
      case "parameter":
        return this.expression(given?.get(expression.name) ?? inner(expression.value), calls, isSure);
      case "present":
      case "satisfies":
        return this.expression(inner(expression.value), calls, isSure);
      case "typed":
        return this.#typed(this.types.of(expression.type, context), closure, calls, isSure);
      case "name":
        return this.#named(expression, context, calls, isSure);
      case "either": {
        const isOnly = expression.options.length === 1;
        return expression.options.forEach((option) =>
          this.expression(inner(option), calls, isSure && isOnly),
        );
      }
      case "list":
        return this.#mayApply(expression.items.map(inner));
      case "field":
        return this.#mayApply([inner(expression.of)]);
    }
  }

  /** A function that cannot be followed all the way, such as `compose`, may or may not apply the mixins that it is given. */
  #mayApply(args: readonly Closure[]): void {
    for (const argument of args) this.expression(argument, [], false);
  }

  #named(name: Expression & { is: "name" }, { scope }: Context, calls: Calls, isSure: boolean): void {
    const entity = this.types.names.resolve(scope, name, "value");
    if (entity.is === "declared") this.declaration(entity.declaration, calls, isSure);
    else if (name.path.length > 1) this.#field(name, scope, calls, isSure);
  }

  declaration(declaration: Declaration, calls: Calls, isSure: boolean): void {
    const { value, assigned, scope } = declaration;
    const context = { scope };
    if (value) this.expression({ expression: value.initial, context }, calls, isSure);
    else this.#class(this.types.own(declaration), isSure);
    this.assigned(assigned, { context }, calls, isSure);
  }

  /** `mixins.Stamped`, where `mixins` is an object that is written out, or a class with static members. */
  #field({ from, path }: Expression & { is: "name" }, scope: Scope, calls: Calls, isSure: boolean): void {
    const owner = this.types.names.resolve(scope, { from, path: path.slice(0, -1) }, "value");
    if (owner.is !== "declared") return;
    const { declaration } = owner;
    const context = { scope: declaration.scope };
    const member = ownMembersOf(declaration).find(({ name }) => name === path.at(-1));
    if (!member) return this.declaration(declaration, [], false);
    this.expression({ expression: member.value ?? typed(member.type), context }, calls, isSure);
  }

  /** A class that is only handed to a function need not be extended, as in `Repository(User)`. That shows when it runs. */
  #class(type: Named, isSure: boolean): void {
    if (isSure) this.found.push({ type: instanceOf(type), isSure });
  }

  /** A mixin may declare its result, `T & Constructor<Stamp>`, and a declaration file has nothing but such types. */
  #typed(type: Type, closure: Closure, calls: Calls, isSure: boolean): void {
    const { types } = this;
    const follow = (part: Type): void => this.#typed(part, closure, calls, isSure);
    switch (type.is) {
      case "typeof":
        return this.#class(type.of, isSure);
      case "intersection":
        return type.members.forEach(follow);
      case "named": {
        const { declaration } = type;
        if (!declaration?.type || declaration.class) return;
        const { aliasOf, members } = declaration.type;
        const syntax = aliasOf ?? { is: "object", members };
        return this.#enter(declaration, () => follow(types.of(syntax, types.inside(type))));
      }
      case "object":
        return type.members
          .filter(({ isCall }) => isCall)
          .forEach((one) => follow(types.of(one.type, type.context)));
      case "constructor": {
        const { result } = type.signature;
        if (result) this.found.push({ type: types.of(result, types.inCall(type)), isSure });
        return;
      }
      case "function": {
        const { parameters, result, returns } = type.signature;
        const [[args = [], ...later], context] = [calls, types.inCall(type)];
        const given = new Map(closure.given);
        parameters.forEach(({ name }, position) => given.set(name, args[position]));
        if (result) this.#typed(types.of(result, context), closure, later, isSure);
        if (returns) this.expression({ expression: returns, context, given }, later, isSure);
      }
    }
  }
}

/** The types that a class may have from what it extends, where that is a call or a variable and no class. */
export function mixedInto(types: Types, type: Named): Guess[] {
  const expression = type.declaration!.class!.baseValue!;
  const walk = new Walk(types);
  walk.expression({ expression, context: types.inside(type) }, [], true);
  return walk.found;
}

/** The types that a class may have which is held by this variable: `const Disk = Stamped(Store)`. */
export function heldBy(types: Types, declaration: Declaration): Guess[] {
  const walk = new Walk(types);
  walk.declaration(declaration, [], false);
  return walk.found;
}
