/** Which of the container's rules a library can need. The code for the others is left out of its compiled module. */
import { ASYNC_DISPOSE, DISPOSE } from "../../build/disposers.js";
import type { Node } from "../../link/nodes.js";
import { stronglyConnected } from "../../link/walk.js";
import { type Callable, type Fields, isFunction } from "../../registry/values.js";
import { mayGainMembers, mayReturnAnother } from "./sources.js";
import type { Part, Parts } from "./parts.js";
import { allTerms, eagerTerms, type Term } from "./terms.js";

export interface Features {
  readonly factories: boolean;
  /** An instance may be any object, and so a proxy that throws at unknown names or answers them all. */
  readonly proxies: boolean;
  readonly init: boolean;
  /** Some component's wiring names its disposer. */
  readonly dispose: boolean;
  /** A factory or an `init` may give a promise. */
  readonly waits: boolean;
  /** So may that of a component which is no singleton. */
  readonly unsharedWaits: boolean;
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
  /** `init` or `dispose` is a function. */
  readonly hooks: boolean;
  /** A start or a disposal may have to wait, and so takes a time limit. */
  readonly limits: boolean;
  /** Disposal, or the rollback of a start, has more to do than to forget. */
  readonly disposes: boolean;
  /** A request may be refused for what its component reaches. */
  readonly verifies: boolean;
  /** Something that is disposed may be one of Node's streams or servers. */
  readonly streams: boolean;
  readonly aliases: boolean;
  readonly decorators: boolean;
  /** Some part is not among the `keys()`: a reference, or what a decorator wraps. */
  readonly unlisted: boolean;
  readonly groups: boolean;
  readonly standsFor: boolean;
  /** Some singleton has `start: false`. */
  readonly unstarted: boolean;
  /** An injected constructor may be extended. */
  readonly extensible: boolean;
  /** An optional reference leads to something scoped. */
  readonly optional: boolean;
  readonly scoped: boolean;
  /** Some scoped class needs nothing but to be constructed. */
  readonly bare: boolean;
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
  /** A scope may have something to dispose or to wait for, so the container has to hold on to it. */
  readonly holds: boolean;
  readonly scopeValues: boolean;
  readonly undeclared: boolean;
  /** `--lazy`. */
  readonly imports: boolean;
  /** `--from`. */
  readonly partial: boolean;
}

export function isBuilt({ origin, node }: Part): boolean {
  return origin !== "supplied" && origin !== "alias" && node.kind !== "value";
}

export function isFactory(part: Part): boolean {
  return isBuilt(part) && part.node.kind !== "class";
}

export function hasRequires({ terms, node }: Part): boolean {
  return terms.length > node.arity;
}

/** Whether its factory or its `init` may give a promise. */
export function hasOwnWait(part: Part): boolean {
  return isFactory(part) || (isBuilt(part) && !!part.node.component.wiring.init);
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

/** A class that has no disposer on its prototype may still give its instances one. */
function mentionsDisposer(target: unknown): boolean {
  if (!isFunction(target)) return false;
  const hasOne = [ASYNC_DISPOSE, DISPOSE].some((name) => name in Object(target.prototype));
  return (
    hasOne ||
    /dispose/i.test(Function.prototype.toString.call(target)) ||
    mentionsDisposer(Object.getPrototypeOf(target))
  );
}

/** Whether it is a scoped class whose instances need nothing but to be constructed: no `init`, and no disposal. */
export function isBare(part: Part): boolean {
  const { kind, lifetime, component } = part.node;
  if (!isBuilt(part) || kind !== "class" || lifetime !== "scoped" || hasRequires(part)) return false;
  const { init, dispose } = component.wiring;
  const target = component.content!.target as Callable;
  return !init && dispose === undefined && !mentionsDisposer(target) && !mayGainMembers(target);
}

function mayBeStreamOrServer(part: Part): boolean {
  const { prototype } = part.node.component.content!.target as Callable;
  return isFactory(part) || ["cork", "getConnections"].some((name) => name in Object(prototype));
}

/** `used` are the names that the first half of the module uses. */
export function featuresOf(
  parts: Parts,
  scopeValues: readonly string[],
  { imports, partial }: Pick<Features, "imports" | "partial">,
  used: ReadonlySet<string>,
): Features {
  const { all } = parts;
  const built = all.filter(isBuilt);
  const isShared = ({ node }: Part): boolean => node.lifetime !== "transient";
  const hooksOf = (part: Part): unknown[] => {
    const { init, dispose } = part.node.component.wiring;
    return isBuilt(part) ? [init, dispose].filter(Boolean) : [];
  };
  const holdsTransients = all.some((part) => part.origin === "alias" && isShared(part));
  const disposed = built.filter(
    (part) =>
      isShared(part) ||
      holdsTransients ||
      part.node.component.decorates ||
      part.node.component.wiring.init ||
      isFactory(part),
  );

  const factories = built.some(isFactory);
  const init = built.some(({ node }) => node.component.wiring.init);
  const dispose = used.has("dispose:");
  const requires = all.some(hasRequires);
  const scoped = used.has("scoped");
  const waits = factories || init;
  const scopes = scoped || scopeValues.length > 0;
  const ordering = used.has("lazy") || used.has("constructorOf");
  const targets = disposed.map(({ node }) => node.component.content!.target as Callable);
  const limits = waits || dispose || imports || targets.some(mentionsDisposer);
  // A failed start has to forget the scoped instances that hold its singletons, which is the work of a rollback.
  const disposes = limits || scoped || targets.some(mayGainMembers);
  return {
    factories,
    proxies: factories || targets.some(mayReturnAnother),
    init,
    dispose,
    hooks: all.flatMap(hooksOf).some(isFunction),
    waits,
    unsharedWaits: all.some((part) => part.node.lifetime !== "singleton" && hasOwnWait(part)),
    replays: waits || requires,
    initialising: init || dispose,
    finishing: all.some(
      (part) => !isShared(part) && (isFactory(part) || hasRequires(part) || hooksOf(part).length),
    ),
    async: all.some(isAsync),
    limits,
    disposes,
    verifies: ordering || imports || scopes || all.some(isAsync),
    streams: disposed.some(
      (part) => mayBeStreamOrServer(part) && part.node.component.wiring.dispose !== false,
    ),
    passingOn: disposed.some(isFactory),
    aliases: used.has("alias:"),
    decorators: used.has("decorates:"),
    unlisted:
      ["decorates:", "optional", "constructorOf", "group"].some((name) => used.has(name)) ||
      all.some(({ isListed }) => !isListed),
    groups: used.has("group"),
    standsFor: used.has("standsFor:"),
    unstarted: used.has("start:"),
    requires,
    required: used.has("required:"),
    nested: used.has("nested") || requires,
    lazy: used.has("lazy"),
    constructors: used.has("constructorOf"),
    extensible: used.has("extensible"),
    optional: used.has("optional"),
    ordering,
    cycles: hasCycle(parts, allTerms),
    constructorCycles: hasCycle(parts, eagerTerms),
    scoped,
    bare: used.has("bare:"),
    scopeValues: scopeValues.length > 0,
    scopes,
    holds: scoped || (waits && all.some((part) => !isShared(part) && part.node.kind !== "value")),
    undeclared: parts.undeclared.length > 0,
    imports,
    partial,
  };
}
