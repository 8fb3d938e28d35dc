/** Writes terms as expressions, and declares what several components share: parameters, scope values, references. */
import type { Node } from "../../link/nodes.js";
import type { Component } from "../../registry/components/components.js";
import { exportName } from "../../registry/components/exports.js";
import { findParameter } from "../../registry/input/parameters.js";
import { type Fields, isFunction, isString } from "../../registry/values.js";
import { fieldName, isWritable, literal, stringLiteral } from "../literal.js";
import { packageOf } from "../target.js";
import { componentsIn, isBuilt } from "./features.js";
import { type Imports, member, type Source } from "./imports.js";
import { callWithFunction, enclosed } from "./layout.js";
import * as say from "./messages.js";
import { capitalised, type Names, uncapitalised, wordsFor } from "./names.js";
import { type Place, type Slot, slotsOf } from "./own-wiring.js";
import type { Part, Parts } from "./parts.js";
import { allTerms, eagerTerms, type Term } from "./terms.js";

export interface ParameterUse {
  readonly variable: string;
  readonly name: string;
  readonly baked?: unknown;
  /** `open` refuses to go on without it. */
  readonly isRequired: boolean;
  readonly isOptional: boolean;
  /** The types of the places that it is passed to. */
  readonly types: Set<string>;
}

/** What all the functions of one module are written with. */
export interface Workshop {
  readonly parts: Parts;
  readonly names: Names;
  readonly imports: Imports;
  readonly use: (name: string) => string;
  readonly lazy: boolean;
  /** The components that may be built ahead of a dependent's function. */
  readonly ahead: ReadonlySet<Node>;
  /** The components whose building makes use of the scope. */
  readonly inScope: ReadonlySet<Node>;
  /** The parameters that are no secret. */
  readonly baked: Fields;
  /** The variable of each component. */
  readonly variables: ReadonlyMap<Node, string>;
  /** The type that describes a component: its entry in `Library`, if it has one. */
  readonly typeOf: (part: Part) => string;
  /** The components whose constructors are injected. */
  readonly constructed: ReadonlySet<Node>;
  /** Whether an instance of it may have to be waited for. */
  readonly mayWait: (node: Node) => boolean;
  readonly parameters: Map<string, ParameterUse>;
  /** The variable of each object or array that is written out. */
  readonly data: Map<unknown, string>;
  /** For each scope value and supplied component, the types of the places that it is passed to. */
  readonly expected: Map<string | Node, Set<string>>;
  /** The statements of `open`, and the variables of those that are shared, by their code. */
  readonly statements: string[];
  /** Those that only lazy references use. They come last, since they may name any component. */
  readonly deferred: string[];
  readonly declared: Map<string, string>;
}

type Need = string | Need[];

function sourceOf({ imports }: Workshop, component: Component, node: Node): Source {
  const { key, file, content } = component;
  const name = packageOf(node.linker.registry, key);
  return name
    ? imports.ofPackage(name, file, content!.module)
    : imports.ofFile(file!, content!.module, content!.exported);
}

/** The name by which the module knows the component's class, factory or value. */
export function targetOf(shop: Workshop, component: Component, node: Node, lazy = shop.lazy): string {
  const { key, kind, content } = component;
  if (content!.module === undefined) throw say.unspellable(`the class of ${String(key)}`);
  const words = wordsFor(String(key));
  const own = exportName(content!) ?? "";
  const wishes =
    kind === "class"
      ? [own, ...words.map(capitalised), `${capitalised(words[0])}Class`]
      : kind === "value"
        ? words.map((word) => `${uncapitalised(word)}Value`)
        : [/^(create|make)[A-Z]/.test(own) ? own : "", ...words.map((word) => `make${capitalised(word)}`)];
  return shop.imports.bind(sourceOf(shop, component, node), content!.exported, wishes, lazy);
}

/** Writes the expressions of one function, and notes what they call. */
export class Expressions {
  /** The parts that the function calls, in order. */
  readonly needs: Need[] = [];
  readonly lazies = new Set<string>();
  usesScope = false;
  /** Something that it calls may have to be waited for. */
  waits = false;

  constructor(
    readonly shop: Workshop,
    readonly part: Part,
    /** The lazy imports that the component reads, beside its target. */
    readonly reads: Set<string> = new Set(),
    readonly slots: Slot[] = slotsOf(part.node.component),
    readonly isBehindLazy: boolean = false,
  ) {}

  /** `type` is that of the parameter or field that the term is passed to, where that is known. */
  of(term: Term, type?: string, needs: Need[] = this.needs): string {
    const { shop } = this;
    const expect = (what: string | Node): void => {
      if (!shop.expected.has(what)) shop.expected.set(what, new Set());
      if (type) shop.expected.get(what)!.add(type);
    };
    const call = (variable: string, withScope = true): string => {
      needs.push(variable);
      this.usesScope ||= withScope;
      return `${variable}(${withScope ? "scope" : ""})`;
    };
    this.waits ||= componentsIn(eagerTerms([term])).some(shop.mayWait);
    switch (term.is) {
      case "instance": {
        expect(term.node);
        // An alias passes the caller's arguments on, and those follow the scope.
        const isPassed = this.part.origin === "alias" || shop.inScope.has(term.node);
        return call(
          shop.variables.get(term.node)!,
          isPassed && takesScope(shop.parts.byNode.get(term.node)!),
        );
      }
      case "constructor":
        expect(term.node);
        return call(this.#constructorOf(shop.parts.byNode.get(term.node)!));
      case "constructorAlias":
        return call(this.#group(term.terms[0], `new ${String(term.node.key)}`, term.node.key as string));
      case "optional": {
        const inner: Need[] = [];
        this.of(term.terms[0], type, inner);
        const [variable] = inner.flat(2) as string[];
        const items = [variable, ...new Set(term.keys.map(literal))];
        return call(this.#share(`${shop.use("optional")}(${items.join(", ")})`, `optional ${variable}`));
      }
      case "constant":
        return literal(term.value);
      case "property":
        // The real container builds a property as it does an alias, which takes two turns.
        return this.of(term.terms[0], type, this.#nested(term, this.#nested(term, needs)));
      case "lazy": {
        const variable = this.#lazy(term.terms[0]);
        this.lazies.add(variable);
        this.usesScope = true;
        return `${variable}(scope)`;
      }
      case "list": {
        const inner = this.#nested(term, needs);
        const { terms, names } = term;
        if (!names) {
          return enclosed(
            "[",
            terms.map((one) => this.of(one, undefined, inner)),
            "]",
            4,
          );
        }
        const fields = names.map((name, position) => {
          if (!isWritable(name)) throw say.unspellable(`the field ${String(name)}`);
          const fieldType =
            type && isString(name) ? `${shop.use("Field")}<${type}, ${stringLiteral(name)}>` : undefined;
          return `${isString(name) ? fieldName(name) : `[${literal(name)}]`}: ${this.of(terms[position], fieldType, inner)}`;
        });
        return enclosed("{", fields, "}", 4);
      }
      case "field": {
        if (!isWritable(term.field)) throw say.unspellable(`the field ${String(term.field)}`);
        const owner = this.of(term.terms[0], undefined, this.#nested(term, needs));
        return `${shop.use("field")}(${owner}, ${literal(term.field)})`;
      }
      case "scopeValue": {
        expect(term.name);
        const code = `${shop.use("scopeValue")}(${stringLiteral(term.name)}${term.optional ? ", true" : ""})`;
        return call(this.#share(code, term.optional ? `optional ${term.name}` : term.name, "value"));
      }
      case "parameter":
        return this.#parameter(term.name, term.optional, type);
      case "module": {
        const source = shop.imports.ofPackage(term.name, this.part.node.component.file, term.module);
        const name = uncapitalised(term.name.replace(/^node:/, ""));
        return shop.imports.bind(source, "", [name, `${name}Module`]);
      }
      case "class":
        return targetOf(shop, term.component, this.part.node, false);
      case "value":
        return this.#value(term.value, type);
      default:
        return "undefined";
    }
  }

  /** What the component's file has at this place. */
  read({ in: holder, path }: Place): string {
    const { shop } = this;
    const { node } = this.part;
    if (holder === "target") {
      return path.reduce<string>(member, `(${targetOf(shop, node.component, node)} as any)`);
    }
    const [exported, ...rest] = path as [string, ...PropertyKey[]];
    const wish = `${shop.variables.get(node)}${capitalised(exported)}`;
    const name = shop.imports.bind(sourceOf(shop, node.component, node), exported, [wish], shop.lazy);
    this.reads.add(name);
    return rest.reduce<string>(member, `(${name} as any)`);
  }

  /** The fields of the wiring that say what the function calls. */
  wiring(): string[] {
    return [
      ...(this.needs.length ? [needsField("needs", this.needs)] : []),
      ...(this.lazies.size ? [enclosed("lazy: [", [...this.lazies], "]", 3)] : []),
      ...(this.waits ? ["waits: true"] : []),
    ];
  }

  /** A list is waited for as a whole, which decides whose turn is next. Where nothing waits, it makes no difference. */
  #nested(term: Term, needs: Need[]): Need[] {
    if (
      !allTerms([term]).some(
        (one) => (one.is === "instance" || one.is === "constructor") && this.shop.mayWait(one.node),
      )
    ) {
      return needs;
    }
    this.shop.use("nested");
    const inner: Need[] = [];
    needs.push(inner);
    return inner;
  }

  /** Declares `code` once for the whole module. */
  #share(code: string, words: string, suffix = ""): string {
    const { declared, names, statements, deferred } = this.shop;
    const isDeferred = this.isBehindLazy && /^(optional|group)\(/.test(code);
    const id = `${isDeferred} ${code}`;
    if (!declared.has(id)) {
      const variable = names.take(uncapitalised(words), uncapitalised(`${words} ${suffix}`));
      declared.set(id, variable);
      (isDeferred ? deferred : statements).push(`const ${variable} = ${code};`);
    }
    return declared.get(id)!;
  }

  #constructorOf(part: Part): string {
    const { shop } = this;
    const { node } = part;
    const variable = shop.variables.get(node)!;
    const original = isBuilt(part) ? [`() => ${targetOf(shop, node.component, node)}`] : [];
    const items = [`(): unknown => ${variable}`, ...original];
    return this.#share(
      `${shop.use("constructorOf")}<${shop.typeOf(part)}>(${items.join(", ")})`,
      `new ${variable}`,
    );
  }

  /** The arguments of `group`, for a term that has to be a part of its own. */
  #grouped(term: Term, isBehindLazy = this.isBehindLazy): [wiring: string, head: string, body: string] {
    const inner = new Expressions(this.shop, this.part, this.reads, this.slots, isBehindLazy);
    const body = inner.of(term);
    return [enclosed("{", inner.wiring(), "}"), inner.usesScope ? "(scope) =>" : "() =>", asBody(body)];
  }

  #group(term: Term, words: string, key: string): string {
    const [wiring, head, body] = this.#grouped(term);
    const code = callWithFunction(`${this.shop.use("group")}(`, [stringLiteral(key), wiring], head, body);
    return this.#share(code.slice(0, -1), words);
  }

  #lazy(term: Term): string {
    const { shop } = this;
    const lazy = shop.use("lazy");
    if (term.is === "instance") {
      const variable = shop.variables.get(term.node)!;
      const type = shop.typeOf(shop.parts.byNode.get(term.node)!);
      return this.#share(`${lazy}<${type}["instance"]>((): unknown => ${variable})`, `lazy ${variable}`);
    }
    const [wiring, head, body] = this.#grouped(term, true);
    const words = "name" in term ? term.name : `for ${shop.variables.get(this.part.node)}`;
    return this.#share(
      `${lazy}<any>((): unknown => ${shop.use("group")}("", ${wiring}, ${head} ${body}))`,
      `lazy ${words}`,
    );
  }

  #parameter(name: string, optional: boolean, type: string | undefined): string {
    const { parameters, names, baked } = this.shop;
    const [value] = findParameter(baked, name) ?? [];
    // One that is there now, and is not baked in, has to be given even where its holder could do without.
    const isOptional =
      optional && (value !== undefined || !findParameter(this.part.node.linker.registry.parameters, name));
    const id = `${isOptional} ${name}`;
    if (!parameters.has(id)) {
      const variable = names.take(uncapitalised(name), uncapitalised(`${name} parameter`), "parameter");
      parameters.set(id, {
        variable,
        name,
        baked: value,
        isRequired: value === undefined && !isOptional,
        isOptional,
        types: new Set(),
      });
    }
    if (type) parameters.get(id)!.types.add(type);
    return parameters.get(id)!.variable;
  }

  #value(value: unknown, type: string | undefined): string {
    const matches = this.slots.filter((slot) => Object.is(slot.value, value));
    const [slot] = matches;
    const unordered = matches.filter(({ isUnordered }) => isUnordered);
    if (unordered.length > 1 && unordered.some(({ place }) => place)) throw say.sameValues();
    if (slot && !slot.isUnordered) this.slots.splice(this.slots.indexOf(slot), 1);
    if (slot?.place) return this.read(slot.place);
    if (!isWritable(value) || isFunction(value)) throw say.unspellable("a { value }");
    return this.data(value, type);
  }

  /** Plain data. All who get an object or an array get the same one, so it is declared once. */
  data(value: unknown, type = "any"): string {
    if (Object(value) !== value) return literal(value);
    const { data, names, statements, variables } = this.shop;
    // Its type is that of the first place that it is passed to.
    if (data.has(value)) return `(${data.get(value)} as any)`;
    const variable = names.take(`${variables.get(this.part.node)}Data`);
    data.set(value, variable);
    statements.push(`const ${variable}: ${type} = ${literal(value)};`);
    return variable;
  }
}

export function takesScope({ origin, node }: Part): boolean {
  return origin !== "supplied" && node.kind !== "value" && node.lifetime !== "singleton";
}

/** An object needs parentheses as the body of an arrow function. */
export function asBody(code: string): string {
  return code.startsWith("{") ? `(${code})` : code;
}

export function needsField(name: string, needs: readonly Need[]): string {
  const items = (list: readonly Need[]): string[] =>
    list.map((need) => (isString(need) ? need : enclosed("[", items(need), "]", 4)));
  return enclosed(`${name}: [`, items(needs), "]", 3);
}
