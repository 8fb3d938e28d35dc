import { node, output, project } from "../support/packed";

const files = {
  "lib/pool.js": `module.exports = class Pool { static singleton = true; };`,
  "lib/line.js": `
    module.exports = class Line {
      static dependencies = ["@Pool"];
      constructor(pool, count) { Object.assign(this, { pool, count }); }
    };`,
  "lib/order.js": `
    module.exports = class Order {
      static dependencies = ["Line", "@Line", "$currency"];
      constructor(Line, first, currency, count) { Object.assign(this, { last: new Line(count), first, currency }); }
    };`,
  "lib/visit.js": `
    module.exports = class Visit {
      static wiring = { lifetime: "scoped", dependencies: ["@user", "@Pool"] };
      constructor(user, pool) { Object.assign(this, { user, pool }); }
    };`,
  "main.js": `
    const assert = require("node:assert/strict");
    const attempts = new Set();
    globalThis.Function = new Proxy(Function, {
      construct(target, args) {
        try { const made = new target(...args); attempts.add("compiled"); return made; }
        catch (error) { attempts.add(error.name); throw error; }
      },
    });

    const di = new (require("wirefold"))("lib", { parameters: { currency: "EUR" }, compile: !process.argv[2] });
    const pool = di.create("Pool");
    for (let count = 0; count < 1000; count++) {
      const order = di.create("Order", count);
      assert.deepEqual([order.last.count, order.currency], [count, "EUR"]);
      assert(order.first.pool === pool && order.last.pool === pool);
      const scope = di.scope({ user: count });
      assert(scope.create("Visit").user === count && scope.create("Visit") === scope.create("Visit"));
    }
    console.log([...attempts].join() || "never tried");`,
};

test.concurrent("a hot key is compiled where Node allows it", async () => {
  expect(await output(project(files), ["main.js"])).toBe("compiled");
});

test.concurrent(
  "a hot key builds the same, with no message, where code generation is forbidden",
  async () => {
    expect(await node(project(files), ["--disallow-code-generation-from-strings", "main.js"])).toEqual({
      status: 0,
      stdout: "EvalError\n",
      stderr: "",
    });
  },
);

test.concurrent("`compile: false` never tries to generate code", async () => {
  expect(await output(project(files), ["main.js", "off"])).toBe("never tried");
});
