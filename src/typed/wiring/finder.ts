/** Finds the components that meet a parameter's wish: a definition of the type's name, and then the table. */
import path from "node:path";
import { type Component, original } from "../../registry/components/components.js";
import type { Reference } from "../../registry/input/references.js";
import { fold, lastPart } from "../../registry/keys.js";
import { decorationsOf } from "../../registry/lookup/decorators.js";
import { isFolder, lookUp } from "../../registry/lookup/lookup.js";
import { isFunction, isString } from "../../registry/values.js";
import { fingerprint } from "../meaning/matching.js";
import { exportedName } from "../meaning/names.js";
import type { Named } from "../meaning/types.js";
import * as say from "../messages.js";
import { WHOLE_EXPORT } from "../syntax/declarations.js";
import type { Catalogue, Match } from "./catalogue.js";
import { collectedIn, isEntity } from "./contents.js";
import type { Offer, Slot } from "./profiles.js";
import { namesOf } from "./shelves.js";
import { namedIn, type Want, type Wish } from "./wants.js";

export interface Found {
  readonly reference: Reference;
  readonly because: "definition" | "class" | "provider" | "providers" | "typeof" | "wrapped";
}

type Single = Extract<Want, { type: Named }>;

function distinct(matches: readonly Match[]): Component[] {
  return [...new Set(matches.map(({ component }) => component))];
}

/** Looks on behalf of one parameter of one component. */
export class Finder {
  constructor(
    readonly catalogue: Catalogue,
    readonly asker: Component,
    readonly slot: Slot,
    /** The components whose instances this parameter is not to get. */
    readonly shuns: (component: Component) => boolean,
  ) {}

  find(wish: Wish, mayLack: boolean, isLazy = false): Found | undefined {
    for (const want of wish.wants) {
      const found = this.#meet(want, mayLack || !!wish.absence, isLazy);
      if (found) return found;
    }
    return undefined;
  }

  /** Whether any component could be injected as this type. */
  isProvided(type: Named): boolean {
    return this.#eligible(this.catalogue.providersOf(type), true).length > 0;
  }

  /** For a slot such as `Set<Route>`: the type inside it that components provide. */
  collected(): Named | undefined {
    const { types } = this.catalogue.profiles;
    return collectedIn(types, this.slot.wish).find((type) => !isEntity(types, type) && this.isProvided(type));
  }

  /** Whether a component or a definition stands for any type that the slot names, or holds in a collection. */
  isServed(): boolean {
    const isDefined = (type: Named): boolean =>
      namesOf(type).some((name) => this.#definitionsCalled(name, type).length > 0);
    return (
      namedIn(this.slot.wish).some((type) => this.isProvided(type) || isDefined(type)) || !!this.collected()
    );
  }

  #meet(want: Want, mayLack: boolean, isLazy: boolean): Found | undefined {
    if ("type" in want) return this.#one(want, mayLack, isLazy);
    if (want.is === "list") {
      const references = this.#every(want.inner);
      this.catalogue.ensureComplete();
      return references && { reference: { is: "list", references }, because: "providers" };
    }
    const found = this.find(want.inner, false, true);
    return found && { ...found, reference: { is: "lazy", reference: found.reference } };
  }

  /** The members of a list, by the first of the wants that has any. */
  #every({ wants, absence }: Wish): Reference[] | undefined {
    return wants.map((want) => this.#all(want, !!absence)).find((references) => references?.length);
  }

  #all(want: Want, mayLack: boolean): Reference[] | undefined {
    if (want.is === "list") return undefined;
    if ("inner" in want) return this.#every(want.inner)?.map((reference) => ({ is: "lazy", reference }));
    const providers = this.#providers(want, mayLack);
    this.#ensureNoneLost(want.type);
    this.#ensureNoneInferred(want.type);
    const dispensable = this.slot.optional || providers.length > 1;
    return providers.flatMap((component) => {
      const type = want.is === "class" ? this.#classBehind(component, want.type) : want.type;
      return (type && this.#referenceTo(component, { ...want, type }, dispensable)) ?? [];
    });
  }

  /** In `(typeof Job)[]` each provider stands for its own class, also once it is overridden. A factory has none. */
  #classBehind(component: Component, base: Named): Named | undefined {
    const { profiles } = this.catalogue;
    const exact = profiles.offersOf(component).find(({ as }) => as === "exact");
    return exact?.type ?? (profiles.kindOf(component) === "class" ? base : undefined);
  }

  #one(want: Single, mayLack: boolean, isLazy: boolean): Found | undefined {
    const { catalogue } = this;
    const { type } = want;
    const ofClass = catalogue.ofClass(type);
    const having = (...roles: Offer["as"][]): Component[] =>
      this.#eligible(
        ofClass.filter(({ offer }) => roles.includes(offer.as)),
        mayLack,
        want,
      );
    const rules: [Found["because"], () => Component[]][] = [
      ["wrapped", () => this.#decorated(want)],
      ["wrapped", () => (isLazy ? [] : this.#replaced(want, true))],
      ["definition", () => having("name")],
      ["definition", () => this.#definitionsFor(type)],
      want.is === "class" ? ["typeof", () => having("exact", "class")] : ["class", () => having("exact")],
      ["wrapped", () => (isLazy ? [] : this.#replaced(want, false))],
      ["provider", () => (want.is === "class" ? [] : this.#providers(want, mayLack))],
    ];
    for (const [because, candidatesOf] of rules) {
      const candidates = candidatesOf();
      const references = candidates.flatMap((component) => this.#referenceTo(component, want, mayLack) ?? []);
      // One class under two keys is still one class.
      if (references.length > 1 && because !== "typeof") {
        throw say.ambiguous(
          this.slot,
          type,
          candidates.map(({ key }) => key),
          because === "definition",
        );
      }
      if (references.length) return { reference: references[0], because };
    }
    catalogue.ensureComplete();
    if (want.is === "instance") this.#ensureNoneLost(type);
    // A required parameter that nothing fills is reported anyway, unless it is meant for the caller.
    if (want.is === "instance" && mayLack) this.#ensureNoneInferred(type);
    const reference = want.is === "class" && this.#classOutside(type);
    return reference ? { reference, because: "typeof" } : undefined;
  }

  /** For a decorator, the component that it decorates, if that has the type. The core links it to what it wraps. */
  #decorated({ is, type }: Single): Component[] {
    if (is === "class" || !this.asker.decorates) return [];
    const { targets, wait } = decorationsOf(this.catalogue.registry);
    if (wait) throw wait;
    const target = targets.get(this.asker.key);
    return target && this.#provides(this.#behind(target), type) ? [target] : [];
  }

  /**
   * For an override, its own key if what it replaces has the type. `exactly` is for where that is the very class or
   * the definition of that name. Where it only extends the class, a component of that class comes first, as ever.
   */
  #replaced({ is, type }: Single, exactly: boolean): Component[] {
    const { key, definition } = this.asker;
    if (is !== "instance" || !definition?.isOverride) return [];
    const { profiles, matcher } = this.catalogue;
    const [replaced, name] = [definition.replaces!, lastPart(String(key))];
    const isNamed =
      !!original(replaced).definition &&
      namesOf(type).includes(name) &&
      this.#standsFor(replaced, type, name);
    const fits = (offer: Offer): boolean =>
      (offer.as === "provider" ? !exactly : offer.as === "exact" || offer.as === "name") &&
      matcher.matches(offer.type, type);
    return isNamed || profiles.offersOf(replaced).some(fits) ? [this.asker] : [];
  }

  #providers(want: Single, mayLack: boolean): Component[] {
    const matches = this.catalogue.providersOf(want.type);
    const doubtful = this.catalogue
      .doubtsAbout(want.type)
      .find((one) => one !== this.asker && !matches.some(({ component }) => component === one));
    if (doubtful) throw say.mayProvide(this.slot, doubtful.key);
    return this.#eligible(matches, mayLack, want);
  }

  /** A list that is short of a value, or a parameter that is `undefined`, would show only in production. */
  #ensureNoneLost(type: Named): void {
    const lookalike = this.catalogue
      .lookalikesOf(type)
      .find((one) => one !== this.asker && !this.#provides(one, type));
    if (lookalike && this.catalogue.profiles.kindOf(lookalike) === "class") {
      throw say.nearMiss(this.slot, lookalike.key, "mixin");
    }
    if (lookalike) throw say.maySatisfy(this.slot, lookalike.key);
    const near = this.catalogue
      .nearMissesOf(type)
      .find(({ component }) => component !== this.asker && !this.#provides(component, type));
    if (!near) return;
    const { component, offer } = near;
    const why = offer.isFactory ? "factory" : offer.type.id === type.id ? "argument" : "export";
    throw say.nearMiss(this.slot, component.key, why);
  }

  #ensureNoneInferred(type: Named): void {
    const suspect = this.catalogue
      .inferringOf(type)
      .find((one) => one !== this.asker && !this.#provides(one, type));
    if (suspect) {
      const isClass = this.catalogue.profiles.kindOf(suspect) === "class";
      throw say.nearMiss(this.slot, suspect.key, isClass ? "mixin" : "inferred");
    }
  }

  #eligible(matches: readonly Match[], mayLack: boolean, want?: Single): Component[] {
    const components = distinct(matches.filter(({ offer }) => mayLack || !offer.mayLack)).filter(
      (component) => {
        const { kind, definition } = original(component);
        if (this.#isAsker(component)) return false;
        // A value is no constructor, unless it has been put in the place of one.
        if (want?.is === "constructor") return kind !== "value" || !!definition;
        return !this.shuns(component);
      },
    );
    // An alias gets here only by replacing a provider. It is not a second one beside its target.
    const all = new Set(components);
    return components.filter((one) => this.#behind(one) === one || !all.has(this.#behind(one)));
  }

  #isAsker(component: Component): boolean {
    return this.#behind(component) === this.asker;
  }

  /** The component that a chain of aliases ends in. */
  #behind(start: Component): Component {
    const { registry } = this.catalogue;
    const chain = new Set([start]);
    for (const { kind, included, dependencies } of chain) {
      if (kind !== "alias" || included) break;
      const [reference] = dependencies!;
      if (reference.is !== "instance") break;
      registry.noteAsked(isString(reference.key) ? fold(reference.key) : reference.key);
      const next = lookUp(registry, reference.key);
      if (next && !isFolder(next)) chain.add(next);
    }
    return [...chain].at(-1)!;
  }

  #definitionsCalled(name: string, type: Named): Component[] {
    return this.catalogue
      .definitionsCalled(name)
      .filter((definition) => this.#standsFor(definition, type, name) && !this.#isAsker(definition));
  }

  #definitionsFor(type: Named): Component[] {
    for (const name of namesOf(type)) {
      const definitions = this.#definitionsCalled(name, type);
      if (definitions.length === 1) this.#ensureOneType(definitions[0], type, name);
      if (definitions.length) return definitions;
    }
    return [];
  }

  #provides(component: Component, type: Named): boolean {
    const { profiles, matcher } = this.catalogue;
    return profiles
      .offersOf(component)
      .some((offer) => offer.as !== "doubt" && matcher.matches(offer.type, type));
  }

  /** A fake in the place of `billing/Logger` is known to be that `Logger`, and does not stand for another. */
  #standsFor(definition: Component, type: Named, name: string): boolean {
    const namesakesIn = (component: Component): Offer[] =>
      this.catalogue.profiles
        .offersOf(component)
        .filter((offer) => offer.as !== "doubt" && namesOf(offer.type).includes(name));
    const replaced = original(definition).definition!.replaces;
    // Not even where `billing/Logger` extends the other, whose users would otherwise get the fake too.
    const scanned = replaced?.path === undefined ? [] : namesakesIn(replaced);
    if (scanned.some((offer) => offer.as === "exact" && offer.type.id !== type.id)) return false;
    return !namesakesIn(definition).length || this.#provides(definition, type);
  }

  #ensureOneType(definition: Component, type: Named, name: string): void {
    const { catalogue } = this;
    // Where its own types say which it is, nothing rests on the name.
    if (this.#provides(definition, type)) return;
    const own = fingerprint(catalogue.profiles.types, type);
    const other = catalogue
      .requestsFor(name, own)
      .find((request) => request.fingerprint !== own && !catalogue.matcher.matches(request.type, type));
    if (other) throw say.servesTwo(definition.key, this.slot, other.slot);
  }

  #referenceTo(component: Component, { is, type }: Single, dispensable: boolean): Reference | undefined {
    if (is !== "class") return { is, key: component.key, rooted: true, dispensable };
    const holder = this.#behind(component);
    const { kind, content } = original(holder);
    const holdsClass = !content || ((kind === "class" || kind === "value") && isFunction(content.target));
    if (holdsClass) return { is: "classOf", key: holder.key, rooted: true };
    // Where an instance or a factory has been put in its place, the class is still the class. After an override it
    // is at hand, and an ES module need not be imported again, which `create` could not wait for.
    let first = original(holder);
    while (first.definition?.isOverride) first = original(first.definition.replaces!);
    const isAtHand =
      first.content && !first.definition && this.catalogue.profiles.of(first).origin === type.declaration;
    return isAtHand ? { is: "value", value: first.content!.target } : this.#classOutside(type);
  }

  /** A class that is no component, such as an entity in a folder that is not scanned, is taken from its module. */
  #classOutside({ declaration, foreign }: Named): Reference | undefined {
    const { file } = this.asker;
    const fromFile = (target: string): string =>
      file && path.isAbsolute(file)
        ? `./${path.relative(path.dirname(file), target).split(path.sep).join("/")}`
        : target;
    const inModule = (name: string, fields: readonly string[]): Reference =>
      fields.reduce<Reference>((reference, field) => ({ is: "field", field, reference }), {
        is: "module",
        name,
      });
    if (foreign) {
      if (foreign.origin === "global") return undefined;
      return inModule(foreign.origin === "script" ? fromFile(foreign.from) : foreign.from, foreign.path);
    }
    const { scope } = declaration!;
    const exported = exportedName(declaration!);
    if (scope.parent || !exported) return undefined;
    return inModule(fromFile(scope.module.file), exported === WHOLE_EXPORT ? [] : [exported]);
  }
}
