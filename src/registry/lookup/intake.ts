/** Takes what the libraries have found into a registry, and settles the keys that several files claim. */
import { byOrder, type Component, makeComponent } from "../components/components.js";
import { WiringError } from "../errors/errors.js";
import * as say from "../errors/messages.js";
import type { Settings } from "../host.js";
import type { Key } from "../keys.js";
import type { Failed, Finding, Skipped, Source } from "../libraries/source.js";
import { sameData } from "../values.js";
import { mayReplace, winnerOf } from "./conflicts.js";

/** The part of a `Registry` that says where findings come from, and keeps those that gave no component. */
export interface Receiver {
  readonly settings: Settings;
  readonly sources: readonly Source[];
  readonly scopeValues: ReadonlySet<string>;
  readonly skipped: Skipped[];
  readonly failed: Failed[];
  readonly conflicts: WiringError[];
  onDecoratorScanned?: () => void;
}

/** Its components by key, helpers included. */
export interface Table {
  get(key: Key): Component | undefined;
  put(key: Key, component: Component | undefined): void;
}

export class Intake {
  /** How many findings of each source have been taken in. */
  #taken: number[] = [];
  /** Keys that were set or removed by hand, with what they held. A file that is scanned later does not get them. */
  #byHand = new Map<Key, Component | undefined>();
  /** Keys such as `routes/router` that files of several libraries claimed, and gave up for their files' names. */
  #givenUp: readonly Key[] = [];

  constructor(
    private readonly registry: Receiver,
    private readonly table: Table,
  ) {}

  /** A fork has what its parent had taken in, and takes the rest by itself. */
  continueFrom(parent: Intake): void {
    this.#taken = [...parent.#taken];
    this.#byHand = new Map(parent.#byHand);
    this.#givenUp = parent.#givenUp;
  }

  /** Called before the key is set or removed. */
  noteSetByHand(key: Key): void {
    if (this.registry.settings.lazy && !this.#byHand.has(key)) this.#byHand.set(key, this.table.get(key));
  }

  demand(path: string): void {
    // Where a later library replaces keys, nothing is taken in until all have been asked.
    if (mayReplace(this.registry.settings)) for (const source of this.registry.sources) source.demand?.(path);
    this.registry.sources.forEach((source, position) => {
      if (!this.table.get(path)) source.demand?.(path);
      for (let next = this.#taken[position] ?? 0; next < source.findings.length; next++) {
        this.#take(source.findings[next]);
        this.#taken[position] = next + 1;
      }
    });
  }

  #take(finding: Finding): void {
    if ("error" in finding) this.registry.failed.push(finding);
    else if ("reason" in finding) this.registry.skipped.push(finding);
    else this.#takeComponent(finding);
  }

  #takeComponent(found: Component): void {
    const { key } = found;
    if ((this.table.get(key) || this.#givenUp.length) && this.#separateNamesakes(found)) return;
    const old = this.table.get(key);
    if (this.registry.scopeValues.has(key as string)) this.registry.conflicts.push(say.scopeValueTaken(key));
    const rival = this.#byHand.get(key) ?? old;
    // Settling notes a conflict, which is still one where the key has been set by hand.
    const winner = rival ? this.#settle(rival, found) : found;
    if (!rival || !this.#byHand.has(key)) this.table.put(key, winner);
    if (!rival) this.#byHand.delete(key);
    if (winner.decorates) this.registry.onDecoratorScanned?.();
  }

  /**
   * Two libraries may each have one Express router in `routes/`, and both are called `router`. Where that would be a
   * conflict, each goes by its file's name, as within one library. Returns whether `found` has been taken in that way.
   */
  #separateNamesakes(found: Component): boolean {
    const { key } = found;
    const { onConflict = "fail" } = this.registry.settings;
    const old = this.table.get(key);
    const isRival = old ? old.content?.target !== found.content?.target : this.#givenUp.includes(key);
    if (!isRival || onConflict !== "fail" || this.#byHand.has(key)) return false;
    const [earlier, later] = [old, found].map(
      (one) => one && this.registry.sources.map((source) => source.namedAfterFile?.(one)).find(Boolean),
    );
    if (earlier) {
      this.#givenUp = [...this.#givenUp, key];
      this.table.put(key, undefined);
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
      winner = winnerOf(first, second, this.registry.settings);
    } catch (error) {
      // Anything else comes from the user's function.
      const conflict = error instanceof WiringError ? error : say.loadFailed(second.key, second.file, error);
      this.registry.conflicts.push(conflict);
      return { ...first, conflict };
    }
    const loser = winner === first ? second : first;
    if (loser.path) {
      this.registry.skipped.push({ path: loser.path, file: loser.file!, reason: say.lostKey(loser.key) });
    }
    return winner;
  }
}
