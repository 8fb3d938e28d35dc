import type { TypeWirer, TypeWiring } from "../components/by-type.js";
import { byOrder, type Component, isTyped, makeComponent, original } from "../components/components.js";
import { WiringError } from "../errors/errors.js";
import { mayReplace, winnerOf } from "./conflicts.js";
import { ForkableMap } from "./forkable.js";
import type { Settings } from "../host.js";
import type { Failed, Finding, Skipped, Source } from "../libraries/source.js";
import type { Key } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Topic, topicsOf } from "./topics.js";
import { addTo, type Fields, isPlain, isString } from "../values.js";

export function sameData(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (depth > 100 || ![a, b].every((side) => isPlain(side) || Array.isArray(side))) return false;
  return Object.keys({ ...(a as Fields), ...(b as Fields) }).every((name) =>
    sameData((a as Fields)[name], (b as Fields)[name], depth + 1),
  );
}

/** The components of one container by key, with its parameters and the names of its scope values. */
export class Registry {
  readonly skipped: Skipped[] = [];
  readonly failed: Failed[] = [];
  readonly conflicts: WiringError[] = [];
  readonly scopeValues = new Set<string>();
  /** Whether a symbol has ever been a key here. */
  hasSymbols = false;
  /** The components that have `decorates`. Forks share the array, so it is replaced and never changed. */
  decorators: readonly Component[] = [];
  /** Grows whenever a component comes or goes. */
  version = 0;
  /** Collects the topics that look-ups ask about. `currentSteps` sets it while it links a node. */
  recordedTopics?: Topic[];
  /** Hears when a scan takes in a decorator. A lazy one may do so after the decorated key has been asked for. */
  onDecoratorScanned?: () => void;
  #components = new ForkableMap<Key, Component>();
  /** Built by the first look-up that is not exact. */
  #index?: Map<Topic, Set<Component>>;
  /** Made when the first component is wired by type. */
  #wirer?: TypeWirer<Component>;
  /** How many findings of each source have been taken in. */
  #taken: number[] = [];
  /** Keys that were set or removed by hand, with what they held. A file that is scanned later does not get them. */
  #byHand = new Map<Key, Component | undefined>();

  /** Keys such as `routes/router` that files of several libraries claimed, and gave up for their files' names. */
  #givenUp: readonly Key[] = [];

  constructor(
    readonly settings: Settings,
    readonly sources: readonly Source[],
    public parameters: Fields,
  ) {}

  fork(): Registry {
    const fork = new Registry(this.settings, this.sources, this.parameters);
    fork.#components = this.#components.fork();
    fork.#taken = [...this.#taken];
    fork.#givenUp = this.#givenUp;
    fork.#byHand = new Map(this.#byHand);
    return Object.assign(fork, {
      skipped: [...this.skipped],
      failed: [...this.failed],
      conflicts: [...this.conflicts],
      scopeValues: new Set(this.scopeValues),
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
    if (this.settings.lazy && !this.#byHand.has(key)) this.#byHand.set(key, this.#components.get(key));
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
    this.recordedTopics?.push(topic);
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

  typeWirer(): TypeWirer<Component> {
    const { host } = this.settings;
    if (!host.wirerFor) throw say.needsNode("wiring by type");
    return (this.#wirer ??= host.wirerFor(this));
  }

  /** Takes in all that the libraries have for `path`, which is as in `Source.demand`. */
  demand(path: string): void {
    // Where a later library replaces keys, nothing is taken in until all have been asked.
    if (mayReplace(this.settings)) for (const source of this.sources) source.demand?.(path);
    this.sources.forEach((source, position) => {
      if (!this.#components.get(path)) source.demand?.(path);
      for (let next = this.#taken[position] ?? 0; next < source.findings.length;) {
        this.#take(source.findings[next]);
        this.#taken[position] = ++next;
      }
    });
  }

  /** Takes in the files that are named like a class, in whatever folder. */
  demandNamed(name: string): void {
    for (const source of this.sources) for (const key of source.keysNamed?.(name) ?? []) this.demand(key);
  }

  #take(finding: Finding): void {
    if ("error" in finding) this.failed.push(finding);
    else if ("reason" in finding) this.skipped.push(finding);
    else this.#takeComponent(finding);
  }

  #takeComponent(found: Component): void {
    const { key } = found;
    if ((this.#components.get(key) || this.#givenUp.length) && this.#separateNamesakes(found)) return;
    const old = this.#components.get(key);
    if (this.scopeValues.has(key as string)) this.conflicts.push(say.scopeValueTaken(key));
    const rival = this.#byHand.get(key) ?? old;
    // Settling notes a conflict, which is still one where the key has been set by hand.
    const winner = rival ? this.#settle(rival, found) : found;
    if (!rival || !this.#byHand.has(key)) this.#put(key, winner);
    if (!rival) this.#byHand.delete(key);
    if (winner.decorates) this.onDecoratorScanned?.();
  }

  /**
   * Two libraries may each have one Express router in `routes/`, and both are called `router`. Where that would be a
   * conflict, each goes by its file's name, as within one library. Returns whether `found` has been taken in that way.
   */
  #separateNamesakes(found: Component): boolean {
    const { key } = found;
    const { onConflict = "fail" } = this.settings;
    const old = this.#components.get(key);
    const isRival = old ? old.content?.target !== found.content?.target : this.#givenUp.includes(key);
    if (!isRival || onConflict !== "fail" || this.#byHand.has(key)) return false;
    const [earlier, later] = [old, found].map(
      (one) => one && this.sources.map((source) => source.namedAfterFile?.(one)).find(Boolean),
    );
    if (earlier) {
      this.#givenUp = [...this.#givenUp, key];
      this.#put(key, undefined);
      this.#takeComponent(earlier);
    }
    if (later) this.#takeComponent(later);
    return !!later;
  }

  /** What stands under a key that two files claim. */
  #settle(a: Component, b: Component): Component {
    const [first, second] = [a, b].sort(byOrder);
    if (first.content && second.content && first.content.target === second.content.target) {
      const [one, other] = [first.content.declared, second.content.declared];
      if (!Object.keys(other).length || sameData(one, other)) return first;
      if (!Object.keys(one).length) {
        return makeComponent({ ...second, conflict: first.conflict } as Component);
      }
    }
    let winner: Component;
    try {
      winner = winnerOf(first, second, this.settings);
    } catch (error) {
      // Anything else comes from the user's function.
      const conflict = error instanceof WiringError ? error : say.loadFailed(second.key, second.file, error);
      this.conflicts.push(conflict);
      return { ...first, conflict };
    }
    const loser = winner === first ? second : first;
    if (loser.path) {
      this.skipped.push({ path: loser.path, file: loser.file!, reason: say.lostKey(loser.key) });
    }
    return winner;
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
