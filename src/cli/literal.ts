/** Writes data as JavaScript. Whatever a user's text holds, it stays text. */
import { isPlain } from "../registry/values.js";

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function stringLiteral(text: string): string {
  // `<` is escaped only where it could end a script that is inlined in a page.
  return JSON.stringify(text).replace(/[\u2028\u2029]|<(?=[/!])/g, unicodeEscape);
}

export function fieldName(name: string): string {
  // Spelt in any other way, this one would set the prototype.
  if (name === "__proto__") return `[${stringLiteral(name)}]`;
  return /^[a-z_$][\w$]*$/i.test(name) ? name : stringLiteral(name);
}

/** Whether `literal` can write it: plain data with no cycle, no function and no symbol but a registered one. */
export function isWritable(value: unknown, holders: readonly unknown[] = []): boolean {
  if (typeof value === "symbol") return Symbol.keyFor(value) !== undefined;
  if (Object(value) !== value) return true;
  if (holders.includes(value) || !(isPlain(value) || Array.isArray(value))) return false;
  const inside = [...holders, value];
  return (
    !Object.getOwnPropertySymbols(value).length &&
    Object.values(value).every((field) => isWritable(field, inside))
  );
}

export function literal(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "symbol") return `Symbol.for(${stringLiteral(Symbol.keyFor(value)!)})`;
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `[${Array.from(value, literal).join(", ")}]`;
  if (!isPlain(value)) return Object.is(value, -0) ? "-0" : String(value);
  const fields = Object.entries(value).map(([name, field]) => `${fieldName(name)}: ${literal(field)}`);
  return fields.length ? `{ ${fields.join(", ")} }` : "{}";
}
