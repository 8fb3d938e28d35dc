import { output, project } from "./support/packed";

const program = `
const hooks = require("node:async_hooks");
const Container = require("wirefold");

const MILLION = 1e6;
let disposals = 0;
class Plain {}
class Closing {
  [Symbol.dispose]() { disposals++; }
}
const di = new Container([], { scopeValues: ["request"] }).register({
  Db: { class: Closing, singleton: true },
  Page: { class: Plain, lifetime: "scoped", dependencies: ["@request", "@Db"] },
  Tx: { class: Closing, lifetime: "scoped", dependencies: ["@request", "@Db"] },
  User: { factory: async (request) => ({ request }), lifetime: "scoped", dependencies: ["@request"] },
  Job: { class: Closing, dependencies: ["@Db"] },
  Id: async () => 1,
  Router: { factory: (cradle) => (name) => name in cradle, infer: "cradle", singleton: true },
});
const open = () => di.scope({ request: {} });

function heap() {
  gc();
  return process.memoryUsage().heapUsed;
}

async function measure(times, action) {
  const before = heap();
  disposals = 0;
  for (let n = 0; n < times; n++) {
    const result = action(n);
    if (result instanceof Promise) await result;
  }
  return { megabytes: (heap() - before) / 2 ** 20, disposals };
}

// Up to Node 22, an AsyncLocalStorage in use gives every promise an id, which is its cost.
let runs = 0;
const { run } = hooks.AsyncLocalStorage.prototype;
hooks.AsyncLocalStorage.prototype.run = function (...args) {
  runs++;
  return run.apply(this, args);
};
async function storage() {
  await null;
  return { runs, tracksPromises: hooks.executionAsyncId() !== 0 };
}

(async () => {
  await di.start();
  const parent = open();
  parent.create("Tx");
  const results = {
    dropped: await measure(MILLION, () => open().create("Page")),
    disposed: await measure(MILLION, () => {
      const scope = open();
      scope.create("Tx");
      return scope.dispose();
    }),
    nested: await measure(MILLION, (n) => parent.scope({ request: n }).create("Page")),
    nestedDisposed: await measure(MILLION, () => {
      const scope = parent.scope().scope({ request: {} });
      scope.create("Tx");
      return scope.dispose();
    }),
    transients: await measure(MILLION, () => di.create("Job")),
    asynchronous: await measure(20000, () => open().createAsync("User")),
    named: await measure(20000, (n) => di.scope({ request: {}, ["name" + n]: n }).create("Page")),
    asked: await measure(20000, (n) => di.create("Router")("name" + n)),
    injected: await measure(50000, (n) => parent.inject(["@absent" + n + "?", "@Db"])),
    beforeRun: await storage(),
    outlived: await measure(5000, () => {
      const scope = di.scope({ request: new Array(500).fill(0) });
      return scope.run(() => scope.dispose().then(() => di.createAsync("Id")));
    }),
    afterRun: await storage(),
  };
  await di.dispose();
  console.log(JSON.stringify(results));
})();
`;

let results;

beforeAll(async () => {
  results = JSON.parse(await output(project({ "main.js": program }), ["--expose-gc", "main.js"]));
}, 120_000);

test.each([
  ["a million scopes with nothing to dispose, merely dropped", "dropped", 0],
  ["a million scopes, disposed", "disposed", 1e6],
  ["a million scopes inside one that stays open, merely dropped", "nested", 0],
  ["a million scopes two deep inside it, disposed", "nestedDisposed", 1e6],
  ["a million transients that have disposers", "transients", 0],
  ["20,000 dropped scopes that each waited for a build", "asynchronous", 0],
  ["20,000 scopes whose values each have another name", "named", 0],
  ["20,000 unknown names that a singleton looked for in its cradle", "asked", 0],
  ["50,000 different lists given to inject", "injected", 0],
  ["5,000 large scopes whose code went on after their disposal", "outlived", 0],
])("%s leave the heap within 5 MB", (_, name, disposals) => {
  expect(results[name].disposals).toBe(disposals);
  expect(results[name].megabytes).toBeLessThan(5);
});

test("AsyncLocalStorage is not enabled before run", () => {
  expect(results.beforeRun).toEqual({ runs: 0, tracksPromises: false });
  expect(results.afterRun.runs).toBe(5000);
});
