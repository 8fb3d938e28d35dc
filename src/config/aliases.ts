/** Adds up what YAML aliases stand for while the file is still being parsed, which is what takes time and memory. */
import type { CST } from "yaml";
import { ensureSize } from "./limits.js";

interface Anchor {
  readonly offset: number;
  /** The entry of a list or map in which it was met. */
  readonly item?: CST.CollectionItem;
}

/** What an anchor marks, if that is a finished value. Anchors on keys, for one, are left to the later, exact count. */
function markedBy({ offset, item }: Anchor): CST.Token | undefined {
  const before = item?.sep?.some(({ type }) => type === "map-value-ind") ? item.sep : item?.start;
  return before?.some((token) => token.offset === offset) ? item!.value : undefined;
}

/** Returns a function to call for each lexeme, with its offset and the token that the parser then has open. */
export function aliasMeter(): (lexeme: string, offset: number, open: CST.Token | undefined) => void {
  const anchors = new Map<string, Anchor>();
  const aliasSizes = new Map<number, number>();
  const sizes = new Map<Anchor, number>();
  let total = 0;

  const sizeOf = (token: CST.Token | null | undefined): number => {
    if (!token) return 0;
    if (token.type === "alias") return aliasSizes.get(token.offset) ?? 0;
    if (!("items" in token)) return "source" in token ? token.source.length : 0;
    const items: CST.CollectionItem[] = token.items;
    return items.reduce((sum, { key, value }) => sum + sizeOf(key) + sizeOf(value), 1);
  };

  return (lexeme, offset, open) => {
    if (lexeme[0] === "&") {
      anchors.set(lexeme.slice(1), { offset, item: open && "items" in open ? open.items.at(-1) : undefined });
    }
    const anchor = lexeme[0] === "*" && anchors.get(lexeme.slice(1));
    if (!anchor) return;
    if (!sizes.has(anchor)) sizes.set(anchor, sizeOf(markedBy(anchor)));
    aliasSizes.set(offset, sizes.get(anchor)!);
    ensureSize((total += sizes.get(anchor)!));
  };
}
