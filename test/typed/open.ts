import Container from "../../src/index";
import { library } from "../support/library";

/** A container over these files, wired by type. */
export function open(files: Record<string, string>, options: Record<string, any> = {}) {
  const defaults = { infer: "types", ...options.defaults };
  return new Container(library(files), { ...options, defaults });
}

/** The name of an instance's class, or those of a list's. */
export function classOf(value: any): unknown {
  return Array.isArray(value) ? value.map(classOf) : value?.constructor.name;
}

/** Two implementations of one interface. */
export const mail = {
  "mail/mailer.ts": `export interface Mailer { send(): void }`,
  "mail/smtp.ts": `import type { Mailer } from "./mailer"; export class Smtp implements Mailer { send() {} }`,
  "mail/outbox.ts": `import type { Mailer } from "./mailer"; export class Outbox implements Mailer { send() {} }`,
};

/** A class `User` in `user.ts` that keeps its parameters as fields. */
export function user(parameters: string, head = ""): Record<string, string> {
  return { "user.ts": `${head}\nexport class User { constructor(${parameters}) {} }` };
}

export const importMailer = `import type { Mailer } from "./mail/mailer";`;
export const pool = { "db/pool.ts": `export class Pool { query() {} }` };
export const importPool = `import type { Pool } from "./db/pool";`;
