/** Everything that is wrong with a container, for `check()`, and what of that `start()` can see in passing. */
import type { Engine } from "../build/engine.js";
import { allSteps } from "../link/edges.js";
import { isPassedOver, link } from "../link/link.js";
import type { Node, Step } from "../link/nodes.js";
import { ownNodeOf } from "../link/wrapping.js";
import { checkGraph } from "../plan/check.js";
import type { Problem } from "../plan/plans.js";
import { errorOf } from "../plan/verdict.js";
import { type Component, original } from "../registry/components/components.js";
import { WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { flag, readFields } from "../registry/input/fields.js";
import { flatten } from "../registry/input/references.js";
import type { Subject } from "../registry/inspection.js";
import type { Key } from "../registry/keys.js";
import { orFail } from "../registry/pending.js";
import { ignore, isPlain } from "../registry/values.js";

/** The nodes that linked ones need, at any depth, and behind lazy references too. */
function reachedFrom(roots: readonly Node[]): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) for (const needed of node.needs) reached.add(needed);
  return reached;
}

/** For each node whose instance is injected, the key of a component that receives it. */
function receivers(nodes: Iterable<Node>): Map<Node, Key | undefined> {
  const found = new Map<Node, Key | undefined>();
  const note = ({ steps }: Node, receiver: Key | undefined): void => {
    for (const step of allSteps(steps)) {
      if (step.is === "instance" && !found.has(step.node)) found.set(step.node, receiver);
    }
  };
  // An alias or a lazy reference hands its caller's arguments on. It has none only where it is injected itself.
  const handsOn = ({ kind, lifetime, steps }: Node): boolean =>
    kind === "alias" && lifetime === "transient" && steps[0]?.is !== "list";
  for (const node of nodes) if (!handsOn(node)) note(node, node.context.key);
  for (const [node, receiver] of found) note(node, receiver);
  return found;
}

function subjectsOf(
  engine: Engine,
  components: readonly Component[],
  reached: () => Iterable<Node>,
): Subject[] {
  let injected: Map<Node, Key | undefined> | undefined;
  const loaded = components.filter((visible) => original(visible).content);
  return loaded.map((visible) => {
    const component = original(visible);
    const node = ownNodeOf(engine.linker, visible);
    const pinnedArguments = node.linker.pinned.get(component)?.length ?? 0;
    return {
      key: visible.key,
      component,
      lifetime: node.lifetime,
      injectedBy: () => (injected ??= receivers(reached())).get(node),
      pinnedArguments,
    };
  });
}

/** The problems that linking has left among the node's steps. */
function problemsIn(node: Node, isReportedApart: boolean): WiringError[] {
  return allSteps(node.steps).flatMap((step) =>
    step.is === "problem" && !!step.steps === isReportedApart ? step.error() : [],
  );
}

/** A module that fails to load is met by everything that needs it. */
function withoutRepeats(errors: readonly WiringError[]): WiringError[] {
  const identity = (error: WiringError): unknown =>
    error.code === "LOAD_FAILED" && error.file ? error.file + say.reason(error.cause) : error.message;
  return [...new Map(errors.map((error) => [identity(error), error])).values()];
}

/** A scope may yet supply the name that a destructured cradle lacks, so `check` only warns of it. */
function asWarning(problem: Problem): WiringError {
  const { message, chain, file } = errorOf(problem);
  return new WiringError("WARNING", message.split("\n")[0], { chain, file });
}

/** Data and abstract classes are checked only where another component needs them. */
function rootsOf({ linker }: Engine, components: readonly Component[]): Node[] {
  const nodes = new Set<Node>();
  components.forEach((component) => nodes.add(linker.nodeOf(component)).add(ownNodeOf(linker, component)));
  return [...nodes].filter((node) => !isPassedOver(node));
}

/** Links all components, or what those in `from` reach, which begins to import the packages that they ask for. */
export function linkFrom(engine: Engine, from?: readonly Component[]): void {
  checkGraph(
    rootsOf(engine, from ?? orFail(() => engine.registry.all())),
    engine.planner.wholeView(),
    "check",
  );
}

export interface Checked {
  /** The components that were checked. */
  readonly components: readonly Component[];
  /** The problems, and then the warnings. */
  readonly errors: WiringError[];
  /** What they and their lazy references are linked to. */
  readonly steps: () => Step[];
}

/** Checks the whole container, or only what the components in `from` reach. It builds nothing. */
export function checkFrom(engine: Engine, wantsWarnings: boolean, from?: readonly Component[]): Checked {
  const { registry } = engine;
  const all = orFail(() => registry.all());
  const roots = rootsOf(engine, from ?? all);
  const { problems, warnings: missing } = checkGraph(roots, engine.planner.wholeView(), "check");
  const reached = reachedFrom(roots);
  const isReached = (component: Component): boolean =>
    reached.has(engine.linker.nodeOf(component)) || from!.includes(component);
  const components = from ? all.filter(isReached) : all;
  const ofFiles = from
    ? [...reached].flatMap((node) => problemsIn(node, true))
    : [...registry.failed.map(({ error }) => error), ...registry.conflicts];
  const subjects = subjectsOf(engine, components, () => reached);
  const errors = withoutRepeats([
    ...ofFiles,
    ...problems.map((problem) => errorOf(problem)),
    ...(wantsWarnings ? missing.map(asWarning) : []),
    ...(engine.platform.inspect?.({ registry, subjects, isWhole: !from, wantsWarnings, mayRead: true }) ??
      []),
  ]);
  const warnings = wantsWarnings ? errors.filter(({ code }) => code === "WARNING") : [];
  return {
    components,
    errors: [...errors.filter(({ code }) => code !== "WARNING"), ...warnings],
    steps: () => [...reached].flatMap((node) => allSteps(node.steps)),
  };
}

export function check(engine: Engine, options?: unknown): WiringError[] {
  // Anything but an object is ignored, as it was before there were options: `containers.map((di, n) => di.check(n))`.
  const strict = isPlain(options) && readFields("option", options, { strict: flag }).strict;
  return checkFrom(engine, !!strict).errors;
}

/**
 * What `start()` leaves unimported may still have a misspelt reference in its definition. Linking shows that, and loads
 * nothing unless a reference names a package.
 */
function problemsOfUnstarted(node: Node): WiringError[] {
  const { deferred, dependencies = [], requires } = node.component;
  if (!deferred || flatten([...dependencies, ...requires]).some(({ is }) => is === "module")) return [];
  link(node);
  // A declared scope value is linked with the error for a scope that lacks it, which is no fault of the wiring.
  return problemsIn(node, false)
    .filter(({ code }) => code !== "NO_SCOPE")
    .map((error) => errorOf({ node, error: () => error }));
}

function warnNow(engine: Engine, excused: readonly Problem[]): void {
  const { registry, platform } = engine;
  const components = registry.all();
  const unloaded = rootsOf(
    engine,
    components.filter((component) => original(component).deferred),
  );
  const unstarted = [...excused.map((problem) => errorOf(problem)), ...unloaded.flatMap(problemsOfUnstarted)];
  const subjects = subjectsOf(engine, components, () => reachedFrom(rootsOf(engine, components)));
  const slips = platform.inspect!({ registry, subjects, isWhole: true, wantsWarnings: true, mayRead: false });
  if (unstarted.length || slips.length) platform.warn!([...unstarted, ...slips], registry.settings);
}

/**
 * For `start()`, once the graph has proved sound. It looks a moment later, when the files that were loading at the call
 * have finished, and still before a start that fails because of a slip can reject. `excused` are the warnings of its own check.
 */
export function warnOfSlips(engine: Engine, excused: readonly Problem[]): void {
  if (!engine.platform.warn) return;
  // A proxy or a getter of the user's may throw when it is looked at. `check()` shows that; a start must go on.
  Promise.resolve()
    .then(() => warnNow(engine, excused))
    .catch(ignore);
}
