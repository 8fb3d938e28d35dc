/** Decides what each parameter of a component gets, by the first of the manual's five rules that has an answer. */
import { parseBind, strictBindNames } from "../../registry/components/bind.js";
import type { Component } from "../../registry/components/components.js";
import { WiringError } from "../../registry/errors/errors.js";
import { findParameter } from "../../registry/input/parameters.js";
import type { Reference } from "../../registry/input/references.js";
import { PARAMETERS, scopeValueTopic } from "../../registry/lookup/topics.js";
import type { Callable } from "../../registry/values.js";
import type { DataRule } from "../meaning/data.js";
import * as say from "../messages.js";
import type { Catalogue } from "./catalogue.js";
import { holdsServices, servedInside } from "./contents.js";
import { Finder, type Found } from "./finder.js";
import { isDeclared, runningParameters } from "./origins.js";
import type { Intake } from "./outline.js";
import type { Slot } from "./profiles.js";
import { asksForService, behindLazy, sortsOf } from "./wants.js";

export type Reason =
  | Found["because"]
  | "bind"
  | "scope value"
  | "parameter"
  | "caller"
  | "holds a service"
  | "absent"
  | "fields"
  | "problem";

/** What one parameter or field gets, and why. */
export interface Choice {
  readonly name: string;
  /** Its type as it is written. */
  readonly text: string;
  readonly reference: Reference;
  readonly because: Reason;
  /** Set where it is destructured. */
  readonly fields?: readonly Choice[];
  /** It is left to the caller, but has services inside it. Its class is then no data, whatever it looks like. */
  readonly holdsServices?: boolean;
}

/** What the choices for one component depend on. */
export interface Situation {
  readonly catalogue: Catalogue;
  readonly data: DataRule;
  /** Whether the component is a class that is data by its parameters. Other data is then its caller's to give. */
  readonly looksLikeData: boolean;
  readonly isData: (provider: Component) => boolean;
}

export const CALLERS: Reference = { is: "argument" };

export function isRequiredArgument({ reference }: Choice): boolean {
  return reference.is === "argument" && !!reference.unfilled;
}

function choice({ name, text }: Pick<Slot, "name" | "text">, reference: Reference, because: Reason): Choice {
  return { name, text, reference, because };
}

function failed(slot: Slot, error: WiringError): Choice {
  return choice(slot, { is: "problem", error }, "problem");
}

function isOptional({ optional, wish: { absence } }: Slot): boolean {
  return optional || (!!absence && absence.value === undefined);
}

export class Chooser {
  readonly #bound: ReadonlyMap<string, Reference>;

  constructor(
    readonly component: Component,
    readonly situation: Situation,
  ) {
    this.#bound = parseBind(component.wiring.bind ?? {}, component.folder);
  }

  /** One for each parameter. Throws if the parameters cannot be read, and `Pending` while a provider is imported. */
  choose(): Choice[] {
    const { profiles } = this.situation.catalogue;
    const slots = profiles.slotsOf(this.component);
    if (!slots || "is" in slots) return this.#withoutTypes(slots);
    this.#ensureBindable(slots.flatMap((slot) => slot.fields ?? slot).map(({ name }) => name));
    const rest = slots.find(({ isRest }) => isRest);
    const choices = slots.filter((slot) => slot !== rest).map((slot) => this.#parameter(slot));
    // An optional service that nothing provides is `undefined`. After the caller's last parameter it is left to the
    // caller too, since there it cannot take an argument that was meant for another.
    const lastOfCaller = choices.findLastIndex(({ because }) => because === "caller");
    const fixed = choices.map((one, position) => {
      const isCallers =
        position > lastOfCaller &&
        one.because === "absent" &&
        one.reference.is === "value" &&
        one.reference.value === undefined &&
        !rest;
      return this.#unlessWasteful(slots[position], isCallers ? { ...one, reference: CALLERS } : one);
    });
    return rest ? [...fixed, ...this.#rest(rest)] : fixed;
  }

  /**
   * `deps: { pool?: Pool } = {}` and `pools = new Set<Pool>()` are not injected, and a default would hide that. Where
   * the container has such a service the parameter counts as required, or is a problem if no caller could give it.
   */
  #unlessWasteful(slot: Slot, given: Choice): Choice {
    const isEmpty = given.because === "absent" || (given.because === "caller" && !isRequiredArgument(given));
    const unfilled = isEmpty && this.#wasteIn(slot);
    if (!unfilled) return given;
    return given.reference.is === "argument"
      ? choice(slot, { is: "argument", unfilled }, "holds a service")
      : failed(slot, unfilled());
  }

  #wasteIn(slot: Slot): (() => WiringError) | undefined {
    const { catalogue, isData } = this.situation;
    if (this.component.wiring.allow?.includes("unfilled")) return undefined;
    const finder = (field: Slot): Finder => new Finder(catalogue, this.component, field, isData);
    for (const whole of slot.fields ?? [slot]) {
      if (this.#bound.has(whole.name)) continue;
      const element = finder(whole).collected();
      if (element) return () => say.notCollected(whole, element.name);
      const field = servedInside(catalogue.profiles, whole, (one) => finder(one).isServed());
      if (field) return () => say.goesWithout(whole, field);
    }
    return undefined;
  }

  #ensureBindable(names: readonly string[]): void {
    const stray = this.#bound.size
      ? strictBindNames(this.component).find((name) => !names.includes(name))
      : undefined;
    if (stray !== undefined) throw say.strayBind(stray, names.filter(Boolean));
  }

  /** Types are not needed where the function that runs has no parameters, or `bind` names them all. */
  #withoutTypes(intake?: Exclude<Intake, { is: "read" }>): Choice[] {
    const parameters = runningParameters(this.component.content!.target as Callable);
    if (!parameters?.every(({ name }) => this.#bound.has(name!))) throw this.#unreadable(intake);
    this.#ensureBindable(parameters.map(({ name }) => name!));
    return parameters.map(({ name }) => choice({ name: name!, text: "" }, this.#bound.get(name!)!, "bind"));
  }

  #unreadable(intake?: Exclude<Intake, { is: "read" }>): WiringError {
    if (intake) {
      const { name, line, scope } = intake.declaration;
      return say.unreadableSignature(intake.is, name, { file: scope.module.source, line });
    }
    const { origin } = this.situation.catalogue.profiles.of(this.component);
    if (!origin || isDeclared(origin)) return say.notLocated(false);
    return origin.is === "foreign" && origin.origin === "script"
      ? say.noTypes(origin.from)
      : say.notLocated(origin.is === "unsure");
  }

  /** `...routes: Route[]` gets each provider, before any arguments that the caller has left. */
  #rest(slot: Slot): Choice[] {
    const bound = this.#bound.get(slot.name);
    if (bound) return bound.is === "argument" ? [] : [failed(slot, say.boundRest(slot))];
    const finder = this.#finder(slot);
    const wants = slot.wish.wants.filter(({ is }) => is === "list");
    const found = finder.find({ wants }, false)?.reference;
    if (found?.is === "list") return found.references.map((one) => choice(slot, one, "providers"));
    // What is no list, such as `...args: Parameters<Handler>`, is plainly the caller's.
    if (slot.type.is === "list") this.#ensureFollowed(slot, finder);
    const waste = this.#wasteIn(slot);
    return waste ? [failed(slot, waste())] : [];
  }

  #parameter(slot: Slot): Choice {
    if (!slot.fields) return this.#filled(slot) ?? this.#unfilled(slot);
    const filled = slot.fields.map((field) =>
      this.#bound.get(field.name)?.is === "argument" ? undefined : this.#filled(field),
    );
    // The caller can give the whole object, but never a part of it. An entity is not made a service by one field
    // that happens to be named like a parameter.
    const lacks = slot.fields.some((field, position) => !filled[position] && !this.#mayLack(field));
    const isData = this.situation.looksLikeData && this.situation.data.isData(slot.type);
    const isCallers = filled.some(Boolean) ? isData && lacks : isData || lacks || isOptional(slot);
    if (isCallers) return this.#leftToCaller(slot);
    const fields = slot.fields.map((field, position) => {
      const absent: Reference = {
        is: "value",
        value: field.optional ? undefined : field.wish.absence?.value,
      };
      return (
        filled[position] ??
        (this.#mayLack(field)
          ? this.#unlessWasteful(field, choice(field, absent, "absent"))
          : failed(field, this.#nothingFills(field, true)))
      );
    });
    const list: Reference = {
      is: "list",
      references: fields.map(({ reference }) => reference),
      names: fields.map(({ name }) => name),
    };
    return { ...choice(slot, list, "fields"), fields };
  }

  #mayLack(slot: Slot): boolean {
    return slot.optional || !!slot.wish.absence;
  }

  #finder(slot: Slot): Finder {
    const { catalogue, looksLikeData, data, isData } = this.situation;
    return new Finder(
      catalogue,
      this.component,
      slot,
      (provider) => looksLikeData && data.isData(slot.type) && isData(provider),
    );
  }

  /** What the five rules give. A parameter that is wrong gets a problem of its own, so that the others still show. */
  #filled(slot: Slot): Choice | undefined {
    try {
      return this.#byRules(slot);
    } catch (error) {
      if (error instanceof WiringError) return failed(slot, error);
      throw error;
    }
  }

  #byRules(slot: Slot): Choice | undefined {
    const { registry, profiles } = this.situation.catalogue;
    const { name, wish } = slot;
    const bound = this.#bound.get(name);
    if (bound?.is === "argument") return this.#leftToCaller(slot);
    if (bound?.is === "parameter") this.#parameterCalled(bound.name, slot);
    if (bound) return choice(slot, bound, "bind");

    registry.noteAsked(scopeValueTopic(name));
    if (registry.scopeValues.has(name)) {
      // `user: () => User` is how a singleton reads the value of whichever scope is running.
      const lazy = behindLazy(wish);
      const isLazy = !!lazy && asksForService(profiles.types, lazy);
      const value: Reference = {
        is: "named",
        name,
        optional: isLazy ? !!lazy.absence : isOptional(slot),
      };
      return choice(slot, isLazy ? { is: "lazy", reference: value } : value, "scope value");
    }

    const finder = this.#finder(slot);
    const found = finder.find(wish, slot.optional);
    if (found) return choice(slot, found.reference, found.because);
    this.#ensureFollowed(slot, finder);
    return this.#parameterCalled(name, slot)
      ? choice(slot, { is: "parameter", name }, "parameter")
      : undefined;
  }

  /** Refuses a type that may stand for a component, where syntax alone cannot say which. */
  #ensureFollowed(slot: Slot, finder: Finder): void {
    const { unreadable, mentions = [] } = slot.wish;
    if (unreadable === undefined && !this.#mayLack(slot)) return;
    const isProvided = mentions.some((type) => finder.isProvided(type));
    // `Partial<Options>` cannot be followed either, but whatever it comes to is data.
    if (unreadable && (isProvided || !this.situation.data.isData(slot.type))) {
      throw say.cannotFollow(slot, unreadable);
    }
    if (isProvided) throw say.cannotFollow(slot, "it allows for several types");
  }

  /** Whether there is such a parameter. Throws if its value is not of the sort that the slot declares. */
  #parameterCalled(name: string, slot: Slot): boolean {
    const { registry, profiles } = this.situation.catalogue;
    registry.noteAsked(PARAMETERS);
    const found = findParameter(registry.parameters, name);
    const sorts = found && sortsOf(profiles.types, slot.type);
    const sort = found?.[0] === null ? "null" : typeof found?.[0];
    if (sorts && !sorts.includes(sort) && !(slot.optional && sort === "undefined")) {
      throw say.wrongSort(slot, name, sort, sorts);
    }
    return !!found;
  }

  #unfilled(slot: Slot): Choice {
    const { catalogue, data, looksLikeData } = this.situation;
    const { wish, optional } = slot;
    const isService =
      asksForService(catalogue.profiles.types, wish) && !(looksLikeData && data.isData(slot.type));
    if (!isService) return this.#leftToCaller(slot);
    if (this.#mayLack(slot)) {
      return choice(slot, { is: "value", value: optional ? undefined : wish.absence!.value }, "absent");
    }
    const absence = behindLazy(wish)?.absence;
    if (absence) return choice(slot, { is: "lazy", reference: { is: "value", ...absence } }, "absent");
    const isList = wish.wants.some(({ is }) => is === "list");
    return isList ? failed(slot, this.#nothingFills(slot, true)) : this.#leftToCaller(slot);
  }

  #leftToCaller(slot: Slot): Choice {
    const reference = isOptional(slot)
      ? CALLERS
      : ({ is: "argument", unfilled: () => this.#nothingFills(slot, false) } as const);
    return {
      ...choice(slot, reference, "caller"),
      holdsServices: this.situation.looksLikeData && !isOptional(slot) && this.#holdsServices(slot),
    };
  }

  #holdsServices(slot: Slot): boolean {
    const { catalogue, data } = this.situation;
    return holdsServices(catalogue.profiles, data, slot, (one) => this.#finder(one).isServed());
  }

  #nothingFills(slot: Slot, needsProvider: boolean): WiringError {
    const { catalogue } = this.situation;
    const required = slot.fields?.filter((field) => !this.#mayLack(field)) ?? [];
    const blamed = required.find((field) => this.#holdsServices(field)) ?? required[0] ?? slot;
    const [want] = blamed.wish.wants;
    const held = want && "type" in want ? catalogue.ofClass(want.type).map(({ component }) => component) : [];
    const other = held.find((component) => component !== this.component && !component.included);
    const unbuilt = other && catalogue.profiles.of(other).unbuilt;
    const isBound = this.#bound.get(blamed.name)?.is === "argument";
    const element = !isBound && this.#finder(blamed).collected();
    if (element) return say.notCollected(blamed, element.name);
    const wantsService = !isBound && asksForService(catalogue.profiles.types, blamed.wish);
    return say.nothingFills(blamed, {
      wantsService,
      needsProvider,
      holdsServices:
        catalogue.profiles.fieldsOf(blamed.type).length > 0 &&
        !slot.fields &&
        !other &&
        this.#holdsServices(slot),
      namesake: other && { key: other.key, unbuilt },
    });
  }
}
