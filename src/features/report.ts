/** The whole container as data. Nothing here builds anything. */
import type { Engine } from "../build/engine.js";
import { isProperty, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import { outermostOf, ownNodeOf } from "../link/wrapping.js";
import type { Key } from "../registry/keys.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import type { Graph, GraphDependency } from "../types/graph.js";
import { check } from "./check.js";

export function graph(engine: Engine): Graph {
  const { registry, linker } = engine;
  const problems = check(engine);
  const components = registry.all();
  const keys = new Map(components.map((component) => [ownNodeOf(linker, component), component.key]));
  const keyOf = (node: Node): Key => keys.get(ownNodeOf(node.linker, node.component)) ?? node.key!;
  /** Whoever asks for a decorated key gets the outermost decorator. */
  const receivedFrom = (node: Node, role = node.role): Node => {
    const outermost = outermostOf({ linker: node.linker, component: node.component, role });
    return outermost ? receivedFrom(node.linker.nodeOf(outermost)) : node;
  };

  const edges = (node: Node, steps: readonly Step[], lazy: boolean): GraphDependency[] =>
    steps.flatMap((step): GraphDependency | GraphDependency[] => {
      if (step.is === "lazy") {
        const behind = lazyTarget(node, step.reference);
        return edges(behind, link(behind), true);
      }
      if ("node" in step) {
        if (isProperty(step.node)) return edges(step.node, link(step.node), lazy);
        // What an override wraps has no key of its own, so its dependencies show as the override's.
        if (step.node.context === node.component.definition?.replaces) {
          return edges(step.node, link(step.node), lazy);
        }
        const isAlias = step.node.role.is === "constructorAlias";
        const received = receivedFrom(step.node, isAlias ? { is: "component" } : undefined);
        return { to: isAlias ? "constructor" : step.is, key: keyOf(received), lazy };
      }
      if (step.is === "value" && step.parameter) return { to: "parameter", key: step.parameter, lazy };
      if (step.is === "supplied" && step.declared) return { to: "scopeValue", key: step.name, lazy };
      return edges(node, step.steps ?? [], lazy);
    });

  return {
    components: components.map((component) => {
      const node = ownNodeOf(linker, component);
      const wrapped = decorationsOf(node.linker.registry).targets.get(node.key!);
      const dependencies = edges(node, link(node), false);
      const { file, wiring, deferred } = node.component;
      const kind = deferred && !wiring.kind ? undefined : node.kind === "function" ? "factory" : node.kind;
      return {
        key: component.key,
        kind,
        lifetime: node.lifetime,
        tags: [...(wiring.tags ?? [])],
        file,
        dependencies,
        ...(wrapped && { decorates: keyOf(ownNodeOf(node.linker, wrapped)) }),
      };
    }),
    skipped: registry
      .allSkipped()
      .map(({ file, reason }) => ({ file, reason }))
      // A lazy scan meets them in the order of its requests.
      .sort((a, b) => (a.file < b.file ? -1 : 1)),
    problems,
  };
}
