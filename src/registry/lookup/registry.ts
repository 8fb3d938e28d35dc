import type { TypeWirer, TypeWiring } from "../components/by-type.js";
import { byOrder, type Component, isTyped, original } from "../components/components.js";
import type { WiringError } from "../errors/errors.js";
import { ForkableMap } from "./forkable.js";
import { Intake } from "./intake.js";
import type { Settings } from "../host.js";
import type { Failed, Skipped, Source } from "../libraries/source.js";
import type { Key } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Topic, topicsOf } from "./topics.js";
import { addTo, type Fields, isString } from "../values.js";

/** The components of one container by key, with its parameters and the names of its scope values. */
export class Registry {
  readonly skipped: Skipped[] = [];
  readonly failed: Failed[] = [];
  readonly conflicts: WiringError[] = [];
  /** Whether a symbol has ever been a key here. */
  hasSymbols = false;
  /** The components that have `decorates`. Forks share the array, so it is replaced and never changed. */
  decorators: readonly Component[] = [];
  /** Grows whenever a component comes or goes. */
  version = 0;
  /** Hears when a scan takes in a decorator. A lazy one may do so after the decorated key has been asked for. */
  onDecoratorScanned?: () => void;
  #parameters: Fields;
  #scopeValues = new Set<string>();
  /** While a node is being linked, the topics that its look-ups have asked about. */
  #recorded?: Topic[];
  #components = new ForkableMap<Key, Component>();
  /** Built by the first look-up that is not exact. */
  #index?: Map<Topic, Set<Component>>;
  /** Made when the first component is wired by type. */
  #wirer?: TypeWirer<Component>;
  readonly #intake = new Intake(this, {
    get: (key) => this.#components.get(key),
    put: (key, component) => this.#put(key, component),
  });

  constructor(
    readonly settings: Settings,
    readonly sources: readonly Source[],
    parameters: Fields,
  ) {
    this.#parameters = parameters;
  }

  get parameters(): Fields {
    return this.#parameters;
  }

  /** Forks share the tree, so it is replaced and never changed. */
  replaceParameters(tree: Fields): void {
    this.#parameters = tree;
  }

  get scopeValues(): ReadonlySet<string> {
    return this.#scopeValues;
  }

  /** Returns the function that takes the name back. */
  declareScopeValue(name: string): () => void {
    if (this.peek(name)) throw say.scopeValueTaken(name);
    this.#scopeValues.add(name);
    return () => this.#scopeValues.delete(name);
  }

  /** Calls `lookUp`, and adds to `topics` each one that it asks about. */
  recording<T>(topics: Topic[], lookUp: () => T): T {
    const outer = this.#recorded;
    this.#recorded = topics;
    try {
      return lookUp();
    } finally {
      this.#recorded = outer;
    }
  }

  /** Says that the node which is being linked has to be linked again when this topic's answer changes. */
  noteAsked(topic: Topic): void {
    this.#recorded?.push(topic);
  }

  fork(): Registry {
    const fork = new Registry(this.settings, this.sources, this.parameters);
    fork.#components = this.#components.fork();
    fork.#scopeValues = new Set(this.#scopeValues);
    fork.#intake.continueFrom(this.#intake);
    return Object.assign(fork, {
      skipped: [...this.skipped],
      failed: [...this.failed],
      conflicts: [...this.conflicts],
      hasSymbols: this.hasSymbols,
      decorators: this.decorators,
    });
  }

  /** The component with exactly this key, among those that have been scanned so far. */
  peek(key: Key): Component | undefined {
    const component = this.#components.get(key);
    return component && !original(component).helper ? component : undefined;
  }

  /** The component with exactly this key. A lazy library is scanned as far as that takes. */
  get(key: Key): Component | undefined {
    if (isString(key) && !this.#components.get(key)) this.demand(key);
    return this.peek(key);
  }

  set(key: Key, component: Component | undefined): void {
    this.#intake.noteSetByHand(key);
    this.#put(key, component);
  }

  /** The components scanned so far, in no particular order. */
  known(): Component[] {
    return this.#components.values().filter((component) => !original(component).helper);
  }

  /** Every component, in scan and then registration order. */
  all(): Component[] {
    this.demand("/");
    return this.known().sort(byOrder);
  }

  /** The files that were skipped, and those that turned out to be helpers once they were imported. */
  allSkipped(): Skipped[] {
    const helpers = this.#components.values().filter(({ helper }) => helper);
    return [...this.skipped, ...helpers.map((found) => ({ ...found, reason: say.NO_COMPONENT }) as Skipped)];
  }

  /** The first file that failed, or else the first conflict. */
  get problem(): WiringError | undefined {
    return this.failed[0]?.error ?? this.conflicts[0];
  }

  get size(): number {
    return this.#components.size;
  }

  /** The components that answer a topic, in order. The topic is recorded, so that a change reaches the node that asked. */
  answering(topic: Topic): Component[] {
    this.noteAsked(topic);
    if (!this.#index) {
      this.#index = new Map();
      for (const component of this.#components.values()) this.#addToIndex(component);
    }
    // A component that was loaded after it was indexed may be left under a topic when it is replaced.
    return [...(this.#index.get(topic) ?? [])]
      .filter((found) => this.peek(found.key) === found)
      .sort(byOrder);
  }

  /** The topics whose answers change when this component comes or goes. */
  topicsOf(component: Component): Topic[] {
    return [...topicsOf(component), ...(this.#wirer?.topicsOf(component) ?? [])];
  }

  /** What a component's types stand for among the components that are here now. */
  wireByType(component: Component): TypeWiring {
    return this.typeWirer().wire(component);
  }

  /** Whether its types, or a manifest that was made from them, show that it is a class which is never built. */
  isUnbuilt(component: Component): boolean {
    const real = original(component);
    if (isTyped(real)) return this.typeWirer().isUnbuilt(real);
    return !!real.isPassedOver && real.dependencies?.[0]?.is === "problem";
  }

  /** Where types are read, the loaded components that provide an interface or a base class of this name. */
  providersOf(name: string): Component[] {
    const loaded = this.known().filter((component) => !original(component).deferred);
    if (!this.settings.host.wirerFor || !loaded.some(isTyped)) return [];
    return loaded.filter((component) => this.typeWirer().provides(component, name)).sort(byOrder);
  }

  typeWirer(): TypeWirer<Component> {
    const { host } = this.settings;
    if (!host.wirerFor) throw say.needsNode("wiring by type");
    return (this.#wirer ??= host.wirerFor(this));
  }

  /** Takes in all that the libraries have for `path`, which is as in `Source.demand`. */
  demand(path: string): void {
    this.#intake.demand(path);
  }

  /** Takes in the files that are named like a class, in whatever folder. */
  demandNamed(name: string): void {
    for (const source of this.sources) for (const key of source.keysNamed?.(name) ?? []) this.demand(key);
  }

  #put(key: Key, component: Component | undefined): void {
    const old = this.#index && this.#components.get(key);
    if (old) for (const topic of topicsOf(old)) this.#index!.get(topic)?.delete(old);
    this.#wirer?.replace(this.#components.get(key), component);
    this.#components.set(key, component);
    this.version++;
    if (this.decorators.length) this.decorators = this.decorators.filter((other) => other.key !== key);
    if (component?.decorates && !component.included) {
      this.decorators = [...this.decorators, component];
      // It may have been indexed as an ordinary component, before its module was loaded.
      this.#index = undefined;
    }
    this.hasSymbols ||= !isString(key);
    if (component && this.#index) this.#addToIndex(component);
  }

  #addToIndex(component: Component): void {
    for (const topic of topicsOf(component)) addTo(this.#index!, topic, component);
  }
}
