/** Gives a node its steps, and its place in the graph. */
import { dependenciesOf, isTyped } from "../registry/components/components.js";
import { decorationsOf } from "../registry/lookup/decorators.js";
import { explainMiss } from "../registry/lookup/lookup.js";
import type { Topic } from "../registry/lookup/topics.js";
import { addTo } from "../registry/values.js";
import { gapsIn } from "./arguments.js";
import { allSteps, connect, lazyTarget } from "./edges.js";
import type { Node, Step } from "./nodes.js";
import { toProperty } from "./properties.js";
import { answersName, caught, missing, problem, thrown, toNode, toStep, unloaded } from "./steps.js";
import { stronglyConnected } from "./walk.js";
import { innermostOf, lifetimeOf, outermostOf } from "./wrapping.js";

/** A decorator has the lifetime of what it wraps. Unless the definition gives that, it is in the wrapped one's module. */
function lifetimeSteps({ linker, component }: Node): Step[] {
  const wrapped = innermostOf(linker, component);
  return wrapped.deferred && !wrapped.definedWiring?.lifetime ? [unloaded(wrapped)] : [];
}

function componentSteps(node: Node): Step[] {
  const { component } = node;
  const { registry } = node.linker;
  const list = caught(() => {
    const dependencies = dependenciesOf(component, registry);
    const callers = dependencies.findIndex(
      (one) => one.is === "named" && one.orArgument && !answersName(node, one.name),
    );
    const injected = callers < 0 ? dependencies : dependencies.slice(0, callers);
    const references = component.requires.length ? [...injected, ...component.requires] : injected;
    return toStep(node, { is: "list", references });
  });
  const steps = list.is === "list" ? [...list.steps] : [list];
  if (component.deferred) steps.push(unloaded(component));
  if (component.decorates) steps.push(...lifetimeSteps(node));
  if (component.helper) steps.push(missing(false, () => explainMiss(registry, component.key)));
  if (component.conflict) steps.push(problem(component.conflict, []));
  return steps;
}

/** What the container's decorators mean for a component, besides being wrapped. */
function decoratorSteps({ linker, key }: Node): Step[] {
  const { problems, meant, wait } = decorationsOf(linker.registry);
  if (wait) return [thrown(wait)];
  const [own, misspelt] = [problems.get(key!), meant.get(key!)];
  return own ? [problem(own)] : misspelt ? [problem(misspelt, [])] : [];
}

/** Whether it has a step for each of a component's dependencies, as a class that `invoke` builds has too. */
function isComponent({ key, role }: Node): boolean {
  return key !== undefined && role.is !== "constructorAlias";
}

function stepsOf(node: Node): Step[] {
  const { role } = node;
  if (role.is === "component") {
    if (!node.linker.registry.decorators.length) return componentSteps(node);
    const outermost = outermostOf(node);
    const steps = outermost
      ? [caught(() => toNode(node.linker.nodeOf(outermost), "instance", false, node.consumer))]
      : componentSteps(node);
    return [...steps, ...decoratorSteps(node)];
  }
  if (role.is === "answer") return [caught(() => ({ is: "value", value: role.ask() }))];
  if (isComponent(node)) return componentSteps(node);
  const reference = role.reference!;
  return [reference.is === "property" ? toProperty(node, reference) : toStep(node, reference)];
}

/** The steps that `node` would have now. It becomes a reader of each topic that its look-ups ask about. */
export function currentSteps(node: Node): Step[] {
  const { registry, readers } = node.linker;
  const topics: Topic[] = [];
  const steps = registry.recording(topics, () => stepsOf(node));
  if (node.role.is === "oneOff") return steps;
  topics.forEach((topic) => {
    (node.topics ??= new Set()).add(topic);
    addTo(readers, topic, node);
  });
  return steps;
}

export function link(node: Node): readonly Step[] {
  if (node.linked) return node.steps;
  node.steps = currentSteps(node);
  node.linked = true;
  for (const step of allSteps(node.steps)) {
    if ("node" in step) connect(node, step.node);
    // It is linked again by the next request, when the module may be there, or may load at a second attempt.
    else if (step.is === "unloaded" || (step.is === "problem" && step.code === "LOAD_FAILED")) {
      node.linked = false;
    }
  }
  if (isComponent(node)) {
    const { component } = node;
    const isFront = !!outermostOf(node);
    node.kind = isFront ? "alias" : component.kind;
    node.lifetime = lifetimeOf(node);
    node.arity = isFront ? 1 : node.steps.length - component.requires.length;
    node.required = gapsIn(node).findLastIndex(({ unfilled }) => unfilled) + 1;
  }
  return node.steps;
}

/** Links all that the nodes reach, lazy references included, and returns what it reached. */
export function linkDeeply(nodes: Node[]): Node[] {
  return stronglyConnected(nodes, (node) =>
    allSteps(link(node)).flatMap((step) =>
      "node" in step ? step.node : step.is === "lazy" ? lazyTarget(node, step.reference) : [],
    ),
  ).flat();
}

/** Whether it is data, or a class that is never built, which `check` and `start()` look at only where it is needed. */
export function isPassedOver(node: Node): boolean {
  const { component, linker } = node;
  if (!isTyped(component)) return !!component.isPassedOver;
  const lacks = link(node).some(({ is }) => is === "argument" || is === "problem");
  return lacks && node.linked && linker.registry.wireByType(component).isPassedOver;
}
