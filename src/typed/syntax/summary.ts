/**
 * A summary is what is kept of a file once it has been parsed: its imports, its exports, and the outline of each
 * declaration. It is plain data in which no name has been looked up yet, and it holds no bodies and no values.
 */

/** A type as it is written. */
export type TypeSyntax =
  /** `a.B<C>` or `typeof a.B`. `from` is the specifier in `import("./a").B`. */
  | {
      readonly is: "name" | "typeof";
      readonly path: readonly string[];
      readonly from?: string;
      readonly args: readonly TypeSyntax[];
      /** It is from `new Store(User)`, which has arguments but no type arguments. */
      readonly infersArguments?: boolean;
      /** The `a.B` of `typeof a.B`. */
      readonly sample?: Expression;
    }
  | Primitive
  /** `User["id"]`. There is no `field` where every one is meant: `Roles[number]`, `Roles[keyof Roles]`. */
  | {
      readonly is: "indexed";
      readonly object: TypeSyntax;
      readonly field?: string;
      readonly otherwise: Unreadable;
    }
  | { readonly is: "list"; readonly item: TypeSyntax }
  | { readonly is: "union" | "intersection" | "tuple"; readonly members: readonly TypeSyntax[] }
  | { readonly is: "function" | "constructor"; readonly signature: Signature }
  | { readonly is: "object"; readonly members: readonly Member[] }
  | Unreadable;

/** A keyword such as `string` or `any`, or a literal type, whose `sort` is the keyword that it widens to. */
export interface Primitive {
  readonly is: "primitive";
  readonly sort: string;
  readonly literal?: string;
}

/** A type that only a compiler could work out. `why` completes "cannot be followed, since …". */
export interface Unreadable {
  readonly is: "unreadable";
  readonly why: string;
  /** An expression that has this type, as `deps.route` has `Deps["route"]`. It shows what such a result provides. */
  readonly sample?: Expression;
}

/** A parameter, or a field of an object type, with what an error has to say about it. */
export interface Annotated {
  readonly name: string;
  readonly type: TypeSyntax;
  /** The annotation as it is written. */
  readonly text: string;
  readonly optional: boolean;
  readonly line: number;
}

/** A method, a call signature or a field. One without a name of its own, such as an index signature, has `""`. */
export interface Member extends Annotated {
  readonly isMethod: boolean;
  /** It is `(): Pool` or `new (): Pool`. */
  readonly isCall?: boolean;
  /** What a field is set to or a getter returns, if it has no annotation. */
  readonly value?: Expression;
}

/** `{ pool, size = 2, ...others } = DEFAULTS`. */
export interface Pattern {
  /** A computed field has the name `""`. */
  readonly fields: readonly { readonly name: string; readonly hasDefault: boolean }[];
  readonly hasRest: boolean;
  /** Its default is more than `{}`, and an object that is passed would hide the values in it. */
  readonly hidesDefault: boolean;
}

/** A destructured parameter has the name `""`. */
export interface Parameter extends Annotated {
  readonly isRest: boolean;
  readonly pattern?: Pattern;
}

export interface TypeParameter {
  readonly name: string;
  readonly constraint?: TypeSyntax;
  readonly fallback?: TypeSyntax;
}

/** An expression, as far as its type depends on it. The variables of a function are replaced by their values. */
export type Expression = Form & {
  /**
   * What lies behind the type: the `a` of `a as any`, or all that is ever assigned to a variable, which may mention
   * the variable itself. `Mixed = Stamped(Mixed)` leaves the type as it is, but adds to what the class implements.
   */
  readonly assigned?: Expression[];
};

type Form =
  /** `callee` is the `A` of `new A()`, which may turn out to be a variable and no class. */
  | { readonly is: "typed"; readonly type: TypeSyntax; readonly callee?: Expression & { is: "name" } }
  /** `a.b`, where `a` is declared outside the function. `from` is the specifier in `(await import("./a")).b`. */
  | { readonly is: "name"; readonly path: readonly string[]; readonly from?: string }
  /** A parameter of a function around the expression. `value` is what its annotation says. */
  | { readonly is: "parameter"; readonly name: string; readonly value: Expression }
  /** A computed field has the name `""`. `isChained` is set from a `?.` on, where nothing gives `undefined`. */
  | { readonly is: "field"; readonly of: Expression; readonly name: string; readonly isChained?: boolean }
  | {
      readonly is: "call";
      readonly callee: Expression;
      readonly args: readonly Expression[];
      readonly isChained?: boolean;
    }
  | { readonly is: "either"; readonly options: readonly Expression[] }
  /** `let a;` takes its type from what is assigned to it later. */
  | { readonly is: "evolving" }
  /** `a!`, or `a` behind a test that rules out `null` and `undefined`. */
  | { readonly is: "present"; readonly value: Expression }
  | { readonly is: "satisfies"; readonly value: Expression; readonly type: TypeSyntax }
  | { readonly is: "list"; readonly items: readonly Expression[] }
  /** A class that is written inside a function, as that of a mixin is. */
  | { readonly is: "class"; readonly interfaces: readonly TypeSyntax[]; readonly base: Expression }
  | { readonly is: "this" | "other" };

export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  readonly result?: TypeSyntax;
  /** What its body returns. It is left out for a method that declares its result. */
  readonly returns?: Expression;
  readonly line: number;
}

export interface ClassOutline {
  readonly isAbstract: boolean;
  /** Its constructor is private or protected. */
  readonly isClosed: boolean;
  /** None if it inherits its constructor, and several if that is overloaded. */
  readonly constructors: readonly Signature[];
  /** What it extends, as a type and as an expression. Only the second can show what a mixin adds. */
  readonly base?: TypeSyntax;
  readonly baseValue?: Expression;
  /** The properties that ask another container for their value, as with `@inject`. */
  readonly injected: readonly Member[];
  readonly statics: readonly Member[];
}

/** One name in one scope. As in TypeScript, it may be a type, a value and a namespace at once. */
export interface Declaration {
  readonly name: string;
  readonly scope: Scope;
  readonly line: number;
  /** Set if it is a type. Interfaces and a class of one name are merged, and an enum is an alias. */
  type?: {
    readonly parameters: readonly TypeParameter[];
    /** What it implements, or as an interface extends. */
    readonly interfaces: readonly TypeSyntax[];
    readonly members: readonly Member[];
    readonly aliasOf?: TypeSyntax;
  };
  class?: ClassOutline;
  /** Set if it is a function or a variable. */
  value?: {
    /** Its annotation, and what it `satisfies`. */
    readonly types: readonly TypeSyntax[];
    /** Several if it is overloaded. */
    readonly signatures: readonly Signature[];
    /** `const a = b.c`. */
    readonly sameAs?: readonly string[];
    /** Its annotation, or else what it is set to. */
    readonly initial: Expression;
  };
  /** Set for a `let` or a `var`, and where an annotation hides the value: all that is ever assigned to it. */
  assigned?: Expression[];
  namespace?: Scope;
  /** Set if the name is imported. */
  link?: Link;
}

/** Leads to an export of the module `from`, or without one to a name in scope. No `path` means the whole module. */
export interface Link {
  readonly from?: string;
  readonly path: readonly string[];
  /** For `export default a.b`: the value, should `a` turn out to be an object or a class, and no namespace. */
  readonly otherwise?: Declaration;
}

/** A module, a namespace, or a block that declares something. */
export interface Scope {
  /** The same in every container, so that it can tell types apart. */
  readonly id: string;
  readonly module: ModuleFile;
  readonly parent?: Scope;
  readonly names: Map<string, Declaration>;
  readonly exports: Map<string, Link>;
  /** The specifiers of `export * from`. */
  readonly stars: string[];
}

/** Where a module lies, and where its types were read. */
export interface ModuleFile {
  /** The file that runs, or a declaration file that stands alone. Its imports count from here. */
  readonly file: string;
  /** The same file, or for compiled JavaScript its declaration file or its source. Lines count in this one. */
  readonly source: string;
}
