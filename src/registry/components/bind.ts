/** The wiring field `bind`, which gives references for some parameters and leaves the rest to `infer`. */
import { parseReference, type Reference } from "../input/references.js";
import { type CheckedWiring, ownStaticWiring } from "../input/wiring.js";
import type { Fields } from "../values.js";
import type { Export } from "./exports.js";

/** What inference needs to know of a component's `bind`. */
export interface Binding {
  /** References by the name of a parameter or a field, merged from all layers of wiring. */
  readonly references: Fields;
  /** The result of `strictBindNames`. */
  readonly strict: readonly string[];
}

interface Layers {
  readonly content?: Export;
  readonly definedWiring?: CheckedWiring;
}

/**
 * The names in `bind` that were written for this very component, so that one which no parameter has is a mistake.
 * Defaults, groups and base classes speak of many components, and their names apply only where they occur.
 */
export function strictBindNames({ content, definedWiring }: Layers): string[] {
  const layers = [content && ownStaticWiring(content.target), content?.declared, definedWiring];
  return [...new Set(layers.flatMap((wiring) => Object.keys(wiring?.bind ?? {})))];
}

/** The references of `bind` by name, for a component whose relative references count from `folder`. */
export function parseBind(bind: Fields, folder: string): Map<string, Reference> {
  const place = { folder, declared: true };
  return new Map(Object.keys(bind).map((name) => [name, parseReference(bind[name], place, `bind.${name}`)]));
}
