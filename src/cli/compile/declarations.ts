/** Writes one component: its statement in `open`, and its entry in the type `Library`. */
import { isFunction } from "../../registry/values.js";
import { literal, stringLiteral } from "../literal.js";
import { asBody, Expressions, needsField, takesScope, targetOf, type Workshop } from "./expressions.js";
import { isAsync, isBuilt, isFactory } from "./features.js";
import { callWithFunction, enclosed } from "./layout.js";
import * as say from "./messages.js";
import { placeOf } from "./own-wiring.js";
import type { Part } from "./parts.js";
import { allTerms, type Term } from "./terms.js";

/** A function of the module, in pieces. */
interface Maker {
  readonly parameters: readonly string[];
  readonly body: string;
}

function target({ node }: Part, shop: Workshop): string {
  return targetOf(shop, node.component, node);
}

/** Its arguments up to the last that the container fills. The caller's come after those. */
function filledTerms({ terms, node }: Part): readonly Term[] {
  const given = terms.slice(0, node.arity);
  return given.slice(0, given.findLastIndex(({ is }) => is !== "argument") + 1);
}

function hasInjectedConstructor({ node }: Part, { parts }: Workshop): boolean {
  return [...node.dependents].some(({ context }) => {
    const holder = parts.all.find((part) => part.node.component === context);
    return allTerms(holder?.terms).some((term) => term.is === "constructor" && term.node === node);
  });
}

function callOf(part: Part, shop: Workshop, expressions: Expressions): Maker {
  const { kind, lifetime } = part.node;
  const hasCaller = lifetime === "transient";
  const name = target(part, shop);
  const gaps: string[] = [];
  const items = filledTerms(part).map((term, position) => {
    if (term.is !== "argument" || !hasCaller) {
      return expressions.of(term, `Argument<typeof ${name}, ${position}>`);
    }
    return gaps[gaps.push(shop.names.take(`argument${position + 1}`)) - 1];
  });
  const isExtensible = hasCaller && hasInjectedConstructor(part, shop);
  const callee =
    kind === "class"
      ? `new ${isExtensible ? `(${shop.use("extensible")}(${name}))` : name}`
      : kind === "function"
        ? `${shop.use("withThis")}(${name})`
        : name;
  const rest = hasCaller ? ["...args"] : [];
  return { parameters: [...gaps, ...rest], body: enclosed(`${callee}(`, [...items, ...rest], ")", 3) };
}

function makerOf(part: Part, shop: Workshop, expressions: Expressions): Maker {
  if (isBuilt(part)) return callOf(part, shop, expressions);
  const { origin, node, terms } = part;
  if (origin === "data") return { parameters: [], body: literal(node.component.content!.target) };
  if (origin !== "alias") return { parameters: [], body: target(part, shop) };
  const [term] = terms;
  const body = expressions.of(term);
  // An alias passes the caller's arguments on.
  const forwards =
    node.lifetime === "transient" && term.is === "instance" && takesScope(shop.parts.byNode.get(term.node)!);
  return forwards
    ? { parameters: ["...args"], body: `${body.slice(0, -1)}, ...args)` }
    : { parameters: [], body };
}

function hookOf(field: "init" | "dispose", { node }: Part, expressions: Expressions): string[] {
  const hook: unknown = node.component.wiring[field];
  if (hook === undefined) return [];
  if (!isFunction(hook)) return [`${field}: ${literal(hook)}`];
  const place = placeOf(node.component, [field], hook);
  if (!place) throw say.unspellable(`this \`${field}\` function`);
  return [`${field}: (instance) => ${expressions.read(place)}(instance)`];
}

function wiringOf(part: Part, shop: Workshop, expressions: Expressions): string[] {
  const { node, origin, terms } = part;
  const needs = expressions.wiring();
  const required = new Expressions(shop, part, expressions.reads, expressions.slots);
  for (const term of terms.slice(node.arity)) required.of(term);
  for (const one of required.lazies) expressions.lazies.add(one);
  const hooks = isBuilt(part)
    ? [...hookOf("init", part, expressions), ...hookOf("dispose", part, expressions)]
    : [];
  const isImported = origin === "file" || origin === "package";
  const isClass = isImported && node.kind === "class";
  return [
    ...(isClass ? [`class: ${shop.lazy ? "true" : target(part, shop)}`] : []),
    ...(isFactory(part) ? ["factory: true"] : []),
    ...(isAsync(part) ? ["async: true"] : []),
    ...(origin === "alias" && terms[0].is === "instance" ? ["alias: true"] : []),
    ...(origin === "alias" && terms[0].is !== "instance" ? ["dispose: false"] : []),
    ...(required.lazies.size ? expressions.wiring() : needs),
    ...(required.needs.length ? [needsField("requires", required.needs)] : []),
    ...(isBuilt(part) && node.required ? [`required: ${node.required}`] : []),
    ...hooks,
    ...(node.lifetime === "singleton" && node.component.wiring.start === false ? ["start: false"] : []),
    ...(isImported && shop.lazy
      ? [`load: ${shop.imports.loader([...expressions.reads, target(part, shop)])}`]
      : []),
  ];
}

export function statementOf(part: Part, shop: Workshop): string {
  const { key, node, origin } = part;
  const open = (sort: string): string => `const ${shop.variables.get(node)} = ${shop.use(sort)}(`;
  if (origin === "supplied") return `${open("supplied")}${stringLiteral(key)});`;
  const expressions = new Expressions(shop, part);
  const { parameters, body } = makerOf(part, shop, expressions);
  const scope = expressions.usesScope ? ["scope"] : parameters.length ? ["_"] : [];
  const wiring = enclosed("{", wiringOf(part, shop, expressions), "}");
  return callWithFunction(
    open(node.kind === "value" ? "value" : node.lifetime),
    [stringLiteral(key), wiring],
    `(${[...scope, ...parameters].join(", ")}) =>`,
    asBody(body),
  );
}

/** The type that fits every place that something is passed to. */
export function fittingAll(types: Iterable<string> = []): string {
  return [...types].join(" & ") || "any";
}

/** Call it once all statements are written, since a supplied component gets its type from its dependents. */
export function entryOf(part: Part, shop: Workshop): string {
  const { node, origin, terms } = part;
  const valued = (type: string): string => `${shop.use("Value")}<${type}>`;
  if (origin === "supplied") return valued(fittingAll(shop.expected.get(node)));
  if (origin === "alias") {
    const [term] = terms;
    if (term.is !== "instance") return valued("any");
    const aliased = `Library[${stringLiteral(shop.parts.byNode.get(term.node)!.key)}]`;
    return node.lifetime === "transient" ? aliased : `Entry<${aliased}["instance"], []>`;
  }
  if (origin === "data") {
    const sort = typeof node.component.content!.target;
    return valued(/string|number|boolean/.test(sort) ? sort : "any");
  }
  const type = `typeof ${target(part, shop)}`;
  if (node.kind === "value") return valued(type);
  if (node.lifetime !== "transient") return `${shop.use("Shared")}<${type}>`;
  const filled = filledTerms(part);
  const gaps = filled.flatMap(({ is }, position) => (is === "argument" ? position : []));
  const counts = [...(filled.length ? [filled.length] : []), ...(gaps.length ? [gaps.join(" | ")] : [])];
  return `${shop.use("Transient")}<${[type, ...counts].join(", ")}>`;
}
