import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, shared, warm } from "../support/wiring";

class Receipt extends Holder {
  static dependencies = [{ value: "EUR" }];
  static copies = 2;
  static blank() {
    return new this("blank");
  }
  total() {
    return 10;
  }
}

function constructorOf(definition, others = {}) {
  const di = new Container().register({ ...others, Target: definition, User: needs("Target") });
  return warm(() => di.create("User")).args[0];
}

test("it works with or without new, and the caller's arguments follow the dependencies", () => {
  const Injected = constructorOf(Receipt);

  expect(warm(() => new Injected(1, 2))).toStrictEqual(new Receipt("EUR", 1, 2));
  expect(warm(() => Injected(1))).toStrictEqual(new Receipt("EUR", 1));
  expect(warm(() => new Injected())).toStrictEqual(new Receipt("EUR"));
});

test("each call builds its transient dependencies anew", () => {
  const Injected = constructorOf(needs("@Holder"), { Holder });

  expect(warm(() => new Injected()).args[0]).not.toBe(new Injected().args[0]);
});

test("it keeps the class's name and statics", () => {
  const Injected = constructorOf(Receipt);

  expect([Injected.name, Injected.copies]).toEqual(["Receipt", 2]);
  expect(Injected.blank().args).toEqual(["EUR", "blank"]);
});

test("statics that are private, or that change, are the class's own", () => {
  class Counter {
    static #made = 0;
    static last = 0;
    constructor() {
      Counter.last = ++Counter.#made;
    }
    static made() {
      return Counter.#made;
    }
  }
  const Injected = constructorOf(Counter);
  new Injected();

  expect([Injected.last, Injected.made()]).toEqual([1, 1]);
});

test("it works with instanceof, both ways", () => {
  const Injected = constructorOf(Receipt);

  expect([new Receipt() instanceof Injected, new Injected() instanceof Receipt]).toEqual([true, true]);
  expect(new Holder() instanceof Injected).toBe(false);
});

test("it can be extended, also once it is hot", () => {
  const Injected = constructorOf(Receipt);
  warm(() => new Injected());
  class Refund extends Injected {
    constructor(reason) {
      super(reason);
    }
    total() {
      return -super.total();
    }
  }
  const refund = warm(() => new Refund("late"));

  expect([refund.args, refund.total()]).toEqual([["EUR", "late"], -10]);
  expect([refund instanceof Refund, refund instanceof Receipt]).toEqual([true, true]);
});

test("that of a plain function can be extended too", () => {
  const Injected = constructorOf(function counter(this: any) {
    this.count = 1;
  });
  class Sub extends Injected {}

  expect(new Sub()).toBeInstanceOf(Sub);
  expect(new Sub().count).toBe(1);
});

test("a factory gives such a function too", () => {
  const pair = (a, b) => [a, b];
  const injected = constructorOf({ factory: pair, dependencies: [1] });

  expect([warm(() => injected(2)), new injected(3), injected.name]).toEqual([[1, 2], [1, 3], "pair"]);
});

test("a value gives itself, even a class", () => {
  expect(constructorOf({ value: Receipt })).toBe(Receipt);
});

test("a singleton's ignores arguments and returns the one instance", () => {
  const Injected = constructorOf(shared(1));

  expect(warm(() => new Injected(2))).toBe(Injected(3));
  expect(Injected().args).toEqual([1]);
});

test("an alias gives the constructor of its target", () => {
  const Injected = constructorOf({ alias: "Middle" }, { Middle: { alias: "Receipt" }, Receipt });

  expect([Injected.name, new Injected(1).args]).toEqual(["Receipt", ["EUR", 1]]);
  expect(constructorOf({ alias: { value: 5 } })).toBe(5);
});

test("an alias with a lifetime of its own gives its one instance", () => {
  const Injected = constructorOf({ alias: "Receipt", singleton: true }, { Receipt });

  expect(warm(() => new Injected(1))).toBe(Injected());
  expect(Injected().args).toEqual(["EUR"]);
});

test("everyone receives the same one", () => {
  const di = new Container().register({ Receipt, User: needs("Receipt") });

  expect(warm(() => di.create("User")).args[0]).toBe(di.inject("Receipt"));
});

test("its error names the chain", () => {
  const Injected = constructorOf(needs("@Bad"), { Bad: () => JSON.parse("{") });

  expect(thrown(() => new Injected()).stack).toMatch(/while building Target → Bad$/);
});

test("one that was received before a change builds nothing stale", () => {
  const di = new Container().register({
    currency: { value: "EUR" },
    Bill: needs("@currency"),
    Other: Holder,
  });
  const Bill = di.inject("Bill");
  warm(() => new Bill());

  di.remove("Other");
  expect(warm(() => new Bill(1)).args).toEqual(["EUR", 1]);
  di.override("currency", { value: "GBP" });
  expect(warm(() => new Bill(1)).args).toEqual(["GBP", 1]);
  di.remove("Bill");
  expect(thrown(() => new Bill()).code).toBe("NOT_FOUND");
});

test("a constructor that has outlived its dependency says what is missing", () => {
  const di = new Container().register({ Root: needs("@Leaf"), Leaf: Holder });
  const Root = di.inject("Root");
  di.override("Leaf", needs("@Gone"));

  expect(thrown(() => new Root())).toMatchObject({ code: "NOT_FOUND", chain: ["Root", "Leaf", "Gone"] });
});

test("a hot constructor can still be extended", () => {
  const Root = new Container().register("Root", needs(1)).inject("Root");
  warm(() => new Root());
  class Special extends Root {}

  expect(new Special()).toBeInstanceOf(Special);
});

test("new.target is the class itself, and not its injected constructor", () => {
  class Named {
    target: unknown;
    constructor() {
      this.target = new.target;
    }
  }
  const Injected = new Container().register({ Named }).inject("Named");

  expect(new Injected().target).toBe(Named);
});

test("the constructor of an arrow function works with instanceof", () => {
  const make = new Container().register("make", () => 1).inject("make");

  expect({} instanceof make).toBe(false);
});

test("a constructor that makes no use of a scope is the same one inside and outside", () => {
  const di = new Container().register("Root", Holder);

  expect(di.scope().inject("Root")).toBe(di.inject("Root"));
});

test("the constructor of a singleton alias of a value gives the value", () => {
  const di = new Container().register("Alias", { alias: { value: 1 }, singleton: true });

  expect(di.inject("Alias")).toBe(1);
});

test("a problem behind the constructor of an alias names the alias", () => {
  const di = new Container().register({ Root: needs("Alias"), Alias: { alias: "Gone" } });

  expect(thrown(() => di.create("Root")).chain).toEqual(["Root", "Alias", "Gone"]);
});

test("the stack of an injected error class starts at the throw, also once it is hot", () => {
  class Refused extends TypeError {}
  const di = new Container().register("Refused", Refused);
  const Injected = di.inject("Refused");
  function refuse() {
    return new Injected("no\n    at all");
  }

  const stacks = Array.from({ length: 120 }, () => refuse().stack.split("\n"));

  for (const stack of [stacks[0], stacks[119]]) {
    expect(stack.slice(0, 3)).toEqual(["TypeError: no", "    at all", expect.stringContaining("at refuse ")]);
  }
});
