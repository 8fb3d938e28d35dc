/** A profile is all that types say of one component. It is the same in every container that has the component. */
import { type Component, original } from "../../registry/components/components.js";
import type { Kind } from "../../registry/input/wiring.js";
import { type Callable, isFunction } from "../../registry/values.js";
import { classesOf, isBuiltIn, lineageOf, membersOf, mixinsOf, type Placed } from "../meaning/heritage.js";
import { exportedName, idOf } from "../meaning/names.js";
import { INFERRED, type Named, type Type, type Types } from "../meaning/types.js";
import * as say from "../messages.js";
import { DECLARATION_FILE } from "../syntax/parse.js";
import type { Annotated, Declaration, Parameter } from "../syntax/summary.js";
import { isDeclared, type Origin, type Origins, runningParameters } from "./origins.js";
import {
  type Intake,
  intakeOf,
  outputOf,
  type Provided,
  providedBy,
  suspectsOf,
  type Unbuilt,
  unbuiltBecause,
} from "./outline.js";
import { type Wish, wishOf } from "./wants.js";

/** One way in which a component answers to a type. */
export interface Offer extends Provided {
  /**
   * `exact`: it is of that very class. `class`: it holds the class, which is never built. `name`: the class was made
   * the name of its definition, which so stands for the type, though not in lists. `doubt`: it may provide a type
   * of that name, but syntax cannot show it, and so a look-up of that name is refused.
   */
  readonly as: "provider" | "exact" | "class" | "name" | "doubt";
  /** For a doubt about a value whose `satisfies` may have been lost, or a mixin's `implements`: its members. It may be any type that has no others. */
  readonly members?: readonly string[];
  /** For a doubt about `const greet: Handler = …`, which is called as a factory, and so is not given as a `Handler`. */
  readonly isFactory?: boolean;
  /** For a doubt about a factory or value that declares no type. A package's type then stands for all of that package. */
  readonly isInferred?: boolean;
}

/** A place that has to be filled: a parameter, or a field of a destructured one. */
export interface Slot extends Omit<Annotated, "type"> {
  readonly file: string;
  readonly type: Type;
  readonly wish: Wish;
  readonly isRest?: boolean;
  /** Set if it is destructured. */
  readonly fields?: readonly Slot[];
}

function isErrorClass(target: unknown): boolean {
  return isFunction(target) && target.prototype instanceof Error;
}

/** The classes that a running class extends, the nearest first. One may be written as a function. */
export function basesOf(target: unknown): Callable[] {
  const base: unknown = isFunction(target) && Object.getPrototypeOf(target);
  return isFunction(base) && base.prototype ? [base, ...basesOf(base)] : [];
}

/** A declaration file has only `{ size }?: Options` for `{ size }: Options = DEFAULTS`, but the code that runs has it all. */
function withDefaults(parameter: Parameter, target: Callable, position: number): Parameter {
  const { pattern } = parameter;
  const running = pattern && runningParameters(target)?.[position];
  if (!running?.fields) return parameter;
  const optional = running.fields.filter((field) => field.optional).map(({ name }) => name);
  const fields = pattern!.fields.map(({ name }) => ({ name, hasDefault: optional.includes(name) }));
  const hidesDefault = running.optional && optional.length < running.fields.length;
  return { ...parameter, pattern: { ...pattern!, fields, hidesDefault } };
}

interface Profile {
  readonly origin: Origin;
  readonly unbuilt?: Unbuilt;
  offers?: readonly Offer[];
  slots?: readonly Slot[] | Exclude<Intake, { is: "read" }>;
}

/** What the text of an `import` definition says of it. */
interface Imported {
  readonly kind: Kind;
  readonly offers: readonly Offer[];
  /** All that it may give has been found, and has types. */
  readonly isRead: boolean;
}

/** The kind that the core will guess for an export, once it has run. */
function expectedKind(origin: Origin): Kind {
  if (!isDeclared(origin) || origin.class) return "class";
  return origin.value?.signatures.length ? "factory" : "value";
}

function asDoubt(offer: Offer): Offer {
  return { ...offer, as: "doubt" };
}

export class Profiles {
  readonly #profiles = new WeakMap<Component, Profile>();
  readonly #imports = new WeakMap<Component, Imported>();

  constructor(
    readonly types: Types,
    readonly origins: Origins,
  ) {}

  /** For a component that is loaded. */
  of(component: Component): Profile {
    let profile = this.#profiles.get(component);
    if (!profile) {
      const { kind, content } = component;
      const origin = kind === "alias" ? undefined : this.origins.of(component);
      const bySyntax = isDeclared(origin) ? unbuiltBecause(this.types, origin) : undefined;
      const unbuilt = isErrorClass(content!.target) ? "extends Error" : bySyntax;
      this.#profiles.set(component, (profile = { origin, unbuilt }));
    }
    return profile;
  }

  /** An `import` definition is not loaded to see what it provides, so it offers the same before and after. */
  offersOf(visible: Component): readonly Offer[] {
    const component = original(visible);
    if (component.definition?.source === "import") {
      return [...this.#imported(component).offers, ...this.#inheritedOffers(component)];
    }
    if (!component.content) return this.#inheritedOffers(component);
    return (this.of(component).offers ??= [
      ...this.#ownOffers(component),
      ...this.#inheritedOffers(component),
    ]);
  }

  /** Whether an `import` definition may be of a type that neither its text, its class nor what it replaces shows. */
  hidesType(component: Component): boolean {
    return !this.#imported(component).isRead && !this.#inheritedOffers(component).length;
  }

  /** Until it is imported, the core takes an `import` definition for a class. */
  kindOf(visible: Component): Kind {
    const component = original(visible);
    return component.definition?.source === "import" ? this.#imported(component).kind : component.kind;
  }

  /** What a declaration would offer as a component, before it has run and its kind is known. */
  possibleOffers(declaration: Declaration): Offer[] {
    if (unbuiltBecause(this.types, declaration)) return this.#asClass(declaration, "class");
    const asValue = declaration.class ? [] : this.#valueOffers(declaration);
    return [...this.#declaredOffers(declaration, false), ...asValue];
  }

  /** Whether it is a class whose bases show only when it runs: `extends Timestamped(Store)`, or one in JavaScript. */
  hidesBases(declaration: Declaration): boolean {
    const isHidden = (type: Type): boolean => type.is === "unreadable" || type.foreign?.origin === "script";
    return !!declaration.class && lineageOf(this.types, this.types.own(declaration)).some(isHidden);
  }

  /** Whether the syntax of a loaded component shows all that it extends. */
  showsBases(component: Component): boolean {
    const { origin } = this.of(component);
    return component.kind !== "class" || (isDeclared(origin) && !this.hidesBases(origin));
  }

  /** Its parameters, or why they are not known. Undefined if its declaration was not found. */
  slotsOf(component: Component): Profile["slots"] {
    const profile = this.of(component);
    return isDeclared(profile.origin)
      ? (profile.slots ??= this.declaredSlots(profile.origin, component.content!.target as Callable))
      : undefined;
  }

  declaredSlots(declaration: Declaration, target?: Callable): NonNullable<Profile["slots"]> {
    const intake = intakeOf(this.types, declaration);
    if (intake.is !== "read") return intake;
    if (!intake.signature) return [];
    const { syntax, context } = intake.signature;
    const hasLostDefaults = target && DECLARATION_FILE.test(context.scope.module.source);
    return syntax.parameters.map((parameter, position) =>
      this.#parameterSlot({
        syntax: hasLostDefaults ? withDefaults(parameter, target, position) : parameter,
        context,
      }),
    );
  }

  /** The fields of an object that is not destructured, as if it were. */
  fieldsOf(type: Type): Slot[] {
    return membersOf(this.types, type).members.map((member) => this.#slot(member));
  }

  /** The properties that another container's decorator would fill, those of its base classes too. */
  injectedPropertiesOf(component: Component): Slot[] {
    const { origin } = this.of(component);
    if (!isDeclared(origin) || !origin.class) return [];
    const { types } = this;
    const found: Slot[] = [];
    for (const type of classesOf(types, types.own(origin))) {
      const context = types.inside(type);
      found.push(...type.declaration!.class!.injected.map((syntax) => this.#slot({ syntax, context })));
    }
    return found;
  }

  #slot({ syntax: { name, text, optional, line, type: written }, context }: Placed<Annotated>): Slot {
    const type = this.types.of(written, context);
    return {
      name,
      text,
      optional,
      line,
      file: context.scope.module.source,
      type,
      wish: wishOf(this.types, type),
    };
  }

  #parameterSlot(parameter: Placed<Parameter>): Slot {
    const slot = this.#slot(parameter);
    const { pattern, isRest } = parameter.syntax;
    if (!pattern) return isRest ? { ...slot, isRest } : slot;
    const { members, unknown } = membersOf(this.types, slot.type);
    const names = [...pattern.fields, ...(pattern.hasRest ? members.map(({ syntax }) => syntax) : [])].map(
      ({ name }) => name,
    );
    const fields = [...new Set(names)].map((name): Slot => {
      const member = members.find(({ syntax }) => name && syntax.name === name);
      const hasDefault = pattern.fields.some((field) => field.name === name && field.hasDefault);
      if (member) {
        const field = this.#slot(member);
        return { ...field, optional: hasDefault || (field.optional && !pattern.hidesDefault) };
      }
      // A field of `{ size }: any` is `any` too. One of any other type whose fields are not known is refused.
      const why = slot.wish.unreadable ?? "its fields cannot be read";
      const type: Type = unknown?.is === "primitive" ? unknown : { is: "unreadable", why };
      return { ...slot, name, optional: hasDefault, type, wish: wishOf(this.types, type) };
    });
    return { ...slot, fields };
  }

  /** The type that a class gives its instances. */
  #typeOfClass(origin: Origin): Named | undefined {
    if (isDeclared(origin)) return origin.class && this.types.own(origin);
    return origin?.is === "foreign" ? (this.types.reference(origin, []) as Named) : undefined;
  }

  #declaredOffers(declaration: Declaration, isValue: boolean): Offer[] {
    const provided = outputOf(this.types, declaration, isValue).flatMap((type) =>
      providedBy(this.types, type),
    );
    const offers = provided.flatMap((one, position): Offer[] => [
      { ...one, as: declaration.class && !position ? "exact" : "provider" },
      // Without its tsconfig.json, `implements Route` from "@/route" may well be the `Route` of "./route".
      ...(one.type.foreign?.origin === "absent" ? [{ ...one, as: "doubt" } as const] : []),
    ]);
    const suspects = suspectsOf(this.types, declaration, isValue);
    const lost = declaration.class ? this.#lostInterfaces(this.types.own(declaration)) : [];
    return [...offers, ...lost, ...suspects.map((type): Offer => ({ type, as: "doubt", isInferred: true }))];
  }

  /** A declaration file has the members of a mixin's class, and not what that implements. */
  #lostInterfaces(own: Named): Offer[] {
    return mixinsOf(this.types, own).flatMap(({ type }): Offer[] =>
      type.is === "object" && DECLARATION_FILE.test(type.context.scope.module.source)
        ? [{ type: own, as: "doubt", members: type.members.map(({ name }) => name) }]
        : [],
    );
  }

  #ownOffers(component: Component): Offer[] {
    const { kind, content } = component;
    const { origin, unbuilt } = this.of(component);
    if (unbuilt) return this.#asClass(origin, "class");
    if (origin && "candidates" in origin) {
      return origin.candidates.flatMap((one) => this.#declaredOffers(one, kind === "value")).map(asDoubt);
    }
    // A module that a manifest has handed over has no source here, and may be of any type.
    if (!origin && kind !== "value" && !component.definition && !this.origins.homeOf(component)) {
      throw say.noSource(component.key);
    }
    const hidden = this.showsBases(component) ? [] : basesOf(content!.target);
    return [...this.#offersFrom(origin, kind), ...hidden.flatMap((base) => this.#offersAs(base, component))];
  }

  #asClass(origin: Origin, as: Offer["as"]): Offer[] {
    const type = this.#typeOfClass(origin);
    return type ? [{ type, as }] : [];
  }

  /** What a component of this kind offers, as far as its text shows. */
  #offersFrom(origin: Origin, kind: Kind): Offer[] {
    if (!isDeclared(origin)) return kind === "class" ? this.#asClass(origin, "exact") : [];
    if (kind === "value") return this.#valueOffers(origin);
    const asValue = kind === "factory" ? this.#declaredOffers(origin, true) : [];
    const doubts = asValue.map((offer) => ({ ...asDoubt(offer), isFactory: true }));
    return [...this.#declaredOffers(origin, false), ...doubts];
  }

  #imported(component: Component): Imported {
    if (!this.#imports.has(component)) {
      const origins = this.origins.ofImport(component);
      const [first, ...others] = new Map(origins.map((one) => [one && idOf(one), one])).values();
      const given = component.definedWiring!.kind ?? component.baseWiring.kind;
      const offersOf = (origin: Origin): Offer[] =>
        isDeclared(origin) && unbuiltBecause(this.types, origin)
          ? this.#asClass(origin, "class")
          : this.#offersFrom(origin, given ?? expectedKind(origin));
      const hasTypes = (origin: Origin): boolean =>
        isDeclared(origin) || (origin?.is === "foreign" && origin.origin === "package");
      this.#imports.set(component, {
        kind: given ?? expectedKind(first),
        offers: others.length ? [first, ...others].flatMap(offersOf).map(asDoubt) : offersOf(first),
        isRead: [first, ...others].every(hasTypes),
      });
    }
    return this.#imports.get(component)!;
  }

  #valueOffers(declaration: Declaration): Offer[] {
    const { types } = this;
    if (declaration.class) return [{ type: types.own(declaration), as: "class" }];
    // Declarations lose `satisfies`, which the source still has.
    const { scope } = declaration;
    const source = types.names.project.behindDeclarations(scope);
    const exported = source && exportedName(declaration);
    const written = exported ? types.names.member({ is: "module", scope: source }, exported) : undefined;
    if (written?.is === "declared" && written.declaration.value?.types.length) {
      return this.#declaredOffers(written.declaration, true);
    }
    const [whole] = declaration.value?.types ?? [];
    // That is what `Object.freeze` makes of it.
    const type = whole?.is === "name" && whole.path.join() === "Readonly" ? whole.args[0] : whole;
    if (source || type?.is !== "object" || !DECLARATION_FILE.test(scope.module.source)) {
      return this.#declaredOffers(declaration, true);
    }
    return [{ type: types.own(declaration), as: "doubt", members: type.members.map(({ name }) => name) }];
  }

  /** Syntax cannot see through `extends Timestamped(Store)`, or into JavaScript, but the class that runs has its bases. */
  #offersAs(base: Callable, component: Component): Offer[] {
    const { origin } = this.of(component);
    const type = this.#typeOfClass(
      isDeclared(origin) ? this.origins.ofBase(base, origin, component) : this.origins.inLibrary(base),
    );
    // Which arguments a generic base was given does not show when it runs.
    const provided =
      type && !isBuiltIn(type)
        ? providedBy(this.types, { ...type, args: type.args.map(() => INFERRED) })
        : [];
    return provided.map((one) => ({ ...one, as: "provider" }));
  }

  /** A definition serves the class that names it, and all that was served by the component which it replaces. */
  #inheritedOffers(component: Component): Offer[] {
    const { standsFor, definition, kind } = component;
    const replaced = definition?.replaces
      ? this.offersOf(definition.replaces).filter(({ as }) => as !== "doubt")
      : [];
    const kept = replaced.map((offer): Offer => (offer.as === "class" ? { ...offer, as: "name" } : offer));
    const isKept = standsFor && standsFor === definition?.replaces?.standsFor;
    const type =
      standsFor && !isKept && this.#typeOfClass(this.origins.ofFunction(standsFor as Callable, component));
    if (!type) return kept;
    const provided = kind === "alias" ? [] : providedBy(this.types, type);
    return [...kept, { type, as: "name" }, ...provided.map((one): Offer => ({ ...one, as: "provider" }))];
  }
}
