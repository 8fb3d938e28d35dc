import Default, { component, Container, token, WiringError } from "../../src/browser";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, warm } from "../support/wiring";

// Through this, the entry would find Node's `AsyncLocalStorage`, which no browser has.
Object.assign(process, { getBuiltinModule: undefined });

test("it builds a library of modules, with tokens and the decorator", () => {
  const Port = token("Port");
  class Server extends Holder {}
  component({ dependencies: [Port, "$host"] })(Server);
  const di = new Default(
    { modules: { "./server.ts": { default: Server } } },
    { parameters: { host: "here" } },
  );
  di.register(Port, { value: 80 });

  expect(di).toBeInstanceOf(Container);
  expect(warm(() => di.create("Server")).args).toEqual([80, "here"]);
  expect(thrown(() => di.create("No"))).toBeInstanceOf(WiringError);
});

test("it never generates code", () => {
  const generate = jest.spyOn(globalThis, "Function");
  const di = new Container().register("A", needs(1));
  for (let count = 0; count < 150; count++) di.create("A");
  const { calls } = generate.mock;
  generate.mockRestore();

  expect([calls, di.create("A").args]).toEqual([[], [1]]);
});

test.each<[string, () => unknown]>([
  ["folders", () => new Container("./lib")],
  ["config files", () => new Container([], { config: "wirefold.config.json" })],
  ["groups", () => new Container([], { groups: {} })],
  ["`module` definitions", () => new Container().register("A", { module: "./a.js" })],
  ["module references", () => new Container().register("A", needs("npm:a")).create("A")],
  [
    "inference from names",
    () => new Container().register("A", { class: Holder, infer: "names" }).create("A"),
  ],
  ["`bind` by name", () => new Container().register("A", { class: Holder, bind: { a: 1 } }).create("A")],
  ["wiring by type", () => new Container().register("A", { class: Holder, infer: "types" }).create("A")],
])("it says that it has no %s", (what, action) => {
  expect(refusal(action).split("\n")[0]).toBe(
    `INVALID: A browser has no ${what}. Use the output of \`wirefold manifest\`.`,
  );
});

test("the cradle, an infer function and optional modules need no Node", () => {
  const di = new Container().register({
    n: { value: 1 },
    a: { factory: ({ n }) => n, infer: "cradle" },
    b: { factory: (n) => n, infer: () => ["n"] },
    c: { factory: (fs) => fs, dependencies: ["node:fs?"] },
  });

  expect(di.inject(["@a", "@b", "@c"])).toEqual([1, 1, undefined]);
});

test("a scope runs until its function returns or throws, and not across await", async () => {
  const di = new Container();
  const [outer, inner] = [di.scope(), di.scope()];
  const seen: unknown[] = [];
  await outer.run(async () => {
    inner.run(() => seen.push(di.currentScope()));
    thrown(() => inner.run(() => JSON.parse("{")));
    seen.push(di.currentScope());
    await null;
    seen.push(di.currentScope());
  });

  expect(seen.map((scope) => [inner, outer, undefined].indexOf(scope as any))).toEqual([0, 1, 2]);
});

test("what needs a scope after an await is told why it has none", async () => {
  const di = new Container().register("Cart", { class: Holder, lifetime: "scoped" });

  await expect(di.scope().run(async () => (await null, di.create("Cart")))).rejects.toThrow(
    "Here run() ends at the first await: AsyncLocalStorage needs Node 20.16, or nodejs_compat on Workers.",
  );
});

describe("its emitter", () => {
  test("calls listeners in order, with the arguments and the container", () => {
    const di = new Container();
    const heard: unknown[] = [];
    function listener(this: unknown, ...args) {
      heard.push([this === di, ...args]);
    }

    expect(di.on("e", listener).once("e", listener).off("other", listener)).toBe(di);
    expect([di.emit("e", 1, 2), di.emit("e", 3), di.emit("other")]).toEqual([true, true, false]);
    expect(heard).toEqual([
      [true, 1, 2],
      [true, 1, 2],
      [true, 3],
    ]);
  });

  test("off removes the last time that a listener was added, by on or by once", () => {
    const di = new Container();
    const [listener, other] = [jest.fn(), jest.fn()];
    di.on("e", listener).on("e", other).once("e", listener).off("e", listener).off("e", jest.fn());
    di.emit("e");
    di.emit("e");

    expect([listener.mock.calls.length, other.mock.calls.length]).toEqual([2, 2]);
  });

  test("a change of listeners during an event counts from the next", () => {
    const di = new Container();
    const [added, removed] = [jest.fn(), jest.fn()];
    di.once("e", () => di.on("e", added).off("e", removed)).on("e", removed);
    di.emit("e", 1);
    di.emit("e", 2);

    expect([removed.mock.calls, added.mock.calls]).toEqual([[[1]], [[2]]]);
  });

  test("calls a once listener once, though an earlier listener emits the event again", () => {
    const di = new Container().register({ A: Holder, B: Holder });
    const heard = jest.fn();
    di.on("created", ({ key }) => key === "A" && di.create("B")).once("created", heard);
    di.create("A");

    expect(heard).toHaveBeenCalledTimes(1);
  });

  test("carries the container's events, also for hot keys, and awaits ready and disposing", async () => {
    const di = new Container().register("A", Holder);
    const heard: unknown[] = [];
    warm(() => di.create("A"));
    di.once("created", ({ key }) => heard.push(key));
    for (const event of ["ready", "disposing"]) {
      di.once(event, () => new Promise((done) => setImmediate(() => done(heard.push(event)))));
    }

    warm(() => di.create("A"));
    await di.start();
    expect(heard).toEqual(["A", "ready"]);
    await di.dispose();
    expect(heard).toEqual(["A", "ready", "disposing"]);
  });
});
