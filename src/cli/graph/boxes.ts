/** The shapes that a layout is made of, in the page's pixels. */
import { printable } from "../terminal.js";
import type { Item } from "../report.js";

export type Point = readonly [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
  readonly label: string;
}

export interface Layout extends Size {
  /** The outer ones first. */
  readonly folders: readonly Box[];
  readonly boxes: ReadonlyMap<Item, Box>;
  /** The line from a component to one that it needs, as the data of an SVG path. */
  lineOf(from: Item, to: Item): string;
}

const LONGEST_LABEL = 40;

/** The page sets labels in a monospaced font, in which Chinese characters and emoji take two cells. */
export function labelled(name: string): Size & { readonly label: string } {
  const whole = [...printable(name)];
  const shown = whole.length > LONGEST_LABEL ? [...whole.slice(0, LONGEST_LABEL - 1), "…"] : whole;
  const cells = shown.reduce((sum, character) => sum + (character >= "\u2e80" ? 2 : 1), 0);
  return { label: shown.join(""), width: Math.ceil(cells * 7.9) + 22, height: 30 };
}
