/** The types of components, and of what their references inject, as TypeScript. */
import path from "node:path";
import { type Component, dependenciesOf } from "../../registry/components/components.js";
import { about } from "../../registry/errors/errors.js";
import type { Key } from "../../registry/keys.js";
import type { Reference } from "../../registry/input/references.js";
import { isString } from "../../registry/values.js";
import type { Engine } from "../../build/engine.js";
import { link } from "../../link/link.js";
import type { Step } from "../../link/nodes.js";
import { decoratorsOf, lifetimeOf, ownNodeOf } from "../../link/wrapping.js";
import { stringLiteral } from "../literal.js";
import { packageOf } from "../target.js";
import { type Imports, member } from "./imports.js";

export const UNKNOWN = "any";

/** Never the value itself, which may be a secret, or differ between machines. */
function sortOfValue(value: unknown): string | undefined {
  if (value === null) return "null";
  return /^(string|number|boolean|bigint)$/.test(typeof value) ? typeof value : undefined;
}

/** The sort of a value that a definition gives outright, so that no module has its type. */
function sortOfDefined({ kind, content }: Component): string | undefined {
  return kind === "value" && content!.module === undefined ? sortOfValue(content!.target) : undefined;
}

function entryOf(key: Key): string {
  return member("Library", key as string);
}

const OR_UNDEFINED = " | undefined)";

/** Where the rest is unknown, a parameter still has to take `undefined`. */
function orUndefined(type: string): string {
  return type === UNKNOWN ? "undefined" : `(${type}${OR_UNDEFINED}`;
}

/** The fields of an object, or else the items of a tuple. */
function shape(types: readonly string[], names?: readonly Key[]): string {
  if (!names) return `[${types.join(", ")}]`;
  // No type can name a symbol that it has not imported.
  if (!names.every(isString)) return UNKNOWN;
  const fields = names.map((name, position) => `${stringLiteral(name)}: ${types[position]}`);
  return fields.length ? `{ ${fields.join("; ")} }` : "{}";
}

export class Describer {
  /** The components that `Library` lists. `register` and `include` add the types of the others themselves. */
  readonly listed: ReadonlySet<Component>;
  /** Those whose instance is injected somewhere, and so is built with no caller's arguments. */
  readonly injected = new Set<Component>();
  /** Those with a reference to something that is not there. */
  readonly incomplete = new Set<Component>();

  constructor(
    readonly engine: Engine,
    readonly imports: Imports,
  ) {
    const { registry } = engine;
    const defined = registry.settings.components ?? {};
    const isListed = ({ key, path, included }: Component): boolean =>
      isString(key) && !included && (path !== undefined || Object.hasOwn(defined, key));
    this.listed = new Set(registry.all().filter(isListed));
  }

  referencesOf(component: Component): readonly Reference[] {
    const { key, file } = component;
    return about(key, file, () => dependenciesOf(component, this.engine.registry));
  }

  stepOf(reference: Reference, holder: Component): Step {
    const [step] = link(this.engine.linker.oneOff(reference, holder));
    return step.is === "supplied" && !step.declared ? step.steps[0] : step;
  }

  /** The class, factory or value itself. */
  target(component: Component): string {
    const { key, file, content } = component;
    const { registry } = this.engine;
    const { module, exported } = content!;
    if (module === undefined) return sortOfDefined(component) ?? UNKNOWN;
    const name = packageOf(registry, key);
    if (name) {
      const type = this.imports.ofPackage(name, registry.settings.host.locate!(name, file)!);
      // The types of a package may not have the export that it has when it runs.
      return exported ? `(${type} extends Record<${stringLiteral(exported)}, infer T> ? T : any)` : type;
    }
    return file && path.isAbsolute(file) ? this.imports.ofFile(file, exported) : UNKNOWN;
  }

  /** `string` or the like, where the reference gives a plain value whose type no file declares. */
  sortOf(reference: Reference, holder: Component): string | undefined {
    if (reference.is === "value") return sortOfValue(reference.value);
    if (
      reference.is === "classOf" ||
      !("key" in reference || reference.is === "named") ||
      reference.optional
    ) {
      return undefined;
    }
    const step = this.stepOf(reference, holder);
    if (!("node" in step) || !this.listed.has(step.node.component)) return undefined;
    return sortOfDefined(this.behind(step.node.component));
  }

  /** What a reference of `holder` injects. */
  reference(reference: Reference, holder: Component): string {
    const inner = (part: Reference): string => this.reference(part, holder);
    switch (reference.is) {
      case "value":
        return UNKNOWN;
      case "consumer":
        return "undefined";
      case "problem":
        this.incomplete.add(holder);
        return UNKNOWN;
      case "classOf": {
        const found = this.engine.registry.peek(reference.key);
        return found && this.listed.has(found) ? member(entryOf(found.key), "target") : UNKNOWN;
      }
      case "list":
        // A field may take only some strings, which the sort of a value cannot show.
        return shape(
          reference.references.map((part) => (this.sortOf(part, holder) ? UNKNOWN : inner(part))),
          reference.names,
        );
      case "lazy":
        return `(() => ${inner(reference.reference)})`;
      case "field": {
        const { field, reference: owner } = reference;
        const type = inner(owner);
        if (type === UNKNOWN || type === "undefined") return type;
        if (!isString(field)) return UNKNOWN;
        return type.endsWith(OR_UNDEFINED)
          ? orUndefined(member(`NonNullable<${type}>`, field))
          : member(type, field);
      }
      case "cradle":
      case "property":
      case "argument":
      case "parameter":
        return "optional" in reference && reference.optional ? "undefined" : UNKNOWN;
      case "module": {
        const found = this.engine.registry.settings.host.locate!(reference.name, holder.file);
        // Whether an optional package is installed differs between machines.
        if (reference.optional) return "undefined";
        if (found) return this.imports.ofPackage(reference.name, found);
        this.incomplete.add(holder);
        return UNKNOWN;
      }
      case "tag": {
        const step = this.stepOf(reference, holder);
        if (step.is !== "list" || step.names) return this.#step(step);
        const members = new Set(step.steps.map((one) => this.#step(one)));
        members.delete(UNKNOWN);
        return `Array<${[...members].join(" | ") || UNKNOWN}>`;
      }
      case "constructor":
      case "instance":
      case "named": {
        const step = this.stepOf(reference, holder);
        if (step.is === "problem") this.incomplete.add(holder);
        return reference.optional ? orUndefined(this.#step(step)) : this.#step(step);
      }
    }
  }

  #step(step: Step): string {
    if (step.is === "list") {
      const types = step.steps.map((inner) => this.#step(inner));
      return shape(types, step.names);
    }
    if (!("node" in step) || step.node.linker !== this.engine.linker) return UNKNOWN;
    const { component, role } = step.node;
    if (!this.listed.has(component)) return UNKNOWN;
    const isWrapped = role.is === "component" && role.wrapped;
    if (isWrapped && component.kind === "alias") return this.reference(component.dependencies![0], component);
    const entry = isWrapped ? this.ownEntry(component) : entryOf(component.key);
    if (step.is === "constructor" || role.is === "constructorAlias") return member(entry, "injected");
    this.injected.add(isWrapped ? component : this.behind(component));
    return member(entry, "instance");
  }

  /** The entry of the component itself. That of a decorated key describes the outermost decorator. */
  ownEntry(component: Component): string {
    if (!decoratorsOf(this.engine.linker, component)) return entryOf(component.key);
    const sort = component.kind === "value" ? "value" : this.lifetimeOf(component);
    return `Entry<"${sort}", ${this.target(component)}, ${this.referencesOf(component).length}>`;
  }

  lifetimeOf(component: Component): string {
    return component.decorates ? lifetimeOf(ownNodeOf(this.engine.linker, component)) : component.lifetime;
  }

  /** The component that a chain of aliases and decorators ends in, or the last alias if it ends in something else. */
  behind(component: Component): Component {
    const seen = new Set<Component>();
    let last = component;
    while (!seen.has(last)) {
      seen.add(last);
      const outermost = decoratorsOf(this.engine.linker, last)?.at(-1);
      if (outermost && this.listed.has(outermost)) {
        last = outermost;
        continue;
      }
      if (last.kind !== "alias") break;
      const step = this.stepOf(last.dependencies![0], last);
      if (
        step.is !== "instance" ||
        step.node.role.is !== "component" ||
        !this.listed.has(step.node.component)
      ) {
        break;
      }
      last = step.node.component;
    }
    return last;
  }
}
