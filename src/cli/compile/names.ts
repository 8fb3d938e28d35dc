/** Gives out the identifiers of a compiled module. Whatever a key holds, a name is ASCII letters, digits and `_`. */
import { folderOf, lastPart } from "../../registry/keys.js";

const TAKEN =
  `arguments as async await break case catch class const continue debugger declare default delete do else enum
  eval export extends false finally for function if implements import in instanceof interface let new null of package
  private protected public return static super switch this throw true try type typeof var void while with yield
  undefined globalThis console exports module require NaN Infinity any never unknown
  open options scope args instance Library Options ScopeValues scopeValueNames undeclaredNames`.split(/\s+/);

export function capitalised(text: string): string {
  const words = text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .split(/[^a-z\d]+/i);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** `APIClient` is `apiClient`. */
export function uncapitalised(text: string): string {
  return capitalised(text).replace(/^[A-Z]+?(?=[A-Z][a-z])|^[A-Z]+/, (initials) => initials.toLowerCase());
}

/** The ways to call a key, shortest first: `Store`, then `disk Store`. */
export function wordsFor(key: string): string[] {
  return [lastPart(key), `${lastPart(folderOf(key))} ${lastPart(key)}`, key];
}

export class Names {
  readonly #taken: Set<string>;

  /** `reserved` are the names that the second half of the module declares or uses. */
  constructor(reserved: Iterable<string>) {
    this.#taken = new Set([...TAKEN, ...reserved]);
  }

  /** The first of the wishes that is free, or else the first with a number. */
  take(...wishes: string[]): string {
    const valid = wishes.filter((wish) => /^[a-z_]\w*$/i.test(wish) && !/^argument\d+$/.test(wish));
    let name = valid.find((wish) => !this.#taken.has(wish));
    for (let copy = 2; name === undefined || this.#taken.has(name); copy++) {
      name = `${valid[0] ?? "part"}${copy}`;
    }
    this.#taken.add(name);
    return name;
  }
}
