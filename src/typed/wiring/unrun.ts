/**
 * The files of a library that have not run, by type: those that a lazy container has had no need of, and those that
 * failed. Reading them shows which have to run before a type can be looked up.
 */
import path from "node:path";
import type { Component } from "../../registry/components/components.js";
import { WiringError } from "../../registry/errors/errors.js";
import { fold, stemOf } from "../../registry/keys.js";
import type { Registry } from "../../registry/lookup/registry.js";
import { addTo } from "../../registry/values.js";
import { isFile, mayDecorate, textOf } from "../../scan/loading/imports.js";
import type { Matcher } from "../meaning/matching.js";
import type { Declaration, Link } from "../syntax/summary.js";
import { isDeclared } from "./origins.js";
import { basesOf, type Offer, type Profiles } from "./profiles.js";
import { orElse } from "./readable.js";
import { askerShelf, declarationShelf, offerShelves, type Request, requestsOf } from "./shelves.js";

/** What a file would offer and ask for. It may be more than its component turns out to. */
export interface Prospect {
  readonly offers: readonly Offer[];
  readonly requests: readonly Request[];
  /** Runs the file, and brings its component into the container. Throws if it fails, and `Pending` while it waits. */
  readonly run: () => void;
}

export class Unrun {
  readonly #shelves = new Map<string, Set<Prospect>>();
  /** What runs each file whose text does not show all that it provides, such as JavaScript without types. */
  readonly #opaque: (() => void)[] = [];
  /** The first file that could not be read, and so may provide anything. */
  unreadable?: WiringError;

  constructor(
    readonly profiles: Profiles,
    readonly matcher: Matcher,
    readonly everyClass: boolean,
  ) {}

  /** `exported` is the export that holds the component, where the rules for files do not decide that. */
  add(file: string, run: () => void, exported?: string): void {
    const { profiles } = this;
    try {
      const declarations = this.#candidatesIn(file, exported);
      const isScript = !profiles.types.names.project.module(file) && !file.endsWith(".json");
      if (isScript || declarations.some((one) => profiles.hidesBases(one))) this.#opaque.push(run);
      const offers = declarations.flatMap((declaration) => profiles.possibleOffers(declaration));
      const slots = declarations.map((declaration) => profiles.declaredSlots(declaration));
      const requests = slots.flatMap((some) => ("is" in some ? [] : requestsOf(profiles.types, some)));
      const prospect = { offers, requests, run };
      const shelves = [
        ...offers.flatMap((offer) => offerShelves(this.matcher, offer)),
        ...requests.map(({ name }) => askerShelf(name)),
        ...declarations.map(({ name }) => declarationShelf(name)),
      ];
      for (const shelf of shelves) addTo(this.#shelves, shelf, prospect);
    } catch (error) {
      this.unreadable ??= error as WiringError;
    }
  }

  /**
   * Where only the running class shows its bases, each is known by being an export of a file that has run. So the
   * files that declare a class of such a name have to run too.
   */
  expectBasesOf(component: Component): void {
    for (const { name } of basesOf(component.content?.target)) {
      const prospects = this.#shelves.get(declarationShelf(name));
      if (!prospects || orElse(() => this.profiles.showsBases(component), true)) continue;
      for (const { run } of prospects) this.#opaque.push(run);
      prospects.clear();
    }
  }

  /** No type leads to a decorator, so a file that may hold one runs unasked. */
  expectDecoratorIn(file: string, run: () => void): void {
    if (mayDecorate(textOf(file))) this.#opaque.push(run);
  }

  /** Runs the files that reading cannot speak for. */
  runOpaque(): void {
    for (; this.#opaque.length; this.#opaque.pop()) {
      try {
        this.#opaque.at(-1)!();
      } catch (error) {
        if (!(error instanceof WiringError)) throw error;
        this.unreadable ??= error;
      }
    }
  }

  /** Runs the files on a shelf that pass the test. */
  run(shelf: string, test: (prospect: Prospect) => boolean): void {
    const prospects = this.#shelves.get(shelf);
    for (const prospect of prospects ?? []) {
      if (!test(prospect)) continue;
      prospect.run();
      prospects!.delete(prospect);
    }
  }

  /** The exports that may be the file's components: its default, the one named like it, or each class. */
  #candidatesIn(file: string, exported?: string): Declaration[] {
    const { origins, types } = this.profiles;
    const scope = types.names.project.module(file);
    const stem = fold(stemOf(file));
    const isClass = (link?: Link): boolean => !!link && !!scope!.names.get(link.path[0])?.class;
    const isCandidate = (name: string): boolean =>
      name === "default" || fold(name) === stem || (this.everyClass && isClass(scope!.exports.get(name)));
    const names = exported ? [exported] : scope ? types.names.exportsOf(scope).filter(isCandidate) : [];
    return names.map((name) => origins.ofExport(file, name)).filter(isDeclared);
  }
}

/** Reads each file of a registry's libraries that has not run, or has failed. */
export function findUnrun(registry: Registry, profiles: Profiles, matcher: Matcher): Unrun {
  const { settings, sources } = registry;
  const unrun = new Unrun(profiles, matcher, settings.exports === "classes");
  sources.forEach((source, position) => {
    for (const { file, load } of source.unloaded?.() ?? []) {
      const run = (): void => {
        load();
        registry.demand("");
      };
      unrun.add(file, run);
      unrun.expectDecoratorIn(file, run);
    }
    for (const failed of source.findings.filter((finding) => "error" in finding)) {
      // The error's own file may be one that the failed file imports.
      const file =
        source.dir && path.join(source.dir, failed.path.slice(settings.libraries[position].as?.length));
      const fail = (): never => {
        throw failed.error;
      };
      if (file && isFile(file)) unrun.add(file, fail);
      else unrun.unreadable ??= failed.error;
    }
  });
  // A fork may have had files loaded that this container has not taken in yet.
  registry.demand("");
  return unrun;
}
