import { printParseErrorCode, visit } from "jsonc-parser";
import { ensureDepth } from "./limits.js";
import { setField } from "./merge.js";
import * as say from "./messages.js";
import { lostDigits, positionIn } from "./text.js";

interface Open {
  readonly value: object;
  /** Where each key of an object was given. */
  readonly offsets?: Map<string, number>;
}

/** Builds the data itself, because the library's `parse` lets a key be given twice and assigns to `__proto__`. */
export function parseJson(text: string): unknown {
  const top: unknown[] = [];
  const open: Open[] = [{ value: top }];
  let key = "";
  const add = (value: unknown): void => {
    const parent = open.at(-1)!.value;
    if (Array.isArray(parent)) parent.push(value);
    else setField(parent, key, value);
  };
  const begin = (opened: Open): void => {
    ensureDepth(open.length);
    add(opened.value);
    open.push(opened);
  };
  const end = (): void => void open.pop();

  visit(
    text,
    {
      onObjectBegin: () => begin({ value: {}, offsets: new Map() }),
      onArrayBegin: () => begin({ value: [] }),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(name, offset) {
        const offsets = open.at(-1)!.offsets!;
        if (offsets.has(name)) {
          throw say.keyTwice(positionIn(text, offset), positionIn(text, offsets.get(name)!));
        }
        offsets.set((key = name), offset);
      },
      onLiteralValue(value: unknown, offset, length) {
        if (lostDigits(value, text.slice(offset, offset + length))) {
          throw say.syntax(positionIn(text, offset), say.INEXACT);
        }
        add(value);
      },
      onError(code, offset) {
        throw say.syntax(positionIn(text, offset), say.JSON_PROBLEMS[printParseErrorCode(code)]);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
