// Times one scenario for one contender, and prints the nanoseconds that a call takes.
import assert from "node:assert/strict";
import { compiledModules } from "./compiled.mjs";
import { contenders } from "./contenders.mjs";
import { classes, components, manyKeys } from "./graph.mjs";
import { paths } from "./paths.mjs";

const BATCH_MS = 15;
const [contender, scenario, warmMs = 700] = process.argv.slice(2);
const opened = await { ...contenders, ...compiledModules }[contender]();
const { di, get, request, keyOf = String } = opened;
const byKey = new Map(components.map((component) => [component.key, component]));

/** The instance is of the right class, and so is all below it, shared or new as its lifetime says. */
function verify(instance, key, seen = new Map(), value = undefined) {
  if (key === "request") return assert.equal(instance, value);
  const { needs, lifetime } = byKey.get(key);
  assert.ok(instance instanceof classes[key], key);
  if (lifetime === "singleton") assert.equal(instance, get(keyOf(key)));
  else if (lifetime === "transient") assert.notEqual(instance, get(keyOf(key)));
  else assert.equal(instance, seen.get(key) ?? instance);
  seen.set(key, instance);
  for (const need of needs) verify(instance[need], need, seen, value);
}

function single(name) {
  const key = keyOf(name);
  return { call: () => get(key), check: (result) => verify(result, name) };
}

class Order {
  constructor(pool, id) {
    this.pool = pool;
    this.id = id;
  }
}
di?.register("Order", { class: Order, dependencies: ["@Pool"] });

function checkOrder(order, n) {
  assert.deepEqual(order, new Order(get("Pool"), n));
}

async function asynchronous(call) {
  di.register({
    Connection: { factory: async () => ({ open: true }), singleton: true },
    Query: { class: Order, dependencies: ["@Connection"] },
  });
  await di.start();
  return { call, awaited: true, check: (query) => assert.equal(query.pool, di.create("Connection")) };
}

const scenarios = {
  singleton: () => single("Pool"),
  transient: () => single("Plain"),
  service: () => single("Service"),
  tree: () => single("Tree"),
  keys() {
    const keys = manyKeys.map(keyOf);
    return { call: (n) => get(keys[n % 200]), check: (result, n) => verify(result, manyKeys[n % 200]) };
  },
  request: () => ({
    call: (n) => request(n + 1),
    check: (result, n) => verify(result, "Handler", new Map(), n + 1),
  }),
  "plain new"() {
    const pool = get("Pool");
    return { call: (n) => new Order(pool, n), check: checkOrder };
  },
  "injected new"() {
    // As in a real program, it is not the only one.
    for (const Other of di.inject(manyKeys)) for (let n = 0; n < 150; n++) new Other();
    const Injected = di.inject("Order");
    return { call: (n) => new Injected(n), check: checkOrder };
  },
  "async create"() {
    const create = async (key) => di.create(key);
    return asynchronous(() => create("Query"));
  },
  createAsync: () => asynchronous(() => di.createAsync("Query")),
};

const path = paths[scenario]?.by[di ? "wirefold" : contender];
const { call, check, awaited } = await (path ? path(opened) : scenarios[scenario]());

// Every key is used first, and often enough to be hot, so that no call site has seen only this scenario.
for (let round = 0; round < 150; round++) {
  for (const { key, lifetime } of components) if (lifetime !== "scoped") get(keyOf(key));
  request(round + 1);
  for (const key of path && di ? manyKeys.slice(0, 10) : []) {
    di.invoke((...all) => all, [`@${key}`, classes[key]]);
    assert.ok(di.cradle[key] && di.inject(`@${key}`) && di.create(classes[key]));
  }
}

const results = new Array(8);
const loop = awaited
  ? async (count) => {
      for (let n = 0; n < count; n++) results[n & 7] = await call(n);
    }
  : (count) => {
      for (let n = 0; n < count; n++) results[n & 7] = call(n);
    };

async function time(count) {
  const start = performance.now();
  await loop(count);
  const elapsed = performance.now() - start;
  check(results[(count - 1) & 7], count - 1);
  return elapsed;
}

let count = 8;
for (const warm = performance.now() + Number(warmMs); performance.now() < warm;) {
  if ((await time(count)) < BATCH_MS / 2) count *= 2;
}
let best = Infinity;
for (let batch = 0; batch < 12; batch++) best = Math.min(best, await time(count));
console.log((best / count) * 1e6);
