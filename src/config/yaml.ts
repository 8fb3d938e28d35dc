import { Composer, CST, isAlias, isMap, isSeq, Lexer, type ParsedNode, Parser } from "yaml";
import type { Scalar, ScalarTag, YAMLError, YAMLMap } from "yaml";
import { type Fields, isPlain } from "../registry/values.js";
import { aliasMeter } from "./aliases.js";
import { ensureDepth, ensureSize } from "./limits.js";
import { setField } from "./merge.js";
import * as say from "./messages.js";
import { lostDigits, positionIn } from "./text.js";

/** Feeds the parser by hand, to stop as soon as a limit is passed and not after the whole file. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  const meter = aliasMeter();
  let previous = "";
  for (const lexeme of new Lexer().lex(text)) {
    const isUnquoted = previous === CST.SCALAR && parser.stack.at(-1)?.type !== "block-scalar";
    // Text copied from a web page has these for spaces, and YAML would take them for part of a key or a value.
    const stray = isUnquoted ? lexeme.search(/\u00a0(?<=(^ *-?|:).)/m) : -1;
    if (stray >= 0) throw say.syntax(positionIn(text, parser.offset + stray), say.NO_BREAK_SPACE);
    const { offset } = parser;
    yield* parser.next(lexeme);
    if (previous !== CST.SCALAR) meter(lexeme, offset, parser.stack.at(-1));
    previous = lexeme;
    // The stack also holds the document, and a scalar.
    ensureDepth(parser.stack.length - 2);
  }
  yield* parser.end();
}

const MERGE = "tag:yaml.org,2002:merge";

/**
 * What other programs write after an explicit tag, and the library's core schema refuses: `!!float 1`, `!!bool yes`.
 * With `default: "key"` they never apply to an untagged value, and keys are read as text anyway.
 */
const EXPLICIT_TAGS: ScalarTag[] = [
  { tag: "tag:yaml.org,2002:float", default: "key", test: /^[-+]?\d+$/, resolve: Number },
  { tag: "tag:yaml.org,2002:bool", default: "key", test: /^(yes|on)$/i, resolve: () => true },
  { tag: "tag:yaml.org,2002:bool", default: "key", test: /^(no|off)$/i, resolve: () => false },
];

function isEmpty(node: ParsedNode | null): boolean {
  return !node || node.range[0] === node.range[1];
}

/** Under `stringKeys` the library objects to any tag on a key but `!!str`, and then reads the key as text all the same. */
function isTaggedKey({ code, pos }: YAMLError, text: string): boolean {
  return (
    code === "NON_STRING_KEY" &&
    /^(!!|!<tag:yaml\.org,2002:)(merge|int|float|bool|null)\b/.test(text.slice(...pos))
  );
}

function compose(text: string): ParsedNode | null {
  const composer = new Composer({
    schema: "core",
    customTags: EXPLICIT_TAGS,
    resolveKnownTags: false,
    stringKeys: true,
    // The library's check takes quadratic time.
    uniqueKeys: false,
  });
  let contents: ParsedNode | null = null;
  for (const document of composer.compose(tokensOf(text), true, text.length)) {
    // An unknown tag is only a warning there, and would turn the value `!secret` into an empty string.
    const problem =
      document.errors.find((error) => !isTaggedKey(error, text)) ??
      document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
    if (problem) {
      throw say.syntax(positionIn(text, problem.pos[0]), say.YAML_PROBLEMS[problem.code] ?? say.NOT_YAML);
    }
    if (isEmpty(document.contents)) continue;
    if (contents) throw say.syntax(positionIn(text, document.range[0]), say.SECOND_DOCUMENT);
    contents = document.contents;
  }
  return contents;
}

/**
 * An alias shares its anchor's data, so nothing is expanded here. The library's `toJS` would search the
 * document for each alias, and limits their number where what matters is their size.
 */
export function parseYaml(text: string): unknown {
  const anchors = new Map<string, { value?: unknown }>();
  const at = (node: ParsedNode): say.Position => positionIn(text, node.range[0]);
  let copied = 0;

  function read(node: ParsedNode | null): unknown {
    if (!node) return null;
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) throw say.syntax(at(node), say.NO_ANCHOR);
      if (!("value" in anchor)) throw say.aliasInsideItself(at(node));
      return anchor.value;
    }
    const anchor: { value?: unknown } = {};
    if (node.anchor) anchors.set(node.anchor, anchor);
    return (anchor.value = isMap(node)
      ? readMap(node)
      : isSeq(node)
        ? node.items.map(read)
        : readScalar(node));
  }

  function readScalar(node: Scalar.Parsed): unknown {
    if (lostDigits(node.value, node.source)) throw say.syntax(at(node), say.INEXACT);
    // `- #route` is meant as a tag, and would inject null.
    if (isEmpty(node) && /^ *#[^\s#]+ *(\n|$)/.test(text.slice(node.range[0]))) {
      throw say.syntax(at(node), say.COMMENT_AS_VALUE);
    }
    return node.value;
  }

  function readMap(node: YAMLMap.Parsed): Fields {
    const map: Fields = {};
    const keys = new Map<string, ParsedNode>();
    for (const { key, value } of node.items) {
      const name = String(read(key));
      if (key.tag ? key.tag === MERGE : name === "<<" && (key as Scalar).type === "PLAIN") {
        for (const source of [read(value)].flat()) mergeInto(map, source, key);
      } else {
        if (keys.has(name)) throw say.keyTwice(at(key), at(keys.get(name)!));
        keys.set(name, key);
        setField(map, name, read(value));
      }
    }
    return map;
  }

  function mergeInto(map: Fields, source: unknown, key: ParsedNode): void {
    if (!isPlain(source)) throw say.syntax(at(key), say.BAD_MERGE);
    ensureSize(++copied);
    for (const name of Object.keys(source)) {
      // Unlike an alias, a merge copies: each entry counts as the line `name: x`.
      ensureSize((copied += name.length + 4));
      if (!Object.hasOwn(map, name)) setField(map, name, source[name]);
    }
  }

  return read(compose(text));
}
