/** Picks a parser by a file's extension. The built-in ones are loaded only when a file needs them. */
import { located, type WiringError } from "../registry/errors/errors.js";
import { callable, ensure } from "../registry/input/fields.js";
import { Pending } from "../registry/pending.js";
import { type Fields, isObject, isPromise } from "../registry/values.js";
import { ensureWithinLimits } from "./limits.js";
import * as say from "./messages.js";
import { readBytes, textOf } from "./text.js";

type Parser = (file: string) => unknown;
type UserParser = (text: string, file: string, bytes: Uint8Array) => unknown;

/** By file, what the user's parser gave, or a `Pending` while it is at work. */
export type Parsed = Map<string, unknown>;

/** By extension, in lower case and with its dot. */
export type Parsers = ReadonlyMap<string, Parser>;

const json: Parser = (file) =>
  (require("./json.js") as typeof import("./json.js")).parseJson(textOf(readBytes(file)));
const yaml: Parser = (file) =>
  (require("./yaml.js") as typeof import("./yaml.js")).parseYaml(textOf(readBytes(file)));

/** The place that a parser's error points at, under the names that most parsers use. */
function positionOf(error: unknown): say.Position | undefined {
  const { line, lineNumber = line, column, columnNumber = column } = isObject(error) ? error : ({} as Fields);
  if (typeof lineNumber !== "number") return undefined;
  return { line: lineNumber, column: typeof columnNumber === "number" ? columnNumber : undefined };
}

/**
 * What a parser gets for the text of a file that has none, such as an encrypted one. A parser that goes by the bytes
 * never touches it. One that does is given no guess at the text: `refuse` ends it.
 */
function noText(refuse: () => never): string {
  return new Proxy({}, { get: refuse }) as string;
}

/** Runs one of the user's parsers, whose errors are not passed on. */
function parseWith(parse: UserParser, extension: string, file: string): unknown {
  const bytes = readBytes(file);
  let text: string;
  let refusal: unknown;
  try {
    text = textOf(bytes);
  } catch (error) {
    text = noText(() => {
      throw (refusal = error);
    });
  }
  const fail = (error: unknown): never => {
    throw refusal ?? say.parserFailed(extension, positionOf(error));
  };
  const accept = (data: unknown): unknown => (refusal ? fail(refusal) : data);
  let data: unknown;
  try {
    data = parse(text, file, bytes);
  } catch (error) {
    fail(error);
  }
  return isPromise(data) ? data.then(accept, fail) : accept(data);
}

function once(parse: UserParser, extension: string, parsed: Parsed): Parser {
  return (file) => {
    if (!parsed.has(file)) {
      const data = parseWith(parse, extension, file);
      const keep = (value: unknown): unknown => parsed.set(file, value);
      const fail = (error: WiringError): Promise<never> => Promise.reject(located(error, [], file));
      keep(
        isPromise(data)
          ? new Pending(data.then(keep, fail), located(say.parserIsAsync(extension), [], file))
          : data,
      );
    }
    const data = parsed.get(file);
    if (data instanceof Pending) throw data;
    return data;
  };
}

export function readParsers(given: Fields | undefined, parsed: Parsed): Parsers {
  const parsers = new Map(Object.entries({ ".json": json, ".jsonc": json, ".yaml": yaml, ".yml": yaml }));
  for (const [name, parse] of Object.entries(given ?? {})) {
    const extension = name.toLowerCase().replace(/^\.?/, ".");
    ensure(`The parser for ${extension}`, parse, callable);
    parsers.set(extension, once(parse as UserParser, extension, parsed));
  }
  return parsers;
}

export function parseFile(file: string, parsers: Parsers): unknown {
  const known = [...parsers.keys()];
  // The longest, so that a parser for `.enc.json` comes before the one for `.json`.
  const [extension] = known
    .filter((end) => file.toLowerCase().endsWith(end))
    .sort((a, b) => b.length - a.length);
  if (!extension) throw say.unknownFormat(known);
  const data = parsers.get(extension)!(file);
  ensureWithinLimits(data);
  return data;
}
