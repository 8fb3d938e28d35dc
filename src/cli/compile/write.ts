/** Turns an open target into the text of a compiled module. */
import type { Node } from "../../link/nodes.js";
import { stronglyConnected } from "../../link/walk.js";
import { about } from "../../registry/errors/errors.js";
import { lastPart } from "../../registry/keys.js";
import { fieldName, literal, stringLiteral } from "../literal.js";
import { decomposedNames } from "../manifest/notes.js";
import { plainParameters } from "../manifest/options.js";
import { generatedBy } from "../messages.js";
import type { Generated } from "../output/generate.js";
import { loadPackages, type Target } from "../target.js";
import { printable } from "../terminal.js";
import { entryOf, fittingAll, statementOf } from "./declarations.js";
import type { ParameterUse, Workshop } from "./expressions.js";
import { componentsIn, featuresOf, hasOwnWait, hasRequires } from "./features.js";
import { Imports } from "./imports.js";
import { enclosed, filled, indented } from "./layout.js";
import * as say from "./messages.js";
import { Names, uncapitalised, wordsFor } from "./names.js";
import { chooseParts, type Part, type Parts } from "./parts.js";
import { declaringFunctions, reservedNames, runtimeFor } from "./specialise.js";
import { withoutTypes } from "./syntax.js";
import { allTerms, eagerTerms, type Term } from "./terms.js";

export interface ModuleOptions {
  /** Where the module will lie. Its extension says whether it has types. */
  readonly file: string;
  readonly lazy: boolean;
  readonly from?: readonly string[];
}

/** Each after those whose instances it receives, since its wiring names their variables. */
function inDeclarationOrder({ all, byNode }: Parts): Part[] {
  const next = ({ terms }: Part): Part[] =>
    eagerTerms(terms).flatMap((term) => (term.is === "instance" ? byNode.get(term.node)! : []));
  return stronglyConnected(all, next).flat();
}

/** The components that pass the test, or are built from one that does. */
function nodesReaching({ all, byNode }: Parts, test: (part: Part) => boolean): Set<Node> {
  const found = new Set<Node>();
  const next = ({ terms }: Part): Part[] => componentsIn(eagerTerms(terms)).map((node) => byNode.get(node)!);
  const reaches = (part: Part): boolean => test(part) || next(part).some(({ node }) => found.has(node));
  for (const group of stronglyConnected(all, next)) {
    if (group.some(reaches)) for (const { node } of group) found.add(node);
  }
  return found;
}

/** Whether building it reads the scope, binds something to it, or may leave work for it. */
function usesScope(part: Part): boolean {
  const { lifetime, component } = part.node;
  if (lifetime !== "transient") return lifetime === "scoped";
  const isBound = ({ is }: Term): boolean => /^(scopeValue|optional|lazy|constructor)/.test(is);
  return (
    hasOwnWait(part) || hasRequires(part) || !!component.wiring.dispose || allTerms(part.terms).some(isBound)
  );
}

function block(head: string, fields: readonly string[]): string {
  return fields.length
    ? [`${head} {`, ...fields.map((field) => indented(`${field};`)), "}"].join("\n")
    : `${head} {}`;
}

/** The type of the option `parameters`, nested as the names are. */
function parametersType(uses: readonly ParameterUse[], depth = 0): string {
  const partOf = ({ name }: ParameterUse): string => name.split(".")[depth];
  const fields = [...new Set(uses.map(partOf))].map((part) => {
    const inside = uses.filter((use) => partOf(use) === part);
    const deeper = inside.filter(({ name }) => name.split(".").length > depth + 1);
    const own = inside
      .filter((use) => !deeper.includes(use))
      .flatMap(({ types, baked }) =>
        // What is given is laid over what is baked in, so it may be a part of it.
        [...types].map((type) => (typeof baked === "object" ? `Parts<${type}>` : type)),
      );
    const type = fittingAll([...new Set(own), ...(deeper.length ? [parametersType(deeper, depth + 1)] : [])]);
    return `${fieldName(part)}${inside.some(({ isRequired }) => isRequired) ? "" : "?"}: ${type}`;
  });
  return block("", [...fields, "[other: string]: unknown"]).trimStart();
}

function optionsType(shop: Workshop): { text: string; isRequired: boolean } {
  const uses = [...shop.parameters.values()];
  // An override of a decorated key replaces what is wrapped, and so has that type.
  const special = shop.parts.all.filter(
    ({ origin, node }) => origin === "supplied" || "wrapped" in node.role,
  );
  const own = new Map(
    special.map((part) => {
      const type = `${shop.use("StandIn")}<${shop.typeOf(part)}["instance"]>`;
      return [
        stringLiteral(part.key),
        `${fieldName(part.key)}${part.origin === "supplied" ? "" : "?"}: ${type}`,
      ];
    }),
  );
  const needsParameters = uses.some(({ isRequired }) => isRequired);
  const needsOverrides = special.some(({ origin }) => origin === "supplied");
  const others = shop.use("Overrides");
  const overrides = own.size
    ? block(`Omit<${others}, ${[...own.keys()].join(" | ")}> &`, [...own.values()])
    : others;
  const fields = [
    `parameters${needsParameters ? "" : "?"}: ${uses.length ? parametersType(uses) : "object"}`,
    `overrides${needsOverrides ? "" : "?"}: ${overrides}`,
  ];
  return { text: block("export interface Options", fields), isRequired: needsParameters || needsOverrides };
}

function parameterStatement(
  { variable, name, baked, isOptional, types }: ParameterUse,
  shop: Workshop,
): string {
  const last = isOptional ? [literal(baked), "true"] : baked === undefined ? [] : [literal(baked)];
  const open = `const ${variable} = ${shop.use("parameter")}<${fittingAll(types)}>(`;
  return enclosed(open, ["options.parameters", stringLiteral(name), ...last], ");", 1);
}

function workshopFor(
  target: Target,
  parts: Parts,
  { file, lazy }: ModuleOptions,
  used: Set<string>,
): Workshop {
  const names = new Names(reservedNames());
  const use = (name: string): string => (used.add(name), name);
  const waiting = nodesReaching(parts, hasOwnWait);
  const builtAhead = (part: Part): Node[] => {
    const needs = componentsIn(allTerms(part.terms));
    return hasRequires(part) || needs.some((node) => waiting.has(node)) ? needs : [];
  };
  const nameOf = ({ key, node }: Part): string => {
    const words = [...wordsFor(key), `the ${wordsFor(key)[0]}`];
    const role = `${"wrapped" in node.role ? "undecorated" : ""} %${node.consumer ? ` for ${lastPart(String(node.consumer))}` : ""}`;
    return names.take(...words.map((word) => uncapitalised(role.replace("%", () => word))));
  };
  const constructors = allTerms(parts.all.flatMap(({ terms }) => terms)).filter(
    ({ is }) => is === "constructor",
  );
  const shop: Workshop = {
    parts,
    names,
    use,
    lazy,
    ahead: new Set(parts.all.flatMap(builtAhead)),
    inScope: nodesReaching(parts, usesScope),
    imports: new Imports(file, names, use),
    // There is no telling which parameters a module has taken from the environment.
    baked: target.kind === "module" ? {} : plainParameters(target, []),
    variables: new Map(parts.all.map((part) => [part.node, nameOf(part)])),
    typeOf: (part) =>
      "wrapped" in part.node.role ? entryOf(part, shop) : `Library[${stringLiteral(part.key)}]`,
    constructed: new Set(componentsIn(constructors)),
    mayWait: (node) => waiting.has(node),
    parameters: new Map(),
    data: new Map(),
    expected: new Map(),
    statements: [],
    deferred: [],
    declared: new Map(),
  };
  return shop;
}

export async function writeModule(target: Target, options: ModuleOptions): Promise<Generated> {
  const { file, lazy, from } = options;
  // A package that fails to load becomes a problem of the components that ask for it.
  await loadPackages(target);
  const parts = chooseParts(target, file, from);
  const used = new Set(["wire", "container"]);
  const shop = workshopFor(target, parts, options, used);
  for (const part of inDeclarationOrder(parts)) {
    shop.statements.push(about(part.key, part.node.component.file, () => statementOf(part, shop)));
  }

  const isTyped = file.endsWith("ts");
  const scopeValues = [...target.registry.scopeValues];
  const parameters = [...shop.parameters.values()];
  const listed = parts.all.filter(({ isListed }) => isListed);
  const entries = listed.map((part) => `${fieldName(part.key)}: ${entryOf(part, shop)}`);
  const valueTypes = scopeValues.map((name) => `${fieldName(name)}: ${fittingAll(shop.expected.get(name))}`);
  const given = optionsType(shop);
  const body = [
    ...parameters.map((use) => parameterStatement(use, shop)),
    ...(parameters.length ? [""] : []),
    ...shop.statements,
    ...shop.deferred,
    "",
    filled(
      "return container([",
      listed.map(({ node }) => shop.variables.get(node)!),
      "]);",
    ),
  ];
  const imports = shop.imports.lines(isTyped ? ["// @ts-ignore: it may have no types"] : []);
  const declaring = declaringFunctions().filter((name) => used.has(name));
  const types = [
    block("export interface Library", entries),
    block("export interface ScopeValues", valueTypes),
    given.text,
  ];
  for (const name of ["Argument", "Parts"]) {
    if ([...types, ...body].some((text) => text.includes(`${name}<`))) used.add(name);
  }

  const required = parameters.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const notes = [
    ...parts.notes,
    ...(required.length ? [say.needsParameters(required)] : []),
    ...decomposedNames(imports.join()),
  ];
  const features = featuresOf(parts, scopeValues, { imports: lazy, partial: !!from?.length }, used);
  const sections = [
    [
      ...[generatedBy("compile"), ...notes].map((line) => `// ${printable(line)}`),
      "/* eslint-disable */",
      ...imports,
    ],
    ...types.map((type) => [type]),
    [
      "/** Each call gives a new container. */",
      `export default function open(options: Options${given.isRequired ? "" : " = {}"}): Container {`,
      ...[filled("const {", declaring, "} = wire(options);"), "", ...body].map(indented),
      "}",
    ],
    [
      ...(scopeValues.length ? [`const scopeValueNames: unknown[] = ${literal(scopeValues)};`] : []),
      ...(features.undeclared ? [`const undeclaredNames: unknown[] = ${literal(parts.undeclared)};`] : []),
    ],
  ];
  const text = sections.flatMap((lines) => (lines.length ? lines.join("\n") : [])).join("\n\n");
  const firstHalf = isTyped ? text : withoutTypes(text).trimEnd();
  return { text: `${firstHalf}\n\n${runtimeFor(features, used, isTyped)}`, notes };
}
