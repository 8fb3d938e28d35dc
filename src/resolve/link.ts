/** Turns references into steps. Linking never throws and never imports: what is wrong or missing becomes a step. */
import { type Component, dependenciesOf, loadComponent, original } from "../registry/components.js";
import { WiringError } from "../registry/errors.js";
import type { Failed } from "../registry/host.js";
import { join, type Key } from "../registry/keys.js";
import {
  explainMiss,
  failureInside,
  failureNear,
  type Folder,
  isFolder,
  isNamedLike,
  lookUp,
  lookUpName,
  lookUpTag,
} from "../registry/lookup.js";
import * as say from "../registry/messages.js";
import { findParameter, namesNear } from "../registry/parameters.js";
import { loadOnce, Pending } from "../registry/pending.js";
import type { KeyReference, Reference } from "../registry/references.js";
import { PARAMETERS, scopeValueTopic } from "../registry/topics.js";
import { addTo, isString } from "../registry/values.js";
import { allSteps, connect, Node, nodeOf, type Step } from "./nodes.js";

type Wanted = KeyReference["to"];

const NOTHING: Step = { is: "value", value: undefined };

function problem(error: WiringError, steps?: Step[]): Step {
  return { is: "problem", code: error.code, error: () => error, steps };
}

/** The error is made only when it is shown, since a suggestion takes a look at every key. */
function missing(optional: boolean | undefined, error: () => WiringError, code = "NOT_FOUND"): Step {
  return optional ? NOTHING : { is: "problem", code, error };
}

function unlessFailed(failed: Failed | undefined, step: Step): Step {
  return failed ? problem(failed.error, [step]) : step;
}

function unloaded(component: Component): Step {
  return { is: "unloaded", load: () => loadComponent(component), local: component.deferred!.local };
}

/** Makes what `link` throws into a step. */
function caught(link: () => Step, steps?: Step[]): Step {
  try {
    return link();
  } catch (error) {
    if (error instanceof Pending) {
      return {
        is: "unloaded",
        load() {
          throw error;
        },
      };
    }
    return problem(
      error instanceof WiringError ? error : say.loadFailed("the wiring", undefined, error),
      steps,
    );
  }
}

function toComponent(from: Node, component: Component, is: Wanted, required?: boolean): Step {
  const real = original(component);
  if (real.deferred?.vague) return unloaded(real);
  const node = nodeOf(from.engine, component);
  const [aliased] = real.kind === "alias" && is === "constructor" ? real.dependencies! : [];
  if (!aliased || (real.lifetime !== "transient" && aliased.to === "instance")) return { is, node, required };
  // An alias has no constructor of its own: it gives that of its target, or else what it stands for.
  if (aliased.to !== "instance") return { is: "instance", node, required };
  if (!node.twin || node.twin.retired) {
    node.twin = Object.assign(new Node(node.engine, real, { ...aliased, to: is }), { key: real.key });
    connect(node.twin, node);
  }
  return { is: "instance", node: node.twin, required };
}

function toNamespace(from: Node, { depth, members }: Folder, is: Wanted, required: boolean): Step {
  const byName = new Map<string, Component[]>();
  for (const member of members) {
    if (is === "instance" && member === from.context) continue;
    const name = (member.key as string).split("/")[depth];
    if (!byName.get(name)?.push(member)) byName.set(name, [member]);
  }
  const steps = [...byName.values()].map((inside) => {
    // As in a look-up, a component hides a folder of the same name.
    const own = inside.find(({ key }) => (key as string).split("/").length === depth + 1);
    return own
      ? toComponent(from, own, is, required)
      : toNamespace(from, { depth: depth + 1, members: inside }, is, required);
  });
  return { is: "list", steps, names: [...byName.keys()] };
}

/** What a key means to `from`, which looks in its own library first, and the key by which it was found. */
export function find(
  from: Pick<Node, "engine" | "context">,
  key: Key,
  rooted?: boolean,
): [Component | Folder | undefined, Key] {
  const { registry } = from.engine;
  const { mount } = from.context;
  if (mount && !rooted && isString(key)) {
    const inMount = join(mount, key);
    const found = lookUp(registry, inMount);
    if (found || failureNear(registry, inMount)) return [found, inMount];
  }
  return [lookUp(registry, key), key];
}

/** Lets a scope value come before `otherwise`. */
function orSupplied(from: Node, name: string, optional: boolean | undefined, otherwise: () => Step): Step {
  const { asked, scopeValues } = from.engine.registry;
  asked?.push(scopeValueTopic(name));
  const declared = scopeValues.has(name);
  const inner = declared ? missing(optional, () => say.noScope(name), "NO_SCOPE") : caught(otherwise);
  return { is: "supplied", name, declared, steps: [inner] };
}

function toKey(from: Node, { to, key, rooted, optional }: KeyReference): Step {
  const { registry } = from.engine;
  const { mount } = from.context;
  const link = (): Step => {
    const [found, path] = find(from, key, rooted);
    if (isFolder(found)) {
      const step = toNamespace(from, found, to, !optional && found.members.length === 1);
      return unlessFailed(failureInside(registry, path as string), step);
    }
    if (found) return toComponent(from, found, to, !optional);
    const failed = failureNear(registry, path);
    const miss = missing(optional || (failed && isNamedLike(failed, path)), () =>
      explainMiss(registry, key, mount),
    );
    return unlessFailed(failed, miss);
  };
  const isName = isString(key) && !key.includes("/");
  if (!isName || registry.get(key) || (mount && !rooted && registry.get(join(mount, key)))) return link();
  return orSupplied(from, key, optional, link);
}

function toParameter({ engine: { registry } }: Node, name: string): Step | undefined {
  registry.asked?.push(PARAMETERS);
  const found = findParameter(registry.parameters, name);
  return found && { is: "value", value: found[0], parameter: name };
}

function toName(from: Node, name: string, optional?: boolean): Step {
  const { registry } = from.engine;
  return orSupplied(from, name, optional, () => {
    const parameter = toParameter(from, name);
    if (parameter) return parameter;
    const found = lookUpName(registry, name, from.component);
    return found
      ? toComponent(from, found, "instance", !optional)
      : unlessFailed(
          registry.failed[0],
          missing(optional, () => (name[1] ? explainMiss(registry, name) : say.perhapsMinified(name))),
        );
  });
}

function toModule({ engine, context }: Node, name: string, optional?: boolean): Step {
  const { settings } = engine.registry;
  const { host } = settings;
  if (context.packages && Object.hasOwn(context.packages, name)) {
    return { is: "value", value: context.packages[name] };
  }
  if (!host.locate && !optional) throw say.needsNode("module references");
  const file = host.locate?.(name, context.file);
  if (!file) return missing(optional, () => say.notInstalled(name));
  if (!engine.modules.has(file)) {
    engine.modules.set(
      file,
      loadOnce(name, undefined, () => host.load!(file, settings)),
    );
  }
  return { is: "value", value: engine.modules.get(file)!() };
}

function toStep(from: Node, reference: Reference): Step {
  const { registry } = from.engine;
  return caught((): Step => {
    switch (reference.to) {
      case "constructor":
      case "instance":
        return toKey(from, reference);
      case "parameter": {
        const { name, optional } = reference;
        const error = (): WiringError => say.noParameter(name, namesNear(registry.parameters, name));
        return toParameter(from, name) ?? missing(optional, error);
      }
      case "named":
        return toName(from, reference.name, reference.optional);
      case "module":
        return toModule(from, reference.name, reference.optional);
      case "tag": {
        const members = lookUpTag(registry, reference.tag).filter((member) => member !== from.context);
        const steps = members.map((member) => toComponent(from, member, "instance"));
        const names = reference.byKey ? members.map(({ key }) => key) : undefined;
        return unlessFailed(registry.failed[0], { is: "list", steps, names });
      }
      case "list":
        return {
          is: "list",
          steps: reference.references.map((inner) => toStep(from, inner)),
          names: reference.names,
        };
      case "field":
        return { is: "field", field: reference.field, steps: [toStep(from, reference.reference)] };
      case "lazy":
        return { is: "lazy", reference: reference.reference };
      case "value":
        return { is: "value", value: reference.value };
      case "argument":
      case "cradle":
        return { is: reference.to };
    }
  });
}

function ownSteps(node: Node): Step[] {
  if (node.reference) return [toStep(node, node.reference)];
  const { component } = node;
  const list = caught(() => {
    const references = [
      ...dependenciesOf(component, node.engine.registry.settings.host),
      ...component.requires,
    ];
    return toStep(node, { to: "list", references });
  });
  const steps = list.is === "list" ? [...list.steps] : [list];
  if (component.deferred) steps.push(unloaded(component));
  if (component.helper) steps.push(missing(false, () => explainMiss(node.engine.registry, component.key)));
  if (component.conflict) steps.push(problem(component.conflict, []));
  return steps;
}

/** The steps that `node` would have now. It signs up to hear of changes to what it looked at. */
export function currentSteps(node: Node): Step[] {
  const { registry, readers } = node.engine;
  const outer = registry.asked;
  const asked = (registry.asked = []);
  const steps = ownSteps(node);
  registry.asked = outer;
  for (const topic of node.passing ? [] : asked) {
    if (!readers.get(topic)?.has(node)) node.topics.push(topic);
    addTo(readers, topic, node);
  }
  return steps;
}

export function link(node: Node): readonly Step[] {
  if (node.linked) return node.steps;
  node.steps = currentSteps(node);
  node.linked = true;
  for (const step of allSteps(node.steps)) {
    if ("node" in step) connect(node, step.node);
    // A module that failed to load is tried again.
    else if (step.is === "unloaded" || (step.is === "problem" && step.code === "LOAD_FAILED")) {
      node.linked = false;
    }
  }
  if (!node.reference) {
    const { component } = node;
    node.kind = component.kind;
    node.lifetime = node.engine.pinned.has(component)
      ? "singleton"
      : component.kind === "value"
        ? "transient"
        : component.lifetime;
    node.arity = node.steps.length - component.requires.length;
  }
  return node.steps;
}
