import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";
import { broken } from "../support/journal";

/** A container whose factories write their keys into a log. */
function logging(wirings: Record<string, object>) {
  const log: string[] = [];
  const di = new Container();
  for (const [key, wiring] of Object.entries(wirings)) {
    di.register(key, { factory: () => ({ place: log.push(key) }), ...wiring });
  }
  return { di, log };
}

test.each([0, 1, 2, 3, 4, 5, 6])("%i dependencies come first, and then the caller's arguments", (count) => {
  const dependencies = [...Array(count).keys()];
  const di = new Container().register({
    Class: needs(...dependencies),
    factory: { factory: (...args) => ({ args }), dependencies },
  });

  for (const key of ["Class", "factory"]) {
    for (const args of [[], ["a"], [undefined], ["a", "b"], []]) {
      expect(warm(() => di.create(key, ...args)).args).toStrictEqual([...dependencies, ...args]);
    }
  }
});

test("the caller's arguments do not reach dependencies", () => {
  const di = new Container().register({ A: needs("@B"), B: Holder });

  expect(warm(() => di.create("A", 1)).args).toEqual([{ args: [] }, 1]);
});

test("a transient is new each time, and a singleton is one and ignores arguments", () => {
  const di = new Container().register({ Many: Holder, One: shared(1) });

  expect(warm(() => di.create("Many"))).not.toBe(di.create("Many"));
  expect(di.create("One", "first").args).toEqual([1]);
  expect(warm(() => di.create("One", "second"))).toBe(di.create("One"));
});

test("a request is checked whole before the first constructor runs", () => {
  const { di, log } = logging({
    Root: { dependencies: ["@Fine", "Later"] },
    Fine: { singleton: true },
    Later: { dependencies: ["@Missing"] },
  });

  expect(thrown(() => di.create("Root")).chain).toEqual(["Root", "Later", "Missing"]);
  expect(log).toEqual([]);
});

test("a problem that the request does not reach is not its concern", () => {
  const di = new Container().register({ Fine: Holder, Broken: needs("@Missing") });

  expect(di.create("Fine")).toBeInstanceOf(Holder);
});

test("singletons come first, dependencies before dependents, also through constructors but not lazy references", () => {
  const { di, log } = logging({
    Root: { dependencies: ["@Leaf", "Unused", { lazy: "@PutOff" }, "@Last"] },
    Leaf: {},
    Unused: { dependencies: ["Upper"] },
    Upper: { singleton: true, dependencies: ["Lower"] },
    Lower: { singleton: true },
    PutOff: { singleton: true },
    Last: { singleton: true },
  });
  warm(() => di.create("Root"));

  expect(log.join(" ")).toBe("Lower Upper Last Leaf Root Leaf Root Leaf Root");
});

test("a large tree is built depth first, from left to right", () => {
  const { di, log } = logging({
    a: { dependencies: ["@b", "@b", "@b"] },
    b: { dependencies: ["@c", "@c", "@c"] },
    c: { dependencies: ["@d", "@e"] },
    d: {},
    e: {},
  });
  warm(() => di.create("a"));

  expect(log.join("")).toBe(`${`${"dec".repeat(3)}b`.repeat(3)}a`.repeat(3));
});

test("layers of singletons that each need the whole layer below are built once each", () => {
  const layers = Array.from({ length: 200 }, (_, n) => [
    `${n >> 1}/${n % 2}`,
    { singleton: true, dependencies: n > 1 ? [`@${(n >> 1) - 1}`] : [] },
  ]);
  const { di, log } = logging(Object.fromEntries(layers));
  di.inject("@99");

  expect(log).toEqual(layers.map(([key]) => key));
});

describe("cycles", () => {
  const cycle = (key) =>
    `CYCLE: "${key}" is needed while it is being built. Break the cycle with { lazy: reference }.`;

  test("a tree node may ask for its own constructor", () => {
    class Tree {
      static dependencies = ["Tree"];
      child;
      constructor(Self, depth) {
        this.child = depth ? new Self(depth - 1) : null;
      }
    }
    const di = new Container().register("Tree", Tree);

    expect(warm(() => di.create("Tree", 2))).toEqual({ child: { child: { child: null } } });
  });

  test.each(["A", "B"])("a cycle with one constructor in it can be entered at %s", (key) => {
    const di = new Container().register({ A: shared("B"), B: shared("@A") });
    di.create(key);

    expect(di.create("A").args[0]()).toBe(di.create("B"));
    expect(di.create("B").args[0]).toBe(di.create("A"));
  });

  test("a cycle of instances is printed, with the way to it", () => {
    const di = new Container().register({
      Root: needs("@A"),
      A: needs("@B"),
      B: shared("@C"),
      C: needs("@A"),
    });

    expect(refusal(() => di.create("Root"))).toBe(`${cycle("A")}\n  Root → A → B → C → A`);
    expect(refusal(() => di.create("B"))).toBe(`${cycle("B")}\n  B → C → A → B`);
  });

  test.each([needs("@A"), { alias: "A" }, { class: Holder, requires: ["A"] }])(
    "%j cannot be A",
    (definition) => {
      expect(refusal(() => new Container().register("A", definition).create("A"))).toBe(
        `${cycle("A")}\n  A → A`,
      );
    },
  );

  test("a singleton asked for while it is being built is a cycle", () => {
    const di = new Container().register({
      A: { factory: (B) => B(), singleton: true, dependencies: ["B"] },
      B: needs("@A"),
      Direct: { factory: () => di.create("Direct"), singleton: true },
      Lazy: { factory: (self) => self(), singleton: true, dependencies: [{ lazy: "@Lazy" }] },
    });

    expect(refusal(() => di.create("A"))).toBe(`${cycle("A")}\n  A → B → A`);
    expect(refusal(() => di.create("Direct"))).toBe(`${cycle("Direct")}\n  Direct → Direct`);
    expect(refusal(() => di.create("Lazy"))).toBe(`${cycle("Lazy")}\n  Lazy → Lazy`);
  });

  test("a singleton's constructor may ask for something that holds only a constructor of what needs it", () => {
    const di = new Container().register({
      A: { factory: () => ({ b: di.create("B") }), singleton: true },
      B: needs("C"),
      C: shared("@A"),
    });
    const a = di.create("A");

    expect(a.b.args[0]().args[0]).toBe(a);
  });
});

describe("a constructor that throws", () => {
  function failing(error) {
    const state = { fails: true };
    const open = jest.fn(() => ({}));
    const di = new Container().register({
      Root: shared("@Fine", "@Middle"),
      Fine: { factory: open, singleton: true },
      Middle: needs("@Flaky"),
      Flaky: () => {
        if (state.fails) throw error;
      },
    });
    return { di, state, open };
  }

  test("gives the caller its own error, with the chain in its stack", () => {
    const error = new TypeError("no");
    const { stack } = error;

    expect(thrown(() => failing(error).di.create("Root"))).toBe(error);
    expect([error.message, error.stack]).toEqual([
      "no",
      `${stack}\n    while building Root → Middle → Flaky`,
    ]);
  });

  test("leaves nothing half-made, and keeps what was finished", () => {
    const { di, state, open } = failing(new Error("no"));
    thrown(() => di.create("Root"));
    state.fails = false;

    expect(di.create("Root").args).toEqual([{}, { args: [undefined] }]);
    expect(open).toHaveBeenCalledTimes(1);
  });

  test("does not pile up chains on an error that is thrown again", () => {
    const error = new Error("no");
    const { stack } = error;
    const { di } = failing(error);
    for (const key of ["Root", "Root", "Middle"]) thrown(() => di.create(key));

    expect(error.stack).toBe(`${stack}\n    while building Middle → Flaky`);
  });

  test.each(["text", undefined, null, Object.freeze(new Error("frozen")), {}])("may throw %p", (error) => {
    expect(thrown(() => failing(error).di.create("Root"))).toBe(error);
  });

  test("through inject names the chain too", () => {
    const { di } = failing(new Error("no"));

    expect(thrown(() => di.inject(["@Middle"])).stack).toMatch(/\n {4}while building Middle → Flaky$/);
  });

  test("after its dependencies were built is the end of the chain", () => {
    let fails = false;
    const di = new Container().register({
      A: needs("@Leaf", "@B", "@Leaf"),
      B: { factory: () => fails && JSON.parse("{"), dependencies: ["@Leaf"] },
      Leaf: Holder,
    });
    warm(() => di.create("A"));
    fails = true;

    expect(thrown(() => di.create("A")).stack).toMatch(/while building A → B$/);
  });
});

test("an alias passes the caller's arguments to its target, and not to what it requires", () => {
  const seen: unknown[][] = [];
  const di = new Container().register({
    Target: Holder,
    Setup: (...args) => seen.push(args),
    Alias: { alias: "Target", requires: ["Setup"] },
  });

  expect(warm(() => di.create("Alias", 1)).args).toEqual([1]);
  expect(seen).toEqual([[], [], []]);
});

test("in a cycle of constructors, singletons are still built dependencies first", () => {
  const built: string[] = [];
  const part = (name, ...dependencies) => ({
    factory: () => built.push(name),
    dependencies,
    singleton: true,
  });
  const di = new Container().register({
    A: part("A", "B", "C", "D"),
    B: part("B", "A"),
    C: part("C", "@B"),
    D: part("D", "@C"),
  });
  di.create("A");

  expect(built.filter((name) => name !== "A")).toEqual(["B", "C", "D"]);
});

test.each([{}, { stack: 1 }])("a thrown %j is left as it is", (failure) => {
  const before = { ...failure };
  const di = new Container().register("A", broken(failure));

  expect(thrown(() => di.create("A"))).toBe(failure);
  expect(failure).toEqual(before);
});
