import type { Component } from "../registry/components/components.js";
import type { WiringError } from "../registry/errors/errors.js";
import type { Key } from "../registry/keys.js";
import type { Reference } from "../registry/input/references.js";
import type { Kind, Lifetime } from "../registry/input/wiring.js";
import type { Engine } from "./engine.js";
import type { Plan } from "./plans.js";
import type { Build } from "./waiting.js";
import { pathTo } from "./walk.js";

/** A reference, linked to what it means in one container. `steps` holds the steps inside it. */
export type Step = { readonly steps?: readonly Step[] } & (
  | { readonly is: "value"; readonly value: unknown; readonly parameter?: string }
  /** `required`: without this very component, the reference would fail. */
  | { readonly is: "instance" | "constructor"; readonly node: Node; readonly required?: boolean }
  | { readonly is: "list"; readonly steps: readonly Step[]; readonly names?: readonly Key[] }
  | { readonly is: "field"; readonly steps: readonly [Step]; readonly field: Key }
  /** The scope's value of this name if it has one, and otherwise the inner step. */
  | {
      readonly is: "supplied";
      readonly steps: readonly [Step];
      readonly name: string;
      readonly declared: boolean;
    }
  | { readonly is: "lazy"; readonly reference: Reference }
  /** Where a problem has inner steps, its cause is reported by itself, and `check` goes on with them. */
  | { readonly is: "problem"; readonly code: string; readonly error: () => WiringError }
  /** `local`: loading fetches nothing, so `check` may do it. */
  | { readonly is: "unloaded"; readonly load: () => void; readonly local?: boolean }
  | { readonly is: "argument" | "cradle" }
);

/** The part of a component that gives its references their meaning. */
export type Context = Partial<Pick<Component, "key" | "file" | "mount" | "packages">>;

/**
 * A component as linked in one container, or a lone reference that has been asked for. A change never edits a
 * node: it retires it, so that a build under way and the order of disposal still see the old links.
 */
export class Node {
  /** Undefined for a lone reference. */
  key?: Key;
  kind: Kind = "alias";
  lifetime: Lifetime = "transient";
  /** One for each argument, and then one for each of `requires`. */
  steps: readonly Step[] = [];
  arity = 1;
  /** False until it is linked, and for as long as a module that it needs is not loaded. */
  linked = false;
  retired = false;
  readonly needs = new Set<Node>();
  readonly dependents = new Set<Node>();
  readonly topics: Key[] = [];
  /** The nodes behind its lazy references and its cradle. */
  later?: Map<unknown, Node>;
  /** Stands in for an alias whose constructor is asked for. */
  twin?: Node;
  /** A singleton's one instance. */
  build?: Build;
  /** Set on a node that serves one request. The graph does not hold such a node, and so it holds its own plan. */
  passing?: { plan?: Plan };
  /** Set on a node whose instance nobody holds, so that `register` can leave its dependents alone. */
  lazy?: boolean;
  onRetired?: () => void;

  constructor(
    readonly engine: Engine,
    readonly context: Context,
    readonly reference?: Reference,
  ) {}

  /** Not for a lone reference, whose context is its holder's. */
  get component(): Component {
    return this.context as Component;
  }
}

export function nodeOf(engine: Engine, component: Component): Node {
  const { included } = component;
  if (included) return nodeOf(included.from as Engine, included.component);
  let node = engine.nodes.get(component);
  if (!node) {
    engine.nodes.set(component, (node = new Node(engine, component)));
    node.key = component.key;
  }
  return node;
}

export function passingNode(engine: Engine, reference: Reference, context: Context = {}): Node {
  return Object.assign(new Node(engine, context, reference), { passing: {} });
}

export function connect(holder: Node, needed: Node): void {
  holder.needs.add(needed);
  if (!holder.passing) needed.dependents.add(holder);
}

/** The node behind one of `holder`'s lazy references, as it is now. */
export function laterNode(holder: Node, reference: Reference, id: unknown = reference): Node {
  if (holder.passing) return passingNode(holder.engine, reference, holder.context);
  let node = (holder.later ??= new Map()).get(id) as Node | undefined;
  if (!node || node.retired) {
    holder.later.set(id, (node = new Node(holder.engine, holder.context, reference)));
    node.lazy = true;
    connect(holder, node);
  }
  return node;
}

/** The steps, and all the steps inside them. */
export function allSteps(steps: readonly Step[] = []): Step[] {
  return steps.flatMap((step) => (step.steps ? [step, ...allSteps(step.steps)] : step));
}

export function keysOf(path: readonly Node[]): Key[] {
  return path.flatMap((node) => node.key ?? []);
}

export function pathBetween(from: Node, to: Node): Node[] | undefined {
  return pathTo(
    from,
    (node) => node === to,
    (node) => node.needs,
  );
}
