import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, warm } from "../support/wiring";

/** A container whose one file, thing.js, has these exports. */
function file(exports, options = {}) {
  return new Container({ modules: { "thing.js": exports } }, options);
}

/** A class of its own, with these statics. */
function withStatics(statics, Base = Holder) {
  return Object.assign(class extends Base {}, statics);
}

function lifetime(di) {
  return di.graph().components[0].lifetime;
}

describe("exports", () => {
  test("a file exports dependencies, singleton, and wiring for the rest", () => {
    const di = file({
      default: Holder,
      dependencies: [1],
      singleton: true,
      wiring: { name: "Other", tags: ["t"] },
    });

    expect(di.keys()).toEqual(["Other"]);
    expect(di.create("Other").args).toEqual([1]);
    expect(di.inject("#t")[0]).toBe(di.create("Other"));
  });

  test("wiring may hold them all", () => {
    const di = file({ default: Holder, wiring: { dependencies: [1], singleton: true } });

    expect([di.create("Thing").args, lifetime(di)]).toEqual([[1], "singleton"]);
  });

  test("no other export is taken for wiring", () => {
    const di = file({
      default: Holder,
      lifetime: "scoped",
      name: "Other",
      tags: ["t"],
      init: "go",
      kind: "value",
    });

    expect([di.create("Thing"), di.inject("#t"), lifetime(di)]).toStrictEqual([
      new Holder(),
      [],
      "transient",
    ]);
  });

  test.each([
    [true, "singleton"],
    [1, "singleton"],
    ["yes", "singleton"],
    [false, "transient"],
    [undefined, "scoped"],
  ])("singleton = %j makes a scoped default %s", (singleton, expected) => {
    expect(lifetime(file({ default: Holder, singleton }, { defaults: { lifetime: "scoped" } }))).toBe(
      expected,
    );
  });

  test("singleton and lifetime may agree", () => {
    expect(lifetime(file({ default: Holder, singleton: true, wiring: { lifetime: "singleton" } }))).toBe(
      "singleton",
    );
    expect(lifetime(file({ default: Holder, singleton: false, wiring: { lifetime: "scoped" } }))).toBe(
      "scoped",
    );
  });

  test.each([
    [{ singleton: true, wiring: { lifetime: "scoped" } }, "singleton, lifetime"],
    [{ singleton: false, wiring: { lifetime: "singleton" } }, "singleton, lifetime"],
    [{ dependencies: [], wiring: { dependencies: [] } }, "dependencies, wiring.dependencies"],
  ])("%j says one thing twice", (exports, fields) => {
    expect(refusal(() => file({ default: Holder, ...exports }))).toBe(
      `INVALID: Give only one of ${fields}.\n  in thing.js`,
    );
  });

  test("name replaces only the last part of the key", () => {
    const di = new Container({ modules: { "a/b.js": { default: Holder, wiring: { name: "c.d" } } } });

    expect(di.keys()).toEqual(["a/c.d"]);
  });
});

describe("statics", () => {
  test("the same three names work as statics", () => {
    const Thing = withStatics({ dependencies: [1], singleton: true, wiring: { tags: ["t"] } });

    for (const di of [file({ default: Thing }), file(Thing), new Container().register("Thing", Thing)]) {
      expect(di.create("Thing").args).toEqual([1]);
      expect(di.inject("#t")[0]).toBe(di.create("Thing"));
    }
  });

  test("exports beat statics, field by field", () => {
    const di = file({ default: withStatics({ dependencies: [1], singleton: true }), dependencies: [2] });

    expect([di.create("Thing").args, lifetime(di)]).toEqual([[2], "singleton"]);
  });

  test("they are inherited field by field, but not the name", () => {
    const Base = withStatics({ dependencies: [1], singleton: true, wiring: { name: "Base", tags: ["t"] } });
    const di = file({ default: withStatics({ singleton: false }, withStatics({}, Base)) });

    expect([di.keys(), lifetime(di)]).toEqual([["Thing"], "transient"]);
    expect(di.inject("#t")[0].args).toEqual([1]);
  });

  test("a subclass's own dependencies replace its parent's", () => {
    const Thing = withStatics({ dependencies: [] }, withStatics({ dependencies: [1] }));

    expect(file({ default: Thing }).create("Thing").args).toEqual([]);
  });

  test.each([
    { singleton() {}, dependencies() {}, wiring() {} },
    { singleton: new Holder(), dependencies: new Map(), wiring: new Map() },
    { singleton: null, dependencies: null, wiring: null },
  ])("those of another type are the user's own: %p", (statics) => {
    for (const di of [file({ default: withStatics(statics) }), file(withStatics(statics))]) {
      expect([di.create("Thing").args, lifetime(di)]).toEqual([[], "transient"]);
    }
  });

  test("those of a function that is a value are not read", () => {
    const value = withStatics({ wiring: { nonsense: 1 } });

    expect(new Container().register("Thing", { value }).create("Thing")).toBe(value);
  });
});

describe("kinds", () => {
  function Legacy(this: any) {
    this.built = !!new.target;
  }
  function withMethod(this: any) {
    this.built = !!new.target;
  }
  withMethod.prototype.run = () => {};
  function heir(this: any) {
    this.built = !!new.target;
  }
  Object.setPrototypeOf(heir.prototype, withMethod.prototype);
  function Éclair(this: any) {
    this.built = !!new.target;
  }

  test.each([
    Legacy,
    Éclair,
    withMethod,
    heir,
    class lower {
      built = true;
    },
  ])("%p is built with new", (target) => {
    const di = file({ default: target });

    expect(warm(() => di.create("Thing"))).toEqual({ built: true });
    expect(di.create("Thing")).toBeInstanceOf(target);
    expect(di.graph().components[0].kind).toBe("class");
  });

  test("a capitalised function may return another object", () => {
    const di = file({
      default: function Maker() {
        return { made: true };
      },
    });

    expect(warm(() => di.create("Thing"))).toStrictEqual({ made: true });
  });

  test("other functions are called", () => {
    const Arrow = (n) => n + 1;
    const di = new Container().register({
      Arrow,
      plain: function makeThing(n) {
        return new.target ? {} : n + 2;
      },
      *generator(n) {
        yield n + 3;
      },
    });

    expect(warm(() => [di.create("Arrow", 0), di.create("plain", 0), ...di.create("generator", 0)])).toEqual([
      1, 2, 3,
    ]);
    expect(di.graph().components.map(({ kind }) => kind)).toEqual(["factory", "factory", "factory"]);
  });

  test("a plain function gets a fresh this, and gives it if it returns nothing", () => {
    function counter(this: any, start) {
      this.count = start;
    }
    const di = new Container().register({
      counter,
      nothing: function nothing() {
        return null;
      },
    });

    expect(warm(() => [di.create("counter", 1), di.create("counter", 2)])).toEqual([
      { count: 1 },
      { count: 2 },
    ]);
    expect(di.create("counter")).toBeInstanceOf(counter);
    expect(di.create("nothing")).toBeNull();
  });

  test("a declared factory gets no this, and may give undefined", () => {
    const di = file({
      default: function Capital(this: unknown) {
        return this;
      },
      wiring: { kind: "factory" },
    });

    expect(warm(() => di.create("Thing"))).toBeUndefined();
  });

  test("kind says that a function is a class, or a value", () => {
    function lower(this: any) {
      this.built = !!new.target;
    }

    expect(file({ default: lower, wiring: { kind: "class" } }).create("Thing")).toEqual({ built: true });
    expect(file({ default: Holder, wiring: { kind: "value" } }).create("Thing")).toBe(Holder);
  });

  test.each([[{ a: 1 }], [[1]], ["text"], [new Map()]])(
    "%p is a value, which has no dependencies",
    (value) => {
      const di = file({ default: value, dependencies: ["@Nothing"], wiring: { requires: ["Nothing"] } });

      expect(warm(() => di.create("Thing", "ignored"))).toBe(value);
    },
  );

  test.each([
    ["class", () => {}, "A class must be a constructor (got function)."],
    ["class", {}, "A class must be a function (got object)."],
    ["factory", null, "A factory must be a function that is not a class (got null)."],
  ])("kind %s does not fit %p", (kind, target, message) => {
    expect(refusal(() => file({ default: target, wiring: { kind } }))).toBe(
      `INVALID: ${message}\n  Thing\n  in thing.js`,
    );
  });

  test("a class cannot be called as a factory", () => {
    expect(refusal(() => new Container().register("Thing", { factory: Holder }))).toBe(
      "INVALID: A factory must be a function that is not a class (got function).\n  Thing",
    );
    expect(new Container().register("text", { factory: String }).create("text", 1)).toBe("1");
  });
});

describe("init and requires", () => {
  test("init is called before anyone receives the instance", () => {
    class Pool {
      opened = 0;
      open() {
        return ++this.opened;
      }
    }
    const di = new Container().register({
      Pool: { class: Pool, init: "open" },
      opened: { factory: (pool) => pool.opened, dependencies: ["@Pool"] },
    });

    expect(warm(() => di.create("opened"))).toBe(1);
  });

  test("what is required is built first, and not passed", () => {
    const log: string[] = [];
    const mark = Symbol();
    const di = new Container().register({
      "db/Schema": () => log.push("schema"),
      [mark]: () => log.push("mark"),
      "db/User": {
        factory: (...args) => log.push(args.join()),
        dependencies: [1],
        requires: ["./Schema", mark],
      },
    });
    warm(() => di.create("db/User", 2));

    expect(log.slice(-3)).toEqual(["schema", "mark", "1,2"]);
  });

  test.each(["init", "dispose"])("an %s method that is not there is an error", (field) => {
    const di = new Container().register({
      Pool: { class: Holder, [field]: "open" },
      Nothing: { factory: () => undefined, [field]: "open" },
      User: needs("@Pool"),
    });
    const message = `INVALID: The instance has no ${field} method "open". Add it, or correct the wiring.`;

    expect(refusal(() => di.create("User"))).toBe(`${message}\n  User → Pool`);
    expect(refusal(() => di.create("Nothing"))).toBe(`${message}\n  Nothing`);
  });
});

describe("wrong wiring", () => {
  test.each([
    [{ lifetime: "forever" }, '"transient" or "singleton" or "scoped" (got string)'],
    [{ kind: "alias" }, '"class" or "factory" or "value" (got string)'],
    [{ dependencies: null }, "an array or an object (got null)"],
    [{ name: "a/b" }, "a name without / (got string)"],
    [{ name: ".." }, "a name without / (got string)"],
    [{ name: "a?" }, "a name without / (got string)"],
    [{ name: "" }, "a name without / (got string)"],
    [{ tags: "route" }, "an array of strings (got string)"],
    [{ tags: ["a", 1] }, "an array of strings (got array)"],
    [{ tags: new Array(1) }, "an array of strings (got array)"],
    [{ init: true }, "a string or a function or false (got boolean)"],
    [{ dispose: "" }, "a string or a function or false (got string)"],
    [{ requires: "Db" }, "an array (got string)"],
    [{ start: 0 }, "true or false (got number)"],
    [
      { infer: true },
      '"types" or "names" or "$names" or "cradle" or false or an object or a function (got boolean)',
    ],
  ])("%j is refused in a file, a definition, a decorator and defaults", (wiring, expected) => {
    const message = `INVALID: The wiring field "${Object.keys(wiring)[0]}" must be ${expected}.`;

    expect(refusal(() => file({ default: Holder, wiring }))).toBe(`${message}\n  in thing.js`);
    expect(refusal(() => new Container().register("A", { class: Holder, ...wiring }))).toBe(
      `${message}\n  A`,
    );
    expect(refusal(() => Container.component(wiring))).toBe(message);
    expect(refusal(() => new Container([], { defaults: wiring }))).toBe(message);
  });

  test("wiring is an object", () => {
    expect(refusal(() => file({ default: Holder, wiring: "singleton" }))).toBe(
      "INVALID: The wiring fields must be an object (got string).\n  in thing.js",
    );
  });

  test("a wrong entry of requires is named", () => {
    expect(thrown(() => file({ default: Holder, wiring: { requires: ["A", ""] } })).message).toMatch(
      /^requires\[1\]: /,
    );
  });
});

test.each(["v1.", ".hidden", "a?b"])("%s is a name that a reference can spell", (name) => {
  expect(new Container({ modules: { "a.js": { default: 1, wiring: { name } } } }).keys()).toEqual([name]);
});

test.each([".", "..", "a?"])("%s is no name", (name) => {
  expect(refusal(() => new Container().register("A", { value: 1, name }))).toContain("a name without /");
});

test("of two decorators on one class, the one that is applied last stands", () => {
  class Twice {}
  Container.component({ tags: ["inner"] })(Twice);
  Container.component({ tags: ["outer"] })(Twice);

  expect(new Container().register({ Twice }).graph().components[0].tags).toEqual(["outer"]);
});

test("a static singleton counts in a class that has no other wiring", () => {
  class Pool {
    static singleton = true;
  }
  const di = new Container().register({ Pool });

  expect(di.create("Pool")).toBe(di.create("Pool"));
});

test("a class that another copy of wirefold has decorated is understood", () => {
  const Pool = Object.assign(class {}, { [Symbol.for("wirefold.wiring")]: { lifetime: "singleton" } });
  const di = new Container().register({ Pool });

  expect(di.create("Pool")).toBe(di.create("Pool"));
});

test("stacked decorators add up, and the outer one wins", () => {
  class Stacked extends Holder {}
  Container.component({ dependencies: [1], tags: ["inner"] })(Stacked);
  Container.component({ tags: ["outer"] })(Stacked, { kind: "class" });

  expect(new Container().register({ Stacked }).inject(["#outer", "#inner"])).toEqual([[{ args: [1] }], []]);
});

test.each(["method", { kind: "method" }])("a decorator on a member is refused, given %j", (context) => {
  expect(() => Container.component()(Holder, context as never)).toThrow(
    "@component is for classes. Move it to the class.",
  );
});

test.each([
  [{ requires: "Db" }, '"requires" must be an array (got string).'],
  [{ decorates: {} }, 'The wiring field "decorates" must be a key or a class (got object).'],
  [{ tags: [""] }, '"tags" must be an array of strings (got array).'],
  [{ allow: "unfilled" }, '"allow" must be an array of "unfilled" or "duplicate" or'],
])("the error for %j says what the field takes", (wiring, text) => {
  expect(() => Container.component(wiring as never)).toThrow(text);
});

test.each([0, null, ""])(
  "singleton: %j says nothing, and leaves the lifetime to the defaults",
  (singleton) => {
    const di = new Container([], { defaults: { singleton: true } }).register("A", {
      class: Holder,
      singleton,
    } as never);

    expect(di.create("A")).toBe(di.create("A"));
  },
);
