// A request that is repeated takes a shortcut, which must give what the long way gives.
import Container from "../../../src";
import { thrown } from "../../support/errors";
import { heat, hotRoutes, Probe } from "../../support/heat";
import { Holder, needs } from "../../support/wiring";

class Reads {
  readonly n;
  constructor({ n }) {
    this.n = n;
  }
}

describe.each([true, false])("with compile: %s", (compile) => {
  const open = (components, options = {}): Container =>
    new Container([], { compile, defaults: { infer: "cradle" }, ...options }).register(components);

  const ways: [string, (from: any) => unknown][] = [
    ["inject", (from) => from.inject("@n")],
    ["a list", (from) => from.inject(["$port", "@n"])[1]],
    ["an object", (from) => from.inject({ got: { lazy: "@n" } }).got()],
    ["invoke", (from) => from.invoke((n) => n, ["@n"])],
    ["invoke, inferred", (from) => from.invoke(({ n }) => n)],
    ["invoke, declared", (from) => from.invoke(Object.assign((n) => n, { dependencies: ["@n"] }))],
    ["invoke of a class", (from) => from.invoke(Reads).n],
    ["the cradle", (from) => from.cradle.n],
    ["a folder in the cradle", (from) => from.cradle.deep.n],
    ["a component's cradle", (from) => from.create("free")],
  ];

  test.each(ways)("%s follows changes, scopes, listeners and disposal", async (_, ask) => {
    const di = open(
      { N: { value: 1 }, "deep/n": { alias: "/n" }, free: (cradle) => cradle.n },
      { parameters: { port: 80 } },
    );
    const scope = di.scope({ n: "own" });
    const everywhere = () => heat(() => [ask(di), ask(scope), scope.run(() => ask(di)), ask(di.scope())]);
    expect(everywhere()).toEqual([1, "own", "own", 1]);

    di.override("N", { factory: () => 2 });
    expect(everywhere()).toEqual([2, "own", "own", 2]);

    const created = jest.fn();
    di.on("created", created);
    ask(di);
    expect(created).toHaveBeenCalledWith({ key: "N", instance: 2 });

    di.off("created", created);
    everywhere();
    await scope.dispose();
    expect(thrown(() => ask(scope)).code).toBe("DISPOSED");
    await di.dispose();
    expect(thrown(() => ask(di)).code).toBe("DISPOSED");
  });

  test("references that look alike stay apart", () => {
    const di = open({ a: { value: "A" }, b: { value: "B" } });
    const ask = () => [
      di.inject(["@a", "@b"]),
      di.inject(["@a"]),
      di.inject({ "@a": "@b" }),
      di.inject([0, -0]),
      di.inject([0, 0]),
      ...[1, 2].map((value) => di.inject([{ value }])),
      di.invoke(({ a }) => a),
      di.invoke(({ b }) => b),
    ];

    expect(heat(ask)).toEqual([["A", "B"], ["A"], { "@a": "B" }, [0, -0], [0, 0], [1], [2], "A", "B"]);
  });

  test("a list stays apart from its only part, and from the same parts in other brackets", () => {
    const di = open({ a: { value: "A" } });
    const asked = ["@a", ["@a"], [], {}, [{ lazy: "@a" }], { lazy: "@a" }, [NaN], [NaN, "@a"]];
    const ask = () => asked.map((references) => di.inject(references));

    expect(heat(ask)).toEqual(["A", ["A"], [], {}, [expect.any(Function)], { lazy: "A" }, [NaN], [NaN, "A"]]);
    expect(thrown(() => di.inject([["@a"]])).code).toBe("INVALID");
  });

  test.each([0, 1, 2, 3, 4])("invoke passes exactly %i arguments, and no this", (length) => {
    const numbers = Array.from({ length }, (_, n) => n);
    const action = jest.fn();
    open({}).invoke(action, numbers);

    expect([action.mock.calls, action.mock.contexts]).toEqual([[numbers], [undefined]]);
  });

  test("a list that the caller edits is read again, and each result is a new array", async () => {
    const di = open({ a: { value: "A" }, b: async () => "B" });
    const list = ["@a"];
    heat(() => di.inject(list)).push("edited");
    expect(di.inject(list)).toEqual(["A"]);

    list.push("@b");
    for (let n = 0; n < 3; n++) expect(await di.injectAsync(list)).toEqual(["A", "B"]);
  });

  test("a change that a singleton makes while it is built leaves no shortcut to what was there", () => {
    const di: Container = open({
      n: { value: 1 },
      changer: { factory: () => void di.override("n", { value: 2 }), singleton: true },
    });
    di.inject(["@n", "@changer"]);

    expect(di.inject(["@n", "@changer"])[0]).toBe(2);
  });

  test("any number of different references are answered", () => {
    const di = open({ n: { value: 1 } });

    for (let n = 0; n < 1500; n++) expect(di.inject([`@absent${n}?`, "@n"])).toEqual([undefined, 1]);
  });

  describe("a scoped factory", () => {
    test("that gives undefined is called once in each scope", () => {
      const factory = jest.fn();
      const di = open({ nothing: { factory, lifetime: "scoped" }, both: needs("@nothing", "@nothing") });
      heat(() => di.scope().create("both"));
      factory.mockClear();

      expect([di.scope().create("both").args, factory.mock.calls.length]).toEqual([
        [undefined, undefined],
        1,
      ]);
    });

    test.each(["factory", "init"])(
      "whose %s begins to give promises when it is hot is joined and disposed",
      async (where) => {
        let isLate = false;
        const [made, dispose] = [jest.fn(), jest.fn()];
        const maybeLate = (value, at) => (isLate && where === at ? Promise.resolve(value) : value);
        const di = open({
          user: {
            factory: () => (made(), maybeLate({}, "factory")),
            init: () => maybeLate(undefined, "init"),
            dispose,
            lifetime: "scoped",
          },
          Page: { ...needs("@user"), lifetime: "scoped" },
        });
        heat(() => di.scope().create("Page"));
        isLate = true;
        made.mockClear();
        const scope = di.scope();

        expect(thrown(() => scope.create("Page"))).toMatchObject({ code: "ASYNC", chain: ["Page", "user"] });
        expect((await scope.createAsync("Page")).args[0]).toBe(scope.create("user"));
        await scope.dispose();
        expect([made.mock.calls.length, dispose.mock.calls.length]).toEqual([1, 1]);
        expect(await di.scope().createAsync("Page")).toBeInstanceOf(Holder);
      },
    );
  });
});

test.each<[string, object]>([
  ["an init", { class: Probe, init: "close" }],
  ["a scoped class with a getter", { class: Probe, dependencies: [{ lazy: "@n" }], lifetime: "scoped" }],
  ["a scoped class above a factory", { class: Probe, dependencies: ["@n"], lifetime: "scoped" }],
])("%s is built by generated code", (_, Subject) => {
  const di: Container = new Container().register({ Subject, n: { factory: () => 1, lifetime: "scoped" } });

  expect(hotRoutes(() => di.scope().create("Subject"))).toEqual(["call generated"]);
});

test.each(["inject", "injectAsync"])(
  "%s: a singleton may add to the array that asked for it",
  async (call) => {
    const plugins = ["@first"];
    const di: any = new Container().register({
      first: { factory: () => plugins.push("@second") && "first", singleton: true },
      second: { value: "second" },
    });
    di.create("second");

    expect(await di[call](plugins)).toEqual(["first"]);
    expect(await di[call](plugins)).toEqual(["first", "second"]);
  },
);
