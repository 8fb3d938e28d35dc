/**
 * Tells data from services, since real folders hold entities and value objects beside them. A class is data if it
 * has required parameters, and all are primitives, unions, types without methods, other data, or lists of these.
 */
import type { Declaration } from "../syntax/summary.js";
import { constructionOf, membersOf } from "./heritage.js";
import { DEEPEST, isGlobal, isPrimitive, type Named, type Type, type Types } from "./types.js";

/** Built-in types that hold a value. They have methods, but nobody would take one for a service. */
const VALUES = [
  "Date",
  "RegExp",
  "URL",
  "Buffer",
  "Uint8Array",
  "ArrayBuffer",
  "Error",
  "Object",
  "String",
  "Number",
];

/** Built-in types that are data if their arguments are. */
const HOLDERS = ["Map", "ReadonlyMap", "Set", "ReadonlySet", "Record"];

/** Built-in types that rework their first argument. They are mapped or conditional types under a name. */
export const REWORKINGS = [
  "Partial",
  "Required",
  "Readonly",
  "Pick",
  "Omit",
  "NonNullable",
  "Exclude",
  "Extract",
];

export function isBuiltInValue(type: Type): boolean {
  return isGlobal(type, ...VALUES);
}

export class DataRule {
  readonly #verdicts = new Map<Declaration, boolean>();

  constructor(readonly types: Types) {}

  isData(type: Type): boolean {
    const classes: Declaration[] = [];
    return this.#mayBeData(type, classes, 0) && classes.every((one) => this.isDataClass(one));
  }

  /** Whether it is an interface or an object type with methods. Classes are left out: an entity has methods too. */
  isContract(type: Named): boolean {
    if (type.declaration?.class) return false;
    return membersOf(this.types, type).members.some(({ syntax }) => syntax.isMethod);
  }

  /** A search with a stack of its own, since a chain of classes may be thousands long. */
  isDataClass(root: Declaration): boolean {
    const verdicts = this.#verdicts;
    const open = new Map<Declaration, Declaration[] | undefined>();
    for (const stack = [root]; stack.length;) {
      const next = stack.at(-1)!;
      if (!verdicts.has(next) && !open.has(next)) {
        open.set(next, this.#conditionsOf(next));
        stack.push(...(open.get(next) ?? []).filter((one) => !open.has(one)));
        continue;
      }
      // Classes that need each other have no verdict yet. They are services in a cycle, which has to be reported.
      if (!verdicts.has(next)) {
        verdicts.set(next, !!open.get(next)?.every((one) => one === next || verdicts.get(one)));
      }
      stack.pop();
    }
    return verdicts.get(root)!;
  }

  /** The classes that have to be data for this one to be, or `undefined` if it cannot be. */
  #conditionsOf(declaration: Declaration): Declaration[] | undefined {
    const { types } = this;
    const construction = constructionOf(types, types.own(declaration));
    if (construction.is === "hidden") return undefined;
    const context = types.inside(construction.owner);
    const required = construction.signatures.flatMap(({ parameters }) =>
      parameters.filter(({ optional }) => !optional),
    );
    const classes: Declaration[] = [];
    const mayBeData = required.every(({ type: syntax, pattern }) => {
      const type = types.of(syntax, context);
      // `{ pool, mailer }: Needs` has no methods either, but it is its fields that are the parameters.
      const fields = pattern ? membersOf(types, type).members.filter((field) => !field.syntax.optional) : [];
      const parts = [type, ...fields.map((field) => types.of(field.syntax.type, field.context))];
      return parts.every((part) => this.#mayBeData(part, classes, 0));
    });
    return required.length && mayBeData ? classes : undefined;
  }

  /** Whether a type is data, given that the classes which it adds to `classes` are. */
  #mayBeData(given: Type, classes: Declaration[], depth: number): boolean {
    // Only a type such as `type Tree = Tree[]` gets this deep.
    if (depth > DEEPEST) return true;
    const type = this.types.unbranded(given);
    const inner = (part: Type): boolean => this.#mayBeData(part, classes, depth + 1);
    switch (type.is) {
      case "primitive":
      case "variable":
        return true;
      case "union": {
        // `Cache | undefined` is an optional service, and no union in the sense of the rule.
        const present = type.members.filter((member) => !isAbsence(member));
        return present.length !== 1 || inner(present[0]);
      }
      case "list":
        return inner(type.item);
      case "tuple":
      case "intersection":
        return type.members.every(inner);
      case "object":
        return !type.members.some(({ isMethod }) => isMethod);
      case "named":
        return this.#mayBeNamedData(type, classes, inner);
      default:
        return false;
    }
  }

  #mayBeNamedData(type: Named, classes: Declaration[], inner: (part: Type) => boolean): boolean {
    const { declaration, args } = type;
    if (!declaration) {
      if (isGlobal(type, ...REWORKINGS)) return !!args[0] && this.#hasOnlyFields(args[0], inner);
      return isBuiltInValue(type) || (isGlobal(type, ...HOLDERS) && args.every(inner));
    }
    if (declaration.class && !declaration.class.isAbstract) {
      classes.push(declaration);
      return true;
    }
    const { members, unknown } = membersOf(this.types, type);
    return !members.some(({ syntax }) => syntax.isMethod) && (!unknown || inner(unknown));
  }

  /** `Partial<User>` is data where `User` is, and also where that is a class with fields and no methods. */
  #hasOnlyFields(type: Type, inner: (part: Type) => boolean): boolean {
    const { members, unknown } = membersOf(this.types, type);
    return (!unknown && members.length > 0 && !members.some(({ syntax }) => syntax.isMethod)) || inner(type);
  }
}

export function isAbsence(type: Type): boolean {
  return isPrimitive(type, "undefined", "null");
}
