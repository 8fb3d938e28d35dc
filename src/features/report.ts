/** The whole container as data. Nothing here builds anything. */
import type { Engine } from "../build/engine.js";
import { lazyTarget } from "../link/edges.js";
import { isPassedOver, link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import { checkGraph } from "../plan/check.js";
import { errorOf } from "../plan/verdict.js";
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { orFail } from "../registry/pending.js";
import type { Graph, GraphDependency } from "../types/graph.js";

export function check(engine: Engine): WiringError[] {
  const { registry, linker } = engine;
  const components = orFail(() => registry.all());
  const { problems } = checkGraph(
    components.map((component) => linker.nodeOf(component)).filter((node) => !isPassedOver(node)),
    engine.planner.wholeView(),
    "check",
  );
  const errors = [
    ...registry.failed.map(({ error }) => error),
    ...registry.conflicts,
    ...problems.map((problem) => errorOf(problem)),
    ...(engine.platform.inspect?.(registry) ?? []),
  ];
  // A module that fails to load is met by everything that needs it.
  const identity = (error: WiringError): unknown =>
    error.code === "LOAD_FAILED" && error.file ? error.file + say.reason(error.cause) : error.message;
  return [...new Map(errors.map((error) => [identity(error), error])).values()];
}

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
