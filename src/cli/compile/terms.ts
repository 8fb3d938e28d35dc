/** Reads a node's steps as terms: what each argument is, in a form that can be written down. */
import { allSteps, keysOf, lazyTarget } from "../../link/edges.js";
import { link } from "../../link/link.js";
import type { Node, Step } from "../../link/nodes.js";
import { optionalScoped } from "../../link/scoped.js";
import { find } from "../../link/steps.js";
import { outermostOf } from "../../link/wrapping.js";
import { type Component, dependenciesOf, isTyped, original } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import type { Reference } from "../../registry/input/references.js";
import type { Key } from "../../registry/keys.js";
import type { Choice, Explained } from "../../typed/index.js";
import * as say from "./messages.js";

/**
 * A step holds what a parameter or a `{ value }` is now, which may be a secret, or differ where the program runs.
 * A term says where it comes from. `terms` holds the terms inside it.
 */
export type Term = { readonly terms?: readonly Term[] } & (
  | { readonly is: "instance" | "constructor"; readonly node: Node }
  /** It gives nothing where there is no scope. `keys` lead from it to what is scoped, through any aliases. */
  | { readonly is: "optional"; readonly terms: readonly [Term]; readonly keys: readonly Key[] }
  | { readonly is: "list"; readonly terms: readonly Term[]; readonly names?: readonly Key[] }
  | { readonly is: "field"; readonly terms: readonly [Term]; readonly field: Key }
  /** The terms of a node that is no component: a lazy target, a property of a cradle, or an alias's constructor. */
  | {
      readonly is: "lazy" | "property" | "constructorAlias";
      readonly terms: readonly [Term];
      readonly node: Node;
    }
  | { readonly is: "scopeValue" | "parameter"; readonly name: string; readonly optional: boolean }
  | { readonly is: "module"; readonly name: string; readonly module: unknown }
  /** A class with nothing injected, as `typeof User` asks for it. */
  | { readonly is: "class"; readonly component: Component }
  | { readonly is: "value"; readonly value: unknown }
  /** A consumer's key, or the `null` or `undefined` of a parameter whose type allows that. Nobody wrote it in a file. */
  | { readonly is: "constant"; readonly value: unknown }
  | { readonly is: "nothing" | "argument" }
  | { readonly is: "problem"; readonly error: () => WiringError }
);

/** What reading the terms has met on the way. */
export interface Seen {
  /** The names that a scope value would answer to in the real container, though `scopeValues` does not have them. */
  readonly undeclared: Set<string>;
  /** The errors of missing parameters, which are none here, since `open` takes parameters. */
  readonly excused: Set<unknown>;
  /** The references by which wiring by type leaves a parameter empty. */
  readonly absent: Set<Reference>;
  /** The nodes whose terms are being read. */
  readonly open: Set<Node>;
}

function only(node: Node, seen: Seen): [Term] {
  const { reference } = node.role as { reference: Reference };
  // Aliases may lead back to themselves, which planning reports.
  if (seen.open.has(node)) return [{ is: "nothing" }];
  seen.open.add(node);
  const term = termOf(link(node)[0], reference, node, seen);
  seen.open.delete(node);
  return [term];
}

function aliasChain(start: Node): Key[] {
  const chain = new Set([start]);
  for (const node of chain) {
    const passesOn = node.kind === "alias" && node.lifetime === "transient";
    for (const step of passesOn ? allSteps(link(node)) : []) if ("node" in step) chain.add(step.node);
  }
  return keysOf([...chain]);
}

function valueTerm(step: Step & { is: "value" }, reference: Reference | undefined, holder: Node): Term {
  const optional = !!reference && "optional" in reference && !!reference.optional;
  if (step.parameter) return { is: "parameter", name: step.parameter, optional };
  switch (reference?.is) {
    case "value":
      return { is: "value", value: step.value };
    case "consumer":
      return { is: "constant", value: step.value };
    case "parameter":
    case "named":
      return { is: "parameter", name: reference.name, optional };
    case "property":
      return { is: "parameter", name: reference.key.replaceAll("/", "."), optional };
    case "module":
      return step.value === undefined
        ? { is: "nothing" }
        : { is: "module", name: reference.name, module: step.value };
    case "classOf": {
      let component = original(find(holder, reference.key, reference.rooted)[0] as Component);
      while (component.content!.target !== step.value) component = original(component.definition!.replaces!);
      return { is: "class", component };
    }
    default:
      // An optional reference that nothing answers. Any other value has a source that is not known here.
      return step.value === undefined
        ? { is: "nothing" }
        : { is: "problem", error: () => say.unspellable("this dependency") };
  }
}

/** `reference` is what the step was made from. The members of a tag or a folder have none of their own. */
function termOf(step: Step, reference: Reference | undefined, holder: Node, seen: Seen): Term {
  switch (step.is) {
    case "instance":
    case "constructor": {
      const { node } = step;
      if (optionalScoped(step, link)) {
        return {
          is: "optional",
          keys: aliasChain(node),
          terms: [termOf({ ...step, optional: false }, reference, holder, seen)],
        };
      }
      if (node.role.is === "component") return { is: step.is, node };
      return {
        is: node.role.is === "constructorAlias" ? node.role.is : "property",
        node,
        terms: only(node, seen),
      };
    }
    case "lazy": {
      const node = lazyTarget(holder, step.reference);
      return { is: "lazy", node, terms: only(node, seen) };
    }
    case "list": {
      const list = reference?.is === "property" ? reference.inside : reference;
      const references = list?.is === "list" ? list.references : [];
      const terms = step.steps.map((inner, position) => termOf(inner, references[position], holder, seen));
      return { is: "list", terms, names: step.names };
    }
    case "field": {
      const owner = reference?.is === "field" ? reference.reference : undefined;
      return { is: "field", field: step.field, terms: [termOf(step.steps[0], owner, holder, seen)] };
    }
    case "supplied":
      if (step.declared) {
        return { is: "scopeValue", name: step.name, optional: step.steps[0].is !== "problem" };
      }
      seen.undeclared.add(step.name);
      return termOf(step.steps[0], reference, holder, seen);
    case "value":
      return seen.absent.has(reference!)
        ? { is: "constant", value: step.value }
        : valueTerm(step, reference, holder);
    case "argument":
      return { is: "argument" };
    case "problem":
      if (reference?.is !== "parameter") return { is: "problem", error: step.error };
      seen.excused.add(step.error);
      return { is: "parameter", name: reference.name, optional: false };
    default:
      // The command has loaded every module by now, so this is a cradle.
      return { is: "problem", error: say.freeCradle };
  }
}

function absentIn(choices: readonly Choice[] = []): Reference[] {
  return choices.flatMap(({ because, reference, fields }) =>
    because === "absent" ? [reference.is === "lazy" ? reference.reference : reference] : absentIn(fields),
  );
}

/** One term for each of a component's steps: its arguments, and then its `requires`. */
export function termsOf(node: Node, seen: Seen): Term[] {
  const { component, linker } = node;
  const steps = link(node);
  // Wiring that cannot be read at all is a single problem, and reading it again would throw.
  const read = (): readonly Reference[] => {
    if (outermostOf(node)) return [];
    try {
      const choices = isTyped(component) ? (linker.registry.wireByType(component) as Explained).choices : [];
      for (const reference of absentIn(choices)) seen.absent.add(reference);
      return [...dependenciesOf(component, linker.registry).slice(0, node.arity), ...component.requires];
    } catch {
      return [];
    }
  };
  const references = read();
  return steps.map((step, position) => termOf(step, references[position], node, seen));
}

/** The terms, and all the terms inside them. */
export function allTerms(terms: readonly Term[] = []): Term[] {
  return terms.flatMap((term) => [term, ...allTerms(term.terms)]);
}

/** The same, without what lies behind lazy references. */
export function eagerTerms(terms: readonly Term[] = []): Term[] {
  return terms.flatMap((term) => [term, ...(term.is === "lazy" ? [] : eagerTerms(term.terms))]);
}
