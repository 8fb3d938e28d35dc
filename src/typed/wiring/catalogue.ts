/** One container's components by type. It follows the registry, so it never answers with a component that has gone. */
import {
  byOrder,
  type Component,
  isTyped,
  loadComponent,
  original,
} from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { lastPart } from "../../registry/keys.js";
import type { Registry } from "../../registry/lookup/registry.js";
import { together, waitOf } from "../../registry/pending.js";
import { addTo, isString } from "../../registry/values.js";
import { membersOf } from "../meaning/heritage.js";
import { Matcher } from "../meaning/matching.js";
import type { Named } from "../meaning/types.js";
import type { Offer, Profiles } from "./profiles.js";
import {
  askerShelf,
  classShelf,
  definitionShelf,
  doubtShelf,
  EVERYTHING,
  inferredShelf,
  memberShelf,
  nearShelf,
  offerShelves,
  providerShelves,
  type Request,
  requestsOf,
} from "./shelves.js";
import { findUnrun, type Prospect, type Unrun } from "./unrun.js";

/** A component, and one of its offers that matches. */
export interface Match {
  readonly component: Component;
  readonly offer: Offer;
}

/** Where a component has been filed. */
interface Entry {
  readonly shelves: readonly string[];
  readonly requests: readonly Request[];
  /** Set if its types could not be read. */
  readonly error?: WiringError;
}

export class Catalogue {
  readonly #shelves = new Map<string, Set<Component>>();
  readonly #entries = new Map<Component, Entry>();
  /** For each name, the different types of that name that are asked for, and who asks. */
  readonly #requests = new Map<string, Map<string, Set<Request>>>();
  readonly #unreadable = new Set<Component>();
  /** Taken in at the next look-up, since that may have to load them. */
  readonly #arrivals = new Set<Component>();
  /** The arrivals that are filed once the files which they depend on have run. */
  readonly #ready = new Set<Component>();
  #unrun?: Unrun;

  constructor(
    readonly registry: Registry,
    readonly profiles: Profiles,
    readonly matcher: Matcher,
  ) {
    for (const component of registry.known()) this.replace(undefined, component);
  }

  replace(old: Component | undefined, next: Component | undefined): void {
    if (old) this.#unfile(old);
    if (!next) return;
    this.#arrivals.add(next);
    this.profiles.origins.meet(next);
  }

  /** The shelves that a component is on, or would be. */
  topicsOf(component: Component): string[] {
    return [EVERYTHING, ...(this.#entries.get(component) ?? this.#entryOf(component)).shelves];
  }

  /** The components that are of this class, hold it, or are named by it. */
  ofClass(type: Named): Match[] {
    return this.#offersOn([classShelf(type)], (offer) => this.matcher.matches(offer.type, type));
  }

  /** In the order of `keys()`. */
  providersOf(type: Named): Match[] {
    return this.#offersOn(
      providerShelves(this.matcher, type),
      (offer) => (offer.as === "provider" || offer.as === "exact") && this.matcher.matches(offer.type, type),
    );
  }

  /** The components that may provide a type of this name, though their syntax does not show it. */
  doubtsAbout(type: Named): Component[] {
    this.#runFiles(doubtShelf(type), () => true);
    return this.#on(doubtShelf(type));
  }

  /** The factories and values that declare no type, and whose declaration files may say that it is this type. */
  inferringOf(type: Named): Component[] {
    // A package's functions take its options, and hardly ever return them.
    if (type.foreign && /(Options|Opts|Config|Configuration|Settings)$/.test(type.name)) return [];
    const hopeful = new Matcher(this.matcher.types, true);
    const fits = (offer: Offer): boolean =>
      !!offer.isInferred && (!!type.foreign || hopeful.matches(offer.type, type));
    return this.#offersOn([inferredShelf(type)], fits).map(({ component }) => component);
  }

  /** The values from declaration files that have all the members of a type, and so may have said `satisfies`. */
  lookalikesOf(type: Named): Component[] {
    const { members } = membersOf(this.profiles.types, type);
    const names = members.flatMap(({ syntax }) => (syntax.optional ? [] : syntax.name));
    if (!names.length) return [];
    const fits = (offer: Offer): boolean => names.every((name) => offer.members?.includes(name));
    this.#runFiles(memberShelf(names[0]), ({ offers }) => offers.some(fits));
    return this.#on(memberShelf(names[0])).filter((component) =>
      this.profiles.offersOf(component).some(fits),
    );
  }

  /**
   * The offers that match a type, or may stand for it: `Store<Tables["users"]>` for `Store<User>`, a package's
   * default export for its export of the same name, and a function of that type which is called as a factory.
   */
  nearMissesOf(type: Named): Match[] {
    const hopeful = new Matcher(this.matcher.types, true);
    const { foreign } = type;
    const isTwin = ({ foreign: other, name }: Named): boolean =>
      !!foreign &&
      other?.from === foreign.from &&
      name === type.name &&
      // `a.Client` and `b.Client` lie in two namespaces, and are two types.
      Math.min(other.path.length, foreign.path.length) < 2;
    return this.#offersOn([nearShelf(type), ...providerShelves(this.matcher, type)], ({ type: offered }) =>
      hopeful.matches(isTwin(offered) ? { ...offered, id: type.id } : offered, type),
    );
  }

  /** The definitions with a source whose key ends in `name`. */
  definitionsCalled(name: string): Component[] {
    return this.#on(definitionShelf(name));
  }

  /** One request for each of the different types called `name` that the container's components ask for. */
  requestsFor(name: string, known: string): Request[] {
    this.#runFiles(askerShelf(name), ({ requests }) =>
      requests.some((one) => one.name === name && one.fingerprint !== known),
    );
    this.#consult(askerShelf(name));
    const isOpen = ({ slot }: Request): boolean => !this.registry.scopeValues.has(slot.name);
    return [...(this.#requests.get(name)?.values() ?? [])].flatMap((same) => {
      for (const request of same) if (isOpen(request)) return request;
      return [];
    });
  }

  /** Throws if a file could not be read. An answer of "none" or "all of these" might then be short of it. */
  ensureComplete(): void {
    const [component] = this.#unreadable;
    const error = component ? this.#entries.get(component)!.error : this.#unrun?.unreadable;
    if (!error) return;
    this.registry.noteAsked(EVERYTHING);
    throw error;
  }

  #offersOn(shelves: readonly string[], fits: (offer: Offer) => boolean): Match[] {
    for (const shelf of shelves) this.#runFiles(shelf, ({ offers }) => offers.some(fits));
    const matches: Match[] = [];
    for (const component of this.#on(...shelves)) {
      for (const offer of this.profiles.offersOf(component)) {
        if (fits(offer)) matches.push({ component, offer });
      }
    }
    return matches;
  }

  /** The components on any of these shelves, in the order of `keys()`. */
  #on(...shelves: readonly string[]): Component[] {
    const components = new Set<Component>();
    for (const shelf of shelves) {
      this.#consult(shelf);
      for (const component of this.#shelves.get(shelf) ?? []) components.add(component);
    }
    return [...components].sort(byOrder);
  }

  #consult(shelf: string): void {
    this.#catchUp();
    this.registry.noteAsked(shelf);
  }

  #runFiles(shelf: string, test: (prospect: Prospect) => boolean): void {
    this.#catchUp().run(shelf, test);
  }

  /** Takes in all that has come since the last look-up. */
  #catchUp(): Unrun {
    const unrun = (this.#unrun ??= findUnrun(this.registry, this.profiles, this.matcher));
    do {
      this.#readArrivals(unrun);
      unrun.runOpaque();
    } while (this.#arrivals.size);
    for (const component of this.#ready) this.#file(component);
    this.#ready.clear();
    return unrun;
  }

  /** Notes which files the arrivals bring, and which have to run before it shows what they provide. */
  #readArrivals(unrun: Unrun): void {
    if (!this.#arrivals.size) return;
    const arrivals = [...this.#arrivals];
    const waits = arrivals.flatMap((component) => {
      const real = original(component);
      // A lazy entry of a manifest may have no file to read, and has to be loaded to show what it provides.
      const isBlind = real.deferred && !real.definition && !this.profiles.origins.homeOf(real);
      return isBlind ? waitOf(() => loadComponent(real)) : [];
    });
    if (waits.length) throw together(waits);
    for (const component of arrivals) {
      const real = original(component);
      const home = real.deferred && this.profiles.origins.homeOf(real);
      if (home) unrun.add(home, () => this.#load(component), real.definition?.exported);
      this.#ready.add(component);
    }
    for (const component of arrivals) unrun.expectBasesOf(original(component));
    this.#arrivals.clear();
  }

  #load(component: Component): void {
    if (!this.#entries.has(component) && !this.#ready.has(component)) return;
    loadComponent(original(component));
    this.replace(component, component);
  }

  #entryOf(component: Component): Entry {
    const { profiles } = this;
    const { key, included } = component;
    const { definition, standsFor, wiring, decorates } = original(component);
    const named =
      definition && !decorates && !standsFor && isString(key) ? [definitionShelf(lastPart(key))] : [];
    try {
      const slots =
        !included && isTyped(component) && !profiles.of(component).unbuilt && profiles.slotsOf(component);
      const requests = (slots && !("is" in slots) ? requestsOf(profiles.types, slots) : []).filter(
        ({ slot }) => !Object.hasOwn(wiring.bind ?? {}, slot.name),
      );
      // A decorator comes in the place of what it wraps, and is no provider beside that.
      const offered = (decorates ? [] : profiles.offersOf(component)).flatMap((offer) =>
        offerShelves(this.matcher, offer),
      );
      return { shelves: [...named, ...offered, ...requests.map(({ name }) => askerShelf(name))], requests };
    } catch (error) {
      return { shelves: named, requests: [], error: error as WiringError };
    }
  }

  #file(component: Component): void {
    const entry = this.#entryOf(component);
    this.#entries.set(component, entry);
    if (entry.error) this.#unreadable.add(component);
    for (const shelf of entry.shelves) addTo(this.#shelves, shelf, component);
    for (const request of entry.requests) {
      if (!this.#requests.has(request.name)) this.#requests.set(request.name, new Map());
      addTo(this.#requests.get(request.name)!, request.fingerprint, request);
    }
  }

  #unfile(component: Component): void {
    this.#arrivals.delete(component);
    this.#ready.delete(component);
    const entry = this.#entries.get(component);
    if (!entry) return;
    const { shelves, requests } = entry;
    this.#entries.delete(component);
    this.#unreadable.delete(component);
    for (const shelf of shelves) this.#shelves.get(shelf)!.delete(component);
    for (const request of requests) {
      this.#requests.get(request.name)!.get(request.fingerprint)!.delete(request);
    }
  }
}
