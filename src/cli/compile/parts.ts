/** Chooses the components that a compiled module keeps, and refuses a library that is not sound. */
import path from "node:path";
import { engineOf } from "../../container.js";
import { checkFrom } from "../../features/check.js";
import { isPassedOver, link } from "../../link/link.js";
import type { Linker, Node } from "../../link/nodes.js";
import { stronglyConnected } from "../../link/walk.js";
import { outermostOf, ownNodeOf } from "../../link/wrapping.js";
import { checkGraph } from "../../plan/check.js";
import { errorOf } from "../../plan/verdict.js";
import { type Component, original } from "../../registry/components/components.js";
import type { WiringError } from "../../registry/errors/errors.js";
import { requireComponent } from "../../registry/lookup/lookup.js";
import { isString } from "../../registry/values.js";
import { isWritable } from "../literal.js";
import { noComponents } from "../messages.js";
import { isSameFile } from "../output/file.js";
import { faultyDefinitions, packageOf, type Target } from "../target.js";
import * as say from "./messages.js";
import { slotsOf } from "./own-wiring.js";
import { allTerms, type Seen, type Term, termsOf } from "./terms.js";

/** A component of the compiled module. */
export interface Part {
  readonly key: string;
  readonly node: Node;
  /** Where the module gets it from. A `supplied` one is defined in code, and so is given to `open`. */
  readonly origin: "file" | "package" | "data" | "alias" | "supplied";
  /** It is what its key gives, and not what a decorator wraps or a copy for one consumer. */
  readonly isListed: boolean;
  /** Its arguments, and then its `requires`. */
  readonly terms: readonly Term[];
}

export interface Parts {
  /** Those that are listed, in the order of `keys()`, and then the others. */
  readonly all: readonly Part[];
  readonly byNode: ReadonlyMap<Node, Part>;
  readonly undeclared: readonly string[];
  readonly notes: readonly string[];
}

function originOf(node: Node, visible: Component, linker: Linker): Part["origin"] {
  const { component } = node;
  const { key, file, content, kind } = component;
  if (node.linker === linker && outermostOf(node) && !linker.pinned.has(component)) return "alias";
  if (visible.included || !content || linker.pinned.has(component)) return "supplied";
  if (kind === "alias") return "alias";
  // A definition has a file if it is in a config file. A value from code may come from the environment.
  if (content.module === undefined) {
    return file !== undefined && isWritable(content.target) ? "data" : "supplied";
  }
  if (packageOf(linker.registry, key)) return "package";
  return file && path.isAbsolute(file) ? "file" : "supplied";
}

/** Data that can be built from a caller's arguments is kept. A class that is never built is not. */
function canBeBuilt(node: Node): boolean {
  if (outermostOf(node) || !isPassedOver(node)) return true;
  return node.lifetime === "transient" && link(node).every(({ is }) => is !== "problem");
}

function refuse(errors: readonly WiringError[]): void {
  const distinct = [...new Map(errors.map((error) => [error.message, error])).values()];
  if (distinct.length) throw distinct.length > 1 ? say.severalProblems(distinct) : distinct[0];
}

/** What `check` finds beside the graph: files that failed, and slips. With `--from`, only in what is kept. */
function problemsOfFiles(target: Target, kept: readonly Component[] | undefined): WiringError[] {
  const engine = engineOf(target.container);
  const { linker, planner, registry } = engine;
  const nodes = (kept ?? registry.all()).map((component) => linker.nodeOf(component));
  const { problems } = checkGraph(nodes, planner.wholeView(), "check");
  const inGraph = new Set(problems.map((problem) => errorOf(problem).message));
  const failures = target.failures.filter(({ file }) => kept?.some((one) => one.file === file) ?? true);
  return [
    ...faultyDefinitions(target),
    ...failures,
    ...checkFrom(engine, false, kept).errors.filter(({ message }) => !inGraph.has(message)),
  ];
}

/** `out` is where the module will lie. If that is inside a library, it is no part of it. */
export function chooseParts(target: Target, out: string, from: readonly string[] | undefined): Parts {
  const { linker, planner, registry } = engineOf(target.container);
  const components = new Map(
    registry
      .all()
      .filter(({ file }) => !isSameFile(file, out))
      .map((component) => [linker.nodeOf(component), component]),
  );
  const roots =
    from?.map((key) => linker.nodeOf(requireComponent(registry, key))) ??
    [...components].flatMap(([node, { key }]) => (isString(key) && canBeBuilt(node) ? node : []));

  const visible = new Map(
    [...components.values()].flatMap((one) => [
      [original(one), one],
      [one, one],
    ]),
  );
  const seen: Seen = { undeclared: new Set(), excused: new Set(), absent: new Set(), open: new Set() };
  const byNode = new Map<Node, Part>();
  const errors: WiringError[] = [];
  const visited = new Set<Node>();
  stronglyConnected(roots, (node) => {
    link(node);
    const component = visible.get(node.component) ?? registry.peek(node.key!)!;
    const origin = originOf(node, component, linker);
    const terms = origin === "supplied" ? [] : termsOf(node, seen);
    byNode.set(node, { key: component.key as string, node, origin, terms, isListed: components.has(node) });
    if (origin !== "supplied") visited.add(node);
    const needs = allTerms(terms).flatMap((term) => {
      if (term.is === "problem") errors.push(errorOf({ node, error: term.error }));
      if (!("node" in term)) return [];
      if (term.terms) visited.add(term.node);
      else if (!isString(term.node.key)) {
        errors.push(errorOf({ node, error: () => say.symbolKey(term.node.key!) }));
      }
      // An override of the alias stands for its constructor too, so the alias is kept.
      return term.is === "constructorAlias"
        ? linker.nodeOf(visible.get(term.node.component)!)
        : term.terms
          ? []
          : term.node;
    });
    return [...needs, linker.nodeOf(component), ownNodeOf(linker, component)];
  });
  const listed = [...components.keys()].flatMap((node) => byNode.get(node) ?? []);
  const all = [...listed, ...[...byNode.values()].filter(({ isListed }) => !isListed)];

  const { problems } = checkGraph([...byNode.keys()], planner.wholeView(), "check");
  refuse([
    ...problemsOfFiles(target, from && listed.map(({ node }) => components.get(node)!)).filter(
      ({ file }) => !isSameFile(file, out),
    ),
    ...errors,
    ...problems
      .filter(({ node, error }) => visited.has(node) && !seen.excused.has(error))
      .map((one) => errorOf(one)),
  ]);
  if (!all.length) throw noComponents();

  const symbols = from ? [] : [...components.values()].map(({ key }) => key).filter((key) => !isString(key));
  const supplied = all.filter(({ origin }) => origin === "supplied");
  const unshared = supplied.filter(
    ({ node }) => node.component.kind !== "value" && node.lifetime !== "singleton",
  );
  const frozen = listed
    .filter(({ node }) => target.kind === "module" && node.component.kind === "alias")
    .map(({ key }) => key);
  // A module may have taken them from the environment. There is no telling which.
  const copied = all.filter(
    ({ node, terms }) =>
      target.kind === "module" &&
      allTerms(terms).some(({ is }) => is === "value") &&
      slotsOf(node.component).some(({ place }) => !place),
  );
  const notes = [
    ...(copied.length
      ? [say.copiedValues(path.basename(target.path), [...new Set(copied.map(({ key }) => key))])]
      : []),
    ...(frozen.length ? [say.frozenAliases(path.basename(target.path), frozen)] : []),
    ...(symbols.length ? [say.symbolsLeftOut(symbols)] : []),
    ...(supplied.length ? [say.needsOverrides([...new Set(supplied.map(({ key }) => key))])] : []),
    ...(unshared.length ? [say.oneForAll(unshared.map(({ key }) => key))] : []),
  ];
  return { all, byNode, undeclared: [...seen.undeclared], notes };
}
