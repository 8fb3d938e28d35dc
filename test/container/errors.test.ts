import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { Holder, needs, refusal, shared } from "../support/wiring";
import { notes } from "../support/journal";

const file = (dependencies, wiring = {}) => ({ default: Holder, dependencies, wiring });

function offline() {
  throw new Error("offline");
}

test("a WiringError says what happened, where, and what to do", () => {
  const di = new Container({
    modules: {
      "db/pool.ts": file([]),
      "orders/checkout.ts": file(["orders/Receipt"]),
      "orders/receipt.ts": file(["@db/Pol"]),
    },
  });
  const error = thrown(() => di.create("orders/Checkout"));
  const text = `WiringError: Nothing is called "db/Pol". Did you mean "db/Pool"?
  orders/Checkout → orders/Receipt → db/Pol
  asked for in orders/receipt.ts`;

  expect([String(error), error.stack!.slice(0, text.length)]).toEqual([text, text]);
  expect([error instanceof Error, error instanceof Container.WiringError, "cause" in error]).toEqual([
    true,
    true,
    false,
  ]);
  expect({ ...error }).toStrictEqual({
    code: "NOT_FOUND",
    chain: ["orders/Checkout", "orders/Receipt", "db/Pol"],
    file: "orders/receipt.ts",
  });
  expect({ ...thrown(() => di.create("No")) }).toStrictEqual({ code: "NOT_FOUND", chain: ["No"] });
});

test("a file below the working directory is shortened in the message only", () => {
  const base = process.cwd();
  const di = new Container({ modules: { [`${base}/a.js`]: file(["No"]) }, base });

  expect(thrown(() => di.create("A"))).toMatchObject({
    file: `${base}/a.js`,
    message: expect.stringMatching(/\n {2}asked for in a\.js$/),
  });
});

test.each([
  [
    "AMBIGUOUS",
    file(["@xy"]),
    "Bad → xy",
    '"xy" could be "x-y" or "x_y". Use the exact key.',
    "asked for in",
  ],
  [
    "CYCLE",
    file(["@Bad"]),
    "Bad → Bad",
    '"Bad" is needed while it is being built. Break the cycle with { lazy: reference }.',
    "in",
  ],
  [
    "CAPTIVE",
    file(["@Middle"], { singleton: true }),
    "Bad → Middle → Scoped",
    'The singleton "Bad" would capture the scoped "Scoped". Make it scoped, or use { lazy: reference }.',
    "in",
  ],
  [
    "NO_SCOPE",
    file([], { lifetime: "scoped" }),
    "Bad",
    '"Bad" needs a scope that has it. Ask di.scope(values), or call inside scope.run().',
    "in",
  ],
  [
    "ASYNC",
    { default: async () => 1 },
    "Bad",
    '"Bad" is asynchronous and not built yet. Use createAsync(), or injectAsync().',
    "in",
  ],
  [
    "INVALID",
    file([], { init: "open" }),
    "Bad",
    'The instance has no init method "open". Add it, or correct the wiring.',
    "in",
  ],
  [
    "NOT_FOUND",
    file([{ field: "bus", of: "@Fine" }]),
    "Bad",
    'There is no field "bus" to inject. Correct the reference.',
    "asked for in",
  ],
  ["LOAD_FAILED", offline, "Bad", 'Could not load "bad.js": offline', "in"],
])(
  "%s has the chain and the file, comes again, and leaves the container usable",
  (code, bad, chain, text, verb) => {
    const di = new Container({ modules: { "bad.js": bad } }).register({
      Root: needs("@Fine", "@Bad"),
      Fine: shared(),
      Middle: needs("@Scoped"),
      Scoped: { class: Holder, lifetime: "scoped" },
      "x-y": Holder,
      x_y: Holder,
    });

    for (let attempt = 0; attempt < 3; attempt++) {
      const error = thrown(() => di.create("Root"));
      expect([error.code, error.chain.join(" → "), error.file]).toEqual([code, `Root → ${chain}`, "bad.js"]);
      expect(error.message).toBe(`${text}\n  Root → ${chain}\n  ${verb} bad.js`);
      expect(error.stack).toContain(error.message);
    }
    di.override("Bad", { value: "good", tags: [] });
    expect(di.create("Root").args).toEqual([di.create("Fine"), "good"]);
  },
);

test("LIMIT has the longest chain, and shortens it in its message", () => {
  const chain = Array.from({ length: 1001 }, (_, n) => `i${1000 - n}`);
  const links = chain.slice(0, -1).map((key, n) => [key, needs("@i0", `@${chain[n + 1]}`)]);
  const di = new Container([], { components: { i0: Holder, ...Object.fromEntries(links) } });
  const error = thrown(() => di.create("i1000"));

  expect([error.code, error.chain]).toEqual(["LIMIT", chain]);
  expect(error.message).toBe(`A chain has more than 1,000 instances. Break it with { lazy: reference }.
  ${[...chain.slice(0, 12), "…", ...chain.slice(-12)].join(" → ")}`);
});

test("check reports both the cycle and the length of a chain that ends in one", () => {
  const di = new Container().register({ i0: needs("@i0") });
  for (let n = 1; n <= 1000; n++) di.register(`i${n}`, needs(`@i${n - 1}`));

  expect(di.check().map(({ code }) => code)).toEqual(["CYCLE", "LIMIT"]);
});

test("check reports a chain that is too long once, and a chain of constructors has no limit", () => {
  const di = new Container().register({ i0: Holder, c0: Holder });
  for (let n = 1; n <= 1000; n++) {
    di.register({ [`i${n}`]: needs(`@i${n - 1}`), [`c${n}`]: needs(`c${n - 1}`) });
  }

  expect(di.check().map(({ code }) => code)).toEqual(["LIMIT"]);
  expect(di.inject(["@i999", "@c1000"])).toHaveLength(2);
});

test.each<[string, (di) => unknown]>([
  ["create", (di) => di.create("A")],
  ["singleton", (di) => di.singleton("A")],
  ["inject", (di) => di.inject([])],
  ["invoke", (di) => di.invoke(() => {})],
  ["cradle", (di) => di.cradle.n],
  ["register", (di) => di.register("B", Holder)],
  ["override", (di) => di.override("No", Holder)],
  ["remove", (di) => di.remove("A")],
  ["parameters.set", (di) => di.parameters.set("n", 2)],
  ["watch", (di) => di.watch("A", () => {})],
  ["scope", (di) => di.scope()],
])("%s on a disposed container is DISPOSED", async (_, call) => {
  const di = new Container([], { parameters: { n: 1 } }).register("A", Holder);
  for (let count = 0; count < 3; count++) di.create("A");
  await di.dispose();

  expect(refusal(() => call(di))).toBe("DISPOSED: The container is disposed. Open a new one.");
});

test("a key with $ patterns or line breaks stays as it is in a message", () => {
  const key = "a$&b\nc";
  const di = new Container().register({ [key]: needs("@Bad"), Bad: { class: Holder, init: "go" } });
  const error = thrown(() => di.create(key));

  expect(error.stack).toContain(`\n  ${key} → Bad\n`);
  expect(thrown(() => di.create('x"\ny')).message).toContain('Nothing is called "x\\"\\ny".');
});

test.each([
  [24, "a b c d e f g h i j k l m n o p q r s t u v w x"],
  [25, "a b c d e f g h i j k l … n o p q r s t u v w x y"],
])("a chain of %i keys reads %s", (length, shown) => {
  const chain = [..."abcdefghijklmnopqrstuvwxy"].slice(0, length);
  const di = new Container();
  for (let n = 1; n < length; n++) di.register(chain[n - 1], needs(`@${chain[n]}`));
  const error = thrown(() => di.create("a"));

  expect(error.chain).toEqual(chain);
  expect(error.message.split("\n  ")[1]).toBe(shown.replaceAll(" ", " → "));
});

test("a module that fails with no error at all is still explained", async () => {
  const di = new Container().register("Page", { import: () => Promise.reject() });

  expect((await rejection(di.createAsync("Page"))).message).toContain('Could not load "Page": undefined');
});

test("ASYNC has the file of the component that is not built yet", () => {
  const di = new Container({ modules: { "db.js": { default: async () => 1 } } });

  expect(thrown(() => di.create("Db"))).toMatchObject({ code: "ASYNC", chain: ["Db"], file: "db.js" });
});

test("an error that no component had a part in gets no note", () => {
  const owner = {
    get bus() {
      throw new Error("no bus");
    },
  };

  expect(notes(thrown(() => new Container().inject([{ field: "bus", of: { value: owner } }])))).toEqual([]);
});

test("instanceof knows the errors of another copy of wirefold, and a subclass only its own", () => {
  class Mine extends Container.WiringError {}
  const foreign = Object.assign(new Error(), { [Symbol.for("wirefold.error")]: true });
  const [ours, mine] = [thrown(() => new Container().create("A")), new Mine("INVALID", "text")];

  expect([foreign, ours, mine, new Error(), null].map((one) => one instanceof Container.WiringError)).toEqual(
    [true, true, true, false, false],
  );
  expect([foreign, ours, mine].map((one) => one instanceof Mine)).toEqual([false, false, true]);
  expect(ours[Symbol.for("wirefold.error")]).toBe(true);
});

test.each([
  ["cannot be made a string", { status: 400, message: Object.create(null) }],
  ["throws when it is read", Object.defineProperty({}, "message", { get: offline })],
])("what a factory throws reaches the caller, even if its message %s", (_, failure) => {
  const di = new Container().register("A", {
    factory() {
      throw failure;
    },
  });

  expect(thrown(() => di.create("A")) === failure).toBe(true);
});

describe("a bound class", () => {
  const advice = 'INVALID: A bound class looks like a factory. Give it kind: "class".';

  test.each([
    ["with a name", Holder.bind(null, 1)],
    ["without one", (() => class {})().bind(null)],
    ["that is built in", Map.bind(null)],
  ])("%s is told to give its kind", (_, Bound) => {
    const di = new Container().register("Bound", Bound as never).register("A", needs("@Bound"));

    for (let count = 0; count < 3; count++) {
      expect(refusal(() => di.create("A"))).toBe(`${advice}\n  A → Bound`);
    }
  });

  test("is built once it has its kind", () => {
    const di = new Container().register("Bound", { class: Holder.bind(null, 1), dependencies: [2] });

    expect(di.create("Bound", 3).args).toEqual([1, 2, 3]);
  });

  test("is not blamed for a factory that calls a class", () => {
    const make = (): unknown => (Holder as any)();
    const di = new Container().register({ make, bound: make.bind(null) });

    for (const reference of ["@make", "@bound"]) {
      expect(thrown(() => di.inject([reference])).message).toBe(
        "Class constructor Holder cannot be invoked without 'new'",
      );
    }
  });
});

test("a listener has no key, so the chain is empty when it runs out of time", async () => {
  const di = new Container().on("ready", () => new Promise(() => {}));
  const error = await rejection(di.start({ timeout: 0 }));

  expect([error.code, error.chain.length]).toEqual(["TIMEOUT", 0]);
});
