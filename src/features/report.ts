/** The whole container as data. Nothing here builds anything. */
import type { Engine } from "../build/engine.js";
import { isProperty, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import type { Graph, GraphDependency } from "../types/graph.js";
import { check } from "./check.js";

export function graph(engine: Engine): Graph {
  const { registry, linker } = engine;
  const problems = check(engine);
  const components = registry.all();
  const keys = new Map(components.map((component) => [linker.nodeOf(component), component.key]));

  const edges = (node: Node, steps: readonly Step[], lazy: boolean): GraphDependency[] =>
    steps.flatMap((step): GraphDependency | GraphDependency[] => {
      if (step.is === "lazy") {
        const behind = lazyTarget(node, step.reference);
        return edges(behind, link(behind), true);
      }
      if ("node" in step) {
        if (isProperty(step.node)) return edges(step.node, link(step.node), lazy);
        const to = step.node.role.is === "constructorAlias" ? "constructor" : step.is;
        return { to, key: keys.get(step.node.linker.nodeOf(step.node.component)) ?? step.node.key!, lazy };
      }
      if (step.is === "value" && step.parameter) return { to: "parameter", key: step.parameter, lazy };
      if (step.is === "supplied" && step.declared) return { to: "scopeValue", key: step.name, lazy };
      return edges(node, step.steps ?? [], lazy);
    });

  return {
    components: components.map((component) => {
      const node = linker.nodeOf(component);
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
