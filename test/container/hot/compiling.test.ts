// When code is generated, and how much. The tests in this folder need the real threshold and the real compiler,
// and so run in the default project alone.
import Container from "../../../src";
import { thrown } from "../../support/errors";
import { generated, heat } from "../../support/heat";
import { container, scoped } from "../../support/journal";
import { Holder, needs, shared } from "../../support/wiring";

const compilations = (action) => generated(() => heat(action)).length;
const newsIn = ({ source }) => source.match(/let v\d+ = .*?new /g)?.length ?? 0;

test("a key is compiled after a hundred requests, and only once", () => {
  const di = container({ Root: needs("@Leaf"), Leaf: Holder });
  const ask = (times) => generated(() => Array.from({ length: times }, () => di.create("Root"))).length;

  expect([ask(100), ask(1), ask(300)]).toEqual([0, 1, 0]);
});

test("code for arguments is generated once, when a hot key is first given some", () => {
  const di = container({ Root: needs("@Leaf"), Leaf: Holder });
  const leaf = new Holder();
  const [{ source }] = generated(() => heat(() => di.create("Root")));

  expect(source).not.toContain("...args");
  expect(compilations(() => di.create("Root", 1))).toBe(1);
  expect([[], [1], [1, 2]].map((args) => di.create("Root", ...args).args)).toEqual([
    [leaf],
    [leaf, 1],
    [leaf, 1, 2],
  ]);
});

test("a key that was given arguments before it got hot is compiled for them at once", () => {
  const di = container({ Root: Holder });
  di.create("Root", 1);

  expect([compilations(() => di.create("Root")), compilations(() => di.create("Root", 1))]).toEqual([1, 0]);
});

test("compile: false generates nothing", () => {
  const di = container({ Root: Holder }, { compile: false });

  expect(compilations(() => di.create("Root"))).toBe(0);
});

test("inject compiles a list once, though each call has its own array", () => {
  const di = container({ Root: Holder });

  expect(compilations(() => di.inject(["@Root"]))).toBe(1);
});

test("a list of several classes becomes one function", () => {
  const di = container({ A: Holder, B: Holder, C: Holder });

  expect(compilations(() => di.inject(["@A", "@B", "@C"]))).toBe(1);
});

test("inject of one key shares that key's resolver", () => {
  const di = container({ Root: Holder });

  expect([compilations(() => di.inject("@Root")), compilations(() => di.create("Root"))]).toEqual([1, 0]);
});

test("a read from the cradle, or of a name that a scope might supply, shares the key's resolver", () => {
  const di = container({ Root: Holder });

  expect([
    compilations(() => di.cradle.Root),
    compilations(() => di.inject("@root")),
    compilations(() => di.create("Root")),
  ]).toEqual([1, 0, 0]);
});

test("a chain of 50 becomes three functions", () => {
  const di = container({ c1: Holder });
  for (let n = 2; n <= 50; n++) di.register(`c${n}`, needs(`@c${n - 1}`));

  expect(compilations(() => di.create("c50"))).toBe(3);
});

// V8 optimises a short function sooner, and inlines more of them.
describe("generated code is kept short", () => {
  class Closable {
    close() {}
  }
  const statements = (action) => {
    const [{ source }] = generated(() => heat(action));
    return /try \{\s*([^]*?)\s*return v/.exec(source)![1].split(/\n\s*/);
  };

  test.each([
    ["a class", Holder],
    ["a class that has its dispose method", { class: Closable, dispose: "close" }],
  ])("%s is one statement", (_, Root) => {
    const di = container({ Root });

    expect(statements(() => di.create("Root"))).toEqual(["let v0 = new c0();"]);
  });

  test("a scope's value is read in place", () => {
    const di = container({ Root: needs("@user") });

    expect(statements(() => di.scope({ user: "Ann" }).create("Root"))).toEqual([
      "let v0 = scope.values[c0];",
      "let v1 = new c1(v0);",
    ]);
  });

  test.each([
    ["class", Holder, false],
    ["factory", () => 1, true],
  ])("a scoped %s is tested for giving undefined only if it can", (kind, target, isTested) => {
    const di = container({ Unit: scoped({ [kind]: target }) });

    expect(
      statements(() => di.scope().create("Unit"))
        .join()
        .includes("=== undefined ?"),
    ).toBe(isTested);
  });

  test("it is given no constant that it does not use", () => {
    const di = container({ Root: needs("@Leaf", { value: "text" }), Leaf: Holder });
    const [{ source, constants }] = generated(() => heat(() => di.create("Root")));
    const body = source.slice(source.indexOf("function"));

    expect(new Set(body.match(/\bc\d+/g)).size).toBe(constants.length);
  });

  test("one function builds 17 instances, and leaves the next to another", () => {
    const functionsFor = (leaves) => {
      const di = container({ Root: needs(...Array(leaves).fill("@Leaf")), Leaf: Holder });
      return compilations(() => di.create("Root"));
    };

    expect([functionsFor(16), functionsFor(17)]).toEqual([1, 2]);
  });
});

test("making the resolvers of a chain of 300 takes little of the stack", () => {
  const di = container({ c1: Holder });
  for (let n = 2; n <= 300; n++) di.register(`c${n}`, needs(`@c${n - 1}`));
  const depths: number[] = [];
  const { stackTraceLimit } = Error;
  const original = Function;
  const measure = (...parts) => {
    Error.stackTraceLimit = 200;
    depths.push(new Error().stack!.split("\n").length);
    Error.stackTraceLimit = stackTraceLimit;
    return original(...parts);
  };
  const functions = generated(() => heat(() => di.create("c300")), measure);

  expect(functions).not.toEqual([]);
  expect(Math.max(...depths)).toBeLessThan(100);
});

test("an alias shares the resolver of its target", () => {
  const di = container({ Root: Holder, Alias: { alias: "Root" } });

  expect([compilations(() => di.create("Alias")), compilations(() => di.create("Root"))]).toEqual([1, 0]);
});

test("singletons, values and injected constructors are constants, and no text enters the source", () => {
  const di = container(
    {
      Root: needs("@Pool", "@secretKey", "$secretName", "Leaf", { value: "secretValue" }, "@Pool"),
      Pool: shared(),
      secretKey: { value: "secretComponent" },
      Leaf: Holder,
    },
    { parameters: { secretName: "secretParameter" } },
  );
  const [{ source, constants }] = generated(() => heat(() => di.create("Root")));

  expect(source).not.toContain("secret");
  for (const value of di.create("Root").args) {
    expect(constants.filter((one) => one === value)).toHaveLength(1);
  }
});

test("in a scope, a constructor is a constant unless it needs that scope", () => {
  const di = container({
    Root: needs("Plain", "Personal", "@user"),
    Plain: Holder,
    Personal: needs("@user"),
  });
  const [{ constants }] = generated(() => heat(() => di.scope({ user: "Ann" }).create("Root")));
  const [Plain, Personal] = di.scope({ user: "Bob" }).create("Root").args;

  expect(constants).toContain(Plain);
  expect(Personal().args).toEqual(["Bob"]);
});

test("a tree of many instances generates little code", () => {
  const di = container({ c0: Holder });
  for (let n = 1; n <= 7; n++) di.register(`c${n}`, needs(`@c${n - 1}`, `@c${n - 1}`));
  const functions = generated(() => heat(() => di.create("c7")));

  expect(functions.length).toBeLessThanOrEqual(8);
  expect(Math.max(...functions.map(newsIn))).toBeLessThan(32);
});

test.each([
  [10, true],
  [64, true],
  [65, false],
  [500, false],
])("a list of %i is spelt out: %s", (length, isSpeltOut) => {
  const values = Array.from({ length }, (_, n) => n);
  const di = container({ Root: needs("#t") });
  for (const value of values) di.register(`v${value}`, { value, tags: ["t"] });
  const [{ constants }] = generated(() => heat(() => di.create("Root")));

  expect(constants.includes(9)).toBe(isSpeltOut);
  expect(di.create("Root").args).toEqual([values]);
});

test("a short chain becomes one function, and a tall one no more than one for each component", () => {
  const tower = (height) => {
    const di = container({ c1: Holder });
    for (let n = 2; n <= height; n++) di.register(`c${n}`, needs(`@c${n - 1}`));
    return compilations(() => di.create(`c${height}`));
  };

  expect(tower(10)).toBe(1);
  expect(tower(100)).toBeLessThanOrEqual(100);
});

test("scopes with the same value names share their resolvers, in whatever turn they come", () => {
  const di = container({ Root: scoped(needs("@a?", "@b?")) });
  const askAll = () =>
    [{ a: 1 }, { a: 1, b: 2 }, { b: 2 }].map((values) => di.scope(values).create("Root").args);

  expect([compilations(askAll), compilations(askAll)]).toEqual([3, 0]);
  expect(askAll()).toEqual([
    [1, undefined],
    [1, 2],
    [undefined, 2],
  ]);
});

test("resolvers do not pile up for value names that are made up as the program runs", () => {
  const di = container({ Root: needs("@user") });
  const ask = () => di.scope({ user: 1 }).create("Root");
  const makeUp = (count) => Array.from({ length: count }, (_, n) => di.scope({ [`name${n}`]: n }));
  heat(ask);

  makeUp(99);
  expect(compilations(ask)).toBe(0);
  makeUp(150);
  expect(compilations(ask)).toBe(1);
});

describe("listeners", () => {
  const listener = () => {};

  test.each(["registered", "disposing"])("of %s do not keep resolvers away", (event) => {
    const di = container({ Root: Holder });
    heat(() => di.create("Root"));

    di.on(event, listener);
    expect(compilations(() => di.create("Root"))).toBe(0);
    di.register("Other", Holder);
    expect(compilations(() => di.create("Other"))).toBe(1);
  });

  test.each(["requested", "created"])("of %s keep resolvers away until the last has gone", (event) => {
    const di = container({ Root: Holder }).on(event, listener);

    expect(compilations(() => di.create("Root"))).toBe(0);
    di.off(event, listener);
    expect(compilations(() => di.create("Root"))).toBe(1);
  });
});

test("a failure to generate code is not hidden, unless generating is forbidden", () => {
  const di = new Container().register("Root", Holder);
  const failure = new RangeError("out of stack");
  const fail = () => {
    throw failure;
  };

  expect(thrown(() => generated(() => heat(() => di.create("Root")), fail))).toBe(failure);
});
