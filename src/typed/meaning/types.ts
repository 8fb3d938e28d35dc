/** Types whose names have been looked up, so that two spellings of one type come out alike. */
import type {
  Declaration,
  Member,
  Primitive,
  Scope,
  Signature,
  TypeParameter,
  TypeSyntax,
  Unreadable,
} from "../syntax/summary.js";
import { type Entity, type Foreign, idOf, type Names } from "./names.js";

/** A class, an interface, an enum, or an alias of a type that has no name of its own. */
export interface Named {
  readonly is: "named";
  /** The file or package, and the name there. Two types are the same if this and their arguments are. */
  readonly id: string;
  readonly name: string;
  readonly args: readonly Type[];
  /** The names of the aliases that led here, the nearest first: `Db` for `type Db = Kysely<Schema>`. */
  readonly aliases?: readonly string[];
  /** One of these two is set. */
  readonly declaration?: Declaration;
  readonly foreign?: Foreign;
}

/** Where a type is written, and what the type parameters around it stand for. */
export interface Context {
  readonly scope: Scope;
  readonly variables?: ReadonlyMap<string, Type>;
  /** The type of `this`, in the body of a member. */
  readonly self?: Type;
}

export type Type = Named | (Unnamed & { readonly declaration?: undefined; readonly foreign?: undefined });

type Unnamed =
  | Primitive
  | Unreadable
  | { readonly is: "typeof"; readonly of: Named }
  | { readonly is: "list"; readonly item: Type }
  | { readonly is: "union" | "intersection" | "tuple"; readonly members: readonly Type[] }
  // The parts of these two are looked up when they are needed, since they may lead back to the type itself.
  | { readonly is: "function" | "constructor"; readonly signature: Signature; readonly context: Context }
  | { readonly is: "object"; readonly members: readonly Member[]; readonly context: Context }
  /** A type parameter that nothing has given a value: the `T` of a component `class Cache<T>`. */
  | { readonly is: "variable"; readonly parameter: TypeParameter; readonly context: Context };

/** A type that an expression may have. One that is not sure is only a lead, such as the package whose function is called. */
export interface Guess {
  readonly type: Type;
  readonly isSure: boolean;
}

/** How deep a walk through types goes. Only a type that contains itself gets that far. */
export const DEEPEST = 40;

/** How many times over a primitive may be branded. */
const BRANDS = 4;

const CIRCULAR: Unreadable = { is: "unreadable", why: "it is defined in terms of itself" };

export const INFERRED: Unreadable = { is: "unreadable", why: "the compiler infers it" };

export const UNDEFINED: Primitive = { is: "primitive", sort: "undefined" };

export function isGlobal(type: Type, ...names: string[]): type is Named & { foreign: Foreign } {
  return type.foreign?.origin === "global" && (!names.length || names.includes((type as Named).name));
}

export function isPrimitive(type: Type, ...sorts: string[]): boolean {
  return type.is === "primitive" && sorts.includes(type.sort);
}

export function parametersOf(declaration?: Declaration): readonly TypeParameter[] {
  return declaration?.type?.parameters ?? [];
}

/** What a class that is only known as a value builds. The compiler infers its type arguments. */
export function instanceOf(type: Named): Named {
  return { ...type, args: parametersOf(type.declaration).map(() => INFERRED) };
}

/** In `new Store(User)` the compiler infers `Store<User>`. Left open, that argument would match every other. */
function withInferredArguments(type: Named): Named {
  const held = type.declaration!.class;
  // A variable may share the name of an interface, and nothing shows what it does with its arguments.
  if (!held) return instanceOf(type);
  const taken = held.constructors.flatMap(({ parameters }) =>
    parameters.flatMap(({ text }) => text.split(/[^\w$]/)),
  );
  const isInferred = (position: number): boolean =>
    !held.constructors.length || taken.includes(parametersOf(type.declaration)[position].name);
  return { ...type, args: type.args.map((arg, position) => (isInferred(position) ? INFERRED : arg)) };
}

export class Types {
  /** The aliases and indexed types that are being replaced by what they stand for. */
  readonly #expanding = new Set<Declaration | TypeSyntax>();

  /** Where each unreadable type is written. The type cannot hold that, since it is compared by identity. */
  readonly contexts: WeakMap<Type, Context> = new WeakMap();

  constructor(readonly names: Names) {}

  of(syntax: TypeSyntax, context: Context): Type {
    switch (syntax.is) {
      case "name":
        return this.#named(syntax, context);
      case "typeof": {
        const of = this.reference(this.names.resolve(context.scope, syntax, "value"), syntax.path);
        return of.is === "named" ? { is: "typeof", of } : this.of({ ...of, sample: syntax.sample }, context);
      }
      case "indexed":
        return this.#indexed(syntax, context);
      case "list":
        return { is: "list", item: this.of(syntax.item, context) };
      case "union":
      case "intersection":
      case "tuple":
        return { is: syntax.is, members: syntax.members.map((member) => this.of(member, context)) };
      case "function":
      case "constructor":
        return { ...syntax, context: this.within(context, syntax.signature.typeParameters) };
      case "object":
        return { ...syntax, context };
      case "unreadable": {
        // Such a type is equal only to itself, and among type parameters one text may mean a new type each time.
        const type = context.variables?.size ? { ...syntax } : syntax;
        this.contexts.set(type, context);
        return type;
      }
      default:
        return syntax;
    }
  }

  /** `context` with these type parameters, which stand for `args`, or where none are given for themselves. */
  within(context: Context, parameters: readonly TypeParameter[], args?: readonly Type[]): Context {
    if (!parameters.length) return context;
    const variables = new Map(context.variables);
    const inner = { ...context, variables };
    parameters.forEach((parameter, position) => {
      const fallback = (): Type | undefined =>
        args && parameter.fallback && this.of(parameter.fallback, inner);
      variables.set(
        parameter.name,
        args?.[position] ?? fallback() ?? { is: "variable", parameter, context: inner },
      );
    });
    return inner;
  }

  /** The context of a function that is being called. The compiler infers its type arguments from the call. */
  inCall({ signature: { typeParameters }, context }: Type & { is: "function" | "constructor" }): Context {
    return this.within(
      context,
      typeParameters,
      typeParameters.map(() => INFERRED),
    );
  }

  /** The context of all that is written inside the declaration of `type`. */
  inside({ declaration, args }: Named): Context {
    return this.within({ scope: declaration!.scope }, parametersOf(declaration), args);
  }

  /** The type of a class as a component has it, with its type parameters left open. */
  own(declaration: Declaration): Named {
    const parameters = parametersOf(declaration);
    const { variables } = this.within({ scope: declaration.scope }, parameters);
    const args = parameters.map(({ name }) => variables!.get(name)!);
    return { is: "named", id: idOf(declaration), name: declaration.name, args, declaration };
  }

  /** What an alias stands for, at any depth. Any other type is itself. */
  unaliased(type: Type, depth = 0): Type {
    if (!type.declaration?.type?.aliasOf) return type;
    if (depth > DEEPEST) return CIRCULAR;
    return this.unaliased(this.of(type.declaration.type.aliasOf, this.inside(type)), depth + 1);
  }

  /** As `unaliased`, and a branded primitive such as `string & { brand: "Id" }` comes out as that primitive. */
  unbranded(type: Type, depth = 0): Type {
    const plain = this.unaliased(type);
    const parts = plain.is === "intersection" && depth < BRANDS ? plain.members : [];
    return parts.map((part) => this.unbranded(part, depth + 1)).find(({ is }) => is === "primitive") ?? plain;
  }

  /** The type that an entity names, without arguments. `written` is the name by which it was reached. */
  reference(entity: Entity, written: readonly string[]): Named | Unreadable {
    if (entity.is === "unreadable") return entity;
    if (entity.is === "module") {
      const whole = this.names.member(entity, "default");
      return whole.is === "module" ? CIRCULAR : this.reference(whole, written);
    }
    const own = entity.is === "declared" ? entity.declaration.name : entity.path.at(-1);
    // A default export may have no name but the one that its importer gives it.
    const name = own && own !== "default" ? own : (written.at(-1) ?? "default");
    if (entity.is === "foreign") return { is: "named", id: idOf(entity), name, args: [], foreign: entity };
    const { declaration } = entity;
    return { is: "named", id: idOf(declaration), name, args: [], declaration };
  }

  #named(syntax: TypeSyntax & { is: "name" | "typeof" }, context: Context): Type {
    const { path, from } = syntax;
    const variable = from === undefined && path.length === 1 && context.variables?.get(path[0]);
    if (variable) return variable;
    const bare: Type = this.reference(this.names.resolve(context.scope, syntax, "type"), path);
    const args = syntax.args.map((arg) => this.of(arg, context));
    if (isGlobal(bare, "Array", "ReadonlyArray") && args.length) return { is: "list", item: args[0] };
    const { declaration } = bare as Named;
    if (!declaration) return { ...(bare as Named), args };
    if (!declaration.type) return { is: "unreadable", why: `${declaration.name} is a value and not a type` };
    if (this.#expanding.has(declaration)) return CIRCULAR;
    this.#expanding.add(declaration);
    try {
      const type = this.#declared({ ...(bare as Named), args });
      return syntax.infersArguments && type.declaration ? withInferredArguments(type) : type;
    } finally {
      this.#expanding.delete(declaration);
    }
  }

  /** Followed only where it plainly comes to primitives, as `User["id"]` and `(typeof ROLES)[number]` do. */
  #indexed(syntax: TypeSyntax & { is: "indexed" }, context: Context): Type {
    if (this.#expanding.has(syntax)) return CIRCULAR;
    this.#expanding.add(syntax);
    try {
      const members = this.#fieldsOf(this.unaliased(this.of(syntax.object, context)), syntax.field);
      const isPlain = (type: Type): boolean => {
        const plain = this.unbranded(type);
        return (plain.is === "union" ? plain.members : [plain]).every(
          (one) => one.is === "primitive" && !isPrimitive(one, "any", "unknown"),
        );
      };
      if (!members.length || !members.every(isPlain)) return this.of(syntax.otherwise, context);
      return members.length > 1 ? { is: "union", members } : members[0];
    } finally {
      this.#expanding.delete(syntax);
    }
  }

  /** The types of the field that a type declares under this name, or without a name those of all its fields. */
  #fieldsOf(given: Type, field?: string): readonly Type[] {
    const constant = given.is === "typeof" ? given.of.declaration : undefined;
    const written = constant?.value?.types.at(-1);
    const type = written ? this.of(written, { scope: constant!.scope }) : given;
    const among = (members: readonly Member[], context: Context): Type[] =>
      members
        .filter(({ name }) => field === undefined || name === field)
        .flatMap((member) => [this.of(member.type, context), ...(member.optional ? [UNDEFINED] : [])]);
    if (type.is === "object") return among(type.members, type.context);
    if (field === undefined) return type.is === "tuple" ? type.members : [];
    return type.declaration ? among(type.declaration.type!.members, this.inside(type)) : [];
  }

  /** Fills in the arguments that have defaults, and replaces an alias of a named type by that type. */
  #declared(type: Named): Type {
    const { parameters, aliasOf } = type.declaration!.type!;
    const inside = this.inside(type);
    const target = aliasOf?.is === "name" ? this.of(aliasOf, inside) : undefined;
    if (target?.is === "named") return { ...target, aliases: [type.name, ...(target.aliases ?? [])] };
    return parameters.length
      ? { ...type, args: parameters.map(({ name }) => inside.variables!.get(name)!) }
      : type;
  }
}
