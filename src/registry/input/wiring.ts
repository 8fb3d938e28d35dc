import {
  array,
  callable,
  either,
  flag,
  object,
  oneOf,
  readFields,
  type Rule,
  type Rules,
  text,
  texts,
} from "./fields.js";
import { isKey, type KeyOrClass, startsWithCapital } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Callable, type Fields, isFunction, isPlain } from "../values.js";

export type Lifetime = "transient" | "singleton" | "scoped";

/** `"function"` is a plain function whose kind was guessed: a factory that gets a fresh `this`. */
export type Kind = "class" | "factory" | "function" | "value" | "alias";

/** The names of the slips that `check` looks for, by which `allow` says that one is meant. */
const ALLOWANCES = ["unfilled", "duplicate", "instance", "test-file", "left-over", "no-effect"] as const;

export type Allowance = (typeof ALLOWANCES)[number];

/** Wiring whose fields have been checked, and whose `singleton` has become a `lifetime`. */
export interface CheckedWiring {
  readonly dependencies?: readonly unknown[] | Fields;
  readonly lifetime?: Lifetime;
  readonly name?: string;
  readonly kind?: Kind;
  readonly tags?: readonly string[];
  readonly init?: string | Callable | false;
  readonly dispose?: string | Callable | false;
  readonly requires?: readonly unknown[];
  readonly start?: boolean;
  readonly infer?: false | "types" | "names" | "$names" | "cradle" | Fields | Callable;
  readonly bind?: Fields;
  readonly decorates?: KeyOrClass;
  readonly allow?: readonly Allowance[];
}

/** A method's name, or a function of the instance. */
const hook = either(text, callable, oneOf(false));
const allowance = oneOf(...ALLOWANCES);
export const references: Rule = either(array, object);

export const WIRING_FIELDS: Rules = {
  dependencies: references,
  lifetime: oneOf("transient", "singleton", "scoped"),
  // Any other truthy value means `true`.
  singleton: [
    "true or false, and a lifetime goes in `lifetime`",
    (value) => value !== "scoped" && value !== "transient",
  ],
  name: ["a name without /", (value) => text[1](value) && !/\/|^\.\.?$|\?$/.test(value as string)],
  kind: oneOf("class", "factory", "value"),
  tags: texts,
  init: hook,
  dispose: hook,
  requires: array,
  start: flag,
  infer: either(oneOf("types", "names", "$names", "cradle", false), object, callable),
  bind: object,
  decorates: ["a key or a class", (value) => text[1](value) || isKey(value) || isClassKey(value)],
  allow: [
    `an array of ${allowance[0]}`,
    (value) => texts[1](value) && (value as unknown[]).every(allowance[1]),
  ],
};

/** Lays wiring over wiring, from weakest to strongest. Each field is replaced whole, but `bind` merges name by name. */
export function layerWiring(...layers: (CheckedWiring | undefined)[]): CheckedWiring {
  const merged: Fields = {};
  for (let position = 0; position < layers.length; position++) {
    const layer = layers[position];
    if (!layer) continue;
    const earlier = merged.bind as Fields | undefined;
    Object.assign(merged, layer);
    if (earlier) merged.bind = { ...earlier, ...layer.bind };
  }
  return merged;
}

/** Checks wiring. `rules` may allow more fields, which are then returned with it. */
export function readWiring(given: unknown, rules: Rules = WIRING_FIELDS): CheckedWiring & Fields {
  const fields = readFields("wiring field", given, rules);
  if (!("singleton" in fields)) return fields;
  const { singleton, ...wiring } = fields;
  if (singleton || singleton === false) {
    wiring.lifetime ??= singleton ? "singleton" : "transient";
    if ((wiring.lifetime === "singleton") !== !!singleton) throw say.onlyOne(["singleton", "lifetime"]);
  }
  return wiring;
}

/** The wiring in the three names that a module exports, or that a class has as statics. */
export function declaredWiring({ wiring, dependencies, singleton }: Fields): CheckedWiring {
  // Nearly every file of a scan has a list, or nothing at all, and neither needs a check.
  if (wiring === undefined && singleton === undefined) {
    if (dependencies === undefined) return {};
    if (Array.isArray(dependencies)) return { dependencies };
  }
  if (wiring === undefined) return readWiring({ dependencies, singleton });
  const rest = readWiring(wiring);
  if (rest.dependencies && dependencies) throw say.onlyOne(["dependencies", "wiring.dependencies"]);
  return readWiring({ dependencies, ...rest, singleton });
}

// Registered, so that a class decorated through another copy of the package is still understood.
const DECORATED = Symbol.for("wirefold.wiring");

export function hasStaticWiring(target: unknown): target is Callable {
  return (
    isFunction(target) &&
    ("wiring" in target || "dependencies" in target || "singleton" in target || DECORATED in target)
  );
}

/** Wiring from the statics and the decorator of this very class, without what it inherits. */
export function ownStaticWiring(target: unknown): CheckedWiring {
  if (!isFunction(target)) return {};
  const own = (name: PropertyKey, test: Rule[1]): unknown => {
    const value = Object.hasOwn(target, name) ? (target as unknown as Fields)[name] : undefined;
    return test(value) ? value : undefined;
  };
  const statics = declaredWiring({
    wiring: own("wiring", isPlain),
    dependencies: own("dependencies", references[1]),
    singleton: own("singleton", flag[1]),
  });
  return layerWiring(statics, own(DECORATED, isPlain) as CheckedWiring);
}

/** Wiring from statics and the decorator, merged field by field from the base class down. */
export function staticWiring(target: unknown): CheckedWiring {
  if (!hasStaticWiring(target)) return {};
  // Were the name inherited, a subclass would take its parent's key.
  return layerWiring(
    staticWiring(Object.getPrototypeOf(target)),
    { name: undefined },
    ownStaticWiring(target),
  );
}

/** A class decorator, standard or experimental: both kinds get the class as their first argument. */
export function decorate(wiring: unknown = {}): (target: object, context?: unknown) => void {
  const given = readWiring(wiring);
  return (target, context) => {
    // An experimental decorator of a member gets its name second, and a standard one its kind.
    if (context !== undefined && (context as Fields).kind !== "class") throw say.decoratesMember();
    const inner = Object.hasOwn(target, DECORATED) ? ((target as Fields)[DECORATED] as CheckedWiring) : {};
    Object.defineProperty(target, DECORATED, { value: layerWiring(inner, given), configurable: true });
  };
}

export function isClass(target: Callable): boolean {
  // Only classes and built-in constructors have a `prototype` that cannot be replaced.
  return Object.getOwnPropertyDescriptor(target, "prototype")?.writable === false;
}

/** Unlike a class, a built-in such as `String` can be called. */
export const notClass: Rule = [
  "a function that is not a class",
  (value) => isFunction(value) && !(isClass(value) && Function.prototype.toString.call(value)[0] === "c"),
];

/** Any other function is refused where a key is taken, since it is most likely a getter that lacks its `{ lazy }`. */
export function isClassKey(value: unknown): value is Callable {
  return guessKind(value) === "class";
}

export function guessKind(target: unknown): Kind {
  if (!isFunction(target)) return "value";
  if (isClass(target)) return "class";
  const prototype = target.prototype as Fields | undefined;
  // Arrows, methods and async functions have no prototype, and a generator's is tagged.
  if (!prototype || /Generator/.test(String(prototype[Symbol.toStringTag]))) return "factory";
  const hasMethods = !isPlain(prototype) || Reflect.ownKeys(prototype).some((name) => name !== "constructor");
  return hasMethods || startsWithCapital(String(target.name)) ? "class" : "function";
}
