import Container from "../../src";
import { thrown } from "../support/errors";

/** Enough calls to make a key hot. Gives the first result and the last. */
function coldAndHot(action) {
  const results = Array.from({ length: 150 }, action);
  return [results[0], results[149]] as any[];
}

class Holder {
  args;
  constructor(...args) {
    this.args = args;
  }
}

describe.each([true, false])("with compile: %s", (compile) => {
  test("a hot key is built as a cold one is", () => {
    const di = new Container([], { compile, parameters: { zero: -0 } }).register({
      "db/Pool": { class: class Pool {}, singleton: true },
      Leaf: { factory: (n) => ({ n }), dependencies: [0], tags: ["leaf"] },
      Root: {
        class: Holder,
        dependencies: ["@db/Pool", "#leaf", "@db", "$zero", "@Nothing?", { field: "n", of: "@Leaf" }],
      },
    });
    const pool = di.create("db/Pool");

    for (const root of coldAndHot(() => di.create("Root", "a", "b"))) {
      expect(root.args).toEqual([pool, [{ n: 0 }], { Pool: pool }, -0, undefined, 0, "a", "b"]);
    }
  });

  test("hot scoped components are built once in each scope, and disposed with it", async () => {
    const closed: unknown[] = [];
    class Transaction extends Holder {
      close() {
        closed.push(this.args[0]);
      }
    }
    const di = new Container([], { compile }).register({
      Transaction: { class: Transaction, lifetime: "scoped", dispose: "close", dependencies: ["@id"] },
      Handler: { class: Holder, dependencies: ["@Transaction", "@Transaction"] },
    });

    for (let id = 0; id < 150; id++) {
      const scope = di.scope({ id });
      const [first, second] = scope.create<Holder>("Handler").args;
      expect(first).toBe(second);
      await scope.dispose();
    }

    expect(closed).toEqual(Array.from({ length: 150 }, (_, id) => id));
  });

  test("a hot constructor's error names the chain", () => {
    let fails = false;
    const di = new Container([], { compile }).register({
      A: { class: Holder, dependencies: ["@B"] },
      B: { class: Holder, dependencies: ["@C"] },
      C: class {
        constructor() {
          if (fails) throw new Error("no");
        }
      },
    });
    coldAndHot(() => di.create("A"));
    fails = true;

    expect(thrown(() => di.create("A")).stack).toMatch(/while building A → B → C$/);
  });

  test.each([
    ["transient", (next) => [next]],
    ["scoped", (next) => ({ next })],
    ["singleton", (next) => ({ next })],
  ] as const)(
    "a chain of 1,000 %s instances fits on the stack, and one more is refused",
    (lifetime, declare) => {
      const di = new Container([], { compile, defaults: { lifetime } }).register("c1", Holder);
      for (let n = 2; n <= 1001; n++)
        di.register(`c${n}`, { class: Holder, dependencies: declare(`@c${n - 1}`) });

      expect(thrown(() => di.scope().create("c1001")).code).toBe("LIMIT");
      for (const top of coldAndHot(() => di.scope().create("c1000"))) expect(top).toBeInstanceOf(Holder);
    },
  );

  test("keys that look like code stay text", () => {
    const key = '"); throw 1; ("${x}`\n';
    const di = new Container([], { compile }).register({
      [key]: Holder,
      Root: { class: Holder, dependencies: { [key]: `@${key}`, ["__proto__"]: 1 } },
    });

    for (const root of coldAndHot(() => di.create("Root"))) {
      expect(Object.keys(root.args[0])).toEqual([key, "__proto__"]);
    }
  });
});
