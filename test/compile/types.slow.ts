// A compiled module is checked by the user's compiler, under the user's settings.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { wirefold } from "../cli/command";
import { cases } from "../support/graphs";
import { checkout, node, project } from "../support/packed";
import { bothOf } from "./compiler";
import { definitionsOf, libraries, optionsOf, World } from "./libraries";

const STRICTEST = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2022"],
  types: [],
  noEmit: true,
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
};

function typed(files: Record<string, string>): string {
  const tsconfig = JSON.stringify({ compilerOptions: STRICTEST });
  return project({ "package.json": `{ "type": "module" }`, "tsconfig.json": tsconfig, ...files }, ["tsx"]);
}

async function errorsIn(dir: string): Promise<string> {
  return (await node(dir, [join(checkout, "node_modules/typescript/bin/tsc")])).stdout;
}

const FILES = {
  "wirefold.config.json": `{ "libraries": "lib", "defaults": { "infer": "types" }, "scopeValues": ["user"], "parameters": { "level": "debug" } }`,
  "lib/pool.ts": `export const singleton = true;
    export const wiring = { bind: { url: "$db.url" }, dispose: (pool: Pool) => pool.url };
    export default class Pool { url; #level; constructor(url: string, level: "debug" | "info") { this.url = url; this.#level = level; } log() { return this.#level; } }`,
  "lib/clock.ts": `export interface Clock { now(): number }
    export default async function clock(): Promise<Clock> { return { now: () => 1 }; }`,
  "lib/receipt.ts": `import type Pool from "./pool.js";
    export default class Receipt { total; constructor(total: number, _pool: Pool) { this.total = total; } }`,
  "lib/checkout.ts": `import type { Clock } from "./clock.js"; import type Receipt from "./receipt.js";
    export default class Checkout {
      customer;
      constructor(_clock: Clock, _receipt: new (total: number) => Receipt,  user: { id: number }, customer = "guest") { this.customer = customer + user.id; }
    }`,
  "main.ts": `import Checkout from "./lib/checkout.js"; import Receipt from "./lib/receipt.js"; import open from "./wiring.js";
    const di = open({ parameters: { db: { url: "x" } }, overrides: { Pool: { url: "", log: () => "info" } } });
    export const total: number = di.create("Receipt", 5).total + di.create(Receipt, 5).total;
    export const checkout: Promise<Checkout> = di.scope({ user: { id: 1 } }).createAsync(Checkout, "Ada");
    export const now: Promise<number> = di.createAsync("clock").then((clock) => clock.now());
    // @ts-expect-error: the parameter is required
    open({});
    // @ts-expect-error: and has the type that Pool asks for
    open({ parameters: { db: { url: 5 } } });
    // @ts-expect-error: there is no such key
    di.create("Typo");
    // @ts-expect-error: an argument is missing
    di.create("Receipt");
    // @ts-expect-error: or has the wrong type
    di.create(Receipt, "5");
    // @ts-expect-error: a scope value has the type that Checkout asks for
    di.scope({ user: "ada" });`,
};

test.each(["", " --lazy"])("compile%s types open, create and scope, and checks each call", async (flags) => {
  const dir = typed(FILES);
  expect(await wirefold(dir, `compile --out wiring.ts${flags}`)).toMatchObject({ status: 0 });
  expect(await errorsIn(dir)).toBe("");

  const receipt = join(dir, "lib/receipt.ts");
  writeFileSync(receipt, readFileSync(receipt, "utf8").replace("_pool: Pool", "_pool: Pool[]"));
  expect(await errorsIn(dir)).toMatch(
    /^wiring\.ts.* 'Pool' is not assignable to parameter of type 'Pool\[\]'/,
  );
});

test("whichever rules a library needs, its module has nothing unused, and needs no types of Node or a browser", async () => {
  const files = {};
  for (const [n, specs] of fc.sample(libraries, cases(25)).entries()) {
    const definitions = definitionsOf(specs, () => new World());
    const { text } = await bothOf(definitions, optionsOf(specs), { name: "wiring.ts", lazy: n % 4 === 0 });
    files[`wiring${n}.ts`] = text;
  }

  expect(await errorsIn(typed(files))).toBe("");
});
