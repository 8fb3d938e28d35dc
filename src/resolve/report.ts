/** The whole container as data. Nothing here builds anything. */
import type { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { orFail } from "../registry/pending.js";
import type { Graph, GraphDependency } from "../types/graph.js";
import type { Engine } from "./engine.js";
import { link } from "./link.js";
import { allSteps, laterNode, type Node, nodeOf, type Step } from "./nodes.js";
import { View } from "./plans.js";
import { survey } from "./survey.js";
import { errorOf } from "./verify.js";
import { groupsInOrder } from "./walk.js";

/** A view with the declared scope values, for one use. */
export function wholeView(engine: Engine): View {
  return Object.assign(new View(engine, [...engine.registry.scopeValues]), { active: true });
}

/** Links all that the nodes reach, lazy references included. */
export function linkDeeply(nodes: Node[]): void {
  groupsInOrder(nodes, (node) =>
    allSteps(link(node)).flatMap((step) =>
      "node" in step ? step.node : step.is === "lazy" ? laterNode(node, step.reference) : [],
    ),
  );
}

export function check(engine: Engine): WiringError[] {
  const { registry } = engine;
  const components = orFail(() => registry.all());
  const { problems } = survey(
    components.map((component) => nodeOf(engine, component)),
    wholeView(engine),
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
  const { registry } = engine;
  const problems = check(engine);
  const components = registry.all();
  const keys = new Map(components.map((component) => [nodeOf(engine, component), component.key]));

  const edges = (node: Node, steps: readonly Step[], lazy: boolean): GraphDependency[] =>
    steps.flatMap((step): GraphDependency | GraphDependency[] => {
      if (step.is === "lazy") {
        const behind = laterNode(node, step.reference);
        return edges(behind, link(behind), true);
      }
      if ("node" in step) {
        const to = step.node.reference ? "constructor" : step.is;
        return { to, key: keys.get(nodeOf(step.node.engine, step.node.component)) ?? step.node.key!, lazy };
      }
      if (step.is === "value" && step.parameter) return { to: "parameter", key: step.parameter, lazy };
      if (step.is === "supplied" && step.declared) return { to: "scopeValue", key: step.name, lazy };
      return edges(node, step.steps ?? [], lazy);
    });

  return {
    components: components.map((component) => {
      const node = nodeOf(engine, component);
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
