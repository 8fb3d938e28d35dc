import { isKey, type Key } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Fields, isFunction, isPlain, isString } from "../values.js";

/** What a field must be, in words and as a test. `choices` are its fixed values, to suggest one from. */
export type Rule = readonly [
  expected: string,
  test: (value: unknown) => boolean,
  choices?: readonly unknown[],
];

/** The fields that an object may have. */
export type Rules = Readonly<Record<string, Rule>>;

export const text: Rule = ["a string", (value) => isString(value) && value !== ""];
export const flag: Rule = ["true or false", (value) => typeof value === "boolean"];
export const object: Rule = ["an object", isPlain];
export const array: Rule = ["an array", Array.isArray];
export const keyPath: Rule = ["a path such as db/Pool", (value) => isString(value) && isKey(value)];
export const callable: Rule = ["a function", isFunction];
export const anything: Rule = ["", () => true];
export const texts: Rule = [
  "an array of strings",
  (value) => Array.isArray(value) && [...value].every(text[1]),
];

export function oneOf(...choices: unknown[]): Rule {
  return [
    choices.map((choice) => JSON.stringify(choice)).join(" or "),
    (value) => choices.includes(value),
    choices,
  ];
}

export function either(...rules: Rule[]): Rule {
  return [
    rules.map((rule) => rule[0]).join(" or "),
    (value) => rules.some((rule) => rule[1](value)),
    rules.flatMap((rule) => rule[2]),
  ];
}

export function ensure(what: string, value: unknown, rule: Rule): void {
  if (rule[1](value)) return;
  throw say.nearChoice(what, rule[0], value, rule[2] ?? []) ?? say.mustBe(what, rule[0], value);
}

export function ensureKey(key: unknown): asserts key is Key {
  ensure("A key", key, ["a symbol, or a path such as db/Pool", isKey]);
}

/** A copy of `given` without its undefined fields. An unknown or ill-typed field is an error. */
export function readFields(what: string, given: unknown, rules: Rules): Fields {
  ensure(`The ${what}s`, given, object);
  const fields: Fields = {};
  for (const name of Object.keys(given as Fields)) {
    const value = (given as Fields)[name];
    if (!Object.hasOwn(rules, name)) throw say.unknownField(what, name, Object.keys(rules), value);
    if (value === undefined) continue;
    ensure(`The ${what} "${name}"`, value, rules[name]);
    fields[name] = value;
  }
  return fields;
}
