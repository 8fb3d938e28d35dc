/** Picks a parser by a file's extension. The built-in ones are loaded only when a file needs them. */
import { callable, ensure } from "../registry/input/fields.js";
import { type Fields, ignore, isObject, isPromise } from "../registry/values.js";
import { ensureWithinLimits } from "./limits.js";
import * as say from "./messages.js";
import { readText } from "./text.js";

type Parser = (text: string, file: string) => unknown;

/** By extension, in lower case and with its dot. */
export type Parsers = ReadonlyMap<string, Parser>;

const json: Parser = (text) => (require("./json.js") as typeof import("./json.js")).parseJson(text);
const yaml: Parser = (text) => (require("./yaml.js") as typeof import("./yaml.js")).parseYaml(text);

/** The place that a parser's error points at, under the names that most parsers use. */
function positionOf(error: unknown): say.Position | undefined {
  const { line, lineNumber = line, column, columnNumber = column } = isObject(error) ? error : ({} as Fields);
  if (typeof lineNumber !== "number") return undefined;
  return { line: lineNumber, column: typeof columnNumber === "number" ? columnNumber : undefined };
}

function guarded(extension: string, parse: Parser): Parser {
  return (text, file) => {
    let data: unknown;
    try {
      data = parse(text, file);
    } catch (error) {
      throw say.parserFailed(extension, positionOf(error));
    }
    if (!isPromise(data)) return data;
    data.catch(ignore);
    throw say.parserIsAsync(extension);
  };
}

export function readParsers(given: Fields = {}): Parsers {
  const parsers = new Map(Object.entries({ ".json": json, ".jsonc": json, ".yaml": yaml, ".yml": yaml }));
  for (const [name, parse] of Object.entries(given)) {
    const extension = name.toLowerCase().replace(/^\.?/, ".");
    ensure(`The parser for ${extension}`, parse, callable);
    parsers.set(extension, guarded(extension, parse as Parser));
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
  const data = parsers.get(extension)!(readText(file), file);
  ensureWithinLimits(data);
  return data;
}
