/** Wires the components of one container by type, and tells the core what a change to that container affects. */
import { type Component, isTyped } from "../../registry/components/components.js";
import { ownWiring } from "../../registry/components/exports.js";
import { WiringError } from "../../registry/errors/errors.js";
import type { Reference } from "../../registry/input/references.js";
import type { InjectedProperty, TypeWiring, TypeWirer } from "../../registry/components/by-type.js";
import { PARAMETERS } from "../../registry/lookup/topics.js";
import type { DataRule } from "../meaning/data.js";
import * as say from "../messages.js";
import type { Catalogue } from "./catalogue.js";
import { CALLERS, type Choice, Chooser, isRequiredArgument } from "./choices.js";
import { isDeclared } from "./origins.js";
import type { Unbuilt } from "./outline.js";
import { orElse } from "./readable.js";
import { EVERYTHING } from "./shelves.js";

/** The wiring, with the reasons that the command shows. */
export interface Explained extends TypeWiring {
  /** One for each of `references`, and for each optional argument after them. None where the class cannot be read. */
  readonly choices: readonly Choice[];
  readonly unbuilt?: Unbuilt;
}

function hasOwnWiring({ content, definedWiring, definition }: Component): boolean {
  const fields = Object.keys({ ...ownWiring(content!), ...definedWiring });
  return !!definition || fields.some((name) => name !== "name" && name !== "infer");
}

/** The caller's arguments follow the dependencies anyway. */
function referencesOf(choices: readonly Choice[]): Reference[] {
  const last = choices.findLastIndex((one) => one.reference.is !== "argument" || isRequiredArgument(one));
  return choices.slice(0, last + 1).map(({ reference }) => reference);
}

/** For a class that looks like data: whether it is, since it lacks something and that is no service. */
function lacksOnlyData(choices: readonly Choice[]): boolean {
  const lacks = choices.some((one) => one.because === "caller" && isRequiredArgument(one));
  return lacks && !choices.some(({ holdsServices }) => holdsServices);
}

export class Wirer implements TypeWirer<Component> {
  /** Which of the classes that look like data are left unfilled, in the container as `#basis` describes it. */
  #verdicts = new Map<Component, boolean>();
  #basis?: { readonly parameters: unknown; readonly scopeValues: number };

  constructor(
    readonly catalogue: Catalogue,
    readonly data: DataRule,
  ) {}

  replace(old: Component | undefined, next: Component | undefined): void {
    this.#basis = undefined;
    this.catalogue.replace(old, next);
  }

  topicsOf(component: Component): string[] {
    return this.catalogue.topicsOf(component);
  }

  isUnbuilt(component: Component): boolean {
    return !!this.catalogue.profiles.of(component).unbuilt;
  }

  injectedPropertiesOf(component: Component): InjectedProperty[] {
    return orElse(() => this.catalogue.profiles.injectedPropertiesOf(component), []);
  }

  hidesType(component: Component): boolean {
    return orElse(() => this.catalogue.profiles.hidesType(component), false);
  }

  takesWhatThereIs(component: Component): boolean {
    return this.wire(component)
      .choices.flatMap((one) => one.fields ?? one)
      .some(({ because }) => because === "providers" || because === "absent");
  }

  provides(component: Component, name: string): boolean {
    return orElse(() => {
      const { profiles } = this.catalogue;
      const { origin } = profiles.of(component);
      const offers = isDeclared(origin) ? profiles.possibleOffers(origin) : [];
      return offers.some(({ as, type }) => as === "provider" && type.name === name);
    }, false);
  }

  wire(component: Component): Explained {
    try {
      return this.#wire(component);
    } catch (error) {
      if (!(error instanceof WiringError)) throw error;
      // A value object may well have an overloaded constructor.
      const isPassedOver = error.code === "INVALID" && this.#looksLikeData(component);
      return { references: [{ is: "problem", error }], choices: [], isPassedOver };
    }
  }

  #wire(component: Component): Explained {
    const { registry, profiles } = this.catalogue;
    const { unbuilt } = profiles.of(component);
    if (unbuilt) {
      const error = say.neverBuilt(component.key, unbuilt);
      return { references: [{ is: "problem", error }], choices: [], isPassedOver: true, unbuilt };
    }
    const { parameters, scopeValues } = registry;
    if (this.#basis?.parameters !== parameters || this.#basis.scopeValues !== scopeValues.size) {
      this.#verdicts = new Map();
      this.#basis = { parameters, scopeValues: scopeValues.size };
    }
    const all = this.#choose(component, (provider) => {
      if (!this.#looksLikeData(provider)) return false;
      // Whether it is filled may rest on any component or parameter further down.
      registry.noteAsked(EVERYTHING);
      registry.noteAsked(PARAMETERS);
      // Those two topics stand for all that the search asks about.
      return registry.recording([], () => this.#isData(provider));
    });
    const isPassedOver = this.#looksLikeData(component) && lacksOnlyData(all);
    const isMeant = !isPassedOver && component.wiring.allow?.includes("unfilled");
    const choices = all.map((one) =>
      isMeant && isRequiredArgument(one) ? { ...one, reference: CALLERS } : one,
    );
    return { references: referencesOf(choices), choices, isPassedOver };
  }

  #choose(component: Component, isData: (provider: Component) => boolean): Choice[] {
    const { catalogue, data } = this;
    return new Chooser(component, {
      catalogue,
      data,
      isData,
      looksLikeData: this.#looksLikeData(component),
    }).choose();
  }

  #isUnfilled(component: Component, isData: (provider: Component) => boolean): boolean {
    return orElse(() => lacksOnlyData(this.#choose(component, isData)), true);
  }

  #looksLikeData(component: Component): boolean {
    if (component.included || !isTyped(component)) return false;
    const { origin } = this.catalogue.profiles.of(component);
    return isDeclared(origin) && !!origin.class && this.data.isDataClass(origin) && !hasOwnWiring(component);
  }

  /**
   * `Pool(config: DbConfig)` and `DbConfig(url: string)` both look like data, and both are services once there is a
   * parameter `url`. The search has a stack of its own, since such a chain may be thousands long.
   */
  #isData(root: Component): boolean {
    const verdicts = this.#verdicts;
    const open = new Set<Component>();
    for (const stack = [root]; stack.length;) {
      const next = stack.at(-1)!;
      const before = stack.length;
      open.add(next);
      const ask = (provider: Component): boolean => {
        if (!verdicts.has(provider) && !open.has(provider) && this.#looksLikeData(provider)) {
          stack.push(provider);
        }
        // `Page(props: Page)` could get its subclass, which could get a `Page`. Nothing fills either of them.
        return verdicts.get(provider) ?? open.has(provider);
      };
      const verdict = verdicts.get(next) ?? this.#isUnfilled(next, ask);
      if (stack.length === before) verdicts.set(stack.pop()!, verdict);
    }
    return verdicts.get(root)!;
  }
}
