/** A component's name: a path such as `orders/Checkout`, or a symbol. */
export type Key = string | symbol;

/** What a component can be asked for by: its key, or a class that stands for that. */
export type KeyOrClass = Key | (abstract new (...args: never) => unknown);

/** The form in which names are compared when no key matches exactly. */
export function fold(name: string): string {
  // Most names are only letters and digits, and a lazy look-up folds every name in each folder on its way.
  if (!/[^a-zA-Z\d/]/.test(name)) return name.toLowerCase();
  return name.normalize().toLowerCase().replace(/[-_.]/g, "").replaceAll("\\", "/");
}

export function join(folder: string, name: string): string {
  return folder && name ? `${folder}/${name}` : folder || name;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

export function lastPart(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Where the part that follows `depth` slashes begins, or -1. Unlike `split`, this makes no garbage. */
export function partStart(path: string, depth: number): number {
  let start = 0;
  for (let passed = 0; passed < depth; passed++) {
    start = path.indexOf("/", start) + 1;
    if (!start) return -1;
  }
  return start;
}

export function partAt(path: string, depth: number): string {
  const start = partStart(path, depth);
  const end = path.indexOf("/", start);
  return end < 0 ? path.slice(start) : path.slice(start, end);
}

export function withoutExtension(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot < 0 || dot === path.length - 1 || path.includes("/", dot) ? path : path.slice(0, dot);
}

/** A file's name, without its folder and its extension. */
export function stemOf(path: string): string {
  return withoutExtension(lastPart(path));
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[-_.\s])+(.)/gu, (_, initial: string) => initial.toUpperCase()) || name;
}

/**
 * V8 builds the tables for a `\p{…}` whenever it reads the literal, even in a function that never runs. That takes as
 * long as reading 3 kB of code, so the patterns that every program loads are written as strings.
 */
function unicodePattern(source: string, flags = ""): RegExp {
  return new RegExp(source, `u${flags}`);
}

export function startsWithCapital(name: string): boolean {
  return name < "\x80" ? name >= "A" && name < "[" : unicodePattern(String.raw`^\p{Lu}`).test(name);
}

const BETWEEN_WORDS = "[^\\p{L}\\p{M}\\d]+|(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})";

/** As awilix names a file: `APIClient` is `apiClient`, and a later word that starts with a digit keeps a `_`. */
export function camelCase(name: string): string {
  const words = name.split(unicodePattern(BETWEEN_WORDS));
  const [first = name, ...rest] = words.filter(Boolean).map((word) => word.toLowerCase());
  return first + rest.map((word) => (/^\d/.test(word) ? `_${word}` : pascalCase(word))).join("");
}

/** A path is a key unless a reference could not spell it: no empty, `.` or `..` part, and no `?` at the end. */
export function isKey(key: unknown): key is Key {
  return typeof key === "symbol" || (typeof key === "string" && !/(?:^|\/)\.{0,2}(?:\/|$)|\?$/.test(key));
}
