import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, output, project } from "../support/packed";

const describeJs = `
  exports.options = { parameters: { db: { url: "memory:" }, invoice: { days: 30 } } };
  exports.describe = (di) => {
    const checkout = di.create("orders/Checkout", "Ada", [2, 3]);
    const named = (_key, value) =>
      typeof value === "object" && /^(?!Object)/.test(value.constructor?.name ?? "Object")
        ? { is: value.constructor.name, ...value }
        : value;
    return {
      keys: di.keys(),
      checkout: JSON.parse(JSON.stringify(checkout, named)),
      sharesPool: checkout.pool === checkout.receipt.pool,
    };
  };`;

const pool = { is: "Pool", url: "memory:" };
const expected = {
  keys: ["db/Pool", "orders/Receipt", "orders/Checkout", "payments/cards/Debit", "payments/invoice"],
  checkout: {
    is: "Checkout",
    customer: "Ada",
    pool,
    receipt: { is: "Receipt", pool, total: 5 },
    payments: { cards: { Debit: { is: "Debit", fee: 0.2 } }, invoice: { dueInDays: 30 } },
  },
  sharesPool: true,
};

function withFixtures(files: Record<string, string>, packages?: string[]) {
  const dir = project({ "describe.js": describeJs, ...files }, packages);
  cpSync(join(checkout, "fixtures"), join(dir, "fixtures"), { recursive: true });
  return dir;
}

const required = `
  const Container = require("wirefold");
  const { describe, options } = require("./describe.js");
  const forms = process.argv.slice(2);
  console.log(JSON.stringify(forms.map((form) => describe(new Container("fixtures/" + form, options)))));`;

const imported = `
  import Container from "wirefold";
  import { describe, options } from "./describe.js";
  const all = [];
  for (const form of process.argv.slice(2)) all.push(describe(await Container.load("fixtures/" + form, options)));
  console.log(JSON.stringify(all));`;

test.concurrent.each([
  ["plain Node, required", ["main.cjs"], ["commonjs", "babel", "esm"]],
  ["plain Node, imported", ["main.mjs"], ["commonjs", "babel", "esm"]],
  ["tsx, required", ["--import", "tsx", "main.cjs"], ["commonjs", "babel", "typescript"]],
  ["tsx, imported", ["--import", "tsx", "main.mjs"], ["commonjs", "babel", "esm", "typescript"]],
])("each form of the library gives the same objects under %s", async (_name, args, forms) => {
  const dir = withFixtures({ "main.cjs": required, "main.mjs": imported }, ["tsx"]);

  expect(JSON.parse(await output(dir, [...args, ...forms]))).toEqual(forms.map(() => expected));
});

test.concurrent("each form of the library gives the same objects under Jest", async () => {
  const dir = withFixtures(
    {
      "jest.config.json": JSON.stringify({ transform: { "\\.ts$": "ts-jest" } }),
      "tsconfig.json": `{ "compilerOptions": { "module": "commonjs", "target": "es2022", "isolatedModules": true } }`,
      "main.test.js": `
        const Container = require("wirefold");
        const sample = require("./describe.js");
        test("describes each form", async () => {
          const all = ["commonjs", "babel", "typescript"].map((form) => new Container("fixtures/" + form, sample.options));
          all.push(await Container.load("fixtures/esm", sample.options));
          require("node:fs").writeFileSync("all.json", JSON.stringify(all.map(sample.describe)));
        }, 100_000);`,
    },
    ["jest", "ts-jest", "typescript"],
  );

  await output(dir, ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--no-cache"]);

  expect(JSON.parse(readFileSync(join(dir, "all.json"), "utf8"))).toEqual([
    expected,
    expected,
    expected,
    expected,
  ]);
});

test.concurrent(
  "the shop example serves two customers from one warehouse, and turns a third away",
  async () => {
    const dir = project();
    cpSync(join(checkout, "examples/shop"), dir, { recursive: true });

    expect((await output(dir, ["main.js"])).replace(/ +/g, " ").split("\n\n")).toEqual([
      "Receipt for Ada\n 2 × tea €9.00\n 1 × teapot €32.00\n 5% for members -€2.05\n total €38.95",
      "Receipt for Ben\n 10 × tea €45.00\n one free with ten -€4.50\n total €40.50",
      "Sorry, Cy: not enough in stock (teapot).",
    ]);
  },
);
