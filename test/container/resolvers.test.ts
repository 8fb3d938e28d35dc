import Container from "../../src";
import { thrown } from "../support/errors";
import { needs } from "../support/wiring";
import { container, notes, scoped } from "../support/journal";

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

  test("a hot instance with dispose: false is left alone by a factory that makes it disposable", async () => {
    const close = jest.fn();
    const di = container(
      {
        Borrowed: scoped({ class: Holder, dispose: false }),
        passedOn: scoped({
          factory: (borrowed) => Object.assign(borrowed, { [Symbol.dispose]: close }),
          dependencies: ["@Borrowed"],
        }),
      },
      { compile },
    );
    const scopes = coldAndHot(() => {
      const scope = di.scope();
      scope.create("passedOn");
      return scope;
    });
    for (const scope of scopes) await scope.dispose();

    expect(close).not.toHaveBeenCalled();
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
    ["transient", (next) => ({ next })],
    ["scoped", (next) => ({ next })],
    ["singleton", (next) => ({ next })],
  ] as const)(
    "a chain of 1,000 %s instances fits on the stack, and one more is refused",
    (lifetime, declare) => {
      const di = new Container([], { compile, defaults: { lifetime } }).register("c1", Holder);
      for (let n = 2; n <= 1001; n++) {
        di.register(`c${n}`, { class: Holder, dependencies: declare(`@c${n - 1}`) });
      }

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

describe.each<[string, object, (given) => unknown]>([
  ["a lazy reference", { dependencies: [{ lazy: "@Wanted" }] }, (get) => get()],
  ["the cradle", { infer: "cradle" }, (cradle) => cradle.Wanted],
])("a hot component with %s", (_, wiring, read) => {
  test("keeps the scope that was running when it was built", () => {
    const di = container({ Reader: { class: Holder, ...wiring }, Wanted: { alias: "user?" } });
    coldAndHot(() => di.create("Reader"));
    const reader = di.scope({ user: "Ann" }).run(() => di.create("Reader"));

    expect(read(reader.args[0])).toBe("Ann");
  });

  test("lets a scoped component that asks for itself through it be told of the cycle", () => {
    let asks = false;
    class Wanted {
      constructor(reader) {
        if (asks) read(reader.args[0]);
      }
    }
    const di = container({
      Reader: { class: Holder, ...wiring },
      Plain: Holder,
      Wanted: scoped({ class: Wanted, dependencies: ["@Reader", "@Plain"] }),
    });
    coldAndHot(() => di.scope().create("Wanted"));
    asks = true;

    expect(thrown(() => di.scope().create("Wanted")).code).toBe("CYCLE");
  });
});

test("a hot factory's instance is still checked for its dispose method", () => {
  let made: object = { close() {} };
  function connect() {
    return made;
  }
  connect.prototype.close = () => {};
  const di = container({ Connection: { factory: connect, dispose: "close" } });
  coldAndHot(() => di.create("Connection"));
  made = {};

  expect(thrown(() => di.create("Connection")).code).toBe("INVALID");
});

test("a hot alias still builds what it requires", () => {
  const setUp = jest.fn();
  const di = container({
    Target: Holder,
    Setup: () => setUp(),
    Alias: { alias: "Target", requires: ["Setup"] },
  });
  coldAndHot(() => di.create("Alias"));

  expect(setUp).toHaveBeenCalledTimes(150);
});

test("an error from a hot field names its holder, and not the dependency that was built before it", () => {
  const owner: { bus?: number } = { bus: 1 };
  const di = container({
    Root: needs("@Leaf", { field: "bus", of: "@Owner" }),
    Leaf: Holder,
    Owner: { value: owner },
  });
  coldAndHot(() => di.create("Root"));
  delete owner.bus;
  const error = thrown(() => di.create("Root"));

  expect([error.chain, notes(error)]).toEqual([["Root"], []]);
});
