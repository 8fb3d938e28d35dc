/** A component's name: a path such as `orders/Checkout`, or a symbol. */
export type Key = string | symbol;

/** What a component can be asked for by: its key, or a class that stands for that. */
export type KeyOrClass = Key | (abstract new (...args: never) => unknown);

/** The form in which names are compared when no key matches exactly. */
export function fold(name: string): string {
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

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, "");
}

/** A file's name, without its folder and its extension. */
export function stemOf(path: string): string {
  return withoutExtension(lastPart(path));
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[-_.\s])+(.)/gu, (_, initial: string) => initial.toUpperCase()) || name;
}

/** As awilix names a file: `APIClient` is `apiClient`, and a later word that starts with a digit keeps a `_`. */
export function camelCase(name: string): string {
  const words = name.split(/[^\p{L}\p{M}\d]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
  const [first = name, ...rest] = words.filter(Boolean).map((word) => word.toLowerCase());
  return first + rest.map((word) => (/^\d/.test(word) ? `_${word}` : pascalCase(word))).join("");
}

/** A path is a key unless a reference could not spell it: no empty, `.` or `..` part, and no `?` at the end. */
export function isKey(key: unknown): key is Key {
  return typeof key === "symbol" || (typeof key === "string" && !/(^|\/)\.{0,2}(\/|$)|\?$/.test(key));
}
