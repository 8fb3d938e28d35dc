/** The wording of every error about config files. None quotes a file's text, which may hold a secret. */
import { display, WiringError } from "../registry/errors/errors.js";
import { didYouMean, invalid, quote } from "../registry/errors/messages.js";

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column?: number;
}

function at({ line, column }: Position): string {
  return column ? `line ${line}, column ${column}` : `line ${line}`;
}

export function noFile(path: string): WiringError {
  return new WiringError("NOT_FOUND", `The config file ${path} does not exist. Correct the path.`);
}

export function noMatch(glob: string): WiringError {
  return new WiringError("NOT_FOUND", `No config file matches ${glob}. Correct the glob, or leave it out.`);
}

export function notAFile(path: string): WiringError {
  return invalid(`${path} is not a file. For the files in a folder, use a glob such as folder/*.yaml.`);
}

export function unreadable(path: string, cause: unknown): WiringError {
  const { code } = cause as NodeJS.ErrnoException;
  const text = `Could not read ${path} (${code}). Check the path and its permissions.`;
  return new WiringError("LOAD_FAILED", text, { cause });
}

export function namesItself(files: string[]): WiringError {
  const cycle = files.map(display.path).join(" → ");
  return new WiringError("CYCLE", `Config files name each other: ${cycle}. Take one out of "config".`);
}

export function unknownFormat(known: string[]): WiringError {
  return invalid(
    `No parser reads this config file. End its name in ${known.join(", ")}, or add its extension to "parsers".`,
  );
}

export function notText(encoding: string, line?: number): WiringError {
  const where = line ? ` at line ${line}` : "";
  return new WiringError(
    "LOAD_FAILED",
    `The config file is not valid ${encoding}${where}. Save it as UTF-8.`,
  );
}

export function syntax(position: Position, problem: string): WiringError {
  return new WiringError("LOAD_FAILED", `Syntax error at ${at(position)}: ${problem}.`);
}

export function keyTwice(position: Position, first: Position): WiringError {
  return syntax(position, `this key is already given at ${at(first)}. Remove one`);
}

export const INEXACT = "a number cannot hold this many digits. Put it in quotes";
export const NO_ANCHOR = "this alias has no anchor before it. If it is text, put it in quotes";
export const BAD_MERGE = "<< takes a map, or a list of maps";
export const SECOND_DOCUMENT = "a second document starts here. Give it a file of its own";
export const COMMENT_AS_VALUE = "# starts a comment, so this value is empty. Put it in quotes, or write null";
export const NO_BREAK_SPACE = "this is a no-break space. Type a plain one, or put the text in quotes";
export const NOT_YAML = "this is not valid YAML. Check the indentation and the quotes";

/** By jsonc-parser's name for the error. */
export const JSON_PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: "this is not JSON. Keys and text need straight double quotes",
  InvalidNumberFormat: "this is not a number",
  PropertyNameExpected: "a key in double quotes is missing",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing",
  CommaExpected: "a comma is missing",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is more after the end of the data. Remove it",
  UnexpectedEndOfComment: "this comment is not closed",
  UnexpectedEndOfString: "this string is not closed on its line",
  UnexpectedEndOfNumber: "this number is not complete",
  InvalidUnicode: "\\u needs four hexadecimal digits. Write a backslash as \\\\",
  InvalidEscapeCharacter: "this string has an unknown escape. Write a backslash as \\\\",
  InvalidCharacter: "this string has a tab or another control character. Write it as an escape, such as \\t",
};

/** By yaml's code for the error. Its own messages quote the source. */
export const YAML_PROBLEMS: Readonly<Record<string, string>> = {
  BAD_DQ_ESCAPE: "this string has an unknown escape. Write a backslash as \\\\, or use single quotes",
  BAD_INDENT: "the indentation does not line up, or a bracket is not closed",
  BAD_SCALAR_START: 'a value that starts with this character needs quotes, as in "@db/Pool"',
  BLOCK_AS_IMPLICIT_KEY:
    'a map cannot start here. Check the indentation, and put text that has ": " in quotes',
  MISSING_CHAR: "a quote, a bracket, a comma, a colon or a space is missing",
  MULTILINE_IMPLICIT_KEY:
    "a key runs over several lines. Look for a missing colon, or a missing space after one",
  NON_STRING_KEY: "a key must be text. Put it in quotes",
  TAB_AS_INDENT: "YAML cannot be indented with tabs. Use spaces",
  TAG_RESOLVE_FAILED: "this tag is unknown. If it is text that starts with !, put it in quotes",
};

export function parserFailed(extension: string, position: Position | undefined): WiringError {
  const where = position ? ` at ${at(position)}` : "";
  const text = `The parser for ${extension} failed${where}. Its error may quote a secret: call the parser yourself to see it.`;
  return new WiringError("LOAD_FAILED", text);
}

export function parserIsAsync(extension: string): WiringError {
  return invalid(
    `The parser for ${extension} returned a promise, which new Container() cannot wait for. Use await Container.load().`,
  );
}

export function tooLarge(): WiringError {
  return new WiringError(
    "LIMIT",
    "The config file is over 10 MB. Split it, or load its data in a component.",
  );
}

export function expandsTooFar(): WiringError {
  return new WiringError("LIMIT", "The config file's aliases expand past 10 MB. Use fewer of them.");
}

export function aliasInsideItself(position: Position): WiringError {
  const text = `The alias at ${at(position)} is inside its own anchor, so it expands without end. Move it out.`;
  return new WiringError("LIMIT", text);
}

export function onlyInCode(option: string): WiringError {
  return invalid(`The option ${quote(option)} takes functions, so a file cannot hold it. Give it in code.`);
}

export function noLibrary(dir: string): WiringError {
  const text = `The library ${dir} does not exist. Correct its path, which counts from the config file.`;
  return new WiringError("NOT_FOUND", text);
}

export function noEnvironment(name: string, known: string[], file?: string): WiringError {
  const advice = didYouMean(name, known) || ` Add it under "environments".`;
  return new WiringError("NOT_FOUND", `No config file has the environment ${quote(name)}.${advice}`, {
    file,
  });
}

export function environmentCycle(names: string[], file?: string): WiringError {
  const text = `Environments extend each other: ${names.join(" → ")}. Take one out of "extends".`;
  return new WiringError("CYCLE", text, { file });
}

export function unsetVariable(variable: string, parameter: string, file: string): WiringError {
  const text = `The parameter ${quote(parameter)} needs the environment variable ${variable}. Set it, or write \${${variable}:-fallback}.`;
  return new WiringError("NOT_FOUND", text, { file });
}

export function badVariable(parameter: string, file: string): WiringError {
  const text = `The parameter ${quote(parameter)} has a \${ that is neither \${NAME} nor \${NAME:-fallback}. For the text \${, write $\${.`;
  return new WiringError("INVALID", text, { file });
}
