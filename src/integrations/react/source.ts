/** Gives a container, a compiled container and the scopes of each the same calls. */
import * as say from "../messages.js";
import { mapParts } from "./references.js";

export const SHARED: unique symbol = Symbol.for("wirefold.shared");

/** Says that an instance may be handed out without asking for it, until a change, a listener or disposal ends that. */
export interface Permit {
  readonly invalidated: boolean;
}

/** What a `ContainerProvider` holds. Only a real container and its scopes have `inject`. */
export interface Source {
  readonly container?: Source;
  create(key: unknown): unknown;
  createAsync(key: unknown): Promise<unknown>;
  inject?(references: unknown): unknown;
  injectAsync?(references: unknown): Promise<unknown>;
  currentScope?(): Source | undefined;
  watch?(name: unknown, listener: () => void): unknown;
  /** Only a container has it. It gives a permit if the reference leads to a value or to a built singleton. */
  [SHARED]?(reference: unknown): Permit | undefined;
}

function keyOf(reference: unknown): unknown {
  if (typeof reference === "function") return reference;
  if (typeof reference === "string" && reference[0] === "@") return reference.slice(1);
  throw say.notCompiled();
}

export function injectOne(source: Source, reference: unknown): unknown {
  return source.inject ? source.inject(reference) : source.create(keyOf(reference));
}

/** `list` is an array or an object of references. */
export function inject(source: Source, list: object): object {
  return (source.inject?.(list) as object) ?? mapParts(list, (part) => injectOne(source, part));
}

export async function injectAsync(source: Source, list: object): Promise<object> {
  if (source.injectAsync) return source.injectAsync(list) as Promise<object>;
  const builds: unknown[] = [];
  mapParts(list, (part) => builds.push(source.createAsync(keyOf(part))));
  const built = await Promise.all(builds);
  return mapParts(list, () => built.shift());
}
