/**
 * Links components that wrap others. The node of a decorated key is a `front`: it builds nothing, and passes on the
 * instance of the outermost decorator as an alias would. The component itself gets a second, `wrapped` node, which
 * only the innermost decorator needs. So the layers above see nothing but ordinary nodes and steps.
 */
import { type Component, original } from "../registry/components/components.js";
import type { Lifetime } from "../registry/input/wiring.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import { aliasTarget } from "../registry/lookup/lookup.js";
import type { Linker, Node } from "./nodes.js";

type Identity = Pick<Node, "linker" | "component" | "role">;

/** The decorators of a component in one container, innermost first. */
export function decoratorsOf({ registry }: Linker, component: Component): readonly Component[] | undefined {
  return decorationsOf(registry).wrappers.get(component);
}

/** If the node is a front, the decorator whose instance it gives. */
export function outermostOf({ linker, component, role }: Identity): Component | undefined {
  return role.is === "component" && !role.wrapped ? decoratorsOf(linker, component)?.at(-1) : undefined;
}

/** The node that builds the component itself, whoever wraps it. */
export function ownNodeOf(linker: Linker, component: Component): Node {
  const { included } = component;
  if (included) return ownNodeOf(included.from as Linker, included.component);
  return decoratorsOf(linker, component) ? linker.wrappedNodeOf(component) : linker.nodeOf(component);
}

/** What a decorator wraps: the next decorator inwards, or else the decorated component. */
function nodeInside(linker: Linker, decorator: Component, target: Component): Node {
  const decorators = decoratorsOf(linker, target)!;
  const before = decorators[decorators.findIndex(({ key }) => key === decorator.key) - 1] as
    Component | undefined;
  return before ? linker.nodeOf(before) : linker.wrappedNodeOf(target);
}

/** If `from` belongs to a decorator of `wanted`, what that wraps. An alias of the decorated key counts as the key. */
export function insideFor({ linker, context }: Node, wanted: Component): Node | undefined {
  const { registry } = linker;
  const holder = context as Component;
  const target = holder.decorates && decorationsOf(registry).targets.get(holder.key);
  if (!target) return undefined;
  const chain = new Set([wanted]);
  for (const component of chain) {
    chain.add((component !== target && aliasTarget(registry, component)) || component);
  }
  return chain.has(target) ? nodeInside(linker, holder, target) : undefined;
}

/** If `from` is an override that asks for its own key, the component that it replaced. */
export function replacedFor({ linker, context, role }: Node, wanted: Component): Node | undefined {
  const { key, definition: { replaces, isOverride } = {} } = context as Component;
  if (!isOverride || role.is !== "component" || wanted.key !== key) return undefined;
  if (replaces!.included) {
    // Its own container may have changed it since.
    const { component, from } = replaces!.included;
    return (from as Linker).nodeOf((from as Linker).registry.peek(component.key) ?? component);
  }
  // If its singleton was built before the override, the node that holds that is still there.
  const earlier = linker.nodes.get(replaces!);
  return earlier && linker.owner.singletonOf(earlier) ? earlier : linker.wrappedNodeOf(replaces!);
}

/** The component at the bottom of a decorator, through other decorators and aliases. Any other is its own. */
export function innermostOf(start: Linker, decorator: Component): Component {
  if (!decorator.decorates) return decorator;
  // A map, since decorators and aliases may form a cycle. The loop also visits what it adds.
  const chain = new Map([[decorator, start]]);
  for (const [component, linker] of chain) {
    const { included, decorates, lifetime, key } = component;
    const { registry } = linker;
    if (included) chain.set(included.component, included.from as Linker);
    else if (decorates) chain.set(decorationsOf(registry).targets.get(key) ?? component, linker);
    else if (lifetime === "transient") chain.set(aliasTarget(registry, component) ?? component, linker);
  }
  return [...chain.keys()].at(-1)!;
}

/**
 * The lifetime of a component's own instance, whoever wraps it. A decorator lives as long as what it wraps. A value
 * is one instance, so its decorator is a singleton.
 */
export function ownLifetimeOf(linker: Linker, component: Component): Lifetime {
  // `singleton()` on a decorated key pins what its callers get, which is the front's instance.
  if (linker.pinned.has(component) && !decoratorsOf(linker, component)) return "singleton";
  if (component.kind === "value") return "transient";
  const { kind, lifetime } = original(innermostOf(linker, component));
  return kind === "value" ? "singleton" : lifetime;
}

export function lifetimeOf(node: Node): Lifetime {
  const { linker, component } = node;
  if (!outermostOf(node)) return ownLifetimeOf(linker, component);
  return linker.pinned.has(component) ? "singleton" : "transient";
}
