// Written by `wirefold manifest`. Do not edit it: run that command again.
// The export `options` holds parameters, defaults. Pass it on: new Container(manifest, options).
/* eslint-disable */
// @ts-nocheck
import * as module1 from "./lib/money/prices";
import * as module2 from "./lib/shop/cart";
import * as module3 from "./lib/shop/catalog";
import * as module4 from "./lib/shop/product";
import * as module5 from "./lib/storage/memory-cart-storage";
import * as module6 from "./lib/storage/session-cart-storage";

export const options = { parameters: { currency: "EUR" }, defaults: { infer: "types", lifetime: "singleton" } } as const;

export default {
  format: 1,
  modules: {
    "money/prices.ts": module1,
    "shop/cart.ts": module2,
    "shop/catalog.ts": module3,
    "shop/product.ts": module4,
    "storage/memory-cart-storage.ts": module5,
    "storage/session-cart-storage.ts": module6,
    "CartStorage.definition": { value: "storage/SessionCartStorage" },
  },
  entries: {
    "money/prices.ts": { key: "money/Prices", export: "default", arity: 1, wiring: { kind: "class", lifetime: "singleton", dependencies: ["$currency"] } },
    "shop/cart.ts": { key: "shop/Cart", export: "default", arity: 2, wiring: { kind: "class", lifetime: "singleton", dependencies: ["@shop/Catalog", "@CartStorage"] } },
    "shop/catalog.ts": { key: "shop/Catalog", export: "default", arity: 0, wiring: { kind: "class", lifetime: "singleton", init: "load", dependencies: [] } },
    "shop/product.ts": { key: "shop/Product", export: "default", passedOver: true, arity: 2, wiring: { kind: "class", lifetime: "singleton", dependencies: [{ argument: true, required: "name: string" }, { argument: true, required: "cents: number" }] } },
    "storage/memory-cart-storage.ts": { key: "storage/MemoryCartStorage", export: "default", arity: 0, wiring: { kind: "class", lifetime: "singleton", dependencies: [] } },
    "storage/session-cart-storage.ts": { key: "storage/SessionCartStorage", export: "default", arity: 0, wiring: { kind: "class", lifetime: "singleton", dependencies: [] } },
    "CartStorage.definition": { key: "CartStorage", export: "value", wiring: { kind: "alias", lifetime: "transient" } },
  },
};
