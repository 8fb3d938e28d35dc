// A project that uses every row of the table, and what a program that opens it prints.
import { project } from "../support/packed";

export const tsc = "node_modules/typescript/bin/tsc";

const sources = {
  "src/lib/mail/mailer.ts": `export interface Mailer { send(): string }`,
  "src/lib/mail/smtp.ts": `import type { Mailer } from "@/mail/mailer"; export class Smtp implements Mailer { send() { return "smtp"; } }`,
  "src/lib/mail/quiet.ts": `import type { Mailer } from "./mailer"; export default { send: () => "quiet" } satisfies Mailer;`,
  "src/lib/money.ts": `export class Money { static unit = "EUR"; constructor(public cents: number) {} }`,
  "src/lib/base.ts": `export abstract class Base { constructor(hidden: () => void) {} }`,
  "src/lib/receipt.ts": `import type { Smtp } from "./mail/smtp";
    export const singleton = false;
    export class Receipt { constructor(public mailer: Smtp, public total: number) {} }`,
  "src/rows.ts": `export class Row { static table = "rows"; }`,
  "src/lib/checkout.ts": `
    import type { Mailer } from "@/mail/mailer";
    import type { Money } from "./money";
    import type { Receipt } from "./receipt";
    import type { Row } from "../rows";
    interface Cache { get(): void }
    export const wiring = { singleton: false, bind: { label: { value: "shop" } } };
    export class Checkout {
      seen: unknown[];
      constructor(
        mailer: () => Mailer,
        all: Mailer[],
        customer: string,
        Bill: new (total: number) => Receipt,
        Price: typeof Money,
        Rows: typeof Row,
        { cache, retries, label }: { cache?: Cache; retries: number; label: string },
      ) {
        this.seen = [mailer().send(), all.map((one) => one.send()), customer, new Bill(5).total, Price.unit, Rows.table, cache, retries, label];
      }
    }`,
};

const options = {
  defaults: { infer: "types", singleton: true },
  parameters: { retries: 3 },
  components: { Mailer: { alias: "mail/Smtp" } },
};

export const scenario = `
  await di.start();
  const refusal = (key) => di.createAsync(key).catch((error) => error.code);
  console.log(JSON.stringify([di.check(), di.create("Checkout", "Ada").seen, await Promise.all(["Checkout", "Money", "Base"].map(refusal))]));`;

export const expected = JSON.stringify([
  [],
  ["smtp", ["quiet", "smtp"], "Ada", 5, "EUR", "rows", null, 3, "shop"],
  ["NOT_FOUND", "NOT_FOUND", "INVALID"],
]);

export function shop(compilerOptions: object = {}, files: Record<string, string> = {}): string {
  const paths = { "@/*": ["./src/lib/*"] };
  const all = {
    strict: true,
    module: "node16",
    types: [],
    rootDir: "src",
    outDir: "dist",
    paths,
    ...compilerOptions,
  };
  return project(
    {
      ...sources,
      "tsconfig.json": JSON.stringify({ compilerOptions: all, include: ["src"] }),
      "wirefold.config.json": JSON.stringify({ libraries: ["src/lib"], ...options }),
      "compiled.mjs": `import Container from "wirefold"; const di = new Container("dist/lib", ${JSON.stringify(options)}); ${scenario}`,
      ...files,
    },
    ["tsx", "typescript"],
  );
}
