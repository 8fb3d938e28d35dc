/**
 * Links `{ consumer: true }`. A transient that asks who it is built for gets a copy of its node for each component
 * that needs it, and in each copy the reference is a constant. So does whatever only passes such a transient on.
 */
import { type Component, dependenciesOf } from "../registry/components/components.js";
import { flatten, hasConsumer, type Reference } from "../registry/input/references.js";
import type { Key } from "../registry/keys.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import { isFolder, lookUpFrom, lookUpTag } from "../registry/lookup/lookup.js";
import { Pending } from "../registry/pending.js";
import { isFunction, isObject, isPlain } from "../registry/values.js";
import { connect } from "./edges.js";
import { type Linker, Node } from "./nodes.js";
import { decoratorsOf, lifetimeOf } from "./wrapping.js";

/** Whether one of these references, as they were written, has `{ consumer: true }` at any depth. */
function mentionsConsumer(sources: unknown, depth = 0): boolean {
  if (!isObject(sources) || depth > 100) return false;
  return Object.values(sources).some(
    (one) =>
      isPlain(one) &&
      (one.consumer || mentionsConsumer(one.fields ?? one.list ?? [one.lazy, one.of], depth + 1)),
  );
}

/** Whether `bind` or `infer` may give it `{ consumer: true }`. That depends on the parameters which it turns out to have. */
function mayInferConsumer({ dependencies, wiring: { bind, infer } }: Component): boolean {
  return !dependencies && (isFunction(infer) || mentionsConsumer(bind) || mentionsConsumer(infer));
}

function asksItself({ registry }: Linker, component: Component): boolean {
  return hasConsumer(
    mayInferConsumer(component) ? dependenciesOf(component, registry) : (component.dependencies ?? []),
  );
}

/** The components that these references of an alias name. */
function namedBy({ registry }: Linker, { mount }: Component, references: readonly Reference[]): Component[] {
  return references.flatMap((reference) => {
    if (reference.is === "tag") return lookUpTag(registry, reference.tag);
    const [found] =
      "rooted" in reference ? lookUpFrom(registry, reference.key, reference.rooted ? undefined : mount) : [];
    return isFolder(found) ? found.members : (found ?? []);
  });
}

/** The components whose instances this one may pass on, or be passed on in the place of. */
function behind(linker: Linker, component: Component): readonly Component[] {
  const { kind, dependencies, key, definition: { isOverride, replaces } = {} } = component;
  const aliased = kind === "alias" ? namedBy(linker, component, flatten(dependencies!)) : [];
  const wrapped = [decorationsOf(linker.registry).targets.get(key) ?? [], isOverride ? replaces! : []].flat();
  return [...aliased, ...wrapped, ...(decoratorsOf(linker, component) ?? [])];
}

/**
 * The modules that have to be imported before anyone can tell whether the component asks for its consumer: its own,
 * or those behind an alias.
 */
export function undecidedIn(linker: Linker, component: Component, seen?: Set<Component>): Component[] {
  const { included, deferred, kind, dependencies } = component;
  if (included) return undecidedIn(included.from as Linker, included.component, seen);
  if (deferred) return deferred.wiringUnknown || mayInferConsumer(component) ? [component] : [];
  if (kind !== "alias" || seen?.has(component)) return [];
  const visited = (seen ?? new Set()).add(component);
  try {
    return namedBy(linker, component, dependencies!).flatMap((next) => undecidedIn(linker, next, visited));
  } catch {
    // The alias's own node reports it.
    return [];
  }
}

function mayAsk(linker: Linker, component: Component, seen?: Set<Component>): boolean {
  const { included, kind, definition } = component;
  if (seen?.has(component)) return false;
  seen?.add(component);
  try {
    if (
      included ? mayAsk(included.from as Linker, included.component, seen) : asksItself(linker, component)
    ) {
      return true;
    }
    if (!linker.registry.decorators.length && (included || (kind !== "alias" && !definition?.isOverride))) {
      return false;
    }
    const visited = seen ?? new Set([component]);
    const others = included ? (decoratorsOf(linker, component) ?? []) : behind(linker, component);
    return others.some((other) => mayAsk(linker, other, visited));
  } catch (error) {
    if (error instanceof Pending) throw error;
    // The component's own node reports it.
    return false;
  }
}

/** Whether the node's instance depends on whom it is built for. */
export function dependsOnConsumer(node: Node): boolean {
  return mayAsk(node.linker, node.component) && lifetimeOf(node) === "transient";
}

/** The copy of a node that is built for `consumer`, or the node itself where that makes no difference. */
export function nodeForConsumer(node: Node, consumer: Key | undefined): Node {
  if (consumer === undefined || !dependsOnConsumer(node)) return node;
  let copy = (node.copies ??= new Map<Key, Node>()).get(consumer);
  if (!copy || copy.retired) {
    copy = new Node(node.linker, node.context, node.role);
    [copy.key, copy.consumer] = [node.key, consumer];
    node.copies.set(consumer, copy);
    connect(copy, node);
  }
  return copy;
}

/** Whom the dependencies of `from` are built for. An alias is nobody, and passes its own consumer on. */
export function consumerOf(from: Node): Key | undefined {
  const { kind, lifetime, key } = from.context as Partial<Component>;
  return (kind === "alias" && lifetime === "transient") || from.role.is === "constructorAlias"
    ? from.consumer
    : key;
}
