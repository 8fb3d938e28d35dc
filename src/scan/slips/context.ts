/** What a rule is, and what it may know beyond the component that it looks at. */
import type { Component } from "../../registry/components/components.js";
import type { Export } from "../../registry/components/exports.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { flatten, type Reference } from "../../registry/input/references.js";
import type { Allowance } from "../../registry/input/wiring.js";
import type { Inspection, Subject } from "../../registry/inspection.js";
import { groupBy } from "../../registry/values.js";
import { textOf } from "../loading/imports.js";

/** Finds one kind of slip in one component. The caller adds the component's key and file to what it returns. */
export type Rule = (subject: Subject, context: Context) => WiringError[];

/** Each index is made when a rule first asks for it, so that a sound container pays for few of them at its start. */
export class Context {
  #byTarget?: Map<unknown, Component[]>;
  #references?: Reference[];
  #askedTags?: Set<string>;
  #scanned?: Set<Export | undefined>;
  #subjects?: Map<Component, Subject>;
  readonly #texts = new Map<string, string>();

  constructor(readonly inspection: Inspection) {}

  /** The components that hold this class, function or value. */
  holdersOf(target: unknown): readonly Component[] {
    this.#byTarget ??= groupBy(this.#loaded(), ({ content }) => content!.target);
    return this.#byTarget.get(target) ?? [];
  }

  /** Undefined for one that `--from` does not reach, and for an included one. */
  subjectOf(component: Component): Subject | undefined {
    this.#subjects ??= new Map(this.inspection.subjects.map((subject) => [subject.component, subject]));
    return this.#subjects.get(component);
  }

  /** Every reference that some component makes. */
  get references(): readonly Reference[] {
    return (this.#references ??= flatten(this.#loaded().flatMap(({ dependencies = [] }) => dependencies)));
  }

  get askedTags(): ReadonlySet<string> {
    return (this.#askedTags ??= new Set(this.references.flatMap((one) => (one.is === "tag" ? one.tag : []))));
  }

  /** Whether a library gave it. A definition that replaces a scanned file keeps its `path`, but not its content. */
  isScanned({ content }: Component): boolean {
    this.#scanned ??= new Set(
      this.inspection.registry.sources.flatMap(({ findings }) =>
        findings.flatMap((found) => ("key" in found ? found.content : [])),
      ),
    );
    return this.#scanned.has(content);
  }

  /** The file's text. It is empty where files may not be read. */
  read(file: string | undefined): string {
    if (!file || !this.inspection.mayRead) return "";
    if (!this.#texts.has(file)) this.#texts.set(file, textOf(file));
    return this.#texts.get(file)!;
  }

  #loaded(): Component[] {
    return this.inspection.registry.known().filter(({ content }) => content);
  }
}

/** The file of its module. That of a definition without one is the config file. */
export function moduleFile({ content, file }: Component): string | undefined {
  return content!.module ? file : undefined;
}

export function isInPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

export function isBuilt({ kind }: Component): boolean {
  return kind !== "value" && kind !== "alias";
}

export function allows({ wiring }: Pick<Component, "wiring">, name: Allowance): boolean {
  return !!wiring.allow?.includes(name);
}
