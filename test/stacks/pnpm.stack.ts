import { join } from "node:path";
import { BIN } from "../cli/command";
import { library } from "../support/library";
import { checkout, output, project } from "../support/packed";
import { filesOf, read } from "../support/pages";
import { QUIET, tools } from "./tools";

const CONTAINER = "apps/shop/container.ts";
const TSC = join(checkout, "node_modules/typescript/bin/tsc");

/** wirefold and tsx are linked, so that pnpm has nothing to fetch. */
function workspace(exports: string): string {
  const installed = join(project({}, ["tsx"]), "node_modules");
  const dependencies = {
    "@acme/billing": "workspace:*",
    wirefold: `link:${installed}/wirefold`,
    tsx: `link:${installed}/tsx`,
  };
  return library({
    "pnpm-workspace.yaml": "packages: [apps/*, packages/*]",
    "package.json": `{ "private": true }`,
    "packages/billing/package.json": JSON.stringify({ name: "@acme/billing", type: "module", exports }),
    "packages/billing/tsconfig.json": JSON.stringify({
      compilerOptions: { module: "nodenext", declaration: true, rootDir: "src", outDir: "dist" },
    }),
    "packages/billing/src/index.ts": `
      export type { Payments } from "./payments.js";
      export { Card } from "./card.js";`,
    "packages/billing/src/payments.ts": "export interface Payments { pay(): string }",
    "packages/billing/src/ledger.ts": `export class Ledger { name = "the ledger"; }`,
    "packages/billing/src/card.ts": `
      import type { Ledger } from "./ledger.js";
      import type { Payments } from "./payments.js";
      export class Card implements Payments {
        constructor(private ledger: Ledger) {}
        pay = () => "paid into " + this.ledger.name;
      }`,
    "apps/shop/package.json": JSON.stringify({ name: "shop", type: "module", dependencies }),
    [CONTAINER]: filesOf(read("docs/recipes/configuration.md"))[CONTAINER],
    "apps/shop/lib/checkout.ts": `
      import type { Card, Payments } from "@acme/billing";
      export class Checkout {
        constructor(readonly payments: Payments, readonly card: Card) {}
      }`,
    "apps/shop/main.ts": `
      import { Card } from "@acme/billing";
      import di from "./container.js";
      import { Checkout } from "./lib/checkout.js";
      const { payments, card } = di.create(Checkout);
      console.log(payments.pay(), card instanceof Card);`,
  });
}

test.each(["./src/index.ts", "./dist/index.js"])(
  "a shop is wired to a workspace package that exports %s",
  async (exports) => {
    const root = workspace(exports);
    const [shop, billing] = [join(root, "apps/shop"), join(root, "packages/billing")];
    const pnpm = join(tools(), "node_modules/pnpm/bin/pnpm.cjs");
    await output(root, [pnpm, "install", "--offline", "--no-frozen-lockfile", "--store-dir=.store"], QUIET);
    if (exports.includes("dist")) await output(billing, [TSC]);

    expect(await output(shop, ["--import", "tsx", "main.ts"])).toBe("paid into the ledger true");
    expect(await output(shop, [BIN, "check", "container.ts", "--strict"])).toContain("No problems");
  },
);
