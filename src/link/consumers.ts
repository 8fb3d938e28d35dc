/**
 * Links `{ consumer: true }`. A transient that asks who it is built for gets a copy of its node for each component
 * that needs it, and in each copy the reference is a constant. So does whatever only passes such a transient on.
 */
import { parseBind } from "../registry/components/bind.js";
import { type Component, dependenciesOf } from "../registry/components/components.js";
import { flatten, hasConsumer, type Reference } from "../registry/input/references.js";
import type { Key } from "../registry/keys.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import { isFolder, lookUpFrom, lookUpTag } from "../registry/lookup/lookup.js";
import { Pending } from "../registry/pending.js";
import { isObject } from "../registry/values.js";
import { connect } from "./edges.js";
import { type Linker, Node } from "./nodes.js";
import { decoratorsOf, lifetimeOf } from "./wrapping.js";

/** A component, and the container in which it is wired. */
interface Placed {
  readonly linker: Linker;
  readonly component: Component;
}

/** Gives nothing where the wiring is at fault, since the component's own node reports that. */
function unlessBroken<T>(find: () => readonly T[]): readonly T[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof Pending) throw error;
    return [];
  }
}

/** Whether `bind` or `infer` may give it `{ consumer: true }`. That depends on the parameters which it turns out to have. */
function mayInferConsumer({ dependencies, wiring: { bind, infer }, folder }: Component): boolean {
  if (dependencies) return false;
  return isObject(infer) || (!!bind && hasConsumer([...parseBind(bind, folder).values()]));
}

function asksItself({ linker, component }: Placed): boolean {
  const references = mayInferConsumer(component)
    ? unlessBroken(() => dependenciesOf(component, linker.registry))
    : component.dependencies;
  return !!references && hasConsumer(references);
}

/** The components that an alias names. */
function aliasedBy({
  linker: { registry },
  component: { kind, dependencies, mount },
}: Placed): readonly Component[] {
  const named = (reference: Reference): Component | readonly Component[] => {
    if (reference.is === "tag") return lookUpTag(registry, reference.tag);
    if (!("rooted" in reference)) return [];
    const [found] = lookUpFrom(registry, reference.key, reference.rooted ? undefined : mount);
    return isFolder(found) ? found.members : (found ?? []);
  };
  return kind === "alias" ? unlessBroken(() => flatten(dependencies!).flatMap(named)) : [];
}

/** The components whose instances this one may pass on: what it is an alias of, decorates or overrides. */
function behind(placed: Placed): Component[] {
  const { key, definition } = placed.component;
  const target = decorationsOf(placed.linker.registry).targets.get(key);
  const found = [...aliasedBy(placed)];
  if (target) found.push(target);
  if (definition?.isOverride) found.push(definition.replaces!);
  return found;
}

/** Whether it leads to no other component. Every edge of the graph asks, and nearly all are spared the walk. */
function standsAlone({ registry }: Linker, { included, kind, definition }: Component): boolean {
  return !included && kind !== "alias" && !definition?.isOverride && !registry.decorators.length;
}

/** The component, its decorators and what `next` leads to, at any depth and through inclusions. */
function reachedFrom(start: Placed, next: (placed: Placed) => readonly Component[]): Placed[] {
  const found: Placed[] = [];
  // A map, since aliases may form a cycle. The loop also visits what it adds.
  const reached = new Map([[start.component, start.linker]]);
  for (const [component, linker] of reached) {
    if (component.included) reached.set(component.included.component, component.included.from as Linker);
    else {
      found.push({ linker, component });
      for (const other of next({ linker, component })) reached.set(other, linker);
    }
    for (const decorator of decoratorsOf(linker, component) ?? []) reached.set(decorator, linker);
  }
  return found;
}

function isUndecided({ component }: Placed): boolean {
  return !!component.deferred && (component.deferred.wiringUnknown || mayInferConsumer(component));
}

/** The modules that have to be imported before anyone can tell whether the component, or its decorator, asks. */
export function undecidedIn(linker: Linker, component: Component): Component[] {
  if (!component.deferred && standsAlone(linker, component)) return [];
  return reachedFrom({ linker, component }, () => [])
    .filter(isUndecided)
    .map((placed) => placed.component);
}

/** Whether the node's instance depends on whom it is built for. */
export function dependsOnConsumer(node: Node): boolean {
  const asks = standsAlone(node.linker, node.component)
    ? asksItself(node)
    : reachedFrom(node, behind).some(asksItself);
  return asks && lifetimeOf(node) === "transient";
}

/**
 * An alias or an override may lead to a module that is not imported yet, and may never be. It gets copies in case that
 * module asks, and keeps them if it does not, so that a later change finds the same links. Only a node that is sure
 * to be transient can be copied, and a decorator takes its lifetime from the module.
 */
function mayPassOn(node: Node): boolean {
  const { linker, component, copies } = node;
  if (standsAlone(linker, component) || component.decorates || undecidedIn(linker, component).length) {
    return false;
  }
  return (!!copies || reachedFrom(node, behind).some(isUndecided)) && lifetimeOf(node) === "transient";
}

/** The copy of a node that is built for `consumer`, or the node itself where that makes no difference. */
export function nodeForConsumer(node: Node, consumer: Key | undefined): Node {
  if (consumer === undefined || !(dependsOnConsumer(node) || mayPassOn(node))) return node;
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
