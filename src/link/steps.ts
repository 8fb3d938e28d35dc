/** Turns references into steps. Linking never throws and never imports: what is wrong or missing becomes a step. */
import { type Component, loadComponent, original } from "../registry/components/components.js";
import { WiringError } from "../registry/errors/errors.js";
import type { Failed } from "../registry/libraries/source.js";
import { fold, join, type Key, partAt, partStart } from "../registry/keys.js";
import {
  explainMiss,
  failedToGive,
  failureInside,
  failureNear,
  type Folder,
  isFolder,
  isNamedLike,
  lookUpFrom,
  lookUpName,
  lookUpTag,
} from "../registry/lookup/lookup.js";
import { searchClass } from "../registry/lookup/classes.js";
import { sharedConsumer } from "../registry/errors/keys.js";
import * as say from "../registry/errors/messages.js";
import { findParameter, namesNear } from "../registry/input/parameters.js";
import { loadOnce, Pending } from "../registry/pending.js";
import type { KeyReference, Reference } from "../registry/input/references.js";
import { PARAMETERS, scopeValueTopic } from "../registry/lookup/topics.js";
import { type Callable, groupBy, isString } from "../registry/values.js";
import { consumerOf, nodeForConsumer, undecidedIn } from "./consumers.js";
import { connect, lazyTarget } from "./edges.js";
import { Node, type Step } from "./nodes.js";
import { insideFor, outermostOf, ownLifetimeOf, replacedFor } from "./wrapping.js";

type Wanted = KeyReference["is"];

const NOTHING: Step = { is: "value", value: undefined };

export function problem(error: WiringError, steps?: Step[]): Step {
  return { is: "problem", code: error.code, error: () => error, steps };
}

/** The error is made only when it is shown, since a suggestion takes a look at every key. */
export function missing(optional: boolean | undefined, error: () => WiringError, code = "NOT_FOUND"): Step {
  return optional ? NOTHING : { is: "problem", code, error };
}

/** A file that failed to load might have been the match, or a member of the list, so the step cannot be trusted. */
function unlessFailed(failed: Failed | undefined, step: Step): Step {
  return failed ? problem(failed.error, [step]) : step;
}

export function unloaded(component: Component): Step {
  return {
    is: "unloaded",
    load: () => loadComponent(component),
    local: component.deferred!.local,
    component,
  };
}

/** The step for what a look-up has thrown. */
export function thrown(error: unknown, steps?: Step[]): Step {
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

/** Makes what `link` throws into a step. */
export function caught(link: () => Step, steps?: Step[]): Step {
  try {
    return link();
  } catch (error) {
    return thrown(error, steps);
  }
}

/** If the node only passes an instance on, as that of an alias or a decorated key does, the reference that gives it. */
function passedOn(node: Node): Reference | undefined {
  const { kind, lifetime, dependencies } = node.component;
  const outermost = outermostOf(node);
  if (outermost) return { is: "instance", key: outermost.key, rooted: true, dispensable: true };
  const [aliased] = kind === "alias" ? dependencies! : [];
  return lifetime !== "transient" && aliased?.is === "instance" ? undefined : aliased;
}

export function toNode(
  shared: Node,
  is: Wanted,
  required: boolean | undefined,
  consumer: Key | undefined,
): Step {
  const node = nodeForConsumer(shared, consumer);
  const aliased = is === "constructor" && passedOn(node);
  if (!aliased) return { is, node, required };
  // An alias has no constructor of its own: it gives that of its target, or else what it stands for.
  // A value has none either, and so gives the instance of the decorator that has taken its place.
  if (aliased.is !== "instance" || node.component.kind === "value") return { is: "instance", node, required };
  if (!node.constructorAlias || node.constructorAlias.retired) {
    const alias = new Node(node.linker, node.context, {
      is: "constructorAlias",
      reference: { ...aliased, is },
    });
    [alias.key, alias.consumer, node.constructorAlias] = [node.key, node.consumer, alias];
    connect(alias, node);
  }
  return { is: "instance", node: node.constructorAlias, required };
}

/** With `isDeclared`, the reference names this one component, and was not inferred from a parameter's name. */
function toComponent(
  from: Node,
  component: Component,
  is: Wanted,
  required?: boolean,
  isDeclared = false,
): Step {
  const replaced = isDeclared && is === "instance" ? replacedFor(from, component) : undefined;
  const inside = replaced ?? insideFor(from, component);
  const real = inside?.component ?? original(component);
  if (real.deferred?.wiringUnknown) {
    // There is no node to depend on yet, so only the topic tells `from` when the key is replaced.
    const { key } = component;
    from.linker.registry.noteAsked(isString(key) ? fold(key) : key);
    return unloaded(real);
  }
  // What is wrapped is built for whoever asked for the wrapper.
  const consumer = inside ? from.consumer : consumerOf(from);
  const step = toNode(inside ?? from.linker.nodeOf(component), is, inside ? !!replaced : required, consumer);
  if (consumer === undefined) return step;
  // Once these are loaded `from` is linked again, and may then get a copy of its own.
  const undecided = inside ? undecidedIn(inside.linker, real) : undecidedIn(from.linker, component);
  return undecided.length ? ({ ...step, steps: undecided.map(unloaded) } as Step) : step;
}

function marked(step: Step, optional?: boolean): Step {
  return optional ? ({ ...step, optional } as Step) : step;
}

function toNamespace(from: Node, { depth, members }: Folder, is: Wanted, required: boolean): Step {
  const others = is === "instance" ? members.filter((member) => member !== from.context) : members;
  const byName = groupBy(others, ({ key }) => partAt(key as string, depth));
  const steps = [...byName.values()].map((inside) => {
    // As in a look-up, a component hides a folder of the same name.
    const own = inside.find(({ key }) => partStart(key as string, depth + 1) < 0);
    return own
      ? toComponent(from, own, is, required)
      : toNamespace(from, { depth: depth + 1, members: inside }, is, required);
  });
  return { is: "list", steps, names: [...byName.keys()] };
}

/** What a key means to `from`, which looks in its own library first, and the key by which it was found. */
export function find(
  from: Pick<Node, "linker" | "context">,
  key: Key,
  rooted?: boolean,
): [Component | Folder | undefined, Key] {
  return lookUpFrom(from.linker.registry, key, rooted ? undefined : from.context.mount) as [
    Component | Folder | undefined,
    Key,
  ];
}

/** Lets a scope value come before `otherwise`. */
export function orSupplied(
  from: Node,
  name: string,
  optional: boolean | undefined,
  otherwise: () => Step,
): Step {
  const { registry } = from.linker;
  registry.noteAsked(scopeValueTopic(name));
  const declared = registry.scopeValues.has(name);
  const inner = declared ? missing(optional, () => say.noScope(name), "NO_SCOPE") : caught(otherwise);
  return { is: "supplied", name, declared, steps: [inner] };
}

function byClass(from: Node, wanted: Callable, is: Wanted): Step {
  const { registry } = from.linker;
  const found = searchClass(registry, wanted);
  if (Array.isArray(found)) return { is: "list", steps: found.map(unloaded) };
  return found
    ? toComponent(from, found, is, true, true)
    : missing(false, () => explainMiss(registry, wanted));
}

function toConsumer({ linker, context, consumer }: Node): Step {
  const holder = context as Component;
  const isShared = !!holder.wiring && ownLifetimeOf(linker, holder) !== "transient";
  return isShared ? problem(sharedConsumer()) : { is: "value", value: consumer };
}

function toKey(from: Node, { is, key, rooted, optional, dispensable }: KeyReference): Step {
  const { registry } = from.linker;
  const { mount } = from.context;
  if (typeof key === "function") return byClass(from, key as Callable, is);
  const isName = isString(key) && !key.includes("/");
  const link = (): Step => {
    const [found, path] = find(from, key, rooted);
    if (isFolder(found)) {
      const step = toNamespace(from, found, is, !optional && found.members.length === 1);
      return unlessFailed(failureInside(registry, path as string), step);
    }
    if (found) return marked(toComponent(from, found, is, !optional && !dispensable, true), optional);
    const failed = failureNear(registry, path);
    const miss = missing(optional || (failed && isNamedLike(failed, path as string)), () =>
      explainMiss(registry, key, mount, isName && from.context.key ? say.otherMeanings(key) : ""),
    );
    return unlessFailed(failed, miss);
  };
  if (!isName || registry.get(key) || (mount && !rooted && registry.get(join(mount, key)))) return link();
  return orSupplied(from, key, optional, link);
}

/** Where an instance or a factory has been put in its place, the class is still the class. */
function classHolder(component: Component): Component {
  const real = original(component);
  return real.kind !== "class" && real.definition?.replaces ? classHolder(real.definition.replaces) : real;
}

function toClass(from: Node, key: Key, rooted?: boolean): Step {
  const [found] = find(from, key, rooted);
  if (!found || isFolder(found)) throw explainMiss(from.linker.registry, key);
  const holder = classHolder(found);
  return holder.deferred ? unloaded(holder) : { is: "value", value: holder.content!.target };
}

function toParameter({ linker: { registry } }: Node, name: string): Step | undefined {
  registry.noteAsked(PARAMETERS);
  const found = findParameter(registry.parameters, name);
  return found && { is: "value", value: found[0], parameter: name };
}

function toName(from: Node, name: string, optional?: boolean): Step {
  const { registry } = from.linker;
  return orSupplied(from, name, optional, () => {
    const parameter = toParameter(from, name);
    if (parameter) return parameter;
    const found = lookUpName(registry, name, from.component);
    if (found) return marked(toComponent(from, found, "instance", !optional), optional);
    const error = (): WiringError =>
      name.length > 1 ? explainMiss(registry, name, undefined, say.IS_INFERRED) : say.perhapsMinified(name);
    return unlessFailed(registry.failed[0], missing(optional || failedToGive(registry, name), error));
  });
}

/** Whether a scope value, a parameter or a component has an inferred name. */
export function answersName(from: Node, name: string): boolean {
  const step = toName(from, name, true) as Extract<Step, { is: "supplied" }>;
  return step.declared || step.steps[0] !== NOTHING;
}

function toModule({ linker, context }: Node, name: string, optional?: boolean): Step {
  const { settings } = linker.registry;
  const { host } = settings;
  if (context.packages && Object.hasOwn(context.packages, name)) {
    return { is: "value", value: context.packages[name] };
  }
  if (!host.locate && !optional) throw say.needsNode("module references");
  const file = host.locate?.(name, context.file);
  if (!file) return missing(optional, () => say.notInstalled(name));
  const load = linker.modules.get(file) ?? loadOnce(name, undefined, () => host.load!(file, settings));
  linker.modules.set(file, load);
  return { is: "value", value: load() };
}

export function toStep(from: Node, reference: Reference): Step {
  const { registry } = from.linker;
  return caught((): Step => {
    switch (reference.is) {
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
      case "property":
        return { is: "instance", node: lazyTarget(from, reference) };
      case "lazy":
        return { is: "lazy", reference: reference.reference };
      case "value":
        return { is: "value", value: reference.value };
      case "classOf":
        return toClass(from, reference.key, reference.rooted);
      case "problem":
        return problem(reference.error);
      case "consumer":
        return toConsumer(from);
      case "argument":
      case "cradle":
        return reference;
    }
  });
}
