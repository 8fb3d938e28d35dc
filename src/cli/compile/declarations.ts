/** Writes one component: its statement in `open`, and its entry in the type `Library`. */
import type { Node } from "../../link/nodes.js";
import { outermostOf } from "../../link/wrapping.js";
import { classOf, firstOf } from "../../registry/components/classes.js";
import type { Key } from "../../registry/keys.js";
import { decorationsOf } from "../../registry/lookup/decorators.js";
import { aliasTarget } from "../../registry/lookup/lookup.js";
import { type Callable, isFunction } from "../../registry/values.js";
import { literal, stringLiteral } from "../literal.js";
import { asBody, Expressions, needsField, takesScope, targetOf, type Workshop } from "./expressions.js";
import { isAsync, isBare, isBuilt, isFactory } from "./features.js";
import { callWithFunction, enclosed } from "./layout.js";
import * as say from "./messages.js";
import { placeOf } from "./own-wiring.js";
import type { Part } from "./parts.js";
import { takesMoreThan } from "./sources.js";
import type { Term } from "./terms.js";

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

/** Whether it is an alias of a component, which passes on the caller's arguments, and may hold a transient's instance. */
function isPlainAlias({ origin, node, terms }: Part): boolean {
  return origin === "alias" && node.steps[0].is === "instance" && terms[0].is === "instance";
}

/** The class that names the component, or that its key held at first, if a file of the library exports it. */
function standsFor({ node, isListed }: Part, shop: Workshop): string[] {
  const { component } = node;
  const named = component.standsFor ?? classOf(firstOf(component));
  if (!isListed || !named || (named === classOf(component) && component.content!.module !== undefined)) {
    return [];
  }
  const holder = [firstOf(component), ...node.linker.registry.all().map(firstOf)].find(
    (one) => classOf(one) === named && !one.included && one.file && one.content!.module !== undefined,
  );
  return holder ? [`standsFor: ${targetOf(shop, holder, node, false)}`] : [];
}

function callOf(part: Part, shop: Workshop, expressions: Expressions): Maker {
  const { kind, lifetime } = part.node;
  const { content } = part.node.component;
  const hasCaller = lifetime === "transient";
  const name = target(part, shop);
  const gaps: string[] = [];
  const items = filledTerms(part).map((term, position) => {
    if (term.is !== "argument" || !hasCaller) {
      return expressions.of(term, `Argument<typeof ${name}, ${position}>`);
    }
    return gaps[gaps.push(`argument${position + 1}`) - 1];
  });
  const isExtensible = hasCaller && kind === "class" && shop.constructed.has(part.node);
  const callee =
    kind === "class"
      ? `new ${isExtensible ? `(${shop.use("extensible")}(${name}))` : name}`
      : kind === "function"
        ? `${shop.use("withThis")}(${name})`
        : name;
  const rest = hasCaller && takesMoreThan(items.length, content!.target as Callable) ? ["...args"] : [];
  return { parameters: [...gaps, ...rest], body: enclosed(`${callee}(`, [...items, ...rest], ")", 3) };
}

function makerOf(part: Part, shop: Workshop, expressions: Expressions): Maker {
  if (isBuilt(part)) return callOf(part, shop, expressions);
  const { origin, node, terms } = part;
  if (origin === "data") return { parameters: [], body: expressions.data(node.component.content!.target) };
  if (origin !== "alias") return { parameters: [], body: target(part, shop) };
  const [term] = terms;
  const body = expressions.of(term);
  // An alias passes the caller's arguments on.
  const forwards =
    node.lifetime === "transient" &&
    isPlainAlias(part) &&
    term.is === "instance" &&
    takesScope(shop.parts.byNode.get(term.node)!);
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

/** The keys below a decorator, through other decorators and aliases. */
function wrappedKeys({ linker: { registry }, component }: Node): Key[] {
  const chain = new Set([component]);
  for (const one of chain) {
    const aliased = one.lifetime === "transient" ? aliasTarget(registry, one) : undefined;
    chain.add(decorationsOf(registry).targets.get(one.key) ?? aliased ?? one);
  }
  return [...chain].slice(1).map(({ key }) => key);
}

/** What a class as a key is matched with. */
function classFields(part: Part, shop: Workshop): string[] {
  const { node, isListed, origin } = part;
  const { kind, content, included, decorates } = node.component;
  const isImported = origin !== "supplied" && !included && content?.module !== undefined;
  const isFront = !!outermostOf(node);
  const hasClass = isListed && isImported && kind === "class";
  // Under `--lazy` it is set once the module is there. A decorated key imports that module for the class alone.
  const loads = isImported && shop.lazy && isFront && hasClass;
  return [
    ...(hasClass ? [`class: ${shop.lazy ? "true" : target(part, shop)}`] : []),
    ...standsFor(part, shop),
    ...(decorates ? [`decorates: ${literal(wrappedKeys(node))}`] : []),
    ...(isFront && origin === "alias" ? ["decorated: true"] : []),
    ...(loads ? [`load: ${shop.imports.loader([target(part, shop)])}`] : []),
  ];
}

function wiringOf(part: Part, shop: Workshop, expressions: Expressions): string[] {
  const { node, origin, terms } = part;
  const required = new Expressions(shop, part, expressions.reads, expressions.slots);
  for (const term of terms.slice(node.arity)) required.of(term);
  for (const one of required.lazies) expressions.lazies.add(one);
  expressions.waits ||= required.waits;
  const hooks = isBuilt(part)
    ? [...hookOf("init", part, expressions), ...hookOf("dispose", part, expressions)]
    : [];
  const loads = (origin === "file" || origin === "package") && shop.lazy;
  return [
    ...classFields(part, shop),
    ...(isFactory(part) ? ["factory: true"] : []),
    ...(isAsync(part) ? ["async: true"] : []),
    ...(origin === "alias" ? [isPlainAlias(part) ? "alias: true" : "dispose: false"] : []),
    ...expressions.wiring(),
    ...(required.needs.length ? [needsField("requires", required.needs)] : []),
    ...(isBuilt(part) && node.required ? [`required: ${node.required}`] : []),
    ...hooks,
    ...(isBare(part) ? ["bare: true"] : []),
    ...(node.lifetime === "singleton" && node.component.wiring.start === false ? ["start: false"] : []),
    ...(loads ? [`load: ${shop.imports.loader([...expressions.reads, target(part, shop)])}`] : []),
  ];
}

export function statementOf(part: Part, shop: Workshop): string {
  const { node, origin } = part;
  const key = stringLiteral(part.key);
  const type = shop.typeOf(part);
  const open = (sort: string): string =>
    `const ${shop.variables.get(node)} = ${shop.use(sort)}${type === `Library[${key}]` ? "" : `<${key}, ${type}>`}(`;
  const wiring = (fields: string[]): string => {
    for (const field of fields) shop.use(/^\w+:/.exec(field)![0]);
    return enclosed("{", fields, "}");
  };
  if (origin === "supplied") {
    return enclosed(open("supplied"), [key, wiring(classFields(part, shop))], ");", 1);
  }
  const expressions = new Expressions(shop, part);
  const { parameters, body } = makerOf(part, shop, expressions);
  const scope = expressions.usesScope ? ["scope"] : parameters.length ? ["_"] : [];
  const isAhead =
    shop.ahead.has(node) && node.lifetime === "transient" && node.kind === "class" && part.isListed;
  const fields = [...wiringOf(part, shop, expressions), ...(isAhead ? ["ahead: true"] : [])];
  return callWithFunction(
    open(node.kind === "value" ? "value" : node.lifetime),
    [key, wiring(fields)],
    `(${[...scope, ...parameters].join(", ")}) =>`,
    isAhead ? `${shop.use("prebuilt")}() ?? ${body}` : asBody(body),
  );
}

/** The type that fits every place that something is passed to. */
export function fittingAll(types: Iterable<string> = []): string {
  return [...types].join(" & ") || "any";
}

/** A supplied component gets its type from the dependents that have been written so far. */
export function entryOf(part: Part, shop: Workshop): string {
  const { node, origin, terms } = part;
  const valued = (type: string): string => `${shop.use("Value")}<${type}>`;
  if (origin === "supplied") return valued(fittingAll(shop.expected.get(node)));
  if (origin === "alias") {
    const [term] = terms;
    if (term.is !== "instance") return valued("any");
    const aliased = shop.typeOf(shop.parts.byNode.get(term.node)!);
    return node.lifetime === "transient" && isPlainAlias(part)
      ? aliased
      : `Entry<${aliased}["instance"], []>`;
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
