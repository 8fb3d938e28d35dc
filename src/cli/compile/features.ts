/** Which of the container's rules a library can need. The code for the others is left out of its compiled module. */
import type { Node } from "../../link/nodes.js";
import { stronglyConnected } from "../../link/walk.js";
import type { Callable, Fields } from "../../registry/values.js";
import type { Part, Parts } from "./parts.js";
import { allTerms, eagerTerms, type Term } from "./terms.js";

export interface Features {
  readonly factories: boolean;
  readonly init: boolean;
  /** Some component's wiring names its disposer. */
  readonly dispose: boolean;
  /** A factory or an `init` may give a promise. */
  readonly waits: boolean;
  /** A component's dependencies may be built ahead of its function: to wait for them, or to build `requires` after them. */
  readonly replays: boolean;
  /** Something follows on a constructor or factory: `init`, or the check that a named disposer is there. */
  readonly initialising: boolean;
  /** Some transient is more than one call of its function. */
  readonly finishing: boolean;
  /** A transient is sure to give a promise. */
  readonly async: boolean;
  /** A shared factory may return what another component owns. */
  readonly passingOn: boolean;
  readonly aliases: boolean;
  readonly requires: boolean;
  /** Types have shown that a caller has to give arguments. */
  readonly required: boolean;
  /** Some `needs` hold a list, or `requires` follow them. */
  readonly nested: boolean;
  readonly lazy: boolean;
  readonly constructors: boolean;
  /** With either, a component may be finished before one that it uses, so disposal has to sort them. */
  readonly ordering: boolean;
  /** Components lead back to themselves, through lazy references or constructors. */
  readonly cycles: boolean;
  /** They do so through constructors alone. */
  readonly constructorCycles: boolean;
  /** Something is scoped, or is a scope value. */
  readonly scopes: boolean;
  readonly scopeValues: boolean;
  readonly undeclared: boolean;
  /** `--lazy`. */
  readonly imports: boolean;
}

export function isBuilt({ origin, node }: Part): boolean {
  return origin !== "supplied" && origin !== "alias" && node.kind !== "value";
}

export function isFactory(part: Part): boolean {
  return isBuilt(part) && part.node.kind !== "class";
}

/** Whether it is a transient whose factory or `init` is an `async` function. */
export function isAsync(part: Part): boolean {
  const { kind, lifetime, component } = part.node;
  if (!isBuilt(part) || lifetime !== "transient") return false;
  const { init } = component.wiring;
  const target = component.content!.target as Callable;
  const method: unknown =
    typeof init === "string" ? Object.getOwnPropertyDescriptor(target.prototype ?? {}, init)?.value : init;
  return (
    ((kind === "class" ? method : target) as Fields | undefined)?.[Symbol.toStringTag] === "AsyncFunction"
  );
}

export function componentsIn(terms: readonly Term[]): Node[] {
  return terms.flatMap((term) => (term.is === "instance" || term.is === "constructor" ? term.node : []));
}

function hasCycle({ byNode }: Parts, flatten: typeof allTerms): boolean {
  const next = (node: Node): Node[] => componentsIn(flatten(byNode.get(node)!.terms));
  return stronglyConnected(byNode.keys(), next).some(([one, two]) => two || next(one).includes(one));
}

export function featuresOf(
  parts: Parts,
  scopeValues: readonly string[],
  imports: boolean,
): Omit<Features, "nested"> {
  const { all } = parts;
  const built = all.filter(isBuilt);
  const terms = allTerms(all.flatMap((part) => part.terms));
  const has = (sort: Term["is"]): boolean => terms.some(({ is }) => is === sort);
  const factories = all.some(isFactory);
  const init = built.some(({ node }) => node.component.wiring.init);
  const aliases = all.some(({ origin }) => origin === "alias");
  const isShared = ({ node }: Part): boolean => node.lifetime !== "transient";
  const hasRequires = (part: Part): boolean => part.terms.length > part.node.arity;
  const hasHooks = ({ node }: Part): unknown => node.component.wiring.init || node.component.wiring.dispose;
  const requires = all.some(hasRequires);
  const dispose =
    built.some(({ node }) => node.component.wiring.dispose !== undefined) ||
    all.some(({ origin, terms }) => origin === "alias" && terms[0].is !== "instance");
  return {
    factories,
    ordering: has("lazy") || has("constructor"),
    init,
    dispose,
    replays: factories || init || requires,
    initialising: init || dispose,
    finishing: all.some(
      (part) =>
        !isShared(part) && (isFactory(part) || hasRequires(part) || (isBuilt(part) && hasHooks(part))),
    ),
    waits: factories || init,
    async: all.some(isAsync),
    passingOn: all.some(
      (part) => isFactory(part) && (isShared(part) || aliases || part.node.component.wiring.init),
    ),
    aliases,
    requires,
    required: built.some(({ node }) => node.required),
    lazy: has("lazy"),
    constructors: has("constructor"),
    cycles: hasCycle(parts, allTerms),
    constructorCycles: hasCycle(parts, eagerTerms),
    scopes:
      scopeValues.length > 0 ||
      all.some(({ node, origin }) => origin !== "supplied" && node.lifetime === "scoped"),
    scopeValues: scopeValues.length > 0,
    undeclared: parts.undeclared.length > 0,
    imports,
  };
}
