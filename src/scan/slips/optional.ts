/**
 * Tells whether code can do without a parameter that has no default. JavaScript has no mark for that, and compiling
 * erases TypeScript's, so this goes by what the code does with the value, and by what its author wrote about it.
 */
import { type Callable, isFunction } from "../../registry/values.js";
import { baseOf, isNodeClass } from "../inference/bases.js";
import { withoutComments } from "./outline.js";

/**
 * `"optional"`: the code allows for its absence. `"required"`: it would throw without it. `"unknown"`: it only keeps it
 * or passes it on.
 */
type Need = "optional" | "required" | "unknown";

function escaped(name: string): string {
  return name.replaceAll("$", "\\$");
}

/** In these patterns `%` stands for the variable or the field. */
const TESTED = [
  /%\s*(\?|\|\||&&|instanceof\b)/,
  /(!|\btypeof|\bif\s*\(|&&|\|\|)\s*%\s*(?![\s.[(]|[!=]=)/,
  // Only a comparison with a literal counts: `token === this.secret` does not allow for a missing secret.
  /%\s*[!=]==?\s*(["'`\d]|(undefined|null|void|true|false)\b)/,
  /(["'`]|\b(\d+|undefined|null|true|false))\s*[!=]==?\s*%\s*(?![\s.[(])/,
  // As compilers write `this.log?.info()` for older runtimes: `(_a = this.log) === null`.
  /=\s*%\)\s*[!=]=/,
  // Spreading and merging pass over `undefined`, and a call such as `isString(x)` is a test.
  /[{,]\s*\.\.\.%\s*(,[^()[\]]*)?\}/,
  /\b(assign|_*extends?|\w*[mM]erge\w*|defaults\w*|_*(object)?[sS]pread\w*|__assign|is[A-Z]\w*|Boolean|Map|Set)\((([^;{}]|\{([^{}]|\{[^{}]*\})*\})*?,\s*)?%\s*[,)]/,
];
/** Conditions that hold for `undefined`. */
const ABSENT =
  /!\s*%|%\s*===?\s*(null|undefined)|typeof\s+%\s*!==?\s*["'](?!undefined)\w+["']|!\(%\s+instanceof[^()]*\)/;
/** A guard that throws on one of those, alone or in a chain of `||`. */
const INSISTED_ON = [
  new RegExp(String.raw`\bif\s*\(([^;&{\n]*\|\|)?\s*(${ABSENT.source})\s*(\|\|[^;&{\n]*)?\)\s*\{?\s*throw\b`),
];
const REACHED_INTO = [/%\s*[.[(]/, /\}\s*=\s*%/];
const REPLACED = [/%\s*=(?![=>])/];
/** Names that say "may be left out", as those of Node's own functions do. */
const OPTIONAL_BY_CUSTOM =
  /(^o|O)pt(ion)?s$|Listener$|^(opt|optional[A-Z].*|maybe[A-Z].*|defaults|overrides|callback|cb|encoding)$/;

function finder(expression: string, text: string): (patterns: readonly RegExp[]) => boolean {
  const whole = `(?<![\\w$#]|[^.]\\.)${expression}(?![\\w$])`;
  return (patterns) =>
    patterns.some(({ source }) => new RegExp(source.replaceAll("%", () => whole)).test(text));
}

/** All the code that can see an instance's fields, that of its bases too. An ES5 constructor has its methods elsewhere. */
function codeOf(target: Callable | undefined): string {
  if (!target || isNodeClass(target)) return "";
  const source = Function.prototype.toString.call(target);
  const members = source.startsWith("class") ? {} : Object.getOwnPropertyDescriptors(target.prototype ?? {});
  const methods = Object.values<PropertyDescriptor>(members).flatMap(({ value }) =>
    isFunction(value) && value !== target ? Function.prototype.toString.call(value) : [],
  );
  return withoutComments([source, ...methods].join("\n")) + `\n${codeOf(baseOf(target))}`;
}

/** The field in which a constructor keeps a parameter. */
function fieldFor(name: string, body: string): string | undefined {
  const assigned = new RegExp(`\\bthis\\.(#?[\\w$]+)\\s*=\\s*${escaped(name)}\\s*[;,}\\n]`).exec(body)?.[1];
  return assigned ?? (/\bassign\(\s*this\b/.test(body) ? name : undefined);
}

/** Looks at `this.field`, and at the variables that it is copied to, as by `const { log } = this`. */
function fieldFinder(field: string, code: string): ReturnType<typeof finder> {
  const word = escaped(field);
  const copies = new RegExp(
    `(?:const|let|var) (?:([\\w$]+) = this\\.${word}[;,\\n]|\\{[^}]*\\b(${word})\\b[^}]*\\} = this\\b)`,
    "g",
  );
  const variables = [...code.matchAll(copies)].map(([, copy, same]) => escaped(copy ?? same));
  return finder(`(?:${[`this\\.${word}`, ...variables].join("|")})`, code);
}

/** What the constructor's `body`, and the methods of `target` that read the field where it keeps the value, make of `name`. */
export function needOf(name: string, body: string, target: Callable): Need {
  const variable = escaped(name);
  const inBody = finder(variable, body);
  const field = fieldFor(name, body);
  const inMethods = field ? fieldFinder(field, codeOf(target)) : (): boolean => false;
  if (inBody(INSISTED_ON)) return "required";
  if (inBody(TESTED) || inBody(REPLACED) || inMethods(TESTED)) return "optional";
  // Babel counts the arguments too, but only to fill in a default.
  if (/\barguments\.length\b(?!\s*>\s*\d+\s*(&&|\?))/.test(body)) return "optional";
  if (inBody(REACHED_INTO) || inMethods(REACHED_INTO)) return "required";
  // A leading underscore marks a parameter that is not used.
  return OPTIONAL_BY_CUSTOM.test(name) || (name[0] === "_" && !inBody([/%/])) ? "optional" : "unknown";
}

/** Whether JSDoc, as in `@param {T} [name]` and `@param {T=} name`, calls the parameter optional. */
export function isDocumentedOptional(name: string, text: string): boolean {
  const word = `(?:[\\w$]+\\.)?${escaped(name)}(?![\\w$])`;
  const forms = [
    `\\[\\s*${word}`,
    `\\{(?:\\?.*|.*(?:=|\\?|\\bundefined\\b.*))\\}\\s*${word}`,
    `${word}.*\\b[oO]ptional\\b`,
  ];
  return new RegExp(`@(?:param|arg|property)\\b.*?(?<![\\w$])(?:${forms.join("|")})`).test(text);
}

/** In characters. A package's declaration file may have a common name hundreds of times. */
const LONGEST_DECLARATION = 1000;
const INNERMOST_BRACKETS = /\([^(){}<>]*\)|\{[^(){}<>]*\}|<[^(){}<>]*>/g;

/** The type that `text` begins with, less what is in brackets and what a function returns. */
function outerType(text: string): string {
  const flatter = text.replaceAll("=>", "=").replace(INNERMOST_BRACKETS, "");
  return flatter === text ? text.split(/[,;)}=]|\n(?!\s*\|)/)[0] : outerType(flatter);
}

/** Whether TypeScript declares it as `name?: T` or `name: T | undefined`. */
export function isTypedOptional(name: string, text: string): boolean {
  const declarations = new RegExp(`(?<![\\w$.])${escaped(name)}\\s*(?:(\\?)\\s*[:,)]|:\\s*)`, "g");
  return [...text.matchAll(declarations)].some(
    ({ 0: start, 1: mark, index }) =>
      mark ||
      /\b(undefined|void)\b/.test(outerType(text.slice(index + start.length, index + LONGEST_DECLARATION))),
  );
}

/** Whether a destructured parameter has a type from another file, as in `({ db }: Options)`, so that `text` lacks its fields. */
export function hasImportedFields(text: string): boolean {
  return [...text.matchAll(/\}\s*:\s*(\w+)/g)].some(([, type]) =>
    new RegExp(`\\bimport\\b[^;"']*\\b${type}\\b`).test(text),
  );
}
