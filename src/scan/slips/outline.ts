/**
 * Splits the text of a constructor or function into its parameters and its body. Inference has a parser for that, but
 * `start()` may not load one. Counting brackets is enough here: where it goes wrong, a warning is all that is lost.
 */
import type { Callable } from "../../registry/values.js";

export interface Parameter {
  /** Undefined for a pattern. */
  readonly name?: string;
  readonly hasDefault: boolean;
  readonly isRest: boolean;
  /** Those of an object pattern: each field's name, and what is done with it. */
  readonly fields: readonly (readonly [string, Parameter])[];
}

export interface Outline {
  readonly parameters: readonly Parameter[];
  /** Without its comments. */
  readonly body: string;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const QUOTED = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/;
/** It may hold others, one level deep. */
const TEMPLATE = /`(?:\\[^]|\$\{(?:[^{}`]|`[^`]*`)*\}|[^`\\])*`/;
/** A slash begins one only where no operand has come before it. */
const REGEXP = /\/(?<=(?:[(,=:[!&|?{};>]|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//;
const WORD = /[\w$\u00c0-\uffff]+/;
const TOKEN = new RegExp(
  [COMMENT, QUOTED, TEMPLATE, REGEXP, WORD, /=>|\.\.\.|\S/].map(({ source }) => source).join("|"),
  "g",
);

interface Token {
  readonly text: string;
  readonly end: number;
  /** How many brackets are open around it. A bracket is outside itself. */
  readonly depth: number;
}

function isComment(text: string): boolean {
  return text.startsWith("//") || text.startsWith("/*");
}

export function withoutComments(source: string): string {
  return source.replace(TOKEN, (text) => (isComment(text) ? " " : text));
}

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: text, index } of source.matchAll(TOKEN)) {
    if (isComment(text)) continue;
    if (")]}".includes(text)) depth--;
    tokens.push({ text, end: index + text.length, depth });
    if ("([{".includes(text)) depth++;
  }
  return tokens;
}

/** The stretches between the commas of a list whose tokens begin at `depth`. */
function items(tokens: readonly Token[], depth: number): Token[][] {
  const list: Token[][] = [[]];
  for (const token of tokens.filter((one) => one.depth >= depth)) {
    if (token.text === "," && token.depth === depth) list.push([]);
    else list.at(-1)!.push(token);
  }
  return list.filter((item) => item.length);
}

function isName({ text }: Token): boolean {
  return !/^["'`]/.test(text) && WORD.test(text);
}

function parameterOf(tokens: readonly Token[]): Parameter {
  const [first] = tokens;
  const equals = tokens.findIndex(({ text, depth }) => text === "=" && depth === first.depth);
  const pattern = first.text === "{" ? tokens.slice(0, equals < 0 ? undefined : equals) : [];
  return {
    name: isName(first) ? first.text : undefined,
    hasDefault: equals >= 0,
    isRest: first.text === "...",
    fields: items(pattern, first.depth + 1)
      .filter(([key]) => isName(key))
      .map((field) => [field[0].text, parameterOf(field[1]?.text === ":" ? field.slice(2) : field)]),
  };
}

/** The position of the bracket that closes the one at `opening`. */
function closing(tokens: readonly Token[], opening: number): number {
  return tokens.findIndex(({ depth }, at) => at > opening && depth === tokens[opening].depth);
}

/** The position of the bracket that opens a class's own parameters. An `extends class { … }` comes before its body. */
function constructorIn(tokens: readonly Token[]): number {
  const body = tokens.findLastIndex(({ text, depth }) => text === "{" && depth === 0);
  return tokens.findIndex(
    ({ text, depth }, at) =>
      at > body && text === "(" && depth === 1 && tokens[at - 1].text === "constructor",
  );
}

/** Undefined for a class that has no constructor of its own. */
export function outlineOf(target: Callable): Outline | undefined {
  const source = Function.prototype.toString.call(target);
  const isClass = /^class\b(?!\s*\()/.test(source);
  if (isClass && !/\bconstructor\s*\(/.test(source)) return undefined;
  const tokens = tokensOf(source);
  const opening = isClass
    ? constructorIn(tokens)
    : tokens.findIndex(({ text, depth }) => (text === "(" || text === "=>") && depth === 0);
  if (opening < 0) return undefined;
  // As in `db => …`.
  const isBare = tokens[opening].text === "=>";
  const last = isBare ? opening : closing(tokens, opening);
  if (last < 0) return undefined;
  const list = isBare
    ? [[tokens[opening - 1]]]
    : items(tokens.slice(opening + 1, last), tokens[opening].depth + 1);
  const end = isClass ? tokens[closing(tokens, last + 1)]?.end : undefined;
  return { parameters: list.map(parameterOf), body: withoutComments(source.slice(tokens[last].end, end)) };
}
